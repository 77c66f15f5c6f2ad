//! A dictionary of whole words: the scanner, with a hash of each word in place of a try.
//!
//! ```text
//! text      so teh café
//! letters   11.111.111..
//! starts    1..1...1....     each is hashed, with no branch on the result
//! marks     ...1...1....     "teh" has its value; "caf" only says that a try is worth making
//! ```

use crate::Error;
use crate::accelerate::candidates::boundary;
use crate::accelerate::output_buffer::{OutputBuffer, buffered};
use crate::accelerate::vector::{Chunk, Simd, members, outlined, with_simd};
use crate::engine::action::Writer;
use crate::engine::output::Output;
use crate::engine::scanner::{Attempt, attempt, start_after};
use crate::engine::window::Window;
use crate::engine::{Cursor, Then, kinds};
use crate::format::accelerator::Accelerator;
use crate::format::lookup::{Found, PREFIX, Words, hash_short, prefix_of};
use crate::format::rows::{Overlay, Rows};
use crate::format::{END_CLASS, Table};
use crate::trace::Taken;

/// Bytes of a block in which words may start. The rest shows where they end.
const STRIDE: usize = 64 - PREFIX;

struct Scan<'s> {
    table: &'s Table<'s>,
    words: &'s Words<'s>,
    input: &'s [u8],
    /// As it was at the start.
    cursor: Cursor,
    /// The input before this has been written or dropped.
    mark: usize,
    /// No match may start before this.
    done: usize,
}

pub(in crate::accelerate) fn run(
    table: &Table<'_>,
    cursor: &mut Cursor,
    input: &[u8],
    out: &mut dyn Output,
) -> Result<(), Error> {
    let Accelerator::Words(words) = &table.accelerator else {
        return Err(Error::Rejected { at: 0 });
    };
    let (mark, is_last) = (cursor.mark, cursor.then == Then::End);
    let mut scan = Scan { table, words, input, cursor: *cursor, mark, done: mark };
    buffered(input, out, |output| {
        let stop = with_simd!(|simd| outlined!(simd, scan.blocks(simd, output)))?;
        (cursor.at, cursor.mark) = (stop, stop);
        output.end_run(scan.mark, stop)
    })?;
    if is_last {
        return Ok(());
    }
    // The last words of a window may go on in the next, which the plain engine knows how to wait for.
    cursor.state = scan.class_before(cursor.mark);
    kinds::scanner_speed(table, cursor, Window::whole(input), out)
}

impl Scan<'_> {
    /// Returns the place up to which all is decided.
    #[inline(always)]
    fn blocks(&mut self, simd: impl Simd, output: &mut OutputBuffer<'_>) -> Result<usize, Error> {
        let (Words { letters, others, map }, mut at) = (*self.words, self.mark);
        // At the start a word's end is taken for a word, and then gets a try, which fails.
        let mut after_letter = 0;
        while let Some(rest @ [_, ..]) = self.input.get(at..) {
            let padded;
            let (block, filled) = match rest.first_chunk() {
                Some(block) => (block, u64::MAX),
                None if self.cursor.then == Then::End => {
                    padded = simd.load_short(rest).bytes();
                    (&padded, (1 << rest.len()) - 1)
                }
                None => return Ok(self.done.max(boundary(self.table, self.input, at))),
            };
            let chunk = simd.load(block);
            let letters = members(simd, letters, chunk) & filled;
            let word = |offset: usize| {
                let length = ((!(letters >> offset)).trailing_zeros() as usize).min(PREFIX);
                let bytes = block[offset.min(STRIDE)..].first_chunk().unwrap_or(&[0; PREFIX]);
                (prefix_of(bytes, length), length)
            };
            let in_stride = (1 << STRIDE) - 1;
            let mut starts = letters & !(letters << 1 | after_letter) & in_stride;
            let mut marks = members(simd, others, chunk) & filled & in_stride;
            while starts != 0 {
                let offset = starts.trailing_zeros() as usize;
                let (prefix, length) = word(offset);
                marks |= u64::from(map.may_have(hash_short(map.seed, prefix, length))) << offset;
                starts &= starts - 1;
            }
            while marks != 0 {
                let offset = marks.trailing_zeros() as usize;
                if at + offset >= self.done && !self.rewrite(at + offset, word(offset), output)? {
                    return Ok(at + offset);
                }
                marks &= marks - 1;
            }
            (at, after_letter) = (at + STRIDE, letters >> (STRIDE - 1) & 1);
        }
        Ok(self.input.len())
    }

    /// Rewrites the match at `at`, if there is one. False if more input could change that.
    #[inline(always)]
    fn rewrite(
        &mut self,
        at: usize,
        (prefix, length): (u128, usize),
        output: &mut OutputBuffer<'_>,
    ) -> Result<bool, Error> {
        let (map, end) = (&self.words.map, at + length);
        let found = match map.find(prefix, self.input.get(at..end).unwrap_or_default()) {
            Some(0) if length > 0 => return Ok(true),
            record => record.and_then(|record| map.value(record)),
        };
        let is_ascii = |at: usize| self.input.get(at).is_none_or(u8::is_ascii);
        let follows_a_gap = match at == self.cursor.mark {
            true => self.cursor.state == END_CLASS,
            false => is_ascii(at - 1),
        };
        match found {
            Some(Found::Text(text, count)) if follows_a_gap && is_ascii(end) => {
                Taken::HashedWord.note();
                output.copy_run(self.mark, at)?;
                (self.mark, self.done) = (end, end);
                output.write_prefix(text, count).map(|()| true)
            }
            _ => self.try_automaton(at, output),
        }
    }

    #[inline(never)]
    fn try_automaton(&mut self, at: usize, output: &mut OutputBuffer<'_>) -> Result<bool, Error> {
        let (table, window) = (self.table, Window::whole(self.input));
        let start = start_after(table, self.class_before(at));
        match attempt(table, Overlay::of(table), window, self.cursor.then, start, at) {
            Attempt::Failed => {}
            Attempt::Undecided => return Ok(false),
            Attempt::Matched { end, action, narrow, .. } => {
                let mut writer = Writer::new(table, window, self.mark, output);
                writer.passed_match(at..end, narrow);
                writer.act(action, end)?;
                (self.mark, self.done) = (writer.mark, end);
            }
        }
        Ok(true)
    }

    fn class_before(&self, at: usize) -> u32 {
        if at <= self.cursor.mark {
            return self.cursor.state;
        }
        let before = self.input.get(boundary(self.table, self.input, at - 1)..).unwrap_or_default();
        self.table.first_symbol(before).map_or(0, |(class, _)| class)
    }
}
