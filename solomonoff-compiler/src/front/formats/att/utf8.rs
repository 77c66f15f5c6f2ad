//! A graph over bytes of UTF-8, as Pynini builds them, to a graph over characters.
//!
//! A new state is an old one with the unfinished character of each side. Pynini's rules copy any
//! byte, so the input's is kept as a range of beginnings: a loop over all bytes then takes a dozen
//! states, and not one for each beginning of a character.

use super::graph::{Arc, Graph};
use super::labels::Label;
use crate::diagnostic::source::Span;
use crate::diagnostic::{ErrorCode, Fault};
use crate::ordered::{OrderedMap, OrderedSet, Sort};
use crate::program::{Cost, Symbol};

/// Characters that are not yet whole: the bits so far are any of `first..=last`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Partial {
    first: u32,
    last: u32,
    /// Bytes in all, and bytes to come. Between two characters, everything is 0.
    length: u8,
    missing: u8,
}

/// The bytes that start a character of each length, and the code points of that length.
const LENGTHS: [((u32, u32), (u32, u32)); 4] = [
    ((0x00, 0x7F), (0, 0x7F)),
    ((0xC0, 0xDF), (0x80, 0x7FF)),
    ((0xE0, 0xEF), (0x800, 0xFFFF)),
    ((0xF0, 0xF7), (0x1_0000, 0x10_FFFF)),
];

impl Partial {
    /// What one more byte of `low..=high` can make of it. One with nothing missing is whole.
    fn extend(self, low: u32, high: u32) -> Vec<Partial> {
        let mut next = Vec::new();
        if self.missing == 0 {
            for (length, ((from, to), _)) in (1..).zip(LENGTHS) {
                if low <= to && from <= high {
                    let (first, last) = (low.max(from) - from, high.min(to) - from);
                    next.push(Partial { first, last, length, missing: length - 1 });
                }
            }
        } else if low <= 0xBF && 0x80 <= high {
            let (low, high) = (low.max(0x80) - 0x80, high.min(0xBF) - 0x80);
            let append = |Partial { first, last, length, missing }| Partial {
                first: first << 6 | low,
                last: last << 6 | high,
                length,
                missing: missing - 1,
            };
            match (low, high) {
                (0, 0x3F) => next.push(append(self)),
                _ => next.extend(self.each().map(append)),
            }
        }
        next.into_iter().filter_map(Partial::well_formed).collect()
    }

    /// Without the overlong spellings, and what lies past the last code point.
    fn well_formed(self) -> Option<Partial> {
        let (_, (least, most)) = LENGTHS[usize::from(self.length) - 1];
        let shift = 6 * self.missing;
        let (first, last) = (self.first.max(least >> shift), self.last.min(most >> shift));
        let is_surrogate = self.missing == 0 && 0xD800 <= first && last <= 0xDFFF;
        (first <= last && !is_surrogate).then_some(Partial { first, last, ..self })
    }

    fn each(self) -> impl Iterator<Item = Partial> {
        (self.first..=self.last).map(move |bits| Partial { first: bits, last: bits, ..self })
    }

    /// What is left to remember once a whole character has been taken.
    fn rest(self) -> Partial {
        if self.missing == 0 { Partial::default() } else { self }
    }
}

/// Arcs of one state that differ only in the byte that they read.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Run {
    target: Option<usize>,
    cost: Cost,
    /// `None` copies the byte.
    output: Option<Vec<Symbol>>,
    input: Option<(u32, u32)>,
    /// The index of its first arc.
    arc: usize,
}

fn runs(arcs: &[Arc]) -> Vec<Run> {
    let bytes = |label: &Label| if let Label::Text(text) = label { text.clone() } else { vec![] };
    let mut runs = Vec::from_iter(arcs.iter().enumerate().map(|(index, arc)| {
        let (input, output) = (bytes(&arc.input), bytes(&arc.output));
        let output = Some(output).filter(|output| input.is_empty() || *output != input);
        let input = input.first().map(|&byte| (byte, byte));
        Run { target: arc.target, cost: arc.cost, output, input, arc: index }
    }));
    runs.order_by(Ord::cmp);
    runs.dedup_by(|next, run| match (next.input, &mut run.input) {
        (Some((byte, _)), Some((_, high)))
            if (next.target, next.cost, &next.output) == (run.target, run.cost, &run.output)
                && byte <= *high + 1 =>
        {
            *high = byte;
            true
        }
        _ => false,
    });
    runs.order_by_key(|run| run.arc);
    runs
}

/// An old state and the unfinished input and output. An output of `None` is the input itself,
/// which is how a range of characters is copied.
type State = (usize, Partial, Option<Partial>);

/// One way to take a run: the whole character read, the characters written, and what is left.
struct Move {
    input: Partial,
    /// `None` copies.
    written: Option<Vec<Symbol>>,
    output: Option<Partial>,
}

fn moves(run: &Run, input: Partial, output: Option<Partial>) -> Vec<Move> {
    if let (Some((low, high)), None, None) = (run.input, &run.output, output) {
        let copy = |input| Move { input, written: None, output: None };
        return input.extend(low, high).into_iter().map(copy).collect();
    }
    if run.input.is_none() && run.output.as_ref().is_some_and(Vec::is_empty) && output.is_none() {
        let written = Some(Vec::new());
        return vec![Move { input, written, output }];
    }
    // The two sides part here, so the output has to be known byte for byte.
    let starts: Vec<(Partial, Partial)> = match output {
        Some(output) => vec![(input, output)],
        None => input.each().map(|one| (one, one)).collect(),
    };
    let steps: Vec<_> = match (run.input, &run.output) {
        (Some((low, high)), None) => (low..=high).map(|b| (Some((b, b)), vec![b])).collect(),
        (reads, writes) => vec![(reads, writes.clone().unwrap_or_default())],
    };
    let mut moves = Vec::new();
    for (input, output) in starts {
        for (reads, writes) in &steps {
            let Some((written, output)) = write(output, writes) else { continue };
            let inputs = reads.map_or(vec![input], |(low, high)| input.extend(low, high));
            moves.extend(inputs.into_iter().map(|input| Move {
                input,
                written: Some(written.clone()),
                output: Some(output).filter(|&output| output != input.rest()),
            }));
        }
    }
    moves
}

/// The characters that these bytes complete, and what is left. `None` if they are not UTF-8.
fn write(mut output: Partial, bytes: &[Symbol]) -> Option<(Vec<Symbol>, Partial)> {
    let mut written = Vec::new();
    for &byte in bytes {
        let next = output.extend(byte, byte).pop()?;
        written.extend((next.missing == 0).then_some(next.first));
        output = next.rest();
    }
    Some((written, output))
}

/// Keeps the paths that read and write UTF-8, and warns of an arc that is on none of them.
pub(super) fn decode(graph: &mut Graph, limit: u64, call: Span) -> Result<Option<Fault>, Fault> {
    read_one_byte_at_a_time(graph)?;
    let old = std::mem::take(&mut graph.states);
    let runs: Vec<Vec<Run>> = old.iter().map(|arcs| runs(arcs)).collect();
    let mut work_left = limit + 4 * old.iter().map(Vec::len).sum::<usize>() as u64;
    let mut states: Vec<State> = vec![(0, Partial::default(), None)];
    let mut numbers = OrderedMap::new();
    while let Some(&(state, input, output)) = states.get(graph.states.len()) {
        let mut arcs = Vec::new();
        for run in &runs[state] {
            let model = &old[state][run.arc];
            let Some(target) = run.target else {
                arcs.extend((input.missing == 0 && output.is_none()).then(|| model.clone()));
                continue;
            };
            let moves = moves(run, input, output);
            work_left = work_left.checked_sub(moves.len() as u64).ok_or_else(|| {
                let message = "putting this file's bytes together takes too many states";
                let help = format!("use `#![bytes]`, or raise `#![limit(states = {limit})]`");
                Fault::new(ErrorCode::Limit, call, message).help(help)
            })?;
            for Move { input, written, output } in moves {
                let next = (target, input.rest(), output);
                let target = Some(*numbers.entry(next).or_insert_with(|| {
                    states.push(next);
                    states.len() - 1
                }));
                let is_whole = run.input.is_some() && input.missing == 0;
                let (input, output) = match (is_whole, written) {
                    (true, None) => (Label::Range(input.first, input.last), Label::Identity),
                    (true, Some(text)) => {
                        (Label::Range(input.first, input.last), Label::Text(text))
                    }
                    (false, text) => {
                        let flag =
                            Some(&model.input).filter(|label| matches!(label, Label::Flag(_)));
                        let silent = flag.cloned().unwrap_or(Label::Text(Vec::new()));
                        (silent, Label::Text(text.unwrap_or_default()))
                    }
                };
                arcs.push(Arc { target, input, output, ..model.clone() });
            }
        }
        graph.states.push(arcs);
    }
    graph.trim();

    Ok(lost_arc(&old, &runs, graph).map(|span| {
        Fault::new(ErrorCode::File, span, "no path through this arc is UTF-8, so it is left out")
            .help("read the file under `#![bytes]`, or see whether it has `labels = code_points`")
    }))
}

/// The first arc for a high byte whose like is nowhere in `decoded`. Rules over "any byte" have
/// arcs that no text takes, but those are in wide runs, or repeat the arcs of other states.
fn lost_arc(old: &[Vec<Arc>], runs: &[Vec<Run>], decoded: &Graph) -> Option<Span> {
    let kept: OrderedSet<Span> = decoded.states.iter().flatten().map(|arc| arc.span).collect();
    let all = || {
        let states = old.iter().zip(runs);
        states.flat_map(|(arcs, runs)| runs.iter().map(|run| (run, arcs[run.arc].span)))
    };
    let mut kept_pairs = OrderedSet::new();
    for (run, _) in all().filter(|(_, span)| kept.contains(span)) {
        let (low, high) = run.input.unwrap_or((0, 0));
        kept_pairs.extend((low..=high).map(|byte| (byte, &run.output)));
    }
    let is_lost = |run: &Run| {
        let (low, high) = run.input.unwrap_or((0, 0));
        let is_high = high > 0x7F || run.output.iter().flatten().any(|&byte| byte > 0x7F);
        is_high && high - low < 8 && !kept_pairs.contains(&(low, &run.output))
    };
    all().filter(|(run, _)| is_lost(run)).map(|(_, span)| span).min()
}

/// Spreads each input label of several bytes over a chain of arcs.
fn read_one_byte_at_a_time(graph: &mut Graph) -> Result<(), Fault> {
    for state in 0..graph.states.len() {
        for index in 0..graph.states[state].len() {
            let mut arc = graph.states[state][index].clone();
            if [&arc.input, &arc.output]
                .iter()
                .any(|l| matches!(l, Label::Identity | Label::Unknown))
            {
                let message = "a symbol for any other character is not supported among bytes";
                return Err(Fault::new(ErrorCode::Unsupported, arc.span, message));
            }
            let Label::Text(bytes) = arc.input.clone() else { continue };
            let [first, rest @ ..] = &bytes[..] else { continue };
            for &byte in rest.iter().rev() {
                let (input, output) = (Label::Text(vec![byte]), Label::Text(Vec::new()));
                graph.states.push(vec![Arc { input, output, cost: 0, ..arc.clone() }]);
                arc.target = Some(graph.states.len() - 1);
            }
            graph.states[state][index] = Arc { input: Label::Text(vec![*first]), ..arc };
        }
    }
    Ok(())
}
