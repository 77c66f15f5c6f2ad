//! Simple case folding of labels. Under `#![bytes]` only ASCII letters fold.

use crate::automaton::{Automaton, END, Label, Store, Symbol, is_symbols};
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};
use std::collections::BTreeMap;

/// No symbol above this has case.
pub(crate) const LAST_CASED: Symbol = 0x1_FFFF;

/// Remembers the labels that it has folded.
#[derive(Default)]
pub(crate) struct Folder {
    ascii: Vec<Label>,
    others: BTreeMap<Label, Label>,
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
    let last_cased = if store.bytes { 0x7F } else { LAST_CASED };
    for (first, last) in ranges.clone() {
        // Folding visits every character of a range that has any with case, so cut it small.
        for start in (first..=last.min(last_cased)).step_by(256) {
            let bounds =
                char::from_u32(start).zip(char::from_u32(last.min(last_cased).min(start + 255)));
            let mut class =
                ClassUnicode::new(bounds.map(|(start, end)| ClassUnicodeRange::new(start, end)));
            class.case_fold_simple();
            let folded =
                class.iter().map(|range| (Symbol::from(range.start()), Symbol::from(range.end())));
            ranges.extend(folded.filter(|range| range.1 <= last_cased));
        }
    }
    store.labels.of_ranges(ranges).unwrap_or(label)
}
