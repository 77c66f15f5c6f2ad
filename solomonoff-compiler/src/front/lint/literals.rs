//! Literals that do not read what they seem to.

use super::Linter;
use crate::diagnostic::quote::plain;
use crate::program::{Expr, Function, NodeId, Symbol};

impl Linter<'_> {
    /// `"[a-z]+"`, without `regex`.
    pub(super) fn pattern_in_text(&mut self, id: NodeId, text: &[Symbol]) {
        let is_special = |&symbol: &Symbol| symbol < 0x80 && b"\\[.|?^{".contains(&(symbol as u8));
        if text.len() < 2
            || !text.iter().any(is_special)
            || self.pattern_spans.contains(&self.span(id))
        {
            return;
        }
        let text = plain(text);
        if is_pattern(&text) && regex_syntax::ast::parse::Parser::new().parse(&text).is_ok() {
            let help =
                "write `regex(…)` around it; if the text itself is meant, split the literal in two";
            self.warn(self.span(id), "this looks like a pattern, but is read as plain text", help);
        }
    }

    /// `#![bytes] ignore_case("é")`, and `upper` or `lower` of such an output.
    pub(super) fn case_beyond_ascii(&mut self, id: NodeId, folded: bool) {
        let letter = match *self.expr(id) {
            Expr::Text(ref text) if folded => letter_beyond_ascii(text),
            // A letter of a pattern that says `(?i)` without `(?u)`.
            Expr::Cased { folded, .. } => match self.expr(folded) {
                Expr::Text(text) => letter_beyond_ascii(text),
                _ => None,
            },
            Expr::Table(ref table) if folded => {
                table.rows.iter().find_map(|row| letter_beyond_ascii(table.key(row)))
            }
            Expr::Call(function @ (Function::Upper | Function::Lower), body) => {
                let changes = |c: &char| c.is_lowercase() == (function == Function::Upper);
                self.written_letter(body, false).filter(changes)
            }
            _ => None,
        };
        if let Some(letter) = letter {
            let message =
                format!("under `#![bytes]` only ASCII letters have case, so {letter:?} has none");
            let help = r#"drop `#![bytes]`, spell out both cases, or read with `regex("(?iu)…")`"#;
            self.warn(self.span(id), message, help);
        }
    }

    /// A letter beyond ASCII that this writes.
    fn written_letter(&mut self, id: NodeId, copied: bool) -> Option<char> {
        self.fuel = self.fuel.checked_sub(1)?;
        match *self.expr(id) {
            Expr::Text(ref text) if copied => letter_beyond_ascii(text),
            Expr::Write(ref text) if !copied => letter_beyond_ascii(text),
            Expr::Sequence(ref items) | Expr::Union(ref items) => {
                items.iter().find_map(|&item| self.written_letter(item, copied))
            }
            Expr::Repeat { body, .. } => self.written_letter(body, copied),
            Expr::Call(Function::Copy, body) => self.written_letter(body, true),
            _ => None,
        }
    }
}

/// The first letter with case that these bytes spell in UTF-8, apart from ASCII.
fn letter_beyond_ascii(bytes: &[Symbol]) -> Option<char> {
    if bytes.iter().all(|&byte| byte < 0x80) {
        return None;
    }
    let text = String::from_utf8(bytes.iter().map(|&byte| byte as u8).collect()).ok()?;
    text.chars().find(|c| !c.is_ascii() && (c.is_lowercase() || c.is_uppercase()))
}

/// Whether a text has something that is common in patterns and rare elsewhere. Escapes such as
/// `\n`, TeX's `\section`, `[1]` and `*.*` are all text that people rewrite.
fn is_pattern(text: &str) -> bool {
    let is_word = |text: &str| text.len() > 1 && text.chars().all(char::is_alphanumeric);
    let has_class = text.match_indices('\\').any(|(at, _)| match text.as_bytes()[at + 1..] {
        _ if text[..at].ends_with('\\') => false,
        [b'd' | b'w' | b's' | b'D' | b'W' | b'S', ref rest @ ..] => match rest {
            [b'{', next, ..] => next.is_ascii_digit(),
            _ => rest.first().is_none_or(|next| !next.is_ascii_alphabetic()),
        },
        [b'p' | b'P', b'{', next, ..] => next.is_ascii_uppercase(),
        _ => false,
    });
    let has_set = text.split('[').skip(1).filter_map(|rest| rest.split_once(']')).any(is_set);
    let has_wildcard = [".*", ".+"].iter().any(|wildcard| {
        text.split_once(wildcard).is_some_and(|(before, after)| {
            !before.ends_with(['.', '*']) && (!after.is_empty() || before.starts_with('^'))
        })
    });
    let choices = text.trim_start_matches('(').trim_end_matches(')');
    let inside = |start, end| text.strip_prefix(start).and_then(|text| text.strip_suffix(end));
    let is_lower = |text: &str| !text.is_empty() && text.chars().all(char::is_lowercase);
    let mut counts = text.split('{').skip(1).filter_map(|rest| rest.split_once(",}"));
    has_class
        || counts.any(|(count, _)| count.parse::<u32>().is_ok())
        || matches!(text, ".*" | ".+")
        || text.split_once('?').is_some_and(|(stem, rest)| is_lower(stem) && is_lower(rest))
        || text.strip_prefix('^').is_some_and(|rest| is_word(rest) && is_lower(rest))
        || text.strip_suffix("\\b").is_some_and(is_word)
        || inside("(", ")")
            .is_some_and(|inner| inner.contains('|') && inner.split('|').all(is_lower))
        || has_set
        || has_wildcard
        || text.starts_with("(?") && text.len() > 4
        || choices.contains('|') && choices.split('|').all(is_word)
        || inside("\\b", "\\b").or(inside("^", "$")).is_some_and(|inner| !inner.is_empty())
}

/// Whether what stands in square brackets, and what follows them, make a class.
fn is_set((inside, after): (&str, &str)) -> bool {
    let characters: Vec<char> = inside.chars().collect();
    let has_range = characters.array_windows().any(|&[first, dash, last]| {
        let letters = first.is_lowercase() && last.is_lowercase()
            || first.is_uppercase() && last.is_uppercase();
        dash == '-' && first < last && (letters || matches!((first, last), ('0' | '1', '9')))
    });
    // In `[sub-title]` a hyphen joins words; a class has ranges or single characters.
    let is_prose =
        inside.split('-').any(|part| part.chars().filter(|c| c.is_alphabetic()).count() > 2);
    has_range && !is_prose || !inside.is_empty() && after.starts_with(['+', '*'])
}
