//! What a state that is never left writes for each symbol.
//!
//! ```text
//! replace('<':"&lt;" | 'ж':"zh" | '…':"...")
//! bytes      3C writes &lt;    D0 writes nothing    E2 is slow    any other writes itself
//! pairs      after D0: B6 writes zh, and the other 63 write both of their bytes
//! triples    after E2 80: the same for A6; after E2 and any other, nothing changes
//! ```

use super::spelling;
use crate::ordered::OrderedMap;
use crate::plan::draft::{
    Arithmetic, ByteMap, ByteSet, Draft, END_CLASS, Entry, OnePass, Piece, push_symbol,
};

/// States among which one that is never left is sought. Those before it write a prefix.
const MOST_STATES: usize = 8;
/// One-byte symbols that must stay as they are for a search of the others to pay.
const QUORUM: usize = 48;
/// The same for a map that vectors can do.
const QUORUM_FOR_VECTORS: usize = 112;
/// Rows of 16 bytes that may be shifted. Each takes a look-up for every vector.
const MOST_SHIFTED_ROWS: usize = 8;
/// Rows of three-byte characters that any map may have. It gets one more for every few ranges of its
/// alphabet, so that the table stays in proportion to the grammar.
const FREE_ROWS: usize = 32;
const RANGES_PER_ROW: usize = 8;
const MOST_ROWS: usize = 1000;

/// `None` unless the automaton soon comes to such a state.
pub(super) fn build(draft: &Draft, body: &OnePass) -> Option<ByteMap> {
    let (alphabet, dfa) = (&draft.alphabet, &body.dfa);
    let reads = |state| dfa.row(state).iter().filter(|step| step.class != END_CLASS);
    let state = (0..dfa.states()).filter(|_| dfa.states() <= MOST_STATES).find(|&state| {
        // Every step leads there or to a later state, so the others take a few symbols at most.
        let leads_on = |from| {
            reads(from).all(|step| {
                step.next as usize == state || from != state && step.next as usize > from
            })
        };
        body.held[state] == 0 && reads(state).next().is_some() && (0..dfa.states()).all(leads_on)
    })?;
    let mut outputs = Outputs { draft, body, state, text: Vec::new() };
    let changing = spelling::first_bytes(alphabet, |class| outputs.changes(class));
    let mut map = ByteMap {
        state: state as u32,
        leaving: None,
        simple: true,
        bytes: Vec::new(),
        rows: Vec::new(),
        pairs: Vec::new(),
        triples: Vec::new(),
        arithmetic: None,
        affixes: outputs.affixes(),
    };
    for byte in 0..=u8::MAX {
        let (changes, is_symbol) = (changing.contains(byte), byte < 0x80 || alphabet.over_bytes);
        let entry = match byte {
            _ if !changes => Entry::new(&[byte]),
            _ if is_symbol => outputs.entry(byte.into()),
            0xE0.. => Entry::SLOW,
            // The first byte of two writes nothing, and picks the row for the second.
            _ => {
                map.pairs.push((byte, map.rows.len()));
                map.rows.push(outputs.row(u32::from(byte & 0x1F)));
                Entry::new(&[])
            }
        };
        map.simple &= !changes || is_symbol && entry != Entry::SLOW;
        map.bytes.push(entry);
    }
    if !alphabet.over_bytes {
        outputs.add_triples(&mut map);
    }
    map.arithmetic = shifts(&map.bytes).or_else(|| nibbles(&map.bytes));
    let quorum = if map.arithmetic.is_some() { QUORUM_FOR_VECTORS } else { QUORUM };
    let unchanged = (0..0x80).filter(|&byte| !changing.contains(byte)).count();
    map.leaving = Some(changing).filter(|_| unchanged >= quorum);
    Some(map)
}

struct Outputs<'o> {
    draft: &'o Draft,
    body: &'o OnePass,
    state: usize,
    text: Vec<u8>,
}

impl<'o> Outputs<'o> {
    /// `None` if the class is rejected.
    fn pieces(&self, class: u32) -> Option<&'o [Piece]> {
        Some(self.draft.actions.get(self.body.dfa.find(self.state, class)?.effect).pieces)
    }

    /// The text that the first state writes before what the map's would, and the text at the end.
    fn affixes(&self) -> Option<[Vec<u8>; 2]> {
        let (dfa, actions) = (&self.body.dfa, &self.draft.actions);
        let mut prefix = None;
        // A map may have thousands of classes, and mostly no state before it.
        let classes = if self.state == 0 { 0 } else { self.draft.alphabet.class_count() };
        for class in END_CLASS + 1..classes {
            let Some(pieces) = self.pieces(class) else { continue };
            let step = dfa.find(0, class).filter(|step| step.next as usize == self.state)?;
            let before = actions.get(step.effect).pieces.strip_suffix(pieces)?;
            (*prefix.get_or_insert(before) == before).then_some(())?;
        }
        let spell = |pieces: &[Piece]| {
            let mut text = Vec::new();
            for piece in pieces {
                let Piece::Symbol(symbol) = *piece else { return None };
                push_symbol(&mut text, symbol, self.draft.alphabet.over_bytes);
            }
            Some(text)
        };
        Some([spell(prefix.unwrap_or_default())?, spell(self.pieces(END_CLASS)?)?])
    }

    fn changes(&self, class: u32) -> bool {
        self.pieces(class) != Some(&[Piece::Input(1)])
    }

    fn entry(&mut self, symbol: u32) -> Entry {
        let alphabet = &self.draft.alphabet;
        let Some(pieces) = self.pieces(alphabet.class_of(symbol)) else { return Entry::SLOW };
        self.text.clear();
        for piece in pieces {
            let written = if let Piece::Symbol(written) = *piece { written } else { symbol };
            push_symbol(&mut self.text, written, alphabet.over_bytes);
        }
        Entry::new(&self.text)
    }

    /// The entries of the characters whose code points over 64 are `block`.
    fn row(&mut self, block: u32) -> [Entry; 64] {
        std::array::from_fn(|low| self.entry(64 * block + low as u32))
    }

    fn add_triples(&mut self, map: &mut ByteMap) {
        let ranges = &self.draft.alphabet.ranges;
        let most = MOST_ROWS.min(map.rows.len() + FREE_ROWS + ranges.len() / RANGES_PER_ROW);
        // A block that is all of one class, and writes none of its input, shares that class's row. So do
        // the slow ones.
        let (mut shared, mut range) = (OrderedMap::new(), 0);
        for block in
            (0x800 / 64..0x1_0000 / 64).filter(|block| !(0xD800..0xE000).contains(&(64 * block)))
        {
            while ranges.get(range + 1).is_some_and(|next| next[0] <= 64 * block) {
                range += 1;
            }
            let inside = &ranges[range..]
                [..ranges[range..].partition_point(|range| range[0] < 64 * block + 64)];
            if !inside.iter().any(|range| self.changes(range[1])) {
                continue;
            }
            let is_text = |pieces: &[Piece]| !pieces.contains(&Piece::Input(1));
            let key = match *inside {
                _ if map.rows.len() >= most => Some(None),
                [[_, class]] if self.pieces(class).is_none_or(is_text) => Some(Some(class)),
                _ => None,
            };
            let row = key.and_then(|key| shared.get(&key).copied()).unwrap_or_else(|| {
                map.rows.push(if key == Some(None) { [Entry::SLOW; 64] } else { self.row(block) });
                shared.extend(key.map(|key| (key, map.rows.len() - 1)));
                map.rows.len() - 1
            });
            map.triples.push((block, row));
        }
    }
}

/// If most of the ASCII that changes becomes one byte each.
fn shifts(entries: &[Entry]) -> Option<Arithmetic> {
    let (mut rows, mut others, mut balance) = (OrderedMap::new(), ByteSet::default(), 0);
    for (byte, entry) in (0..=u8::MAX).zip(entries) {
        match entry.output() {
            Some(&[same]) if same == byte => {}
            Some(&[other]) => {
                rows.entry(byte & 0xF0).or_insert([0; 16])[usize::from(byte & 15)] =
                    other.wrapping_sub(byte);
                balance += 1;
            }
            _ => {
                others.insert(byte);
                // One of these in 64 bytes spoils the vector, so hardly any may be common.
                balance -=
                    if byte.is_ascii_graphic() || byte.is_ascii_whitespace() { 64 } else { 0 };
            }
        }
    }
    (balance > 0 && rows.len() <= MOST_SHIFTED_ROWS)
        .then(|| Arithmetic::Shifts { rows: rows.into_iter().collect(), others })
}

fn nibbles(entries: &[Entry]) -> Option<Arithmetic> {
    let byte_of = |byte: usize, at: usize| {
        entries[byte].output().and_then(|output| output.get(at)).copied().unwrap_or(0)
    };
    let high: [u8; 16] = std::array::from_fn(|nibble| byte_of(16 * nibble, 0));
    let low: [u8; 16] = std::array::from_fn(|nibble| byte_of(nibble, 1));
    let fits =
        |(byte, entry): (usize, &Entry)| entry.output() == Some(&[high[byte / 16], low[byte % 16]]);
    entries.iter().enumerate().all(fits).then_some(Arithmetic::Nibbles([high, low]))
}
