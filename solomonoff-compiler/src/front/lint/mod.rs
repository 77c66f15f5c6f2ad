//! Warns of grammars that compile but surely do not mean what they say.
//!
//! Each check looks at one node that the final expression reaches, so it sees through `let` and
//! through calls. A check stays quiet when in doubt.

mod lines;
mod literals;
mod outputs;
mod preference;
mod shapes;
mod words;

pub(crate) use lines::separator_in_rules;
pub(crate) use shapes::joins_replaces;

use crate::diagnostic::limits;
use crate::diagnostic::source::{FileId, Span};
use crate::diagnostic::{ErrorCode, Fault};
use crate::ordered::{OrderedSet, Sort};
use crate::program::{Expr, Function, NodeId, Program};

struct Linter<'a> {
    program: &'a Program,
    /// The languages that `word` tests for.
    word_classes: &'a [Option<NodeId>],
    /// The literals of the patterns, which the nodes made from them have as their span.
    pattern_spans: OrderedSet<Span>,
    /// Steps left for the searches, whose cost the size of the grammar does not bound.
    fuel: usize,
    warnings: Vec<Fault>,
}

const FUEL: usize = 200_000;

/// The warnings for the nodes written in `files`, in the order of their places.
pub(super) fn check(
    program: &Program,
    files: &OrderedSet<FileId>,
    word_classes: &[Option<NodeId>],
) -> Vec<Fault> {
    let Some(root) = program.root.filter(|&root| program.node(root).depth <= limits::DEPTH) else {
        return Vec::new();
    };
    let pattern_spans = program.patterns.iter().map(|pattern| program.node(pattern.node).span);
    let mut linter = Linter {
        program,
        word_classes,
        pattern_spans: pattern_spans.collect(),
        fuel: FUEL,
        warnings: Vec::new(),
    };
    linter.rule(root, false);
    let mut folded = vec![false; root.0 as usize + 1];
    let mut reached = folded.clone();
    reached[root.0 as usize] = true;
    // Operands come before their node, so one pass downwards reaches everything.
    for index in (0..reached.len()).rev() {
        if !reached[index] {
            continue;
        }
        let (id, node) = (NodeId(index as u32), &program.nodes[index]);
        if files.contains(&node.span.file) {
            linter.node(id, folded[index]);
        }
        let folds = match node.expr {
            Expr::Cased { .. } => continue,
            Expr::Call(Function::IgnoreCase | Function::MatchCase, _) => true,
            _ => folded[index],
        };
        for NodeId(operand) in node.expr.operands() {
            reached[operand as usize] = true;
            folded[operand as usize] |= folds;
        }
    }
    let mut warnings = linter.warnings;
    warnings.retain(|warning| files.contains(&warning.span().file));
    warnings.order_by_key(Fault::span);
    warnings.dedup();
    warnings
}

impl<'a> Linter<'a> {
    fn node(&mut self, id: NodeId, folded: bool) {
        match *self.expr(id) {
            Expr::Text(ref text) => self.pattern_in_text(id, text),
            Expr::Sequence(ref items) => {
                self.reference_in_output(items);
                self.word_without_letters(id);
            }
            Expr::Union(_) => self.missing_parentheses(id, false),
            Expr::Repeat { body, min: 0, max: Some(1) } => self.lazy_repetition(id, body),
            Expr::Call(Function::Replace, rule) => self.rule(rule, true),
            Expr::Call(Function::Upper | Function::Lower | Function::MatchCase, body) => {
                self.case_of_nothing(id, body);
            }
            Expr::Compose(ref links) => self.unicode_of_nothing(id, links),
            _ => {}
        }
        self.joined_replaces(id);
        if self.program.settings.bytes {
            self.case_beyond_ascii(id, folded);
        }
    }

    /// Checks the operand of a `replace`, or the final expression.
    fn rule(&mut self, rule: NodeId, in_replace: bool) {
        let parts = shapes::choices(self.program, rule, &mut self.fuel);
        for &union in &parts.unions {
            self.missing_parentheses(union, true);
        }
        for &alternative in
            parts.alternatives.iter().filter(|id| in_replace && !parts.guarded.contains(id))
        {
            self.shorter_match_first(alternative);
        }
    }

    fn expr(&self, id: NodeId) -> &'a Expr {
        &self.program.node(id).expr
    }

    fn span(&self, id: NodeId) -> Span {
        self.program.node(id).span
    }

    fn warn(&mut self, span: Span, message: impl Into<String>, help: impl Into<String>) {
        if self.warnings.len() < limits::DIAGNOSTICS {
            self.warnings.push(Fault::new(ErrorCode::Suspicious, span, message).help(help));
        }
    }
}
