//! One stage of a plan, and what its planning can be asked for.

use super::draft::{Actions, Alphabet, Body, Draft, Layout, Search, Tries};
use super::one_pass::GrowingDelay;
use crate::automaton::{Automaton, END, Symbol};
use crate::diagnostic::Fault;
use crate::diagnostic::source::Span;
use crate::evaluate::Operand;

/// The engines, in the order that they are tried.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Engine {
    /// The one-pass engine's form for a `replace` of bounded matches.
    #[default]
    Scanner,
    /// Deterministic, with output delayed until it is certain.
    OnePass,
    /// A forward and a backward pass.
    TwoPass,
    /// The scanner's form for matches and contexts of any length.
    Search,
    /// The nondeterministic automaton itself.
    Sparse,
    /// Fills in the templates that the stage before has marked.
    Assembler,
    /// A normal form of Unicode, which is no automaton.
    Normalise,
    /// Title case, likewise.
    Title,
    /// ICU's passes of ordered rules.
    Transform,
    /// An automaton with costs, searched for its cheapest path.
    Cheapest,
}

impl Engine {
    /// What the command calls it.
    pub fn name(self) -> &'static str {
        match self {
            Engine::Scanner => "scanner",
            Engine::OnePass => "one-pass",
            Engine::TwoPass => "two-pass",
            Engine::Search => "search",
            Engine::Sparse => "sparse",
            Engine::Assembler => "assembler",
            Engine::Normalise => "normalise",
            Engine::Title => "title",
            Engine::Transform => "transform",
            Engine::Cheapest => "cheapest",
        }
    }
}

/// Overrides the planner's choices, so that tests can reach every engine and every cut.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Options {
    /// Engines before this one are passed over.
    pub earliest: Engine,
    /// A bit for each link of a cascade: whether to cut after it, wherever both sides are functions.
    pub cuts: Option<u64>,
    pub may_cut: bool,
}

impl Options {
    pub const FREE: Options = Options { earliest: Engine::Scanner, cuts: None, may_cut: true };

    /// Whether the planner may pick what suits the grammar's attributes.
    pub fn is_free(&self) -> bool {
        self.earliest <= Engine::OnePass && self.cuts.is_none()
    }
}

/// Why there is no stage.
pub(super) enum Stop {
    /// This input has two outputs.
    Conflict(Operand, Vec<Symbol>),
    Fault(Fault),
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Stop {
        Stop::Fault(fault)
    }
}

/// A rule whose matches are each written at their end, with no commit before.
pub(super) struct Outline {
    pub alphabet: Alphabet,
    pub actions: Actions,
    pub tries: Tries,
}

pub(crate) struct Stage {
    pub draft: Draft,
    pub engine: Engine,
    pub layout: Layout,
    /// Why it has this engine.
    pub reason: &'static str,
    /// The engines that were tried first, and why each lost.
    pub passed_over: Vec<(Engine, &'static str)>,
    /// Why it was not merged with the stage before.
    pub cut: Option<&'static str>,
    /// Where it starts in the grammar, and how many links of a cascade it is.
    pub span: Span,
    pub links: usize,
    /// The states and transitions of its minimised automaton or, if it tries a rule, of the rule's.
    pub minimised: (usize, usize),
    /// Whether it accepts every input.
    pub is_total: bool,
    /// Set if its delay is known to have no bound.
    pub(super) growing_delay: Option<GrowingDelay>,
    /// Set if it is one small `replace`, until it is given its short cut.
    pub(super) outline: Option<Outline>,
}

impl Stage {
    /// A stage in the size layout, of one link, with nothing passed over.
    pub(super) fn new(
        draft: Draft,
        engine: Engine,
        reason: &'static str,
        span: Span,
        source: &Automaton,
    ) -> Stage {
        let transitions = source.edges.iter().filter(|edge| edge.label != END).count();
        let (is_total, minimised) = (is_total(&draft), (source.states(), transitions));
        Stage { is_total, minimised, ..Stage::native(draft, engine, reason, span) }
    }

    /// A stage that was not made from an automaton, in the size layout.
    pub(super) fn native(draft: Draft, engine: Engine, reason: &'static str, span: Span) -> Stage {
        Stage {
            minimised: draft.body.size(),
            is_total: true,
            draft,
            engine,
            layout: Layout::Size,
            reason,
            passed_over: Vec::new(),
            cut: None,
            span,
            links: 1,
            growing_delay: None,
            outline: None,
        }
    }

    /// The classes that its rows read. The search reads its contexts' verdicts as classes too.
    pub(super) fn class_count(&self) -> u32 {
        let verdicts = match &self.draft.body {
            Body::Search(Search { contexts: Some(contexts), .. }) => contexts.verdicts,
            _ => 0,
        };
        self.draft.alphabet.class_count() + verdicts
    }

    /// About the size of its table, for choosing between two forms of one function.
    pub(super) fn estimated_bytes(&self) -> usize {
        let (states, transitions) = self.draft.body.size();
        6 * (states / 2 + transitions) + self.draft.actions.estimated_bytes()
    }
}

/// False if it is not, or if that is not plain to see.
fn is_total(draft: &Draft) -> bool {
    let dfa = match &draft.body {
        Body::Scanner(_) | Body::Search(_) => return true,
        Body::OnePass(body) => &body.dfa,
        Body::TwoPass(body) => &body.dfa,
        _ => return false,
    };
    let mut classes: Vec<u32> = draft.alphabet.ranges.iter().map(|range| range[1]).collect();
    classes.sort_unstable();
    classes.dedup();
    // Every state reads every class, and the end.
    dfa.transitions.len() == dfa.states() * (classes.len() + 1)
}
