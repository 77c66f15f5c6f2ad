//! Gives a small `replace` its finder, whichever engine the stage has.
//!
//! ```text
//! replace(['0'..='9']+ "ms":"…")
//! dense      start -digit-> A -digit-> A -m-> B -s-> done; the edit replaces all of the match
//! anchors    every match has an `m`, with only digits before it
//! window     a digit at -1, `m` at 0, `s` at 1
//! passes     `m` and a digit first; `s` too, if many tries fail
//! route      a digit, the loop over digits, and the bytes `ms`
//! neutral    the stage's states in which no match is open
//! ```

mod anchors;
mod buckets;
mod bytes;
mod dense;
mod edits;
mod graph;
mod neutral;
mod passes;
mod route;
mod triples;
mod window;

use super::spelling;
use crate::plan::draft::{Body, ByteSet, DenseRule, Draft, END_CLASS, Edit, FIRST_CLASS, Finder};
use crate::plan::stage::Outline;
use bytes::Bytes;
pub(in crate::plan) use edits::fill_in;
use graph::{Classes, Graph, each_class};

/// The share of bytes at which tries may start before the scanner's batches do better.
const BATCHED_RATE: f32 = 0.02;
/// The same before one step for each symbol does better than tries that each fail by themselves.
const STEPPED_RATE: f32 = 0.3;
/// The same for two passes, if they have to trace each match anyway.
const TRACED_RATE: f32 = 0.01;

/// The finder, and the share of places at which it is expected to try the rule.
pub(super) fn build(outline: &Outline, stage: &Draft) -> Option<(Finder, f32)> {
    let rule = dense::build(outline)?;
    let (stage_classes, neutral) = neutral::relate(&outline.alphabet, &rule, stage)?;
    let mut spellings: Vec<Vec<Vec<Bytes>>> = spelling::of_classes(&outline.alphabet)
        .iter()
        .map(|class| class.iter().map(|sets| sets.iter().map(Bytes::from).collect()).collect())
        .collect();
    // A class may have no symbol, as the surrogates' has none.
    spellings.resize(rule.width, Vec::new());
    let (filter, rate) = anchors::best_filter(&Graph::new(&rule, &spellings));
    let is_traced = rule.edits.contains(&Edit::Traced);
    let most = match &stage.body {
        Body::Scanner(tries) if super::candidates::is_large(tries) => BATCHED_RATE,
        // After a traced match the engine might go on a long way before it could hand over.
        Body::TwoPass(_) if is_traced && neutral.contains(&None) => return None,
        Body::TwoPass(_) if is_traced => TRACED_RATE,
        Body::OnePass(_) | Body::TwoPass(_) if filter.farthest != Some(0) && !filter.one_try => {
            STEPPED_RATE
        }
        _ => 1.0,
    };
    if rate > most {
        return None;
    }
    // The classes of the symbols that start with each byte.
    let mut by_lead: [Classes; 256] = [0; 256];
    for (class, spellings) in spellings.iter().enumerate() {
        for byte in spellings.iter().flat_map(|spelling| spelling[0].iter()) {
            by_lead[usize::from(byte)] |= 1 << class;
        }
    }
    let only =
        |classes: &Classes| (classes.count_ones() <= 1).then(|| classes.trailing_zeros() % 128);
    let decoded =
        by_lead.iter().filter(|classes| only(classes).is_none()).fold(0, |all, more| all | more);
    let decodes_triples = by_lead[0xE0..0xF0].iter().any(|classes| only(classes).is_none());
    let triples = (rule.reads_wide && decodes_triples).then(|| triples::of(&outline.alphabet));
    let loops =
        Vec::from_iter((0..rule.states() as u32).map(|state| leaving(&rule, state, &by_lead)));
    let narrow = if outline.alphabet.over_bytes { 0x100 } else { 0x80 };
    let (spellings, by_lead) = (&spellings[..], &by_lead);
    let finder = Finder {
        route: route::Guesser { rule: &rule, spellings, by_lead, loops: &loops, narrow }.route(),
        filter,
        byte_classes: by_lead.iter().map(only).collect(),
        decoded_classes: each_class(decoded).map(|class| class as u32).collect(),
        stage_classes,
        loops,
        neutral,
        triples: triples.flatten().unwrap_or_default(),
        rule,
    };
    Some((finder, rate))
}

/// The first bytes of the symbols that leave a state, if it loops and has nothing to remember there.
fn leaving(rule: &DenseRule, state: u32, by_lead: &[Classes; 256]) -> Option<ByteSet> {
    let (row, mut staying) = (rule.row(state), 0);
    let always_ends = || row[END_CLASS as usize..].iter().all(|step| step.edit.is_some());
    for (class, step) in row.iter().enumerate().skip(FIRST_CLASS as usize) {
        if state != 0 && step.next == state && (step.edit.is_none() || always_ends()) {
            staying |= 1 << class;
        }
    }
    (staying != 0).then(|| {
        let mut set = ByteSet::default();
        let leaves = |&byte: &u8| by_lead[usize::from(byte)] & !staying != 0;
        (0..=u8::MAX).filter(leaves).for_each(|byte| set.insert(byte));
        set
    })
}
