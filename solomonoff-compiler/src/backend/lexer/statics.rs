//! The look-up tables of a lexer's direct code.

use crate::plan::draft::Alphabet;
use solomonoff_runtime::private::lexer::{BLOCK, BLOCKS};

/// Ranges of an alphabet up to which a search is about as fast as a look-up.
const FEW_RANGES: usize = 8;

/// Eight sets to a table, a bit for each.
pub(super) fn sets(sets: &[&[u32]]) -> String {
    let table = |eight: &[&[u32]]| {
        let mut bits = [0u8; 256];
        for (bit, set) in eight.iter().enumerate() {
            set.iter().for_each(|&byte| bits[byte as usize] |= 1 << bit);
        }
        format!("*b\"{}\"", bits.escape_ascii())
    };
    let tables: Vec<String> = sets.chunks(8).map(table).collect();
    match tables.len() {
        0 => String::new(),
        count => format!("static __SETS: [__lexer::Sets; {count}] = [{}];", tables.join(",")),
    }
}

/// The classes of the basic plane, as the runtime's `wide_class` reads them.
pub(super) fn plane(alphabet: &Alphabet) -> String {
    let bytes = plane_bytes(alphabet).unwrap_or_default();
    format!("static __PLANE: &[::core::primitive::u8] = b\"{}\";", bytes.escape_ascii())
}

/// `None` if it is not worth its size, or if a byte cannot number its classes or its lists.
fn plane_bytes(alphabet: &Alphabet) -> Option<Vec<u8>> {
    if alphabet.ranges.iter().filter(|range| range[0] > 0x80).count() <= FEW_RANGES {
        return None;
    }
    let mut classes = Vec::new();
    let ends = alphabet.ranges.iter().skip(1).map(|range| range[0] as usize).chain([usize::MAX]);
    for (&[_, class], end) in alphabet.ranges.iter().zip(ends) {
        classes.resize(end.min(BLOCKS * BLOCK), u8::try_from(class).ok()?);
    }
    let (mut index, mut lists) = (Vec::new(), Vec::new());
    for block in classes.chunks(BLOCK) {
        let list = lists.iter().take_while(|&&known| known != block).count();
        lists.extend((list == lists.len()).then_some(block));
        index.push(u8::try_from(list).ok()?);
    }
    Some([index, lists.concat()].concat())
}
