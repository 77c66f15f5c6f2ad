//! A character's number as text, and back.

use super::{Form, Part};
use crate::diagnostic::source::Span;
use crate::diagnostic::{ErrorCode, Fault};
use crate::front::resolve::Resolver;
use crate::front::resolve::arguments::{Arguments, expected};
use crate::front::resolve::scope::Scope;
use crate::front::syntax::ast::Expression;
use crate::program::{Digits, Expr, Function, Mark, NodeId, Symbol, Unit, assembled};
use std::rc::Rc;

const FORMATS: &str = "the number is `{}`, `{:x}` or `{:X}`, or padded with zeros as in `{:04x}`";

#[derive(Clone, Copy)]
pub(in super::super) enum NumberForm {
    Spell(Unit),
    Parse(Unit),
}

impl Resolver<'_> {
    pub(in super::super) fn numbers(
        &mut self,
        form: NumberForm,
        arguments: &Arguments<'_>,
        span: Span,
        scope: &mut Scope,
    ) -> Option<NodeId> {
        let body = self.expression(arguments.operands[0], scope);
        let ending = match form {
            NumberForm::Spell(unit) => self.format(unit, arguments.operands[1], span)?,
            NumberForm::Parse(unit) => {
                let hexadecimal = match arguments.option("base") {
                    None => unit != Unit::CodePoint,
                    Some(base) if matches!(base.integer(), Some(10 | 16)) => {
                        base.integer() == Some(16)
                    }
                    Some(base) => return self.fail(expected("10 or 16", base)),
                };
                vec![Mark::Parse { unit, hexadecimal }.symbol()]
            }
        };
        match form {
            NumberForm::Spell(_) => self.spelled_numbers(body?, ending, span),
            NumberForm::Parse(_) => self.region(body?, Rc::new(Form::Numbers(ending)), span),
        }
    }

    /// The marks and the text of a format.
    fn format(&mut self, unit: Unit, argument: &Expression, call: Span) -> Option<Vec<Symbol>> {
        if self.program.settings.bytes && unit != Unit::Utf8 {
            let message = "a grammar over bytes has no characters to number";
            let fault = Fault::new(ErrorCode::Unsupported, call, message);
            return self.fail(fault.help("`utf8_bytes` writes the number of each byte"));
        }
        let literal = self.literal_argument(argument, "a format")?;
        self.string(literal, "a format")?;
        let (mut symbols, mut numbers) = (vec![Mark::Each(unit).symbol()], 0);
        for part in self.template_parts(literal)? {
            match part {
                Part::Text(text) | Part::Call(text) => symbols.extend(text),
                Part::Use(inside) => {
                    let Some(digits) = digits(&inside.text) else {
                        let message = "this is no format of a number";
                        return self.fail(
                            Fault::new(ErrorCode::Syntax, inside.span, message).help(FORMATS),
                        );
                    };
                    symbols.push(Mark::Number(digits).symbol());
                    numbers += 1;
                }
            }
        }
        if numbers != 1 {
            let message = format!("a format has one number, and this has {numbers}");
            return self.fail(Fault::new(ErrorCode::Syntax, literal.span, message).help(FORMATS));
        }
        Some(symbols)
    }

    /// The symbols of one byte in a set are spelled now. They are the common ones, and then cost
    /// what any rewrite does; a set with no others needs no marks at all.
    fn spelled_numbers(&mut self, body: NodeId, ending: Vec<Symbol>, span: Span) -> Option<NodeId> {
        let form = Rc::new(Form::Numbers(ending.clone()));
        let (bytes, Expr::Set { ranges, negated }) =
            (self.program.settings.bytes, &self.program.node(body).expr)
        else {
            return self.region(body, form, span);
        };
        let last: Symbol = if bytes { 0xFF } else { 0x7F };
        let has =
            |symbol| ranges.iter().any(|range| (range.0..=range.1).contains(&symbol)) != *negated;
        let narrow: Vec<Symbol> = (0..=last).filter(|&symbol| has(symbol)).collect();
        let has_wide = !bytes && (*negated || ranges.iter().any(|range| range.1 > last));
        let mut alternatives = Vec::new();
        for symbol in narrow {
            let region =
                [&[Mark::Open.symbol(), symbol], &ending[..], &[Mark::Close.symbol()]].concat();
            let pair = [Expr::Text(vec![symbol]), Expr::Write(assembled(&region, bytes)?)];
            let pair = pair.map(|expr| self.add(expr, span)).to_vec();
            alternatives.push(self.add(Expr::Sequence(pair), span));
        }
        if has_wide {
            let language = self.add(Expr::Set { ranges: vec![(0, last)], negated: false }, span);
            let wide = self.add(Expr::Filter { body, language, keep: false }, span);
            alternatives.push(self.region(wide, form.clone(), span)?);
        }
        let exact = self.add(Expr::Union(alternatives), span);
        // Inside `ignore_case` a letter would get the number of its other case.
        let any_case = self.add(Expr::Call(Function::IgnoreCase, body), span);
        let folded = self.region(any_case, form, span)?;
        Some(self.add(Expr::Cased { exact, folded }, span))
    }
}

/// What stands between the braces, as in Rust's `format!`.
fn digits(inside: &str) -> Option<Digits> {
    let flags = if inside.is_empty() { inside } else { inside.strip_prefix(':')? };
    let width = flags.strip_suffix(['x', 'X']).unwrap_or(flags);
    let (hexadecimal, upper) = (width != flags, flags.ends_with('X'));
    let width = match width {
        "" => 0,
        _ if width.starts_with('0') => {
            width.parse().ok().filter(|&width| width <= Digits::WIDEST)?
        }
        _ => return None,
    };
    Some(Digits { hexadecimal, upper, width })
}
