//! Compiles an ICU transform to stages of the runtime's transform engine.
//!
//! [`lower`] reduces it to passes of rules, [`classes`] finds the characters that it tells apart,
//! and [`pass`] builds the automata that pick a rule. [`memo`] then runs it on every short chunk.

mod builtins;
mod classes;
mod contexts;
mod followers;
mod leads;
mod lower;
mod memo;
mod op;
mod pass;
mod patterns;
mod picker;
mod rules;
mod steps;
mod threads;

use super::draft::transform::{Outcome, Probe};
use super::draft::{Actions, Body, Bounds, Draft, Layout};
use super::stage::{Engine, Stage};
use crate::automaton::Budget;
use crate::diagnostic::quote::quote;
use crate::diagnostic::source::Span;
use crate::diagnostic::{ErrorCode, Fault};
use crate::program::Settings;
use crate::program::transform::{Ranges, Transform};
use lower::{Lowered, MOST_STEPS};
use op::Op;

/// Passes with contexts before that share a stage, unless a filter binds more. The memo has a state
/// for each combination of theirs.
const CONTEXTS_PER_STAGE: usize = 2;
/// More passes than that share one if there would otherwise be more stages than this.
const MOST_STAGES: usize = 16;
/// Up to this growth, the engine has room for any chunk.
const SAFE_GROWTH: u32 = 1024;

pub(super) fn stages(
    transform: &Transform,
    span: Span,
    settings: &Settings,
    budget: &mut Budget,
) -> Result<Vec<Stage>, Fault> {
    if let Some(attribute) = settings.streaming {
        let message = "there is no bound on the input that an ICU transform holds back";
        let help =
            "remove `#![streaming]`; a stream still works, and usually holds a few characters";
        return Err(Fault::new(ErrorCode::Streaming, attribute, message).help(help));
    }
    let layout = if settings.optimize_size { Layout::Size } else { Layout::Speed };
    let mut parts = Vec::new();
    count_contexts(transform, Some(&mut parts), &mut 0).ok_or_else(|| {
        let message = format!("this transform has more than {} steps", MOST_STEPS);
        Fault::new(ErrorCode::Limit, span, message)
    })?;
    let all: usize = parts.iter().map(|part| part.1).sum();
    let share = CONTEXTS_PER_STAGE.max((2 * all).div_ceil(MOST_STAGES));
    let (mut groups, mut contexts) = (vec![Vec::new()], 0);
    for (part, more) in parts {
        if contexts > 0 && more > 0 && contexts + more > share {
            groups.push(Vec::new());
            contexts = 0;
        }
        contexts += more;
        groups.last_mut().into_iter().for_each(|group| group.push(part));
    }
    let (mut stages, mut reach) = (Vec::new(), Ranges::all());
    for group in groups {
        let lowered = Lowered::new(&group, &mut reach, span, budget)?;
        let cut = (!stages.is_empty())
            .then_some("more passes would multiply the states of the stage before");
        stages.push(Stage { cut, ..stage(&lowered, span, layout, budget)? });
    }
    Ok(stages)
}

/// The passes with contexts before. The `parts` that no filter binds together are listed with their
/// own counts. `None` past the limit of steps, which files that name others twice soon reach.
fn count_contexts<'t>(
    transform: &'t Transform,
    mut parts: Option<&mut Vec<(&'t Transform, usize)>>,
    steps: &mut usize,
) -> Option<usize> {
    *steps = Some(*steps + 1).filter(|&steps| steps <= MOST_STEPS)?;
    let count = match transform {
        Transform::Sequence(items) => {
            return items.iter().map(|it| count_contexts(it, parts.as_deref_mut(), steps)).sum();
        }
        Transform::Filter(_, inner) => count_contexts(inner, None, steps)?,
        Transform::Rules(rules) => {
            rules.iter().any(|it| !it.before.is_empty() || it.anchors[0]).into()
        }
        Transform::Case(_) | Transform::Normalise { .. } => 0,
    };
    parts.into_iter().for_each(|parts| parts.push((transform, count)));
    Some(count)
}

fn stage(
    lowered: &Lowered,
    span: Span,
    layout: Layout,
    budget: &mut Budget,
) -> Result<Stage, Fault> {
    let mut built = steps::build(lowered, span, budget)?;
    let answers = (layout == Layout::Speed).then(|| followers::assign(lowered, &mut built));
    let (alphabet, mut body) = (built.classes.alphabet(), built.body);
    body.memo = body.probe(&alphabet, |probe| {
        refuse_endless(lowered, probe)?;
        let build = |answers| memo::build(probe, &built.classes, &lowered.opaque(), answers);
        Ok(answers.map(build).unwrap_or_default())
    })?;
    // Any character may be a byte, and become one of four.
    let growth = lowered.growth().saturating_mul(4);
    let bounds = Bounds { max_delay: None, growth, surplus: 0 };
    let (actions, body) = (Actions::default(), Body::Transform(body));
    let draft = Draft { alphabet, actions, body, bounds, short_cut: None };
    let is_total = growth <= SAFE_GROWTH && lowered.rules().all(rules::is_plain);
    let reason = "it is an ICU transform";
    Ok(Stage { layout, is_total, ..Stage::native(draft, Engine::Transform, reason, span) })
}

/// Whether rules finish cannot be decided in general, so each that might not is tried on texts that
/// it matches. The engine rejects any other input on which they do not.
fn refuse_endless(lowered: &Lowered, probe: &mut Probe<'_>) -> Result<(), Fault> {
    for rule in lowered.rules().filter(|rule| !rules::is_plain(rule)) {
        for is_full in [false, true] {
            let input = rules::example(rule, is_full);
            if let Outcome::Endless(step, number) = probe.run(0, &input, true)
                && let Op::Pass(rules) = &lowered.ops[step]
            {
                let input: Vec<u32> = input.into_iter().map(u32::from).collect();
                let message =
                    format!("this rule never finishes rewriting {}", quote(&input, false));
                let help = "after it, the cursor must move on, or stand before text that no rule leads back from";
                return Err(
                    Fault::new(ErrorCode::Unsupported, rules[number].span, message).help(help)
                );
            }
        }
    }
    Ok(())
}
