//! Splits a table into rows of fields.
//!
//! A field that stands in the file as it is, with or without quotes round it, is found by a plain
//! loop, which takes half the time of `csv-core` in an unoptimised build and allows longer
//! separators. `csv-core` reads the fields that have quotes inside.

use super::layout::Layout;
use super::rows::{MARK, mark_length};
use crate::diagnostic::source::{FileId, Span};
use crate::diagnostic::{ErrorCode, Fault};
use csv_core::{ReadFieldResult, ReaderBuilder};

#[derive(Clone, Copy)]
struct Field {
    /// A range of the file or, if the field was unescaped, of [`Records::unescaped`].
    start: usize,
    end: usize,
    is_quoted: bool,
    is_unescaped: bool,
}

/// A cursor over the rows of a decoded file, whose lines may end in LF, CRLF or CR.
pub(super) struct Records<'a> {
    text: &'a str,
    file: FileId,
    at: usize,
    pub separator: &'a str,
    /// Empty if there are no comments.
    comment: &'a str,
    /// The file's `sep=` line, which is no row wherever it stands. Empty if there is none.
    declaration: &'a str,
    trims: bool,
    /// Whether a line of one separator is a row of two empty fields, and not a blank line.
    pub keeps_empty_pair: bool,
    /// Present if fields may be in quotes.
    csv: Option<csv_core::Reader>,
    /// The contents of the current row's fields that have quotes inside, and then room for more.
    unescaped: Vec<u8>,
    unescaped_length: usize,
    fields: Vec<Field>,
}

impl<'a> Records<'a> {
    /// `separator` must not be empty.
    pub fn new(
        text: &'a str,
        file: FileId,
        layout: &'a Layout,
        separator: &'a str,
        declaration: &'a str,
    ) -> Records<'a> {
        let csv = || ReaderBuilder::new().delimiter(separator.as_bytes()[0]).build();
        Records {
            text,
            file,
            at: 0,
            separator,
            comment: layout.options.comment.as_deref().unwrap_or(""),
            declaration,
            trims: layout.options.trim == Some(true),
            keeps_empty_pair: false,
            csv: layout.has_quotes().then(csv),
            unescaped: vec![0; 256],
            unescaped_length: 0,
            fields: Vec::new(),
        }
    }

    /// Moves to the next row, and gives its span. Blank lines and comments are no rows.
    pub fn advance(&mut self) -> Option<Result<Span, Fault>> {
        let (bytes, length) = (self.text.as_bytes(), self.text.len());
        let skips_lines = !self.comment.is_empty() || !self.declaration.is_empty();
        while self.at < length {
            match bytes[self.at] {
                b'\n' | b'\r' => {
                    self.at += 1;
                    continue;
                }
                0xEF => self.at += mark_length(&self.text[self.at..], self.separator),
                _ => {}
            }
            if skips_lines && self.skip_line() {
                continue;
            }
            let start = self.at;
            if let Some(fault) = self.split_row() {
                return Some(Err(fault));
            }
            if !self.is_blank() {
                return Some(Ok(Span::new(self.file, start, self.at)));
            }
        }
        None
    }

    /// Passes over `rows` rows, and gives the span of the last.
    pub fn skip(&mut self, rows: usize) -> Option<Span> {
        (0..rows).map_while(|_| self.advance()).last()?.ok()
    }

    /// A row as it is written.
    pub fn line(&self, span: Span) -> &'a str {
        &self.text[span.start as usize..span.end as usize]
    }

    pub fn width(&self) -> usize {
        self.fields.len()
    }

    /// The width without the blank fields that a spreadsheet pads rows with.
    pub fn filled_width(&self) -> usize {
        let is_filled = |&index: &usize| !self.field(index).trim_ascii().is_empty();
        (0..self.width()).rfind(is_filled).map_or(0, |last| last + 1)
    }

    pub fn field(&self, index: usize) -> &str {
        let Field { start, end, is_quoted, is_unescaped } = self.fields.as_slice()[index];
        if is_unescaped {
            return str::from_utf8(&self.unescaped[start..end]).expect("only quotes were removed");
        }
        let written = &self.text[start..end];
        if is_quoted || !self.trims {
            return written;
        }
        // A field of nothing but space stands for that space.
        match written.trim_matches(is_space) {
            "" => written,
            trimmed => trimmed,
        }
    }

    pub fn is_quoted(&self, index: usize) -> bool {
        self.fields.as_slice()[index].is_quoted
    }

    /// Passes over the line at the cursor if it is a comment or the `sep=` line.
    fn skip_line(&mut self) -> bool {
        let rest = &self.text[self.at..];
        let is_comment =
            !self.comment.is_empty() && rest.trim_start_matches(' ').starts_with(self.comment);
        let is_declaration = !self.declaration.is_empty()
            && rest.starts_with(self.declaration)
            && matches!(rest.as_bytes().get(self.declaration.len()), None | Some(b'\n' | b'\r'));
        if is_comment || is_declaration {
            self.at += rest.find(['\n', '\r']).unwrap_or(rest.len());
        }
        is_comment || is_declaration
    }

    /// Leaves the cursor at the end of the row.
    fn split_row(&mut self) -> Option<Fault> {
        let (bytes, length) = (self.text.as_bytes(), self.text.len());
        let separator = self.separator.as_bytes();
        let (first, width) = (separator[0], separator.len());
        let has_quotes = self.csv.is_some();
        let (mut at, mut fault) = (self.at, None);
        self.fields.clear();
        self.unescaped_length = 0;
        loop {
            // Columns that spaces separate are often lined up with more of them.
            while first == b' ' && width == 1 && at < length && bytes[at] == b' ' {
                at += 1;
            }
            let (start, mut opening) = (at, at);
            while self.trims && opening < length && bytes[opening] == b' ' && first != b' ' {
                opening += 1;
            }
            let mut quoted = None;
            if has_quotes && opening < length && bytes[opening] == b'"' {
                quoted = self.unquote(opening);
                match quoted {
                    Some((_, end)) => at = end,
                    None => fault = fault.or_else(|| Some(self.broken_quote(opening))),
                }
            }
            while at < length {
                match bytes[at] {
                    b'\n' | b'\r' => break,
                    byte if byte != first => {}
                    _ if width == 1 || bytes[at..].starts_with(separator) => break,
                    _ => {}
                }
                at += 1;
            }
            self.fields.push(match quoted {
                Some((field, end)) => {
                    if at != end && !(self.trims && bytes[end..at].trim_ascii().is_empty()) {
                        fault = fault.or_else(|| Some(self.broken_quote(opening)));
                    }
                    field
                }
                None => Field { start, end: at, is_quoted: false, is_unescaped: false },
            });
            if at == length || bytes[at] == b'\n' || bytes[at] == b'\r' {
                self.at = at;
                return fault;
            }
            at += width;
        }
    }

    /// The field whose opening quote is at `opening`, and the offset after its closing quote.
    fn unquote(&mut self, opening: usize) -> Option<(Field, usize)> {
        let (bytes, length) = (self.text.as_bytes(), self.text.len());
        let (start, mut end) = (opening + 1, opening + 1);
        while end < length && bytes[end] != b'"' {
            end += 1;
        }
        if end + 1 < length && bytes[end + 1] == b'"' {
            return self.unescape(opening);
        }
        let field = Field { start, end, is_quoted: true, is_unescaped: false };
        if end < length { Some((field, end + 1)) } else { None }
    }

    /// As [`unquote`](Self::unquote), for a field with a doubled quote.
    fn unescape(&mut self, opening: usize) -> Option<(Field, usize)> {
        let (csv, bytes) = (self.csv.as_mut()?, self.text.as_bytes());
        let start = self.unescaped_length;
        let (mut at, mut filled) = (opening, start);
        csv.reset();
        loop {
            let (result, read, written) =
                csv.read_field(&bytes[at..], &mut self.unescaped[filled..]);
            (at, filled) = (at + read, filled + written);
            match result {
                ReadFieldResult::OutputFull => self.unescaped.resize(2 * filled, 0),
                // It has taken the byte that ends the field too.
                ReadFieldResult::Field { .. } => break at -= 1,
                ReadFieldResult::InputEmpty | ReadFieldResult::End => break,
            }
        }
        // `csv-core` refuses nothing: it reads to the end of the file for a closing quote, and
        // keeps what follows one. A sound field is its contents, quotes doubled, between two more.
        let mut end = at;
        while bytes[end - 1] == b' ' {
            (end, filled) = (end - 1, filled - 1);
        }
        let quotes = self.unescaped[start..filled].iter().filter(|&&byte| byte == b'"').count();
        if end - opening != filled - start + quotes + 2 || bytes[end - 1] != b'"' {
            return None;
        }
        self.unescaped_length = filled;
        Some((Field { start, end: filled, is_quoted: true, is_unescaped: true }, end))
    }

    fn broken_quote(&self, opening: usize) -> Fault {
        // Between the two quotes of a doubled one there is nothing.
        let mut pieces = self.text[opening + 1..].split('"').skip(1).step_by(2).peekable();
        while pieces.next_if(|between| between.is_empty()).is_some() {}
        let message = match pieces.peek() {
            Some(_) => "this quoted field goes on after its closing quote",
            None => "this quote is never closed",
        };
        Fault::new(ErrorCode::File, Span::new(self.file, opening, opening + 1), message)
            .help("put the whole field in quotes, and double each quote inside it")
    }

    /// Nothing but spaces, or nothing but separators, as a spreadsheet saves an empty row.
    fn is_blank(&self) -> bool {
        match *self.fields.as_slice() {
            [Field { is_quoted: true, .. }, ..] => false,
            [Field { start, end, .. }] => {
                self.text.as_bytes()[start..end].trim_ascii_start().is_empty()
            }
            [Field { start, end, .. }, ..] if start != end => false,
            [_, _] if self.keeps_empty_pair => false,
            ref fields => fields.iter().all(|field| field.start == field.end && !field.is_quoted),
        }
    }
}

/// White space, and the two characters without width that pasting leaves behind.
pub(super) fn is_space(character: char) -> bool {
    character.is_whitespace() || character == '\u{200b}' || character == MARK
}
