//! The two-pass engine, with the short cuts that its automaton allows.

use super::lanes::{SPAN, Scratch};
use super::marks::{Marks, SkipAtHome};
use super::simd;
use super::stage::{SHORT_INPUT, Stage, staged_for};
use crate::Error;
use crate::engine::{Cursor, NoSkip, Then, two_pass};
use crate::output::Output;
use crate::table::Table;
use crate::table::rows::Comb;
use crate::window::Window;

/// Skipping beats the ordinary loop while at most one byte in this many stops it.
const SPARSE: usize = 6;
/// The same against lanes.
const VERY_SPARSE: usize = 16;

pub(crate) fn run(
    table: &Table<'_>,
    cursor: &mut Cursor,
    input: &[u8],
    out: &mut dyn Output,
) -> Result<(), Error> {
    staged_for(input, out, |stage| {
        match &table.hints.lanes {
            _ if input.len() > SHORT_INPUT => by_blocks(table, cursor, input, stage)?,
            Some(lanes) if cursor.then == Then::End => {
                _ = lanes.run(table, &mut Scratch::<SHORT_INPUT>::new(), cursor, input, stage)?
            }
            _ => {}
        }
        if cursor.state == 0 { Ok(()) } else { plain(table, cursor, input, usize::MAX, stage) }
    })
}

#[inline(never)]
fn plain(
    table: &Table<'_>,
    cursor: &mut Cursor,
    input: &[u8],
    pause: usize,
    stage: &mut Stage<'_>,
) -> Result<(), Error> {
    two_pass::run::<Comb<'_>>(table, cursor, Window::whole(input), NoSkip, pause, stage)
}

/// Reads all of the input, and leaves state 0 if it has read the end too.
#[inline(never)]
fn by_blocks(
    table: &Table<'_>,
    cursor: &mut Cursor,
    input: &[u8],
    stage: &mut Stage<'_>,
) -> Result<(), Error> {
    let leaving = table.hints.sets.first().filter(|_| simd::is_vectorised());
    let (then, mut scratch) = (cursor.then, None);
    while cursor.at < input.len() {
        let mut marks = Marks::all(table, input, cursor.at);
        if let Some(set) = leaving {
            marks.require(set, input, 0);
        }
        let sparse = marks.count() * if table.hints.lanes.is_some() { VERY_SPARSE } else { SPARSE }
            <= marks.end - marks.start;
        if let Some(lanes) = table.hints.lanes.as_ref().filter(|_| !sparse)
            && lanes.run(
                table,
                scratch.get_or_insert_with(Scratch::<SPAN>::new),
                cursor,
                input,
                stage,
            )?
        {
            continue;
        }
        cursor.then = Then::More { room: 0 };
        if sparse {
            let skip = SkipAtHome { home: table.hints.home, marks: &marks };
            two_pass::run::<Comb<'_>>(table, cursor, Window::whole(input), skip, marks.end, stage)?;
        } else {
            plain(table, cursor, input, marks.end, stage)?;
        }
        cursor.then = then;
    }
    Ok(())
}
