//! Runs a chain on an input that is all at hand.

use super::memory::Memory;
use super::stage::{Runner, Stages};
use super::{gather, relay};
use crate::Error;
use crate::engine::kinds::tag;
use crate::engine::output::{Discard, Output, ToSlice};
use crate::engine::window::Window;
use crate::engine::{Cursor, Then};
use crate::format::utf8::boundary;

/// Bytes read at a time while looking for the place of a rejection.
const BLOCK: usize = 1024;

/// Gives `work` the later stages' memory, at its start.
type WithMemory<'w> =
    &'w dyn Fn(&mut dyn FnMut(&mut Memory<'_>) -> Result<(), Error>) -> Result<(), Error>;

/// The body of a chain's [`Runner`], with `STACK` bytes for its later stages. The window must be
/// the whole input.
pub fn run<const STACK: usize>(
    table: &[u8],
    runners: &'static [Runner],
    cursor: &mut Cursor,
    window: Window<'_>,
    out: &mut dyn Output,
) -> Result<(), Error> {
    let stages = Stages::new(table, runners);
    let (mut later, input) = (stages, window.fresh);
    let first = later.take_first()?;
    // Acceptance has no way to report a full buffer, so it takes the heap if there is one.
    let may_allocate = cursor.may_allocate || cursor.silent;
    let with_memory: WithMemory<'_> = &|work| with_memory::<STACK>(later, may_allocate, work);
    let mut rest = later;
    let pair = [first, rest.take_first()?];
    if pair[1].header.tag != tag::ASSEMBLE || cursor.silent && !stages.rejects_late {
        return run_with(stages, cursor, input, out, with_memory);
    }
    let assembled = |out: &mut dyn Output| gather::run(pair, may_allocate, input, out);
    if rest.is_empty() {
        return assembled(out);
    }
    let behind = &mut |memory: &mut Memory<'_>| relay::behind(&assembled, rest, memory, out);
    match self::with_memory::<STACK>(rest, may_allocate, behind) {
        Err(Error::Rejected { .. }) if stages.rejects_late && !cursor.silent => {
            let start = Cursor { may_allocate, ..first.start() };
            Err(place_rejection(stages, start, input, with_memory))
        }
        other => other,
    }
}

#[inline]
fn with_memory<const STACK: usize>(
    later: Stages<'_>,
    _may_allocate: bool,
    work: &mut dyn FnMut(&mut Memory<'_>) -> Result<(), Error>,
) -> Result<(), Error> {
    #[cfg(feature = "alloc")]
    if _may_allocate {
        return work(&mut Memory::Heap(&mut super::memory::Saved::all(later)));
    }
    on_stack::<STACK>(later, work)
}

#[inline(never)]
fn on_stack<const STACK: usize>(
    later: Stages<'_>,
    work: &mut dyn FnMut(&mut Memory<'_>) -> Result<(), Error>,
) -> Result<(), Error> {
    work(&mut Memory::start(later, &mut [0; STACK])?)
}

fn run_with(
    stages: Stages<'_>,
    request: &Cursor,
    input: &[u8],
    out: &mut dyn Output,
    with_memory: WithMemory<'_>,
) -> Result<(), Error> {
    let first = { stages }.take_first()?;
    let start = Cursor { may_allocate: request.may_allocate, ..first.start() };
    if request.silent && !stages.rejects_late {
        return first.advance(&mut Cursor { silent: true, ..start }, Window::whole(input), out);
    }
    let short = match input.len() {
        _ if !cfg!(feature = "simd") => None,
        0..=128 => on_short_input::<1024>(stages, start, input, out),
        129..=1024 => on_short_input::<6144>(stages, start, input, out),
        _ => None,
    };
    let result = short.unwrap_or_else(|| {
        with_memory(&mut |memory| {
            relay::advance(stages, &mut { start }, Window::whole(input), memory, out)
        })
    });
    match result {
        Err(Error::Rejected { .. }) if stages.rejects_late && !request.silent => {
            Err(place_rejection(stages, start, input, with_memory))
        }
        other => other,
    }
}

/// Runs each stage once, on the whole of its input, which saves a short text the cost of stopping
/// and resuming. `None` if the texts between stages outgrow `SCRATCH` bytes.
#[inline(never)]
fn on_short_input<const SCRATCH: usize>(
    mut stages: Stages<'_>,
    request: Cursor,
    input: &[u8],
    out: &mut dyn Output,
) -> Option<Result<(), Error>> {
    let mut scratch = [0; SCRATCH];
    let (mut text, mut free) = scratch.split_at_mut(SCRATCH / 2);
    let mut length = None;
    loop {
        let stage = stages.next()?;
        let window = Window::whole(length.map_or(Some(input), |length| text.get(..length))?);
        let cursor = &mut Cursor { may_allocate: request.may_allocate, ..stage.start() };
        if stages.is_empty() {
            return Some(stage.advance(cursor, window, out));
        }
        let mut written = ToSlice { buffer: free, filled: 0 };
        match stage.advance(cursor, window, &mut written) {
            Ok(()) => length = Some(written.filled),
            Err(Error::OutputFull) => return None,
            Err(error) => return Some(Err(error)),
        }
        (text, free) = (written.buffer, text);
    }
}

/// Reads a rejected input again, by blocks up to the one that fails and then by symbols, and gives
/// the error that a stream would.
#[cold]
fn place_rejection(
    stages: Stages<'_>,
    start: Cursor,
    input: &[u8],
    with_memory: WithMemory<'_>,
) -> Error {
    let is_utf8 = { stages }.next().is_some_and(|first| !first.header.bytes);
    // Reads whole blocks before `limit`, and notes how far it came.
    let by_blocks =
        |cursor: &mut Cursor, memory: &mut Memory<'_>, limit: usize, done: &mut usize| {
            cursor.then = Then::More { room: usize::MAX };
            while *done + BLOCK <= limit {
                let end = if is_utf8 { boundary(input, *done + BLOCK) } else { *done + BLOCK };
                let window = Window::whole(input.get(..end).unwrap_or_default());
                relay::advance(stages, cursor, window, memory, &mut Discard)?;
                *done = end.max(*done + 1);
            }
            Ok(())
        };
    let mut passed = 0;
    if input.len() > BLOCK {
        let _ =
            with_memory(&mut |memory| by_blocks(&mut { start }, memory, input.len(), &mut passed));
    }
    let found = with_memory(&mut |memory| {
        let cursor = &mut { start };
        by_blocks(cursor, memory, passed, &mut 0)?;
        cursor.then = Then::End;
        relay::by_symbols(stages, cursor, Window::whole(input), memory, &mut Discard)
    });
    match found {
        Err(rejected @ Error::Rejected { .. }) => rejected,
        _ => Error::Rejected { at: input.len() },
    }
}

/// Runs each stage on the whole of its input, inside `buffer`, and returns the output's length.
/// This is for a stretch that outgrew the stack. It needs room for two neighbouring texts at once.
pub(super) fn in_buffer(
    stages: Stages<'_>,
    input: &[u8],
    buffer: &mut [u8],
) -> Result<usize, Error> {
    let mut length = 0;
    for (index, stage) in stages.enumerate() {
        let (text, free) = buffer.split_at_mut_checked(length).unwrap_or_default();
        let (window, mut out) = (
            Window::whole(if index == 0 { input } else { text }),
            ToSlice { buffer: free, filled: 0 },
        );
        stage.advance(&mut stage.start(), window, &mut out).map_err(|error| match error {
            // Finding the place would need the memory that has just run out.
            Error::Rejected { .. } if index > 0 => Error::Rejected { at: input.len() },
            other => other,
        })?;
        let (gap, written) = (length, out.filled);
        // `copy_within` would link a panic.
        for to in 0..written {
            let byte = buffer.get(to + gap).copied().unwrap_or(0);
            buffer.get_mut(to).into_iter().for_each(|slot| *slot = byte);
        }
        length = written;
    }
    Ok(length)
}
