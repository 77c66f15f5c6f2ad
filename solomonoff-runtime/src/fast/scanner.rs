//! The scanner, tried only where the first bytes of a match are.

use super::marks::{BLOCK, Marks, boundary};
use super::stage::{Stage, staged};
use super::{SHORT_INPUT, simd};
use crate::Error;
use crate::engine::Cursor;
use crate::engine::action::Writer;
use crate::engine::scanner::{self, Attempt, attempt, start_after};
use crate::output::Output;
use crate::table::Table;
use crate::table::hints::LARGE;
use crate::table::rows::{Comb, Rows};
use crate::window::Window;

/// Below this, marking costs more than it saves.
const WORTH_MARKING: usize = 12;

pub(crate) fn run(
    table: &Table<'_>,
    cursor: &mut Cursor,
    input: &[u8],
    out: &mut dyn Output,
) -> Result<(), Error> {
    if input.len() - cursor.mark > SHORT_INPUT {
        return long(table, cursor, input, out);
    }
    staged::<256>(
        out,
        #[inline(always)]
        |stage| {
            if input.len() < WORTH_MARKING || !simd::is_vectorised() {
                return scanner::run::<Comb<'_>>(table, cursor, Window::whole(input), stage);
            }
            scan(table, cursor, input, None, stage)
        },
    )
}

#[inline(never)]
fn long(
    table: &Table<'_>,
    cursor: &mut Cursor,
    input: &[u8],
    out: &mut dyn Output,
) -> Result<(), Error> {
    super::staged_for(input.len(), out, |stage| {
        if table.hints.flags & LARGE != 0 && input.len() >= BLOCK / 2 {
            return scan(
                table,
                cursor,
                input,
                Some(&mut Sieve { walkers: [Walker::default(); BLOCK], passed: [0; BLOCK] }),
                stage,
            );
        }
        scan(table, cursor, input, None, stage)
    })
}

/// What a try at each place starts from.
#[derive(Clone, Copy)]
struct Text<'a> {
    table: &'a Table<'a>,
    input: &'a [u8],
    /// Where this run starts, and the class of the symbol before that.
    start: (usize, u32),
}

impl Text<'_> {
    #[inline(always)]
    fn class_before(&self, at: usize) -> u32 {
        match self.input.get(at.wrapping_sub(1)) {
            _ if at == self.start.0 => self.start.1,
            Some(&byte) if byte < 0x80 => self.table.class_of(byte.into()),
            _ => {
                let symbol =
                    self.input.get(boundary(self.table, self.input, at - 1)..).unwrap_or_default();
                self.table.read(symbol).map_or(0, |(class, _)| class)
            }
        }
    }
}

#[inline(never)]
fn scan(
    table: &Table<'_>,
    cursor: &mut Cursor,
    input: &[u8],
    mut sieve: Option<&mut Sieve>,
    stage: &mut Stage<'_>,
) -> Result<(), Error> {
    simd::widest(
        #[inline(always)]
        || {
            let (rows, window) = (Comb::of(table), Window::whole(input));
            let text = Text { table, input, start: (cursor.mark, cursor.state) };
            let mut writer = Writer::new(table, window, cursor.mark, stage);
            // Everything before this is decided.
            let mut done = cursor.mark;
            'blocks: while done < input.len() {
                let mut marks = candidates(table, input, done);
                if let Some(sieve) = &mut sieve {
                    sieve.narrow(text, &mut marks);
                }
                loop {
                    done = marks.next_from(done);
                    if done >= marks.end {
                        break;
                    }
                    let start = start_after(table, text.class_before(done));
                    match if start == 0 {
                        Attempt::Failed
                    } else {
                        attempt(table, rows, window, cursor.then, start, done)
                    } {
                        Attempt::Failed => done += 1,
                        Attempt::Undecided => break 'blocks,
                        Attempt::Matched { end, action, narrow, .. } => {
                            writer.narrow_from = if narrow { done } else { end };
                            writer.act(action, end)?;
                            done = end;
                        }
                    }
                }
            }
            writer.copy_run(done)?;
            (cursor.state, cursor.at, cursor.mark) = (text.class_before(done), input.len(), done);
            Ok(())
        },
    )
}

#[inline(always)]
fn candidates(table: &Table<'_>, input: &[u8], start: usize) -> Marks {
    let mut marks = Marks::all(table, input, start);
    let Some((before, offsets)) = table.hints.sets.split_first() else { return marks };
    if *before != [u8::MAX; 32] {
        let mut previous = Marks { words: marks.words, ..marks };
        previous.require(before, input, 0);
        let mut carry = 1;
        for (word, previous) in marks.used().iter_mut().zip(previous.words) {
            *word &= previous << 1 | carry;
            carry = previous >> 63;
        }
    }
    for (offset, set) in offsets.iter().enumerate() {
        marks.require(set, input, offset);
    }
    marks
}

/// A try under way. Places are offsets from the start of the block.
#[derive(Clone, Copy, Default)]
struct Walker {
    state: u32,
    start: u16,
    at: u16,
}

/// Most tries in a large dictionary fail after a few symbols, each a cache miss, and end in a
/// mispredicted branch. Taking one step of all of a block's tries at a time overlaps the misses,
/// and dropping the failures needs no branch.
struct Sieve {
    walkers: [Walker; BLOCK],
    passed: [u16; BLOCK],
}

impl Sieve {
    /// Keeps the marks whose try reaches a match or the end of the input.
    #[inline(always)]
    fn narrow(&mut self, text: Text<'_>, marks: &mut Marks) {
        let (table, rows) = (text.table, Comb::of(text.table));
        let block = text.input.get(marks.start..).unwrap_or_default();
        let (mut alive, mut passed) = (0, 0);
        for index in 0..marks.used().len() {
            let mut word = marks.words.get_mut(index).map_or(0, core::mem::take);
            while word != 0 {
                let start = 64 * index + word.trailing_zeros() as usize;
                word &= word - 1;
                let state = start_after(table, text.class_before(marks.start + start));
                self.walkers[alive % BLOCK] =
                    Walker { state, start: start as u16, at: start as u16 };
                alive += usize::from(state != 0);
            }
        }
        while alive > 0 {
            for index in 0..core::mem::take(&mut alive) {
                let Walker { state, start, at } = self.walkers[index % BLOCK];
                self.passed[passed % BLOCK] = start;
                let Some((class, length)) =
                    table.read(block.get(usize::from(at)..).unwrap_or_default())
                else {
                    passed += 1;
                    continue;
                };
                let (found, cell) = rows.own_cell(state, class);
                self.walkers[alive % BLOCK] =
                    Walker { state: cell.next, start, at: at.wrapping_add(length as u16) };
                passed += usize::from(found & (cell.payload != 0));
                alive += usize::from(found & (cell.payload == 0));
            }
        }
        for &start in self.passed.iter().take(passed) {
            marks.words[usize::from(start) % BLOCK / 64] |= 1 << (start % 64);
        }
    }
}
