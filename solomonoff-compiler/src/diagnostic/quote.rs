//! Inputs and outputs as messages show them.

/// Symbols shown from each end of a text that is too long to show whole.
const ENDS: usize = 60;

/// The text itself; a byte is the character with its number.
pub(crate) fn plain(symbols: &[u32]) -> String {
    symbols.iter().filter_map(|&symbol| char::from_u32(symbol)).collect()
}

/// The text as a Rust literal.
pub(crate) fn quote(symbols: &[u32], bytes: bool) -> String {
    if symbols.len() > 3 * ENDS {
        let (start, end) = (&symbols[..ENDS], &symbols[symbols.len() - ENDS..]);
        return format!(
            "{} … {} ({} symbols)",
            quote(start, bytes),
            quote(end, bytes),
            symbols.len()
        );
    }
    if bytes {
        let raw: Vec<u8> = symbols.iter().map(|&symbol| symbol as u8).collect();
        return format!("b\"{}\"", raw.escape_ascii());
    }
    format!("{:?}", plain(symbols))
}
