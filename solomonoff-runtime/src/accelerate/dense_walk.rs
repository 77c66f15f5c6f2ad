//! The one-pass engine where actions are frequent.
//!
//! A branch on whether a step has an action would often be mispredicted. So a stretch is read first,
//! and its actions are listed without one:
//!
//! ```text
//! (copy('a'..='z') | ' ':'-')*
//! text     to be or
//! list     after 3: "-"    after 6: "-"      every step stores, and only an action moves on
//! ```

use super::output_buffer::{Behind, OutputBuffer};
use super::reader::Reader;
use crate::Error;
use crate::engine::Cursor;
use crate::format::Table;
use crate::format::accelerator::Accelerator;
use crate::format::packed::{Packed, STATE};
use crate::format::rows::{Cell, Overlay, Rows};
use crate::trace::Taken;

/// Bytes that are read at a time.
const STRETCH: usize = 128;

/// An action, where its symbol ends in the stretch, and that symbol's length. As one word it is one store.
#[derive(Clone, Copy)]
struct Due(u64);

impl Due {
    #[inline(always)]
    fn new(action: u32, end: usize, width: usize) -> Due {
        Due(u64::from(action) | (end as u64) << 32 | (width as u64) << 48)
    }
}

/// Reads to the end of `input`, and leaves the last run unwritten.
#[inline(never)]
pub(super) fn walk(
    table: &Table<'_>,
    cursor: &mut Cursor,
    input: &[u8],
    output: &mut OutputBuffer<'_>,
) -> Result<(), Error> {
    let (reader, rows) = (Reader::new(table), Overlay::of(table));
    let (mut state, mut at, mut due) = (cursor.state, cursor.at, [Due(0); STRETCH]);
    let mut narrow_from = if table.header.bytes { 0 } else { at };
    while at < input.len() {
        let (start, end, mut count) = (at, input.len().min(at + STRETCH), 0);
        if let Accelerator::Packed { packed, .. } = &table.accelerator
            && let Some(listed) = list_packed(packed, state, &input[start..end], &mut due)
        {
            (state, at, count) = (listed.state, start + listed.read, listed.count);
        }
        while at < end
            && let Some((class, width)) = reader.read(input, at)
            && let cell @ Cell { next: 1.., .. } = rows.cell(state, class)
        {
            (state, at) = (cell.next, at + width);
            narrow_from = if width > 1 { at } else { narrow_from };
            due[count % STRETCH] = Due::new(cell.payload, at - start, width);
            count += usize::from(cell.payload != 0);
        }
        for &Due(word) in due.iter().take(count) {
            let (at, width) = (start + usize::from((word >> 32) as u16), (word >> 48) as usize);
            output.act(table, word as u32, &mut cursor.mark, Behind { at, width, narrow_from })?;
        }
        if at < end {
            return Err(Error::Rejected { at });
        }
    }
    (cursor.state, cursor.at) = (state, at);
    Ok(())
}

struct Listed {
    state: u32,
    read: usize,
    count: usize,
}

/// Goes on up to a byte that is rejected, or that starts a longer symbol.
#[inline(never)]
fn list_packed(
    packed: &Packed<'_>,
    state: u32,
    text: &[u8],
    due: &mut [Due; STRETCH],
) -> Option<Listed> {
    Taken::Packed.note();
    let Packed { byte_columns, states, columns } = *packed;
    let number = |bytes: &[u8], place: u64| {
        bytes[(place & STATE) as usize..].first_chunk().map_or(0, |it| u32::from_le_bytes(*it))
    };
    let place = states.as_chunks().0.iter().position(|&id| u32::from_le_bytes(id) == state)?;
    let (mut place, mut count) = (4 * place as u64, 0);
    // Counting in place spares each step the shifts.
    let mut after = Due::new(0, 0, 1).0;
    for &byte in text {
        let column = columns.get(usize::from(byte_columns[usize::from(byte)]))?;
        let (word, actions) = column.split_first_chunk()?;
        let next = u64::from_le_bytes(*word).rotate_right(place as u32) & STATE;
        if next == 0 {
            break;
        }
        let action = number(actions, place);
        (place, after) = (next, after + Due::new(0, 1, 0).0);
        due[count % STRETCH] = Due(after | u64::from(action));
        count += usize::from(action != 0);
    }
    Some(Listed { state: number(states, place), read: usize::from((after >> 32) as u16), count })
}
