//! Simple case folding of labels. Under `#![bytes]` only ASCII letters fold.

use crate::automaton::{Automaton, END, Label, Store, Symbol, is_symbols};
use crate::ordered::OrderedMap;
use crate::unicode;

/// Remembers the labels that it has folded.
#[derive(Default)]
pub(crate) struct Folder {
    ascii: Vec<Label>,
    others: OrderedMap<Label, Label>,
}

impl Folder {
    pub fn label(&mut self, store: &mut Store, label: Label) -> Label {
        if label >= 0x80 {
            return *self.others.entry(label).or_insert_with(|| fold(store, label));
        }
        if self.ascii.is_empty() {
            self.ascii = vec![END; 0x80];
        }
        let known = &mut self.ascii.as_mut_slice()[label as usize];
        if *known == END {
            *known = fold(store, label);
        }
        *known
    }

    /// The label of an `Expr::Set`, unless it is empty.
    pub fn set(
        &mut self,
        store: &mut Store,
        ranges: &[(Symbol, Symbol)],
        negated: bool,
        fold: bool,
    ) -> Option<Label> {
        let mut label = store.labels.of_ranges(ranges.to_vec());
        if fold {
            label = label.map(|label| self.label(store, label));
        }
        if negated { store.labels.complement(label) } else { label }
    }

    pub fn automaton(&mut self, store: &mut Store, automaton: &mut Automaton) {
        for edge in automaton.edges.iter_mut().filter(|edge| is_symbols(edge.label)) {
            edge.label = self.label(store, edge.label);
        }
    }
}

fn fold(store: &mut Store, label: Label) -> Label {
    let mut ranges = store.labels.ranges(label);
    if store.bytes {
        let ascii: Vec<_> = ranges.iter().map(|&(first, last)| (first, last.min(0x7F))).collect();
        let folded = unicode::ranges(&unicode::fold(&ascii));
        ranges.extend(folded.into_iter().filter(|&(_, last)| last <= 0x7F));
    } else {
        ranges = unicode::ranges(&unicode::fold(&ranges));
    }
    store.labels.of_ranges(ranges).unwrap_or(label)
}
