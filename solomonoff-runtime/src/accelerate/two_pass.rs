//! The two-pass engine, with the short cuts that its automaton allows.

use super::candidates::{Candidates, SkipAtHome};
use super::interleaved::{Interleaved, Progress, SPAN, Scratch};
use super::output_buffer::{OutputBuffer, SHORT_INPUT, buffered};
use super::vector;
use crate::Error;
use crate::engine::output::Output;
use crate::engine::window::Window;
use crate::engine::{Cursor, NoSkip, Then, two_pass};
use crate::format::Table;
use crate::format::accelerator::{Accelerator, Home};
use crate::format::rows::Overlay;
use crate::trace::Taken;

/// Skipping beats the ordinary loop while at most one byte in this many stops it.
const SPARSE: usize = 6;
/// The same against the interleaved passes.
const VERY_SPARSE: usize = 16;

pub(crate) fn run(
    table: &Table<'_>,
    cursor: &mut Cursor,
    input: &[u8],
    out: &mut dyn Output,
) -> Result<(), Error> {
    let (home, dense) = match table.accelerator {
        Accelerator::Skip(home) => (Some(home), None),
        Accelerator::Interleaved { home, tables } => (home, Interleaved::parse(tables)),
        _ => (None, None),
    };
    buffered(input, out, |output| {
        let progress = match &dense {
            _ if input.len() > SHORT_INPUT => by_blocks(table, home, dense, cursor, input, output)?,
            Some(dense) if cursor.then == Then::End => {
                dense.run(table, &mut Scratch::<SHORT_INPUT>::new(), cursor, input, output)?
            }
            _ => Progress::None,
        };
        if progress == Progress::ToEnd {
            Ok(())
        } else {
            plain(table, cursor, input, usize::MAX, output)
        }
    })
}

#[inline(never)]
fn plain(
    table: &Table<'_>,
    cursor: &mut Cursor,
    input: &[u8],
    pause: usize,
    output: &mut OutputBuffer<'_>,
) -> Result<(), Error> {
    two_pass::run::<Overlay<'_>>(table, cursor, Window::whole(input), NoSkip, pause, output)
}

/// Reads all of the input, and perhaps its end.
#[inline(never)]
fn by_blocks(
    table: &Table<'_>,
    home: Option<Home<'_>>,
    dense: Option<Interleaved<'_>>,
    cursor: &mut Cursor,
    input: &[u8],
    output: &mut OutputBuffer<'_>,
) -> Result<Progress, Error> {
    let leaving = home.map(|home| home.leaving).filter(|_| vector::is_vectorised());
    let (then, mut scratch) = (cursor.then, None);
    while cursor.at < input.len() {
        let mut candidates = Candidates::all(table, input, cursor.at);
        if let Some(set) = leaving {
            candidates.require(set, input);
        }
        let sparse = candidates.count() * if dense.is_some() { VERY_SPARSE } else { SPARSE }
            <= candidates.end - candidates.start;
        if let Some(dense) = dense.filter(|_| !sparse) {
            let scratch = scratch.get_or_insert_with(Scratch::<SPAN>::new);
            match dense.run(table, scratch, cursor, input, output)? {
                Progress::None => {}
                Progress::ToSettledPlace => continue,
                Progress::ToEnd => return Ok(Progress::ToEnd),
            }
        }
        cursor.then = Then::More { room: 0 };
        if sparse {
            Taken::Skip.note();
            let skip =
                SkipAtHome { home: home.map_or(0, |home| home.state), candidates: &candidates };
            two_pass::run::<Overlay<'_>>(
                table,
                cursor,
                Window::whole(input),
                skip,
                candidates.end,
                output,
            )?;
        } else {
            plain(table, cursor, input, candidates.end, output)?;
        }
        cursor.then = then;
    }
    Ok(Progress::ToSettledPlace)
}
