//! Stages that are no automata: the normal forms and title case.
//!
//! Their facts about characters are in their own tables, so the runtime has no Unicode data and a
//! stored table keeps its meaning.

pub(crate) mod forms;
mod hangul;
pub(crate) mod normalise;
mod reorder;
pub(crate) mod title;

use super::output::Output;
use super::window::Window;
use crate::Error;
use crate::format::utf8::{decode_wide, is_continuation};

/// What the native engines write.
pub(crate) trait Pieces {
    /// The first `length` bytes of `source`, which may be none.
    fn prefix(&mut self, source: &[u8], length: usize) -> Result<(), Error>;

    /// The lowest `length` bytes of a number, which may be none.
    #[inline(always)]
    fn word(&mut self, bytes: u64, length: usize) -> Result<(), Error> {
        self.prefix(&bytes.to_le_bytes(), length)
    }

    #[inline(always)]
    fn character(&mut self, code: u32) -> Result<(), Error> {
        let (bytes, length) = encode(code);
        self.word(bytes.into(), length)
    }

    /// The input between two places.
    #[inline(always)]
    fn run(&mut self, window: Window<'_>, mut start: usize, end: usize) -> Result<(), Error> {
        let held = window.held.len();
        if start < held && held < end {
            self.prefix(window.part_from(start), held - start)?;
            start = held;
        }
        self.prefix(window.part_from(start), end.saturating_sub(start))
    }

    /// The same, with nothing to follow.
    #[inline(always)]
    fn last_run(&mut self, window: Window<'_>, start: usize, end: usize) -> Result<(), Error> {
        self.run(window, start, end)
    }
}

impl Pieces for dyn Output + '_ {
    fn prefix(&mut self, source: &[u8], length: usize) -> Result<(), Error> {
        match source.get(..length) {
            None | Some([]) => Ok(()),
            Some(piece) => self.write(piece),
        }
    }
}

/// The UTF-8 of a character, lowest byte first, and its length.
#[inline(always)]
fn encode(code: u32) -> (u32, usize) {
    let tail = |shift: u32| 0x80 | code >> shift & 0x3F;
    match code {
        ..0x80 => (code, 1),
        0x80..0x800 => (0xC0 | code >> 6 | tail(0) << 8, 2),
        0x800..0x1_0000 => (0xE0 | code >> 12 | tail(6) << 8 | tail(0) << 16, 3),
        _ => (0xF0 | code >> 18 & 7 | tail(12) << 8 | tail(6) << 16 | tail(0) << 24, 4),
    }
}

/// The first character of `text`, and its length.
#[inline(always)]
pub(crate) fn decode(text: &[u8]) -> Option<(u32, usize)> {
    let low = |byte: u8| u32::from(byte & 0x3F);
    Some(match *text {
        [] => return None,
        [lead @ ..0x80, ..] => (lead.into(), 1),
        [lead @ ..0xE0, last, ..] => (u32::from(lead & 0x1F) << 6 | low(last), 2),
        [lead @ ..0xF0, middle, last, ..] => {
            (u32::from(lead & 0xF) << 12 | low(middle) << 6 | low(last), 3)
        }
        [lead, ..] => {
            let (code, length) = decode_wide(lead, text);
            (code, length.min(text.len()))
        }
    })
}

/// Where the character before `at` starts.
#[inline(always)]
fn previous(window: Window<'_>, mut at: usize) -> usize {
    while at > 0 {
        at -= 1;
        if !window.part_from(at).first().is_some_and(is_continuation) {
            break;
        }
    }
    at
}
