//! The plan for a `lexer!`: an automaton that finds the longest token, and where each capture is.

mod captures;
mod determinise;
mod shape;

pub use captures::Place;

use super::builders::alphabet;
use super::draft::{Gazer, Lexer};
use super::tries::looks::{self, Looks};
use crate::automaton::algebra::subsets::{EXIT, Link, Step, Subsets};
use crate::automaton::{Blame, Overrun, Store};
use crate::diagnostic::source::Span;
use crate::diagnostic::{ErrorCode, Fault, limits};
use crate::evaluate::tokens::Tokens;
use crate::verify;
use captures::Tracker;
use determinise::{Purpose, determinise};

/// What the automaton accepts for every arm that has no value. 0 is no arm at all.
pub(crate) const SKIPPED: u32 = 1;
/// What it accepts for any other arm is this, plus the arm's index.
pub(crate) const FIRST_VALUE: u32 = 2;

pub(crate) struct LexerPlan {
    pub draft: Lexer,
    /// For each arm, the start and the end of each of its captures.
    pub captures: Vec<Vec<[Place; 2]>>,
    /// The room that following the captures takes.
    pub slots: usize,
    pub tags: usize,
    /// Failed tries to remember; 0 if none can go on without bound.
    pub runs: usize,
}

/// The plan, and a warning for each arm that never wins.
pub(crate) fn plan(
    store: &mut Store,
    tokens: &Tokens,
    span: Span,
) -> Result<(LexerPlan, Vec<Fault>), Fault> {
    let rule = &tokens.automaton;
    let found = looks::find(store, rule).and_then(|it| it.ok_or(Overrun::States));
    let found = found.map_err(|_| too_many_contexts(span))?;
    let mut subsets = Subsets::telling_apart(store, rule, false, &found.labels()).blame(span)?;
    let warnings = verify::tokens::check(store, tokens, &mut subsets, span)?;
    let looks = Looks::new(store, found, &subsets).map_err(|_| too_many_contexts(span))?;

    let finder = determinise(store, &subsets, &looks, &mut Arms(tokens, &subsets)).blame(span)?;
    let mut tracker = Tracker::new(store, tokens, &subsets).blame(span)?;
    let follower = match tracker.tags.len() {
        0 => Gazer::default(),
        _ => determinise(store, &subsets, &looks, &mut tracker).blame(span)?,
    };
    let Tracker { places, slots, tags, moves, .. } = tracker;
    if slots * tags.len() > limits::CAPTURE_PLACES {
        let message = format!(
            "following these captures takes more than {} words of stack",
            limits::CAPTURE_PLACES
        );
        let help = "capture the whole token, and split it in the block";
        return Err(Fault::new(ErrorCode::Limit, span, message).help(help));
    }
    let draft = Lexer {
        alphabet: alphabet(store, &subsets.classes),
        classes: subsets.classes.count as u32,
        tokens: finder,
        captures: follower,
        moves,
        contexts: looks.contexts,
    };
    let runs = shape::runs_apart(&draft).min(limits::FAILED_TRIES);
    Ok((LexerPlan { draft, captures: places, slots, tags: tags.len(), runs }, warnings))
}

fn too_many_contexts(span: Span) -> Fault {
    Fault::new(ErrorCode::Limit, span, "the contexts of this lexer tell too many cases apart")
        .help("test for fewer different things ahead and behind, or move a test into the parser")
}

/// The automaton that accepts arms.
struct Arms<'a>(&'a Tokens, &'a Subsets);

impl Purpose for Arms<'_> {
    fn effect(&mut self, store: &Store, _: u32, step: &Step) -> Option<u32> {
        if step.to != EXIT {
            return Some(0);
        }
        let Link { edge, .. } = self.1.links(step)[0];
        let arm = Tokens::arm(store, &self.0.automaton.edges[edge as usize]);
        Some(if self.0.arms[arm].code.is_some() { FIRST_VALUE + arm as u32 } else { SKIPPED })
    }
}
