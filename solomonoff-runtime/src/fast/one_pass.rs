//! The one-pass engine, with the short cuts that its automaton allows.

use super::map::{self, ByteMap};
use super::marks::{BLOCK, Marks, SkipAtHome};
use super::stage::{Stage, staged};
use super::{LARGE_STAGE, SHORT_INPUT, simd};
use crate::Error;
use crate::engine::action::Writer;
use crate::engine::{Cursor, NoSkip, Then, one_pass};
use crate::output::Output;
use crate::table::hints::{SIMPLE_MAP, WRITES_ONLY};
use crate::table::rows::{Comb, Rows};
use crate::table::{END_CLASS, Table, index};
use crate::window::Window;

/// Skipping pays while at most one byte in this many stops it.
const SPARSE: usize = 6;
/// Against a byte map, the ordinary loop needs far longer skips.
const VERY_SPARSE: usize = 24;

pub(crate) fn run(
    table: &Table<'_>,
    cursor: &mut Cursor,
    input: &[u8],
    out: &mut dyn Output,
) -> Result<(), Error> {
    if input.len() - cursor.at > SHORT_INPUT {
        return long(table, cursor, input, out);
    }
    staged::<{ map::room_for(SHORT_INPUT) }>(
        out,
        #[inline(always)]
        |stage| match ByteMap::of(table) {
            Some(map) => {
                map.every_byte(table, input, cursor.at, input.len(), stage)?;
                finish_map(table, cursor, input, stage)
            }
            None if table.hints.flags & WRITES_ONLY != 0 => write_only(table, cursor, input, stage),
            None => plain(table, cursor, input, stage),
        },
    )
}

#[inline(never)]
fn long(
    table: &Table<'_>,
    cursor: &mut Cursor,
    input: &[u8],
    out: &mut dyn Output,
) -> Result<(), Error> {
    let work = |stage: &mut Stage<'_>| match (ByteMap::of(table), table.hints.sets) {
        (None, _) if table.hints.flags & WRITES_ONLY != 0 => {
            write_only(table, cursor, input, stage)
        }
        (None, []) => plain(table, cursor, input, stage),
        (map, _) => simd::widest(
            #[inline(always)]
            || by_blocks(table, map, cursor, input, stage),
        ),
    };
    super::staged_for(input.len(), out, work)
}

#[inline(never)]
fn plain(
    table: &Table<'_>,
    cursor: &mut Cursor,
    input: &[u8],
    stage: &mut Stage<'_>,
) -> Result<(), Error> {
    one_pass::run::<Comb<'_>>(table, cursor, Window::whole(input), NoSkip, stage)
}

#[inline(always)]
fn by_blocks(
    table: &Table<'_>,
    map: Option<ByteMap<'_>>,
    cursor: &mut Cursor,
    input: &[u8],
    stage: &mut Stage<'_>,
) -> Result<(), Error> {
    const { assert!(map::room_for(BLOCK) + 1024 <= LARGE_STAGE) };
    let then = core::mem::replace(&mut cursor.then, Then::More { room: 0 });
    let leaving = table.hints.sets.first().filter(|_| simd::is_vectorised());
    while cursor.at < input.len() {
        let mut marks = Marks::all(table, input, cursor.at);
        if let Some(set) = leaving {
            marks.require(set, input, 0);
        }
        let (end, simple) = (marks.end, table.hints.flags & SIMPLE_MAP != 0);
        let block = input.get(..end).unwrap_or_default();
        match map {
            Some(map) if simple || marks.is_denser_than(VERY_SPARSE) => {
                let at = if simple && !marks.is_denser_than(3) {
                    map.marked_bytes(table, input, &marks, stage)?
                } else {
                    marks.start
                };
                map.every_byte(table, input, at, end, stage)?;
                (cursor.at, cursor.mark) = (end, end);
            }
            None if marks.is_denser_than(SPARSE) => plain(table, cursor, block, stage)?,
            _ => {
                let skip = SkipAtHome { home: table.hints.home, marks: &marks };
                one_pass::run::<Comb<'_>>(table, cursor, Window::whole(block), skip, stage)?;
            }
        }
    }
    cursor.then = then;
    plain(table, cursor, input, stage)
}

#[inline(always)]
fn finish_map(
    table: &Table<'_>,
    cursor: &mut Cursor,
    input: &[u8],
    stage: &mut Stage<'_>,
) -> Result<(), Error> {
    (cursor.at, cursor.mark) = (input.len(), input.len());
    let ends_plainly = matches!(Comb::of(table).own_cell(cursor.state, END_CLASS), (true, cell) if cell.payload == 0);
    if cursor.then != Then::End || ends_plainly {
        Ok(())
    } else {
        map::step(table, input, input.len(), stage).map(drop)
    }
}

/// For automata that never copy, such as dictionaries. Every action is then three bytes and a
/// text, so most are one fixed-width store, and the walk waits for nothing but the next state.
#[inline(always)]
fn write_only(
    table: &Table<'_>,
    cursor: &mut Cursor,
    input: &[u8],
    stage: &mut Stage<'_>,
) -> Result<(), Error> {
    let (rows, window) = (Comb::of(table), Window::whole(input));
    let (mut state, mut at) = (cursor.state, cursor.at);
    let mut end = (cursor.then == Then::End).then_some((END_CLASS, 0));
    while let Some((class, length)) = table.read(window.part_from(at)).or_else(|| end.take()) {
        let cell = rows.cell(state, class);
        if cell.next == 0 {
            return Err(Error::Rejected { at });
        }
        (state, at) = (cell.next, at + length);
        match table.actions.get(index(cell.payload)..) {
            Some([_, _, twice_length @ ..0x80, text @ ..]) => {
                stage.write_prefix(text, usize::from(twice_length / 2))?
            }
            _ => Writer::new(table, window, at, stage).act(cell.payload, at)?,
        }
    }
    (cursor.state, cursor.at, cursor.mark) = (state, at, at);
    Ok(())
}
