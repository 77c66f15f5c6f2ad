//! Sorts a rule's look-arounds into those that the symbol beside decides, which cost the runtime
//! nothing, and those that it has to probe for.

use super::contexts;
use crate::automaton::algebra::context::Context;
use crate::automaton::algebra::subsets::Subsets;
use crate::automaton::{Automaton, Budget, END, Edge, Interner, Label, Pass, Side, Store};
use crate::plan::draft::{Contexts, FIRST_CLASS};

/// Kinds of following symbol that a match's set has room for.
const MOST_KINDS: usize = 32;
const CONTEXT_SHARE: Budget = Budget { states: 20_000, steps: 4_000_000 };

/// The look-arounds of a rule, before its classes are known.
pub(in crate::plan) struct Found {
    /// The predicates of one symbol, with their side and label.
    near: Vec<(u32, Side, Label)>,
    /// The others, and the automaton that knows where they hold.
    far: Option<(Vec<u32>, Context)>,
}

/// `None` if the contexts are too large.
pub(in crate::plan) fn find(store: &mut Store, rule: &Automaton) -> Pass<Option<Found>> {
    let (mut near, mut far) = (Vec::new(), Vec::new());
    for id in store.predicates_of(rule) {
        let predicate = &store.predicates[id as usize];
        match predicate.symbols {
            Some(label) => near.push((id, predicate.side, label)),
            None => far.push(id),
        }
    }
    if far.is_empty() {
        return Ok(Some(Found { near, far: None }));
    }
    let test = |&id: &u32| Edge { guard: store.guards.intern(&[2 * id]), ..Edge::new(END, 0) };
    let tests =
        Automaton { starts: vec![0, far.len() as u32], edges: far.iter().map(test).collect() };
    let context = store.attempt(CONTEXT_SHARE, |store| Context::new(store, &[&tests]));
    Ok(context.map(|context| Found { near, far: Some((far, context)) }))
}

impl Found {
    /// The labels that the rule's classes must respect.
    pub fn labels(&self) -> Vec<Label> {
        let far = self.far.iter().flat_map(|(_, context)| &context.graph.edges);
        self.near.iter().map(|near| near.2).chain(far.map(|edge| edge.label)).collect()
    }
}

/// What holds at a place, as ids of sets of predicates.
#[derive(Clone, Copy, Default)]
pub(in crate::plan) struct Truths {
    pub behind: u32,
    /// This is the next symbol's kind.
    pub ahead: u32,
    pub verdict: u32,
}

/// What a subset's guards ask, apart from the next symbol.
#[derive(Clone, Copy, Default)]
pub(in crate::plan) struct Asks {
    pub behind: bool,
    pub verdict: bool,
}

pub(in crate::plan) struct Looks {
    /// For each class, the look-behinds that hold after it and the look-aheads that hold before it.
    pub of_class: Vec<[u32; 2]>,
    pub behind: Interner,
    pub kinds: Interner,
    pub verdicts: Interner,
    /// For each subset.
    pub asks: Vec<Asks>,
    pub contexts: Option<Contexts>,
}

impl Looks {
    pub fn new(store: &mut Store, found: Found, subsets: &Subsets) -> Pass<Looks> {
        let classes = &subsets.classes;
        let mut sets = [Interner::new(), Interner::new()];
        let mut of_class = vec![[0, 0]; classes.count];
        for class in (FIRST_CLASS..classes.count as u32).filter(|_| !found.near.is_empty()) {
            let symbol = classes.extremes(class).0;
            for (index, wanted) in [Side::Behind, Side::Ahead].into_iter().enumerate() {
                let holds = |&&(_, side, label): &&(u32, Side, Label)| {
                    side == wanted && store.labels.contains(label, symbol)
                };
                let holding: Vec<u32> =
                    found.near.iter().filter(holds).map(|near| near.0).collect();
                of_class[class as usize][index] = sets[index].intern(&holding);
            }
        }
        let [behind, kinds] = sets;
        Budget { states: MOST_KINDS as u64, steps: 0 }.allow_states(kinds.len())?;
        let mut verdicts = Interner::new();
        let contexts = match &found.far {
            Some((far, context)) => {
                let build = |store: &mut Store| {
                    contexts::build(store, context, far, classes, &mut verdicts)
                };
                Some(store.attempt(CONTEXT_SHARE, build).ok_or(crate::automaton::Overrun::States)?)
            }
            None => None,
        };
        let mut asks = vec![Asks::default(); subsets.sizes.len()];
        for (subset, asks) in asks.iter_mut().enumerate().filter(|_| store.guards.len() > 1) {
            for step in subsets.steps(subset as u32).iter().filter(|step| step.guard != 0) {
                for condition in store.guards.get(step.guard) {
                    let predicate = &store.predicates[*condition as usize / 2];
                    asks.verdict |= predicate.symbols.is_none();
                    asks.behind |= predicate.symbols.is_some() && predicate.side == Side::Behind;
                }
            }
        }
        Ok(Looks { of_class, behind, kinds, verdicts, asks, contexts })
    }

    pub fn holds(&self, store: &Store, guard: u32, truths: Truths) -> bool {
        guard == 0 || {
            let sets = [
                self.behind.get(truths.behind),
                self.kinds.get(truths.ahead),
                self.verdicts.get(truths.verdict),
            ];
            let is_true = |predicate: u32| sets.iter().any(|set| set.contains(&predicate));
            store.guards.get(guard).iter().all(|test| is_true(test / 2) == (test % 2 == 0))
        }
    }

    /// The most bytes that a probe reads; `None` if there is no bound.
    pub fn longest_look_ahead(&self, store: &Store) -> Option<u32> {
        let Some(contexts) = &self.contexts else { return Some(0) };
        Some(contexts::longest_look(contexts)? * store.width(char::MAX.into()))
    }
}
