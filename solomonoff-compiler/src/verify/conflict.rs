//! Words a conflict, and finds the places in the grammar where its two paths part. That takes a
//! second, tracing evaluation, so it is only done after a failure.

use crate::automaton::algebra::choices;
use crate::automaton::trace::{Path, trace};
use crate::automaton::{Blame, Role, Site, Store, Symbol};
use crate::diagnostic::quote::{plain, quote};
use crate::diagnostic::source::{Sources, Span};
use crate::diagnostic::{ErrorCode, Fault};
use crate::evaluate::{Evaluator, Operand};
use crate::front::lint::joins_replaces;
use crate::ordered::Sort;
use crate::program::{Expr, Function, NodeId, Program, assembled};

/// The longest alternative that the help text repeats.
const LONGEST_EXAMPLE: usize = 40;

/// The error for an input, if it does have two outputs.
pub(crate) fn report(
    evaluator: &mut Evaluator<'_>,
    sources: &Sources,
    operand: Operand,
    input: &[Symbol],
) -> Result<Option<Fault>, Fault> {
    let span = evaluator.program.node(operand.node).span;
    let mut tracer = evaluator.tracer();
    let (paths, store) = match tracer.paths_in(operand, input) {
        Ok(trace) => (trace.into_paths(), &tracer.store),
        Err(_) => (evaluator.paths_in(operand, input)?.into_paths(), &evaluator.store),
    };
    let [first, second] = &paths[..] else { return Ok(None) };
    let mut sides = [first, second].map(|path| (span, None, path));
    let mut in_table = false;
    if let Some(parting) = parting(store, first, second) {
        in_table = parting.iter().all(|(site, _)| site.role == Role::Row);
        for (side, (site, alternative)) in sides.iter_mut().zip(parting) {
            (side.0, side.1) = (site.span, alternative);
        }
        sides.order_by_key(|side| side.0);
    }
    let [(span, alternative, first), (other_span, _, second)] = sides;
    let results = [first, second]
        .map(|path| assembled(&path.output, store.bytes).unwrap_or_else(|| path.output.clone()));
    // Two splits between captures can fill in a template alike. Then only their marks show them.
    let are_alike = results[0] == results[1];
    let outputs = if are_alike { [&first.output, &second.output] } else { results.each_ref() };
    let [shown, mut first_shown, mut second_shown] =
        [input, outputs[0], outputs[1]].map(|text| quote(text, store.bytes));
    // What a block writes is unknown, so two of them always differ.
    let calls = [first, second].map(|path| Vec::from_iter(evaluator.program.calls(&path.output)));
    if calls[0] != calls[1] && !calls[0].is_empty() {
        first_shown = "one with the value of a Rust block".to_owned();
    }
    if calls[0] != calls[1] && !calls[1].is_empty() {
        let which = if calls[0].is_empty() { "a Rust" } else { "another" };
        second_shown = format!("one with the value of {which} block");
    }
    let example = alternative
        .map(|span| sources.text(span))
        .filter(|text| text.len() <= LONGEST_EXAMPLE && !text.contains(['\n', '\r']));
    let program = evaluator.program;
    let is_inverse = |expr: &Expr| matches!(expr, Expr::Call(Function::Inverse, _));
    let is_joined = |span| is_within(program, span, |expr| joins_replaces(program, expr));
    let help = match example {
        _ if is_joined(span) && is_joined(other_span) => "each `replace` reads the whole text; apply them in turn with `>>`, or at once with one `replace(a | b)`".to_owned(),
        _ if in_table => "remove one of the rows, keep the earlier with `first(…)`, or keep both with `relation!`".to_owned(),
        _ if is_within(program, span, is_inverse) => "weights do not choose among the outputs of an `inverse`; let `first(inverse(…))` choose".to_owned(),
        Some(text) if text.contains("=>") => "put a higher weight before the `=>` of the one that should win, or let `first(…)` choose".to_owned(),
        Some(text) if text.rsplit(' ').next().is_some_and(|last| last.parse::<i32>().is_ok()) => "raise the weight of the one that should win, or let `first(…)` choose".to_owned(),
        Some(text) if text.contains('|') || text.contains(">>") => format!("put a higher weight after the one that should win, as in `({text}) 1`"),
        Some(text) => format!("put a higher weight after the one that should win, as in `{text} 1`"),
        None => "put a higher weight after the one that should win, or let `first(…)` choose".to_owned(),
    };
    let message = match are_alike {
        true => format!(
            "the input {shown} can be split between captures in two ways, {first_shown} and {second_shown}, which both give {}",
            quote(&results[0], store.bytes)
        ),
        false => format!("the input {shown} has two outputs, {first_shown} and {second_shown}"),
    };
    let fault = Fault::new(ErrorCode::Conflict, span, message).help(help);
    let fault = fault.example(plain(input), results.iter().map(|result| plain(result)).collect());
    Ok(Some(if other_span == span {
        fault
    } else {
        fault.related(other_span, format!("{second_shown} comes from here"))
    }))
}

/// Whether this place is in an expression of some kind, directly or through a definition.
fn is_within(program: &Program, span: Span, is_kind: impl Fn(&Expr) -> bool) -> bool {
    let mut within = vec![false; program.nodes.len()];
    for (index, node) in program.nodes.iter().enumerate().rev() {
        if within[index] || is_kind(&node.expr) {
            if node.span == span {
                return true;
            }
            node.expr.operands().iter().for_each(|operand| within[operand.0 as usize] = true);
        }
    }
    false
}

/// For each path, the first place after they part that reads or writes, and the alternative
/// that it took there.
fn parting(store: &Store, first: &Path, second: &Path) -> Option<[(Site, Option<Span>); 2]> {
    let trails = [first, second].map(|path| {
        let ids = path.edges.iter().flat_map(|edge| store.trails.get(edge.trail));
        ids.map(|&id| store.sites[id as usize]).collect::<Vec<Site>>()
    });
    let shared = trails[0].iter().zip(&trails[1]).take_while(|(a, b)| a == b).count();
    let [first, second] = trails.each_ref().map(|trail| {
        let rest = &trail[shared..];
        let alternative = rest.first().filter(|site| site.role == Role::Alternative).copied();
        let leaf =
            rest.iter().find(|site| site.role != Role::Alternative).or(trail.last()).copied();
        // A definition's literal does not show which of its uses is meant.
        let within = |leaf: &Site, outer: Span| {
            leaf.span.file == outer.file && (outer.start..outer.end).contains(&leaf.span.start)
        };
        let leaf = leaf.filter(|leaf| {
            leaf.role == Role::Row || alternative.is_none_or(|outer| within(leaf, outer.span))
        });
        leaf.or(alternative).map(|site| (site, alternative.map(|site| site.span)))
    });
    Some([first?, second?])
}

/// The error for a repetition at `span` that can write without reading, or, with no such span,
/// for any other cause of infinitely many outputs.
pub(crate) fn endless(
    evaluator: &mut Evaluator<'_>,
    root: Option<NodeId>,
    span: Option<Span>,
) -> Option<Fault> {
    let example = root.and_then(|root| endless_example(evaluator, root).ok().flatten());
    let shown = example.as_ref().map(|(input, _)| quote(input, evaluator.store.bytes));
    let fault = match (span, shown) {
        (Some(span), shown) => {
            let consequence =
                shown.map(|input| format!(", so the input {input} has infinitely many outputs"));
            let message = format!(
                "this can repeat and write without reading{}",
                consequence.unwrap_or_default()
            );
            Fault::new(ErrorCode::Conflict, span, message)
                .help("make every round read something, or write outside the repetition")
        }
        (None, shown) => {
            let span = evaluator.program.node(root?).span;
            let fault = Fault::new(
                ErrorCode::Conflict,
                span,
                format!("the input {} has infinitely many outputs", shown?),
            );
            fault.help("an `inverse` undoes a repetition that writes nothing; let `first(…)` choose one output")
        }
    };
    Some(match example {
        Some((input, outputs)) => fault.example(plain(&input), outputs),
        None => fault,
    })
}

/// An input and some of its outputs.
type Example = (Vec<Symbol>, Vec<String>);

fn endless_example(evaluator: &mut Evaluator<'_>, root: NodeId) -> Result<Option<Example>, Fault> {
    let span = evaluator.program.node(root).span;
    let mut automaton = (*evaluator.closed(root, Default::default())?).clone();
    let store = &mut evaluator.store;
    let endless = choices::endless(store).blame(span)?;
    let Some(input) = automaton.shortest_input(&store.labels, |edge| {
        choices::has_any(store.outputs.get(edge.output), &endless)
    }) else {
        return Ok(None);
    };
    automaton.edges.iter_mut().for_each(|edge| edge.weight = 0);
    let expanded = choices::expand(store, &automaton, 2).blame(span)?;
    let paths = trace(store, &expanded, &input).blame(span)?.into_paths();
    Ok(Some((input, paths.iter().map(|path| plain(&path.output)).collect())))
}
