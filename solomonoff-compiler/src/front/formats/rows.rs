//! What the readers of tables share. Cargo runs macros unoptimised, so the loops over a file's
//! bytes here and in the readers use indices, not iterators, and allocate nothing per row.

use crate::diagnostic::source::{FileId, Span};
use crate::program::Symbol;
use crate::program::Table;

/// Broken rows reported for one file. More are most likely one mistake over again.
pub(super) const BROKEN_ROWS: usize = 10;

/// The byte order mark.
pub(super) const MARK: char = '\u{feff}';

/// The length of the byte order marks at the start of a line, where joining files leaves them.
/// One that is a whole field is the key of a row that maps it.
pub(super) fn mark_length(line: &str, separator: &str) -> usize {
    let rest = line.trim_start_matches(MARK);
    if rest.starts_with(separator) { 0 } else { line.len() - rest.len() }
}

/// Appends the characters of `text`, or its UTF-8 in a grammar over bytes.
pub(crate) fn push_symbols(symbols: &mut Vec<Symbol>, text: &str, as_bytes: bool) {
    // Unoptimised, a store into an array costs a fraction of a `push`.
    const BATCH: usize = 32;
    let (bytes, length) = (text.as_bytes(), text.len());
    let (mut batch, mut filled, mut at) = ([0; BATCH], 0, 0);
    while at < length {
        if bytes[at] >= 0x80 && !as_bytes {
            symbols.extend_from_slice(&batch[..filled]);
            return symbols.extend(text[at..].chars().map(Symbol::from));
        }
        if filled == BATCH {
            symbols.extend_from_slice(&batch);
            filled = 0;
        }
        batch[filled] = bytes[at] as Symbol;
        (filled, at) = (filled + 1, at + 1);
    }
    symbols.extend_from_slice(&batch[..filled]);
}

pub(crate) fn symbols_of(text: &str, as_bytes: bool) -> Vec<Symbol> {
    let mut symbols = Vec::with_capacity(text.len());
    push_symbols(&mut symbols, text, as_bytes);
    symbols
}

pub(super) fn push_row(table: &mut Table, key: &str, value: &str, as_bytes: bool, span: Span) {
    push_symbols(table.symbols(), key, as_bytes);
    let value_at = table.symbols().len();
    push_symbols(table.symbols(), value, as_bytes);
    table.end_row(value_at, 0, span);
}

/// Each line of a decoded file, with its span.
pub(super) fn lines(text: &str, file: FileId) -> impl Iterator<Item = (&str, Span)> {
    let mut start = 0;
    text.split('\n').map(move |line| {
        let marks = if let [0xEF, ..] = line.as_bytes() { mark_length(line, "\t") } else { 0 };
        let span = Span::new(file, start + marks, start + line.len());
        start += line.len() + 1;
        (if marks == 0 { line } else { &line[marks..] }, span)
    })
}
