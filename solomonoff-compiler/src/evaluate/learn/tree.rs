//! The onward prefix tree of the samples: each output is written as early as the samples allow.

use super::domain::Domain;
use crate::automaton::Symbol;
use crate::program::Samples;
use std::collections::VecDeque;
use std::ops::Range;

/// A range of [`Tree::symbols`].
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Text {
    pub start: usize,
    pub end: usize,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Ending {
    Unknown,
    Rejects,
    Writes(Text),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub symbol: Symbol,
    /// Unknown while only rejected inputs pass here.
    pub output: Option<Text>,
    pub target: usize,
}

#[derive(Debug)]
pub(super) struct State {
    /// By ascending symbol.
    pub edges: Vec<Edge>,
    pub ending: Ending,
    /// Where the domain's automaton is after the same input.
    pub domain_state: u32,
}

/// States are numbered by the length of their input, then alphabetically: the order of merging.
pub(super) struct Tree {
    pub states: Vec<State>,
    pub symbols: Vec<Symbol>,
}

struct Sample<'a> {
    input: &'a [Symbol],
    output: Option<Text>,
}

impl Tree {
    /// Every accepted sample must be in the domain.
    pub fn new(samples: &Samples, domain: &Domain) -> Tree {
        let mut tree = Tree { states: Vec::new(), symbols: Vec::new() };
        let mut sorted = Vec::new();
        for sample in samples.0.iter().filter(|sample| domain.contains(&sample.input)) {
            let output = sample.output.as_ref().map(|output| {
                tree.symbols.extend_from_slice(output);
                Text { start: tree.symbols.len() - output.len(), end: tree.symbols.len() }
            });
            sorted.push(Sample { input: &sample.input, output });
        }
        tree.grow(&sorted, domain);
        tree
    }

    pub fn text(&self, text: Text) -> &[Symbol] {
        &self.symbols[text.start..text.end]
    }

    /// The length of the longest prefix that two texts share.
    pub fn shared(&self, a: Text, b: Text) -> usize {
        let symbols = &self.symbols[..];
        let (mut i, mut j) = (a.start, b.start);
        while i < a.end && j < b.end && symbols[i] == symbols[j] {
            (i, j) = (i + 1, j + 1);
        }
        i - a.start
    }

    fn grow(&mut self, sorted: &[Sample], domain: &Domain) {
        // For each state to come: its samples, symbols read, symbols written, and domain state.
        let mut queue: VecDeque<(Range<usize>, usize, usize, u32)> =
            [(0..sorted.len(), 0, 0, 0)].into();
        while let Some((mut range, read, written, domain_state)) = queue.pop_front() {
            let unwritten = |text: Text| Text { start: text.start + written, ..text };
            let mut state = State { edges: Vec::new(), ending: Ending::Unknown, domain_state };
            if let Some(sample) =
                sorted[range.clone()].first().filter(|sample| sample.input.len() == read)
            {
                state.ending = sample.output.map(unwritten).map_or(Ending::Rejects, Ending::Writes);
                range.start += 1;
            }
            let mut start = range.start;
            for group in sorted[range].chunk_by(|a, b| a.input[read] == b.input[read]) {
                let symbol = group[0].input[read];
                let outputs = group.iter().filter_map(|sample| sample.output.map(unwritten));
                let output = outputs.reduce(|a, b| Text { end: a.start + self.shared(a, b), ..a });
                let target = self.states.len() + 1 + queue.len();
                state.edges.push(Edge { symbol, output, target });
                let written = written + output.map_or(0, |text| text.end - text.start);
                let next =
                    domain.step(domain_state, symbol).expect("every sample is in the domain");
                queue.push_back((start..start + group.len(), read + 1, written, next));
                start += group.len();
            }
            self.states.push(state);
        }
    }
}
