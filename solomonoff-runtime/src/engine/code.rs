//! Runs a small automaton over bytes that was compiled to a `match`, and reads no table.
//!
//! The generated code is two pure functions, for a byte and for the end of the input. They say
//! what to write, and the loops here write it. Exported source holds such code, so the meanings of
//! [`Move`] and [`sum`] are stored data.

use super::output::Output;
use super::window::Window;
use super::{Cursor, Then};
use crate::Error;

/// The next state, and up to three bytes of output, lowest first, below a verdict.
pub type Move = (u32, u32);

/// What follows the output of a [`Move`]. Any other verdict rejects the input.
pub mod verdict {
    /// The next byte.
    pub const ONWARD: u32 = 1;
    /// The same byte, in the next state, which has more to write.
    pub const AGAIN: u32 = 2;
}

/// Takes the state, which starts at 0, and the last four bytes, of which the newest is lowest.
pub type Step = fn(u32, u32) -> Move;

/// The entry points of one grammar's code.
#[derive(Debug)]
pub struct Code {
    /// For a byte.
    pub step: Step,
    /// Its copy of [`into_buffer`].
    pub into_buffer: fn(&[u8], &mut [u8]) -> Result<usize, Error>,
}

/// Bytes gathered before a write, so that a sink is not called for each.
const GATHERED: usize = 32;

/// A number of a [`Move`]: the sum of `factors` times 1, the byte, the state, and the three bytes
/// before, in that order. One arm of the `match` can so serve a range of bytes and of states.
#[inline(always)]
pub fn sum(factors: &[u32], state: u32, recent: u32) -> u32 {
    let [byte, first, second, third] = recent.to_le_bytes().map(u32::from);
    // Written out, since a build for size would not unroll a loop and fold the constants.
    term(factors, 0, 1)
        .wrapping_add(term(factors, 1, byte))
        .wrapping_add(term(factors, 2, state))
        .wrapping_add(term(factors, 3, first))
        .wrapping_add(term(factors, 4, second))
        .wrapping_add(term(factors, 5, third))
}

#[inline(always)]
fn term(factors: &[u32], index: usize, value: u32) -> u32 {
    if index < factors.len() { factors[index].wrapping_mul(value) } else { 0 }
}

/// Makes the moves for one byte or for the end, and returns the state after them, unless they
/// reject.
#[inline(always)]
pub(crate) fn settle(
    step: impl Fn(u32, u32) -> Move,
    mut state: u32,
    recent: u32,
    mut write: impl FnMut(u8) -> Result<(), Error>,
) -> Result<Option<u32>, Error> {
    loop {
        let mut output;
        (state, output) = step(state, recent);
        while output > 0xFF {
            write(output as u8)?;
            output >>= 8;
        }
        match output {
            verdict::ONWARD => return Ok(Some(state)),
            verdict::AGAIN => {}
            _ => return Ok(None),
        }
    }
}

/// Rewrites all of `input` to the start of `buffer`, and returns the output's length. Each grammar
/// gets a copy, with its steps inlined.
#[inline(always)]
pub fn into_buffer(
    step: impl Fn(u32, u32) -> Move + Copy,
    end: impl Fn(u32, u32) -> Move,
    input: &[u8],
    buffer: &mut [u8],
) -> Result<usize, Error> {
    let (mut state, mut recent, mut filled) = (0, 0, 0);
    let mut write = |byte| {
        *buffer.get_mut(filled).ok_or(Error::OutputFull)? = byte;
        filled += 1;
        Ok(())
    };
    let mut at = 0;
    while let Some(&byte) = input.get(at) {
        recent = recent << 8 | u32::from(byte);
        state = settle(step, state, recent, &mut write)?.ok_or(Error::Rejected { at })?;
        at += 1;
    }
    settle(end, state, recent, write)?.ok_or(Error::Rejected { at })?;
    Ok(filled)
}

/// An engine, which holds nothing back. See [`Cursor::of_code`] for what it remembers.
pub fn run(
    step: Step,
    end: Step,
    cursor: &mut Cursor,
    window: Window<'_>,
    out: &mut dyn Output,
) -> Result<(), Error> {
    let (mut gathered, mut count) = ([0; GATHERED], 0);
    loop {
        let (at, then) = (cursor.at, cursor.then);
        let (state, recent) = cursor.of_code();
        let byte = window.held.get(at).or(window.fresh.get(at.wrapping_sub(window.held.len())));
        let step = match byte {
            Some(&byte) => {
                *recent = *recent << 8 | u32::from(byte);
                step
            }
            None if then == Then::End => end,
            None => break,
        };
        let next = settle(step, *state, *recent, |byte| {
            gathered[count % GATHERED] = byte;
            count = (count + 1) % GATHERED;
            if count == 0 { out.write(&gathered) } else { Ok(()) }
        })?;
        *state = next.ok_or(Error::Rejected { at })?;
        if byte.is_none() {
            break;
        }
        cursor.at += 1;
    }
    cursor.mark = cursor.at;
    if count == 0 { Ok(()) } else { out.write(&gathered[..count % GATHERED]) }
}

impl Cursor {
    /// The state and the recent bytes of generated code, in fields that it has no other use for.
    /// The state has to start at 0, which `state` does not.
    #[inline(always)]
    pub(crate) fn of_code(&mut self) -> (&mut u32, &mut u32) {
        (&mut self.context, &mut self.state_at_mark)
    }
}
