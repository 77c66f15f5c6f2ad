//! Splits a table into rows of fields: tab-separated text taken literally, or RFC 4180.

use crate::diagnostic::source::{FileId, Span};
use crate::diagnostic::{ErrorCode, Fault};
use std::borrow::Cow;

#[derive(Clone, Copy, Debug)]
pub(super) struct Dialect {
    pub separator: u8,
    /// Whether a field may be in double quotes.
    pub quoting: bool,
}

/// A cursor over the rows of a decoded file. It is cheap to clone, for looking ahead.
#[derive(Clone)]
pub(super) struct Records<'a> {
    text: &'a str,
    file: FileId,
    at: usize,
    pub dialect: Dialect,
    /// Whether a line of one separator is a row of two empty fields, and not a blank line.
    pub keeps_empty_pair: bool,
    /// The byte ranges of the current row's fields, quotes included.
    fields: Vec<(usize, usize)>,
}

impl<'a> Records<'a> {
    pub fn new(text: &'a str, file: FileId, start: usize, dialect: Dialect) -> Records<'a> {
        Records { text, file, at: start, dialect, keeps_empty_pair: false, fields: Vec::new() }
    }

    /// Moves to the next row that is not blank, and gives its span.
    pub fn advance(&mut self) -> Option<Result<Span, Fault>> {
        while self.at < self.text.len() {
            let start = self.at;
            let fault = self.split_row();
            let end = self.at;
            self.at += 1;
            match fault {
                Some(fault) => return Some(Err(fault)),
                None if self.is_blank(start, end) => {}
                None => return Some(Ok(Span::new(self.file, start, end))),
            }
        }
        None
    }

    pub fn width(&self) -> usize {
        self.fields.len()
    }

    /// The width without the empty fields that a spreadsheet pads rows with.
    pub fn filled_width(&self) -> usize {
        self.fields.iter().rposition(|(start, end)| start != end).map_or(0, |last| last + 1)
    }

    pub fn field(&self, index: usize) -> Cow<'a, str> {
        let (start, end) = self.fields[index];
        let written = &self.text[start..end];
        if !self.dialect.quoting || !written.starts_with('"') {
            return Cow::Borrowed(written);
        }
        match &written[1..written.len() - 1] {
            inside if inside.contains('"') => Cow::Owned(inside.replace("\"\"", "\"")),
            inside => Cow::Borrowed(inside),
        }
    }

    /// Leaves the cursor at the end of the row.
    fn split_row(&mut self) -> Option<Fault> {
        let (bytes, length) = (self.text.as_bytes(), self.text.len());
        let Dialect { separator, quoting } = self.dialect;
        let (mut at, mut fault) = (self.at, None);
        self.fields.clear();
        loop {
            let start = at;
            let quoted = quoting && at < length && bytes[at] == b'"';
            let closed_at = if quoted { closing_quote(bytes, at + 1) } else { None };
            if let Some(quote) = closed_at {
                at = quote + 1;
            }
            let unquoted_from = at;
            while at < length && bytes[at] != separator && bytes[at] != b'\n' {
                at += 1;
            }
            if quoted && at != unquoted_from {
                let message = match closed_at {
                    Some(_) => "this quoted field goes on after its closing quote",
                    None => "this quote is never closed",
                };
                let span = Span::new(self.file, start, start + 1);
                let help = "put the whole field in quotes, and double each quote inside it";
                fault.get_or_insert(Fault::new(ErrorCode::File, span, message).help(help));
            }
            self.fields.push((start, at));
            if at == length || bytes[at] == b'\n' {
                self.at = at;
                return fault;
            }
            at += 1;
        }
    }

    /// Nothing but spaces, or nothing but separators, as a spreadsheet saves an empty row.
    fn is_blank(&self, start: usize, end: usize) -> bool {
        match self.fields.len() {
            1 => self.text[start..end].trim_ascii_start().is_empty(),
            2 if self.keeps_empty_pair => false,
            width => end - start == width - 1,
        }
    }
}

fn closing_quote(bytes: &[u8], mut at: usize) -> Option<usize> {
    let length = bytes.len();
    while at < length {
        if bytes[at] != b'"' {
            at += 1;
        } else if at + 1 < length && bytes[at + 1] == b'"' {
            at += 2;
        } else {
            return Some(at);
        }
    }
    None
}

/// Rows that are looked at to tell which separator a `.csv` file uses.
const SAMPLE_ROWS: usize = 1000;

/// The rows of a `.csv` file after the first `skip`. Its separator is the one that a `sep=` line
/// names, or else the one that splits the rows most evenly.
pub(super) fn csv(text: &str, file: FileId, skip: usize) -> Result<Records<'_>, Fault> {
    let reader = |start, separator| {
        Records::new(text, file, start, Dialect { separator, quoting: true }).skipping(skip)
    };
    if let [b's', b'e', b'p', b'=', separator @ ..=0x7F, b'\n', ..] = *text.as_bytes() {
        return Ok(reader("sep=,\n".len(), separator));
    }
    let mut candidates = [b',', b';', b'\t'].map(|separator| {
        let records = reader(0, separator);
        (records.clone().evenness(), records)
    });
    candidates.sort_by_key(|(evenness, _)| std::cmp::Reverse(*evenness));
    let [(best, records), (second, rival), _] = candidates;
    if best == second && best.split_rows > 0 {
        let [one, other] = [&records, &rival].map(|records| char::from(records.dialect.separator));
        let span = records.clone().advance().and_then(Result::ok);
        let message = format!("the separator could be {one:?} or {other:?}");
        let help = format!("name it in a first line, `sep={one}` or `sep={other}`");
        return Err(
            Fault::new(ErrorCode::File, span.unwrap_or(Span::new(file, 0, 0)), message).help(help)
        );
    }
    Ok(records)
}

/// How well a separator fits. Greater is better.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Evenness {
    /// Well-formed rows of several fields.
    split_rows: usize,
    /// Those of them that are as wide as the first.
    even_rows: usize,
}

impl Records<'_> {
    pub fn skipping(mut self, rows: usize) -> Self {
        for _ in 0..rows {
            if self.advance().is_none() {
                break;
            }
        }
        self
    }

    fn evenness(mut self) -> Evenness {
        let (mut evenness, mut first_width) = (Evenness::default(), None);
        for _ in 0..SAMPLE_ROWS {
            let Some(row) = self.advance() else { break };
            if row.is_ok() && self.width() > 1 {
                evenness.split_rows += 1;
                evenness.even_rows +=
                    usize::from(*first_width.get_or_insert(self.width()) == self.width());
            }
        }
        evenness
    }
}
