//! Gives a stage the first engine that fits it. A new kind of stage is a row of [`CANDIDATES`].

use super::builders::alphabet;
use super::draft::{Body, Bounds, Draft};
use super::one_pass::{self, Outcome};
use super::stage::{Engine, Stage, Stop};
use super::subject::Subject;
use super::tries::{Rule, recasing};
use super::{bounds, sparse, two_pass};
use crate::automaton::construct::dictionary;
use crate::automaton::{Automaton, Blame, Budget};
use crate::diagnostic::Fault;
use crate::evaluate::{Evaluator, Operand};
use crate::program::{Expr, Function};
use std::rc::Rc;

/// A stage, or why the engine does not suit the subject.
type Fit = Result<Stage, &'static str>;
type Candidate = fn(&mut Subject<'_, '_>) -> Result<Fit, Stop>;

/// Fastest first. The last fits anything.
const CANDIDATES: [(Engine, Candidate); 5] = [
    (Engine::Scanner, scanner),
    (Engine::OnePass, one_pass),
    (Engine::TwoPass, two_pass),
    (Engine::Search, search),
    (Engine::Sparse, sparse),
];

const NOT_A_RULE: &str = "it is not one `replace`";
const LARGE_PRODUCT: &str = "its whole automaton would be far larger than its rule";
const EXPLODES: &str = "determinising would take too many states";

/// The stage for one expression. Engines before the `earliest` are passed over.
pub(super) fn of_operand(
    evaluator: &mut Evaluator<'_>,
    operand: Operand,
    earliest: Engine,
) -> Result<Stage, Stop> {
    if let Some(stage) = recasing::stage(evaluator, operand, earliest)? {
        return Ok(stage);
    }
    let stage = first_fit(Subject::new(evaluator, operand)?, earliest)?;
    let Some(other) = differential(evaluator, operand)? else { return Ok(stage) };
    let other = first_fit(Subject::with(evaluator, operand, Some(Rc::new(other))), earliest)?;
    Ok(smaller(stage, other))
}

pub(super) fn first_fit(mut subject: Subject<'_, '_>, earliest: Engine) -> Result<Stage, Stop> {
    let mut passed_over = Vec::new();
    let outline = subject.rule.as_mut().and_then(|rule| rule.1.as_mut().ok()?.outline.take());
    for (engine, candidate) in CANDIDATES.into_iter().filter(|(engine, _)| *engine >= earliest) {
        match candidate(&mut subject)? {
            Ok(stage) => {
                // An engine with nothing to say for itself is there because the one before lost.
                let lost = passed_over.last().map_or("it was asked for", |&(_, reason)| reason);
                let reason = if stage.reason.is_empty() { lost } else { stage.reason };
                let is_total = stage.is_total || subject.rule.is_some();
                let growing_delay = subject.growing_delay;
                return Ok(Stage {
                    reason,
                    passed_over,
                    is_total,
                    growing_delay,
                    outline,
                    ..stage
                });
            }
            Err(reason) => passed_over.push((engine, reason)),
        }
    }
    unreachable!("the sparse engine fits anything")
}

fn scanner(subject: &mut Subject<'_, '_>) -> Result<Fit, Stop> {
    let (automaton, rereads) = match &subject.rule {
        None => return Ok(Err(NOT_A_RULE)),
        Some((_, Err(reason))) => return Ok(Err(reason)),
        Some((automaton, Ok(rule))) => match rule.unscannable {
            Some(reason) => return Ok(Err(reason)),
            None => (automaton.clone(), rule.rereads),
        },
    };
    let is_map =
        automaton.longest_path() <= Some(1) && automaton.edges.iter().all(|edge| edge.guard == 0);
    if (is_map || rereads)
        && subject
            .function_if_worthwhile()?
            .is_some_and(|function| function.deterministic.is_some())
    {
        return Ok(Err(match is_map {
            true => "each match is one symbol, so one state will do",
            false => "a failed try could read a long stretch again",
        }));
    }
    let reason = "it is one `replace`, with matches of bounded length";
    Ok(take_rule(subject).map(|rule| {
        Stage::new(rule.into_scanner(), Engine::Scanner, reason, subject.span, &automaton)
    }))
}

fn search(subject: &mut Subject<'_, '_>) -> Result<Fit, Stop> {
    let Some(automaton) = subject.rule.as_ref().map(|rule| rule.0.clone()) else {
        return Ok(Err(NOT_A_RULE));
    };
    let span = subject.span;
    let stage = |rule: Rule| {
        let reason = rule.unscannable.unwrap_or("it is one `replace`");
        Stage::new(rule.draft, Engine::Search, reason, span, &automaton)
    };
    Ok(take_rule(subject).map(stage))
}

/// Moves the rule out of the subject, for the stage that ends its planning.
fn take_rule(subject: &mut Subject<'_, '_>) -> Result<Rule, &'static str> {
    let (_, rule) = subject.rule.as_mut().ok_or(NOT_A_RULE)?;
    std::mem::replace(rule, Err(NOT_A_RULE))
}

fn one_pass(subject: &mut Subject<'_, '_>) -> Result<Fit, Stop> {
    let Some(function) = subject.function_if_worthwhile()? else { return Ok(Err(LARGE_PRODUCT)) };
    let Some((automaton, subsets)) = &function.deterministic else { return Ok(Err(EXPLODES)) };
    let (is_streaming, store) = (subject.is_streaming(), &mut subject.evaluator.store);
    let (states, links) = (subsets.sizes.len() as u64, subsets.link_count() as u64);
    let steps =
        400_000 + 24 * links + 12 * states * subsets.classes.count as u64 + store.outputs.words();
    // Under `#![streaming]` no later engine will do, so this one may take all that is left.
    let share =
        if is_streaming { store.budget } else { Budget { states: 2048 + 4 * states, steps } };
    for by_value in [false, true] {
        match store
            .attempt(share, |store| one_pass::determinise(store, automaton, subsets, by_value))
        {
            Some(Outcome::Bounded { body, actions, max_delay }) => {
                let draft = Draft {
                    alphabet: alphabet(store, &subsets.classes),
                    actions,
                    body: Body::OnePass(body),
                    bounds: Bounds {
                        max_delay: Some(max_delay),
                        ..bounds::of_automaton(store, automaton)
                    },
                    short_cut: None,
                };
                subject.growing_delay = None;
                let reason = "output is certain after a bounded look ahead";
                return Ok(Ok(Stage::new(
                    draft,
                    Engine::OnePass,
                    reason,
                    subject.span,
                    &function.automaton,
                )));
            }
            Some(Outcome::Unbounded(growing)) => _ = subject.growing_delay.get_or_insert(growing),
            None if is_streaming => {}
            None => break,
        }
    }
    Ok(Err(match subject.growing_delay {
        Some(_) => "output depends on input any distance ahead",
        None => "delaying output would take too many states",
    }))
}

fn two_pass(subject: &mut Subject<'_, '_>) -> Result<Fit, Stop> {
    if matches!(&subject.rule, Some((_, Ok(rule))) if rule.draft.bounds.max_delay.is_some())
        && subject.is_streaming()
    {
        return Ok(Err("it sets no bound on what a stream holds back"));
    }
    let Some(function) = subject.function_if_worthwhile()? else { return Ok(Err(LARGE_PRODUCT)) };
    let Some((automaton, subsets)) = &function.deterministic else { return Ok(Err(EXPLODES)) };
    let store = &mut subject.evaluator.store;
    let Some((body, actions)) =
        store.attempt(store.budget, |store| two_pass::build(store, automaton, subsets))
    else {
        return Ok(Err(EXPLODES));
    };
    let (alphabet, bounds) =
        (alphabet(store, &subsets.classes), bounds::of_automaton(store, automaton));
    let draft = Draft { alphabet, actions, body: Body::TwoPass(body), bounds, short_cut: None };
    Ok(Ok(Stage::new(draft, Engine::TwoPass, "", subject.span, &function.automaton)))
}

fn sparse(subject: &mut Subject<'_, '_>) -> Result<Fit, Stop> {
    let automaton = &subject.function()?.automaton;
    let draft = sparse::draft(&mut subject.evaluator.store, automaton).blame(subject.span)?;
    Ok(Ok(Stage::new(draft, Engine::Sparse, EXPLODES, subject.span, automaton)))
}

/// The differential form of an expression that is one table, where that may be smaller.
pub(super) fn differential(
    evaluator: &mut Evaluator<'_>,
    operand: Operand,
) -> Result<Option<Automaton>, Fault> {
    let node = evaluator.program.node(operand.node);
    let (table, first_only) = match node.expr {
        _ if operand.mode.fold => return Ok(None),
        Expr::Call(Function::First, body) => (body, true),
        _ => (operand.node, false),
    };
    let Expr::Table(table) = &evaluator.program.node(table).expr else { return Ok(None) };
    dictionary::differential(&mut evaluator.store, table, first_only).blame(node.span)
}

/// Of two forms of one stage, the `other` if it is smaller and no slower.
pub(super) fn smaller(stage: Stage, other: Stage) -> Stage {
    let is_better =
        other.engine <= stage.engine && other.estimated_bytes() < stage.estimated_bytes();
    if is_better { other } else { stage }
}
