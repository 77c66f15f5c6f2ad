//! The doubts that the text of one row raises.

use super::{Doubts, Kind, comment_mark};
use crate::diagnostic::source::Span;
use crate::front::formats::layout::Purpose;
use crate::front::formats::records::is_space;
use crate::front::formats::rows::MARK;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::{compose, is_combining_mark};

/// What people call the key's column and the value's.
const TITLES: [(&str, &str); 14] = [
    ("key", "value"),
    ("from", "to"),
    ("input", "output"),
    ("source", "target"),
    ("old", "new"),
    ("find", "replace"),
    ("search", "replace"),
    ("pattern", "replacement"),
    ("original", "replacement"),
    ("word", "replacement"),
    ("wrong", "right"),
    ("wrong", "correct"),
    ("incorrect", "correct"),
    ("typo", "correction"),
];

/// A quick test for accents, the commonest vowel of Hangul's separate letters, and kana's voicing.
pub(super) fn has_combining_marks(text: &str) -> bool {
    text.as_bytes().contains(&0xCC)
        || ['\u{1161}', '\u{3099}', '\u{309a}'].into_iter().any(|mark| has_rare(text, mark))
}

/// `text.contains(character)`. Unoptimised, only a search for one byte runs at native speed, so
/// this looks closer just where the first byte is.
pub(super) fn has_rare(text: &str, character: char) -> bool {
    const BLOCK: usize = 256;
    let (bytes, wanted) = (text.as_bytes(), character.to_string().into_bytes());
    (0..bytes.len()).step_by(BLOCK).any(|start| {
        let (mut at, end) = (start, bytes.len().min(start + BLOCK));
        let (block, first, last) = (&bytes[start..end], wanted[0], wanted[wanted.len() - 1]);
        let may_hold =
            block.contains(&first) && bytes[start..bytes.len().min(end + 3)].contains(&last);
        while may_hold && at < end && (bytes[at] != first || !bytes[at..].starts_with(&wanted)) {
            at += 1;
        }
        may_hold && at < end
    })
}

#[derive(Clone, Copy)]
pub(crate) struct Cell<'a> {
    pub text: &'a str,
    /// Whether it was in quotes, which says that it is meant as it is.
    pub is_quoted: bool,
}

impl<'a> Cell<'a> {
    pub fn bare(text: &'a str) -> Cell<'a> {
        Cell { text, is_quoted: false }
    }

    /// Whether its two ends clear it. A `false` only leads to a closer look.
    fn is_plain(self) -> bool {
        // The patterns of several bytes cover every space outside ASCII.
        !matches!(
            self.text.as_bytes(),
            [] | [..=b' ' | b'"' | b'#' | b'%' | b'-' | b'/' | b';', ..]
                | [.., ..=b' ' | b'"' | b',']
                | [0xC2, 0x85 | 0xA0, ..]
                | [.., 0xC2, 0x85 | 0xA0]
                | [0xE1, 0x9A, ..]
                | [0xE2, 0x80 | 0x81, ..]
                | [0xE3, 0x80, ..]
                | [0xEF, 0xBB, ..]
                | [.., 0xE1, 0x9A, _]
                | [.., 0xE2, 0x80 | 0x81, _]
                | [.., 0xE3, 0x80, _]
                | [.., 0xEF, 0xBB, _]
        )
    }

    /// Whether there is space before and after some other text.
    fn spaces(self) -> (bool, bool) {
        match self.is_quoted || self.text.trim_matches(is_space).is_empty() {
            true => (false, false),
            false => (self.text.starts_with(is_space), self.text.ends_with(is_space)),
        }
    }

    /// Whether it is one field in quotes by the rules of CSV.
    fn looks_quoted(self) -> bool {
        let inside = self.text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
        !self.is_quoted && inside.is_some_and(|inside| !inside.replace("\"\"", "").contains('"'))
    }

    fn has_word(self) -> bool {
        self.text.contains(char::is_alphanumeric)
    }
}

impl Doubts<'_> {
    /// Whether a cell is worth a closer look.
    pub(super) fn is_suspect(&self, cell: Cell) -> bool {
        !cell.is_plain()
            || self.has_hash && cell.text.as_bytes().contains(&b'#')
            || self.has_mark && cell.text.as_bytes().contains(&0xEF)
    }

    /// `value` is `None` in a row of one column.
    pub(super) fn inspect(&mut self, key: Cell, value: Option<Cell>, span: Span) {
        self.check_emptiness(key, value, span);
        self.check_comments(key, value, span);
        let options = &self.layout.options;
        let cells = [key, value.unwrap_or(key)];
        // Tables of punctuation have quotes and spaces for their subject.
        let has_word = key.has_word() || cells[1].has_word();
        if has_word && options.trim.is_none() {
            self.check_spaces(key, value, span);
        }
        let is_confirmed_list = value.is_none() && options.columns.is_some();
        if has_word
            && options.quotes.is_none()
            && !is_confirmed_list
            && cells.iter().any(|cell| cell.looks_quoted())
        {
            self.note(Kind::Quoted, span, |layout| {
                let help = format!("{} reads quotes as in CSV", layout.spell("quotes", true));
                let message = "a field is in quotes, which are read as part of its text";
                (message.into(), help + &layout.or_confirm("quotes", false))
            });
        }
        if let Some(value) = value.filter(|_| options.value_separator.is_none())
            && !value.is_quoted
            && value.text.ends_with(',')
            && value.text.contains(", ")
            && !key.text.ends_with(',')
        {
            self.note(Kind::ValueList, span, |layout| {
                let help = format!("{} splits it", layout.spell("value_separator", "\",\""));
                let message = "this value looks like a list, and is written whole";
                (message.into(), help + &layout.or_confirm("value_separator", "\"\""))
            });
        }
        if self.has_mark && cells.iter().any(|cell| cell.text.trim_matches(MARK).contains(MARK)) {
            self.note(Kind::Mark, span, |_| {
                let help = "if two files were joined here, end the first with a line break";
                ("this row has a byte order mark inside it".into(), help.into())
            });
        }
    }

    pub(super) fn check_titles(&mut self, key: Cell, value: Cell, span: Span) {
        let is = |cell: Cell, title| cell.text.trim_ascii().eq_ignore_ascii_case(title);
        if self.layout.options.columns.is_none()
            && TITLES.iter().any(|&(first, second)| is(key, first) && is(value, second))
        {
            self.note(Kind::Titles, span, |layout| {
                let option = layout.spell("skip", layout.options.skip.saturating_add(1));
                let help =
                    format!("{option} leaves it out{}", layout.or_confirm("columns", "(1, 2)"));
                ("this row looks like a header, and is read as data".into(), help)
            });
        }
    }

    /// The first word with a letter and its accent apart speaks for the whole file. A key of one
    /// letter, or one that the file has in the usual form too, is about those accents.
    pub(super) fn check_composition(&mut self, key: Cell, span: Span) {
        let key = key.text;
        let is_second = |c| matches!(c, '\u{300}'..='\u{36f}' | '\u{1161}'..='\u{1175}' | '\u{3099}' | '\u{309a}');
        if key.is_ascii()
            || !key
                .chars()
                .zip(key.chars().skip(1))
                .any(|(a, b)| is_second(b) && compose(a, b).is_some())
        {
            return;
        }
        let composed: String = key.nfc().collect();
        if composed.chars().filter(|&character| !is_combining_mark(character)).count() > 1
            && self.may_be_decomposed.take().is_some_and(|text| !text.contains(&composed))
        {
            self.note(Kind::Decomposed, span, |_| {
                let message = format!("this key is decomposed, so the usual {composed:?} does not match it");
                let help = "save the file in Unicode's form NFC; if the input is decomposed too, put \
                    `#![allow(unused)]` in the grammar";
                (message, help.into())
            });
        }
    }

    fn check_emptiness(&mut self, key: Cell, value: Option<Cell>, span: Span) {
        let Some(value) = value else { return };
        self.empty_values += usize::from(value.text.is_empty());
        // Samples in order of length start with the empty input.
        let is_meant = self.layout.is_samples() && self.pairs == 0;
        if key.text.is_empty() && !value.text.is_empty() && !is_meant {
            self.note(Kind::EmptyKey, span, |layout| {
                let (message, help) = match layout.is_samples() {
                    true => ("the input is empty", "if this is meant, make it the first sample"),
                    false => (
                        "the key is empty, so it matches between any two characters",
                        "if this is meant, write it in the grammar, as in `\"\":\"text\"`",
                    ),
                };
                (message.into(), format!("fill it in or remove the row; {help}"))
            });
        }
    }

    fn check_comments(&mut self, key: Cell, value: Option<Cell>, span: Span) {
        let layout = self.layout;
        if layout.options.comment.is_none()
            && layout.purpose != Purpose::StringFile
            && let Some((mark, is_sure)) = comment_mark(key.text).filter(|_| !key.is_quoted)
        {
            self.hashed_keys += 1;
            let is_header =
                span == self.first_row && key.text[1..].starts_with(char::is_alphabetic);
            if is_sure || is_header {
                self.note(
                    if is_sure { Kind::Comment } else { Kind::CommentedHeader },
                    span,
                    |_| {
                        let option = layout.spell("comment", format_args!("{mark:?}"));
                        let help = format!(
                            "{option} leaves it out{}",
                            layout.or_confirm("comment", "\"\"")
                        );
                        ("this line looks like a comment, and is read as a row".into(), help)
                    },
                );
            }
        }
        let last = value.unwrap_or(key);
        if self.has_hash && !last.is_quoted && last.text.contains(" # ") {
            self.note(Kind::TrailingComment, span, |_| {
                let help = "give a comment a line of its own".to_owned();
                let message = "what follows `#` is read as part of the text";
                (message.into(), help + &layout.or_confirm("comment", "\"\""))
            });
        }
    }

    fn check_spaces(&mut self, key: Cell, value: Option<Cell>, span: Span) {
        let (kind, name, cell) = match value {
            _ if key.spaces() != (false, false) => (Kind::Space, "key", key),
            // A space after the comma is a habit of writing.
            Some(value) if self.layout.is_csv && value.spaces().0 => (Kind::Space, "value", value),
            // A sign that is spelled out, as `%` by ` percent`, needs its space.
            Some(value) if key.has_word() => (Kind::SpacedValue, "value", value),
            _ => return,
        };
        let (way, place) = match cell.spaces() {
            (false, false) => return,
            (true, false) => (0, "starts"),
            (false, true) => (1, "ends"),
            (true, true) => (2, "starts and ends"),
        };
        self.spaced_values[way] += usize::from(kind == Kind::SpacedValue);
        self.note(kind, span, |layout| {
            let text: String = cell.text.chars().take(60).collect();
            let message = format!("the {name} {text:?} {place} with a space, which is part of it");
            let help = format!("remove the space, or have {} do so", layout.spell("trim", true));
            (message, help + &layout.or_confirm("trim", false))
        });
    }
}
