//! The passes, in order, from a resolved program to a table.

use crate::automaton::algebra::choices;
use crate::automaton::algebra::subsets::Subsets;
use crate::automaton::construct::{Mode, dictionary};
use crate::automaton::minimise::minimise;
use crate::automaton::{Automaton, Blame, END, Store, Symbol};
use crate::diagnostic::limits;
use crate::diagnostic::quote::{plain, quote};
use crate::diagnostic::source::{Sources, Span};
use crate::diagnostic::{ErrorCode, Fault};
use crate::evaluate::Evaluator;
use crate::plan::optimize::scanner;
use crate::plan::table::{self, Encoded, Engine, Request};
use crate::program::{Expr, Function, NodeId, Program};
use crate::verify::{assertions, audit, conflict, functional};
use std::rc::Rc;

/// What to make of the final expression.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Goal {
    /// A function, on this engine or a later one.
    Function(Engine),
    Relation,
}

/// The size of the grammar after each pass.
#[derive(Clone, Copy, Debug, Default)]
pub struct Sizes {
    /// One for each symbol of the expressions and of the tables' keys, and the start.
    pub glushkov_states: u64,
    /// After minimisation. For the scanner, these are the rule's.
    pub states: usize,
    /// After minimisation, each reading a set of symbols.
    pub transitions: usize,
}

pub(crate) struct Product {
    pub table: Encoded,
    pub sizes: Sizes,
    pub warnings: Vec<Fault>,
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
        let message = format!(
            "with its definitions substituted, this is nested more than {} deep",
            limits::DEPTH
        );
        faults.push(
            Fault::new(ErrorCode::Limit, node.span, message)
                .help("write long chains as one sequence or one union"),
        );
        return Err(faults);
    }
    let mut evaluator = Evaluator::new(program);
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
        endless.sort();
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

pub(crate) fn compile(
    evaluator: &mut Evaluator<'_>,
    sources: &Sources,
    root: NodeId,
    goal: Goal,
) -> Result<Product, Fault> {
    let program = evaluator.program;
    let tapes = table::tapes::section(evaluator, root)?;
    let (table, automaton) = match goal {
        Goal::Function(earliest) => function(evaluator, sources, root, earliest, &tapes)?,
        Goal::Relation => relation(evaluator, root)?,
    };
    let transitions = automaton.edges.iter().filter(|edge| edge.label != END).count();
    let sizes =
        Sizes { glushkov_states: evaluator.positions + 1, states: automaton.states(), transitions };
    let mut warnings = Vec::new();
    if !program.settings.allow_unused {
        warnings.extend_from_slice(&program.warnings);
        warnings.extend(audit::losing_alternatives(evaluator, root, goal == Goal::Relation));
    }
    Ok(Product { table, sizes, warnings })
}

fn function(
    evaluator: &mut Evaluator<'_>,
    sources: &Sources,
    root: NodeId,
    earliest: Engine,
    tapes: &[u8],
) -> Result<(Encoded, Rc<Automaton>), Fault> {
    let (program, span) = (evaluator.program, evaluator.program.node(root).span);
    let settings = &program.settings;
    let request = Request {
        earliest,
        optimize_size: settings.optimize_size,
        streaming: settings.streaming.is_some(),
        tapes,
    };
    if let Some((rule, mode)) = evaluator.as_replace(root).filter(|_| earliest == Engine::Scanner) {
        let rule = evaluator.open(rule, mode)?;
        match scanner::build(&mut evaluator.store, &rule, program.spelled_symbols()) {
            scanner::Outcome::Built { draft, rereads } if !rereads || !evaluator.is_small(root) => {
                let reason = "it is one `replace`, with matches of bounded length";
                return Ok((Encoded::new(&draft, request, reason), rule));
            }
            scanner::Outcome::Ambiguous(input) => {
                conflict::report(evaluator, sources, root, &input)?.map_or(Ok(()), Err)?
            }
            scanner::Outcome::Built { .. } | scanner::Outcome::Unfit => {}
        }
    }
    let automaton = evaluator.runnable(root)?;
    let store = &mut evaluator.store;
    let mut subsets = match settings.streaming {
        Some(_) => Some(Subsets::new(store, &automaton, false).blame(span)?),
        None => functional::modest_subsets(store, &automaton),
    };
    if let Some(input) =
        functional::find_conflict(store, &automaton, subsets.as_mut()).blame(span)?
    {
        let message = format!("the input {} has two outputs", quote(&input, settings.bytes));
        return Err(conflict::report(evaluator, sources, root, &input)?.unwrap_or(Fault::new(
            ErrorCode::Conflict,
            span,
            message,
        )));
    }
    let winners = subsets
        .as_mut()
        .filter(|_| earliest < Engine::Sparse)
        .and_then(|subsets| without_losers(store, &automaton, subsets));
    let (source, subsets) = winners
        .as_ref()
        .map_or((&*automaton, subsets.as_ref()), |(settled, subsets)| (settled, Some(subsets)));
    let (table, endless) = table::for_function(store, source, subsets, request).blame(span)?;
    if let Some(attribute) = settings
        .streaming
        .filter(|_| table.header.max_delay.is_none() && earliest <= Engine::OnePass)
    {
        return Err(unbounded_delay(attribute, span, endless, settings.bytes));
    }
    let Some(other) = differential(evaluator, root)? else { return Ok((table, automaton)) };
    let store = &mut evaluator.store;
    let subsets = functional::modest_subsets(store, &other);
    let (other_table, _) =
        table::for_function(store, &other, subsets.as_ref(), request).blame(span)?;
    let is_better =
        other_table.engine <= table.engine && other_table.bytes.len() < table.bytes.len();
    Ok(if is_better { (other_table, Rc::new(other)) } else { (table, automaton) })
}

/// An automaton of only the best paths, and its subsets. A path that is bound to lose would
/// otherwise delay output until it does, as the copy does in `('<':"&lt;" 1 | copy(.))*`.
fn without_losers(
    store: &mut Store,
    automaton: &Automaton,
    subsets: &mut Subsets,
) -> Option<(Automaton, Subsets)> {
    if !subsets.losses {
        return None;
    }
    let settled = store.attempt(store.budget, |store| subsets.settled(store, automaton))?;
    let settled = minimise(store, settled, false);
    functional::modest_subsets(store, &settled).map(|subsets| (settled, subsets))
}

fn relation(
    evaluator: &mut Evaluator<'_>,
    root: NodeId,
) -> Result<(Encoded, Rc<Automaton>), Fault> {
    let span = evaluator.program.node(root).span;
    let mut automaton = evaluator.closed(root, Mode::default())?;
    if !evaluator.store.choices.is_empty() {
        conflict::endless(evaluator, Some(root), None).map_or(Ok(()), Err)?;
        automaton =
            Rc::new(choices::expand(&mut evaluator.store, &automaton, usize::MAX).blame(span)?);
    }
    let table = table::for_relation(&mut evaluator.store, &automaton).blame(span)?;
    let Some(other) = differential(evaluator, root)? else { return Ok((table, automaton)) };
    let other_table = table::for_relation(&mut evaluator.store, &other).blame(span)?;
    Ok(if other_table.bytes.len() < table.bytes.len() {
        (other_table, Rc::new(other))
    } else {
        (table, automaton)
    })
}

/// The differential form of a grammar that is one table, where that may be smaller.
fn differential(evaluator: &mut Evaluator<'_>, root: NodeId) -> Result<Option<Automaton>, Fault> {
    let node = evaluator.program.node(root);
    let (table, first_only) = match node.expr {
        Expr::Call(Function::First, body) => (body, true),
        _ => (root, false),
    };
    let Expr::Table(table) = &evaluator.program.node(table).expr else { return Ok(None) };
    dictionary::differential(&mut evaluator.store, table, first_only).blame(node.span)
}

fn unbounded_delay(
    attribute: Span,
    root: Span,
    example: Option<(Vec<Symbol>, Vec<Symbol>)>,
    bytes: bool,
) -> Fault {
    let Some((lead, cycle)) = example else {
        let message =
            "showing that this holds back bounded input takes more states than the limit allows";
        return Fault::new(ErrorCode::Limit, root, message)
            .help("raise the limit with `#![limit(states = N)]`, or remove `#![streaming]`");
    };
    let input = [&lead[..], &cycle, &cycle, &cycle].concat();
    let message = format!(
        "a stream would hold back unbounded input: after {}, each further {} delays the output further",
        quote(&input, bytes),
        quote(&cycle, bytes)
    );
    let fault =
        Fault::new(ErrorCode::Streaming, attribute, message).example(plain(&input), Vec::new());
    fault.help("bound the repetition, as in `{1,20}` for `+`, or remove `#![streaming]`")
}
