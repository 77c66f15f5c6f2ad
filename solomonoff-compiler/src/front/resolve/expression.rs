//! Expressions to nodes.

use super::arguments::Call;
use super::scope::{Meaning, Scope};
use super::{Resolver, all, builtins};
use crate::diagnostic::limits;
use crate::diagnostic::source::Span;
use crate::diagnostic::{ErrorCode, Fault};
use crate::front::syntax::ast::{Argument, Atom, Expression, Kind, Replacement, Suffix, Term};
use crate::program::Side;
use crate::program::{Expr, NodeId};

impl Resolver<'_> {
    pub(super) fn expression(
        &mut self,
        expression: &Expression,
        scope: &mut Scope,
    ) -> Option<NodeId> {
        let mut each = |operands: &[Expression]| {
            all(operands.iter().map(|operand| self.expression(operand, scope)))
        };
        let expr = match &expression.kind {
            Kind::Compose(stages) => Expr::Compose(each(stages)?),
            Kind::Union(alternatives) => Expr::Union(each(alternatives)?),
            Kind::Templates(body, templates) => {
                let (start, body) = (body.span, self.expression(body, scope));
                let applied = |body, replacement: &Replacement| match replacement {
                    Replacement::Template(text) => {
                        self.with_template(body, text, start.to(text.span))
                    }
                    &Replacement::Block(code) => self.with_block(body, code, start.to(code)),
                };
                return templates.iter().fold(body, applied);
            }
            Kind::Sequence(terms) => match self.terms(terms, scope)? {
                items if items.len() == 1 => return Some(items[0]),
                items => Expr::Sequence(items),
            },
        };
        Some(self.add(expr, expression.span))
    }

    fn terms(&mut self, mut terms: &[Term], scope: &mut Scope) -> Option<Vec<NodeId>> {
        all(std::iter::from_fn(|| {
            let term = terms.split_off_first()?;
            let (node, last) =
                self.atom(term, terms.first().filter(|next| next.captures.is_empty()), scope);
            if !std::ptr::eq(last, term) {
                terms = &terms[1..];
            }
            let node = self.suffixes(node, term.span, &last.suffixes);
            Some(term.captures.iter().rev().fold(node, |body, name| {
                let shadows = scope.names.contains_key(&name.text);
                Some(self.capture(name, shadows, body?, name.span.to(last.span)))
            }))
        }))
    }

    /// The node, and the last term it takes: `term`, or `next` if that holds its arguments.
    fn atom<'t>(
        &mut self,
        term: &'t Term,
        next: Option<&'t Term>,
        scope: &mut Scope,
    ) -> (Option<NodeId>, &'t Term) {
        let span = term.span;
        let node = match &term.atom {
            Atom::Name { name, negated } => {
                let call = Call { name, negated: *negated, arguments: &[], span };
                let next = next.filter(|_| term.suffixes.is_empty());
                let (node, taken) = self.name(call, next, scope);
                return (node, taken.unwrap_or(term));
            }
            Atom::Read(text) => self.symbols(text).map(|text| self.add(Expr::Text(text), span)),
            Atom::Write(text) => self.write(text),
            Atom::Set { ranges, negated } => self.set(ranges, *negated, span),
            Atom::Integer(weight) => self.weight(*weight, span),
            Atom::Fraction(_) => {
                let message = format!("`{}` is not a whole number", self.sources.text(span));
                let help = "a weight is an integer; a cost is `cost(1.5)`, inside `cheapest(…)`; text goes in quotes";
                self.fail(Fault::new(ErrorCode::Syntax, span, message).help(help))
            }
            Atom::Start => Some(self.edge(Side::Behind, span)),
            Atom::End => Some(self.edge(Side::Ahead, span)),
            Atom::Parentheses(inside) => self.group(inside, span, scope),
        };
        (node, term)
    }

    /// The node, and `next` if it was taken as arguments.
    fn name<'t>(
        &mut self,
        bare: Call<'t>,
        next: Option<&'t Term>,
        scope: &mut Scope,
    ) -> (Option<NodeId>, Option<&'t Term>) {
        let Call { name, span, .. } = bare;
        let call = next.and_then(|next| match &next.atom {
            Atom::Parentheses(arguments) => {
                Some(Call { arguments, span: span.to(next.span), ..bare })
            }
            _ => None,
        });
        let taken = call.and(next);
        let meaning = self.look_up(name, scope);
        let builtin = builtins::find(&name.text).filter(|_| meaning.is_none());
        let negatable = builtin.is_some_and(|builtin| builtin.is_look());
        let known = builtin.is_some() || !matches!(meaning, None | Some(Meaning::Broken));
        if bare.negated && known && !negatable {
            let fault =
                Fault::new(ErrorCode::Syntax, span, "`!` goes only before `after` or `before`");
            return (self.fail(fault.help("to leave inputs out, use `except(e, L)`")), taken);
        }
        let value = match (meaning, builtin, call) {
            (Some(Meaning::Value(node)), ..) => Some(node),
            (Some(Meaning::Rule(rule)), ..) => self.refer_to_rule(rule, span, scope),
            (Some(Meaning::Function(template)), _, Some(call)) => {
                return (self.call_function(&template, call, scope), taken);
            }
            (None, Some(builtin), Some(call)) => {
                return (self.call_builtin(builtin, call, scope), taken);
            }
            (Some(Meaning::Function(_)), ..) | (None, Some(_), _) => {
                let message = format!("`{}` is a function and needs arguments", name.text);
                let help = format!("write `{}(…)`", name.text);
                return (self.fail(Fault::new(ErrorCode::Syntax, span, message).help(help)), None);
            }
            (broken, ..) => {
                if broken.is_none() {
                    self.undefined::<()>(name, scope);
                }
                // Options mean nothing without their function, but operands may have errors too.
                for argument in call.iter().flat_map(|call| call.arguments) {
                    if argument.label.is_none() {
                        self.expression(&argument.value, scope);
                    }
                }
                return (None, taken);
            }
        };
        if call.is_some_and(|call| call.arguments.len() > 1) {
            let message = format!("`{}` takes no arguments", name.text);
            return (self.fail(Fault::new(ErrorCode::Syntax, span, message)), taken);
        }
        if let (Some(classes), Some(node)) = (&mut scope.classes, value)
            && !classes.iter().any(|(class, _)| *class == name.text)
        {
            classes.push((name.text.clone(), node));
        }
        (value, None)
    }

    fn group(&mut self, inside: &[Argument], span: Span, scope: &mut Scope) -> Option<NodeId> {
        let (message, help) = match inside {
            [Argument { label: None, value }] => return self.expression(value, scope),
            [] => ("these parentheses are empty", "the empty text is `\"\"`"),
            _ => (
                "`,` and `=` belong in the arguments of a function",
                r#"a sequence is `a b`, alternatives are `a | b`, and a rewrite is `"a":"b"`"#,
            ),
        };
        self.fail(Fault::new(ErrorCode::Syntax, span, message).help(help))
    }

    /// A loop, so that a chain of any length is safe here; the depth of the result is checked later.
    fn suffixes(
        &mut self,
        mut node: Option<NodeId>,
        start: Span,
        suffixes: &[Suffix],
    ) -> Option<NodeId> {
        for suffix in suffixes {
            node = match *suffix {
                Suffix::Write(ref text) => node.zip(self.write(text)).map(|(body, write)| {
                    self.add(Expr::Sequence(vec![body, write]), start.to(text.span))
                }),
                Suffix::WriteRange(ref first, ref last) => {
                    self.range_to_range(node, (first, last), start.to(last.span))
                }
                Suffix::Repeat { min, max, span } => {
                    node.map(|body| self.add(Expr::Repeat { body, min, max }, start.to(span)))
                }
            };
        }
        node
    }

    fn weight(&mut self, weight: i64, span: Span) -> Option<NodeId> {
        if weight.abs() > limits::WEIGHT.into() {
            let message = format!("a weight is between -{0} and {0}", limits::WEIGHT);
            let help = "only the order of weights matters, so small ones will do";
            return self.fail(Fault::new(ErrorCode::Limit, span, message).help(help));
        }
        Some(self.add(Expr::Weight(weight as i32), span))
    }

    /// `^` or `$`.
    pub(super) fn edge(&mut self, side: Side, span: Span) -> NodeId {
        let language = self.add(Expr::Set { ranges: Vec::new(), negated: true }, span);
        self.add(Expr::Look { side, negated: true, language }, span)
    }
}
