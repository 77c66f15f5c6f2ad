//! Splits text into Rust's tokens. Comments, doc comments included, are dropped.

use super::habits::REWRITE;
use crate::diagnostic::source::{FileId, Span};
use crate::diagnostic::{ErrorCode, Fault};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum TokenKind {
    Word,
    Number,
    /// Anything in quotes, with its prefix.
    Quoted,
    /// One ASCII punctuation character.
    Mark(u8),
    /// `..=`
    Through,
    /// `>>`
    Then,
    /// `=>`
    Arrow,
    /// Text that is no token. Its error has been reported.
    Invalid,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub kind: TokenKind,
    pub span: Span,
}

/// The tokens of `text`. The last is [`TokenKind::End`], with the span of the one before it.
/// `line_ends` are the characters that end a `//` comment.
pub(super) fn tokenize(
    text: &str,
    file: FileId,
    line_ends: &[char],
    faults: &mut Vec<Fault>,
    warnings: &mut Vec<Fault>,
) -> Vec<Token> {
    let mut lexer = Lexer { text, bytes: text.as_bytes(), line_ends, at: 0 };
    let mut tokens: Vec<Token> = Vec::new();
    while lexer.at < text.len() {
        let start = lexer.at;
        let scanned = lexer.scan();
        let span = Span::new(file, start, lexer.at);
        match scanned {
            Ok(None) => warnings.extend(hidden_line(&text[start..lexer.at], span)),
            Ok(Some(kind)) => {
                tokens.push(Token { kind, span });
                if kind == TokenKind::Mark(b']') {
                    drop_doc_attribute(text, &mut tokens);
                }
            }
            Err((message, help)) => {
                if tokens.last().is_none_or(|last| last.kind != TokenKind::Invalid) {
                    faults.push(Fault::new(ErrorCode::Syntax, span, message).help(help));
                }
                tokens.push(Token { kind: TokenKind::Invalid, span });
            }
        }
    }
    let span = tokens.last().map_or(Span::new(file, 0, 0), |last| last.span);
    tokens.push(Token { kind: TokenKind::End, span });
    tokens
}

/// The warning for a `//` comment that runs on past a carriage return, where editors show a new line.
fn hidden_line(skipped: &str, span: Span) -> Option<Fault> {
    let (_, rest) = skipped.strip_prefix("//")?.split_once('\r')?;
    rest.split('\r').map(str::trim).any(|line| !line.is_empty() && !line.starts_with("//")).then(
        || {
            let message = "this comment runs on past a carriage return, as it would in Rust";
            Fault::new(ErrorCode::Unused, span, message)
                .help("save the file with LF or CRLF line ends")
        },
    )
}

/// A macro receives a doc comment as `#[doc = "…"]` or `#![doc = "…"]`.
fn drop_doc_attribute(text: &str, tokens: &mut Vec<Token>) {
    use TokenKind::{Mark, Quoted};
    let [before @ .., open, word, equals, comment, _] = &tokens[..] else { return };
    if (open.kind, equals.kind, comment.kind) != (Mark(b'['), Mark(b'='), Quoted)
        || &text[word.span.start as usize..word.span.end as usize] != "doc"
    {
        return;
    }
    match before {
        [kept @ .., Token { kind: Mark(b'#'), .. }]
        | [kept @ .., Token { kind: Mark(b'#'), .. }, Token { kind: Mark(b'!'), .. }] => {
            tokens.truncate(kept.len());
        }
        _ => {}
    }
}

/// A token, nothing for space or a comment, or an error's message and help.
type Scanned = Result<Option<TokenKind>, (String, &'static str)>;

struct Lexer<'a> {
    text: &'a str,
    bytes: &'a [u8],
    line_ends: &'a [char],
    at: usize,
}

impl Lexer<'_> {
    fn scan(&mut self) -> Scanned {
        let (length, kind) = match self.bytes[self.at..] {
            [b' ' | b'\t' | b'\n' | b'\r', ..] => (1, None),
            [b'/', b'/', ..] => {
                let line_ends = self.line_ends;
                self.skip_while(|c| !line_ends.contains(&c));
                (0, None)
            }
            [b'/', b'*', ..] => return self.block_comment(),
            [b'"', ..] => return self.string(),
            [b'\'', ..] => return self.character(),
            [b'0'..=b'9', ..] => return self.number(),
            [b'.', b'.', b'=', ..] => (3, Some(TokenKind::Through)),
            [b'=', b'>', ..] => (2, Some(TokenKind::Arrow)),
            [b'>', b'>', ..] => (2, Some(TokenKind::Then)),
            [mark, ..] if mark.is_ascii_punctuation() && mark != b'_' => {
                (1, Some(TokenKind::Mark(mark)))
            }
            _ => return self.word_or_other(),
        };
        self.at += length;
        Ok(kind)
    }

    fn peek(&self) -> Option<char> {
        self.text[self.at..].chars().next()
    }

    fn skip_while(&mut self, wanted: impl Fn(char) -> bool) {
        while let Some(c) = self.peek().filter(|&c| wanted(c)) {
            self.at += c.len_utf8();
        }
    }

    fn block_comment(&mut self) -> Scanned {
        let mut depth = 0usize;
        loop {
            match self.bytes[self.at..] {
                [b'/', b'*', ..] => (depth, self.at) = (depth + 1, self.at + 2),
                [b'*', b'/', ..] => (depth, self.at) = (depth - 1, self.at + 2),
                [] => return Err(("this comment never ends".into(), "close each `/*` with `*/`")),
                _ => self.at += 1,
            }
            if depth == 0 {
                return Ok(None);
            }
        }
    }

    fn string(&mut self) -> Scanned {
        self.at += 1;
        while self.at < self.bytes.len() {
            match self.bytes[self.at] {
                b'"' => {
                    self.at += 1;
                    return Ok(Some(TokenKind::Quoted));
                }
                b'\\' => self.at += 2,
                _ => self.at += 1,
            }
        }
        self.at = self.bytes.len();
        Err(("this string never ends".into(), r#"close it with `"`; a quote inside it is `\"`"#))
    }

    /// After the `r`.
    fn raw_string_or_word(&mut self) -> Scanned {
        let hashes_at = self.at;
        self.skip_while(|c| c == '#');
        let closer = format!("\"{}", &self.text[hashes_at..self.at]);
        if self.peek() == Some('"') {
            let length = self.text[self.at + 1..].find(&closer);
            self.at = length.map_or(self.text.len(), |length| self.at + 1 + length + closer.len());
            if length.is_some() {
                return Ok(Some(TokenKind::Quoted));
            }
        } else if closer.len() == 2 && self.peek().is_some_and(continues_word) {
            self.skip_while(continues_word);
            return Ok(Some(TokenKind::Word));
        }
        Err(("this raw string is not complete".into(), r##"write it as r"…" or r#"…"#"##))
    }

    /// Takes everything up to the closing quote, so that `'abc'` is one error.
    fn character(&mut self) -> Scanned {
        let inside = self.at + 1;
        self.at = inside + usize::from(self.bytes[inside..].starts_with(b"''"));
        loop {
            match self.bytes[self.at..] {
                [b'\'', ..] => {
                    self.at += 1;
                    return Ok(Some(TokenKind::Quoted));
                }
                [b'\\', b'\'' | b'\\', ..] => self.at += 2,
                [] | [b'\n' | b'\r', ..] => break,
                _ => self.at += 1,
            }
        }
        self.at = inside;
        Err(("this character never ends".into(), r"close it with `'`; a backslash is `'\\'`"))
    }

    /// Takes any fraction, exponent and suffix too, for the parser to judge.
    fn number(&mut self) -> Scanned {
        let is_decimal = !self.bytes[self.at..].starts_with(b"0x");
        self.skip_while(continues_word);
        if let [b'.', b'0'..=b'9', ..] = self.bytes[self.at..] {
            self.at += 1;
            self.skip_while(continues_word);
        }
        if is_decimal && let [b'e' | b'E', b'-' | b'+', b'0'..=b'9', ..] = self.bytes[self.at - 1..]
        {
            self.at += 1;
            self.skip_while(continues_word);
        }
        Ok(Some(TokenKind::Number))
    }

    fn word_or_other(&mut self) -> Scanned {
        let start = self.at;
        self.skip_while(continues_word);
        match (&self.text[start..self.at], self.peek()) {
            ("b", Some('"')) => self.string(),
            ("b", Some('\'')) => self.character(),
            ("r" | "br", Some('"' | '#')) => self.raw_string_or_word(),
            ("", Some(other)) => {
                self.at += other.len_utf8();
                let help = match other {
                    // Rust counts the marks of writing direction as space.
                    '\u{200e}' | '\u{200f}' | '\u{feff}' => return Ok(None),
                    _ if other.is_whitespace() => return Ok(None),
                    '→' | '⇒' | '↦' => REWRITE,
                    '“' | '”' | '„' | '‘' | '’' | '«' | '»' => {
                        "use straight quotes: `\"` or `'`"
                    }
                    _ => "to read this character, put it in quotes",
                };
                Err((format!("unexpected character {other:?}"), help))
            }
            _ => Ok(Some(TokenKind::Word)),
        }
    }
}

/// Rust's rule, and the few other `\w` characters that grammar files may have.
fn continues_word(c: char) -> bool {
    if c.is_ascii() {
        c.is_ascii_alphanumeric() || c == '_'
    } else {
        unicode_ident::is_xid_continue(c) || regex_syntax::is_word_character(c)
    }
}
