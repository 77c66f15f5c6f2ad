//! The one-pass engine's form for `replace` with matches of bounded length: try the rule at a
//! place, and if it fails, try at the next. The table is the rule's own automaton, so it is as
//! small as the dictionary and as quick to build.
//!
//! Look-arounds are one symbol long, and symbols that they cannot tell apart are of one *kind*.
//! The table's detail has a 32-bit word for each class: its kind in the low byte, and above that
//! the state that starts a match after a symbol of that class. A cell's payload, unless 0, is an
//! offset into the actions, where *matches* are listed for the state that it leads to: a varint
//! (twice their count, plus one if no match can be longer), and for each the set of kinds that
//! may follow and the action, as varints. The cursor's state is the class of the last symbol.

use super::action::Writer;
use super::{Cursor, Then};
use crate::Error;
use crate::output::Output;
use crate::table::rows::Rows;
use crate::table::{END_CLASS, Table, index, take_varint};
use crate::window::Window;

/// The set of kinds of a match that does not look ahead.
pub(crate) const ANY_KIND: u32 = 0;

#[inline(always)]
pub(crate) fn start_after(table: &Table<'_>, class: u32) -> u32 {
    class_word(table, class) >> 8
}

/// A class's kind, as a set of one.
#[inline(always)]
pub(crate) fn kind_of(table: &Table<'_>, class: u32) -> u32 {
    1u32.wrapping_shl(class_word(table, class))
}

#[inline(always)]
fn class_word(table: &Table<'_>, class: u32) -> u32 {
    table.detail.as_chunks().0.get(index(class)).map_or(0, |word| u32::from_le_bytes(*word))
}

pub(crate) enum Attempt {
    Failed,
    /// More input could change the result.
    Undecided,
    Matched {
        end: usize,
        action: u32,
        last_class: u32,
        narrow: bool,
    },
}

/// Finds the longest match that starts at `at`.
#[inline(always)]
pub(crate) fn attempt<'t>(
    table: &Table<'t>,
    rows: impl Rows<'t>,
    window: Window<'_>,
    then: Then,
    mut state: u32,
    mut at: usize,
) -> Attempt {
    let mut best = Attempt::Failed;
    let (mut matches, mut last_class, mut narrow) = (0, 0, true);
    loop {
        let next = table.read(window.part_from(at));
        let next_class = next.map(|(class, _)| class).or((then == Then::End).then_some(END_CLASS));
        if matches != 0 {
            let mut list = table.actions.get(index(matches)..).unwrap_or_default();
            let head = take_varint(&mut list);
            let kind = next_class.map(|class| kind_of(table, class));
            for _ in 0..head >> 1 {
                let (kinds, action) = (take_varint(&mut list), take_varint(&mut list));
                if kinds == ANY_KIND || kinds & kind.unwrap_or(0) != 0 {
                    best = Attempt::Matched { end: at, action, last_class, narrow };
                    if head & 1 != 0 {
                        return best;
                    }
                }
            }
        }
        let Some((class, length)) = next else {
            return if next_class.is_some() { best } else { Attempt::Undecided };
        };
        let cell = rows.cell(state, class);
        if cell.next == 0 {
            return best;
        }
        (state, at, matches, last_class) = (cell.next, at + length, cell.payload, class);
        narrow &= length == 1;
    }
}

#[inline(always)]
pub(crate) fn run<'t, R: Rows<'t>>(
    table: &'t Table<'t>,
    cursor: &mut Cursor,
    window: Window<'t>,
    out: &'t mut (impl Output + ?Sized),
) -> Result<(), Error> {
    let rows = R::of(table);
    let mut writer = Writer::new(table, window, cursor.mark, out);
    let (mut previous, mut at) = (cursor.state, cursor.mark);
    while let Some((class, length)) = table.read(window.part_from(at)) {
        let start = start_after(table, previous);
        let hopeful = start != 0 && rows.cell(start, class).next != 0;
        match if hopeful {
            attempt(table, rows, window, cursor.then, start, at)
        } else {
            Attempt::Failed
        } {
            Attempt::Failed => (previous, at) = (class, at + length),
            Attempt::Undecided => break,
            Attempt::Matched { end, action, last_class, narrow } => {
                writer.narrow_from = if narrow { at } else { end };
                writer.act(action, end)?;
                (previous, at) = (last_class, end);
            }
        }
    }
    writer.copy_run(at)?;
    (cursor.state, cursor.at, cursor.mark) = (previous, window.len(), at);
    Ok(())
}
