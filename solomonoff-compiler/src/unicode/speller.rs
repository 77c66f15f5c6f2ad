//! The native stages as machines that an automaton can be built from.

use super::normal::Form;
use solomonoff_runtime::private::draft::{Alphabet, Behaviour, Case, CaseForm, Casing};
use std::collections::HashMap;
use std::ops::RangeInclusive;

/// Takes the next state, some text, and whether the symbol itself follows that text.
type Emit<'e> = &'e mut dyn FnMut(u32, &[u32], bool);

/// Rewrites a text a symbol at a time, from state 0. It may guess, but one guess at most survives.
pub(crate) trait Speller {
    /// The last symbol of a stretch that starts with `first`, and its group. The symbols of a group
    /// take the same steps, and stay as they are. Those with no group are each different.
    fn group(&self, first: u32) -> (Option<u32>, u32);

    /// The bytes that wait in a state.
    fn held(&self, _state: u32) -> usize {
        0
    }

    fn step(&mut self, state: u32, symbol: u32, emit: Emit<'_>);

    /// Whether the text may end here. If so, appends the rest of its output.
    fn finish(&self, state: u32, written: &mut Vec<u32>) -> bool;
}

/// A state is a segment that has not ended, so there are endlessly many.
pub(super) struct Normaliser {
    form: Form,
    characters: Vec<(RangeInclusive<char>, Behaviour)>,
    segments: Vec<String>,
    states: HashMap<String, u32>,
}

impl Normaliser {
    pub fn new(form: Form) -> Normaliser {
        let (segments, states) = (vec![String::new()], HashMap::from([(String::new(), 0)]));
        Normaliser { form, characters: form.facts().0.characters, segments, states }
    }

    /// The first row that does not end before a symbol.
    fn row(&self, symbol: u32) -> Option<(u32, u32, &Behaviour)> {
        let at = self.characters.partition_point(|(range, _)| u32::from(*range.end()) < symbol);
        let (range, behaviour) = self.characters.get(at)?;
        Some(((*range.start()).into(), (*range.end()).into(), behaviour))
    }
}

impl Speller for Normaliser {
    fn group(&self, first: u32) -> (Option<u32>, u32) {
        match self.row(first) {
            Some((start, end, _)) if start <= first => (None, end),
            row => (Some(0), row.map_or(char::MAX.into(), |row| row.0 - 1)),
        }
    }

    fn held(&self, state: u32) -> usize {
        self.segments[state as usize].len()
    }

    fn step(&mut self, state: u32, symbol: u32, emit: Emit<'_>) {
        let behaviour = self.row(symbol).filter(|row| row.0 <= symbol).map(|row| row.2);
        let (mut segment, mut written) = (String::new(), Vec::new());
        match behaviour {
            Some(Behaviour { opens: false, .. }) => {
                segment.push_str(&self.segments[state as usize])
            }
            _ => _ = self.finish(state, &mut written),
        }
        let Some(behaviour) = behaviour else { return emit(0, &written, true) };
        segment.extend(char::from_u32(symbol));
        if behaviour.closes {
            written.extend(self.form.apply(&std::mem::take(&mut segment)));
        }
        let next = *self.states.entry(segment).or_insert_with_key(|segment| {
            self.segments.push(segment.clone());
            self.segments.len() as u32 - 1
        });
        emit(next, &written, false);
    }

    fn finish(&self, state: u32, written: &mut Vec<u32>) -> bool {
        written.extend(self.form.apply(&self.segments[state as usize]));
        true
    }
}

/// A state is the casing's, times three, plus what was guessed of the last sigma.
pub(super) struct Recaser(pub Alphabet, pub Casing);

const NO_GUESS: u32 = 0;
const FINAL: u32 = 1;
const NOT_FINAL: u32 = 2;
const GUESSES: u32 = 3;

impl Speller for Recaser {
    fn group(&self, first: u32) -> (Option<u32>, u32) {
        let Recaser(Alphabet { ranges, .. }, casing) = self;
        let next = ranges.partition_point(|range| range[0] <= first);
        let (kind, forms) = &casing.classes[ranges[next - 1][1] as usize];
        let stays = forms.iter().all(|form| *form == CaseForm::Shifted(0));
        (
            stays.then_some(*kind as u32),
            ranges.get(next).map_or(char::MAX.into(), |range| range[0] - 1),
        )
    }

    fn step(&mut self, state: u32, symbol: u32, emit: Emit<'_>) {
        let (kind, [lower, title]) = &self.1.classes[self.0.class_of(symbol) as usize];
        let kind = &self.1.kinds[*kind];
        let mut guess = match (state % GUESSES, kind.is_cased) {
            (guess, None) => guess,
            (FINAL, Some(true)) | (NOT_FINAL, Some(false)) => return,
            _ => NO_GUESS,
        };
        let (case, next) = kind.steps[(state / GUESSES) as usize];
        let next = u32::from(next) * GUESSES;
        let form = match case {
            Case::Keep => &CaseForm::Shifted(0),
            Case::Lower => lower,
            Case::Title => title,
            Case::Sigma => {
                emit(next + FINAL, &['ς'.into()], false);
                guess = NOT_FINAL;
                lower
            }
        };
        match form {
            CaseForm::Shifted(0) => emit(next + guess, &[], true),
            CaseForm::Shifted(by) => emit(next + guess, &[symbol.wrapping_add_signed(*by)], false),
            CaseForm::Text(text) => {
                emit(next + guess, &Vec::from_iter(text.chars().map(u32::from)), false)
            }
        }
    }

    fn finish(&self, state: u32, _: &mut Vec<u32>) -> bool {
        state % GUESSES != NOT_FINAL
    }
}
