//! A transform's steps, as 32-bit words that refer to one another by their places.
//!
//! Place 0 is never referred to, so 0 can mean "none". A *list* is a count and that many items.

use crate::format::utf8::decode_wide;
use crate::format::{Table, index};

/// The place of the first step.
pub(crate) const ROOT: u32 = 0;
/// The place of a class map that marks the characters after which no cut may fall, or 0.
pub(crate) const STICKY: u32 = 1;

/// The first word of each kind of step, and the words that follow it.
pub(crate) mod step {
    /// A list of steps.
    pub const SEQUENCE: u32 = 1;
    /// A class map of its members, a step, and a list of trackers. A tracker is a pass, a slot,
    /// and a list of slots.
    pub const FILTER: u32 = 2;
    /// A class map, a slot, and for each state of the context before, a code and the place of a row.
    pub const PASS: u32 = 3;
    /// A class map of combining classes, and a question.
    pub const REORDER: u32 = 4;
    /// The same, and the place of a row that gives a starter its row of composites.
    pub const COMPOSE: u32 = 5;
}

/// A *code* is the place of a state of the automaton that picks a rule or, with this bit, of the
/// rule. A state is a question, its codes at a run's end and at the text's end, and a row of codes.
pub(crate) const DECIDED: u32 = 1 << 31;

/// In a row's count: its cells are pairs of a class and a value, in order.
pub(crate) const SPARSE: u32 = 1 << 31;

/// A rule is the length of its key or this, the place of its three patterns, the shift of its
/// cursor, and two lists of pieces: those before the cursor and those after.
pub(crate) const VARIES: u32 = u32::MAX;

/// A piece is two words: a character and its class, or one of these and a number.
pub(crate) mod piece {
    /// The text of this segment.
    pub const SEGMENT: u32 = 0x11_0000;
    /// The place of a step, followed by the list of pieces that it is to transform.
    pub const CALL: u32 = 0x11_0001;
    /// The place of a radix and a least count of digits, followed by a list of pieces. Their last
    /// character is written as a number.
    pub const NUMBER: u32 = 0x11_0002;
    /// As `NUMBER`, for the first UTF-16 unit of a character that has two.
    pub const HIGH_UNIT: u32 = 0x11_0003;
    /// The same for the second.
    pub const LOW_UNIT: u32 = 0x11_0004;
    /// As `NUMBER`, but the pieces are digits, and their character is written.
    pub const CHARACTER: u32 = 0x11_0005;
}

/// The first word of each kind of pattern, and the words that follow it.
pub(crate) mod pattern {
    /// Whether it also matches the edge of the text, and a list of words with a bit for each class.
    pub const ONE: u32 = 1;
    /// A list of patterns that follow one another.
    pub const ALL: u32 = 2;
    /// A list of patterns, of which the first that matches is taken.
    pub const FIRST: u32 = 3;
    /// The least and the most rounds, and a pattern.
    pub const REPEAT: u32 = 4;
    /// Its number, and a pattern.
    #[cfg(feature = "write")]
    pub const SEGMENT: u32 = 5;
}

/// The table's `rows` are the class maps, which have 16 bits for each class of its alphabet.
#[derive(Clone, Copy)]
pub(crate) struct Program<'t> {
    pub table: &'t Table<'t>,
    pub words: Words<'t>,
}

impl<'t> Program<'t> {
    #[inline]
    pub fn new(table: &'t Table<'t>, words: &'t [u8]) -> Self {
        Program { table, words: Words::new(words) }
    }

    #[inline(always)]
    pub fn map(self, map: u32, class: u16) -> u32 {
        let maps: &[[u8; 2]] = self.table.rows.as_chunks().0;
        let value = maps.get(index(map.wrapping_add(class.into())));
        value.map_or(0, |value| u16::from_le_bytes(*value).into())
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Words<'t>(&'t [[u8; 4]]);

impl<'t> Words<'t> {
    #[inline]
    pub fn new(bytes: &'t [u8]) -> Self {
        Words(bytes.as_chunks().0)
    }

    #[inline(always)]
    pub fn get(self, place: u32) -> u32 {
        self.0.get(index(place)).map_or(0, |word| u32::from_le_bytes(*word))
    }

    /// The words from `place` on, or zeros if the table ends too soon.
    #[inline(always)]
    pub fn take<const COUNT: usize>(self, place: u32) -> [u32; COUNT] {
        let words = self.0.get(index(place)..).and_then(<[_]>::first_chunk::<COUNT>);
        words.map_or([0; COUNT], numbers)
    }

    /// The items of the list at `place`, each of `WIDTH` words.
    #[inline(always)]
    pub fn list<const WIDTH: usize>(
        self,
        place: u32,
    ) -> impl DoubleEndedIterator<Item = [u32; WIDTH]> + use<'t, WIDTH> {
        let items = self.0.get(index(place.saturating_add(1))..).unwrap_or_default();
        let items = items.as_chunks::<WIDTH>().0.get(..index(self.get(place)));
        items.unwrap_or_default().iter().map(numbers)
    }

    /// A *row* is the value of most classes, a first class, a count, and that many cells.
    #[inline(always)]
    pub fn row(self, place: u32, class: u32) -> u32 {
        let [usual, first, count] = self.take(place);
        let cells = place.wrapping_add(3);
        if count & SPARSE != 0 {
            return self.search(cells, count & !SPARSE, class).unwrap_or(usual);
        }
        let cell = class.wrapping_sub(first);
        if cell < count { self.get(cells.wrapping_add(cell)) } else { usual }
    }

    fn search(self, mut first: u32, mut count: u32, class: u32) -> Option<u32> {
        while count > 1 {
            let half = count / 2;
            let middle = first.wrapping_add(2 * half);
            first = if self.get(middle) <= class { middle } else { first };
            count -= half;
        }
        let [found, value] = self.take(first);
        (found == class).then_some(value)
    }
}

/// `array::map` would do, but it is not always inlined, and then takes a third of the time.
#[inline(always)]
pub(super) fn numbers<const COUNT: usize>(words: &[[u8; 4]; COUNT]) -> [u32; COUNT] {
    let mut numbers = [0; COUNT];
    let mut at = 0;
    while at < COUNT {
        numbers[at] = u32::from_le_bytes(words[at]);
        at += 1;
    }
    numbers
}

/// The first character of `text`, and its length.
#[inline(always)]
pub(super) fn decode(text: &[u8]) -> Option<(u32, usize)> {
    let tail = |byte: u8| u32::from(byte & 0x3F);
    Some(match *text {
        [] => return None,
        [lead @ ..0x80, ..] => (lead.into(), 1),
        [lead @ ..0xE0, last, ..] => (u32::from(lead & 0x1F) << 6 | tail(last), 2),
        [lead @ ..0xF0, middle, last, ..] => {
            (u32::from(lead & 0xF) << 12 | tail(middle) << 6 | tail(last), 3)
        }
        [lead, ..] => {
            let (symbol, length) = decode_wide(lead, text);
            (symbol, length.min(text.len()))
        }
    })
}
