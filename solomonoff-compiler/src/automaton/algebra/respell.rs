//! `title` and the normal forms inside a larger expression, where they cannot be stages.
//!
//! The output of each edge is fed to a [`Speller`], whose state joins the automaton's. Unlike `>>`,
//! that keeps weights and look-arounds where they are.

use crate::automaton::{
    Automaton, COPY, END, Edge, Explorer, FIRST_CHOICE, Label, Pass, Store, Symbol, is_symbols,
};
use crate::ordered::OrderedMap;
use crate::unicode::Speller;

/// `None` if an edge has a choice of outputs.
pub(crate) fn respell(
    store: &mut Store,
    automaton: &Automaton,
    speller: &mut dyn Speller,
) -> Pass<Option<Automaton>> {
    let (mut explorer, mut key) = (Explorer::new(&[0, 0]), Vec::new());
    let mut splits: OrderedMap<Label, Vec<Label>> = OrderedMap::new();
    while explorer.advance(&mut store.budget, &mut key)? {
        for edge in automaton.row(key[0]) {
            let tokens = store.outputs.get(edge.output).to_vec();
            if tokens.iter().any(|&token| token >= FIRST_CHOICE) {
                return Ok(None);
            }
            let labels = match is_symbols(edge.label) && tokens.contains(&COPY) {
                true => {
                    splits.entry(edge.label).or_insert_with(|| split(store, edge.label, speller))
                }
                false => std::slice::from_ref(&edge.label),
            };
            // A speller takes time for each symbol that it holds back.
            store.budget.spend(labels.len() * speller.held(key[1]))?;
            for &label in labels {
                let read = is_symbols(label).then(|| store.labels.extremes(label).0);
                for (state, mut written) in spell(speller, key[1], &tokens, read) {
                    store.budget.spend(4 + written.len())?;
                    let to = match label {
                        END if speller.finish(state, &mut written) => 0,
                        END => continue,
                        _ => explorer.state(&[edge.to, state]),
                    };
                    explorer.push(Edge {
                        label,
                        to,
                        output: store.outputs.intern(&written),
                        ..*edge
                    });
                }
            }
            explorer.pay(&mut store.budget)?;
        }
    }
    Ok(Some(explorer.finish().trim()))
}

/// Parts of a label whose symbols the speller treats alike.
fn split(store: &mut Store, label: Label, speller: &dyn Speller) -> Vec<Label> {
    let mut groups: OrderedMap<u32, Vec<(Symbol, Symbol)>> = OrderedMap::new();
    let mut labels = Vec::new();
    for (mut first, last) in store.labels.ranges(label) {
        while first <= last {
            let (group, end) = speller.group(first);
            let end = end.min(last);
            match group {
                Some(group) => groups.entry(group).or_default().push((first, end)),
                None => labels.extend(first..=end),
            }
            first = end + 1;
        }
    }
    labels.extend(groups.into_values().filter_map(|ranges| store.labels.of_ranges(ranges)));
    labels
}

/// Each way to spell an output, with the state after it. `read` is one of the symbols that a
/// [`COPY`] stands for.
fn spell(
    speller: &mut dyn Speller,
    state: u32,
    tokens: &[Symbol],
    read: Option<Symbol>,
) -> Vec<(u32, Vec<Symbol>)> {
    let mut ways = vec![(state, Vec::new())];
    for &token in tokens {
        let Some(symbol) = (if token == COPY { read } else { Some(token) }) else { continue };
        for (state, so_far) in std::mem::take(&mut ways) {
            speller.step(state, symbol, &mut |next, before, is_kept| {
                let kept = is_kept.then_some(token);
                ways.push((next, so_far.iter().chain(before).copied().chain(kept).collect()));
            });
        }
    }
    ways
}
