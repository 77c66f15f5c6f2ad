//! `regex(…)`: the `regex-syntax` crate's HIR to nodes.

use super::Resolver;
use crate::diagnostic::source::Span;
use crate::diagnostic::{ErrorCode, Fault};
use crate::front::formats::rows::symbols_of;
use crate::front::syntax::ast::Expression;
use crate::program::{Expr, NodeId};
use crate::program::{Side, Symbol};
use regex_syntax::hir::{self, Class, ClassUnicode, Hir, HirKind, Look};
use regex_syntax::utf8::{Utf8Range, Utf8Sequence, Utf8Sequences};
use regex_syntax::{Error, ast};

/// The index of the groups that [`mark_negations`] adds. The pattern's own start at 1.
const NEGATED: u32 = 0;

impl Resolver<'_> {
    /// Under `#![bytes]`, classes and `.` are of bytes unless the pattern says `(?u)`.
    pub(super) fn regex(&mut self, argument: &Expression) -> Option<NodeId> {
        let pattern = self.string_argument(argument, "a pattern")?;
        let over_text = !self.program.settings.bytes;
        match parse(pattern, over_text) {
            Ok(hir) => Some(self.hir(&hir, argument.span)),
            Err(error) => {
                let written = self.sources.text(argument.span);
                self.fail(explain(&error, pattern, written, argument.span))
            }
        }
    }

    /// Recurses no deeper than the parser's own limit on nesting.
    fn hir(&mut self, hir: &Hir, span: Span) -> NodeId {
        let expr = match hir.kind() {
            HirKind::Empty => Expr::Text(Vec::new()),
            HirKind::Literal(hir::Literal(bytes)) => Expr::Text(match str::from_utf8(bytes) {
                Ok(text) => symbols_of(text, self.program.settings.bytes),
                Err(_) => bytes.iter().map(|&byte| byte.into()).collect(),
            }),
            HirKind::Class(Class::Unicode(class)) => return self.unicode_class(class, span),
            HirKind::Class(Class::Bytes(class)) => {
                set(class.iter().map(|range| (range.start(), range.end())))
            }
            HirKind::Look(look) => return self.look(*look, span),
            HirKind::Repetition(hir::Repetition { min, max, greedy, sub }) => {
                if !greedy {
                    let message = "a lazy repetition matches what a greedy one does";
                    let help = "a pattern is a set of strings, and `replace` takes the longest; \
                        to stop early, leave the terminator out, as in `<[^>]*>`";
                    self.warn(Fault::new(ErrorCode::Unused, span, message).help(help));
                }
                Expr::Repeat { body: self.hir(sub, span), min: *min, max: *max }
            }
            HirKind::Capture(group) => match negated_set(group, self.program.settings.bytes) {
                Some(set) => set,
                None => return self.hir(&group.sub, span),
            },
            HirKind::Concat(items) => {
                Expr::Sequence(items.iter().map(|item| self.hir(item, span)).collect())
            }
            HirKind::Alternation(items) => {
                Expr::Union(items.iter().map(|item| self.hir(item, span)).collect())
            }
        };
        self.add(expr, span)
    }

    fn unicode_class(&mut self, class: &ClassUnicode, span: Span) -> NodeId {
        let ranges = class.iter().map(|range| (range.start(), range.end()));
        if !self.program.settings.bytes || class.is_ascii() {
            return self.add(set(ranges), span);
        }
        let sequences: Vec<Utf8Sequence> =
            ranges.flat_map(|(first, last)| Utf8Sequences::new(first, last)).collect();
        self.utf8_trie(&sequences, 0, span)
    }

    /// The bytes from `depth` on of sorted sequences that agree before it.
    fn utf8_trie(&mut self, sequences: &[Utf8Sequence], depth: usize, span: Span) -> NodeId {
        let range = |sequence: &Utf8Sequence| {
            let Utf8Range { start, end } = sequence.as_slice()[depth];
            (start, end)
        };
        let ending = sequences.iter().filter(|sequence| sequence.len() == depth + 1);
        let mut branches = vec![self.add(set(ending.map(range)), span)];
        for group in sequences.chunk_by(|a, b| range(a) == range(b)) {
            if group[0].len() > depth + 1 {
                let head = self.add(set([range(&group[0])].into_iter()), span);
                let tail = self.utf8_trie(group, depth + 1, span);
                branches.push(self.add(Expr::Sequence(vec![head, tail]), span));
            }
        }
        if branches.len() == 1 { branches[0] } else { self.add(Expr::Union(branches), span) }
    }

    /// `\w`. There is one node for it, so that every word boundary shares one automaton.
    pub(super) fn word_class(&mut self, unicode: bool, span: Span) -> NodeId {
        let slot = usize::from(unicode);
        let node = self.word_classes[slot].unwrap_or_else(|| {
            let class = regex_syntax::parse(if unicode { r"\w" } else { r"(?-u:\w)" });
            self.hir(&class.expect("the pattern is valid"), span)
        });
        *self.word_classes[slot].insert(node)
    }

    fn look(&mut self, look: Look, span: Span) -> NodeId {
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
            let tests = case.iter().map(test).map(|test| self.add(test, span)).collect();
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

fn parse(pattern: &str, over_text: bool) -> Result<Hir, Box<Error>> {
    let mut tree = ast::parse::Parser::new().parse(pattern).map_err(Error::from)?;
    mark_negations(&mut tree);
    let mut builder = hir::translate::TranslatorBuilder::new();
    let mut translator = builder.unicode(over_text).utf8(over_text).build();
    Ok(translator.translate(pattern, &tree).map_err(Error::from)?)
}

/// Wraps each negated class in a group. The HIR forgets negations, but `ignore_case` must fold a
/// set before negating it.
fn mark_negations(tree: &mut ast::Ast) {
    use ast::Ast;
    let negated = match tree {
        Ast::ClassBracketed(class) => class.negated,
        Ast::ClassUnicode(class) => class.is_negated(),
        Ast::Repetition(repetition) => return mark_negations(&mut repetition.ast),
        Ast::Group(group) => return mark_negations(&mut group.ast),
        Ast::Concat(items) => return items.asts.iter_mut().for_each(mark_negations),
        Ast::Alternation(items) => return items.asts.iter_mut().for_each(mark_negations),
        _ => false,
    };
    if negated {
        let (span, kind) = (*tree.span(), ast::GroupKind::CaptureIndex(NEGATED));
        *tree = Ast::group(ast::Group { span, kind, ast: Box::new(tree.clone()) });
    }
}

/// The class in a group from [`mark_negations`], as it was written.
fn negated_set(group: &hir::Capture, bytes: bool) -> Option<Expr> {
    let (NEGATED, HirKind::Class(class)) = (group.index, group.sub.kind()) else { return None };
    let mut written = class.clone();
    written.negate();
    let ranges = match (written, bytes) {
        (Class::Unicode(class), false) => {
            class.iter().map(|range| (range.start().into(), range.end().into())).collect()
        }
        (Class::Bytes(class), true) => {
            class.iter().map(|range| (range.start().into(), range.end().into())).collect()
        }
        _ => return None,
    };
    Some(Expr::Set { ranges, negated: true })
}

fn set<T: Into<Symbol>>(ranges: impl Iterator<Item = (T, T)>) -> Expr {
    Expr::Set {
        ranges: ranges.map(|(first, last)| (first.into(), last.into())).collect(),
        negated: false,
    }
}

/// Points inside the literal where it spells the pattern without escapes.
fn explain(error: &Error, pattern: &str, written: &str, literal: Span) -> Fault {
    let (cause, place) = match error {
        Error::Parse(error) => (error.kind().to_string(), error.span()),
        Error::Translate(error) => (error.kind().to_string(), error.span()),
        other => {
            return Fault::new(ErrorCode::Syntax, literal, format!("invalid pattern: {other}"));
        }
    };
    let span = match written.find('"').map(|quote| quote + 1) {
        Some(inside) if written[inside..].starts_with(pattern) => {
            let start = literal.start as usize + inside;
            Span::new(literal.file, start + place.start.offset, start + place.end.offset)
        }
        _ => literal,
    };
    let fault = |code| Fault::new(code, span, format!("invalid pattern: {cause}"));
    match error {
        Error::Parse(error) => match error.kind() {
            ast::ErrorKind::NestLimitExceeded(_) => {
                fault(ErrorCode::Limit).help("name the inner parts with `let`")
            }
            ast::ErrorKind::UnsupportedLookAround => {
                fault(ErrorCode::Syntax).help("write `before(…)` or `after(…)` outside the pattern")
            }
            _ => fault(ErrorCode::Syntax),
        },
        Error::Translate(error) if *error.kind() == hir::ErrorKind::UnicodeNotAllowed => {
            fault(ErrorCode::Syntax)
                .help("`(?u)` turns Unicode on; under `#![bytes]` it matches UTF-8")
        }
        _ => fault(ErrorCode::Syntax),
    }
}
