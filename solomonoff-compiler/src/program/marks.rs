//! Text with marks, as the compiler's symbols and as the runtime's bytes.

use super::{Mark, Symbol};
use solomonoff_runtime::private::{assembled as assembled_bytes, draft};

/// The bytes that a stage would write for these symbols.
pub(crate) fn encode(symbols: &[Symbol], over_bytes: bool) -> Vec<u8> {
    let mut text = Vec::new();
    symbols.iter().for_each(|&symbol| draft::push_symbol(&mut text, symbol, over_bytes));
    text
}

/// The symbols of a text that has no marks.
pub(crate) fn decode(text: &[u8], over_bytes: bool) -> Vec<Symbol> {
    match over_bytes {
        true => text.iter().copied().map(Symbol::from).collect(),
        false => String::from_utf8_lossy(text).chars().map(Symbol::from).collect(),
    }
}

/// Over bytes, the symbol that keeps a byte from being taken for the start of a mark.
pub(crate) fn escaped(symbol: Symbol) -> Symbol {
    let is_lead = symbol == solomonoff_runtime::private::mark::LEAD.into();
    if is_lead { Mark::Lead.symbol() } else { symbol }
}

/// What the assembler makes of a text, unless a region in it is incomplete or calls a Rust block.
pub(crate) fn assembled(symbols: &[Symbol], over_bytes: bool) -> Option<Vec<Symbol>> {
    let escape = |&symbol| if over_bytes { escaped(symbol) } else { symbol };
    let text = encode(&symbols.iter().map(escape).collect::<Vec<_>>(), over_bytes);
    Some(decode(&assembled_bytes(&text, over_bytes)?, over_bytes))
}
