//! Finds an interleaving that the grammar accepts, where the order of tapes leaves a choice.

use super::{MOST_TAPES, Tapes};
use crate::engine::frontier::Graph;
use crate::engine::kinds::tag;
use crate::format::{END_CLASS, Header, Table};
use alloc::collections::BTreeSet;
use alloc::{vec, vec::Vec};

/// The tape of each symbol: of the first interleaving that is accepted, or else of the one that
/// gets furthest. No combination of states and positions is tried twice.
pub(super) fn plan(tapes: &Tapes<'_>, inputs: &[&[u8]]) -> Vec<usize> {
    let guide = match tapes.version {
        1 => Table::read(tapes.guide, Header::read_layout_1(tapes.guide, tag::SPARSE, true)),
        _ => Table::parse(tapes.guide),
    };
    let Some(guide) = guide else { return Vec::new() };
    let graph = Graph::of(&guide);
    let step = |states: &[u32], class: u32| -> Vec<u32> {
        let targets = states.iter().flat_map(|&state| graph.edges(state, class));
        targets.map(|edge| edge.next).collect::<BTreeSet<u32>>().into_iter().collect()
    };
    let used = inputs.iter().rposition(|input| !input.is_empty()).map_or(0, |last| last + 1);
    // A tree of the interleavings tried: each node's parent, tape and depth.
    let mut nodes = vec![(0, MOST_TAPES, 0)];
    let mut waiting = vec![(0, vec![0], inputs[..used].to_vec())];
    let (mut tried, mut best) = (BTreeSet::new(), 0);
    while let Some((node, states, unread)) = waiting.pop() {
        if unread.iter().all(|input| input.is_empty()) && !step(&states, END_CLASS).is_empty() {
            best = node;
            break;
        }
        let depth = nodes[node].2;
        best = if depth > nodes[best].2 { node } else { best };
        for tape in (0..used).rev() {
            let Some((class, length)) =
                tapes.next_symbol(&unread, tape).and_then(|symbol| guide.first_symbol(symbol))
            else {
                continue;
            };
            let (next, mut unread) = (step(&states, class), unread.clone());
            unread[tape] = &unread[tape][length..];
            let lengths: Vec<usize> = unread.iter().map(|input| input.len()).collect();
            if !next.is_empty() && tried.insert((lengths, next.clone())) {
                waiting.push((nodes.len(), next, unread));
                nodes.push((node, tape, depth + 1));
            }
        }
    }
    let path = core::iter::successors(Some(nodes[best]), |&(parent, ..)| Some(nodes[parent]));
    let mut plan: Vec<usize> = path.take(nodes[best].2).map(|(_, tape, _)| tape).collect();
    plan.reverse();
    plan
}
