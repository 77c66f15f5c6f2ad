//! What other formats separate columns and start comments with.

use crate::diagnostic::source::Span;

/// The likeliest first, since a row with an arrow may have commas and spaces too.
pub(super) const SEPARATORS: [&str; 10] = ["->", "=>", "→", "\t", ";", "|", "=", ",", ":", " "];
const ARROWS: usize = 3;
/// Rows that are counted. They tell a list from a table as well as all would.
const SAMPLE_ROWS: usize = 1000;

/// For each of the [`SEPARATORS`], the rows that have it between two texts, and the first of them.
#[derive(Default)]
pub(super) struct Tally {
    found: [(usize, Option<Span>); SEPARATORS.len()],
    rows: usize,
}

impl Tally {
    pub fn count(&mut self, row: &str, span: Span) {
        if self.rows == SAMPLE_ROWS {
            return;
        }
        self.rows += 1;
        let row = row.trim_ascii();
        for (separator, (rows, first)) in SEPARATORS.into_iter().zip(&mut self.found) {
            let splits = |(key, value): (&str, &str)| {
                !key.is_empty() && !value.is_empty() && !value.starts_with("//")
            };
            if row.as_bytes().contains(&separator.as_bytes()[0])
                && row.split_once(separator).is_some_and(splits)
            {
                *rows += 1;
                first.get_or_insert(span);
            }
        }
    }

    /// The first row that has any of them.
    pub fn first(&self) -> Option<Span> {
        self.found.iter().filter_map(|&(_, first)| first).min()
    }

    /// The index of a separator that too many rows have for a list of words, and its
    /// first row. Phrases have spaces and punctuation, so those must be in nearly every row.
    pub fn usual(&self) -> Option<(usize, Span)> {
        self.found.iter().enumerate().find_map(|(index, &(rows, first))| {
            let percent = match SEPARATORS[index] {
                _ if index < ARROWS => 50,
                " " => 90,
                _ => 66,
            };
            Some((index, first?)).filter(|_| 100 * rows >= percent * self.rows)
        })
    }
}

/// The mark that a line would be a comment by, and whether text follows it as in a sentence.
/// `#fff` and `//host` may be keys.
pub(crate) fn comment_mark(line: &str) -> Option<(&'static str, bool)> {
    let line = line.trim_ascii_start();
    let mark = match line.as_bytes() {
        [b'#', ..] => "#",
        [b'/', b'/', ..] => "//",
        [b'-', b'-', b' ', ..] => "--",
        [b';', b' ' | b';', ..] => ";",
        [b'%', b' ', ..] => "%",
        _ => return None,
    };
    let text = line.trim_start_matches(&mark[..1]).strip_prefix(' ');
    Some((
        mark,
        text.is_some_and(|text| text.trim_start_matches(' ').starts_with(char::is_alphanumeric)),
    ))
}
