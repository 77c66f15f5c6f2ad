//! Rows that are valid, but are unlikely to mean what they say.
//!
//! A reader shows each row to [`Doubts`]. Each kind of doubt gives one warning, at its first row
//! and with a count of the others. A clean row costs a look at the ends of its two cells.

mod cells;
mod marks;

pub(super) use cells::Cell;
pub(super) use marks::comment_mark;

use super::layout::{Layout, Purpose, describe};
use super::rows::MARK;
use crate::diagnostic::source::{FileId, Span};
use crate::diagnostic::{ErrorCode, Fault};
use crate::ordered::{OrderedMap, Sort};
use marks::{SEPARATORS, Tally};

/// Where two kinds have the same first row, only the earlier kind is reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    SkippedComment,
    Comment,
    /// The first key starts like a comment. It is cleared by any other key that does.
    CommentedHeader,
    Header,
    /// The first row has the usual titles of two columns. It is cleared by being the only one.
    Titles,
    Unsplit,
    EmptyKey,
    /// The value is blank, and a later column is not. It is cleared by a row that fills both.
    Gap,
    Ragged,
    NoValues,
    Quoted,
    Space,
    SpacedValue,
    ValueList,
    TrailingComment,
    Mark,
    Decomposed,
}

struct Doubt {
    span: Span,
    message: String,
    help: String,
    rows: usize,
}

pub(super) struct Doubts<'a> {
    layout: &'a Layout,
    file: FileId,
    separator: &'a str,
    found: OrderedMap<Kind, Doubt>,
    /// Whether the file has a `#` that no option explains, and a byte order mark, anywhere.
    has_hash: bool,
    has_mark: bool,
    /// The file, for as long as its keys may turn out to be decomposed.
    may_be_decomposed: Option<&'a str>,
    first_row: Span,
    /// Rows with a key and a value, those of them whose value is empty, and rows of one column.
    pairs: usize,
    empty_values: usize,
    entries: usize,
    /// The other separators in rows of one column.
    tally: Tally,
    /// Whether any row fills a column after a value.
    has_further_columns: bool,
    hashed_keys: usize,
    /// Values with space before them, after them, and on both sides.
    spaced_values: [usize; 3],
}

impl<'a> Doubts<'a> {
    pub fn new(text: &'a str, file: FileId, layout: &'a Layout, separator: &'a str) -> Doubts<'a> {
        let hash_is_text = layout.purpose == Purpose::StringFile
            || layout.options.comment.as_ref().is_some_and(|mark| mark != "#");
        Doubts {
            layout,
            file,
            separator,
            found: OrderedMap::new(),
            has_hash: !hash_is_text && text.as_bytes().contains(&b'#'),
            has_mark: cells::has_rare(text, MARK),
            may_be_decomposed: Some(text).filter(|text| cells::has_combining_marks(text)),
            first_row: Span::new(file, 0, 0),
            pairs: 0,
            empty_values: 0,
            entries: 0,
            tally: Tally::default(),
            has_further_columns: false,
            hashed_keys: 0,
            spaced_values: [0; 3],
        }
    }

    /// Counts a row. `explain` gives the message and the help, and is called for the first only.
    pub fn note(&mut self, kind: Kind, span: Span, explain: impl Fn(&Layout) -> (String, String)) {
        let doubt = self.found.entry(kind).or_insert_with(|| {
            let (message, help) = explain(self.layout);
            Doubt { span, message, help, rows: 0 }
        });
        doubt.rows += 1;
    }

    /// A row with a key and a value.
    pub fn pair(&mut self, key: Cell, value: Cell, span: Span) {
        if self.pairs + self.entries == 0 {
            self.first_row = span;
            self.check_titles(key, value, span);
        }
        if self.may_be_decomposed.is_some() {
            self.check_composition(key, span);
        }
        if self.is_suspect(key) || self.is_suspect(value) {
            self.inspect(key, Some(value), span);
        }
        self.pairs += 1;
    }

    /// A row of one column, which maps to itself.
    pub fn entry(&mut self, cell: Cell, span: Span) {
        if self.pairs + self.entries == 0 {
            self.first_row = span;
        }
        if self.is_suspect(cell) {
            self.inspect(cell, None, span);
        }
        if self.may_be_decomposed.is_some() {
            self.check_composition(cell, span);
        }
        if !cell.is_quoted {
            self.tally.count(cell.text, span);
        }
        self.entries += 1;
    }

    /// A row that fills a column after its value.
    pub fn further_column(&mut self, value: &str, span: Span) {
        if !value.trim_ascii().is_empty() {
            self.has_further_columns = true;
            return;
        }
        self.note(Kind::Gap, span, |layout| {
            let help = "put one separator between the key and the value".to_owned();
            let message = "the value is blank, though a later column is not";
            (message.into(), help + &layout.or_confirm("columns", "(1, 2)"))
        });
    }

    /// The warnings, in the order of their rows.
    pub fn warnings(mut self) -> Vec<Fault> {
        if self.layout.options.columns.is_none() {
            if self.pairs + self.entries == 0 {
                let message = "this table has no rows, so it matches nothing";
                return vec![Fault::new(ErrorCode::File, Span::new(self.file, 0, 0), message)];
            }
            self.judge_columns();
        }
        // A slip repeats one habit. Most values spaced, and in every way, is a design.
        let is_spaced_by_design = !self.spaced_values.contains(&0)
            && 2 * self.spaced_values.iter().sum::<usize>() > self.pairs;
        let is_doubt = |(kind, _): &(Kind, Doubt)| match kind {
            Kind::Gap => !self.has_further_columns,
            Kind::CommentedHeader => self.hashed_keys == 1 && self.pairs + self.entries > 1,
            Kind::Titles => self.pairs > 1,
            Kind::SpacedValue => !is_spaced_by_design,
            _ => true,
        };
        self.found = std::mem::take(&mut self.found).into_iter().filter(is_doubt).collect();
        let mut doubts = Vec::from_iter(self.found.into_values());
        doubts.order_by_key(|doubt| doubt.span);
        doubts.dedup_by_key(|doubt| doubt.span);
        let warning = |Doubt { span, message, help, rows }| {
            let others = match rows {
                1 => String::new(),
                2 => " (and in 1 more row)".to_owned(),
                _ => format!(" (and in {} more rows)", rows - 1),
            };
            Fault::new(ErrorCode::File, span, message + &others).help(help)
        };
        doubts.into_iter().map(warning).collect()
    }

    /// Doubts whether the rows were split where their author meant.
    fn judge_columns(&mut self) {
        let (layout, separator) = (self.layout, describe(self.separator));
        if self.pairs > 1 && self.entries == 0 && self.empty_values == self.pairs {
            self.note(Kind::NoValues, self.first_row, |layout| {
                let help = "for a list of words, remove the separator that ends each line";
                let help = help.to_owned() + &layout.or_confirm("columns", "(1, 2)");
                ("every value is empty".into(), help)
            });
        }
        let unsplit = format!("no line has {separator}, so each maps to itself");
        let confirm = layout.or_confirm("columns", "(1, 1)");
        if self.pairs > 0 {
            // Only a `string_file` mixes the two kinds of row.
            if let Some(span) = self.tally.first().filter(|_| self.entries <= self.pairs) {
                let message = format!("this row has no {}", separator.trim_start_matches("a "));
                let help = "put a tab before the value, or repeat the key after one";
                self.note(Kind::Unsplit, span, |_| {
                    (format!("{message}, so it maps to itself"), help.into())
                });
            }
        } else if let Some((index, span)) = self.tally.usual() {
            let option = layout.spell("separator", format_args!("{:?}", SEPARATORS[index]));
            let help = format!("{option} splits the lines into keys and values{confirm}");
            self.note(Kind::Unsplit, span, |_| (unsplit.clone(), help.clone()));
        } else if layout.options.separator.is_some() {
            let help = format!("check the separator{confirm}");
            self.note(Kind::Unsplit, self.first_row, |_| (unsplit.clone(), help.clone()));
        }
    }
}
