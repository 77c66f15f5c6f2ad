//! The passes, in order, from a resolved program to a table.

use super::info::Info;
use crate::backend::lexer::LexerSource;
use crate::backend::{self, Encoded};
use crate::diagnostic::source::Sources;
use crate::diagnostic::{ErrorCode, Fault, limits};
use crate::evaluate::Evaluator;
use crate::ordered::Sort;
use crate::plan::{self, Options};
use crate::program::{NodeId, Program};
use crate::verify::{assertions, audit, conflict, tapes};

/// What to make of the final expression.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Goal {
    Function(Options),
    /// A function, and what finds its edits.
    Aligner,
    Relation,
}

pub(crate) struct Product {
    pub table: Encoded,
    /// What finds the edits, if that was asked for, and whether it needs `table`.
    pub edits: (Vec<u8>, bool),
    pub info: Info,
    pub warnings: Vec<Fault>,
}

/// The planner asks the evaluator for each automaton that it needs, and has it verified, so that
/// nothing is built that the plan does not use.
pub(crate) fn compile(
    evaluator: &mut Evaluator<'_>,
    sources: &Sources,
    root: NodeId,
    goal: Goal,
) -> Result<Product, Fault> {
    let program = evaluator.program;
    let interleaving = tapes::check(evaluator, root)?;
    let plan = match goal {
        Goal::Function(options) => plan::function(evaluator, sources, root, interleaving, options)?,
        Goal::Aligner => plan::function(evaluator, sources, root, interleaving, Options::FREE)?,
        Goal::Relation => plan::relation(evaluator, root)?,
    };
    let table = backend::encode(&plan);
    let info = Info::new(&plan, &table, evaluator.positions + 1, sources);
    let mut warnings = Vec::new();
    if !program.settings.allow_unused {
        warnings.extend_from_slice(&program.warnings);
        warnings.extend(audit::losing_alternatives(
            evaluator,
            sources,
            root,
            goal == Goal::Relation,
        ));
    }
    let mut edits = (Vec::new(), false);
    if goal == Goal::Aligner {
        let (links, coarse) = plan::aligner::links(evaluator, root, &plan);
        warnings.extend(coarse.into_iter().filter(|_| !program.settings.allow_unused));
        edits = (backend::encode_links(&links), links.iter().any(|link| link.plans.is_empty()));
    }
    Ok(Product { table, edits, info, warnings })
}

/// The passes for a `lexer!`. Returns its code and its warnings.
pub(crate) fn lexer(
    evaluator: &mut Evaluator<'_>,
    root: NodeId,
) -> Result<(LexerSource, Vec<Fault>), Fault> {
    let (program, settings) = (evaluator.program, &evaluator.program.settings);
    let tapes = settings.input_tapes.iter().chain(&settings.output_tapes);
    if let Some(span) = tapes.map(|it| program.node(it.order).span).chain(settings.streaming).next()
    {
        let message = "a lexer has no streams and no tapes";
        return Err(Fault::new(ErrorCode::Unsupported, span, message).help("remove the attribute"));
    }
    let tokens = evaluator.tokens(root)?;
    let (plan, losers) = plan::lexer::plan(&mut evaluator.store, &tokens, program.node(root).span)?;
    let warnings =
        program.warnings.iter().cloned().chain(losers).filter(|_| !settings.allow_unused);
    Ok((backend::lexer::source(&plan, &tokens.arms, settings.optimize_size), warnings.collect()))
}

/// Checks the assertions, and gives the final expression to `finish`. `faults` are the front
/// end's; every independent one is reported with them.
pub(crate) fn run<T>(
    program: &Program,
    sources: &Sources,
    mut faults: Vec<Fault>,
    finish: impl FnOnce(&mut Evaluator<'_>, NodeId) -> Result<T, Fault>,
) -> Result<T, Vec<Fault>> {
    if let Some(node) = program.nodes.iter().find(|node| node.depth > limits::DEPTH) {
        faults.push(crate::program::too_deep(node.span));
        return Err(faults);
    }
    let mut evaluator = Evaluator::new(program, plan::standalone::tables);
    // The final expression goes first, so that its sizes do not count the assertions' operands.
    let result = program.root.map(|root| finish(&mut evaluator, root));
    let root_fault = result.as_ref().and_then(|result| result.as_ref().err()).cloned();
    let mut found: Vec<Fault> = Vec::new();
    for assertion in &program.assertions {
        // The budget is shared, so after one `limit` the rest would only repeat it.
        if found.iter().chain(&root_fault).any(|fault| fault.code() == ErrorCode::Limit)
            || found.len() >= limits::DIAGNOSTICS
        {
            break;
        }
        found.extend(assertions::check(&mut evaluator, sources, assertion).err());
    }
    found.extend(root_fault);
    let mut endless = std::mem::take(&mut evaluator.endless);
    if !endless.is_empty() {
        found.retain(|fault| fault.code() != ErrorCode::Conflict);
        endless.order_by(Ord::cmp);
        endless.dedup();
        // With several such repetitions, an input could be blamed on the wrong one.
        let root = program.root.filter(|_| endless.len() == 1);
        faults.extend(
            endless
                .into_iter()
                .filter_map(|span| conflict::endless(&mut evaluator, root, Some(span))),
        );
    }
    for fault in found {
        if !faults.contains(&fault) {
            faults.push(fault);
        }
    }
    match result {
        Some(Ok(result)) if faults.is_empty() => Ok(result),
        _ => Err(faults),
    }
}
