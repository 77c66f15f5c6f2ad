//! Rewrites the expression before a `=>` so that it writes its captures, between their marks.
//!
//! Only the nodes on the way down to a capture that is used are copied. Every other operand is
//! shared, inside `copy` or `delete` as the captures round it require.

use super::survey::{Passes, Wanted};
use super::{Form, Part, Role};
use crate::diagnostic::limits;
use crate::diagnostic::source::Span;
use crate::diagnostic::{ErrorCode, Fault};
use crate::front::resolve::function::with_operands;
use crate::front::resolve::{Resolver, all};
use crate::program::{Digits, Expr, Function, Mark, NodeId, Output, Symbol};
use std::collections::HashMap;
use std::ops::Range;

/// A capture's number is one byte of its mark.
const MOST_CAPTURES: usize = 1 << u8::BITS;

/// What the captures round an expression need it to write.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Need {
    /// There are none, so whatever it writes outside its own captures is dropped.
    Free,
    Nothing,
    Input,
    Outputs,
}

#[derive(Default)]
struct Lowering {
    wanted: Wanted,
    done: HashMap<(NodeId, Need), NodeId>,
}

impl Lowering {
    fn new(captures: Vec<(String, Option<u8>)>) -> Lowering {
        Lowering { wanted: Wanted::new(captures), done: HashMap::new() }
    }
}

impl Form {
    /// The captures that it uses, in the order of their numbers.
    fn names(&self) -> Vec<&str> {
        let Form::Template(parts) = self else { return Vec::new() };
        let mut names: Vec<&str> = parts.iter().filter_map(Part::name).collect();
        names.sort_unstable();
        names.dedup();
        names
    }
}

impl Part {
    fn name(&self) -> Option<&str> {
        if let Part::Use(name) = self { Some(&name.text) } else { None }
    }
}

impl Resolver<'_> {
    /// The node for a form round `body`, and the numbers that its captures have.
    pub(super) fn lower(
        &mut self,
        body: NodeId,
        form: &Form,
        span: Span,
    ) -> Option<(NodeId, Range<usize>)> {
        if self.program.node(body).depth > limits::DEPTH {
            return self.fail(crate::program::too_deep(span));
        }
        let (survey, names) = (self.survey(body), form.names());
        let numbers = survey.first_number..survey.first_number + names.len();
        if numbers.end > MOST_CAPTURES {
            let message = format!(
                "with the templates inside it, this uses more than {MOST_CAPTURES} captures"
            );
            return self.fail(Fault::new(ErrorCode::Limit, span, message));
        }
        if let Form::Template(parts) = form {
            all(parts.iter().map(|part| match part {
                Part::Use(name) if !survey.names.contains(&name.text) => {
                    self.fail(survey.unknown(name))
                }
                _ => Some(()),
            }))?;
            self.warn_of_shared_numbers(body, parts, &survey);
            if let Some(in_place) = self.in_place(body, parts, span) {
                return Some((in_place?, numbers));
            }
        }
        Some((self.marked(body, form, numbers.start, &[], span)?, numbers))
    }

    /// A template that writes at most one capture, once, is an ordinary rewrite: text, the capture
    /// where it is read, and text. `None` for any other.
    fn in_place(&mut self, body: NodeId, parts: &[Part], span: Span) -> Option<Option<NodeId>> {
        let names: Vec<&str> = parts.iter().filter_map(Part::name).collect();
        let lowering = &mut Lowering::new(names.iter().map(|&name| (name.into(), None)).collect());
        let calls = matches!(parts, [Part::Call(_), ..]);
        if calls || names.len() > 1 || self.passes(&mut lowering.wanted, body) == Passes::Often {
            return None;
        }
        let Some(lowered) = self.lowered(lowering, body, Need::Free) else { return Some(None) };
        let mut items = if names.is_empty() { vec![lowered] } else { Vec::new() };
        for part in parts {
            items.push(match part {
                Part::Text(text) | Part::Call(text) => self.add(Expr::Write(text.clone()), span),
                Part::Use(_) => lowered,
            });
        }
        items.extend(parts.is_empty().then(|| self.add(Expr::Write(Vec::new()), span)));
        let node = self.add(Expr::Sequence(items), span);
        let output = &mut self.program.nodes[node.0 as usize].output;
        *output = (*output).max(if names.is_empty() { Output::Text } else { Output::InPlace });
        Some(Some(node))
    }

    /// The region for a form, which also has marks for the captures of the templates round it.
    fn marked(
        &mut self,
        body: NodeId,
        form: &Form,
        first_number: usize,
        outer: &[(String, Option<u8>)],
        span: Span,
    ) -> Option<NodeId> {
        let names = form.names();
        let number =
            |name: &str| (first_number + names.partition_point(|&other| other < name)) as u8;
        let own = names.iter().map(|&name| (name.to_owned(), Some(number(name))));
        let lowering = &mut Lowering::new(outer.iter().cloned().chain(own).collect());
        let (need, ending, growth) = match form {
            Form::Block { .. } => unreachable!("a block is lowered as its template"),
            Form::Numbers(ending) => (
                self.bound_by(body),
                ending.clone(),
                4 * ending.len() + usize::from(Digits::WIDEST),
            ),
            Form::Template(parts) => {
                let mut ending = vec![Mark::Template.symbol()];
                for part in parts {
                    match part {
                        Part::Text(text) | Part::Call(text) => ending.extend(text),
                        Part::Use(name) => ending.push(Mark::Use(number(&name.text)).symbol()),
                    }
                }
                (Need::Free, ending, parts.iter().filter_map(Part::name).count())
            }
        };
        let content = self.lowered(lowering, body, need)?;
        Some(self.enclosed(content, ending, growth, span))
    }

    /// A region. It may repeat a byte of its content `growth` times.
    fn enclosed(
        &mut self,
        content: NodeId,
        mut ending: Vec<Symbol>,
        growth: usize,
        span: Span,
    ) -> NodeId {
        ending.push(Mark::Close.symbol());
        let region = self.between(vec![Mark::Open.symbol()], content, ending, span);
        self.program.regions.insert(region, growth.clamp(1, u32::MAX as usize) as u32);
        region
    }

    fn between(
        &mut self,
        before: Vec<Symbol>,
        body: NodeId,
        after: Vec<Symbol>,
        span: Span,
    ) -> NodeId {
        let [before, after] = [before, after].map(|symbols| self.add(Expr::Write(symbols), span));
        self.add(Expr::Sequence(vec![before, body, after]), span)
    }

    /// What a capture of `body` binds.
    fn bound_by(&self, body: NodeId) -> Need {
        if self.program.node(body).output == Output::None { Need::Input } else { Need::Outputs }
    }

    fn lowered(&mut self, lowering: &mut Lowering, node: NodeId, need: Need) -> Option<NodeId> {
        if let Some(&known) = lowering.done.get(&(node, need)) {
            return Some(known);
        }
        let (span, output) = (self.program.node(node).span, self.program.node(node).output);
        self.count_copies(1, span)?;
        let lowered = match (self.passes(&mut lowering.wanted, node), need) {
            (Passes::Never, Need::Outputs) => node,
            (Passes::Never, Need::Input) => self.add(Expr::Call(Function::Copy, node), span),
            (Passes::Never, _) if output == Output::None => node,
            (Passes::Never, _) => self.add(Expr::Call(Function::Delete, node), span),
            _ => self.with_captures(lowering, node, need)?,
        };
        lowering.done.insert((node, need), lowered);
        Some(lowered)
    }

    /// The same for a node that has a capture to mark.
    fn with_captures(
        &mut self,
        lowering: &mut Lowering,
        node: NodeId,
        need: Need,
    ) -> Option<NodeId> {
        let (span, operands) =
            (self.program.node(node).span, self.program.node(node).expr.operands());
        let captures = &lowering.wanted.captures;
        match self.captures.roles.get(&node).cloned() {
            Some(Role::Capture(name)) if lowering.wanted.has(&name) => {
                // Of two captures with one name the outer ends later, so the inner needs no marks.
                let (own, others): (Vec<_>, _) =
                    captures.iter().cloned().partition(|it| it.0 == *name);
                let binds = self.bound_by(operands[0]);
                let body = self.lowered(&mut Lowering::new(others), operands[0], binds)?;
                let marks = |mark: fn(u8) -> Mark| {
                    own.iter().filter_map(|it| Some(mark(it.1?).symbol())).collect()
                };
                let marked = self.between(marks(Mark::Begin), body, marks(Mark::End), span);
                return self.fitted(marked, binds, need, span);
            }
            Some(Role::Region { body, form, numbers }) if need == Need::Outputs => {
                return self.marked(body, &form, numbers.start, captures, span);
            }
            Some(Role::Region { body, .. }) => return self.lowered(lowering, body, need),
            _ => {}
        }
        if let Some(pattern) = self.program.pattern(node) {
            let numbers = |(group, name): (u32, String)| {
                captures.iter().filter(move |it| it.0 == name).map(move |it| (group, it.1))
            };
            let groups: Vec<(u32, Option<u8>)> = pattern.names().flat_map(numbers).collect();
            let split = self.split(node, &groups, need == Need::Input)?;
            return self.fitted(split, Need::Input, need, span);
        }
        // The operands that may have captures, what is needed of them, and what the node then writes.
        let (open, inner, writes) = match (&self.program.node(node).expr, need) {
            (Expr::Call(Function::Copy, body), Need::Outputs) => {
                return self.lowered(lowering, *body, Need::Input);
            }
            (Expr::Call(Function::Delete, body), Need::Outputs) => {
                return self.lowered(lowering, *body, Need::Nothing);
            }
            (Expr::Call(Function::Copy | Function::Delete, body), _) => {
                return self.lowered(lowering, *body, need);
            }
            (Expr::Sequence(_) | Expr::Union(_) | Expr::Repeat { .. } | Expr::Network(_), _) => {
                (0..operands.len(), need, need)
            }
            (Expr::Call(Function::First | Function::IgnoreCase, _) | Expr::Filter { .. }, _) => {
                (0..1, need, need)
            }
            (Expr::Call(Function::Replace, _), _) => (0..1, Need::Outputs, Need::Outputs),
            (Expr::Compose(_), Need::Free | Need::Nothing) => {
                (operands.len() - 1..operands.len(), need, need)
            }
            (Expr::Compose(_), _) => {
                (operands.len() - 1..operands.len(), Need::Outputs, Need::Outputs)
            }
            _ => (0..0, need, need),
        };
        let mut new = Vec::new();
        for (index, operand) in operands.into_iter().enumerate() {
            new.push(match self.passes(&mut lowering.wanted, operand) {
                _ if open.contains(&index) => self.lowered(lowering, operand, inner)?,
                Passes::Never => operand,
                _ => return self.fail(out_of_reach(&self.program.node(node).expr, span)),
            });
        }
        let mut new = new.into_iter();
        let copy = with_operands(&self.program.node(node).expr, |old| new.next().unwrap_or(old));
        let copy = self.add(copy, span);
        self.fitted(copy, writes, need, span)
    }

    /// A node that `writes` one thing, where the captures round it `need` that or something else.
    fn fitted(&mut self, node: NodeId, writes: Need, need: Need, span: Span) -> Option<NodeId> {
        if need == Need::Free || need == writes {
            return Some(node);
        }
        if need == Need::Input {
            let message =
                "a capture of what this writes is inside a `copy`, in a capture of what that reads";
            let help = "a match has one output, so use either the inner capture or the outer";
            return self.fail(Fault::new(ErrorCode::Unsupported, span, message).help(help));
        }
        // An empty template hides the text from them, and keeps its marks.
        Some(self.enclosed(node, vec![Mark::Template.symbol()], 1, span))
    }
}

fn out_of_reach(expr: &Expr, span: Span) -> Fault {
    let (place, help) = match expr {
        Expr::Compose(_) => {
            ("a link of `>>` other than the last", "put the template inside that link")
        }
        Expr::Filter { .. } => ("the language of a filter", "capture in the first operand"),
        Expr::Look { .. } => {
            ("a context", "a context is not part of the match; match that text, and write it again")
        }
        other => (other.name(), "put the capture round it, as in `name @ upper(copy(e))`"),
    };
    let message = format!("a template cannot use a capture that is inside {place}");
    Fault::new(ErrorCode::Unsupported, span, message).help(help)
}
