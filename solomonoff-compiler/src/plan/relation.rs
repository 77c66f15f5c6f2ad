//! The plan for a relation: one sparse stage, which keeps every path.

use super::stage::{Engine, Options, Stage, Stop};
use super::{candidates, cheapest, cuts, parts, sparse};
use crate::automaton::algebra::choices;
use crate::automaton::construct::Mode;
use crate::automaton::{Automaton, Blame};
use crate::diagnostic::Fault;
use crate::evaluate::{Evaluator, Operand};
use crate::program::NodeId;
use crate::verify::conflict;
use std::rc::Rc;

pub(super) fn stages(evaluator: &mut Evaluator<'_>, root: NodeId) -> Result<Vec<Stage>, Fault> {
    let (program, span) = (evaluator.program, evaluator.program.node(root).span);
    // Here `cheapest` drops no path, so it may as well stand round the whole.
    if program.has_cheapest(root) {
        return Ok(vec![cheapest::stage(evaluator, root, span, true)?]);
    }
    // `replace` and `>>` settle their weights, so where they are functions there is only one output
    // to list. That spares a large dictionary its product.
    // Nor can a native stage be part of one automaton.
    let has_native =
        evaluator.program.parts(root).iter().any(|&id| evaluator.program.stands_alone(id));
    if has_native || cuts::has_large_rule(evaluator, Operand::new(root))? {
        match parts::stages(evaluator, root, Options::FREE) {
            Ok(stages) if stages.iter().all(|stage| stage.engine != Engine::Sparse) => {
                return Ok(stages);
            }
            Err(Stop::Fault(fault)) => return Err(fault),
            Ok(_) | Err(Stop::Conflict(..)) => {}
        }
    }
    let mut automaton = evaluator.closed(root, Mode::default())?;
    if !evaluator.store.choices.is_empty() {
        conflict::endless(evaluator, Some(root), None).map_or(Ok(()), Err)?;
        automaton =
            Rc::new(choices::expand(&mut evaluator.store, &automaton, usize::MAX).blame(span)?);
    }
    let other = candidates::differential(evaluator, Operand::new(root))?;
    let mut stage_of = |automaton: &Automaton| {
        let draft = sparse::draft(&mut evaluator.store, automaton).blame(span)?;
        Ok(Stage::new(draft, Engine::Sparse, "a relation keeps every path", span, automaton))
    };
    let stage = stage_of(&automaton)?;
    Ok(vec![match other {
        Some(other) => candidates::smaller(stage, stage_of(&other)?),
        None => stage,
    }])
}
