//! A pattern's anchors and word boundaries, as look-arounds.

use crate::diagnostic::source::Span;
use crate::front::resolve::Resolver;
use crate::program::{Expr, NodeId, Side};
use crate::unicode;
use regex_syntax::hir::{self, Look};

impl Resolver<'_> {
    /// `\w`. There is one node for it, so that every word boundary shares one automaton.
    pub(in super::super) fn word_class(&mut self, unicode: bool, span: Span) -> NodeId {
        let slot = usize::from(unicode);
        let node = self.word_classes[slot].unwrap_or_else(|| {
            let class = unicode::class(if unicode { r"\w" } else { "[0-9A-Z_a-z]" });
            // `ignore_case` must not add the Kelvin sign to the ASCII letters, and would spend
            // a long time adding nothing to the others.
            let exact = self.unicode_class(&class, span);
            self.add(Expr::Cased { exact, folded: exact }, span)
        });
        *self.word_classes[slot].insert(node)
    }

    /// Holds where this side has a whole UTF-8 character, or nothing.
    fn outside_character(&mut self, side: Side, span: Span) -> NodeId {
        let language = self
            .any_character
            .unwrap_or_else(|| self.unicode_class(&unicode::class(r"\p{Any}"), span));
        self.any_character = Some(language);
        let character = self.add(Expr::Look { side, negated: false, language }, span);
        let edge = self.edge(side, span);
        self.add(Expr::Union(vec![character, edge]), span)
    }

    pub(super) fn look(&mut self, look: Look, span: Span) -> NodeId {
        use Side::{Ahead, Behind};
        let unicode = hir::LookSet::singleton(look).contains_word_unicode();
        // Each alternative says whether there is a word character behind and ahead.
        let word_cases: &[&[(Side, bool)]] = match look {
            Look::Start => return self.edge(Behind, span),
            Look::End => return self.edge(Ahead, span),
            Look::StartLF => return self.line_edge(Behind, false, span),
            Look::EndLF => return self.line_edge(Ahead, false, span),
            Look::StartCRLF => return self.line_edge(Behind, true, span),
            Look::EndCRLF => return self.line_edge(Ahead, true, span),
            Look::WordAscii | Look::WordUnicode => {
                &[&[(Behind, false), (Ahead, true)], &[(Behind, true), (Ahead, false)]]
            }
            Look::WordAsciiNegate | Look::WordUnicodeNegate => {
                &[&[(Behind, true), (Ahead, true)], &[(Behind, false), (Ahead, false)]]
            }
            Look::WordStartAscii | Look::WordStartUnicode => &[&[(Behind, false), (Ahead, true)]],
            Look::WordEndAscii | Look::WordEndUnicode => &[&[(Behind, true), (Ahead, false)]],
            Look::WordStartHalfAscii | Look::WordStartHalfUnicode => &[&[(Behind, false)]],
            Look::WordEndHalfAscii | Look::WordEndHalfUnicode => &[&[(Ahead, false)]],
        };
        let language = self.word_class(unicode, span);
        let mut alternatives = Vec::new();
        for case in word_cases {
            let test =
                |&(side, is_word): &(Side, bool)| Expr::Look { side, negated: !is_word, language };
            let mut tests: Vec<_> =
                case.iter().map(test).map(|test| self.add(test, span)).collect();
            // Between the bytes of one character there is no word character on either side.
            if unicode && self.program.settings.bytes && case.iter().all(|&(_, is_word)| !is_word) {
                tests.extend(case.iter().map(|&(side, _)| self.outside_character(side, span)));
            }
            alternatives.push(self.add(Expr::Sequence(tests), span));
        }
        self.add(Expr::Union(alternatives), span)
    }

    /// `(?m:^)` or `(?m:$)`. With `crlf`, `\r` ends a line too, but `\r\n` is not split.
    fn line_edge(&mut self, side: Side, crlf: bool, span: Span) -> NodeId {
        let mut not = |side, breaks: &[u8], negated| {
            let ranges = breaks.iter().map(|&byte| (byte.into(), byte.into())).collect();
            let language = self.add(Expr::Set { ranges, negated }, span);
            self.add(Expr::Look { side, negated: true, language }, span)
        };
        if !crlf {
            return not(side, b"\n", true);
        }
        let edge = not(side, b"\r\n", true);
        let unsplit =
            Expr::Union(vec![not(Side::Behind, b"\r", false), not(Side::Ahead, b"\n", false)]);
        let unsplit = self.add(unsplit, span);
        self.add(Expr::Sequence(vec![edge, unsplit]), span)
    }
}
