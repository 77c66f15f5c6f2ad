//! One step of either of a lexer's automata.

use super::direct::class_before;
use super::far::Far;
use super::{Detail, kind};
use crate::engine::retrace::{Place, Replay};
use crate::format::rows::Rows;
use crate::format::{END_CLASS, FIRST_CLASS, Table};

pub(super) struct Reader<'r, 'i, R, const FAR: usize> {
    table: &'i Table<'i>,
    rows: R,
    classes: u32,
    input: &'i [u8],
    far: &'r mut [Far<'i>; FAR],
}

impl<'r, 'i, R: Rows<'i>, const FAR: usize> Reader<'r, 'i, R, FAR> {
    #[inline(always)]
    pub fn new(table: &'i Table<'i>, input: &'i [u8], far: &'r mut [Far<'i>; FAR]) -> Self {
        Reader { table, rows: R::of(table), classes: Detail::of(table).classes, input, far }
    }

    /// Promises that no step will start before `at`.
    #[inline(always)]
    pub fn raise_floor(&mut self, at: usize) {
        self.far.iter_mut().for_each(|far| far.raise_floor(at));
    }

    /// Moves past one symbol, or past the end, into state 0 if there is no way on. Returns what is
    /// accepted before that symbol, and the payload of the step.
    #[cfg_attr(feature = "simd", inline(always))]
    pub fn advance(&mut self, (state, at): &mut Place<u32>) -> (u32, u32) {
        let is = |note: u32, kind: u32| note % (1 << kind::BITS) == kind;
        let mut note = self.rows.note(*state);
        if is(note, kind::BEHIND) {
            let class = class_before(self.table, self.input, *at).unwrap_or(self.classes);
            *state = self.rows.cell(*state, class).next;
            note = self.note(*state);
        }
        if let Some(far) = self.far.first_mut().filter(|_| is(note, kind::VERDICT)) {
            let verdict = far.verdict(self.table, self.input, *at);
            *state = self.rows.cell(*state, FIRST_CLASS + verdict).next;
            note = self.note(*state);
        }
        let rest = self.input.get(*at..).unwrap_or_default();
        let (class, length) = self.table.first_symbol(rest).unwrap_or((END_CLASS, 1));
        *at += length;
        if *state == 0 {
            return (0, 0);
        }
        let accepted = match is(note, kind::PEEK) {
            true => self.rows.cell(*state, self.classes + class).payload,
            false => note >> kind::BITS,
        };
        let cell = self.rows.cell(*state, class);
        *state = cell.next;
        (accepted, cell.payload)
    }

    fn note(&self, state: u32) -> u32 {
        if state == 0 { kind::READ } else { self.rows.note(state) }
    }
}

impl<'i, R: Rows<'i>, const FAR: usize> Replay for Reader<'_, 'i, R, FAR> {
    type State = u32;

    fn step(&mut self, place: &mut Place<u32>) -> u32 {
        self.advance(place).1
    }
}
