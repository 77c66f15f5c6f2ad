//! What an edge reads. A whole set is one label, so `\w` is one edge and not eight hundred.

use super::{Interner, Symbol, sort_wide};

/// A symbol itself, one of the marks below, or an interned set of two or more symbols.
pub(crate) type Label = u32;

/// The end of the input.
pub(crate) const END: Label = 0x11_0000;
/// Reads nothing.
pub(crate) const EPSILON: Label = END + 1;
/// Reads nothing, and starts a round of a repetition.
pub(crate) const ROUND_START: Label = END + 2;
/// Reads nothing, and ends a round, provided that the round has read something.
pub(crate) const ROUND_END: Label = END + 3;
const FIRST_SET: Label = END + 4;

/// Whether a label reads a symbol.
pub(crate) fn is_symbols(label: Label) -> bool {
    !matches!(label, END..FIRST_SET)
}

#[derive(Debug)]
pub(crate) struct Labels {
    /// First and last symbol of each range, sorted, with gaps between the ranges.
    sets: Interner,
    /// Pairs of sets, and the label that each pair has in common.
    pairs: Interner,
    common: Vec<Option<Label>>,
    alphabet: &'static [(Symbol, Symbol)],
}

impl Labels {
    pub fn new(bytes: bool) -> Labels {
        let alphabet: &[_] = if bytes { &[(0, 0xFF)] } else { &[(0, 0xD7FF), (0xE000, 0x10_FFFF)] };
        Labels { sets: Interner::new(), pairs: Interner::new(), common: vec![None], alphabet }
    }

    /// Every symbol.
    pub fn any(&mut self) -> Label {
        FIRST_SET
            + self.sets.intern(
                &self.alphabet.iter().flat_map(|range| [range.0, range.1]).collect::<Vec<_>>(),
            )
    }

    /// The symbols of the alphabet that are in any of these ranges, if there is one.
    pub fn of_ranges(&mut self, ranges: Vec<(Symbol, Symbol)>) -> Option<Label> {
        let mut bounds: Vec<Symbol> = Vec::with_capacity(ranges.len() * 2);
        for (first, last) in overlap(&merge(ranges), self.alphabet) {
            bounds.extend_from_slice(&[first, last]);
        }
        match bounds[..] {
            [] => None,
            [first, last] if first == last => Some(first),
            _ => Some(FIRST_SET + self.sets.intern(&bounds)),
        }
    }

    /// The sorted ranges of a label that reads a symbol.
    pub fn ranges(&self, label: Label) -> Vec<(Symbol, Symbol)> {
        if label < END {
            return vec![(label, label)];
        }
        self.sets.get(label - FIRST_SET).chunks(2).map(|range| (range[0], range[1])).collect()
    }

    pub fn symbols(&self, label: Label) -> impl Iterator<Item = Symbol> + use<> {
        self.ranges(label).into_iter().flat_map(|(first, last)| first..=last)
    }

    /// The lowest and the highest symbol.
    pub fn extremes(&self, label: Label) -> (Symbol, Symbol) {
        if label < END {
            return (label, label);
        }
        let bounds = self.sets.get(label - FIRST_SET);
        (bounds[0], bounds[bounds.len() - 1])
    }

    pub fn contains(&self, label: Label, symbol: Symbol) -> bool {
        if label < FIRST_SET {
            return label == symbol;
        }
        let bounds = self.sets.get(label - FIRST_SET);
        let (mut low, mut high) = (0, bounds.len() / 2);
        while high - low > 1 {
            let middle = (low + high) / 2;
            if bounds[2 * middle] <= symbol { low = middle } else { high = middle }
        }
        bounds[2 * low] <= symbol && symbol <= bounds[2 * low + 1]
    }

    /// What two labels both read. [`END`] has itself in common with itself.
    pub fn intersect(&mut self, a: Label, b: Label) -> Option<Label> {
        let (low, high) = if a < b { (a, b) } else { (b, a) };
        if low == high || low < FIRST_SET {
            return if low == high || self.contains(high, low) { Some(low) } else { None };
        }
        let (pair, new) = self.pairs.insert(&[low, high]);
        if new {
            let common = self.of_ranges(overlap(&self.ranges(low), &self.ranges(high)));
            self.common.push(common);
        }
        self.common[pair as usize]
    }

    pub fn complement(&mut self, label: Option<Label>) -> Option<Label> {
        let (mut gaps, mut next) = (Vec::new(), 0);
        for (first, last) in label.map(|label| self.ranges(label)).unwrap_or_default() {
            if first > next {
                gaps.push((next, first - 1));
            }
            next = last + 1;
        }
        gaps.push((next, END));
        self.of_ranges(gaps)
    }

    /// Up to two symbols of a label, chosen to be easy to read in a message.
    pub fn samples(&self, label: Label) -> Vec<Symbol> {
        if label < END {
            return vec![label];
        }
        let ranges = self.ranges(label);
        let mut samples = Vec::new();
        for liked in [(0x61, 0x7A), (0x30, 0x39), (0x41, 0x5A), (0x20, 0x7E), (0xA1, END), (0, END)]
        {
            for symbol in overlap(&ranges, &[liked])
                .into_iter()
                .flat_map(|(first, last)| first..=last)
                .take(2)
            {
                if samples.len() < 2 && !samples.contains(&symbol) {
                    samples.push(symbol);
                }
            }
            if samples.len() == 2 {
                break;
            }
        }
        samples
    }
}

/// Sorts ranges, and joins those that touch.
fn merge(ranges: Vec<(Symbol, Symbol)>) -> Vec<(Symbol, Symbol)> {
    let mut merged: Vec<(Symbol, Symbol)> = Vec::with_capacity(ranges.len());
    let mut packed: Vec<u64> =
        ranges.into_iter().map(|(first, last)| (first as u64) << 32 | last as u64).collect();
    sort_wide(&mut packed);
    for range in packed {
        let (first, last) = ((range >> 32) as Symbol, range as Symbol);
        match merged.last_mut() {
            Some(previous) if first <= previous.1 + 1 => previous.1 = previous.1.max(last),
            _ => merged.push((first, last)),
        }
    }
    merged
}

fn overlap(a: &[(Symbol, Symbol)], b: &[(Symbol, Symbol)]) -> Vec<(Symbol, Symbol)> {
    let (mut common, mut i, mut j) = (Vec::new(), 0, 0);
    while i < a.len() && j < b.len() {
        let first = if a[i].0 > b[j].0 { a[i].0 } else { b[j].0 };
        let last = if a[i].1 < b[j].1 { a[i].1 } else { b[j].1 };
        if first <= last {
            common.push((first, last));
        }
        if a[i].1 == last { i += 1 } else { j += 1 }
    }
    common
}
