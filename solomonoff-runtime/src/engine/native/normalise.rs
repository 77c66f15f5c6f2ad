//! The normal forms of Unicode Standard Annex #15.
//!
//! Text falls into *segments* that are normalised each by itself, most often one character and its
//! marks. Only those with a restless character are looked at, and of those nearly all are normal
//! already, or one character that expands, or a run that composes to one. In `cafe\u{301}s`, NFC
//! passes over `caf`, stops at the accent, steps back to the `e`, writes `é` and goes on at `s`.
//!
//! A stream holds back its last segment, unless nothing can be added to that.

use super::forms::{Character, Form, flag};
use super::{Pieces, hangul, previous, reorder};
use crate::Error;
use crate::engine::output::Output;
use crate::engine::window::Window;
use crate::engine::{Cursor, Then};
use crate::format::Table;

/// A restless character, and its place.
pub(crate) type Found = Option<(usize, Character)>;

pub(crate) fn run<const COMPOSES: bool>(
    table: &Table<'_>,
    cursor: &mut Cursor,
    window: Window<'_>,
    out: &mut dyn Output,
) -> Result<(), Error> {
    let form = Form::of(table);
    let (start, window) = take_segments(&form, cursor, window);
    normalise::<COMPOSES>(&form, window, start, |at| find_restless(&form, window, at), out)
}

/// The first restless character from `at` on.
#[inline(always)]
fn find_restless(form: &Form<'_>, window: Window<'_>, mut at: usize) -> Found {
    loop {
        at += match window.part_from(at) {
            [] => return None,
            [..0x80, ..] => 1,
            text => match form.read_restless(text) {
                Ok(character) => return Some((at, character)),
                Err(width) => width,
            },
        };
    }
}

/// Moves the cursor past the whole segments. Returns where they start, and a window that ends where
/// they do.
#[inline(always)]
pub(crate) fn take_segments<'i>(
    form: &Form<'_>,
    cursor: &mut Cursor,
    window: Window<'i>,
) -> (usize, Window<'i>) {
    let start = cursor.mark;
    cursor.mark = match cursor.then {
        Then::End => window.len(),
        _ => last_boundary(form, window, cursor.at).unwrap_or(start),
    };
    cursor.at = window.len();
    (start, window.between(0, cursor.mark))
}

/// The last end of a segment that the text from `unread` on shows.
#[inline(never)]
fn last_boundary(form: &Form<'_>, window: Window<'_>, unread: usize) -> Option<usize> {
    let mut end = window.len();
    while end > unread {
        let start = previous(window, end).max(unread);
        match form.read(window.part_from(start))? {
            character if character.has(flag::CLOSES) => return Some(end),
            character if character.has(flag::OPENS) => return Some(start),
            _ => end = start,
        }
    }
    None
}

/// Writes the normal form of the window from `start` on. `find` is like [`find_restless`].
#[inline(always)]
pub(crate) fn normalise<const COMPOSES: bool>(
    form: &Form<'_>,
    window: Window<'_>,
    start: usize,
    mut find: impl FnMut(usize) -> Found,
    out: &mut (impl Pieces + ?Sized),
) -> Result<(), Error> {
    // Input from `mark` to `at` is normal and not yet written. A segment starts at `at`.
    let (mut mark, mut at) = (start, start);
    while let Some((mut start, mut first)) = find(at) {
        // Where nothing composes, a character that is not restless closes its segment.
        if COMPOSES && !first.has(flag::OPENS) && start > at {
            // A mark that composes with nothing needs no look at its starter, as a rule.
            if !first.has(flag::JOINS)
                && let Segment { end, is_normal: true, .. } =
                    survey::<false>(form, window, start, first)
            {
                at = end;
                continue;
            }
            let before = previous(window, start).max(at);
            if hangul::is_vowel(first.code) {
                out.run(window, mark, before)?;
                mark = before + hangul::write_syllables(window.part_from(before), out)?;
                if mark > start {
                    at = mark;
                    continue;
                }
            }
            match form.read(window.part_from(before)) {
                Some(starter) if !starter.has(flag::CLOSES) => (start, first) = (before, starter),
                _ => {}
            }
        }
        let Segment { end, is_normal, composite } = survey::<COMPOSES>(form, window, start, first);
        at = end;
        if is_normal {
            continue;
        }
        out.run(window, mark, start)?;
        mark = end;
        match composite {
            Some(composite) => out.character(composite)?,
            None if end == start + first.width && first.has(flag::EXPANDS) => {
                out.prefix(form.decomposition(&first), first.expansion.into())?;
            }
            None if !COMPOSES && first.has(flag::SYLLABLE) => {
                mark = end.max(start + hangul::write_jamo(window.part_from(start), out)?);
                at = mark;
            }
            None => reorder::rewrite::<COMPOSES>(form, window.between(start, end), out)?,
        }
    }
    out.last_run(window, mark, window.len())
}

struct Segment {
    end: usize,
    /// False if that is not plain to see.
    is_normal: bool,
    /// Set if each character after the first composes with all that is before it. Each such step
    /// keeps the text equivalent, and a composite is normal, so no reordering is needed.
    composite: Option<u32>,
}

/// Reads the segment that starts with `first`.
#[inline(always)]
fn survey<const COMPOSES: bool>(
    form: &Form<'_>,
    window: Window<'_>,
    start: usize,
    first: Character,
) -> Segment {
    let is_kept = !first.is_restless() || first.expansion == 0 && !first.has(flag::SYLLABLE);
    let mut segment = Segment { end: start + first.width, is_normal: is_kept, composite: None };
    let (mut last, mut so_far) = (first, (COMPOSES && !first.is_restless()).then_some(first.code));
    while !last.has(flag::CLOSES)
        && let text @ [0x80..=0xFF, ..] = window.part_from(segment.end)
        && let Ok(next) = form.read_restless(text)
        && !next.has(flag::OPENS)
    {
        let (is_whole, joins) = (next.expansion == 0, next.has(flag::JOINS));
        segment.is_normal &= is_whole && !joins && next.class >= last.class;
        so_far =
            so_far.filter(|_| is_whole && joins).and_then(|so_far| form.compose(so_far, next.code));
        (last, segment.end, segment.composite) = (next, segment.end + next.width, so_far);
    }
    segment
}
