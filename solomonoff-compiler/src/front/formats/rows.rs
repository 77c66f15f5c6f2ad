//! What the readers of tables share. Cargo runs macros unoptimised, so the loops over a file's
//! bytes here and in the readers use indices, not iterators, and allocate nothing per row.

use crate::diagnostic::source::{FileId, Span};
use crate::program::Symbol;
use crate::program::Table;

/// Broken rows reported for one file. More are most likely one mistake over again.
pub(super) const BROKEN_ROWS: usize = 10;

/// Appends the characters of `text`, or its UTF-8 in a grammar over bytes.
pub(crate) fn push_symbols(symbols: &mut Vec<Symbol>, text: &str, as_bytes: bool) {
    if !as_bytes && !text.is_ascii() {
        return symbols.extend(text.chars().map(Symbol::from));
    }
    let mut rest = text.as_bytes();
    while let [byte, tail @ ..] = rest {
        symbols.push(*byte as Symbol);
        rest = tail;
    }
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
        let span = Span::new(file, start, start + line.len());
        start += line.len() + 1;
        (line, span)
    })
}
