//! The values of quoted and numeric tokens, by Rust's rules.

use super::ast::Value;
use crate::diagnostic::source::Span;
use crate::diagnostic::{ErrorCode, Fault};
use rustc_literal_escaper::{self as escaper, EscapeError};
use std::ops::Range;

/// The value of a complete quoted token.
pub(super) fn quoted(token: &str, span: Span) -> Result<Value, Fault> {
    let open = token.find(['"', '\'']).unwrap_or(0);
    let prefix = &token[..open];
    let hashes = prefix.matches('#').count();
    let written = &token[open + 1..token.len() - 1 - hashes];
    // A line break in a string is `\n` however the file was saved.
    let unified = written.contains('\r').then(|| written.replace("\r\n", "\n").replace('\r', "\n"));
    let inside = unified.as_deref().unwrap_or(written);
    let is_bytes = prefix.starts_with('b');

    if token.as_bytes()[open] == b'\'' {
        let value = match is_bytes {
            true => escaper::unescape_byte(inside).map(Value::Byte),
            false => escaper::unescape_char(inside).map(Value::Char),
        };
        return value.map_err(|error| explain(&error, span));
    }
    if prefix.contains('r') || !inside.contains('\\') {
        return match is_bytes {
            true if inside.is_ascii() => Ok(Value::ByteStr(inside.into())),
            true => Err(explain(&EscapeError::NonAsciiCharInByte, span)),
            false => Ok(Value::Str(inside.into())),
        };
    }

    let mut fault = None;
    let mut refuse = |at: Range<usize>, error: EscapeError| {
        let start = span.start as usize + open + 1;
        let escape = Span::new(span.file, start + at.start, start + at.end);
        if error.is_fatal() && fault.is_none() {
            fault = Some(explain(&error, if unified.is_some() { span } else { escape }));
        }
    };
    let value = if is_bytes {
        let mut bytes = Vec::new();
        escaper::unescape_byte_str(inside, |at, byte| match byte {
            Ok(byte) => bytes.push(byte),
            Err(error) => refuse(at, error),
        });
        Value::ByteStr(bytes)
    } else {
        let mut text = String::new();
        escaper::unescape_str(inside, |at, c| match c {
            Ok(c) => text.push(c),
            Err(error) => refuse(at, error),
        });
        Value::Str(text)
    };
    fault.map_or(Ok(value), Err)
}

fn explain(error: &EscapeError, span: Span) -> Fault {
    use EscapeError::*;
    let (message, help) = match error {
        ZeroChars => ("single quotes hold one character, not none", r#"the empty text is `""`"#),
        MoreThanOneChar => ("single quotes hold one character", "put longer text in double quotes"),
        EscapeOnlyChar => ("this character must be escaped", r"write `'\''`, `'\t'` or `'\n'`"),
        InvalidEscape | LoneSlash => (
            "unknown escape",
            r#"a backslash is `\\`; a pattern goes in a raw string, as in `regex(r"\d")`"#,
        ),
        TooShortHexEscape | InvalidCharInHexEscape => {
            (r"`\x` needs two hexadecimal digits", r"write it as in `\x1b`")
        }
        OutOfRangeHexEscape => (
            r"`\x` reaches only `\x7f` in text",
            r#"a character is written `\u{e9}`; a byte is b"\xe9", under `#![bytes]`"#,
        ),
        UnicodeEscapeInByte | NonAsciiCharInByte => (
            r"a byte literal holds only ASCII and `\x` escapes",
            "drop the `b`: under `#![bytes]`, a string stands for its UTF-8",
        ),
        LoneSurrogateUnicodeEscape | OutOfRangeUnicodeEscape => {
            ("no character has this number", "characters are 0 to D7FF and E000 to 10FFFF")
        }
        _ => ("malformed Unicode escape", r"write up to six hexadecimal digits, as in `\u{e9}`"),
    };
    Fault::new(ErrorCode::Syntax, span, message).help(help)
}

/// The value of a numeric token. It saturates, since every use has a smaller limit of its own.
pub(super) fn integer(token: &str, span: Span) -> Result<i64, Fault> {
    let (radix, digits) = match token.as_bytes() {
        [b'0', b'x', _, ..] => (16, &token[2..]),
        [b'0', b'o', _, ..] => (8, &token[2..]),
        [b'0', b'b', _, ..] => (2, &token[2..]),
        _ => (10, token),
    };
    let append = |value: i64, digit: char| {
        Some(value.saturating_mul(radix.into()).saturating_add(digit.to_digit(radix)?.into()))
    };
    digits.chars().filter(|&c| c != '_').try_fold(0, append).ok_or_else(|| {
        Fault::new(ErrorCode::Syntax, span, format!("`{token}` is not a whole number"))
            .help("weights and counts are integers without a suffix; text goes in quotes")
    })
}
