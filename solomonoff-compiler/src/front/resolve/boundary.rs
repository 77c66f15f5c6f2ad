//! `unicode_word`: the default word boundaries of Unicode Standard Annex #29, as a look-around.
//!
//! A boundary is any place that no rule forbids, and each rule is a text behind and a text ahead.
//! All of them make one predicate, so a rule pays for one guard at each end.

use super::Resolver;
use crate::diagnostic::source::Span;
use crate::diagnostic::{ErrorCode, Fault};
use crate::ordered::OrderedMap;
use crate::program::{Expr, NodeId, Side};
use crate::unicode;
use regex_syntax::hir::ClassUnicode;

/// The rules that forbid a break: what is behind, and the things that may then be ahead. A word
/// is a class, `+` joins classes, and `_` is any run of the characters that WB4 ignores.
const RULES: [(&str, &[&str]); 13] = [
    ("CR", &["LF"]),                                                       // WB3
    ("ZWJ", &["Pictograph"]),                                              // WB3c
    ("WSegSpace", &["WSegSpace"]),                                         // WB3d
    ("Inline", &["Ignored"]),                                              // WB4
    ("Letter _", &["Letter+Numeric+ExtendNumLet", "InWord _ Letter"]),     // WB5, 6, 9, 13a
    ("Letter _ InWord _", &["Letter"]),                                    // WB7
    ("HL _", &["SQ", "DQ _ HL"]),                                          // WB7a, 7b
    ("HL _ DQ _", &["HL"]),                                                // WB7c
    ("Numeric _", &["Letter+Numeric+ExtendNumLet", "InNumber _ Numeric"]), // WB8, 10, 12, 13a
    ("Numeric _ InNumber _", &["Numeric"]),                                // WB11
    ("Katakana _", &["Katakana+ExtendNumLet"]),                            // WB13, 13a
    ("ExtendNumLet _", &["Letter+Numeric+Katakana+ExtendNumLet"]),         // WB13a, 13b
    ("Flags RI _", &["RI"]),                                               // WB15, 16
];

impl Resolver<'_> {
    pub(super) fn unicode_word(&mut self, body: NodeId, span: Span) -> Option<Expr> {
        if self.program.settings.bytes {
            let message = "`unicode_word` is over text, and this grammar has `#![bytes]`";
            let help = "drop `#![bytes]`, or use `word`, which then knows only ASCII";
            return self.fail(Fault::new(ErrorCode::Unsupported, span, message).help(help));
        }
        let boundary = self.word_boundary.unwrap_or_else(|| {
            Builder { resolver: self, span, parts: OrderedMap::new() }.boundary()
        });
        self.word_boundary = Some(boundary);
        Some(Expr::Sequence(vec![boundary, body, boundary]))
    }
}

struct Builder<'b, 'r> {
    resolver: &'b mut Resolver<'r>,
    span: Span,
    parts: OrderedMap<&'static str, NodeId>,
}

impl Builder<'_, '_> {
    fn add(&mut self, expr: Expr) -> NodeId {
        self.resolver.add(expr, self.span)
    }

    fn boundary(&mut self) -> NodeId {
        // The empty text has no boundary.
        let ends = [Side::Behind, Side::Ahead].map(|side| self.resolver.edge(side, self.span));
        let mut joins = vec![self.add(Expr::Sequence(ends.into()))];
        for (behind, ahead) in RULES {
            let ahead = Expr::Union(ahead.iter().map(|text| self.sequence(text)).collect());
            let language = self.add(ahead);
            let ahead = self.add(Expr::Look { side: Side::Ahead, negated: false, language });
            let behind = self.sequence(behind);
            joins.push(self.add(Expr::Sequence(vec![behind, ahead])));
        }
        let language = self.add(Expr::Union(joins));
        let exact = self.add(Expr::Look { side: Side::Behind, negated: true, language });
        // `ignore_case` must leave the classes alone: one combining mark folds to a letter.
        self.add(Expr::Cased { exact, folded: exact })
    }

    fn sequence(&mut self, words: &'static str) -> NodeId {
        let items = words.split(' ').map(|word| self.part(word)).collect();
        self.add(Expr::Sequence(items))
    }

    fn part(&mut self, word: &'static str) -> NodeId {
        if let Some(&known) = self.parts.get(word) {
            return known;
        }
        let expr = match word {
            "_" => Expr::Repeat { body: self.part("Ignored"), min: 0, max: None },
            "Inline" => {
                Expr::Set { ranges: unicode::ranges(&class("CR+LF+Newline")), negated: true }
            }
            // The even number of regional indicators with which a run of them starts.
            "Flags" => {
                let ranges = unicode::ranges(&class("RI+Ignored"));
                let other = self.add(Expr::Set { ranges, negated: true });
                let start = self.resolver.edge(Side::Behind, self.span);
                let pairs = Expr::Repeat { body: self.sequence("RI _ RI _"), min: 0, max: None };
                let lead = self.add(Expr::Union(vec![start, other]));
                Expr::Sequence(vec![lead, self.part("_"), self.add(pairs)])
            }
            _ => Expr::Set { ranges: unicode::ranges(&class(word)), negated: false },
        };
        let node = self.add(expr);
        self.parts.insert(word, node);
        node
    }
}

/// A value of the property Word_Break, a name for several, or a sum of such.
fn class(name: &str) -> ClassUnicode {
    match name {
        "Letter" => class("ALetter+HL"),
        "InWord" => class("MidLetter+MidNumLet+SQ"),
        "InNumber" => class("MidNum+MidNumLet+SQ"),
        "Ignored" => class("Extend+Format+ZWJ"),
        "Pictograph" => unicode::class(r"\p{Extended_Pictographic}"),
        _ if name.contains('+') => {
            ClassUnicode::new(name.split('+').flat_map(|part| class(part).ranges().to_vec()))
        }
        _ => unicode::class(&format!(r"\p{{wb={name}}}")),
    }
}
