//! The moves of a one-pass automaton, for each state and each range of its alphabet.

use super::{BYTE, CONSTANT, Move, STATE, Sum};
use crate::plan::draft::{Draft, END_CLASS, LONGEST_OUTPUT, OnePass, Piece, Transition};
use std::ops::RangeInclusive;

/// Consecutive bytes, and their move.
pub(super) type Run = (RangeInclusive<u8>, Move);

/// Numbers the states as the bytes first lead to them, so that a counter's come in order.
pub(super) struct States<'d> {
    draft: &'d Draft,
    body: &'d OnePass,
    /// The first and last byte of each range of the alphabet, and its class.
    ranges: Vec<(RangeInclusive<u8>, u32)>,
    /// For each state of the body, the bytes that it holds back, newest first, if they are known.
    known: Vec<Vec<Option<u8>>>,
    numbers: Vec<Option<u32>>,
    /// The state of the body that has each number.
    found: Vec<usize>,
    done: usize,
}

impl<'d> States<'d> {
    pub fn new(draft: &'d Draft, body: &'d OnePass) -> Self {
        let starts = &draft.alphabet.ranges;
        let lasts = starts.iter().skip(1).map(|range| range[0] - 1).chain([u32::MAX]);
        let ranges: Vec<_> = (starts.iter().zip(lasts))
            .filter(|(range, _)| range[0] <= 0xFF)
            .map(|(&[first, class], last)| (first as u8..=last.min(0xFF) as u8, class))
            .collect();
        let mut numbers = vec![None; body.dfa.states()];
        numbers[0] = Some(0);
        let known = known_bytes(body, &ranges);
        States { draft, body, ranges, known, numbers, found: vec![0], done: 0 }
    }

    /// The number of the next state, and whether it holds any bytes back.
    pub fn upcoming(&self) -> Option<(u32, bool)> {
        Some((self.done as u32, self.body.held[*self.found.get(self.done)?] > 0))
    }

    /// The next state's runs, which cover all bytes, and its move at the end.
    pub fn next_row(&mut self) -> Option<(Vec<Run>, Move)> {
        let (state, mut runs) = (self.found[self.done], Vec::with_capacity(self.ranges.len()));
        self.done += 1;
        for index in 0..self.ranges.len() {
            let (bytes, class) = self.ranges[index].clone();
            runs.push((bytes, self.reading(state, class)?));
        }
        Some((runs, self.reading(state, END_CLASS)?))
    }

    /// `None` if it writes too much, or copies a byte from further back than code remembers.
    fn reading(&mut self, state: usize, class: u32) -> Option<Move> {
        let Some(Transition { next, effect, .. }) = self.body.dfa.find(state, class) else {
            return Some(Move::new());
        };
        let is_end = class == END_CLASS;
        let number = if is_end { 0 } else { self.number(next as usize) };
        let byte = |piece: &Piece| match *piece {
            Piece::Symbol(byte) => (byte <= 0xFF).then(|| only(CONSTANT, byte)),
            Piece::Input(back) => {
                // The state does not hold the byte that has just been read.
                let held = (back as usize - 1).checked_sub(usize::from(!is_end));
                match (held.and_then(|held| *self.known[state].get(held)?), back) {
                    (Some(byte), _) => Some(only(CONSTANT, byte.into())),
                    (None, 1) => Some(only(BYTE, 1)),
                    (None, 2..=4) => Some(only(STATE + back as usize - 1, 1)),
                    _ => None,
                }
            }
        };
        let pieces = self.draft.actions.get(effect).pieces;
        let next = (pieces.len() <= LONGEST_OUTPUT).then(|| only(CONSTANT, number));
        [next].into_iter().chain(pieces.iter().map(byte)).collect()
    }

    fn number(&mut self, state: usize) -> u32 {
        *self.numbers[state].get_or_insert_with(|| {
            self.found.push(state);
            self.found.len() as u32 - 1
        })
    }
}

/// A sum of one term.
fn only(term: usize, factor: u32) -> Sum {
    let mut sum = Sum::default();
    sum[term] = factor;
    sum
}

/// The held bytes that are the same on every way into a state. A state is visited again only when
/// one of its bytes has become unknown.
fn known_bytes(body: &OnePass, ranges: &[(RangeInclusive<u8>, u32)]) -> Vec<Vec<Option<u8>>> {
    let mut known: Vec<Option<Vec<Option<u8>>>> = vec![None; body.dfa.states()];
    known[0] = Some(Vec::new());
    let mut waiting = if body.held.iter().any(|&held| held > 0) { vec![0] } else { vec![] };
    while let Some(state) = waiting.pop() {
        let before = known[state].clone().unwrap_or_default();
        for (bytes, class) in ranges {
            let Some(step) = body.dfa.find(state, *class) else { continue };
            let (next, only) = (step.next as usize, (bytes.len() == 1).then_some(*bytes.start()));
            let arriving = [only].into_iter().chain(before.iter().copied());
            let arriving = arriving.take(body.held[next] as usize);
            let agreed = match &known[next] {
                None => arriving.collect(),
                Some(old) => {
                    arriving.zip(old).map(|(new, old)| new.filter(|_| new == *old)).collect()
                }
            };
            if known[next].as_ref() != Some(&agreed) {
                known[next] = Some(agreed);
                waiting.push(next);
            }
        }
    }
    known.into_iter().map(Option::unwrap_or_default).collect()
}
