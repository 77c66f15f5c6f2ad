//! Gathers output on the stack, so that short pieces are fixed-width stores and the sink is
//! called seldom.

use crate::Error;
use crate::engine::action::Writer;
use crate::engine::output::Output;
use crate::engine::window::Window;
use crate::format::accelerator::{LONGEST_ENTRY, SHORT_TEXT};
use crate::format::{Table, index};

/// The width of a short run's copy.
const SHORT_RUN: usize = 64;
/// Inputs up to this length get the least setting up.
pub(super) const SHORT_INPUT: usize = 64;
const MEDIUM_INPUT: usize = 256;
pub(super) const LARGE_BUFFER: usize = 16 << 10;

/// The most that a byte map writes for one chunk, with the store that spills past it.
pub(super) const CHUNK_ROOM: usize = 256 + 8;

/// A buffer that takes any block's output, with room for the stores that spill past it.
pub(super) const fn room_for(bytes: usize) -> usize {
    LONGEST_ENTRY * bytes + CHUNK_ROOM
}

pub(super) struct OutputBuffer<'s> {
    /// What is past `filled` means nothing.
    pub bytes: &'s mut [u8],
    pub filled: usize,
    out: &'s mut dyn Output,
    /// The input, and perhaps some padding.
    pub source: &'s [u8],
}

/// Runs `work` with a buffer of `CAPACITY` bytes. Safe code has to clear it, so it should be no
/// larger than the input deserves.
#[inline(always)]
pub(super) fn buffered<const CAPACITY: usize>(
    source: &[u8],
    out: &mut dyn Output,
    work: impl FnOnce(&mut OutputBuffer<'_>) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut output = OutputBuffer { bytes: &mut [0; CAPACITY], filled: 0, out, source };
    work(&mut output)?;
    output.flush()
}

/// Runs `work` with a buffer that suits the input.
#[inline(always)]
pub(super) fn buffered_for(
    input: &[u8],
    out: &mut dyn Output,
    mut work: impl FnMut(&mut OutputBuffer<'_>) -> Result<(), Error>,
) -> Result<(), Error> {
    #[inline(never)]
    fn longer<const CAPACITY: usize>(
        input: &[u8],
        out: &mut dyn Output,
        work: &mut dyn FnMut(&mut OutputBuffer<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        buffered::<CAPACITY>(input, out, work)
    }
    let mut padded = [0; SHORT_INPUT + SHORT_RUN];
    match padded.get_mut(..input.len()) {
        Some(copy) if copy.len() <= SHORT_INPUT => copy.copy_from_slice(input),
        _ if input.len() <= MEDIUM_INPUT => {
            return longer::<{ room_for(MEDIUM_INPUT) }>(input, out, &mut work);
        }
        _ => return longer::<LARGE_BUFFER>(input, out, &mut work),
    }
    buffered::<256>(&padded, out, work)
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
        let filled = core::mem::take(&mut self.filled);
        self.out.write_prefix(self.bytes, filled)
    }

    /// The free part of the buffer, which is flushed first unless that has `room` bytes.
    #[inline(always)]
    pub fn reserve(&mut self, room: usize) -> Result<&mut [u8], Error> {
        if self.bytes.len() - self.filled < room {
            self.flush()?;
        }
        Ok(self.bytes.get_mut(self.filled..).unwrap_or_default())
    }

    #[inline(always)]
    pub fn copy_run(&mut self, mark: usize, end: usize) -> Result<(), Error> {
        self.write_prefix(self.source.get(mark..).unwrap_or_default(), end - mark)
    }

    /// [`Writer::act`] for an action other than 0. A step of short run and short text, which is
    /// nearly every step, is two fixed-width copies.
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
            && let Some(source) =
                self.source.get(*mark..).and_then(<[u8]>::first_chunk::<SHORT_RUN>)
            && let Some(target) = self
                .bytes
                .get_mut(self.filled..)
                .and_then(<[u8]>::first_chunk_mut::<{ SHORT_RUN + SHORT_TEXT }>)
        {
            let (reach, length) = (usize::from(cut.max(resume)), usize::from(flagged / 2));
            let width = if reach <= 1 { behind.width } else { 1 };
            let run = behind.at.wrapping_sub(usize::from(cut) * width).wrapping_sub(*mark);
            if run > SHORT_RUN
                || length > SHORT_TEXT
                || reach > 1 && (reach >= 0x80 || behind.at < behind.narrow_from + reach)
            {
                break;
            }
            target[..SHORT_RUN].copy_from_slice(source);
            target[run..run + SHORT_TEXT].copy_from_slice(text);
            self.filled += run + length;
            *mark = behind.at - usize::from(resume) * width;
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
        let mut writer = Writer::new(table, Window::whole(self.source), mark, self);
        writer.narrow_from = behind.narrow_from;
        writer.act(action, behind.at).map(|()| writer.mark)
    }
}

impl Output for OutputBuffer<'_> {
    #[inline(never)]
    fn write(&mut self, piece: &[u8]) -> Result<(), Error> {
        if piece.len() > self.bytes.len() / 2 {
            self.flush()?;
            return self.out.write(piece);
        }
        if let Some(free) = self.reserve(piece.len())?.get_mut(..piece.len()) {
            free.copy_from_slice(piece);
        }
        self.filled += piece.len();
        Ok(())
    }

    #[inline(always)]
    fn write_prefix(&mut self, source: &[u8], length: usize) -> Result<(), Error> {
        let free = self.bytes.get_mut(self.filled..).and_then(<[u8]>::first_chunk_mut::<SHORT_RUN>);
        match (free, source.first_chunk()) {
            (Some(free), Some(source)) if length <= SHORT_RUN => {
                *free = *source;
                self.filled += length;
                Ok(())
            }
            _ if length == 0 => Ok(()),
            _ => self.write(source.get(..length).unwrap_or_default()),
        }
    }
}
