//! Decides look-arounds of any length.
//!
//! One automaton reads all the text and remembers what the look-arounds need of the past. From its
//! state at a place, a second reads ahead until it reaches a *verdict*: the number of the set of
//! look-arounds that hold there. The first runs only as far as verdicts are asked for.
//!
//! The section is two varints, the number of columns and of verdicts, and four subsections of
//! records: each class's column; the first automaton's cells; the state that the second starts in
//! from each of its states; and the second's cells. The second's lowest states are the verdicts,
//! and have no rows. Column 0 is the end of the input.

use super::runs::{LONG, Run, Runs};
use crate::engine::retrace::{Place, Replay};
use crate::engine::window::Window;
use crate::engine::{Cursor, Then};
use crate::format::records::Records;
use crate::format::{Table, index, take_section, take_varint};

#[derive(Clone)]
pub(in crate::engine) struct Contexts<'t> {
    section: &'t [u8],
    then: Then,
    /// No verdict is asked for before this place.
    floor: usize,
    /// The first automaton at or before the floor, and at the last verdict.
    settled: Place<u32>,
    latest: Place<u32>,
    /// Looks ahead that went far. `None` until there is one.
    long_looks: Option<Runs>,
}

/// One of the two automata, on a window.
struct Reader<'r> {
    table: &'r Table<'r>,
    window: Window<'r>,
    columns: Records<'r>,
    width: u32,
    cells: Records<'r>,
    /// States below this have no rows.
    first_row: u32,
}

impl Reader<'_> {
    fn next(&self, state: u32, column: u32) -> u32 {
        let row = state.wrapping_sub(self.first_row).wrapping_mul(self.width);
        self.cells.field(row.wrapping_add(column), 0)
    }

    fn move_to(&mut self, place: &mut Place<u32>, at: usize) {
        // With one state there is nothing to remember.
        if self.cells.len() == self.width {
            place.1 = at;
        }
        if cfg!(feature = "simd") {
            [2, 24].into_iter().any(|symbols| self.jump(place, at, symbols));
        }
        self.walk(place, at);
    }

    fn walk(&mut self, place: &mut Place<u32>, at: usize) {
        while place.1 < at {
            self.step(place);
        }
    }

    /// Most automata soon forget. If so many symbols before `at` lead every state to the same, the text
    /// before them need not be read. This is tried only where it costs less than that would.
    fn jump(&mut self, place: &mut Place<u32>, at: usize, symbols: usize) -> bool {
        let states = self.cells.len().checked_div(self.width).unwrap_or(0);
        if at.saturating_sub(place.1) / (4 * symbols) <= index(states) {
            return false;
        }
        let from = self.window.back(at, symbols);
        let mut ends = (0..states).map(|state| {
            let mut end = (state, from);
            self.walk(&mut end, at);
            end
        });
        let Some(end) = ends.next().filter(|&first| ends.all(|other| other == first)) else {
            return false;
        };
        *place = end;
        true
    }
}

impl Replay for Reader<'_> {
    type State = u32;

    fn step(&mut self, (state, at): &mut Place<u32>) -> u32 {
        let (class, length) = self.window.read(self.table, *at).unwrap_or((0, 1));
        (*state, *at) = (self.next(*state, self.columns.field(class, 0)), *at + length);
        0
    }
}

impl<'t> Contexts<'t> {
    #[inline(always)]
    pub fn new(section: &'t [u8], cursor: &Cursor) -> Self {
        let (start, then) = ((cursor.context, cursor.mark), cursor.then);
        Contexts { section, then, floor: start.1, settled: start, latest: start, long_looks: None }
    }

    /// Promises that no verdict will be asked for before `at`.
    #[inline(always)]
    pub fn raise_floor(&mut self, at: usize) {
        self.floor = at;
    }

    /// The first automaton, the states that the second starts in, and the second.
    fn readers(
        &self,
        table: &'t Table<'t>,
        window: Window<'t>,
    ) -> (Reader<'t>, Records<'t>, Reader<'t>) {
        let rest = &mut { self.section };
        let (width, verdicts) = (take_varint(rest), take_varint(rest));
        let [columns, behind, starts, ahead] = [(); 4].map(|()| Records::new(take_section(rest)));
        let reader = |cells, first_row| Reader { table, window, columns, width, cells, first_row };
        (reader(behind, 0), starts, reader(ahead, verdicts))
    }

    /// What a stream must remember of the text before `at`.
    pub fn memory_at(&mut self, table: &'t Table<'t>, window: Window<'t>, at: usize) -> u32 {
        self.readers(table, window).0.move_to(&mut self.settled, at);
        self.settled.0
    }

    /// `None` if it depends on input that is yet to come.
    #[inline(never)]
    pub fn verdict(&mut self, table: &'t Table<'t>, window: Window<'t>, at: usize) -> Option<u32> {
        let (mut behind, starts, mut ahead) = self.readers(table, window);
        if self.latest.1 <= self.floor && self.latest.1 > self.settled.1 {
            self.settled = self.latest;
        }
        behind.move_to(&mut self.settled, self.floor);
        if self.latest.1 > at || self.latest.1 < self.settled.1 {
            self.latest = self.settled;
        }
        behind.move_to(&mut self.latest, at);

        let start = (starts.field(self.latest.0, 0), at);
        let (mut place, mut shadows) = (start, None);
        let verdict = loop {
            if place.0 < ahead.first_row {
                break place.0;
            }
            if place.1 >= window.len() {
                break (self.then == Then::End).then(|| ahead.next(place.0, 0))?;
            }
            if let Some(looks) = self.long_looks.as_mut().filter(|_| place.1 - at > LONG) {
                let shadows = shadows.get_or_insert_with(|| {
                    looks.catch_up(self.floor, &mut ahead);
                    looks.clone()
                });
                if let Some(verdict) = shadows.meet(place, &mut ahead) {
                    break verdict;
                }
            }
            ahead.step(&mut place);
        };
        if place.1 - at > LONG {
            let run = Run { place: start, until: place.1, outcome: verdict };
            self.long_looks.get_or_insert_with(Runs::new).record(run);
        }
        Some(verdict)
    }
}
