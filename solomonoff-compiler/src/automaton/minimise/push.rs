//! Moves output towards the start, to where it is certain. States that differed only in what
//! they had yet to write can then merge, and a stream writes sooner.

use crate::automaton::{Automaton, COPY, END, Store, Symbol};

/// Output is not gathered onto an edge past this length, or a long chain would cost its square.
const LONGEST: usize = 64;

pub(super) fn push_outputs(store: &mut Store, automaton: &mut Automaton) {
    // For each state, the text that all its paths start with, and that moves to the edges before.
    let mut moved = vec![0; automaton.states()];
    let moved = moved.as_mut_slice();
    let (mut common, mut joined): (Vec<Symbol>, Vec<Symbol>) = (Vec::new(), Vec::new());
    let mut any = false;
    for state in automaton.post_order() {
        let row = automaton.row(state);
        let silent = |at: usize| row[at].output == 0 && moved[row[at].to as usize] == 0;
        if state == 0 || row.is_empty() || silent(0) || silent(row.len() - 1) {
            continue;
        }
        for (index, edge) in row.iter().enumerate() {
            joined.clear();
            joined.extend_from_slice(store.outputs.get(edge.output));
            joined.extend_from_slice(store.outputs.get(moved[edge.to as usize]));
            if index == 0 {
                common.clone_from(&joined);
            }
            let mut length = 0;
            while length < common.len()
                && length < joined.len()
                && common[length] == joined[length]
                && common[length] < COPY
            {
                length += 1;
            }
            common.truncate(length);
            if length == 0 {
                break;
            }
        }
        if common.len() <= LONGEST || row.iter().all(|edge| edge.label == END) {
            moved[state as usize] = store.outputs.intern(&common);
            any |= !common.is_empty();
        }
    }
    if !any {
        return;
    }
    for (source, edge) in automaton.sources().into_iter().zip(&mut automaton.edges) {
        let (lost, gained) = (moved[source as usize], moved[edge.to as usize]);
        if edge.output == 0 && lost == gained {
            continue;
        }
        if lost != 0 || gained != 0 {
            joined.clear();
            joined.extend_from_slice(store.outputs.get(edge.output));
            joined.extend_from_slice(store.outputs.get(gained));
            let lost = store.outputs.get(lost).len();
            edge.output = store.outputs.intern(&joined[lost..]);
        }
    }
}
