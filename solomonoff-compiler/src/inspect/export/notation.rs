//! Labels as a grammar spells them.

use crate::automaton::{Automaton, END, EPSILON, Edge, Label, Pass, Store, Symbol, is_symbols};
use crate::ordered::OrderedMap;

/// The ranges of a label or, where that reads better, of all that it leaves out.
pub(super) struct Set {
    pub negated: bool,
    pub ranges: Vec<(Symbol, Symbol)>,
}

impl Set {
    pub fn of(store: &mut Store, label: Label) -> Set {
        let last = if store.bytes { 0xFF } else { Symbol::from(char::MAX) };
        let negated = store.labels.extremes(label) == (0, last);
        let shown = if negated { store.labels.complement(Some(label)) } else { Some(label) };
        Set { negated, ranges: shown.map(|label| store.labels.ranges(label)).unwrap_or_default() }
    }
}

pub(super) fn character(symbol: Symbol) -> char {
    char::from_u32(symbol).unwrap_or(char::REPLACEMENT_CHARACTER)
}

fn literal(symbol: Symbol, bytes: bool) -> String {
    match u8::try_from(symbol) {
        Ok(byte) if bytes => format!("b'{}'", byte.escape_ascii()),
        _ => format!("{:?}", character(symbol)),
    }
}

/// An expression that reads one symbol of a label. Past `most` ranges it is cut short.
pub(crate) fn pattern(store: &mut Store, label: Label, most: usize) -> String {
    let Set { negated, ranges } = Set::of(store, label);
    let range = |&(first, last): &(Symbol, Symbol)| match literal(first, store.bytes) {
        only if first == last => only,
        first => format!("{first}..={}", literal(last, store.bytes)),
    };
    let mut items: Vec<String> = ranges.iter().take(most).map(range).collect();
    if ranges.len() > most {
        items.push(format!("… {} more", ranges.len() - most));
    }
    match (&items[..], negated) {
        ([], _) => ".".to_owned(),
        ([only], false) => only.clone(),
        _ => format!("[{}{}]", if negated { "^" } else { "" }, items.join(" | ")),
    }
}

/// Makes one edge of those of a state that differ only in the symbols that they read.
pub(super) fn bundle(store: &mut Store, automaton: &Automaton) -> Pass<Automaton> {
    let mut bundled = Automaton::new();
    for state in 0..automaton.states() as u32 {
        let mut bundles: OrderedMap<_, (Edge, Vec<(Symbol, Symbol)>)> = OrderedMap::new();
        for edge in automaton.row(state) {
            let kind =
                (edge.label == END, edge.label == EPSILON, edge.to, edge.output, edge.weight);
            let ranges =
                if is_symbols(edge.label) { store.labels.ranges(edge.label) } else { vec![] };
            store.budget.spend(1 + ranges.len() / 4)?;
            bundles.entry(kind).or_insert((*edge, Vec::new())).1.extend(ranges);
        }
        for (edge, ranges) in bundles.into_values() {
            bundled
                .edges
                .push(Edge { label: store.labels.of_ranges(ranges).unwrap_or(edge.label), ..edge });
        }
        bundled.end_state();
    }
    Ok(bundled)
}
