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

/// Symbols that are gathered before they are appended. Unoptimised, a store into an array costs a
/// fraction of a `push`.
const BATCH: usize = 96;

/// Appends the characters of `text`, or its UTF-8 in a grammar over bytes.
pub(crate) fn push_symbols(symbols: &mut Vec<Symbol>, text: &str, as_bytes: bool) {
    let (mut batch, mut rest) = ([0; BATCH], text);
    while rest.len() > BATCH {
        let piece;
        (piece, rest) = rest.split_at(rest.floor_char_boundary(BATCH));
        let filled = gather(&mut batch, 0, piece, as_bytes);
        symbols.extend_from_slice(&batch[..filled]);
    }
    let filled = gather(&mut batch, 0, rest, as_bytes);
    symbols.extend_from_slice(&batch[..filled]);
}

/// Stores the symbols of `text`, which must fit, from `filled` on, and gives where they end.
fn gather(batch: &mut [Symbol; BATCH], mut filled: usize, text: &str, as_bytes: bool) -> usize {
    let (bytes, length, mut at) = (text.as_bytes(), text.len(), 0);
    while at < length {
        let mut symbol = bytes[at] as Symbol;
        at += 1;
        if symbol >= 0x80 && !as_bytes {
            // `chars` takes several calls for each character, none of which is inlined.
            symbol &= if symbol < 0xE0 { 0x1F } else { 0x0F };
            while at < length && bytes[at] & 0xC0 == 0x80 {
                symbol = symbol << 6 | (bytes[at] & 0x3F) as Symbol;
                at += 1;
            }
        }
        batch[filled] = symbol;
        filled += 1;
    }
    filled
}

pub(crate) fn symbols_of(text: &str, as_bytes: bool) -> Vec<Symbol> {
    let mut symbols = Vec::with_capacity(text.len());
    push_symbols(&mut symbols, text, as_bytes);
    symbols
}

pub(super) fn push_row(table: &mut Table, key: &str, value: &str, as_bytes: bool, span: Span) {
    let symbols = table.symbols();
    let mut value_at = symbols.len();
    if key.len() + value.len() <= BATCH {
        let mut batch = [0; BATCH];
        let key_length = gather(&mut batch, 0, key, as_bytes);
        let filled = gather(&mut batch, key_length, value, as_bytes);
        symbols.extend_from_slice(&batch[..filled]);
        value_at += key_length;
    } else {
        push_symbols(symbols, key, as_bytes);
        value_at = symbols.len();
        push_symbols(symbols, value, as_bytes);
    }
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
