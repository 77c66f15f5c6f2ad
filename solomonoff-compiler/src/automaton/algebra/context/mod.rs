//! Look-arounds.
//!
//! Until its scope is known, a look-around is a guard on the edges that leave its place. A
//! [`Context`] has exactly one path for every text, and each state on it knows which predicates
//! hold there: it remembers the past, and guesses the future and checks the guess. A product
//! with it removes the guards.

mod promise;

use crate::automaton::{
    Automaton, END, EPSILON, Edge, Explorer, Grouper, Interner, Pass, Side, Store, is_symbols, sort,
};
use crate::ordered::Sort;

/// In place of a context state at the start of the text, where it is any initial one.
pub(crate) const ANY_INITIAL: u32 = u32::MAX;

pub(crate) struct Context {
    pub graph: Automaton,
    initial: Vec<u32>,
    truth_of: Vec<u32>,
    /// Sorted lists of the predicates that hold.
    truths: Interner,
}

impl Context {
    /// For the guards of these automata.
    pub fn new(store: &mut Store, automata: &[&Automaton]) -> Pass<Context> {
        let any_text = Automaton::any_text(&mut store.labels, 0);
        Context::within(store, automata, any_text)
    }

    /// The same for only the texts that `graph`, which is deterministic, accepts.
    pub fn within(store: &mut Store, automata: &[&Automaton], graph: Automaton) -> Pass<Context> {
        let mut needed = vec![false; store.predicates.len()];
        let mut waiting: Vec<u32> =
            automata.iter().flat_map(|automaton| store.predicates_of(automaton)).collect();
        while let Some(predicate) = waiting.pop() {
            if !std::mem::replace(&mut needed[predicate as usize], true) {
                waiting.extend(store.predicates_of(&store.predicates[predicate as usize].language));
            }
        }
        let truth_of = vec![0; graph.states()];
        let mut context = Context { graph, initial: vec![0], truth_of, truths: Interner::new() };
        for index in (0..needed.len()).filter(|&index| needed[index]) {
            let predicate = store.predicates[index].clone();
            context = match predicate.side {
                Side::Behind => context.watch(store, index as u32, &predicate.language)?,
                Side::Ahead if promise::suits(store, &predicate.language) => {
                    promise::add(&context, store, index as u32, &predicate.language)?
                }
                Side::Ahead => {
                    let backwards = super::reverse::turn(store, &predicate.language.language())?;
                    context.mirror().watch(store, index as u32, &backwards)?.mirror()
                }
            };
        }
        Ok(context)
    }

    /// The states that `state`, which may be [`ANY_INITIAL`], stands for.
    pub fn states<'c>(&'c self, state: &'c u32) -> &'c [u32] {
        if *state == ANY_INITIAL { &self.initial } else { std::slice::from_ref(state) }
    }

    /// The key of a product's start state, which is a plain state where one will do.
    pub fn start(&self) -> u32 {
        if let [only] = self.initial[..] { only } else { ANY_INITIAL }
    }

    pub fn truths(&self, state: u32) -> &[u32] {
        self.truths.get(self.truth_of.as_slice()[state as usize])
    }

    fn mirror(self) -> Context {
        let (mut links, mut initial) = (Vec::new(), Vec::new());
        for (source, edge) in self.graph.sources().into_iter().zip(&self.graph.edges) {
            if edge.label == END {
                initial.push(source)
            } else {
                links.push((edge.to, Edge::new(edge.label, source)))
            }
        }
        links.extend(self.initial.iter().map(|&state| (state, Edge::new(END, 0))));
        Context { graph: Automaton::from_links(self.graph.states(), &links), initial, ..self }
    }

    /// Adds the predicate that a match of `language` ends here. A state's key is a state of
    /// this context, then the states of the matches under way.
    fn watch(&self, store: &mut Store, predicate: u32, language: &Automaton) -> Pass<Context> {
        let mut grouper = Grouper::new(store, &[&self.graph, language], &[])?;
        let mut explorer = Explorer::new(&self.initial[..1]);
        let initial = self.initial.iter().map(|&state| explorer.state(&[state])).collect();
        let (mut truth_of, mut truths) = (Vec::new(), Interner::new());
        let mut reach = Reach::new(language);
        let (mut key, mut moves, mut labels, mut next) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        while explorer.advance(&mut store.budget, &mut key)? {
            let known = self.truths(key[0]);
            moves.clear();
            moves.extend_from_slice(self.graph.row(key[0]));
            let own = moves.len();
            key[0] = 0;
            reach.edges_from(&key, |edge| store.holds(edge.guard, known), &mut moves);
            let matched = moves[own..].iter().any(|edge| edge.label == END);
            truth_of.push(if matched {
                truths.intern(&[known, &[predicate]].concat())
            } else {
                truths.intern(known)
            });
            labels.clear();
            labels.extend(moves.iter().map(|edge| edge.label));
            grouper.group(store, &labels)?;
            for group in grouper.groups.clone() {
                let label = grouper.label(store, group)?;
                let taken = grouper.moves(group);
                let (own_moves, matches) =
                    taken.split_at(taken.partition_point(|&index| (index as usize) < own));
                next.clear();
                next.extend(
                    matches
                        .iter()
                        .map(|&index| moves[index as usize].to)
                        .filter(|&state| state != 0),
                );
                sort(&mut next);
                next.dedup();
                next.insert(0, 0);
                for &index in own_moves {
                    next[0] = moves[index as usize].to;
                    let to = if label == END { 0 } else { explorer.state(&next) };
                    explorer.push(Edge::new(label, to));
                }
            }
        }
        Ok(Context { graph: explorer.finish(), initial, truth_of, truths })
    }
}

/// Follows `EPSILON` edges from sets of states.
pub(crate) struct Reach<'a> {
    automaton: &'a Automaton,
    seen_in: Vec<u32>,
    search: u32,
    stack: Vec<u32>,
}

impl<'a> Reach<'a> {
    pub fn new(automaton: &'a Automaton) -> Self {
        Reach { automaton, seen_in: vec![0; automaton.states()], search: 0, stack: Vec::new() }
    }

    /// Appends the other edges that these states lead to, using only those that are `open`.
    pub fn edges_from(
        &mut self,
        states: &[u32],
        open: impl Fn(&Edge) -> bool,
        edges: &mut Vec<Edge>,
    ) {
        self.search += 1;
        self.stack.extend_from_slice(states);
        while let Some(state) = self.stack.pop() {
            if std::mem::replace(&mut self.seen_in[state as usize], self.search) != self.search {
                for edge in self.automaton.row(state).iter().filter(|edge| open(edge)) {
                    if edge.label == EPSILON { self.stack.push(edge.to) } else { edges.push(*edge) }
                }
            }
        }
    }
}

/// The cases that a set of guards tells apart, among those that some text brings about. Trying
/// every combination instead would double the work with each look-around.
pub(crate) struct Cases {
    possible: Interner,
    predicate_lists: Interner,
    /// For each list of predicates: each case's guard, and the predicates that hold in it.
    known: Vec<Vec<(u32, Vec<u32>)>>,
}

impl Cases {
    pub fn new(store: &mut Store, automata: &[&Automaton]) -> Pass<Cases> {
        let mut named: Vec<u32> = match store.guards.len() {
            1 => Vec::new(),
            _ => automata.iter().flat_map(|automaton| store.predicates_of(automaton)).collect(),
        };
        sort(&mut named);
        named.dedup();
        let single_side = |&id: &u32| {
            let predicate = &store.predicates[id as usize];
            predicate.symbols.map(|_| predicate.side)
        };
        let mut possible = Interner::new();
        match named.iter().map(single_side).collect::<Vec<_>>()[..] {
            // One symbol on each side, as in `word`, can be anything: no context need be built.
            []
            | [Some(_)]
            | [Some(Side::Behind), Some(Side::Ahead)]
            | [Some(Side::Ahead), Some(Side::Behind)] => {
                named.chunks(1).chain([&named[..]]).for_each(|truths| _ = possible.intern(truths));
            }
            _ => possible = Context::new(store, automata)?.truths,
        }
        Ok(Cases { possible, predicate_lists: Interner::new(), known: vec![vec![(0, Vec::new())]] })
    }

    pub fn of(
        &mut self,
        store: &mut Store,
        guards: impl Iterator<Item = u32>,
    ) -> Pass<&[(u32, Vec<u32>)]> {
        let mut predicates: Vec<u32> = guards
            .flat_map(|guard| store.guards.get(guard))
            .map(|condition| condition / 2)
            .collect();
        sort(&mut predicates);
        predicates.dedup();
        let (list, new) = self.predicate_lists.insert(&predicates);
        if new {
            store.budget.spend(self.possible.len() * predicates.len())?;
            let case = |truths: u32| {
                let truths = self.possible.get(truths);
                let conditions: Vec<u32> =
                    predicates.iter().map(|id| 2 * id + u32::from(!truths.contains(id))).collect();
                (
                    store.guards.intern(&conditions),
                    predicates.iter().copied().filter(|id| truths.contains(id)).collect(),
                )
            };
            let mut cases: Vec<(u32, Vec<u32>)> =
                (0..self.possible.len() as u32).map(case).collect();
            cases.order_by(Ord::cmp);
            cases.dedup();
            self.known.push(cases);
        }
        Ok(&self.known[list as usize])
    }
}

/// The automaton whose look-arounds see its own input and nothing beyond.
pub(crate) fn close(store: &mut Store, automaton: &Automaton) -> Pass<Automaton> {
    let context = Context::new(store, &[automaton])?;
    let (mut explorer, mut key) = (Explorer::new(&[0, context.start()]), Vec::new());
    while explorer.advance(&mut store.budget, &mut key)? {
        for edge in automaton.row(key[0]) {
            for &around in context.states(&key[1]) {
                store.budget.spend(context.graph.row(around).len())?;
                if !store.holds(edge.guard, context.truths(around)) {
                    continue;
                }
                for step in context.graph.row(around) {
                    let Some(label) = store.labels.intersect(edge.label, step.label) else {
                        continue;
                    };
                    let to =
                        if is_symbols(label) { explorer.state(&[edge.to, step.to]) } else { 0 };
                    explorer.push(Edge { label, to, guard: 0, ..*edge });
                }
            }
        }
    }
    Ok(explorer.finish().trim())
}

/// The label that a language is, if each of its strings is one symbol.
pub(crate) fn single_symbols(store: &mut Store, language: &Automaton) -> Option<u32> {
    if language.edges.iter().any(|edge| edge.guard != 0) {
        return None;
    }
    let (mut reach, mut first, mut second) = (Reach::new(language), Vec::new(), Vec::new());
    reach.edges_from(&[0], |_| true, &mut first);
    let mut ranges = Vec::new();
    for edge in first {
        second.clear();
        reach.edges_from(&[edge.to], |_| true, &mut second);
        if !is_symbols(edge.label)
            || second.is_empty()
            || second.iter().any(|next| next.label != END)
        {
            return None;
        }
        ranges.extend(store.labels.ranges(edge.label));
    }
    store.labels.of_ranges(ranges)
}
