//! What a stage is to be made of, and the facts about it that several engines need. Each fact is
//! worked out when it is first asked for.

use super::one_pass::GrowingDelay;
use super::stage::Stop;
use super::tries::{self, Rule, Unfit};
use crate::automaton::{Automaton, Blame, Budget};
use crate::diagnostic::Fault;
use crate::diagnostic::source::Span;
use crate::evaluate::{Evaluator, Operand};
use crate::verify::functional::{self, Effort, Function};
use std::rc::Rc;

/// The [`product_size`] up to which a `replace` is small: its whole automaton, which holds back the
/// least and never reads twice, is then quick to build.
pub(super) const SMALL_PRODUCT: u64 = 6_000;
/// The same for a rule that the search would hold back without bound, where that is worth more.
const MODEST_PRODUCT: u64 = 100_000;
/// And the states of such a rule, each of which gets a whole row there.
const MODEST_STATES: usize = 2_000;

/// About how many more edges than its rule the whole automaton of a `replace` has: wherever a match
/// may end or fail, any other may start.
pub(super) fn product_size(rule: &Automaton) -> u64 {
    let edges = rule.states() as u64 * (rule.row(0).len() as u64 + 8);
    edges.saturating_sub(4 * rule.edges.len() as u64)
}

/// What building the whole automaton of a small `replace` may take.
pub(super) fn product_share(rule: &Automaton) -> Budget {
    let edges = rule.edges.len() as u64;
    Budget { states: 20_000 + 4 * edges, steps: 4_000_000 + 200 * edges }
}

pub(super) struct Subject<'e, 'p> {
    pub evaluator: &'e mut Evaluator<'p>,
    /// The expression that it is or, if it is `merged`, the one to blame for a conflict.
    pub operand: Operand,
    merged: Option<Rc<Automaton>>,
    pub span: Span,
    /// The automaton of the rule of a `replace`, and that rule by itself or why it cannot be tried so.
    pub rule: Option<(Rc<Automaton>, Result<Rule, &'static str>)>,
    /// `Some(None)` once it is known not to be worth building.
    function: Option<Option<Rc<Function>>>,
    pub growing_delay: Option<GrowingDelay>,
}

impl<'e, 'p> Subject<'e, 'p> {
    pub fn new(evaluator: &'e mut Evaluator<'p>, operand: Operand) -> Result<Self, Stop> {
        let mut subject = Subject::with(evaluator, operand, None);
        let Some(Operand { node, mode }) = subject.evaluator.as_replace(operand) else {
            return Ok(subject);
        };
        let automaton = subject.evaluator.open(node, mode)?;
        let spelled = subject.evaluator.program.spelled_symbols();
        let rule = match tries::build(&mut subject.evaluator.store, &automaton, spelled) {
            Ok(rule) => Ok(rule),
            Err(Unfit::Because(reason)) => Err(reason),
            Err(Unfit::Ambiguous(text)) => {
                if subject.evaluator.paths_in(operand, &text)?.into_paths().len() > 1 {
                    return Err(Stop::Conflict(operand, text));
                }
                Err("only the text round a match tells its outputs apart")
            }
        };
        subject.rule = Some((automaton, rule));
        Ok(subject)
    }

    /// For an automaton that is closed already, such as that of several links of a cascade.
    pub fn with(
        evaluator: &'e mut Evaluator<'p>,
        operand: Operand,
        merged: Option<Rc<Automaton>>,
    ) -> Self {
        let span = evaluator.program.node(operand.node).span;
        Subject {
            evaluator,
            operand,
            merged,
            span,
            rule: None,
            function: None,
            growing_delay: None,
        }
    }

    pub fn is_streaming(&self) -> bool {
        self.evaluator.program.settings.streaming.is_some()
    }

    /// Its whole automaton, proved to be a function, whatever that takes of the budget.
    pub fn function(&mut self) -> Result<Rc<Function>, Stop> {
        if let Some(Some(known)) = &self.function {
            return Ok(known.clone());
        }
        let effort = if self.is_streaming() { Effort::Full } else { Effort::Modest };
        let verdict = prove(self.evaluator, self.operand, self.merged.clone(), effort)?;
        self.keep(verdict)
    }

    /// The same, unless that would cost much more than the search, which can run it too.
    pub fn function_if_worthwhile(&mut self) -> Result<Option<Rc<Function>>, Stop> {
        if let Some(known) = &self.function {
            return Ok(known.clone());
        }
        let Some((automaton, Ok(rule))) = &self.rule else { return self.function().map(Some) };
        let most = match rule.draft.bounds.max_delay {
            Some(_) => SMALL_PRODUCT,
            None if self.is_streaming() => return self.function().map(Some),
            None if automaton.states() > MODEST_STATES => 0,
            None => MODEST_PRODUCT,
        };
        let (is_small, share, operand) =
            (product_size(automaton) < most, product_share(automaton), self.operand);
        self.function = Some(None);
        if !is_small {
            return Ok(None);
        }
        let verdict = self
            .evaluator
            .attempt(share, |evaluator| prove(evaluator, operand, None, Effort::Modest))?;
        verdict.map(|verdict| self.keep(verdict)).transpose()
    }

    fn keep(&mut self, verdict: functional::Verdict<Function>) -> Result<Rc<Function>, Stop> {
        let function = Rc::new(verdict.map_err(|input| Stop::Conflict(self.operand, input))?);
        self.function = Some(Some(function.clone()));
        Ok(function)
    }
}

fn prove(
    evaluator: &mut Evaluator<'_>,
    operand: Operand,
    merged: Option<Rc<Automaton>>,
    effort: Effort,
) -> Result<functional::Verdict<Function>, Fault> {
    let span = evaluator.program.node(operand.node).span;
    let automaton = match merged {
        Some(merged) => evaluator.expand(merged, 2).blame(span)?,
        None => evaluator.runnable_in(operand.node, operand.mode)?,
    };
    functional::prove(&mut evaluator.store, automaton, effort).blame(span)
}
