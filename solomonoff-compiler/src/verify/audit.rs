//! Warns of alternatives that lose wherever they match.

use crate::automaton::construct::Mode;
use crate::automaton::{Budget, Role, Site};
use crate::diagnostic::source::{Sources, Span};
use crate::diagnostic::{ErrorCode, Fault};
use crate::evaluate::Evaluator;
use crate::ordered::Sort;
use crate::program::{Expr, Function, NodeId};

/// The audit needs a tracing evaluation, which is larger. It is skipped if it needs more than this.
const SHARE: Budget = Budget { states: 50_000, steps: 600_000 };

/// With `as_relation`, weights at the top level discard nothing.
pub(crate) fn losing_alternatives(
    evaluator: &Evaluator<'_>,
    sources: &Sources,
    root: NodeId,
    as_relation: bool,
) -> Vec<Fault> {
    let decides = |expr: &Expr| matches!(expr, Expr::Weight(_) | Expr::Call(Function::First, _));
    let is_own = |span: Span| !sources.is_standard(span.file);
    if !evaluator.program.nodes.iter().any(|node| decides(&node.expr) && is_own(node.span)) {
        return Vec::new();
    }
    let mut tracer = evaluator.tracer();
    tracer.store.budget = SHARE;
    let result = if as_relation {
        tracer.closed(root, Mode::default())
    } else {
        tracer.settled(root, Mode::default())
    };
    let Ok(automaton) = result else { return Vec::new() };
    tracer.contests.record(&tracer.store, &automaton, &automaton);
    let is_alternative = |site: &&Site| site.role == Role::Alternative && is_own(site.span);
    let has_lost = |site: &&_| !tracer.contests.won.contains(*site);
    let losers = tracer.contests.entered.iter().filter(has_lost).filter(is_alternative);
    let mut spans: Vec<Span> = losers.map(|site| site.span).collect();
    // Only the outermost of nested alternatives is reported.
    spans.order_by_key(|span| (span.file, span.start, !span.end));
    spans.dedup_by(|inner, outer| inner.file == outer.file && inner.end <= outer.end);
    let warning = |span| {
        Fault::new(
            ErrorCode::Unused,
            span,
            "this alternative never wins: wherever it matches, another is preferred",
        )
        .help("remove it or give it a higher weight; `#![allow(unused)]` inside the grammar silences this")
    };
    spans.into_iter().map(warning).collect()
}
