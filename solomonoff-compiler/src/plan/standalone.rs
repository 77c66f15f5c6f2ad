//! The stages of what is not an automaton. A new kind is a variant of [`Native`] and an arm here.

use super::draft::Layout;
use super::one_pass::GrowingDelay;
use super::stage::{Engine, Options, Stage};
use crate::diagnostic::Fault;
use crate::diagnostic::source::Span;
use crate::evaluate::Evaluator;
use crate::program::{Expr, Native, NodeId, Settings};
use crate::unicode;

/// At least one stage, for a node that stands alone. Each keeps the layout and the short cut that
/// it is given here.
pub(super) fn stages(
    evaluator: &mut Evaluator<'_>,
    node: NodeId,
    _options: Options,
) -> Result<Vec<Stage>, Fault> {
    let program = evaluator.program;
    let (Expr::Native(native), span) = (&program.node(node).expr, program.node(node).span) else {
        unreachable!("only a native stands alone")
    };
    match native {
        Native::Assemble(link) => Ok(vec![super::templates::assembler(evaluator, *link, span)?]),
        #[cfg(feature = "icu")]
        Native::Transform(rules) => {
            super::transform::stages(rules, span, &program.settings, &mut evaluator.store.budget)
        }
        Native::Cheapest(body) => Ok(vec![super::cheapest::stage(evaluator, *body, span, false)?]),
        Native::Unicode(function) => Ok(vec![unicode_stage(*function, &program.settings, span)]),
    }
}

fn unicode_stage(function: unicode::Native, settings: &Settings, span: Span) -> Stage {
    let (engine, reason, lead) = match function {
        unicode::Native::Title => (Engine::Title, "it maps case by Unicode's tables", "AΣ"),
        _ => (Engine::Normalise, "it normalises by Unicode's tables", "a"),
    };
    let [lead, cycle] = [lead, "\u{301}"].map(|text| text.chars().map(u32::from).collect());
    Stage {
        layout: if settings.optimize_size { Layout::Size } else { Layout::Speed },
        growing_delay: Some(GrowingDelay { lead, cycle }),
        ..Stage::native(function.draft(), engine, reason, span)
    }
}

/// The table of each of those stages, for running it on an example.
pub(crate) fn tables(evaluator: &mut Evaluator<'_>, node: NodeId) -> Result<Vec<Vec<u8>>, Fault> {
    let stages = stages(evaluator, node, Options::FREE)?;
    Ok(stages.iter().map(|stage| stage.draft.encode(stage.layout, None).0).collect())
}
