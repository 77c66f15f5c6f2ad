//! The scanner's general form: `replace` with matches of any length and contexts of any length.
//! The table is the rule's own automaton, so it stays as small as the dictionaries in the rule.
//!
//! The detail has five subsections: a word for each class, the *arrivals*, the
//! [links](super::retrace), the first probe class, and the [`Contexts`].
//!
//! A class's word is the scanner's, with [`PROBES_FIRST`] beside the kind. A cell's payload is an
//! offset into the arrivals, shifted past the flags [`EVENTFUL`] and [`PROBES`]. An arrival is
//! varints: where the step's links start; four times the count of matches that end here, plus the
//! flags [`LONGEST`] and [`COMMITS`]; the action that commits, if any; and for each match the kinds
//! that may follow it and its [output](outputs).
//!
//! - A state that *probes* has look-arounds that one symbol does not decide. It reads the contexts'
//!   verdict, as a class past those of the symbols, before it reads on.
//! - A step *commits* when a match that ends no sooner is certain and all paths agree on what is
//!   copied so far. Its action writes that, so a stream need not hold back a long match. The state
//!   that it leads to has its arrival as its note, to resume from.
//!
//! The cursor's `state` is the class of the symbol before the mark, and `state_at_mark` the state
//! of the last commit or [`NOT_COMMITTED`].

pub(super) mod contexts;
mod outputs;
pub(super) mod runs;

#[cfg(feature = "write")]
pub(crate) use outputs::shape;
pub use runs::MOST_RUNS;

use super::action::Writer;
use super::output::Output;
use super::retrace::{Place, Replay};
use super::scanner::ANY_KIND;
use super::window::Window;
use super::{Cursor, NoSkip, Skip, Then};
use crate::Error;
use crate::format::records::Records;
use crate::format::rows::{Cell, Rows};
use crate::format::{END_CLASS, Table, index, take_section, take_varint};
use contexts::Contexts;
use runs::{LONG, Run, Runs};

/// In a class's word: the state that starts a try after it probes.
pub(crate) const PROBES_FIRST: u32 = 0x80;
/// In a payload: the step commits, or a match may end after it.
pub(crate) const EVENTFUL: u32 = 1;
/// In a payload: the next state probes.
pub(crate) const PROBES: u32 = 2;
/// In an arrival: no match can be longer.
pub(crate) const LONGEST: u32 = 1;
pub(crate) const COMMITS: u32 = 2;

/// A cursor starts with [`END_CLASS`] in both of its states, so a committed state is stored past it.
const NOT_COMMITTED: u32 = END_CLASS;

/// The rule's automaton on one window.
struct Forward<'t, R> {
    table: &'t Table<'t>,
    rows: R,
    window: Window<'t>,
    class_words: &'t [[u8; 4]],
    arrivals: &'t [u8],
    first_probe_class: u32,
    contexts: Contexts<'t>,
}

impl<'t, R: Rows<'t>> Forward<'t, R> {
    #[inline(always)]
    fn class_word(&self, class: u32) -> u32 {
        self.class_words.get(index(class)).map_or(0, |word| u32::from_le_bytes(*word))
    }

    #[inline(always)]
    fn arrival(&self, payload: u32) -> &'t [u8] {
        self.arrivals.get(index(payload >> 2)..).unwrap_or_default()
    }

    /// Where `cell` leads once its state has probed at `at`; `None` if that needs more input.
    #[inline(always)]
    fn resolve(&mut self, cell: Cell, at: usize) -> Option<Cell> {
        if cell.payload & PROBES == 0 {
            return Some(cell);
        }
        let verdict = self.contexts.verdict(self.table, self.window, at)?;
        Some(self.rows.cell(cell.next, self.first_probe_class.wrapping_add(verdict)))
    }
}

impl<'t, R: Rows<'t>> Replay for &mut Forward<'t, R> {
    type State = u32;

    fn step(&mut self, (state, at): &mut Place<u32>) -> u32 {
        let (class, length) = self.window.read(self.table, *at).unwrap_or((0, 1));
        let cell = self.rows.cell(*state, class);
        *at += length;
        *state = self.resolve(cell, *at).map_or(0, |cell| cell.next);
        take_varint(&mut self.arrival(cell.payload)) << 1
    }
}

/// Where a try starts, or where it last committed. A stream holds back the input from here.
#[derive(Clone, Copy)]
struct Anchor {
    at: usize,
    /// The class of the symbol before.
    previous: u32,
    committed: u32,
}

/// The longest match so far.
#[derive(Clone, Copy)]
struct Found<'t> {
    end: usize,
    last_class: u32,
    /// Whether every symbol of it is one byte long.
    narrow: bool,
    output: &'t [u8],
}

enum Attempt<'t> {
    Failed,
    /// More input could change the result.
    Undecided,
    /// With the state that the try started in.
    Matched(u32, Found<'t>),
}

struct Searcher<'t, R, W: ?Sized> {
    forward: Forward<'t, R>,
    writer: Writer<'t, W>,
    then: Then,
    /// Earlier tries that read far past their last match. `None` until there is one.
    doomed: Option<Runs>,
}

impl<'t, R: Rows<'t>, W: Output + ?Sized> Searcher<'t, R, W> {
    /// Finds the longest match from `anchor`, which moves with each commit.
    #[inline(always)]
    fn attempt(&mut self, anchor: &mut Anchor, first: Cell) -> Result<Attempt<'t>, Error> {
        let (table, window) = (self.forward.table, self.forward.window);
        let (mut at, mut last_class, mut narrow) = (anchor.at, anchor.previous, true);
        if let Some(doomed) = &mut self.doomed {
            doomed.catch_up(at, &mut &mut self.forward);
        }
        self.forward.contexts.raise_floor(at);
        let Some(mut cell) = self.forward.resolve(first, at) else { return Ok(Attempt::Undecided) };
        let (first_state, mut best) = (cell.next, None);
        // The try has found nothing since this place.
        let mut barren_from = (first_state, at);
        let mut shadows = None;
        while cell.next != 0 {
            let (class, length) = window.read(table, at).unwrap_or((END_CLASS, 0));
            let known = length > 0 || self.then == Then::End;
            if cell.payload & EVENTFUL != 0 {
                let arrival = &mut self.forward.arrival(cell.payload);
                let (_links, head) = (take_varint(arrival), take_varint(arrival));
                if head & COMMITS != 0 {
                    self.writer.passed_match(anchor.at..at, narrow);
                    self.writer.act(take_varint(arrival), at)?;
                    let committed = cell.next.wrapping_add(NOT_COMMITTED);
                    *anchor = Anchor { at, previous: last_class, committed };
                    (narrow, barren_from) = (true, (cell.next, at));
                }
                let kind = u32::from(known).wrapping_shl(self.forward.class_word(class));
                for _ in 0..(head >> 2) as u8 {
                    let kinds = take_varint(arrival);
                    if kinds == ANY_KIND || kinds & kind != 0 {
                        let found = Found { end: at, last_class, narrow, output: arrival };
                        if head & LONGEST != 0 {
                            return Ok(Attempt::Matched(first_state, found));
                        }
                        (best, barren_from) = (Some(found), (cell.next, at));
                        break;
                    }
                    outputs::skip(arrival);
                }
            }
            if !known {
                return Ok(Attempt::Undecided);
            }
            if length == 0
                || at - barren_from.1 > LONG && self.is_doomed(&mut shadows, cell.next, at)
            {
                break;
            }
            cell = self.forward.rows.cell(cell.next, class);
            (at, last_class, narrow) = (at + length, class, narrow && length == 1);
            let Some(resolved) = self.forward.resolve(cell, at) else {
                return Ok(Attempt::Undecided);
            };
            cell = resolved;
        }
        if at - barren_from.1 > LONG {
            let run = Run { place: barren_from, until: at, outcome: 0 };
            self.doomed.get_or_insert_with(Runs::new).record(run);
        }
        Ok(best.map_or(Attempt::Failed, |found| Attempt::Matched(first_state, found)))
    }

    /// Whether an earlier try was in this state at this place, and found nothing after it.
    #[inline(never)]
    fn is_doomed(&mut self, shadows: &mut Option<Runs>, state: u32, at: usize) -> bool {
        let Some(doomed) = &self.doomed else { return false };
        let shadows = shadows.get_or_insert_with(|| doomed.clone());
        shadows.meet((state, at), &mut &mut self.forward).is_some()
    }
}

#[inline(always)]
pub(crate) fn run_all<'t, R: Rows<'t>>(
    table: &'t Table<'t>,
    cursor: &mut Cursor,
    window: Window<'t>,
    out: &'t mut (impl Output + ?Sized),
) -> Result<(), Error> {
    run::<R, false>(table, cursor, window, NoSkip, out)
}

#[inline(always)]
pub(crate) fn run_recasing<'t, R: Rows<'t>>(
    table: &'t Table<'t>,
    cursor: &mut Cursor,
    window: Window<'t>,
    out: &'t mut (impl Output + ?Sized),
) -> Result<(), Error> {
    run::<R, true>(table, cursor, window, NoSkip, out)
}

/// `skip` may pass over places where no match starts. A table that `RECASES` has no commits.
#[inline(always)]
pub(crate) fn run<'t, R: Rows<'t>, const RECASES: bool>(
    table: &'t Table<'t>,
    cursor: &mut Cursor,
    window: Window<'t>,
    mut skip: impl Skip,
    out: &'t mut (impl Output + ?Sized),
) -> Result<(), Error> {
    if cursor.may_wait(window.len()) {
        return Ok(());
    }
    let detail = &mut { table.detail };
    let (class_words, arrivals) = (take_section(detail).as_chunks().0, take_section(detail));
    let links = Records::new(take_section(detail));
    let first_probe_class = take_varint(&mut take_section(detail));
    let contexts = Contexts::new(take_section(detail), cursor);
    let rows = R::of(table);
    let mut searcher = Searcher {
        forward: Forward {
            table,
            rows,
            window,
            class_words,
            arrivals,
            first_probe_class,
            contexts,
        },
        writer: Writer::new(table, window, cursor.mark, out),
        then: cursor.then,
        doomed: None,
    };
    let mut anchor =
        Anchor { at: cursor.mark, previous: cursor.state, committed: cursor.state_at_mark };
    loop {
        let first = if anchor.committed == NOT_COMMITTED {
            let at = skip.skip(0, anchor.at);
            if at > anchor.at {
                let is_narrow =
                    table.header.bytes || matches!(window.part_from(at - 1), [..0x80, ..]);
                let before = if is_narrow { at - 1 } else { window.back(at, 1) };
                let previous = window.read(table, before).map_or(0, |(class, _)| class);
                anchor = Anchor { at, previous, ..anchor };
            }
            let word = searcher.forward.class_word(anchor.previous);
            Cell { next: word >> 8, payload: if word & PROBES_FIRST == 0 { 0 } else { PROBES } }
        } else {
            let state = anchor.committed.wrapping_sub(NOT_COMMITTED);
            Cell { next: state, payload: rows.note(state) }
        };
        // A new try must read something, or it would be made again for ever.
        let least_end = anchor.at + usize::from(anchor.committed == NOT_COMMITTED);
        (anchor.at, anchor.previous) = match searcher.attempt(&mut anchor, first)? {
            Attempt::Undecided => break,
            Attempt::Matched(first_state, found) if found.end >= least_end.max(anchor.at) => {
                let Searcher { forward, writer, .. } = &mut searcher;
                writer.passed_match(anchor.at..found.end, found.narrow);
                let matched = outputs::Match { start: (first_state, anchor.at), end: found.end };
                if RECASES {
                    matched.write_recased(found.output, forward, links, writer)?;
                } else {
                    matched.write(found.output, forward, links, cursor.may_allocate, writer)?;
                }
                (found.end, found.last_class)
            }
            Attempt::Failed | Attempt::Matched(..) => match window.read(table, anchor.at) {
                Some((class, length)) => (anchor.at + length, class),
                None => break,
            },
        };
        anchor.committed = NOT_COMMITTED;
    }
    searcher.writer.copy_run(anchor.at)?;
    if cursor.then != Then::End {
        cursor.context = searcher.forward.contexts.memory_at(table, window, anchor.at);
    }
    (cursor.state, cursor.state_at_mark) = (anchor.previous, anchor.committed);
    (cursor.at, cursor.mark) = (window.len(), anchor.at);
    Ok(())
}
