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
use crate::engine::output::Output;
use crate::engine::window::Window;
use crate::format::rows::Rows;
use crate::format::{END_CLASS, Table, index};

/// The set of kinds of a match that does not look ahead.
pub(crate) const ANY_KIND: u32 = 0;

#[inline(always)]
pub(crate) fn start_after(table: &Table<'_>, class: u32) -> u32 {
    class_word(table, class) >> 8
}

/// A class's kind, as a set of one.
#[cfg(feature = "simd")]
#[inline(always)]
pub(crate) fn kind_of(table: &Table<'_>, class: u32) -> u32 {
    1u32.wrapping_shl(class_word(table, class))
}

#[cfg_attr(feature = "simd", inline(always))]
#[cfg_attr(not(feature = "simd"), inline(never))]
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
        let (class, length) = window.read(table, at).unwrap_or((END_CLASS, 0));
        let known = length > 0 || then == Then::End;
        if matches != 0 {
            let mut list = index(matches);
            let head = table.action_varint(&mut list);
            let kind = u32::from(known).wrapping_shl(class_word(table, class));
            // There are at most 32 kinds, so only a forged count is cut short.
            for _ in 0..(head >> 1) as u8 {
                let (kinds, action) =
                    (table.action_varint(&mut list), table.action_varint(&mut list));
                if kinds == ANY_KIND || kinds & kind != 0 {
                    best = Attempt::Matched { end: at, action, last_class, narrow };
                    if head & 1 != 0 {
                        return best;
                    }
                }
            }
        }
        if length == 0 {
            return if known { best } else { Attempt::Undecided };
        }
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
    loop {
        let start = start_after(table, previous);
        // Most attempts fail at once. This short cut saves reading their symbol twice.
        #[cfg(feature = "simd")]
        if let Some((class, length)) = writer.window.read(table, at)
            && rows.cell(start, class).next == 0
        {
            (previous, at) = (class, at + length);
            continue;
        }
        match attempt(table, rows, writer.window, cursor.then, start, at) {
            Attempt::Failed => {
                let Some((class, length)) = writer.window.read(table, at) else { break };
                (previous, at) = (class, at + length);
            }
            Attempt::Undecided => break,
            Attempt::Matched { end, action, last_class, narrow } => {
                writer.passed_match(at..end, narrow);
                writer.act(action, end)?;
                (previous, at) = (last_class, end);
            }
        }
    }
    writer.copy_run(at)?;
    (cursor.state, cursor.at, cursor.mark) = (previous, writer.window.len(), at);
    Ok(())
}
