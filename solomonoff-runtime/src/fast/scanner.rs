//! The scanner, tried only where the first bytes of a match are.

use super::marks::{BLOCK, Marks, boundary};
use super::reader::Reader;
use super::sieve::Sieve;
use super::simd;
use super::stage::{Behind, Stage, staged_for};
use crate::Error;
use crate::engine::scanner::{self, ANY_KIND, Attempt, attempt, start_after};
use crate::engine::{Cursor, Then};
use crate::output::Output;
use crate::table::hints::LARGE;
use crate::table::rows::{Comb, Rows};
use crate::table::{END_CLASS, Table, index, take_varint};
use crate::window::Window;

pub(crate) fn run(
    table: &Table<'_>,
    cursor: &mut Cursor,
    input: &[u8],
    out: &mut dyn Output,
) -> Result<(), Error> {
    #[inline(never)]
    fn sieved(
        table: &Table<'_>,
        cursor: &mut Cursor,
        input: &[u8],
        stage: &mut Stage<'_>,
    ) -> Result<(), Error> {
        scan(table, cursor, input, Some(&mut Sieve::new()), stage)
    }
    staged_for(input, out, |stage| {
        if table.hints.flags & LARGE != 0 && input.len() >= BLOCK / 2 {
            sieved(table, cursor, input, stage)
        } else {
            scan(table, cursor, input, None, stage)
        }
    })
}

/// What a try at each place starts from.
pub(super) struct Haystack<'a> {
    pub reader: Reader<'a>,
    pub input: &'a [u8],
    /// Where this run starts, and the class of the symbol before that.
    start: (usize, u32),
}

impl Haystack<'_> {
    #[inline(always)]
    fn class_before(&self, at: usize) -> u32 {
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
    fn attempt(&self, then: Then, start: usize) -> Attempt {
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
        attempt(table, Comb::of(table), Window::whole(self.input), then, state, start)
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
    let (rows, mut last, mut count) = (Comb::of(reader.table), (0, at), 0);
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

#[inline(never)]
fn scan(
    table: &Table<'_>,
    cursor: &mut Cursor,
    input: &[u8],
    mut sieve: Option<&mut Sieve>,
    stage: &mut Stage<'_>,
) -> Result<(), Error> {
    let text = Haystack { reader: Reader::new(table), input, start: (cursor.mark, cursor.state) };
    // No match goes on past the end, so what the padding holds does not matter.
    let padded = if cursor.then == Then::End { stage.source } else { input };
    let (mut done, mut undecided) = (cursor.mark, false);
    while done < input.len() && !undecided {
        let mut marks = Marks::all(table, input, done);
        simd::widest(
            #[inline(always)]
            || {
                keep_candidates(table, padded, &mut marks);
                if let Some(sieve) = &mut sieve {
                    sieve.narrow(&text, &mut marks);
                }
            },
        );
        (done, undecided) = rewrite(&text, &marks, cursor, stage)?;
    }
    stage.copy_run(cursor.mark, done)?;
    (cursor.state, cursor.at, cursor.mark) = (text.class_before(done), input.len(), done);
    Ok(())
}

/// Tries each mark. Returns the place up to which all is decided, and whether the next try is not.
#[inline(never)]
fn rewrite(
    text: &Haystack<'_>,
    marks: &Marks,
    cursor: &mut Cursor,
    stage: &mut Stage<'_>,
) -> Result<(usize, bool), Error> {
    let mut done = marks.start;
    for (index, &word) in
        marks.words.iter().enumerate().take((marks.end - marks.start).div_ceil(64))
    {
        let mut word = word;
        while word != 0 {
            let at = marks.start + 64 * index + word.trailing_zeros() as usize;
            word &= word - 1;
            match if at < done { Attempt::Failed } else { text.attempt(cursor.then, at) } {
                Attempt::Failed => {}
                Attempt::Undecided => return Ok((at, true)),
                Attempt::Matched { end, action, narrow, .. } => {
                    done = end;
                    match (action, narrow) {
                        (0, _) => {}
                        (_, true) => stage.act(
                            text.reader.table,
                            action,
                            &mut cursor.mark,
                            Behind { at: end, width: 1, narrow_from: at },
                        )?,
                        (_, false) => {
                            stage.act_anywhere(text.reader.table, action, &mut cursor.mark, end)?
                        }
                    }
                }
            }
        }
    }
    Ok((done.max(marks.end), false))
}

#[inline(always)]
fn keep_candidates(table: &Table<'_>, input: &[u8], marks: &mut Marks) {
    let Some((before, offsets)) = table.hints.sets.split_first() else { return };
    if *before != [u8::MAX; 32] {
        let last = (marks.end - marks.start).saturating_sub(1) / 64;
        let in_block = marks.words.get(last).copied().unwrap_or(0);
        marks.require(before, input, 0);
        let mut carry = 1;
        for word in marks.used() {
            (*word, carry) = (*word << 1 | carry, *word >> 63);
        }
        marks.words.iter_mut().skip(last).take(1).for_each(|word| *word &= in_block);
    }
    for (offset, set) in offsets.iter().enumerate() {
        marks.require(set, input, offset);
    }
}
