//! How much a plan can write, and how much it can hold back.

use super::draft::{BYTES_PER_STAGE, Bounds};
use crate::automaton::{Automaton, COPY, END, Store};

/// Bounds the output by the most that one edge writes for each byte that it reads. What the first
/// and the last edge write besides is counted once.
pub(super) fn of_automaton(store: &Store, automaton: &Automaton) -> Bounds {
    let first_edges = if automaton.edges.iter().any(|edge| edge.to == 0 && edge.label != END) {
        0
    } else {
        automaton.row(0).len()
    };
    // The bytes of text and the copies of each output, worked out once.
    let mut sizes = vec![None; store.outputs.len()];
    let (mut growth, mut opening, mut closing) = (0, 0, 0);
    for (index, edge) in automaton.edges.iter().enumerate().filter(|(_, edge)| edge.output != 0) {
        let (text, copies) = *sizes.as_mut_slice()[edge.output as usize].get_or_insert_with(|| {
            let (mut text, mut copies) = (0, 0);
            for &token in store.outputs.get(edge.output) {
                if token == COPY { copies += 1 } else { text += store.width(token) }
            }
            (text, copies)
        });
        if edge.label == END {
            closing = text.max(closing);
        } else if index < first_edges {
            (growth, opening) = (copies.max(growth), (text + copies).max(opening));
        } else {
            growth = growth
                .max(copies + text.div_ceil(store.width(store.labels.extremes(edge.label).0)));
        }
    }
    Bounds { max_delay: None, growth, surplus: opening.saturating_sub(growth) + closing }
}

/// The bounds of stages that run in turn.
pub(super) fn of_chain(stages: &[Bounds]) -> Bounds {
    let cursors = (stages.len().saturating_sub(1) * BYTES_PER_STAGE) as u32;
    let max_delay = stages.iter().try_fold(cursors, |sum, stage| sum.checked_add(stage.max_delay?));
    // The text after each stage, as growth and surplus over the input.
    let mut texts = vec![(1u32, 0u32)];
    for stage in stages {
        let (growth, surplus) = texts[texts.len() - 1];
        let surplus = surplus.saturating_mul(stage.growth).saturating_add(stage.surplus);
        texts.push((growth.saturating_mul(stage.growth), surplus));
    }
    let (mut growth, mut surplus) = texts[stages.len()];
    // Without a heap, a later stage that holds back too much works in the caller's buffer, which
    // must then take its input and its output at once.
    if stages.iter().skip(1).any(|stage| stage.max_delay.is_none()) {
        for pair in texts[1..].windows(2) {
            growth = growth.max(pair[0].0.saturating_add(pair[1].0));
            surplus = surplus.max(pair[0].1.saturating_add(pair[1].1));
        }
    }
    Bounds { max_delay, growth, surplus }
}
