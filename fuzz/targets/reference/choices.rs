//! One byte makes one choice, so that a small mutation is a small change to the grammar.

use super::seeded;
use std::ops::RangeInclusive;

pub struct Random {
    choices: std::vec::IntoIter<u8>,
    /// Takes over when the bytes run out, and for choices too wide for one.
    rest: seeded::Random,
}

impl Random {
    pub fn new(seed: u64) -> Random {
        Random { choices: Vec::new().into_iter(), rest: seeded::Random::new(seed) }
    }

    pub fn following(choices: &[u8]) -> Random {
        Random { choices: Vec::from(choices).into_iter(), ..Random::new(0) }
    }

    pub fn below(&mut self, bound: usize) -> usize {
        match self.choices.next() {
            Some(byte) if bound <= 256 => usize::from(byte) % bound,
            _ => self.rest.below(bound),
        }
    }

    pub fn within(&mut self, range: RangeInclusive<usize>) -> usize {
        range.start() + self.below(range.end() - range.start() + 1)
    }

    pub fn one_in(&mut self, times: usize) -> bool {
        self.below(times) == 0
    }

    pub fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }

    pub fn text(&mut self, alphabet: &[char], length: RangeInclusive<usize>) -> String {
        (0..self.within(length)).map(|_| self.pick(alphabet)).collect()
    }
}
