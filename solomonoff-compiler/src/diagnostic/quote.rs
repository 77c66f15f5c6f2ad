//! Inputs and outputs as messages show them.

use solomonoff_runtime::private::mark::{LEAD, Mark};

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
    if symbols.iter().any(|&symbol| Mark::of_symbol(symbol).is_some()) {
        let shown = |&symbol: &u32| match Mark::of_symbol(symbol) {
            Some(mark) => show(mark),
            None => {
                let alone = quote(&[symbol], bytes);
                alone[1 + usize::from(bytes)..alone.len() - 1].to_owned()
            }
        };
        return format!("\"{}\"", symbols.iter().map(shown).collect::<String>());
    }
    if bytes {
        let raw: Vec<u8> = symbols.iter().map(|&symbol| symbol as u8).collect();
        return format!("b\"{}\"", raw.escape_ascii());
    }
    format!("{:?}", plain(symbols))
}

/// A template before it is filled in reads as `⟦⟨a⟩⟨b⟩ → {1}-{0}⟧`.
fn show(mark: Mark) -> String {
    match mark {
        Mark::Use(number) => format!("{{{number}}}"),
        Mark::Lead => LEAD.escape_ascii().to_string(),
        Mark::Open => "⟦".into(),
        Mark::Close => "⟧".into(),
        Mark::Begin(_) => "⟨".into(),
        Mark::End(_) => "⟩".into(),
        Mark::Template | Mark::Each(_) => " → ".into(),
        Mark::Parse { .. } => " → characters".into(),
        _ => "{…}".into(),
    }
}
