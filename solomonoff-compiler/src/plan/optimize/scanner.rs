//! Determinises the rule of a top-level `replace` by itself, for the runtime to try at each
//! place. That skips the product of the rule with all its own suffixes, which for a dictionary is
//! entries times alphabet.

use super::builders::{ActionPool, BACK, DfaBuilder};
use crate::automaton::{
    Automaton, Budget, COPY, END, FIRST_CHOICE, Grouper, Interner, Pass, Side, Store, Symbol,
    sort_wide,
};
use solomonoff_runtime::private::write::{Body, Draft};
use solomonoff_runtime::private::{FIRST_CLASS, Header};

/// A failed try reads a symbol again, so the time is the input's length times a match's at worst.
const LONGEST_MATCH: u32 = 1024;
const SHORT_MATCH: u32 = 32;
/// Kinds of following symbol that a match's set has room for.
const MOST_KINDS: usize = 32;
/// States and transitions that the table can number.
const MOST_ROWS: usize = 1 << 24;

pub(crate) enum Outcome {
    /// With whether failed tries may be long enough for another engine to be better. They seldom
    /// are when a rule has far more states than its longest match, as a dictionary does.
    Built {
        draft: Draft,
        rereads: bool,
    },
    /// A shortest text whose match may have two outputs.
    Ambiguous(Vec<Symbol>),
    Unfit,
}

/// `spelled` is the number of symbols that the grammar writes out. A rule that multiplies them
/// into many more outputs than that is unfit.
pub(crate) fn build(store: &mut Store, rule: &Automaton, spelled: u64) -> Outcome {
    let predicates = store.predicates_of(rule);
    let Some(longest) = rule.longest_path() else { return Outcome::Unfit };
    let rereads = longest > SHORT_MATCH && (rule.states() as u32) < 8 * longest;
    // Plain one-symbol rules make a one-state automaton, which is faster still.
    let is_map = longest <= 1 && predicates.is_empty();
    let has_choice = || {
        rule.edges
            .iter()
            .any(|edge| store.outputs.get(edge.output).iter().any(|&token| token >= FIRST_CHOICE))
    };
    let labels: Option<Vec<_>> =
        predicates.iter().map(|&id| store.predicates[id as usize].symbols).collect();
    let Some(labels) = labels.filter(|_| {
        longest <= LONGEST_MATCH && !is_map && (store.choices.is_empty() || !has_choice())
    }) else {
        return Outcome::Unfit;
    };
    if rule.row(0).iter().any(|edge| edge.label == END) {
        return Outcome::Unfit;
    }
    let share = Budget { states: 2048 + 4 * rule.edges.len() as u64 + spelled, ..store.budget };
    let built = store.attempt(share, |store| {
        let grouper = Grouper::new(store, &[rule], &labels)?;
        Builder::new(store, rule, grouper, &predicates).run(store, rereads)
    });
    built.unwrap_or(Outcome::Unfit)
}

/// A path through the rule. In its output, `BACK + 1 + i` is symbol `i` of the match.
#[derive(Clone, Copy)]
struct Thread {
    state: u32,
    merit: u64,
    output: u32,
}

#[derive(Clone, Copy, Default)]
struct State {
    /// The state before, and the class read.
    parent: Option<(u32, u32)>,
    depth: u32,
    /// The fewest and the most bytes that lead here.
    bytes: (u32, u32),
    matches: u32,
}

struct Builder<'b> {
    rule: &'b Automaton,
    grouper: Grouper,
    /// For each class, the look-behinds that hold after it and the look-aheads that hold before it.
    truths_of: Vec<[u32; 2]>,
    truths: [Interner; 2],
    /// Whether each state of the rule looks behind.
    looks_behind: Vec<bool>,
    /// The depth, the look-behinds that hold, and each thread's state, rank and output.
    keys: Interner,
    outputs: Interner,
    states: Vec<State>,
    actions: ActionPool,
    threads: Vec<Thread>,
    scratch: Vec<u32>,
    header: Header,
}

impl<'b> Builder<'b> {
    fn new(store: &Store, rule: &'b Automaton, grouper: Grouper, predicates: &[u32]) -> Self {
        let mut truths = [Interner::new(), Interner::new()];
        let mut truths_of = vec![[0, 0]; grouper.classes.count];
        for class in FIRST_CLASS..grouper.classes.count as u32 {
            for (index, side) in [Side::Behind, Side::Ahead].into_iter().enumerate() {
                let holds = |id: &u32| {
                    let predicate = &store.predicates[*id as usize];
                    let symbol = grouper.classes.extremes(class).0;
                    predicate.side == side
                        && predicate
                            .symbols
                            .is_some_and(|label| store.labels.contains(label, symbol))
                };
                truths_of[class as usize][index] = truths[index]
                    .intern(&predicates.iter().copied().filter(holds).collect::<Vec<_>>());
            }
        }
        let is_behind =
            |condition: &u32| store.predicates[*condition as usize / 2].side == Side::Behind;
        let mut looks_behind = vec![false; rule.states()];
        for (source, edge) in
            rule.sources().into_iter().zip(&rule.edges).filter(|(_, edge)| edge.guard != 0)
        {
            looks_behind[source as usize] |= store.guards.get(edge.guard).iter().any(is_behind);
        }
        Builder {
            rule,
            grouper,
            truths_of,
            truths,
            looks_behind,
            keys: Interner::new(),
            outputs: Interner::new(),
            states: Vec::new(),
            actions: ActionPool::new(store.bytes),
            threads: Vec::new(),
            scratch: Vec::new(),
            header: Header {
                bytes: store.bytes,
                growth: 1,
                max_delay: Some(0),
                ..Header::default()
            },
        }
    }

    fn run(mut self, store: &mut Store, rereads: bool) -> Pass<Outcome> {
        if self.truths[1].len() > MOST_KINDS {
            return Ok(Outcome::Unfit);
        }
        let behinds = self.truths[0].len();
        let start = |behind: usize| {
            self.threads = vec![Thread { state: 0, merit: 0, output: 0 }];
            self.state(behind as u32, State::default())
        };
        let starts: Vec<u32> = (0..behinds).map(start).collect();
        let mut rows = DfaBuilder::default();
        let (mut moves, mut labels, mut ends) = (Vec::new(), Vec::new(), Vec::new());
        let mut state = 0;
        while state < self.states.len() {
            moves.clear();
            labels.clear();
            ends.clear();
            let key = self.keys.get(state as u32 + 1);
            let (behind, mut threads) = (key[1], &key[2..]);
            while let &[at, rank, output, ref rest @ ..] = threads {
                for edge in self.rule.row(at) {
                    let merit = ((edge.weight as i64 + (1 << 31)) as u64) << 32 | rank as u64;
                    let step = (Thread { state: edge.to, merit, output }, edge.output, edge.guard);
                    if edge.label == END {
                        ends.push(step);
                    } else {
                        moves.push(step);
                        labels.push(edge.label);
                    }
                }
                threads = rest;
            }
            let count = rows.transitions();
            self.grouper.group(store, &labels)?;
            self.add_transitions(store, state, behind, &moves, &mut rows)?;
            if !self.add_matches(store, state, behind, &ends, rows.transitions() == count) {
                return Ok(Outcome::Ambiguous(self.text_to(store, state)));
            }
            rows.end_state(0);
            store.budget.allow_states(self.states.len())?;
            state += 1;
        }
        let mut dfa = rows.finish();
        if dfa.transitions.len() + dfa.notes.len() >= MOST_ROWS / 2 {
            return Ok(Outcome::Unfit);
        }
        dfa.transitions.iter_mut().for_each(|transition| {
            transition.payload = self.states.as_slice()[transition.next as usize].matches
        });
        let start_after = |behind: u32| {
            Some(starts[behind as usize]).filter(|&start| !dfa.row(start as usize).is_empty())
        };
        let classes =
            self.truths_of.iter().map(|&[behind, ahead]| (ahead, start_after(behind))).collect();
        let class_ranges = self.grouper.classes.table_ranges(store.bytes);
        let (actions, body) = (self.actions.finish(), Body::Scanner(dfa, classes));
        Ok(Outcome::Built {
            draft: Draft { header: self.header, class_ranges, actions, body },
            rereads,
        })
    }

    fn holds(&self, store: &Store, guard: u32, behind: u32, ahead: u32) -> bool {
        guard == 0 || {
            let (behind, ahead) = (self.truths[0].get(behind), self.truths[1].get(ahead));
            let is_true =
                |predicate: u32| behind.contains(&predicate) || ahead.contains(&predicate);
            store
                .guards
                .get(guard)
                .iter()
                .all(|condition| is_true(condition / 2) == (condition % 2 == 0))
        }
    }

    /// `moves` are threads after an edge, apart from its output, with that output and its guard.
    fn add_transitions(
        &mut self,
        store: &mut Store,
        state: usize,
        behind: u32,
        moves: &[(Thread, u32, u32)],
        rows: &mut DfaBuilder,
    ) -> Pass<()> {
        let State { depth, bytes, .. } = self.states.as_slice()[state];
        for group in 0..self.grouper.groups.len() {
            let group = self.grouper.groups.as_slice()[group];
            // Classes that the look-arounds cannot tell apart lead to the same state.
            let mut last: Option<([u32; 2], Option<u32>)> = None;
            for class in 0..self.grouper.classes.lists.get(group.classes).len() {
                let class = self.grouper.classes.lists.get(group.classes)[class];
                let truths = self.truths_of.as_slice()[class as usize];
                let (lowest, highest) = self.grouper.classes.extremes(class);
                let bytes = (bytes.0 + store.width(lowest), bytes.1 + store.width(highest));
                if last.is_none_or(|(known, _)| known != truths) {
                    self.threads.clear();
                    for index in 0..self.grouper.moves(group).len() {
                        let (thread, output, guard) =
                            moves[self.grouper.moves(group)[index] as usize];
                        if self.holds(store, guard, behind, truths[1]) {
                            let output = self.extend(store, thread.output, output, Some(depth));
                            self.threads.push(Thread { output, ..thread });
                        }
                    }
                    store.budget.spend(4 * self.threads.len())?;
                    let next = State {
                        parent: Some((state as u32, class)),
                        depth: depth + 1,
                        bytes,
                        matches: 0,
                    };
                    last = Some((
                        truths,
                        (!self.threads.is_empty()).then(|| self.state(truths[0], next)),
                    ));
                }
                if let Some((_, Some(next))) = last {
                    let known = &mut self.states.as_mut_slice()[next as usize].bytes;
                    *known = (known.0.min(bytes.0), known.1.max(bytes.1));
                    rows.add(&mut store.budget, &[class], next, 0)?;
                }
            }
        }
        Ok(())
    }

    /// A thread's output after an edge that reads the symbol at `position`, if any.
    fn extend(&mut self, store: &Store, so_far: u32, output: u32, position: Option<u32>) -> u32 {
        if output == 0 {
            return so_far;
        }
        self.scratch.clear();
        self.scratch.extend_from_slice(self.outputs.get(so_far));
        for &token in store.outputs.get(output) {
            if token != COPY {
                self.scratch.push(token)
            } else {
                self.scratch.extend(position.map(|at| BACK + 1 + at))
            }
        }
        self.outputs.intern(&self.scratch)
    }

    /// The state of the current threads. Each state of the rule keeps its best threads, and of
    /// those two at most, which is enough to notice that they differ.
    fn state(&mut self, behind: u32, state: State) -> u32 {
        let mut merits = Vec::new();
        if self.threads.len() > 1 {
            self.threads.sort_by_key(|thread| (thread.state, !thread.merit, thread.output));
            let mut kept = 0;
            self.threads.dedup_by(|later, last| {
                kept = if later.state == last.state { kept } else { 0 };
                let dropped = later.state == last.state
                    && (later.merit < last.merit || later.output == last.output || kept == 1);
                kept += usize::from(later.state == last.state && !dropped);
                dropped
            });
            merits.extend(self.threads.iter().map(|thread| thread.merit));
            sort_wide(&mut merits);
            merits.dedup();
        }
        self.scratch.clear();
        self.scratch.extend_from_slice(&[state.depth, 0]);
        for thread in &self.threads {
            let rank = if merits.len() > 1 {
                merits.partition_point(|&merit| merit < thread.merit)
            } else {
                0
            };
            self.scratch.extend_from_slice(&[thread.state, rank as u32, thread.output]);
            if self.looks_behind.as_slice()[thread.state as usize] {
                self.scratch[1] = behind;
            }
        }
        let (id, new) = self.keys.insert(&self.scratch);
        if new {
            self.states.push(state);
        }
        id - 1
    }

    /// Lists the matches that end in a state; false if one may have two outputs.
    fn add_matches(
        &mut self,
        store: &Store,
        state: usize,
        behind: u32,
        ends: &[(Thread, u32, u32)],
        is_leaf: bool,
    ) -> bool {
        let State { depth, bytes, .. } = self.states.as_slice()[state];
        let kinds = self.truths[1].len() as u32;
        // Each distinct output, and the kinds that may follow it.
        let mut outputs: Vec<(u32, u32)> = Vec::new();
        for kind in 0..if ends.is_empty() { 0 } else { kinds } {
            let (mut best, mut tied) = (None, false);
            for &(thread, output, guard) in ends {
                if self.holds(store, guard, behind, kind) {
                    let output = self.extend(store, thread.output, output, None);
                    match best {
                        Some((merit, _)) if merit > thread.merit => {}
                        Some((merit, known)) if merit == thread.merit => tied |= known != output,
                        _ => (best, tied) = (Some((thread.merit, output)), false),
                    }
                }
            }
            match (best, outputs.last_mut()) {
                _ if tied => return false,
                (Some((_, output)), Some((known, set))) if *known == output => *set |= 1 << kind,
                (Some((_, output)), _) => outputs.push((output, 1 << kind)),
                (None, _) => {}
            }
        }
        let mut matches = Vec::new();
        for (output, set) in outputs {
            self.scratch.clear();
            let (mut text, mut copies, mut in_order) = (0, 0, BACK);
            for &token in self.outputs.get(output) {
                if token > BACK {
                    // A symbol is copied again only where the order of copies starts afresh.
                    (copies, in_order) = (copies.max(1) + u32::from(token <= in_order), token);
                } else {
                    text += store.width(token);
                }
                self.scratch.push(if token > BACK {
                    BACK + depth - (token - BACK - 1)
                } else {
                    token
                });
            }
            self.header.growth = self.header.growth.max(copies + text.div_ceil(bytes.0));
            matches.push((
                Some(set).filter(|set| set.count_ones() < kinds),
                self.actions.add(depth, &self.scratch, 0),
            ));
        }
        if !(is_leaf && matches!(matches[..], [(None, _)])) {
            self.header.max_delay = self.header.max_delay.max(Some(bytes.1));
        }
        if !matches.is_empty() {
            self.states.as_mut_slice()[state].matches = self.actions.matches(&matches, is_leaf);
        }
        true
    }

    fn text_to(&self, store: &mut Store, state: usize) -> Vec<Symbol> {
        let steps = std::iter::successors(self.states[state].parent, |&(parent, _)| {
            self.states[parent as usize].parent
        });
        let mut text: Vec<Symbol> =
            steps.map(|(_, class)| self.grouper.classes.sample(&mut store.labels, class)).collect();
        text.reverse();
        text
    }
}
