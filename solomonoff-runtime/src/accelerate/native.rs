//! The native stages on a window that is one slice.
//!
//! A normal form looks up only the characters whose first byte a restless one has, and finds those
//! 64 bytes at a time. So NFC passes over English, Russian or Chinese without decoding it.

use super::output_buffer::{OutputBuffer, buffered};
use super::vector;
use crate::Error;
use crate::engine::Cursor;
use crate::engine::native::forms::Form;
use crate::engine::native::normalise::{self, Found, find_restless, take_segments};
use crate::engine::native::{Pieces, title};
use crate::engine::output::Output;
use crate::engine::window::Window;
use crate::format::accelerator::ByteSet;
use crate::format::{Table, take_section};

/// Words of marks that are made at a time.
const WORDS: usize = 8;
/// Below this length, setting the vectors up costs more than it saves.
const SHORT_INPUT: usize = 64;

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
        if start < end { self.copy_run(start, end) } else { Ok(()) }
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
    let form = Form::of(table);
    let (start, window) = take_segments(&form, cursor, Window::whole(input));
    let input = window.fresh.get(start..).unwrap_or_default();
    let window = Window::whole(input);
    if input.len() < SHORT_INPUT {
        if input.is_ascii() || find_restless(&form, window, 0).is_none() {
            return out.write_prefix(input, input.len());
        }
        return buffered(input, out, |out| {
            let find = |at| find_restless(&form, window, at);
            normalise::normalise::<COMPOSES>(&form, window, 0, find, out)
        });
    }
    let leads = take_section(&mut { table.detail }).first_chunk().unwrap_or(&[0; 32]);
    let mut finder = Finder { form, leads, input, words: [0; WORDS], end: 0, word: 0 };
    // Text with nothing restless needs no buffer.
    let Some((first, _)) = finder.find(0) else { return out.write(input) };
    finder.word |= 1 << (first % 64);
    buffered(input, out, |out| {
        let mut finder = finder;
        normalise::normalise::<COMPOSES>(
            &form,
            window,
            0,
            #[inline(always)]
            |at| finder.find(at),
            out,
        )
    })
}

/// Goes through the places whose byte is in `leads`.
#[derive(Clone, Copy)]
struct Finder<'a> {
    form: Form<'a>,
    leads: &'a ByteSet,
    input: &'a [u8],
    /// A bit for each byte of the current stretch, which starts at a multiple of its length.
    words: [u64; WORDS],
    /// The places that are left among the 64 before `end`.
    word: u64,
    end: usize,
}

impl Finder<'_> {
    #[inline(always)]
    fn find(&mut self, from: usize) -> Found {
        loop {
            while self.word == 0 {
                let rest = self.input.get(self.end..).filter(|rest| !rest.is_empty())?;
                if self.end.is_multiple_of(64 * WORDS) {
                    self.words = marks(self.leads, rest);
                }
                (self.word, self.end) = (self.words[self.end / 64 % WORDS], self.end + 64);
            }
            let at = self.end - 64 + self.word.trailing_zeros() as usize;
            self.word &= self.word - 1;
            // The bits past the input are set, and end the search.
            let text = self.input.get(at..).filter(|text| !text.is_empty())?;
            if at >= from
                && let Ok(character) = self.form.read_restless(text)
            {
                return Some((at, character));
            }
        }
    }
}

#[inline(never)]
fn marks(leads: &ByteSet, text: &[u8]) -> [u64; WORDS] {
    let mut words = [u64::MAX; WORDS];
    vector::narrow(leads, text, &mut words);
    words
}
