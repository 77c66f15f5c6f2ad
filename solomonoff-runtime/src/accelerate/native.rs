//! The native stages on a window that is one slice.
//!
//! A normal form looks up only the characters whose first byte a restless one has, and finds those
//! 64 bytes at a time. So NFC passes over English, Russian or Chinese without decoding it.

use super::output_buffer::{OutputBuffer, buffered};
use super::vector;
use crate::Error;
use crate::engine::native::forms::Form;
use crate::engine::native::normalise::{self, Found, take_segments};
use crate::engine::native::{Pieces, title};
use crate::engine::output::Output;
use crate::engine::window::Window;
use crate::engine::{Cursor, Then};
use crate::format::accelerator::ByteSet;
use crate::format::{Table, take_section};

/// Words of marks that are made at a time.
const WORDS: usize = 8;

impl Pieces for OutputBuffer<'_> {
    #[inline(always)]
    fn prefix(&mut self, source: &[u8], length: usize) -> Result<(), Error> {
        self.write_prefix(source, length)
    }

    #[inline(always)]
    fn word(&mut self, bytes: u64, length: usize) -> Result<(), Error> {
        self.reserve(8)?;
        self.staged.put(&bytes.to_le_bytes(), length);
        Ok(())
    }

    #[inline(always)]
    fn run(&mut self, _: Window<'_>, start: usize, end: usize) -> Result<(), Error> {
        self.copy_run(start, end)
    }

    #[inline(always)]
    fn last_run(&mut self, _: Window<'_>, start: usize, end: usize) -> Result<(), Error> {
        self.end_run(start, end)
    }
}

pub(super) fn title(
    table: &Table<'_>,
    cursor: &mut Cursor,
    input: &[u8],
    out: &mut dyn Output,
) -> Result<(), Error> {
    buffered(input, out, |out| title::recase(table, cursor, Window::whole(input), out))
}

pub(super) fn normalise<const COMPOSES: bool>(
    table: &Table<'_>,
    cursor: &mut Cursor,
    input: &[u8],
    out: &mut dyn Output,
) -> Result<(), Error> {
    if cursor.then == Then::End && cursor.mark == 0 && is_short_ascii(input) {
        (cursor.at, cursor.mark) = (input.len(), input.len());
        return out.write(input);
    }
    search::<COMPOSES>(table, cursor, input, out)
}

/// False for fewer than 8 bytes too. The loads overlap, so that no branch follows the length.
#[inline(always)]
fn is_short_ascii(input: &[u8]) -> bool {
    let Some(last @ ..=56) = input.len().checked_sub(8) else { return false };
    let word =
        |at: usize| input[last.min(at)..].first_chunk().map_or(0, |word| u64::from_le_bytes(*word));
    (0..8).fold(0, |union, at| union | word(8 * at)) & u64::from_le_bytes([0x80; 8]) == 0
}

#[inline(never)]
fn search<const COMPOSES: bool>(
    table: &Table<'_>,
    cursor: &mut Cursor,
    input: &[u8],
    out: &mut dyn Output,
) -> Result<(), Error> {
    let form = Form::of(table);
    let (start, window) = take_segments(&form, cursor, Window::whole(input));
    let input = window.fresh.get(start..).unwrap_or_default();
    let leads = take_section(&mut { table.detail }).first_chunk().unwrap_or(&[0; 32]);
    let mut words = [0; WORDS];
    let mut finder = Finder { form, leads, input, words: &mut words, end: 0, word: 0 };
    // Text with nothing restless needs no buffer.
    let Some((first, _)) = finder.find(0) else { return out.write_prefix(input, input.len()) };
    finder.word |= 1 << (first % 64);
    buffered(
        input,
        out,
        #[inline(always)]
        |out| {
            normalise::normalise::<COMPOSES>(
                &form,
                Window::whole(input),
                0,
                #[inline(always)]
                |at| finder.find(at),
                out,
            )
        },
    )
}

/// Goes through the places whose byte is in `leads`.
struct Finder<'a> {
    form: Form<'a>,
    leads: &'a ByteSet,
    input: &'a [u8],
    /// A bit for each byte of the current stretch, which starts at a multiple of its length.
    words: &'a mut [u64; WORDS],
    /// The places that are left among the 64 before `end`.
    word: u64,
    end: usize,
}

impl Finder<'_> {
    #[inline(always)]
    fn find(&mut self, from: usize) -> Found {
        loop {
            // A mask drops the places that have been passed, where a test of each would be mispredicted.
            let passed = (from + 64).saturating_sub(self.end).min(64);
            self.word &= u64::MAX.unbounded_shl(passed as u32);
            while self.word != 0 {
                let at = self.end - 64 + self.word.trailing_zeros() as usize;
                self.word &= self.word - 1;
                // The bits past the input are set, and end the search.
                let text = self.input.get(at..).filter(|text| !text.is_empty())?;
                if let Ok(character) = self.form.read_restless(text) {
                    return Some((at, character));
                }
            }
            while self.word == 0 {
                let rest = self.input.get(self.end..).filter(|rest| !rest.is_empty())?;
                if self.end.is_multiple_of(64 * WORDS) {
                    mark(self.leads, rest, self.words);
                }
                (self.word, self.end) = (self.words[self.end / 64 % WORDS], self.end + 64);
            }
        }
    }
}

#[inline(never)]
fn mark(leads: &ByteSet, text: &[u8], words: &mut [u64; WORDS]) {
    *words = [u64::MAX; WORDS];
    vector::narrow(leads, text, words);
}
