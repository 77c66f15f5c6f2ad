//! The tokens of a `.mealy` file.

use crate::diagnostic::source::{FileId, Span};
use crate::diagnostic::{ErrorCode, Fault};
use crate::program::Symbol;

#[derive(Clone, Debug)]
pub(super) enum Kind {
    Name(String),
    Number(i64),
    /// `'abc'` or `<97 98>`.
    Text(Vec<Symbol>),
    /// `[a-z]` or `<[97-122]>`.
    Set(Vec<(Symbol, Symbol)>),
    /// Punctuation or a keyword, in its ASCII spelling if it has one.
    Mark(&'static str),
    /// Text that is no token. Its error has been reported.
    Invalid,
    End,
}

#[derive(Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub span: Span,
}

/// A mark comes before those that start it.
const MARKS: [&str; 24] = [
    "<:", "->", "&&", "||", "!!", "![", "!(", "&[", "@(", "∙", "=", "|", "*", "+", "?", ":", ";",
    ",", "(", ")", "]", "{", "}", "@",
];
const SYNONYMS: [(&str, &str); 3] = [("⊂", "<:"), ("→", "->"), ("⨯", "&&")];
const KEYWORDS: [&str; 3] = ["nonfunc", "assert", "runtime"];

/// A token or its error, and the text after it.
type Scanned<'a> = (Result<Kind, &'static str>, &'a str);

/// The last token is [`Kind::End`].
pub(super) fn tokenize(text: &str, file: FileId, faults: &mut Vec<Fault>) -> Vec<Token> {
    let mut tokens: Vec<Token> = Vec::new();
    let mut rest = skip_space(text);
    while !rest.is_empty() {
        let (kind, after) = scan(rest);
        let span = Span::new(file, text.len() - rest.len(), text.len() - after.len());
        if let Err(message) = kind
            && !matches!(tokens.last(), Some(Token { kind: Kind::Invalid, .. }))
        {
            faults.push(Fault::new(ErrorCode::Syntax, span, message));
        }
        tokens.push(Token { kind: kind.unwrap_or(Kind::Invalid), span });
        rest = skip_space(after);
    }
    let span = tokens.last().map_or(Span::new(file, 0, 0), |last| last.span);
    tokens.push(Token { kind: Kind::End, span });
    tokens
}

fn skip_space(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        text = match text.as_bytes() {
            // A byte order mark, where two files were joined.
            [0xEF, 0xBB, 0xBF, ..] => &text[3..],
            [b'/', b'/', ..] => text.split_once('\n').map_or("", |(_, rest)| rest),
            [b'/', b'*', ..] if let Some((_, rest)) = text[2..].split_once("*/") => rest,
            _ => return text,
        };
    }
}

fn scan(text: &str) -> Scanned<'_> {
    match text.as_bytes() {
        [b'\'', ..] => quoted(&text[1..]),
        [b'[', ..] => set(&text[1..]),
        [b'<', b'[', ..] => numeric_set(&text[2..]),
        [b'<', b'0'..=b'9' | b'>', ..] => code_points(&text[1..]),
        [b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..] => {
            let (digits, rest) = text.split_at(1 + span_of(&text[1..], |c| c.is_ascii_digit()));
            (Ok(Kind::Number(digits.parse().unwrap_or(i64::MAX))), rest)
        }
        [b'/', b'*', ..] => (Err("this comment never ends"), ""),
        [b'"', ..] => (Err("text in a `.mealy` file goes in single quotes"), &text[1..]),
        _ => mark_or_name(text),
    }
}

fn mark_or_name(text: &str) -> Scanned<'_> {
    let (name, rest) = text.split_at(span_of(text, |c| c.is_alphanumeric() || "#._∅".contains(c)));
    if !name.is_empty() {
        let keyword = KEYWORDS.into_iter().find(|&keyword| keyword == name);
        return (Ok(keyword.map_or_else(|| Kind::Name(name.to_owned()), Kind::Mark)), rest);
    }
    let mut spellings = MARKS.iter().map(|&mark| (mark, mark)).chain(SYNONYMS);
    match spellings.find(|(spelling, _)| text.starts_with(spelling)) {
        Some((spelling, mark)) => (Ok(Kind::Mark(mark)), &text[spelling.len()..]),
        None => (Err("unexpected character"), &text[text.ceil_char_boundary(1)..]),
    }
}

/// The length of the run of `wanted` characters that starts `text`.
fn span_of(text: &str, wanted: impl Fn(char) -> bool) -> usize {
    text.find(|c| !wanted(c)).unwrap_or(text.len())
}

fn escaped(c: char) -> char {
    match c {
        'b' => '\u{8}',
        'f' => '\u{c}',
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        other => other,
    }
}

fn quoted(text: &str) -> Scanned<'_> {
    let (mut symbols, mut chars) = (Vec::new(), text.chars());
    loop {
        symbols.push(match chars.next() {
            Some('\'') => return (Ok(Kind::Text(symbols)), chars.as_str()),
            Some('\\') => chars.next().map_or(0, |c| if c == '0' { 0 } else { escaped(c).into() }),
            Some('\n') | None => {
                return (Err("this text has no closing `'` on its line"), chars.as_str());
            }
            Some(c) => c.into(),
        });
    }
}

fn set(mut rest: &str) -> Scanned<'_> {
    let member = |rest: &mut &str| {
        let mut chars = rest.chars();
        let member = match chars.next()? {
            '\\' => escaped(chars.next()?),
            '[' => return None,
            c => c,
        };
        *rest = chars.as_str();
        Some(Symbol::from(member))
    };
    let mut ranges = Vec::new();
    while !rest.starts_with(']') {
        let first = member(&mut rest);
        let mut last = first;
        if rest.starts_with('-') && !rest.starts_with("-]") {
            rest = &rest[1..];
            last = member(&mut rest);
        }
        let Some((first, last)) = first.zip(last) else {
            return (Err(r"this set has no closing `]`; a bracket inside it is `\[`"), rest);
        };
        ranges.push((first.min(last), first.max(last)));
    }
    (Ok(Kind::Set(ranges)), &rest[1..])
}

/// SolomonoffLib's symbols go up to 2³¹, so a range may reach past the last character.
fn numeric_set(text: &str) -> Scanned<'_> {
    let (inside, rest) =
        text.split_at(span_of(text, |c| c.is_ascii_digit() || c == ' ' || c == '-'));
    let range = |written: &str| {
        let (first, last) = written.split_once('-').unwrap_or((written, written));
        let (first, last): (Symbol, Symbol) = (first.parse().ok()?, last.parse().ok()?);
        Some((first.min(last), first.max(last).min(char::MAX.into())))
    };
    match (
        inside.split_whitespace().map(range).collect::<Option<Vec<_>>>(),
        rest.strip_prefix("]>"),
    ) {
        (Some(mut ranges), Some(rest)) => {
            ranges.retain(|(first, last)| first <= last);
            (Ok(Kind::Set(ranges)), rest)
        }
        _ => (Err("a set of code points is written `<[49-51 32]>`"), rest),
    }
}

fn code_points(text: &str) -> Scanned<'_> {
    let (inside, rest) = text.split_at(span_of(text, |c| c.is_ascii_digit() || c == ' '));
    let Some(rest) = rest.strip_prefix('>') else {
        return (Err("code points are written `<97 98>`, and a range of them `<[97-122]>`"), rest);
    };
    let symbol = |written: &str| char::from_u32(written.parse().ok()?).map(Symbol::from);
    let symbols: Option<Vec<Symbol>> = inside.split_whitespace().map(symbol).collect();
    (symbols.map(Kind::Text).ok_or("no character has this number"), rest)
}
