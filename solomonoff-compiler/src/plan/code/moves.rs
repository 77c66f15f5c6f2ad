//! The moves of a one-pass automaton, for each state and each range of its alphabet.

use super::{BYTE, CONSTANT, Move, STATE, Sum};
use crate::plan::draft::{Draft, END_CLASS, OnePass, Piece, Transition, verdict};
use std::ops::RangeInclusive;

/// Bytes of output in one move.
const MOVE_BYTES: usize = 3;
const REJECT: Move = [[0; 6]; 2];

/// Consecutive bytes, and their move.
pub(super) type Run = (RangeInclusive<u8>, Move);

/// A byte of output: one of the terms of a [`Sum`], and its factor.
type Term = (usize, u32);

#[derive(Clone, PartialEq)]
enum State {
    Reading(u32),
    /// Has the rest of a long output to write, and then goes to a state or, at the end, nowhere.
    Writing(Vec<Term>, Option<u32>),
}

/// Numbers the states as the bytes first lead to them, so that a counter's come in order.
pub(super) struct States<'d> {
    draft: &'d Draft,
    body: &'d OnePass,
    /// The first and last byte of each range of the alphabet, and its class.
    ranges: Vec<(RangeInclusive<u8>, u32)>,
    /// For each state of the body, the bytes that it holds back, newest first, if they are known.
    known: Vec<Vec<Option<u8>>>,
    numbers: Vec<Option<u32>>,
    found: Vec<State>,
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
        States { draft, body, ranges, known, numbers, found: vec![State::Reading(0)], done: 0 }
    }

    /// The next state's runs, which cover all bytes, and its move at the end. The outer `None`
    /// says that it copies a byte from further back than code remembers.
    pub fn next_row(&mut self) -> Option<Option<(Vec<Run>, Move)>> {
        let Some(state) = self.found.get(self.done).cloned() else { return Some(None) };
        self.done += 1;
        let state = match state {
            State::Reading(state) => state as usize,
            State::Writing(rest, next) => {
                let only = self.writing(&rest, next);
                let (byte, end) = if next.is_some() { (only, REJECT) } else { (REJECT, only) };
                return Some(Some((vec![(0..=0xFF, byte)], end)));
            }
        };
        let mut runs = Vec::with_capacity(self.ranges.len());
        for index in 0..self.ranges.len() {
            let (bytes, class) = self.ranges[index].clone();
            runs.push((bytes, self.reading(state, class)?));
        }
        Some(Some((runs, self.reading(state, END_CLASS)?)))
    }

    fn reading(&mut self, state: usize, class: u32) -> Option<Move> {
        let Some(Transition { next, effect, .. }) = self.body.dfa.find(state, class) else {
            return Some(REJECT);
        };
        let is_end = class == END_CLASS;
        let term = |piece: &Piece| match *piece {
            Piece::Symbol(byte) => (byte <= 0xFF).then_some((CONSTANT, byte)),
            Piece::Input(back) => {
                // The state does not hold the byte that has just been read.
                let held = (back as usize - 1).checked_sub(usize::from(!is_end));
                match (held.and_then(|held| *self.known[state].get(held)?), back) {
                    (Some(byte), _) => Some((CONSTANT, byte.into())),
                    (None, 1) => Some((BYTE, 1)),
                    (None, 2..=4) => Some((STATE + back as usize - 1, 1)),
                    _ => None,
                }
            }
        };
        let pieces = self.draft.actions.get(effect).pieces;
        let terms: Vec<Term> = pieces.iter().map(term).collect::<Option<_>>()?;
        Some(self.writing(&terms, (!is_end).then_some(next)))
    }

    fn writing(&mut self, terms: &[Term], next: Option<u32>) -> Move {
        let (now, later) = terms.split_at(terms.len().min(MOVE_BYTES));
        let (state, verdict) = match next {
            _ if !later.is_empty() => {
                (self.number(State::Writing(later.to_vec(), next)), verdict::AGAIN)
            }
            Some(next) => (self.number(State::Reading(next)), verdict::ONWARD),
            None => (0, verdict::ONWARD),
        };
        let mut output: Sum = [verdict << (8 * now.len()), 0, 0, 0, 0, 0];
        for (place, &(term, factor)) in now.iter().enumerate() {
            output[term] += factor << (8 * place);
        }
        [[state, 0, 0, 0, 0, 0], output]
    }

    fn number(&mut self, state: State) -> u32 {
        let fresh = self.found.len() as u32;
        let number = match state {
            State::Reading(index) => *self.numbers[index as usize].get_or_insert(fresh),
            _ => self.found.iter().position(|other| *other == state).map_or(fresh, |at| at as u32),
        };
        if number == fresh {
            self.found.push(state);
        }
        number
    }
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
