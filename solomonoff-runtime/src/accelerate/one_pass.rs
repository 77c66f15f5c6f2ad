//! The one-pass engine, with the short cuts that its automaton allows.

use super::byte_map::ByteMap;
use super::candidates::{BLOCK, Candidates, SkipAtHome};
use super::output_buffer::{
    Behind, LARGE_BUFFER, OutputBuffer, SHORT_INPUT, buffered, buffered_for, room_for,
};
use super::reader::Reader;
use super::vector;
use crate::Error;
use crate::engine::output::Output;
use crate::engine::window::Window;
use crate::engine::{Cursor, NoSkip, Skip, Then};
use crate::format::accelerator::{Accelerator, Home, SHORT_TEXT};
use crate::format::rows::{Overlay, Rows};
use crate::format::{END_CLASS, Table, index};

/// Skipping pays while at most one byte in this many stops it.
const SPARSE: usize = 6;
/// Against a byte map, the ordinary loop needs far longer skips.
const VERY_SPARSE: usize = 24;

/// Bytes of buffer that [`write_short_texts`] fills at a time.
const WRITE_ROOM: usize = 96;

pub(crate) fn run(
    table: &Table<'_>,
    cursor: &mut Cursor,
    input: &[u8],
    out: &mut dyn Output,
) -> Result<(), Error> {
    if input.len() > SHORT_INPUT {
        return general(table, cursor, input, out);
    }
    if matches!(table.accelerator, Accelerator::WritesOnly) {
        return buffered::<128>(input, out, |output| write_only(table, cursor, input, output));
    }
    let Some(map) = ByteMap::of(table) else { return general(table, cursor, input, out) };
    buffered::<{ room_for(SHORT_INPUT) }>(input, out, |output| {
        map.every_byte(table, input, cursor.at, input.len(), output)?;
        (cursor.at, cursor.mark) = (input.len(), input.len());
        finish(table, cursor, input, output)
    })
}

#[inline(never)]
fn general(
    table: &Table<'_>,
    cursor: &mut Cursor,
    input: &[u8],
    out: &mut dyn Output,
) -> Result<(), Error> {
    buffered_for(input, out, |output| {
        match table.accelerator {
            Accelerator::WritesOnly => return write_only(table, cursor, input, output),
            Accelerator::ByteMap { home, simple, .. } => {
                by_blocks(table, home, simple, cursor, input, output)?
            }
            Accelerator::Skip(home) if input.len() > SHORT_INPUT => {
                by_blocks(table, Some(home), false, cursor, input, output)?
            }
            _ => walk(table, cursor, input, NoSkip, output)?,
        }
        finish(table, cursor, input, output)
    })
}

#[inline(never)]
fn by_blocks(
    table: &Table<'_>,
    home: Option<Home<'_>>,
    simple: bool,
    cursor: &mut Cursor,
    input: &[u8],
    output: &mut OutputBuffer<'_>,
) -> Result<(), Error> {
    const { assert!(room_for(BLOCK) + 1024 <= LARGE_BUFFER) };
    let leaving = home.map(|home| home.leaving).filter(|_| vector::is_vectorised());
    let (map, home) = (ByteMap::of(table), home.map_or(0, |home| home.state));
    vector::widest(
        #[inline(always)]
        || {
            while cursor.at < input.len() {
                let mut candidates = Candidates::all(table, input, cursor.at);
                if let Some(set) = leaving {
                    candidates.require(set, input, 0);
                }
                let (count, end) = (candidates.count(), candidates.end);
                let (length, block) =
                    (end - candidates.start, input.get(..end).unwrap_or_default());
                match map {
                    Some(map) if simple || count * VERY_SPARSE > length => {
                        output.copy_run(cursor.mark, cursor.at)?;
                        let at = if simple && 3 * count < length {
                            map.marked_bytes(table, input, &candidates, output)?
                        } else {
                            candidates.start
                        };
                        map.every_byte(table, input, at, end, output)?;
                        (cursor.at, cursor.mark) = (end, end);
                    }
                    None if count * SPARSE > length => walk(table, cursor, block, NoSkip, output)?,
                    _ => walk(
                        table,
                        cursor,
                        block,
                        SkipAtHome { home, candidates: &candidates },
                        output,
                    )?,
                }
            }
            Ok(())
        },
    )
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
        end -= index(rows.note(cursor.state));
    }
    output.copy_run(core::mem::replace(&mut cursor.mark, end), end)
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
    loop {
        let target = output.reserve(WRITE_ROOM)?.first_chunk_mut().ok_or(Error::OutputFull)?;
        let (read, written) =
            write_short_texts(table, &mut state, input.get(at..).unwrap_or_default(), target);
        (at, output.filled) = (at + read, output.filled + written);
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

/// Goes on while symbols are one byte long and texts are short. Returns the bytes read and written.
#[inline(never)]
fn write_short_texts(
    table: &Table<'_>,
    state: &mut u32,
    text: &[u8],
    target: &mut [u8; WRITE_ROOM],
) -> (usize, usize) {
    let (reader, rows, actions) = (Reader::new(table), Overlay::of(table), table.actions);
    let (mut current, mut read, mut written) = (*state, 0, 0);
    while let Some(class) = text.get(read).and_then(|&byte| reader.narrow(byte))
        && let Some(cell) = rows.find(current, class)
        && let Some([_, _, twice_length, text @ ..]) =
            actions.get(index(cell.payload)..index(cell.payload) + 3 + SHORT_TEXT)
        && usize::from(*twice_length) <= 2 * SHORT_TEXT
        && written <= WRITE_ROOM - SHORT_TEXT
        && cell.next != 0
    {
        target[written..][..SHORT_TEXT].copy_from_slice(text);
        (current, read, written) = (cell.next, read + 1, written + usize::from(twice_length / 2));
    }
    *state = current;
    (read, written)
}
