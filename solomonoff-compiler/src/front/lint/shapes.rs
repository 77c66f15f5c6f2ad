//! The outline of a rule, and operators that are put together by habit.

use super::Linter;
use crate::ordered::OrderedSet;
use crate::program::{Expr, Function, NodeId, Program};

/// A rule, taken apart at each `|` that chooses a whole match.
#[derive(Default)]
pub(super) struct Choices {
    pub unions: Vec<NodeId>,
    pub alternatives: Vec<NodeId>,
    /// The parts that a context follows.
    pub guarded: OrderedSet<NodeId>,
}

/// Looks through contexts and through functions that keep the alternatives apart, but not into a
/// pattern. It finds nothing if `fuel` runs out.
pub(super) fn choices(program: &Program, rule: NodeId, fuel: &mut usize) -> Choices {
    use Function::{First, IgnoreCase, Lower, MatchCase, Upper};
    let (mut found, mut seen, mut waiting) = (Choices::default(), OrderedSet::new(), vec![rule]);
    while let Some(id) = waiting.pop() {
        let Some(left) = fuel.checked_sub(1) else { return Choices::default() };
        *fuel = left;
        if !seen.insert(id) {
            continue;
        }
        let (waited, mut is_guarded) = (waiting.len(), found.guarded.contains(&id));
        match &program.node(id).expr {
            _ if program.pattern(id).is_some() => found.alternatives.push(id),
            Expr::Union(items) => {
                found.unions.push(id);
                waiting.extend(items.iter().rev());
            }
            Expr::Call(First | IgnoreCase | MatchCase | Upper | Lower, body) => waiting.push(*body),
            Expr::Sequence(items) => {
                is_guarded |= items.last().is_some_and(|&last| is_context(program, last));
                let mut parts = items.iter().filter(|&&item| !is_context(program, item));
                match (parts.next(), parts.next()) {
                    (Some(&only), None) if program.pattern(only).is_none() => waiting.push(only),
                    _ => found.alternatives.push(id),
                }
            }
            _ => found.alternatives.push(id),
        }
        found.guarded.extend(waiting[waited..].iter().copied().filter(|_| is_guarded));
    }
    found
}

fn is_context(program: &Program, id: NodeId) -> bool {
    match program.node(id).expr {
        Expr::Cased { exact, .. } => is_context(program, exact),
        ref expr => matches!(expr, Expr::Look { .. }),
    }
}

/// Whether this joins several `replace`s by `|`, by a space or by `.`. Each of them reads any
/// text, so they compete for it and do not apply in turn.
pub(crate) fn joins_replaces(program: &Program, expr: &Expr) -> bool {
    let (Expr::Union(items) | Expr::Sequence(items)) = expr else { return false };
    let is_glue = |id: &&NodeId| match &program.node(**id).expr {
        Expr::Set { ranges, negated } => *negated && ranges.is_empty(),
        expr => matches!(expr, Expr::Weight(_)),
    };
    let is_replace = |mut id: NodeId| loop {
        match program.node(id).expr {
            Expr::Call(Function::IgnoreCase, body) | Expr::Repeat { body, .. } => id = body,
            Expr::Sequence(ref items) if items.len() == 2 && is_glue(&&items[1]) => id = items[0],
            ref expr => return matches!(expr, Expr::Call(Function::Replace, _)),
        }
    };
    let mut parts = items.iter().filter(|id| !is_glue(id));
    parts.clone().all(|&id| is_replace(id)) && parts.nth(1).is_some()
}

impl Linter<'_> {
    pub(super) fn joined_replaces(&mut self, id: NodeId) {
        if joins_replaces(self.program, self.expr(id)) {
            let help = "apply them in turn with `>>`, or at once with one `replace(a | b)`";
            self.warn(self.span(id), "no part of the input gets more than one of these", help);
        }
    }

    /// `e*?` is `(e*)?`. With those parentheses it is taken as meant.
    pub(super) fn lazy_repetition(&mut self, id: NodeId, body: NodeId) {
        let (outer, inner) = (self.span(id), self.span(body));
        if matches!(self.expr(body), Expr::Repeat { max: None, .. })
            && (outer.file, outer.start) == (inner.file, inner.start)
            && outer != inner
        {
            let help = r#"to stop at the first place where a match can end, put the whole match in `shortest`, as in `shortest("<" .* ">")`"#;
            self.warn(outer, "this `?` makes the repetition optional, not lazy", help);
        }
    }
}
