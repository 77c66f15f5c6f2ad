//! Picks the tests of a window that remove the most places for their cost.
//!
//! ```text
//! "Linux"    `L` at 0 and `x` at 4 pass 1 place in 200,000, so that pair is the filter
//!            `i` at 1 and `u` at 3 wait in reserve, for text such as "Latex Latex Latex"
//! ```

use super::buckets;
use super::bytes::Bytes;
use super::graph::{Approach, Graph};
use super::window::Window;
use crate::plan::draft::{ByteRange, Pass};

const MOST_PASSES: usize = 4;
/// Cycles that each test takes for 64 places.
const BYTE: f32 = 3.0;
const PAIR: f32 = 4.5;
const SET: f32 = 5.0;
const BUCKETS: f32 = 11.0;
/// Cycles that a later pass takes besides, for each word that still has a hit.
const REVISIT: f32 = 5.0;
/// Neighbouring bytes of a match occur together this much more often than by chance.
const TOGETHER: f32 = 2.5;
/// Any test passes this share of places, since the text has what the grammar looks for.
const LEAST_RATE: f32 = 0.0002;

pub(super) struct Passes {
    pub list: Vec<Pass>,
    pub eager: usize,
    /// The share of places that the eager ones pass, and the cycles for each byte of input.
    pub rate: f32,
    pub cost: f32,
}

impl Passes {
    /// Whether no other filter could be much cheaper.
    pub fn is_ideal(&self) -> bool {
        self.cost < 1.4 * SET / 64.0
    }
}

/// One byte of the window.
struct Probe {
    offset: i32,
    bytes: Bytes,
    odds: f32,
    range: Option<(ByteRange, f32)>,
    /// The share of bytes that the passes so far allow here.
    allowed: f32,
}

/// A pass, its cycles, the share of places that it keeps, and the odds that it leaves at some offsets.
struct Choice(Pass, f32, f32, Vec<(i32, f32)>);

/// `try_cost` is in cycles.
pub(super) fn choose(
    graph: &Graph<'_>,
    approach: &Approach,
    window: &Window,
    try_cost: f32,
) -> Passes {
    let probe = |&(offset, bytes): &(i32, Bytes)| {
        let odds = bytes.odds();
        let range = (odds < 0.8)
            .then(|| bytes.range())
            .flatten()
            .map(|(range, all)| (range, all.odds().max(odds)));
        Probe { offset, bytes, odds, range, allowed: 1.0 }
    };
    let mut probes = Vec::from_iter(window.sets.iter().map(probe));
    let mut passes = Passes { list: Vec::new(), eager: 0, rate: 1.0, cost: 0.0 };
    let (mut rate, mut by_buckets) = (1.0, None);
    while passes.list.len() < MOST_PASSES {
        let is_first = passes.list.is_empty();
        // A later pass looks only at the words that still have a hit.
        let cost = |cycles: f32| match is_first {
            true => cycles / 64.0,
            false => (cycles + REVISIT) * f32::min(rate, 1.0 / 64.0),
        };
        let total = |choice: &Choice| cost(choice.1) + rate * choice.2 * try_cost;
        let byte = best_byte(&probes).filter(|_| is_first);
        let mut choices =
            Vec::from_iter([best_pair(&probes), best_set(&probes), byte].into_iter().flatten());
        if is_first && choices.iter().all(|choice| total(choice) > cost(BUCKETS)) {
            by_buckets = buckets::choose(graph, approach);
        }
        choices.extend(by_buckets.as_ref().map(|(tables, odds)| {
            let known =
                probes.iter().filter(|probe| tables.iter().any(|table| table.0 == probe.offset));
            let kept = known.clone().fold(TOGETHER * odds, |kept, probe| kept / probe.allowed);
            let left = known.map(|probe| (probe.offset, probe.odds)).collect();
            Choice(Pass::Buckets(*tables), BUCKETS, kept.min(1.0), left)
        }));
        let best = choices.into_iter().min_by(|a, b| total(a).total_cmp(&total(b)));
        let Some(Choice(pass, cycles, kept, left)) = best.filter(|best| is_first || best.2 < 0.8)
        else {
            break;
        };
        let gain = (rate - LEAST_RATE.max(rate * kept)) * try_cost;
        if passes.eager == passes.list.len() && (is_first || cost(cycles) < gain) {
            (passes.eager, passes.rate) = (passes.eager + 1, rate * kept);
            passes.cost += cost(cycles);
        }
        for probe in &mut probes {
            let odds = left.iter().filter(|left| left.0 == probe.offset).map(|left| left.1);
            probe.allowed = odds.fold(probe.allowed, f32::min);
        }
        by_buckets.take_if(|_| matches!(pass, Pass::Buckets(_)));
        passes.list.push(pass);
        rate *= kept;
    }
    passes.cost += passes.rate.max(LEAST_RATE) * try_cost;
    passes
}

/// A pair of one byte with itself takes one load.
fn best_byte(probes: &[Probe]) -> Option<Choice> {
    let single = |probe: &&Probe| probe.bytes.iter().nth(1).is_none();
    let best = probes.iter().filter(single).min_by(|a, b| a.odds.total_cmp(&b.odds))?;
    let pass = Pass::Pair([(best.offset, best.range?.0); 2]);
    Some(Choice(pass, BYTE, best.odds, vec![(best.offset, best.odds)]))
}

fn best_set(probes: &[Probe]) -> Option<Choice> {
    let kept = |probe: &Probe| (probe.odds / probe.allowed).min(1.0);
    let best = probes.iter().min_by(|a, b| kept(a).total_cmp(&kept(b)))?;
    Some(Choice(
        Pass::Set(best.offset, best.bytes.into()),
        SET,
        kept(best),
        vec![(best.offset, best.odds)],
    ))
}

/// The rarest range, and the best to go with it, which is itself if there is no other.
fn best_pair(probes: &[Probe]) -> Option<Choice> {
    let ranges = || {
        probes.iter().filter_map(|probe| {
            let (range, odds) = probe.range?;
            Some(((probe.offset, range), odds, (odds / probe.allowed).min(1.0)))
        })
    };
    let (first, first_odds, first_kept) = ranges().min_by(|a, b| a.2.total_cmp(&b.2))?;
    let beside_first = ranges().map(|(second, odds, kept)| match first.0.abs_diff(second.0) {
        0 => (second, odds, 1.0),
        // In other scripts, neighbouring characters are up to three bytes apart.
        gap if gap == 1 || gap <= 3 && second.1.first >= 0x80 => {
            (second, odds, (TOGETHER * kept).min(kept.sqrt()))
        }
        _ => (second, odds, kept),
    });
    let (second, odds, kept) = beside_first.min_by(|a, b| a.2.total_cmp(&b.2))?;
    let left = vec![(first.0, first_odds), (second.0, odds)];
    Some(Choice(Pass::Pair([first, second]), PAIR, first_kept * kept, left))
}
