//! Gathers output on the stack, so that short pieces are fixed-width stores and the sink is
//! called seldom.
//!
//! ```text
//! input    a < b, and then some hundred bytes that stay as they are
//! staged   a &lt;                   one call of the sink
//! direct        b, and then …      another, with a slice of the input
//! ```

use super::staging::{CAPACITY, Staging};
use crate::Error;
use crate::engine::action::Writer;
use crate::engine::output::Output;
use crate::engine::window::Window;
use crate::format::accelerator::SHORT_TEXT;
use crate::format::finder::LONGEST_WINDOW;
use crate::format::{Table, index};
use core::mem::MaybeUninit;
use core::ops::Range;

/// The width of a short run's copy.
const SHORT_RUN: usize = 64;
/// A piece this long goes straight to the sink.
pub(super) const LONG_PIECE: usize = 320;
/// Pieces are flushed once they are this many bytes, which keeps them in the first-level cache.
const FLUSH_AT: usize = 4 << 10;
/// Inputs up to this length get the least setting up.
pub(super) const SHORT_INPUT: usize = 64;
/// An input shorter than this is read from a padded copy, so that any vector fits.
const PADDED_BELOW: usize = 64 + LONGEST_WINDOW;

pub(super) struct OutputBuffer<'s> {
    pub staged: Staging<'s>,
    out: &'s mut dyn Output,
    pub input: &'s [u8],
    /// The input, and perhaps some padding.
    pub source: &'s [u8],
}

/// Runs `work` with a buffer, and flushes it.
#[inline(always)]
pub(super) fn buffered(
    input: &[u8],
    out: &mut dyn Output,
    work: impl FnOnce(&mut OutputBuffer<'_>) -> Result<(), Error>,
) -> Result<(), Error> {
    /// So that a run of whole vectors is stored one to a line of the cache.
    #[repr(align(64))]
    struct Aligned<T>(T);
    let (mut space, mut padded) = (Aligned([MaybeUninit::uninit(); _]), None);
    let source = pad(input, &mut padded);
    let mut output = OutputBuffer { staged: Staging::new(&mut space.0), out, input, source };
    work(&mut output)?;
    output.flush()
}

/// The input or, if that is short, a copy in `space` with zeros after it.
#[inline(always)]
pub(super) fn pad<'a>(input: &'a [u8], space: &'a mut Option<[u8; 256]>) -> &'a [u8] {
    if input.len() >= PADDED_BELOW {
        return input;
    }
    let padded = space.insert([0; 256]);
    padded[..input.len()].copy_from_slice(input);
    padded
}

/// What is known of the symbols before a place.
#[derive(Clone, Copy)]
pub(super) struct Behind {
    pub at: usize,
    /// The length of the last.
    pub width: usize,
    /// Those from here on are one byte long.
    pub narrow_from: usize,
}

impl OutputBuffer<'_> {
    /// What is staged must be whole characters.
    #[inline]
    pub fn flush(&mut self) -> Result<(), Error> {
        match self.staged.take() {
            [] => Ok(()),
            staged => self.out.write(staged),
        }
    }

    /// Makes room for so many bytes, at most [`CAPACITY`], to be staged without a flush.
    #[inline(always)]
    pub fn reserve(&mut self, room: usize) -> Result<(), Error> {
        if self.staged.len() > FLUSH_AT.min(CAPACITY.saturating_sub(room)) {
            self.flush()?;
        }
        Ok(())
    }

    #[inline(always)]
    pub fn copy_run(&mut self, mark: usize, end: usize) -> Result<(), Error> {
        self.splice::<SHORT_RUN, 0>(mark..end, &[], 0)
    }

    /// Copies a run after which little or nothing is staged.
    #[inline(always)]
    pub fn end_run(&mut self, mark: usize, end: usize) -> Result<(), Error> {
        match self.input.get(mark..end) {
            None | Some([]) => Ok(()),
            Some(run) if self.staged.len() == 0 => self.out.write(run),
            Some(_) => self.splice::<128, 0>(mark..end, &[], 0),
        }
    }

    /// Copies a run, and then writes the first `length` bytes of `text`. If the run is at most `RUN`
    /// bytes, that is two fixed-width copies.
    #[inline(always)]
    pub fn splice<const RUN: usize, const TEXT: usize>(
        &mut self,
        run: Range<usize>,
        text: &[u8; TEXT],
        length: usize,
    ) -> Result<(), Error> {
        let copied = run.end.wrapping_sub(run.start);
        match self.source.get(run.start..).and_then(<[u8]>::first_chunk::<RUN>) {
            Some(source) if copied <= RUN && self.staged.len() <= FLUSH_AT => {
                self.staged.put_two(source, copied, text, length)
            }
            _ => {
                self.write(self.input.get(run).unwrap_or_default())?;
                self.staged.put(text, length);
            }
        }
        Ok(())
    }

    /// [`Writer::act`] for an action other than 0, which is quicker for steps of short text.
    #[inline(always)]
    pub fn act(
        &mut self,
        table: &Table<'_>,
        action: u32,
        mark: &mut usize,
        behind: Behind,
    ) -> Result<(), Error> {
        let mut step = index(action);
        while let Some(&[cut, resume, flagged, ref text @ ..]) =
            table.actions.get(step..).and_then(<[u8]>::first_chunk::<{ 3 + SHORT_TEXT }>)
        {
            let (reach, length) = (usize::from(cut.max(resume)), usize::from(flagged / 2));
            if length > SHORT_TEXT
                || reach > 1 && (reach >= 0x80 || behind.at < behind.narrow_from + reach)
            {
                break;
            }
            let width = if reach <= 1 { behind.width } else { 1 };
            let back = |symbols: u8| behind.at.saturating_sub(usize::from(symbols) * width);
            self.splice::<SHORT_RUN, _>(*mark..back(cut), text, length)?;
            *mark = back(resume);
            if flagged % 2 == 0 {
                return Ok(());
            }
            step += 3 + length;
        }
        *mark = self.act_in_general(table, step as u32, *mark, behind)?;
        Ok(())
    }

    /// [`act`](Self::act) where nothing is known of the symbols before `at`.
    #[inline(always)]
    pub fn act_anywhere(
        &mut self,
        table: &Table<'_>,
        action: u32,
        mark: &mut usize,
        at: usize,
    ) -> Result<(), Error> {
        let narrow_from = if table.header.bytes { 0 } else { at };
        *mark = self.act_in_general(table, action, *mark, Behind { at, width: 1, narrow_from })?;
        Ok(())
    }

    #[inline(never)]
    fn act_in_general(
        &mut self,
        table: &Table<'_>,
        action: u32,
        mark: usize,
        behind: Behind,
    ) -> Result<usize, Error> {
        let mut writer = Writer::new(table, Window::whole(self.input), mark, self);
        writer.narrow_from = behind.narrow_from;
        writer.act(action, behind.at).map(|()| writer.mark)
    }
}

impl Output for OutputBuffer<'_> {
    /// Leaves room for a fixed-width store.
    #[inline(never)]
    fn write(&mut self, piece: &[u8]) -> Result<(), Error> {
        if piece.len() >= LONG_PIECE {
            self.flush()?;
            return self.out.write(piece);
        }
        self.reserve(piece.len())?;
        self.staged.put_slice(piece);
        Ok(())
    }

    #[inline(always)]
    fn write_prefix(&mut self, source: &[u8], length: usize) -> Result<(), Error> {
        match source.first_chunk::<SHORT_RUN>() {
            Some(source) if length <= SHORT_RUN && self.staged.len() <= FLUSH_AT => {
                self.staged.put(source, length);
                Ok(())
            }
            _ if length == 0 => Ok(()),
            _ => self.write(source.get(..length).unwrap_or_default()),
        }
    }
}
