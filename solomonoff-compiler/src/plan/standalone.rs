//! The stages of what is not an automaton. A new kind is a variant of [`Native`] and an arm here.

use super::stage::{Options, Stage};
use crate::diagnostic::Fault;
use crate::evaluate::Evaluator;
use crate::program::{Expr, Native, NodeId};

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
        Native::Assemble => Err(crate::evaluate::nested(native, span)),
    }
}

/// The table of each of those stages, for running it on an example.
pub(crate) fn tables(evaluator: &mut Evaluator<'_>, node: NodeId) -> Result<Vec<Vec<u8>>, Fault> {
    let stages = stages(evaluator, node, Options::FREE)?;
    Ok(stages.iter().map(|stage| stage.draft.encode(stage.layout, None).0).collect())
}
