//! What a one-state automaton writes for each byte.

use super::spelling;
use crate::plan::draft::{ByteMap, Dfa, Draft, Home, LONGEST_ENTRY, Piece};

pub(super) fn build(draft: &Draft, dfa: &Dfa, home: Option<Home>) -> ByteMap {
    let Draft { alphabet, actions, .. } = draft;
    let action_of = |class| dfa.find(0, class).map(|step| actions.get(step.effect));
    let output_of = |symbol: u32| {
        let spell = |piece: &Piece| match *piece {
            Piece::Symbol(written) => spelling::encode(written, alphabet.over_bytes),
            Piece::Input(_) => spelling::encode(symbol, alphabet.over_bytes),
        };
        let output: Vec<u8> =
            action_of(alphabet.class_of(symbol))?.pieces.iter().flat_map(spell).collect();
        (output.len() <= LONGEST_ENTRY).then_some(output)
    };
    let changing = spelling::first_bytes(alphabet, |class| {
        action_of(class).is_none_or(|action| !action.only_copies())
    });
    let mut map = ByteMap { home, simple: home.is_some(), bytes: Vec::new(), pairs: Vec::new() };
    for byte in 0..=u8::MAX {
        let (changes, is_symbol) = (changing.contains(byte), byte < 0x80 || alphabet.over_bytes);
        let entry = match byte {
            _ if is_symbol => output_of(byte.into()),
            _ if !changes => Some(vec![byte]),
            0xE0.. => None,
            // The first byte of two writes nothing, and picks the row for the second.
            _ => {
                let row: Vec<_> =
                    (0..64).map(|low| output_of(u32::from(byte & 0x1F) << 6 | low)).collect();
                row.iter().any(Option::is_some).then(|| {
                    map.pairs.push((byte, row));
                    Vec::new()
                })
            }
        };
        map.simple &= !changes || is_symbol && entry.is_some();
        map.bytes.push(entry);
    }
    map
}
