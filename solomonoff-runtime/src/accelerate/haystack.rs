//! One try of the scanner, on a window that is one slice.

use super::candidates::boundary;
use super::reader::Reader;
use crate::engine::Then;
use crate::engine::scanner::{self, ANY_KIND, Attempt, attempt, start_after};
use crate::engine::window::Window;
use crate::format::rows::{Overlay, Rows};
use crate::format::{END_CLASS, index, take_varint};

/// What a try at each place starts from.
pub(super) struct Haystack<'a> {
    pub reader: Reader<'a>,
    pub input: &'a [u8],
    /// Where this run starts, and the class of the symbol before that.
    pub start: (usize, u32),
}

impl Haystack<'_> {
    #[inline(always)]
    pub fn class_before(&self, at: usize) -> u32 {
        match self.input.get(at.wrapping_sub(1)).and_then(|&byte| self.reader.narrow(byte)) {
            Some(class) if at != self.start.0 => class,
            _ => self.unusual_class_before(at),
        }
    }

    #[inline(never)]
    fn unusual_class_before(&self, at: usize) -> u32 {
        if at == self.start.0 {
            return self.start.1;
        }
        self.reader
            .read(self.input, boundary(self.reader.table, self.input, at - 1))
            .map_or(0, |(class, _)| class)
    }

    /// The state that starts a try at `at`, or 0.
    #[inline(always)]
    pub fn start_at(&self, at: usize) -> u32 {
        start_after(self.reader.table, self.class_before(at))
    }

    /// [`attempt`], which is quicker when the last matches reached are the right ones.
    #[inline(always)]
    pub fn attempt(&self, then: Then, start: usize) -> Attempt {
        let (table, first_state) = (self.reader.table, self.start_at(start));
        let Some(Farthest { matches, end, count }) =
            farthest(self.reader, self.input, then, first_state, start)
        else {
            return self.attempt_in_general(then, first_state, start);
        };
        if count == 0 {
            return Attempt::Failed;
        }
        let mut list = table.actions.get(index(matches)..).unwrap_or_default();
        let (head, kinds, action) =
            (take_varint(&mut list), take_varint(&mut list), take_varint(&mut list));
        let next_class = || self.reader.read(self.input, end).map_or(END_CLASS, |(class, _)| class);
        if kinds == ANY_KIND || kinds & scanner::kind_of(table, next_class()) != 0 {
            return Attempt::Matched { end, action, last_class: 0, narrow: true };
        }
        if count == 1 && head / 2 == 1 {
            Attempt::Failed
        } else {
            self.attempt_in_general(then, first_state, start)
        }
    }

    #[inline(never)]
    fn attempt_in_general(&self, then: Then, state: u32, start: usize) -> Attempt {
        let table = self.reader.table;
        attempt(table, Overlay::of(table), Window::whole(self.input), then, state, start)
    }
}

/// The last of the `count` lists of matches on a try's way, and where they end.
struct Farthest {
    matches: u32,
    end: usize,
    count: usize,
}

/// `None` if the way leads to a longer symbol, or to input that is yet to come.
#[inline(always)]
fn farthest(
    reader: Reader<'_>,
    input: &[u8],
    then: Then,
    mut state: u32,
    mut at: usize,
) -> Option<Farthest> {
    let (rows, mut last, mut count) = (Overlay::of(reader.table), (0, at), 0);
    while let Some(&byte) = input.get(at)
        && let Some(cell) = rows.find(state, reader.narrow(byte)?)
    {
        (state, at, count) = (cell.next, at + 1, count + usize::from(cell.payload != 0));
        last = core::hint::select_unpredictable(cell.payload != 0, (cell.payload, at), last);
    }
    (at < input.len() || then == Then::End).then_some(Farthest {
        matches: last.0,
        end: last.1,
        count,
    })
}
