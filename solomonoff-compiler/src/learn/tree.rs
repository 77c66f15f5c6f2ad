//! The onward prefix tree of the samples: each output is written as early as the samples allow.

use super::{Domain, Samples};
use crate::automaton::Symbol;
use crate::diagnostic::{ErrorCode, Fault};
use crate::source::Span;
use std::collections::VecDeque;
use std::ops::Range;

/// Bad samples reported. A table that is no function usually has hundreds.
const BAD_SAMPLES: usize = 10;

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
    span: Span,
}

impl Tree {
    pub fn new(samples: &Samples, domain: &Domain, as_bytes: bool) -> Result<Tree, Vec<Fault>> {
        let mut tree = Tree { states: Vec::new(), symbols: Vec::new() };
        let mut sorted = Vec::new();
        for row in &samples.pairs.rows {
            let start = tree.symbols.len();
            tree.symbols.extend_from_slice(samples.pairs.value(row));
            let output = Some(Text { start, end: tree.symbols.len() });
            sorted.push(Sample { input: samples.pairs.key(row), output, span: row.span });
        }
        let rejected = samples.rejected.iter().filter(|(input, _)| is_in(domain, input));
        sorted.extend(rejected.map(|(input, span)| Sample { input, output: None, span: *span }));
        sorted.sort_by_key(|sample| sample.input);
        let faults = tree.bad_samples(&sorted, domain, as_bytes);
        if !faults.is_empty() {
            return Err(faults);
        }
        sorted.dedup_by_key(|sample| sample.input);
        tree.grow(&sorted, domain);
        Ok(tree)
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

    fn bad_samples(&self, sorted: &[Sample], domain: &Domain, as_bytes: bool) -> Vec<Fault> {
        let output = |sample: &Sample| sample.output.map(|text| self.text(text));
        let mut bad: Vec<(&Sample, Option<&Sample>)> = Vec::new();
        for group in sorted.chunk_by(|a, b| a.input == b.input) {
            let rival = group.iter().find(|other| output(other) != output(&group[0]));
            if rival.is_some() || !is_in(domain, group[0].input) {
                bad.push((&group[0], rival));
            }
        }
        bad.sort_by_key(|(sample, _)| sample.span);
        let plain = |symbols: &[Symbol]| {
            symbols.iter().filter_map(|&s| char::from_u32(s)).collect::<String>()
        };
        let quoted = |symbols: &[Symbol]| super::machine::literal(symbols, as_bytes);
        let describe = |&(sample, rival): &(&Sample, Option<&Sample>)| {
            let (input, first) = (quoted(sample.input), quoted(output(sample).unwrap_or(&[])));
            let conflict = |message| Fault::new(ErrorCode::Conflict, sample.span, message);
            let fault = match rival.map(|rival| (rival.span, output(rival).map(quoted))) {
                None => conflict(format!("the sample {input} is outside the domain"))
                    .help("remove it, or widen the domain"),
                Some((span, None)) => {
                    conflict(format!("the input {input} is both accepted and rejected"))
                        .related(span, "it is rejected here")
                }
                Some((span, Some(second))) => {
                    conflict(format!("the input {input} has two outputs, {first} and {second}"))
                        .related(span, format!("{second} comes from here"))
                        .help("samples describe a function, so keep one of the two")
                }
            };
            let outputs = [Some(sample), rival].into_iter().flatten().filter_map(output);
            fault.example(plain(sample.input), outputs.map(plain).collect())
        };
        bad.iter().take(BAD_SAMPLES).map(describe).collect()
    }
}

fn is_in(domain: &Domain, input: &[Symbol]) -> bool {
    let end = input.iter().try_fold(0, |state, &symbol| domain.step(state, symbol));
    end.is_some_and(|state| domain.accepts(state))
}
