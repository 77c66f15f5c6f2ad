//! Plans the parts of a grammar in turn: its native stages, and the automata between them.

use super::draft::{Layout, MOST_CLASSES, MOST_STAGES, ShortCut};
use super::stage::{Engine, Options, Stage, Stop};
use super::{accelerate, cuts, standalone, templates};
use crate::evaluate::Evaluator;
use crate::program::{Expr, Function, Native, NodeId, Program};

const AFTER_NATIVE: &str = "the stage before is not an automaton";
const NATIVE: &str = "it is not an automaton";

/// The stages of a function, each with its layout and its short cut.
pub(super) fn stages(
    evaluator: &mut Evaluator<'_>,
    root: NodeId,
    options: Options,
) -> Result<Vec<Stage>, Stop> {
    let (program, mut stages) = (evaluator.program, Vec::new());
    let mut parts = program.parts(root).into_iter().peekable();
    while let Some(part) = parts.next() {
        let (mut more, cut) = if program.stands_alone(part) {
            (standalone::stages(evaluator, part, options)?, NATIVE)
        } else {
            let (automata, are_filled_in) =
                automata(evaluator, part, parts.peek().copied(), options)?;
            parts.next_if(|_| are_filled_in);
            (laid_out(program, automata), AFTER_NATIVE)
        };
        for stage in more.iter_mut().skip(usize::from(stages.is_empty())) {
            stage.cut.get_or_insert(cut);
        }
        stages.append(&mut more);
        if stages.len() > MOST_STAGES {
            return Err(cuts::too_many(&stages).into());
        }
    }
    // A finder settles some text sooner than two passes do, which would move a later stage's rejection.
    let last_partial = stages.iter().rposition(|stage| !stage.is_total).unwrap_or(0);
    for Stage { engine, draft, .. } in &mut stages[..last_partial] {
        if *engine == Engine::TwoPass && matches!(draft.short_cut, Some(ShortCut::Finder(_))) {
            draft.short_cut = accelerate::choose(draft);
        }
    }
    // Filling templates in might move it too, so a finder does that only where no later stage rejects.
    for next in last_partial + 1..stages.len() {
        if stages[next].engine == Engine::Assembler
            && !program.settings.bytes
            && let Some(ShortCut::Finder(finder)) = &mut stages[next - 1].draft.short_cut
        {
            finder.rule.edits.iter_mut().for_each(accelerate::fill_in);
        }
    }
    Ok(stages)
}

/// The stages of a part that has no native, and whether they do the work of the `next` part too.
fn automata(
    evaluator: &mut Evaluator<'_>,
    part: NodeId,
    next: Option<NodeId>,
    options: Options,
) -> Result<(Vec<Stage>, bool), Stop> {
    let program = evaluator.program;
    let next = next.map(|next| &program.node(next).expr);
    // Tests that ask for cuts get this one too.
    let (Some(&Expr::Native(Native::Assemble(link))), None) = (next, options.cuts) else {
        return Ok((cuts::stages(evaluator, part, options)?, false));
    };
    let (growth, _) = templates::measure(program, link)?;
    // Escapes are for the assembler, and would hide a `replace` from the engines for rules.
    let plain = match program.node(part).expr {
        Expr::Call(Function::Escape, plain) => plain,
        _ => part,
    };
    let mut stages = cuts::stages(evaluator, plain, options)?;
    let are_filled_in = stages.last_mut().is_some_and(|last| templates::fill_in(last, growth));
    if !are_filled_in && plain != part {
        stages = cuts::stages(evaluator, part, options)?;
    }
    Ok((stages, are_filled_in))
}

/// Picks the layout and the short cut of stages that are automata.
pub(super) fn laid_out(program: &Program, mut stages: Vec<Stage>) -> Vec<Stage> {
    for stage in &mut stages {
        let fits = stage.class_count() <= MOST_CLASSES;
        if fits && !program.settings.optimize_size && stage.engine != Engine::Sparse {
            stage.layout = Layout::Speed;
            let draft = &stage.draft;
            let by_rule = stage.outline.take().and_then(|rule| accelerate::of_rule(&rule, draft));
            stage.draft.short_cut = by_rule.or_else(|| accelerate::choose(draft));
        }
    }
    stages
}
