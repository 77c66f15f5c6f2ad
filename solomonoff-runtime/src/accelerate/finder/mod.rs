//! The short cut for a small `replace`: look only where a match may be, and copy the rest.
//!
//! ```text
//! replace([0-9]+ "ms":"…")
//! text       took 12 s, then 340ms more
//! filter                        ^          a digit, `m`, `s`
//! scan                       ^             back over the digits
//! attempt                    ^^^^^
//! edit       took 12 s, then …             and the run goes on from ` more`
//! ```
//!
//! The finder has no state but its place. So it takes over from the stage's engine wherever that is
//! *neutral*, with no match open, and hands back in the same way whatever it cannot do: a match that
//! the window cuts, an output that has to be traced, or text that defeats it.

mod attempt;
mod edit;
mod filter;
pub(super) mod kernel;
#[cfg(feature = "alloc")]
pub(super) mod list;
mod scan;
mod tries;

use super::candidates::boundary;
use super::hits::Hits;
use super::kernel::{first_try, is_whole};
use super::output_buffer::{OutputBuffer, buffered, pad};
use super::vector::{Simd, outlined, with_simd};
use crate::Error;
use crate::engine::kinds::{Engine, tag};
use crate::engine::output::Output;
use crate::engine::window::Window;
use crate::engine::{Cursor, Then};
use crate::format::accelerator::Accelerator;
use crate::format::finder::{Finder, NO_STATE};
use crate::format::{END_CLASS, Table, index};
use crate::trace::Taken;
use attempt::Text;
use filter::Filter;
use scan::{LONG_RUN, Scan};

/// A stream's chunk that is shorter than this is not worth taking over.
const SHORT_CHUNK: usize = 16;
/// Bytes that the engine reads before the first look at whether it is neutral.
const FIRST_STRIDE: usize = 8;

/// `plain` is the stage's engine.
#[inline(always)]
pub(super) fn run(
    table: &Table<'_>,
    cursor: &mut Cursor,
    window: Window<'_>,
    out: &mut dyn Output,
    plain: Engine,
) -> Result<(), Error> {
    let input = window.fresh;
    let is_slight = cursor.then != Then::End
        && (input.len() < cursor.mark + SHORT_CHUNK || cursor.may_wait(input.len()));
    if is_slight || !window.held.is_empty() {
        return plain(table, cursor, window, out);
    }
    if let Some(result) = first_try(kernel::kernel, table, cursor, input, out) {
        return result;
    }
    // Most texts have no match, and are done with before anything is set up.
    let first = with_simd!(|simd| outlined!(simd, first_anchor(simd, table, cursor, input)));
    match first {
        Some(first) => rewrite(table, cursor, input, first, out, plain),
        None => {
            (cursor.at, cursor.mark) = (input.len(), input.len());
            if input.is_empty() { Ok(()) } else { out.write(input) }
        }
    }
}

/// A place before which there is no anchor. `None` if the window is a whole input that has none.
#[inline(always)]
fn first_anchor(
    simd: impl Simd,
    table: &Table<'_>,
    cursor: &Cursor,
    input: &[u8],
) -> Option<usize> {
    let (Accelerator::Finder(finder), true) = (&table.accelerator, is_whole(table, cursor)) else {
        return Some(0);
    };
    let (anchors, mut padded) = (finder.anchors(input.len()), None);
    let source = pad(input, &mut padded);
    let filter = Filter { passes: finder.passes, source, length: input.len() };
    Some(filter.skip(simd, anchors.start..anchors.end.min(LONG_RUN)))
        .filter(|&first| first < anchors.end)
}

#[inline(never)]
fn rewrite(
    table: &Table<'_>,
    cursor: &mut Cursor,
    input: &[u8],
    first: usize,
    out: &mut dyn Output,
    plain: Engine,
) -> Result<(), Error> {
    let Accelerator::Finder(finder) = &table.accelerator else {
        return plain(table, cursor, Window::whole(input), out);
    };
    buffered(input, out, |output| {
        with_simd!(|simd| take_turns(simd, table, finder, cursor, first, output, plain))
    })
}

#[inline(always)]
fn take_turns(
    simd: impl Simd,
    table: &Table<'_>,
    finder: &Finder<'_>,
    cursor: &mut Cursor,
    first: usize,
    output: &mut OutputBuffer<'_>,
    plain: Engine,
) -> Result<(), Error> {
    let (input, source, then) = (output.input, output.source, cursor.then);
    let (mut hits, mut passes) = (Hits::new(), finder.eager);
    // The engine has read this far. It only grows, so the turns come to an end.
    let (mut until, mut stride) = (0, FIRST_STRIDE);
    loop {
        if let Some(column) = neutral_after(table, finder, cursor) {
            if cursor.mark > 0 || then != Then::End {
                Taken::Resumed.note();
            }
            let (origin, ends) = ((cursor.mark, column), then == Then::End);
            let mut text = Text { table, finder, input, source, ends, origin };
            if !ends {
                // The engine must be able to take over before the window ends.
                let end = (origin.0..=input.len()).rfind(|&at| can_hand_back(&text, at));
                text.input = input.get(..end.unwrap_or(origin.0)).unwrap_or(input);
            }
            let mut scan = Scan::new(text);
            let stretch = scan.run(simd, first, &mut hits, &mut passes, output)?;
            let end = text.input.len();
            let stretch = stretch.and_then(|stretch| {
                let start = (stretch.start..=end).find(|&at| can_hand_back(&text, at));
                Some(start.or((!ends).then_some(end))?..stretch.end)
            });
            let Some(stretch) = stretch else {
                (cursor.at, cursor.mark) = (input.len(), input.len());
                return output.end_run(scan.mark, input.len());
            };
            output.end_run(scan.mark, stretch.start)?;
            hand_back(&text, cursor, stretch.start);
            (until, stride) = (until.max(stretch.end), FIRST_STRIDE);
        }
        (until, stride) = (until.max(cursor.at).saturating_add(stride), stride + stride / 4);
        if until >= input.len() {
            return plain(table, cursor, Window::whole(input), output);
        }
        let part = input.get(..boundary(table, input, until)).unwrap_or_default();
        cursor.then = Then::More { room: 0 };
        let result = plain(table, cursor, Window::whole(part), output);
        cursor.then = then;
        result?;
    }
}

/// If the engine has nothing open at its mark, a column that the symbol before may be taken for.
#[inline(always)]
fn neutral_after(table: &Table<'_>, finder: &Finder<'_>, cursor: &Cursor) -> Option<u8> {
    match table.header.tag {
        // The search has committed to part of a match.
        tag::SEARCH if cursor.state_at_mark != END_CLASS => None,
        tag::SEARCH | tag::SCANNER => finder.class_columns.get(index(cursor.state)).copied(),
        _ if cursor.at != cursor.mark => None,
        _ => {
            let mut states = finder.neutral.iter().skip(END_CLASS as usize);
            let found = states.position(|&state| u32::from_le_bytes(state) == cursor.state)?;
            Some((found + END_CLASS as usize) as u8)
        }
    }
}

/// Where the engine has no neutral state no match starts, so the finder can copy on to where it has.
#[inline(never)]
fn can_hand_back(text: &Text<'_>, at: usize) -> bool {
    boundary(text.table, text.input, at) == at
        && text.finder.neutral.get(usize::from(text.column_before(at))) != Some(&NO_STATE)
}

/// Leaves the cursor as the engine would have it at `at`, with nothing open.
#[inline(never)]
fn hand_back(text: &Text<'_>, cursor: &mut Cursor, at: usize) {
    let column = text.column_before(at);
    (cursor.at, cursor.mark) = (at, at);
    match text.finder.neutral.get(usize::from(column)) {
        Some(&state) => {
            cursor.state = u32::from_le_bytes(state);
            cursor.state_at_mark = cursor.state;
        }
        // An engine that tries the rule itself has the same classes, and keeps the last.
        None => cursor.state = column.into(),
    }
}
