//! Determinises with output delayed until it is certain.
//!
//! A state is a subset and, for each of its slots, the output that is still pending. A pending
//! copy is a distance back into the input and not a symbol, or states would multiply by the
//! alphabet.

use super::builders::{ActionPool, BACK, DfaBuilder};
use super::draft::{Actions, Dfa, END_CLASS, OnePass};
use super::minimise::minimal_dfa;
use crate::automaton::algebra::subsets::{EXIT, Step, Subsets};
use crate::automaton::{Automaton, COPY, Interner, Pass, Store, Symbol};
use crate::ordered::OrderedMap;
use std::ops::Range;

/// The delay at which a loop is first suspected. It doubles after each false alarm.
const FIRST_SUSPICION: usize = 8;
/// Loops tried at each suspicion.
const SUSPECTS: usize = 8;

pub(super) enum Outcome {
    Bounded { body: OnePass, actions: Actions, max_delay: u32 },
    Unbounded(GrowingDelay),
}

/// After `lead`, each repetition of `cycle` delays the output further.
#[derive(Clone, Debug)]
pub(crate) struct GrowingDelay {
    pub lead: Vec<Symbol>,
    pub cycle: Vec<Symbol>,
}

impl GrowingDelay {
    /// An input that shows it.
    pub fn example(&self) -> Vec<Symbol> {
        [&self.lead[..], &self.cycle, &self.cycle, &self.cycle].concat()
    }
}

/// With `by_value`, a copy of a known symbol is that symbol. That defeats copying in bulk, but
/// lets a path that copies agree with one that spells the same text out.
pub(super) fn determinise(
    store: &mut Store,
    automaton: &Automaton,
    subsets: &Subsets,
    by_value: bool,
) -> Pass<Outcome> {
    let mut stepper = Stepper {
        automaton,
        subsets,
        by_value,
        pending: Vec::new(),
        bounds: Vec::new(),
        from: Vec::new(),
        key: Vec::new(),
        certain: 0,
        held: 0,
        delay: 0,
    };
    let mut keys = Interner::new();
    keys.intern(&[0, 0]);
    let mut states = vec![State { parent: None, subset: 0, held: 0, row: 0 }];
    let (mut actions, mut rows, mut held) = (ActionPool::new(), DfaBuilder::default(), Vec::new());
    // Depth first, since that meets a growing delay soonest.
    let (mut waiting, mut key, mut suspicion) = (vec![0u32], Vec::new(), FIRST_SUSPICION);
    while let Some(state) = waiting.pop() {
        key.clear();
        key.extend_from_slice(keys.get(state + 1));
        let open = states.as_slice()[state as usize].held;
        for step in subsets.steps(key[0]) {
            stepper.step(store, &key, step)?;
            let is_end = step.to == EXIT;
            let action = actions.add(
                open + !is_end as u32,
                &stepper.pending.as_slice()[..stepper.certain],
                stepper.held,
            );
            let next = if is_end { 0 } else { keys.intern(&stepper.key) - 1 };
            rows.add(&mut store.budget, subsets.classes.lists.get(step.classes), next, action)?;
            if next as usize == states.len() {
                states.push(State {
                    parent: Some((state, *step)),
                    subset: step.to,
                    held: stepper.held,
                    row: 0,
                });
                waiting.push(next);
                if stepper.delay >= suspicion {
                    suspicion *= 2;
                    if let Some(outcome) = stepper.find_growing_loop(store, &states, &keys)? {
                        return Ok(outcome);
                    }
                }
            }
        }
        states.as_mut_slice()[state as usize].row = rows.end_state();
        held.push(open);
        store.budget.allow_states(states.len())?;
    }
    let mut dfa = rows.finish();
    for transition in &mut dfa.transitions {
        transition.next = states.as_slice()[transition.next as usize].row;
    }
    if states.len() > automaton.states() || subsets.sizes.iter().any(|&size| size > 1) {
        (dfa, held) = minimal_dfa(store, dfa, held);
    }
    let max_delay = most_held_bytes(store, &dfa, &held, subsets)?;
    Ok(Outcome::Bounded { body: OnePass { dfa, held }, actions: actions.finish(), max_delay })
}

struct State {
    parent: Option<(u32, Step)>,
    subset: u32,
    /// Symbols of input that pending copies reach back over.
    held: u32,
    /// Its number in the finished automaton.
    row: u32,
}

struct Stepper<'s> {
    automaton: &'s Automaton,
    subsets: &'s Subsets,
    by_value: bool,
    /// Each slot's output after the step, cut at `bounds`. The first `certain` tokens are common.
    pending: Vec<u32>,
    bounds: Vec<usize>,
    certain: usize,
    /// Where each slot is in the key before the step.
    from: Vec<usize>,
    /// The subset, then each slot's pending output after its length.
    key: Vec<u32>,
    held: u32,
    /// The greater of `held` and the longest pending output.
    delay: usize,
}

impl Stepper<'_> {
    fn step(&mut self, store: &mut Store, key: &[u32], step: &Step) -> Pass<()> {
        self.from.clear();
        let mut at = 1;
        while at < key.len() {
            self.from.push(at + 1);
            at += 1 + key[at] as usize;
        }
        let (shift, copy) = ((step.to != EXIT) as u32, self.copy_token(step));
        self.pending.clear();
        self.bounds.clear();
        self.bounds.push(0);
        for link in self.subsets.links(step) {
            let start = self.from.as_slice()[link.from as usize];
            at = start;
            while at < start + key[start - 1] as usize {
                self.pending.push(if key[at] > BACK { key[at] + shift } else { key[at] });
                at += 1;
            }
            let output =
                store.outputs.get(self.automaton.edges.as_slice()[link.edge as usize].output);
            at = 0;
            while at < output.len() {
                self.pending.push(if output[at] == COPY { copy } else { output[at] });
                at += 1;
            }
            self.bounds.push(self.pending.len());
        }
        self.split(step.to);
        store.budget.spend(self.bounds.len() + self.pending.len() / 2)
    }

    fn copy_token(&self, step: &Step) -> u32 {
        match self.subsets.classes.lists.get(if self.by_value { step.classes } else { 0 }) {
            &[class] if class != END_CLASS => match self.subsets.classes.extremes(class) {
                (first, last) if first == last => first,
                _ => BACK + 1,
            },
            _ => BACK + 1,
        }
    }

    /// Finds what all slots have in common, and makes the key of the rest.
    fn split(&mut self, subset: u32) {
        let (pending, bounds) = (self.pending.as_slice(), self.bounds.as_slice());
        let (mut certain, mut slot) = (bounds[1], 1);
        while slot + 1 < bounds.len() {
            let mut length = 0;
            while length < certain
                && bounds[slot] + length < bounds[slot + 1]
                && pending[bounds[slot] + length] == pending[length]
            {
                length += 1;
            }
            (certain, slot) = (length, slot + 1);
        }
        self.key.clear();
        self.key.push(subset);
        let (mut farthest, mut longest) = (BACK, 0);
        slot = 0;
        while slot + 1 < bounds.len() {
            let (mut at, end) = (bounds[slot] + certain, bounds[slot + 1]);
            self.key.push((end - at) as u32);
            longest = if end - at > longest { end - at } else { longest };
            while at < end {
                farthest = if pending[at] > farthest { pending[at] } else { farthest };
                self.key.push(pending[at]);
                at += 1;
            }
            slot += 1;
        }
        (self.certain, self.held) = (certain, farthest - BACK);
        self.delay = longest.max(self.held as usize);
    }

    /// Repeats the loops on the way to the newest state, to see whether one delays without bound.
    fn find_growing_loop(
        &mut self,
        store: &mut Store,
        states: &[State],
        keys: &Interner,
    ) -> Pass<Option<Outcome>> {
        let (newest, delay) = (&states[states.len() - 1], self.delay);
        let mut path: Vec<(u32, Step)> =
            std::iter::successors(newest.parent, |(state, _)| states[*state as usize].parent)
                .collect();
        path.reverse();
        store.budget.spend(4 * path.len())?;
        // Each stretch of the path that leaves a subset and is the first to come back to it.
        let (mut last_left, mut loops) = (OrderedMap::new(), Vec::new());
        for (at, (state, step)) in path.iter().enumerate() {
            last_left.insert(states[*state as usize].subset, at);
            loops.extend(last_left.get(&step.to).map(|&start| start..at + 1));
        }
        // Loops that change nothing alone may still do so together.
        let first_visit =
            path.iter().position(|(state, _)| states[*state as usize].subset == newest.subset);
        for Range { start, end } in
            loops.into_iter().rev().take(SUSPECTS).chain(first_visit.map(|start| start..path.len()))
        {
            // The slots' back-pointers are periodic after as many rounds as there are slots, and
            // output pending now has been compared after as many as it is long. A bounded delay
            // can grow no further after that.
            let key = keys.get(path[start].0 + 1);
            let rounds = 2 * (self.subsets.sizes[key[0] as usize] as usize + delay + 2);
            let (mut seen, mut delays) = (Interner::new(), Vec::new());
            self.key = key.to_vec();
            while delays.len() < 2 * rounds && seen.insert(&self.key).1 {
                for (_, step) in &path[start..end] {
                    let key = self.key.clone();
                    self.step(store, &key, step)?;
                }
                delays.push(self.delay);
            }
            if delays.len() == 2 * rounds
                && delays[rounds..].iter().max() > delays[..rounds].iter().max()
            {
                let mut lead: Vec<Symbol> =
                    path[..end].iter().map(|(_, step)| self.sample(store, step)).collect();
                let cycle = lead.split_off(start);
                while lead.ends_with(&cycle) {
                    lead.truncate(lead.len() - cycle.len());
                }
                return Ok(Some(Outcome::Unbounded(GrowingDelay { lead, cycle })));
            }
        }
        Ok(None)
    }

    fn sample(&self, store: &mut Store, step: &Step) -> Symbol {
        let classes = &self.subsets.classes;
        classes.sample(&mut store.labels, classes.lists.get(step.classes)[0])
    }
}

/// A bound on the bytes that the held symbols take, exact where they are all one byte long.
fn most_held_bytes(store: &mut Store, dfa: &Dfa, held: &[u32], subsets: &Subsets) -> Pass<u32> {
    let mut bytes = held.to_vec();
    if store.bytes || bytes.iter().all(|&held| held == 0) {
        return Ok(bytes.into_iter().max().unwrap_or(0));
    }
    let mut waiting: std::collections::VecDeque<usize> = (0..bytes.len()).collect();
    while let Some(state) = waiting.pop_front() {
        store.budget.spend(dfa.row(state).len() / 4)?;
        for transition in dfa.row(state).iter().filter(|transition| transition.class != END_CLASS) {
            let (next, width) = (
                transition.next as usize,
                store.width(subsets.classes.extremes(transition.class).1),
            );
            let released = held[state] + 1 - held[next];
            let bound = (bytes[state] + width - released).min(4 * held[next]);
            if bound > bytes[next] {
                bytes[next] = bound;
                waiting.push_back(next);
            }
        }
    }
    Ok(bytes.into_iter().max().unwrap_or(0))
}
