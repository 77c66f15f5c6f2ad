//! The text to the right of `=>`.

use super::{Form, Part};
use crate::diagnostic::quote::plain;
use crate::diagnostic::source::Span;
use crate::diagnostic::{ErrorCode, Fault};
use crate::front::resolve::Resolver;
use crate::front::syntax::ast::{Literal, Name, Value};
use crate::program::{NodeId, Symbol};
use std::ops::Range;
use std::rc::Rc;
use unicode_normalization::UnicodeNormalization;

const OPEN: Symbol = b'{' as Symbol;
const CLOSE: Symbol = b'}' as Symbol;
const BRACES: &str = "a capture is written `{name}`, and a brace `{{` or `}}`";

impl Resolver<'_> {
    /// `body => literal`.
    pub(in super::super) fn with_template(
        &mut self,
        body: Option<NodeId>,
        literal: &Literal,
        span: Span,
    ) -> Option<NodeId> {
        let parts = self.template_parts(literal)?;
        for part in &parts {
            if let Part::Use(name) = part {
                self.captures.used.insert(name.text.clone());
            }
        }
        self.region(body?, Rc::new(Form::Template(parts)), span)
    }

    /// Text, and what stands between braces. No two parts in a row are text.
    pub(super) fn template_parts(&mut self, literal: &Literal) -> Option<Vec<Part>> {
        let symbols = self.symbols(literal)?;
        let (mut parts, mut text, mut at) = (Vec::new(), Vec::new(), 0);
        while let Some(&symbol) = symbols.get(at) {
            let is_brace = symbol == OPEN || symbol == CLOSE;
            if !is_brace || symbols.get(at + 1) == Some(&symbol) {
                text.push(symbol);
                at += 1 + usize::from(is_brace);
                continue;
            }
            let next_brace = symbols[at + 1..].iter().position(|&it| it == OPEN || it == CLOSE);
            let close = next_brace.map(|length| at + 1 + length).filter(|&it| symbols[it] == CLOSE);
            let Some(close) = close.filter(|_| symbol == OPEN) else {
                let message = match symbol {
                    OPEN => "this `{` is never closed",
                    _ => "this `}` closes nothing",
                };
                let span = self.span_inside(literal, &symbols, at..at + 1);
                return self.fail(Fault::new(ErrorCode::Syntax, span, message).help(BRACES));
            };
            parts.extend((!text.is_empty()).then(|| Part::Text(std::mem::take(&mut text))));
            let span = self.span_inside(literal, &symbols, at..close + 1);
            parts.push(Part::Use(Name {
                text: self.spelled(&symbols[at + 1..close]).nfc().collect(),
                span,
            }));
            at = close + 1;
        }
        parts.extend((!text.is_empty()).then_some(Part::Text(text)));
        Some(parts)
    }

    fn spelled(&self, symbols: &[Symbol]) -> String {
        if !self.program.settings.bytes {
            return plain(symbols);
        }
        String::from_utf8_lossy(&symbols.iter().map(|&byte| byte as u8).collect::<Vec<_>>()).into()
    }

    /// The place of some of a literal's symbols, if it has no escape before their end.
    fn span_inside(&self, literal: &Literal, symbols: &[Symbol], part: Range<usize>) -> Span {
        let written = self.sources.text(literal.span);
        let inside = written.find('"').map(|quote| quote + 1);
        // Spelling out what comes before each part is quadratic, so a long template goes without.
        let Some(inside) =
            inside.filter(|_| part.end < 1000 && matches!(literal.value, Value::Str(_)))
        else {
            return literal.span;
        };
        let [before, through] = [part.start, part.end].map(|end| self.spelled(&symbols[..end]));
        if !written[inside..].starts_with(&through) {
            return literal.span;
        }
        let start = literal.span.start as usize + inside;
        Span::new(literal.span.file, start + before.len(), start + through.len())
    }
}
