//! The two-pass engine, with the short cuts that its automaton allows.

use super::lanes::{self, Lanes};
use super::marks::{Marks, SkipAtHome};
use super::stage::{Stage, staged};
use super::{SHORT_INPUT, simd};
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
    if input.len() - cursor.at > SHORT_INPUT {
        return long(table, cursor, input, out);
    }
    staged::<256>(
        out,
        #[inline(always)]
        |stage| plain(table, cursor, input, usize::MAX, stage),
    )
}

#[inline(never)]
fn long(
    table: &Table<'_>,
    cursor: &mut Cursor,
    input: &[u8],
    out: &mut dyn Output,
) -> Result<(), Error> {
    super::staged_for(input.len(), out, |stage| {
        match Lanes::of(table).filter(|_| input.len() >= lanes::SPAN) {
            Some(lanes) => {
                by_blocks(table, Some((lanes, &mut lanes::Scratch::new())), cursor, input, stage)
            }
            None => by_blocks(table, None, cursor, input, stage),
        }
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

fn by_blocks(
    table: &Table<'_>,
    mut lanes: Option<(Lanes<'_>, &mut lanes::Scratch)>,
    cursor: &mut Cursor,
    input: &[u8],
    stage: &mut Stage<'_>,
) -> Result<(), Error> {
    let then = core::mem::replace(&mut cursor.then, Then::More { room: 0 });
    let leaving = table.hints.sets.first().filter(|_| simd::is_vectorised());
    while cursor.at < input.len() {
        let mut marks = Marks::all(table, input, cursor.at);
        if let Some(set) = leaving {
            marks.require(set, input, 0);
        }
        if !marks.is_denser_than(if lanes.is_some() { VERY_SPARSE } else { SPARSE }) {
            let skip = SkipAtHome { home: table.hints.home, marks: &marks };
            two_pass::run::<Comb<'_>>(table, cursor, Window::whole(input), skip, marks.end, stage)?;
        } else if !lanes
            .as_mut()
            .map_or(Ok(false), |(lanes, scratch)| lanes.run(table, scratch, cursor, input, stage))?
        {
            plain(table, cursor, input, marks.end, stage)?;
        }
    }
    cursor.then = then;
    plain(table, cursor, input, usize::MAX, stage)
}
