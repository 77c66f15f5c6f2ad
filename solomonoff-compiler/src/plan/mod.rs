//! Chooses how to run a grammar: where to cut a cascade, and each stage's engine and short cut.
//!
//! All choice is made here, from the shapes and the sizes of automata. The result is plain data,
//! and only the back end turns it into bytes.

mod accelerate;
pub(crate) mod aligner;
mod bounds;
mod builders;
mod candidates;
mod cheapest;
pub(crate) mod code;
mod cuts;
pub(crate) mod lexer;
mod minimise;
mod one_pass;
mod parts;
mod relation;
mod sparse;
mod stage;
pub(crate) mod standalone;
mod subject;
mod templates;
#[cfg(feature = "icu")]
mod transform;
mod tries;
mod two_pass;

/// What a stage is made of. The runtime defines it, since it alone knows how each part is stored.
pub(crate) mod draft {
    pub use solomonoff_runtime::private::code::LONGEST_OUTPUT;
    pub use solomonoff_runtime::private::draft::*;
    pub use solomonoff_runtime::private::{
        BYTES_PER_STAGE, Bounds, END_CLASS, FIRST_CLASS, LinkKind, MOST_RUNS, MOST_STAGES,
        write_links,
    };
}

pub use stage::Engine;
pub(crate) use stage::{Options, Stage};

use crate::automaton::Blame;
use crate::automaton::construct::Mode;
use crate::diagnostic::quote::{plain, quote};
use crate::diagnostic::source::{Sources, Span};
use crate::diagnostic::{ErrorCode, Fault};
use crate::evaluate::Evaluator;
use crate::program::NodeId;
use crate::verify::conflict;
use crate::verify::tapes::Interleaving;
use draft::{Bounds, TapeOrder, Tapes};
use stage::Stop;

/// Stages that run in turn, each on what the one before writes.
pub(crate) struct Plan {
    /// At least one.
    pub stages: Vec<Stage>,
    /// Only a plan of one stage has them.
    pub tapes: Option<Tapes>,
    /// The same function, where it is small enough to be generated as code.
    pub code: Option<code::Code>,
}

impl Plan {
    pub fn bounds(&self) -> Bounds {
        bounds::of_chain(&self.stages.iter().map(|stage| stage.draft.bounds).collect::<Vec<_>>())
    }

    /// Whether a stage after the first can reject what it is given.
    pub fn rejects_late(&self) -> bool {
        self.stages[1..].iter().any(|stage| !stage.is_total)
    }
}

/// The plan for a grammar that must be a function.
pub(crate) fn function(
    evaluator: &mut Evaluator<'_>,
    sources: &Sources,
    root: NodeId,
    interleaving: Option<Interleaving>,
    options: Options,
) -> Result<Plan, Fault> {
    let (settings, span) = (&evaluator.program.settings, evaluator.program.node(root).span);
    // The order of the tapes has been checked on the whole automaton, so that one is small enough.
    let options = Options { may_cut: interleaving.is_none(), ..options };
    let stages = match parts::stages(evaluator, root, options) {
        Ok(stages) => stages,
        Err(Stop::Fault(fault)) => return Err(fault),
        Err(Stop::Conflict(operand, input)) => {
            let message = format!("the input {} has two outputs", quote(&input, settings.bytes));
            let placed = conflict::report(evaluator, sources, operand, &input)?;
            return Err(placed.unwrap_or(Fault::new(ErrorCode::Conflict, span, message)));
        }
    };
    let unbounded = stages.iter().find(|stage| stage.draft.bounds.max_delay.is_none());
    if let (Some(attribute), Some(stage), true) = (settings.streaming, unbounded, options.is_free())
    {
        return Err(unbounded_delay(attribute, stage, settings.bytes));
    }
    let plan = finish(evaluator, root, stages, interleaving)?;
    Ok(Plan { code: code::of(evaluator, root, &plan), ..plan })
}

/// The plan for a grammar that may give an input several outputs.
pub(crate) fn relation(evaluator: &mut Evaluator<'_>, root: NodeId) -> Result<Plan, Fault> {
    let stages = relation::stages(evaluator, root)?;
    finish(evaluator, root, stages, None)
}

/// Picks the way to interleave the tapes.
fn finish(
    evaluator: &mut Evaluator<'_>,
    root: NodeId,
    stages: Vec<Stage>,
    interleaving: Option<Interleaving>,
) -> Result<Plan, Fault> {
    let Some(Interleaving { sides, forced }) = interleaving else {
        return Ok(Plan { stages, tapes: None, code: None });
    };
    let order = match forced {
        Some(order) => TapeOrder::Forced(order),
        None => {
            let language = evaluator.closed(root, Mode::default())?.language();
            let span = evaluator.program.node(root).span;
            TapeOrder::Guided(sparse::draft(&mut evaluator.store, &language).blame(span)?.into())
        }
    };
    Ok(Plan { stages, tapes: Some(Tapes { sides, order }), code: None })
}

fn unbounded_delay(attribute: Span, stage: &Stage, bytes: bool) -> Fault {
    if stage.engine == Engine::Assembler {
        let message = "a stream would hold back unbounded input: a template waits for a capture of any length";
        return Fault::new(ErrorCode::Streaming, attribute, message)
            .related(stage.span, "the template is in here")
            .help("bound the repetition, as in `{1,20}` for `+`, or remove `#![streaming]`");
    }
    if stage.engine == Engine::Cheapest {
        let message = "`cheapest` holds input back until one path has won, and that has no bound";
        return Fault::new(ErrorCode::Streaming, stage.span, message)
            .help("choose with weights, or remove `#![streaming]`; it still runs in a stream");
    }
    let Some(growing) = &stage.growing_delay else {
        let message =
            "showing that this holds back bounded input takes more states than the limit allows";
        return Fault::new(ErrorCode::Limit, stage.span, message)
            .help("raise the limit with `#![limit(states = N)]`, or remove `#![streaming]`");
    };
    let input = growing.example();
    let message = format!(
        "a stream would hold back unbounded input: after {}, each further {} delays the output further",
        quote(&input, bytes),
        quote(&growing.cycle, bytes)
    );
    let fault =
        Fault::new(ErrorCode::Streaming, attribute, message).example(plain(&input), Vec::new());
    fault.help("bound the repetition, as in `{1,20}` for `+`, or remove `#![streaming]`")
}
