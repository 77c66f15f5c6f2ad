//! What the bytes round an anchor can be.
//!
//! ```text
//! word("cat" | "cart"), anchored at its start
//! offset   -1            0   1   2     3
//! bytes    not a letter  c   a   t r   t, or not a letter
//! ```
//!
//! It ends where the shortest match's look ahead does, and starts where the nearest start's look behind
//! does.

use super::bytes::Bytes;
use super::graph::{Approach, Graph, MATCH, Step};
use crate::plan::draft::{END_CLASS, LONGEST_WINDOW};

const MOST_BEHIND: usize = 10;
const MOST_AHEAD: usize = 24;
/// Steps at one offset beyond which later offsets would tell too little to be worth the work.
const MOST_STEPS: usize = 200;

pub(super) struct Window {
    /// Each offset from the anchor, with its bytes.
    pub sets: Vec<(i32, Bytes)>,
    /// Bytes of input that follow any anchor.
    pub reach: usize,
}

impl Window {
    pub fn new(graph: &Graph<'_>, approach: &Approach) -> Window {
        const { assert!(MOST_BEHIND + MOST_AHEAD <= LONGEST_WINDOW) };
        let (ahead, reach) = ahead(graph, approach);
        let behind = (1..).map(|distance: i32| -distance).zip(behind(graph, approach));
        Window { sets: (0..).zip(ahead).chain(behind).collect(), reach }
    }
}

fn distinct(states: &mut Vec<u32>) -> Vec<u32> {
    crate::automaton::sort(states);
    states.dedup();
    std::mem::take(states)
}

/// The sets from the anchor on, and the reach.
fn ahead(graph: &Graph<'_>, approach: &Approach) -> (Vec<Bytes>, usize) {
    // The states at each offset. A symbol may reach three bytes past the last.
    let (mut states, mut sets) =
        (vec![Vec::new(); MOST_AHEAD + 4], vec![Bytes::default(); MOST_AHEAD + 4]);
    let (mut steps, mut offset) = (approach.at.clone(), 0);
    loop {
        let (mut classes, mut looks) = (0, 0);
        for step in &steps {
            *(if step.to == MATCH { &mut looks } else { &mut classes }) |= step.classes;
            let (least, most) = graph.lengths(step.classes);
            if step.to != MATCH && least == most {
                states[offset + least].push(step.to);
            } else if step.to != MATCH {
                graph
                    .spell(step.classes)
                    .iter()
                    .for_each(|sets| states[offset + sets.len()].push(step.to));
            }
        }
        for spelling in graph.spell(classes) {
            sets[offset..].iter_mut().zip(spelling).for_each(|(set, bytes)| set.unite(bytes));
        }
        sets[offset].unite(graph.first_bytes(looks));
        offset += 1;
        if looks != 0 || offset == MOST_AHEAD || offset >= 4 && steps.len() > MOST_STEPS {
            sets.truncate(offset);
            return (sets, offset - (looks >> END_CLASS & 1) as usize);
        }
        let from = |state: u32| &graph.steps[state as usize];
        steps = distinct(&mut states[offset]).into_iter().flat_map(from).copied().collect();
    }
}

/// The sets before the anchor, nearest first.
fn behind(graph: &Graph<'_>, approach: &Approach) -> Vec<Bytes> {
    let (mut states, mut sets) =
        (vec![Vec::new(); MOST_BEHIND + 4], vec![Bytes::default(); MOST_BEHIND + 4]);
    states[0].extend(approach.at.iter().map(|step| step.from));
    for distance in 0..MOST_BEHIND {
        let here = distinct(&mut states[distance]);
        let leads_here = |step: &&Step| here.binary_search(&step.to).is_ok();
        for step in approach.before.iter().filter(leads_here) {
            for spelling in graph.spell(step.classes) {
                states[distance + spelling.len()].push(step.from);
                sets[distance..]
                    .iter_mut()
                    .zip(spelling.iter().rev())
                    .for_each(|(set, bytes)| set.unite(*bytes));
            }
        }
        let looks =
            here.iter().filter_map(|state| graph.starts.get(state)).fold(0, |all, more| all | more);
        if looks != 0 {
            let last = graph.bytes(looks, |spelling| &spelling[spelling.len() - 1..]);
            sets[distance].unite(if graph.first_bytes(looks) == Bytes::ALL {
                Bytes::ALL
            } else {
                last
            });
            sets.truncate(distance + 1);
            break;
        }
    }
    sets.truncate(MOST_BEHIND);
    sets
}
