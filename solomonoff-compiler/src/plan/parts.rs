//! Plans the parts of a grammar in turn: its native stages, and the automata between them.

use super::draft::{Layout, MOST_CLASSES, MOST_STAGES};
use super::stage::{Engine, Options, Stage, Stop};
use super::{accelerate, cuts, standalone};
use crate::evaluate::Evaluator;
use crate::program::{NodeId, Program};

const AFTER_NATIVE: &str = "the stage before is not an automaton";
const NATIVE: &str = "it is not an automaton";

/// The stages of a function, each with its layout and its short cut.
pub(super) fn stages(
    evaluator: &mut Evaluator<'_>,
    root: NodeId,
    options: Options,
) -> Result<Vec<Stage>, Stop> {
    let (program, mut stages) = (evaluator.program, Vec::new());
    for part in program.parts(root) {
        let (mut more, cut) = match program.stands_alone(part) {
            true => (standalone::stages(evaluator, part, options)?, NATIVE),
            false => (laid_out(program, cuts::stages(evaluator, part, options)?), AFTER_NATIVE),
        };
        for stage in more.iter_mut().skip(usize::from(stages.is_empty())) {
            stage.cut.get_or_insert(cut);
        }
        stages.append(&mut more);
        if stages.len() > MOST_STAGES {
            return Err(cuts::too_many(&stages).into());
        }
    }
    Ok(stages)
}

/// Picks the layout and the short cut of stages that are automata.
pub(super) fn laid_out(program: &Program, mut stages: Vec<Stage>) -> Vec<Stage> {
    for stage in &mut stages {
        let fits = stage.class_count() <= MOST_CLASSES;
        if fits && !program.settings.optimize_size && stage.engine != Engine::Sparse {
            stage.layout = Layout::Speed;
            if stage.draft.short_cut.is_none() {
                stage.draft.short_cut = accelerate::choose(&stage.draft);
            }
        }
    }
    stages
}
