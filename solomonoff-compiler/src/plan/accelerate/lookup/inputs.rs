//! A finite table of whole inputs. It may reject all others, copy them, or give them one output.

use super::speller::Speller;
use crate::plan::draft::{Dfa, END_CLASS, KeyKind, Lookup, Transition, Value};

/// One key is a comparison, which the automaton makes as quickly.
const FEWEST_KEYS: usize = 2;

/// What becomes of an input that is no key.
#[derive(PartialEq)]
enum Otherwise {
    Rejected,
    Copied,
    Text(Vec<u8>),
}

struct Lister<'d> {
    speller: Speller<'d>,
    dfa: &'d Dfa,
    /// The state that no input leaves, if the others are not rejected.
    sink: Option<u32>,
    otherwise: Otherwise,
    lookup: Lookup,
}

pub(super) fn list<'d>(
    mut speller: Speller<'d>,
    dfa: &'d Dfa,
    writes_only: bool,
) -> Option<Lookup> {
    let (sink, otherwise) = match find_sink(&mut speller, dfa) {
        Some((sink, otherwise)) => (Some(sink), otherwise),
        None => (None, Otherwise::Rejected),
    };
    let lookup = Lookup::new(KeyKind::Inputs { writes_only }, otherwise.value());
    let mut lister = Lister { speller, dfa, sink, otherwise, lookup };
    lister.visit(0)?;
    Some(lister.lookup).filter(|lookup| lookup.keys() >= FEWEST_KEYS)
}

impl Otherwise {
    fn value(&self) -> Value<'_> {
        match self {
            Otherwise::Rejected => Value::Unknown,
            Otherwise::Copied => Value::Copy,
            Otherwise::Text(text) => Value::Text(text),
        }
    }

    fn is_what(&self, speller: &Speller<'_>) -> bool {
        match self {
            Otherwise::Rejected => false,
            Otherwise::Copied => speller.output == speller.key,
            Otherwise::Text(text) => speller.output == *text,
        }
    }
}

/// A state that the first symbol can lead to, and that then copies or drops everything.
fn find_sink(speller: &mut Speller<'_>, dfa: &Dfa) -> Option<(u32, Otherwise)> {
    let (draft, start) = (speller.draft, speller.place());
    let stays = |state: u32| {
        let row = dfa.row(state as usize);
        row.len() == dfa.row(0).len() && row[1..].iter().all(|step| step.next == state)
    };
    let entry = dfa.row(0).iter().find(|step| step.class != END_CLASS && stays(step.next))?;
    let (end, steps) = dfa.row(entry.next as usize).split_first()?;
    let actions = || steps.iter().map(|step| draft.actions.get(step.effect));
    let is_total = (END_CLASS..draft.alphabet.class_count()).all(|class| {
        class != END_CLASS && speller.some_of(class).is_empty() || dfa.find(0, class).is_some()
    });
    if !is_total || end.class != END_CLASS || actions().any(|action| action.open > 1) {
        return None;
    }
    if actions().all(|action| action.only_copies()) {
        let ends_plainly = draft.actions.get(end.effect).pieces.is_empty();
        return ends_plainly.then_some((entry.next, Otherwise::Copied));
    }
    let symbol = *speller.some_of(entry.class).first()?;
    let written = (speller.read(symbol))
        .and_then(|()| speller.write(entry.effect))
        .and_then(|()| speller.write(end.effect))
        .map(|()| speller.output.clone());
    speller.go_back(start);
    let drops = actions().all(|action| action.pieces.is_empty());
    Some((entry.next, Otherwise::Text(written.filter(|_| drops)?)))
}

impl Lister<'_> {
    fn visit(&mut self, state: u32) -> Option<()> {
        self.speller.spend()?;
        let (row, place) = (self.dfa.row(state as usize), self.speller.place());
        if self.sink.is_some() && row.len() != self.dfa.row(0).len() {
            return None;
        }
        // An action into the sink, and on how many symbols it was tried. Two tell a copy from a text.
        let mut tried = (u32::MAX, 0);
        for &Transition { class, next, effect } in row {
            if class == END_CLASS {
                self.speller.write(effect)?;
                let Speller { key, output, .. } = &self.speller;
                // The runtime leaves the empty input to the automaton.
                if !key.is_empty() && !self.otherwise.is_what(&self.speller) {
                    self.lookup.add(key, Value::Text(output))?;
                }
                self.speller.go_back(place);
                continue;
            }
            let sinks = self.sink == Some(next);
            if sinks && tried.0 != effect {
                tried = (effect, 0);
            }
            let count = match sinks {
                true => self.speller.some_of(class).len().min(2 - tried.1),
                false => self.speller.count(class)?,
            };
            for member in 0..count {
                self.speller.read(self.speller.some_of(class)[member])?;
                self.speller.write(effect)?;
                if sinks {
                    tried.1 += 1;
                    self.speller.write(self.dfa.row(next as usize)[0].effect)?;
                    self.otherwise.is_what(&self.speller).then_some(())?;
                } else {
                    self.visit(next)?;
                }
                self.speller.go_back(place);
            }
        }
        Some(())
    }
}
