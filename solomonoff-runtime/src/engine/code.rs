//! Runs a small automaton over bytes that was compiled to a `match`, and reads no table.
//!
//! The generated code is an [`Automaton`], whose arms say what to write. It is inlined once into a
//! loop over a buffer, and once into a `Step`, which every other call goes through. Exported
//! source holds such arms, so the meaning of [`sum`] is stored data.

use super::output::Output;
use super::window::Window;
use super::{Cursor, Then};
use crate::Error;

/// Bytes that one arm may write.
pub const LONGEST_OUTPUT: usize = 32;

/// Bytes gathered before a write, so that a sink is not called for each.
const GATHERED: usize = 64;

/// The arms of one grammar. States start at 0. `recent` is the last four bytes, of which the newest
/// is lowest. An arm that does not reject calls `go` with the next state and its output.
pub trait Automaton {
    /// Whether an arm uses a byte that an earlier one has read.
    const REMEMBERS: bool;
    /// A state, and for each byte that stays in it the one byte that it writes, or else 0.
    const HOME: (u32, &[u8; 256]);
    /// Reads the newest byte.
    fn byte<T>(state: u32, recent: u32, go: impl FnOnce(u32, &[u8]) -> T) -> Option<T>;
    /// Reads the end of the input.
    fn end<T>(state: u32, recent: u32, go: impl FnOnce(u32, &[u8]) -> T) -> Option<T>;
}

/// A number in an arm: the sum of `factors` times 1, the byte, the state, and the three bytes
/// before, in that order. One arm can so serve a range of bytes and of states.
#[inline(always)]
pub fn sum(factors: &[u32], state: u32, recent: u32) -> u32 {
    // Written out, since a build for size would not unroll a loop and fold the constants.
    term(factors, 0, 1)
        .wrapping_add(term(factors, 1, recent & 0xFF))
        .wrapping_add(term(factors, 2, state))
        .wrapping_add(term(factors, 3, recent >> 8 & 0xFF))
        .wrapping_add(term(factors, 4, recent >> 16 & 0xFF))
        .wrapping_add(term(factors, 5, recent >> 24))
}

#[inline(always)]
fn term(factors: &[u32], index: usize, value: u32) -> u32 {
    if index < factors.len() { factors[index].wrapping_mul(value) } else { 0 }
}

/// Reads a byte, or the end. It returns its output if that is one byte, as it nearly always is.
/// Otherwise it returns [`STORED`] plus the length of what it has put in the array, or [`REJECTED`].
type Step = fn(&mut Cursor, u8, &mut [u8; LONGEST_OUTPUT]) -> u32;
const STORED: u32 = 0x100;
const REJECTED: u32 = 0x200;

/// The output that a [`Step`] has stored, unless it rejected.
#[inline(always)]
pub(crate) fn stored(result: u32, array: &[u8; LONGEST_OUTPUT]) -> Option<&[u8]> {
    array.get(..result.wrapping_sub(STORED) as usize)
}

/// The ways into one grammar's code. Only those that a program uses are linked.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Code {
    home: (u32, &'static [u8; 256]),
    byte: Step,
    pub end: Step,
    pub into_buffer: fn(&[u8], &mut [u8]) -> Result<usize, Error>,
}

impl Code {
    pub const fn of<A: Automaton>() -> Code {
        let (byte, end) = (step::<A, false>, step::<A, true>);
        Code { home: A::HOME, byte, end, into_buffer: into_buffer::<A> }
    }

    /// The [`Step`] for a byte. At home, a load takes the place of the call.
    #[inline(always)]
    pub fn read(&self, cursor: &mut Cursor, byte: u8, array: &mut [u8; LONGEST_OUTPUT]) -> u32 {
        match self.home.1[usize::from(byte)] {
            output @ 1.. if cursor.context == self.home.0 => output.into(),
            _ => (self.byte)(cursor, byte, array),
        }
    }

    /// An engine, which holds nothing back.
    pub fn run(
        &self,
        cursor: &mut Cursor,
        window: Window<'_>,
        out: &mut dyn Output,
    ) -> Result<(), Error> {
        let (mut gathered, mut count) = ([0; GATHERED + LONGEST_OUTPUT], 0);
        loop {
            let byte = window.part_from(cursor.at).first();
            let free = gathered[count % GATHERED..].first_chunk_mut().ok_or(Error::OutputFull)?;
            let result = match byte {
                Some(&byte) => self.read(cursor, byte, free),
                None if cursor.then == Then::End => (self.end)(cursor, 0, free),
                None => STORED,
            };
            count += match u8::try_from(result) {
                Ok(only) => {
                    free[0] = only;
                    1
                }
                Err(_) => stored(result, free).ok_or(Error::Rejected { at: cursor.at })?.len(),
            };
            if count >= GATHERED || byte.is_none() && count > 0 {
                out.write(gathered.get(..core::mem::take(&mut count)).unwrap_or_default())?;
            }
            cursor.at += usize::from(byte.is_some());
            cursor.mark = cursor.at;
            if byte.is_none() {
                return Ok(());
            }
        }
    }
}

/// The cursor's `state` starts as the table's does, so the code keeps its own in `context`, which
/// starts at 0, and its recent bytes in `state_at_mark`.
fn step<A: Automaton, const IS_END: bool>(
    cursor: &mut Cursor,
    byte: u8,
    array: &mut [u8; LONGEST_OUTPUT],
) -> u32 {
    let mut recent = u32::from(byte);
    if IS_END {
        recent = cursor.state_at_mark;
    } else if A::REMEMBERS {
        recent |= cursor.state_at_mark << 8;
        cursor.state_at_mark = recent;
    }
    let state = cursor.context;
    let result = read::<A, _>(
        IS_END,
        state,
        recent,
        #[inline(always)]
        |next, output| {
            // Most arms are known to keep their state, and then store nothing.
            if next != state {
                cursor.context = next;
            }
            match (output, array.get_mut(..output.len())) {
                (&[only], _) => only.into(),
                (_, Some(free)) => {
                    copy(output, free);
                    STORED + output.len() as u32
                }
                (_, None) => REJECTED,
            }
        },
    );
    result.unwrap_or(REJECTED)
}

/// Rewrites all of `input` to the start of `buffer`, and returns the output's length.
fn into_buffer<A: Automaton>(input: &[u8], buffer: &mut [u8]) -> Result<usize, Error> {
    let (mut state, mut recent, mut filled) = (0, 0, 0);
    for (at, &byte) in input.iter().enumerate() {
        recent = recent << 8 | u32::from(byte);
        let written = write::<A>(false, state, recent, buffer, &mut filled);
        state = written.ok_or(Error::Rejected { at })?.ok_or(Error::OutputFull)?;
    }
    let written = write::<A>(true, state, recent, buffer, &mut filled);
    written.ok_or(Error::Rejected { at: input.len() })?.ok_or(Error::OutputFull)?;
    Ok(filled)
}

/// The next state. The inner `None` says that the buffer is full.
#[inline(always)]
fn write<A: Automaton>(
    is_end: bool,
    state: u32,
    recent: u32,
    buffer: &mut [u8],
    filled: &mut usize,
) -> Option<Option<u32>> {
    read::<A, _>(
        is_end,
        state,
        recent,
        #[inline(always)]
        |next, output| {
            match *output {
                [] => {}
                [only] => *buffer.get_mut(*filled)? = only,
                _ => copy(output, buffer.get_mut(*filled..*filled + output.len())?),
            }
            *filled += output.len();
            Some(next)
        },
    )
}

/// A build for size without LTO would call `copy_from_slice`, and link its panic and `core::fmt`.
#[inline(always)]
fn copy(output: &[u8], free: &mut [u8]) {
    let mut at = 0;
    while at < output.len() && at < free.len() {
        free[at] = output[at];
        at += 1;
    }
}

#[inline(always)]
fn read<A: Automaton, T>(
    is_end: bool,
    state: u32,
    recent: u32,
    go: impl FnOnce(u32, &[u8]) -> T,
) -> Option<T> {
    if is_end { A::end(state, recent, go) } else { A::byte(state, recent, go) }
}
