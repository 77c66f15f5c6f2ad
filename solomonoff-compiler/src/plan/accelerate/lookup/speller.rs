//! The key and the output along one path of an automaton.

use crate::plan::draft::{ActionId, Draft, LONGEST_KEY, Piece};

/// Symbols of a class that are each spelled. No list of keys treats more of them alike.
const LARGEST_CLASS: usize = 16;

pub(super) struct Speller<'d> {
    pub draft: &'d Draft,
    /// The symbols of each class; one more than [`LARGEST_CLASS`] if there are too many.
    members: Vec<Vec<u32>>,
    /// Symbols that may still be read.
    budget: u64,
    symbols: Vec<u32>,
    pub key: Vec<u8>,
    pub output: Vec<u8>,
}

/// The lengths of a path, to go back to.
#[derive(Clone, Copy)]
pub(super) struct Place([usize; 3]);

impl<'d> Speller<'d> {
    pub fn new(draft: &'d Draft, budget: u64) -> Self {
        let alphabet = &draft.alphabet;
        let mut members = vec![Vec::new(); alphabet.class_count() as usize];
        let end = if alphabet.over_bytes { 0x100 } else { 0x11_0000 };
        let ends = alphabet.ranges.iter().skip(1).map(|range| range[0]).chain([end]);
        for (&[first, class], end) in alphabet.ranges.iter().zip(ends) {
            let members = &mut members[class as usize];
            let symbols = (first..end.min(0xD800)).chain(first.max(0xE000)..end);
            members.extend(symbols.take(LARGEST_CLASS + 1 - members.len()));
        }
        Speller { draft, members, budget, symbols: vec![], key: vec![], output: vec![] }
    }

    /// The symbols of a class, or the first few if it is large.
    pub fn some_of(&self, class: u32) -> &[u32] {
        self.members.as_slice().get(class as usize).map_or(&[], Vec::as_slice)
    }

    /// How many symbols a class has, unless it is too large to spell.
    pub fn count(&self, class: u32) -> Option<usize> {
        let count = self.some_of(class).len();
        (count <= LARGEST_CLASS).then_some(count)
    }

    pub fn place(&self) -> Place {
        Place([self.symbols.len(), self.key.len(), self.output.len()])
    }

    pub fn go_back(&mut self, Place([symbols, key, output]): Place) {
        self.symbols.truncate(symbols);
        self.key.truncate(key);
        self.output.truncate(output);
    }

    /// Pays for a step into a key. `None` once the keys are too many or too long, as they are round
    /// any loop. That also bounds the callers' recursion.
    pub fn spend(&mut self) -> Option<()> {
        self.budget = self.budget.checked_sub(1)?;
        (self.key.len() <= LONGEST_KEY).then_some(())
    }

    pub fn read(&mut self, symbol: u32) -> Option<()> {
        self.symbols.push(symbol);
        push(&mut self.key, symbol, self.draft.alphabet.over_bytes)
    }

    /// `None` if it writes what is no symbol, such as a mark for a later stage.
    pub fn write(&mut self, action: ActionId) -> Option<()> {
        let (pieces, mut at) = (self.draft.actions.get(action).pieces, 0);
        while at < pieces.len() {
            let symbol = match pieces[at] {
                Piece::Symbol(symbol) => symbol,
                Piece::Input(back) => self.symbols[self.symbols.len() - back as usize],
            };
            push(&mut self.output, symbol, self.draft.alphabet.over_bytes)?;
            at += 1;
        }
        Some(())
    }
}

fn push(text: &mut Vec<u8>, symbol: u32, over_bytes: bool) -> Option<()> {
    if symbol < 0x80 {
        text.push(symbol as u8);
    } else if over_bytes {
        text.push(symbol.try_into().ok()?);
    } else {
        text.extend_from_slice(char::from_u32(symbol)?.encode_utf8(&mut [0; 4]).as_bytes());
    }
    Some(())
}
