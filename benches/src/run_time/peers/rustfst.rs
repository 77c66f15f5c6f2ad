//! The dictionaries as rustfst's transducers.

use rustc_hash::FxHashMap;
use rustfst::algorithms::tr_compares::ILabelCompare;
use rustfst::algorithms::tr_sort;
use rustfst::prelude::{EPS_LABEL, Label, MutableFst, Semiring, StateId, Tr, TropicalWeight};
use solomonoff_benches::Result;
use solomonoff_benches::contender::Contender;
use solomonoff_benches::inputs::Pairs;
use solomonoff_benches::peers::shortest_path::{Graph, rewrite};

pub fn lookup(entries: &Pairs) -> Result<Contender> {
    Ok(contender(dictionary(entries)?.0))
}

/// Any word may be copied at a cost, so one in the dictionary is replaced.
pub fn words(typos: &Pairs) -> Result<Contender> {
    let (mut graph, start, word_end) = dictionary(typos)?;
    let word = graph.add_state();
    graph.set_final(start, TropicalWeight::one())?;
    graph.add_tr(word, Tr::new(EPS_LABEL, EPS_LABEL, 0.0, word_end))?;
    for byte in 1..=u8::MAX {
        let copy = |cost: f32, to| Tr::new(byte.into(), byte.into(), cost, to);
        if byte.is_ascii_alphabetic() {
            graph.add_tr(start, copy(1.0, word))?;
            graph.add_tr(word, copy(0.0, word))?;
        } else {
            graph.add_tr(start, copy(0.0, start))?;
            graph.add_tr(word_end, copy(0.0, start))?;
        }
    }
    Ok(contender(graph))
}

/// A trie of the keys, each followed by its value, with its start and its final state.
fn dictionary(entries: &Pairs) -> Result<(Graph, StateId, StateId)> {
    let mut graph = Graph::new();
    let (start, end) = (graph.add_state(), graph.add_state());
    graph.set_start(start)?;
    graph.set_final(end, TropicalWeight::one())?;
    let mut children = FxHashMap::default();
    for (key, value) in entries {
        let reads = key.bytes().map(|byte| (Label::from(byte), EPS_LABEL));
        let writes = value.bytes().map(|byte| (EPS_LABEL, Label::from(byte)));
        let mut state = start;
        for (input, output) in reads.chain(writes) {
            let parent = state;
            state = *children.entry((parent, input, output)).or_insert_with(|| {
                let child = graph.add_state();
                graph.add_tr(parent, Tr::new(input, output, 0.0, child)).expect("a known state");
                child
            });
        }
        graph.add_tr(state, Tr::new(EPS_LABEL, EPS_LABEL, 0.0, end))?;
    }
    Ok((graph, start, end))
}

fn contender(mut grammar: Graph) -> Contender {
    tr_sort(&mut grammar, ILabelCompare {});
    // A line at a time keeps each lattice in the cache.
    Contender::new("rustfst", move |input, out| {
        for line in input.split_inclusive('\n') {
            out.push_str(&rewrite(&grammar, line).expect("the grammar accepts its workload"));
        }
    })
}
