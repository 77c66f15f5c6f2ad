//! Literals and sets to symbols, which are characters or, under `#![bytes]`, bytes.

use super::{Resolver, all};
use crate::diagnostic::source::Span;
use crate::diagnostic::{ErrorCode, Fault};
use crate::front::formats::rows::symbols_of;
use crate::front::syntax::ast::{Literal, Value};
use crate::program::Symbol;
use crate::program::{Expr, NodeId};

impl Resolver<'_> {
    pub(super) fn symbols(&mut self, literal: &Literal) -> Option<Vec<Symbol>> {
        let as_bytes = self.program.settings.bytes;
        match &literal.value {
            Value::Str(text) => Some(symbols_of(text, as_bytes)),
            Value::Char(c) => Some(symbols_of(c.encode_utf8(&mut [0; 4]), as_bytes)),
            Value::ByteStr(bytes) if as_bytes => Some(bytes.iter().map(|&b| b.into()).collect()),
            Value::Byte(byte) if as_bytes => Some(vec![Symbol::from(*byte)]),
            Value::ByteStr(_) | Value::Byte(_) => {
                let message = "a byte literal in a grammar over text";
                let help = "start the grammar with `#![bytes]`, or drop the `b`";
                self.fail(Fault::new(ErrorCode::Syntax, literal.span, message).help(help))
            }
        }
    }

    pub(super) fn write(&mut self, literal: &Literal) -> Option<NodeId> {
        self.symbols(literal).map(|text| self.add(Expr::Write(text), literal.span))
    }

    pub(super) fn set(
        &mut self,
        ranges: &[(Literal, Literal)],
        negated: bool,
        span: Span,
    ) -> Option<NodeId> {
        let ranges = all(ranges.iter().map(|(first, last)| {
            let range = (self.one_symbol(first)?, self.one_symbol(last)?);
            if range.0 > range.1 {
                let help = format!(
                    "write `{}..={}`",
                    self.sources.text(last.span),
                    self.sources.text(first.span)
                );
                let span = first.span.to(last.span);
                return self.fail(
                    Fault::new(ErrorCode::Syntax, span, "this range runs backwards").help(help),
                );
            }
            Some(range)
        }))?;
        Some(self.add(Expr::Set { ranges, negated }, span))
    }

    fn one_symbol(&mut self, literal: &Literal) -> Option<Symbol> {
        let (message, help) = match (&literal.value, &self.symbols(literal)?[..]) {
            (Value::Char(_) | Value::Byte(_), &[symbol]) => return Some(symbol),
            (Value::Char(_), _) => (
                "this character is several bytes, and a set under `#![bytes]` holds single ones",
                r#"write a byte as `b'\xe9'`, or match UTF-8 with `regex("(?u)[à-ü]")`"#,
            ),
            _ => (
                "sets and ranges hold characters, not strings",
                "use single quotes, as in `['a'..='z' | '_']`",
            ),
        };
        self.fail(Fault::new(ErrorCode::Syntax, literal.span, message).help(help))
    }
}
