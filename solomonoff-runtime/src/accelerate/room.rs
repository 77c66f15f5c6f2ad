//! A whole input, and the memory in which a [kernel](super::kernel) leaves its output.
//!
//! That memory is the spare capacity of the caller's `String` where there is enough, so the output is
//! written once. Most inputs do not change, and are copied by the loop that finds that out:
//!
//! ```text
//! input    no tag in here      load, store, test
//! space    no tag in here      a copy of text, so it needs no check
//! ```
//!
//! Only this file says what the space holds. If the input is text, it accepts no output that is not.
#![allow(unsafe_code)]

use super::vector::utf8::{has_only_plain_characters, is_utf8};
use super::vector::{Chunk, Simd};
use super::written::{Staged, Written};
use crate::Error;
use crate::engine::output::Output;
use core::mem::MaybeUninit;

/// Space that a kernel needs past its output, for stores of a fixed width and for a prefix or a suffix.
#[cfg(feature = "alloc")]
pub(crate) const MARGIN: usize = super::staging::SPILL + 64;

/// With its caller's other variables, this stays within a page of stack.
pub(crate) type StackSpace = [MaybeUninit<u8>; 3840];

impl Output for Staged<'_> {
    fn write(&mut self, piece: &[u8]) -> Result<(), Error> {
        self.put_slice(piece).then_some(()).ok_or(Error::OutputFull)
    }

    #[inline(always)]
    fn write_prefix(&mut self, source: &[u8], length: usize) -> Result<(), Error> {
        match source.first_chunk::<32>() {
            Some(source) if length <= 32 => self.put(source, length),
            _ => self.write(source.get(..length).unwrap_or_default())?,
        }
        Ok(())
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Holds {
    /// So the output is the input.
    Nothing,
    Copy,
    Change,
}

pub(crate) struct Room<'a> {
    input: &'a [u8],
    space: &'a mut [MaybeUninit<u8>],
    /// Unless it holds nothing, so many bytes of the space are initialised.
    length: usize,
    holds: Holds,
    /// Then the input and those bytes are UTF-8.
    is_text: bool,
}

impl<'a> Room<'a> {
    #[inline(always)]
    pub fn of_bytes(input: &'a [u8], space: &'a mut [MaybeUninit<u8>]) -> Self {
        Room { input, space, length: 0, holds: Holds::Nothing, is_text: false }
    }

    #[inline(always)]
    pub fn of_text(input: &'a str, space: &'a mut [MaybeUninit<u8>]) -> Self {
        Room { is_text: true, ..Room::of_bytes(input.as_bytes(), space) }
    }

    #[inline(always)]
    pub fn input(&self) -> &'a [u8] {
        self.input
    }

    /// The output, if the space has it. It is at the start.
    #[inline(always)]
    pub fn stored(&self) -> Option<&[u8]> {
        // SAFETY: whatever sets `holds` has stored `length` bytes.
        (self.holds != Holds::Nothing)
            .then(|| unsafe { self.space.get_unchecked(..self.length).assume_init_ref() })
    }

    /// The input itself if a kernel found nothing to do.
    #[inline(always)]
    pub fn output(&self) -> &[u8] {
        self.stored().filter(|_| self.holds == Holds::Change).unwrap_or(self.input)
    }

    /// The same, if the input is text.
    #[inline(always)]
    pub fn text(&self) -> Option<&str> {
        // SAFETY: the input is then UTF-8, and so is any change that `accept` has taken.
        self.is_text.then(|| unsafe { str::from_utf8_unchecked(self.output()) })
    }

    /// Copies an input of up to 64 bytes, and returns it with zeros after it.
    #[inline(always)]
    pub fn copy_short<S: Simd>(&mut self, simd: S) -> Option<S::Chunk> {
        let ..=64 = self.input.len() else { return None };
        let chunk = simd.load_short(self.input);
        self.space.first_chunk_mut::<64>()?.write_copy_of_slice(&chunk.bytes());
        (self.holds, self.length) = (Holds::Copy, self.input.len());
        Some(chunk)
    }

    /// Copies the input 64 bytes at a time, until `stops` holds for those from some place. That place
    /// is returned, and otherwise the input's length. The last place asked about is `last`, which must
    /// be 64 to 128 bytes before the end.
    #[inline(always)]
    pub fn copy_until<S: Simd>(
        &mut self,
        simd: S,
        last: usize,
        mut stops: impl FnMut(usize, S::Chunk) -> bool,
    ) -> Option<usize> {
        let (input, space) = (self.input, self.space.get_mut(..self.input.len())?);
        let end = input.len().checked_sub(64).filter(|&end| last <= end && end - last <= 64)?;
        self.holds = Holds::Nothing;
        macro_rules! copy {
            ($at:expr) => {{
                // SAFETY: no place is past `end`, which is 64 bytes before the end of both slices.
                let (from, to) = unsafe {
                    (input.get_unchecked($at..$at + 64), space.get_unchecked_mut($at..$at + 64))
                };
                let chunk = simd.load(from.first_chunk()?);
                to.write_copy_of_slice(&chunk.bytes());
                chunk
            }};
        }
        let mut at = 0;
        while at < last {
            if stops(at, copy!(at)) {
                return Some(at);
            }
            at += 64;
        }
        if stops(last, copy!(last)) {
            return Some(last);
        }
        copy!(end);
        (self.holds, self.length) = (Holds::Copy, input.len());
        Some(input.len())
    }

    /// Lets `work` write the output, and say whether it did or has left the input as it is.
    #[inline(always)]
    pub fn write(
        &mut self,
        simd: impl Simd,
        work: impl FnOnce(&mut Written<'_>) -> Option<bool>,
    ) -> Option<()> {
        self.holds = Holds::Nothing;
        let mut written = Written::new(self.input, self.space);
        if !work(&mut written)? {
            return Some(());
        }
        let (mut staged, is_in_doubt) = written.finish();
        let length = staged.len_unless_full()?;
        // The last whole vector ends in a zero, which shows a character that is cut short.
        let is_fit = !(self.is_text && is_in_doubt) || {
            let padded = staged.with_zeros()?;
            has_only_plain_characters(simd, padded.as_chunks().0, None) || is_utf8(padded)
        };
        self.accept(length, is_fit)
    }

    /// The same for any output, and outside the code for one instruction set.
    #[inline(always)]
    pub fn write_all(&mut self, work: impl FnOnce(&mut Staged<'_>) -> Option<()>) -> Option<()> {
        self.holds = Holds::Nothing;
        let mut staged = Staged::new(self.space);
        work(&mut staged)?;
        let length = staged.len_unless_full()?;
        let is_fit = !self.is_text || is_utf8(staged.take());
        self.accept(length, is_fit)
    }

    /// Lets `kernel` make the output from `text`, which an earlier stage has made from the input.
    #[inline(always)]
    pub fn pass_on(
        &mut self,
        text: &[u8],
        kernel: impl FnOnce(&mut Room<'_>) -> Option<()>,
    ) -> Option<()> {
        if core::ptr::eq(text, self.input) {
            return kernel(self);
        }
        self.holds = Holds::Nothing;
        let mut inner = Room::of_bytes(text, self.space);
        kernel(&mut inner)?;
        match inner.stored() {
            Some(output) => {
                let (length, is_fit) = (output.len(), !self.is_text || is_utf8(output));
                self.accept(length, is_fit)
            }
            None => self.write_all(|written| written.write_prefix(text, text.len()).ok()),
        }
    }

    /// So many bytes must have been stored. They are fit if they are UTF-8, or need not be.
    #[inline(always)]
    fn accept(&mut self, length: usize, is_fit: bool) -> Option<()> {
        is_fit.then(|| (self.holds, self.length) = (Holds::Change, length))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::accelerate::vector::with_simd;
    use crate::accelerate::written::Source;

    /// A forged table can cut the input anywhere, and write any bytes.
    #[test]
    fn only_text_is_made_of_text() {
        const INPUT: &str = "aé€😀b";
        let mut accepted = 0;
        for (end, resume) in (0..=12).flat_map(|end| (0..=12).map(move |resume| (end, resume))) {
            for (piece, way) in [&b""[..], b"x", b"\xA9", b"x\xC3", b"\xC3\xA9"]
                .into_iter()
                .flat_map(|piece| (0..4).map(move |way| (piece, way)))
            {
                let (mut text, mut entry) = ([0xFF; 32], [0, 0, 0, 0, 0, 0, 0, piece.len() as u8]);
                text[..piece.len()].copy_from_slice(piece);
                entry[..piece.len()].copy_from_slice(piece);
                let space: &mut StackSpace = &mut [MaybeUninit::uninit(); _];
                let mut room = Room::of_text(INPUT, space);
                let input = INPUT.as_bytes();
                let result = with_simd!(|simd| room.write(simd, |written| {
                    if way == 3 {
                        return written
                            .replace_bytes(simd, [end].into_iter(), &[entry; 256])
                            .map(|()| true);
                    }
                    let source = &Source::new(simd, input);
                    written.copy_run(simd, source, 0, end);
                    match way {
                        0 => written.put(&text, piece.len()),
                        1 => written.put_entry(u64::from_le_bytes(entry)),
                        _ => written.put_vector(simd, simd.load_short(piece), piece.len()),
                    }
                    written.copy_run(simd, source, resume, input.len());
                    Some(true)
                }));
                let after =
                    input.get(if way == 3 { end + 1 } else { resume }..).unwrap_or_default();
                let expected = [&input[..end.min(input.len())], piece, after].concat();
                let is_fit = str::from_utf8(&expected).is_ok() && (way < 3 || end < input.len());
                assert_eq!(result.map(|()| room.output()), is_fit.then_some(&expected[..]));
                accepted += usize::from(is_fit);
            }
        }
        assert!(accepted > 400);
    }
}
