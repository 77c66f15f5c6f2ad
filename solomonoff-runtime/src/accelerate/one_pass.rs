//! The one-pass engine, with the short cuts that its automaton allows.
//!
//! A state that copies most bytes and stays put is a *home*. There the engine jumps to the next byte
//! that leaves it:
//!
//! ```text
//! (copy([^'"']) | '"':"«" copy([^'"']*) '"':"»")*
//! text     she said "yes" and left
//! steps    --jump--> 1111--jump-->
//! ```

use super::byte_map;
use super::candidates::{Candidates, SkipAtHome};
use super::dense_walk;
use super::kernel::first_try;
use super::output_buffer::{Behind, OutputBuffer, SHORT_INPUT, buffered};
use super::reader::Reader;
use super::staging::Staging;
use super::vector::{self, outlined, with_simd};
use crate::Error;
use crate::engine::output::Output;
use crate::engine::window::Window;
use crate::engine::{Cursor, NoSkip, Skip, Then};
use crate::format::accelerator::{Accelerator, ByteMap, Home, SHORT_TEXT};
use crate::format::rows::{Overlay, Rows};
use crate::format::{END_CLASS, Table, index};
use crate::trace::Taken;

/// Skipping pays while at most one byte in this many stops it.
const SPARSE: usize = 8;
/// The same against packed steps.
const SPARSE_FOR_PACKED: usize = 24;
/// Symbols that [`write_short_texts`] reads at a time.
const WRITTEN_AT_ONCE: usize = 256;

pub(crate) fn run(
    table: &Table<'_>,
    cursor: &mut Cursor,
    input: &[u8],
    out: &mut dyn Output,
) -> Result<(), Error> {
    if let Accelerator::ByteMap(_) = table.accelerator
        && let Some(result) = first_try(byte_map::kernel::kernel, table, cursor, input, out)
    {
        return result;
    }
    buffered(input, out, |output| {
        match &table.accelerator {
            Accelerator::WritesOnly | Accelerator::Inputs { writes_only: true, .. } => {
                return write_only(table, cursor, input, output);
            }
            Accelerator::ByteMap(map) => by_map(table, map, cursor, output)?,
            Accelerator::Skip(home) | Accelerator::Packed { home: Some(home), .. }
                if input.len() > SHORT_INPUT && vector::is_vectorised() =>
            {
                by_blocks(table, home, cursor, input, output)?
            }
            _ => dense_walk::walk(table, cursor, input, output)?,
        }
        finish(table, cursor, input, output)
    })
}

/// Steps until it is in the map's state, which it never leaves.
#[inline(always)]
fn by_map(
    table: &Table<'_>,
    map: &ByteMap<'_>,
    cursor: &mut Cursor,
    output: &mut OutputBuffer<'_>,
) -> Result<(), Error> {
    let input = output.input;
    while cursor.state != map.state_in(table) {
        let Some((_, length)) = Reader::new(table).read(input, cursor.at) else { return Ok(()) };
        let part = input.get(..cursor.at + length).ok_or(Error::Rejected { at: cursor.at })?;
        walk(table, cursor, part, NoSkip, output)?;
    }
    let (at, mark) = (cursor.at, cursor.mark);
    cursor.mark =
        with_simd!(|simd| outlined!(simd, byte_map::rewrite(simd, table, map, at, mark, output)))?;
    cursor.at = input.len();
    Ok(())
}

#[inline(never)]
fn by_blocks(
    table: &Table<'_>,
    home: &Home<'_>,
    cursor: &mut Cursor,
    input: &[u8],
    output: &mut OutputBuffer<'_>,
) -> Result<(), Error> {
    let is_packed = matches!(table.accelerator, Accelerator::Packed { .. });
    let sparse = if is_packed { SPARSE_FOR_PACKED } else { SPARSE };
    while cursor.at < input.len() {
        let mut candidates = Candidates::all(table, input, cursor.at);
        candidates.require(home.leaving, input);
        let block = input.get(..candidates.end).unwrap_or_default();
        if candidates.count() * sparse > candidates.end - candidates.start {
            dense_walk::walk(table, cursor, block, output)?;
        } else {
            Taken::Skip.note();
            let skip = SkipAtHome { home: home.state, candidates: &candidates };
            walk(table, cursor, block, skip, output)?;
        }
    }
    Ok(())
}

/// Reads to the end of `input`, and leaves the last run unwritten.
#[inline(never)]
fn walk(
    table: &Table<'_>,
    cursor: &mut Cursor,
    input: &[u8],
    mut skip: impl Skip,
    output: &mut OutputBuffer<'_>,
) -> Result<(), Error> {
    let (reader, rows) = (Reader::new(table), Overlay::of(table));
    let (mut state, mut at) = (cursor.state, skip.skip(cursor.state, cursor.at));
    let mut narrow_from = if table.header.bytes { 0 } else { at };
    while let Some((class, width)) = reader.read(input, at) {
        let cell = rows.cell(state, class);
        if cell.next == 0 {
            return Err(Error::Rejected { at });
        }
        (state, at) = (cell.next, at + width);
        narrow_from = if width > 1 { at } else { narrow_from };
        if cell.payload != 0 {
            output.act(table, cell.payload, &mut cursor.mark, Behind { at, width, narrow_from })?;
        }
        at = skip.skip(state, at);
    }
    (cursor.state, cursor.at) = (state, at);
    Ok(())
}

/// Reads the end of the input, or stops before what is held back, and writes the last run.
#[inline(always)]
fn finish(
    table: &Table<'_>,
    cursor: &mut Cursor,
    input: &[u8],
    output: &mut OutputBuffer<'_>,
) -> Result<(), Error> {
    let (rows, at) = (Overlay::of(table), cursor.at);
    let mut end = at;
    if cursor.then == Then::End {
        let cell = rows.cell(cursor.state, END_CLASS);
        if cell.next == 0 {
            return Err(Error::Rejected { at });
        }
        if cell.payload != 0 {
            output.act_anywhere(table, cell.payload, &mut cursor.mark, at)?;
        }
    } else if !table.header.bytes {
        end = Window::whole(input).back(at, index(rows.note(cursor.state)));
    } else {
        end = at.saturating_sub(index(rows.note(cursor.state)));
    }
    output.end_run(core::mem::replace(&mut cursor.mark, end), end)
}

/// For automata that never copy, such as dictionaries. Every action is then three bytes and a
/// text, so most are one fixed-width store, and the walk waits for nothing but the next state.
#[inline(always)]
fn write_only(
    table: &Table<'_>,
    cursor: &mut Cursor,
    input: &[u8],
    output: &mut OutputBuffer<'_>,
) -> Result<(), Error> {
    let (reader, rows) = (Reader::new(table), Overlay::of(table));
    let (mut state, mut at) = (cursor.state, cursor.at);
    let mut end = (cursor.then == Then::End).then_some((END_CLASS, 0));
    Taken::WritesOnly.note();
    loop {
        output.reserve(WRITTEN_AT_ONCE * SHORT_TEXT)?;
        let text = input.get(at..input.len().min(at + WRITTEN_AT_ONCE)).unwrap_or_default();
        at += write_short_texts(table, &mut state, text, &mut output.staged);
        let Some((class, width)) = reader.read(input, at).or_else(|| end.take()) else { break };
        let cell = rows.cell(state, class);
        if cell.next == 0 {
            return Err(Error::Rejected { at });
        }
        (state, at) = (cell.next, at + width);
        match table.actions.get(index(cell.payload)..) {
            Some([_, _, twice_length @ ..0x80, text @ ..]) => {
                output.write_prefix(text, usize::from(twice_length / 2))?
            }
            _ => output.act_anywhere(table, cell.payload, &mut { at }, at)?,
        }
        if class == END_CLASS {
            break;
        }
    }
    (cursor.state, cursor.at, cursor.mark) = (state, at, at);
    Ok(())
}

/// Goes on while symbols are one byte long and texts are short. Returns the bytes read.
#[inline(never)]
fn write_short_texts(
    table: &Table<'_>,
    state: &mut u32,
    text: &[u8],
    staged: &mut Staging<'_>,
) -> usize {
    let (reader, rows, actions) = (Reader::new(table), Overlay::of(table), table.actions);
    let (mut current, mut read) = (*state, 0);
    while let Some(class) = text.get(read).and_then(|&byte| reader.narrow(byte))
        && let Some(cell) = rows.find(current, class)
        && let Some([_, _, twice_length, text @ ..]) =
            actions.get(index(cell.payload)..).and_then(<[u8]>::first_chunk::<{ 3 + SHORT_TEXT }>)
        && usize::from(*twice_length) <= 2 * SHORT_TEXT
        && cell.next != 0
    {
        staged.put(text, usize::from(twice_length / 2));
        (current, read) = (cell.next, read + 1);
    }
    *state = current;
    read
}
