//! `regex(…)`: the `regex-syntax` crate's HIR to nodes.

mod classes;
mod groups;
mod looks;

use super::Resolver;
use crate::diagnostic::source::Span;
use crate::diagnostic::{ErrorCode, Fault};
use crate::front::formats::rows::symbols_of;
use crate::front::syntax::ast::Expression;
use crate::program::{Expr, NodeId, Pattern, Symbol};
use crate::unicode;
use classes::{Classes, Reading};
use regex_syntax::hir::{self, Class, ClassUnicode, Hir, HirKind};
use regex_syntax::utf8::{Utf8Range, Utf8Sequence, Utf8Sequences};
use regex_syntax::{Error, ast};

impl Resolver<'_> {
    /// Under `#![bytes]`, classes and `.` are of bytes unless the pattern says `(?u)`.
    pub(super) fn regex(&mut self, argument: &Expression) -> Option<NodeId> {
        let pattern = self.string_argument(argument, "a pattern")?;
        let over_text = !self.program.settings.bytes;
        match parse(pattern, over_text) {
            Ok((hir, classes)) => {
                let node = self.hir(&hir, &classes, argument.span);
                let (source, mut repeated) = (pattern.to_owned(), Vec::new());
                groups::repeated(&hir, false, &mut repeated);
                self.program.patterns.push(Pattern {
                    node,
                    groups: classes.groups,
                    repeated,
                    source,
                });
                Some(node)
            }
            Err(error) => {
                let written = self.sources.text(argument.span);
                self.fail(explain(&error, pattern, written, argument.span))
            }
        }
    }

    /// Recurses no deeper than the parser's own limit on nesting.
    fn hir(&mut self, hir: &Hir, classes: &Classes, span: Span) -> NodeId {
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
                if !greedy && *max != Some(*min) {
                    let message = "a lazy repetition does not shorten the match";
                    let help = "to stop at the first place where a match can end, write \
                        `shortest(regex(…))`, with a greedy repetition";
                    self.warn(Fault::new(ErrorCode::Unused, span, message).help(help));
                }
                Expr::Repeat { body: self.hir(sub, classes, span), min: *min, max: *max }
            }
            HirKind::Capture(group) => match classes.reading(group.index) {
                Some(Reading::Plain(class)) => return self.hir(class, classes, span),
                Some(Reading::Outside(class)) => {
                    Expr::Set { ranges: unicode::ranges(class), negated: true }
                }
                Some(Reading::Cased { exact, folded }) => Expr::Cased {
                    exact: self.hir(exact, classes, span),
                    folded: self.hir(folded, classes, span),
                },
                None => return self.hir(&group.sub, classes, span),
            },
            HirKind::Concat(items) => {
                Expr::Sequence(items.iter().map(|item| self.hir(item, classes, span)).collect())
            }
            HirKind::Alternation(items) => {
                Expr::Union(items.iter().map(|item| self.hir(item, classes, span)).collect())
            }
        };
        self.add(expr, span)
    }

    /// One character of a class, which under `#![bytes]` is its UTF-8.
    pub(super) fn unicode_class(&mut self, class: &ClassUnicode, span: Span) -> NodeId {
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
}

fn parse(pattern: &str, over_text: bool) -> Result<(Hir, Classes<'_>), Box<Error>> {
    let mut tree = ast::parse::Parser::new().parse(pattern).map_err(Error::from)?;
    let classes = Classes::mark(&mut tree, pattern, over_text);
    let mut builder = hir::translate::TranslatorBuilder::new();
    let mut translator = builder.unicode(over_text).utf8(over_text).build();
    Ok((translator.translate(pattern, &tree).map_err(Error::from)?, classes))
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
            ast::ErrorKind::UnsupportedBackreference => fault(ErrorCode::Syntax)
                .help("a finite table cannot compare two texts; list the cases, as in `aa|bb`"),
            _ => fault(ErrorCode::Syntax),
        },
        Error::Translate(error) if *error.kind() == hir::ErrorKind::UnicodeNotAllowed => {
            fault(ErrorCode::Syntax)
                .help("`(?u)` turns Unicode on; under `#![bytes]` it matches UTF-8")
        }
        _ => fault(ErrorCode::Syntax),
    }
}
