//! `replace`, as an automaton that guesses where each match is and checks the guess.
//!
//! Copying a symbol claims that no match starts at it, and ending a match claims that no longer
//! one does. A state therefore carries *forbidden* states of the rule, which are run alongside
//! and end the path if one accepts. So each input has one way of being cut into matches.

use super::context::Context;
use crate::automaton::{
    Automaton, COPY, END, Edge, Explorer, Group, Grouper, Pass, Store, Symbol, sort,
};

/// In place of the rule's state in a key, between matches.
const OUTSIDE: u32 = u32::MAX;

/// `rule` must be settled. Copied symbols get `copy_trail`. The result is closed. Given
/// an `input`, it accepts only that, and is small however the whole would explode.
pub(crate) fn replace(
    store: &mut Store,
    rule: &Automaton,
    copy_trail: u32,
    input: Option<&[Symbol]>,
) -> Pass<Automaton> {
    let context = match input {
        Some(input) => Context::within(store, &[rule], Automaton::literal(input))?,
        None => Context::new(store, &[rule])?,
    };
    let mut builder = Builder {
        rule,
        grouper: Grouper::new(store, &[rule, &context.graph], &[])?,
        // The context's state, the match's, the number of the match's rivals, and then these
        // (all states that the match's text leads to) and the forbidden states.
        explorer: Explorer::new(&[context.start(), OUTSIDE, 0]),
        context: &context,
        copy: Edge {
            output: store.outputs.intern(&[COPY]),
            trail: copy_trail,
            ..Edge::new(END, OUTSIDE)
        },
        goes_on: (0..rule.states() as u32)
            .map(|state| rule.row(state).iter().any(|edge| edge.label != END))
            .collect(),
        ends: Automaton::from_links(
            rule.states(),
            &rule
                .sources()
                .into_iter()
                .zip(rule.edges.iter().copied())
                .filter(|(_, edge)| edge.label == END)
                .collect::<Vec<_>>(),
        ),
        moves: Vec::new(),
        labels: Vec::new(),
        taken: Default::default(),
        key: Vec::new(),
    };
    let mut key = Vec::new();
    while builder.explorer.advance(&mut store.budget, &mut key)? {
        let (rivals, forbidden) = key[3..].split_at(key[2] as usize);
        for &around in context.states(&key[0]) {
            builder.visit(store, around, key[1], rivals, forbidden)?;
        }
    }
    Ok(builder.explorer.finish().trim())
}

/// The part of `rule` that some stretch of `input` can use. Replacing with it is the same on
/// that input, and quick even when the rule is a large dictionary.
pub(crate) fn usable_on(store: &mut Store, rule: &Automaton, input: &[Symbol]) -> Pass<Automaton> {
    let mut used: Vec<bool> = rule.edges.iter().map(|edge| edge.label == END).collect();
    let mut states = Vec::new();
    for &symbol in input {
        states.push(0);
        let edges: Vec<usize> = states.drain(..).flat_map(|state| rule.edge_range(state)).collect();
        store.budget.spend(edges.len() / 4)?;
        for index in edges
            .into_iter()
            .filter(|&index| store.labels.contains(rule.edges[index].label, symbol))
        {
            used[index] = true;
            states.push(rule.edges[index].to);
        }
        sort(&mut states);
        states.dedup();
    }
    let links = rule
        .sources()
        .into_iter()
        .zip(rule.edges.iter().copied())
        .zip(used)
        .filter(|(_, used)| *used);
    Ok(Automaton::from_links(rule.states(), &links.map(|(link, _)| link).collect::<Vec<_>>())
        .trim())
}

/// Whose edge a move is.
#[derive(Clone, Copy, PartialEq)]
enum Owner {
    Context,
    Match,
    Rival,
    Forbidden,
    Start,
}

struct Builder<'b> {
    rule: &'b Automaton,
    context: &'b Context,
    grouper: Grouper,
    explorer: Explorer,
    copy: Edge,
    /// Whether each state of the rule can read on, and its edges that end a match.
    goes_on: Vec<bool>,
    ends: Automaton,
    moves: Vec<(Owner, Edge)>,
    labels: Vec<u32>,
    /// The moves of the current group, by owner.
    taken: [Vec<Edge>; 5],
    key: Vec<u32>,
}

impl Builder<'_> {
    fn visit(
        &mut self,
        store: &mut Store,
        around: u32,
        current: u32,
        rivals: &[u32],
        forbidden: &[u32],
    ) -> Pass<()> {
        let truths = self.context.truths(around);
        let ends = self.ends.row(if current == OUTSIDE { 0 } else { current });
        let mut ends: Vec<Edge> =
            ends.iter().filter(|end| store.holds(end.guard, truths)).copied().collect();
        ends.iter_mut().for_each(|end| (end.output, end.guard) = (store.fill(end.output, &[]), 0));
        self.moves.clear();
        if current != OUTSIDE {
            self.gather(store, Owner::Match, &[current], truths, None);
        }
        // Mid-match with one way on, only one class matters, and the groups need not be sought.
        let only = match self.moves.as_slice() {
            [(_, edge)]
                if ends.is_empty()
                    && self
                        .grouper
                        .classes
                        .lists
                        .get(self.grouper.classes.list_of(edge.label))
                        .len()
                        == 1 =>
            {
                Some(edge.label)
            }
            _ => None,
        };
        let symbol = only.map(|label| store.labels.extremes(label).0);
        self.gather(store, Owner::Rival, rivals, truths, symbol);
        self.gather(store, Owner::Forbidden, forbidden, truths, symbol);
        if current == OUTSIDE || !ends.is_empty() {
            self.gather(store, Owner::Start, &[0], truths, None);
        }
        let steps = self.context.graph.row(around).iter();
        let steps = steps
            .filter(|step| symbol.is_none_or(|symbol| store.labels.contains(step.label, symbol)));
        self.moves.extend(steps.map(|step| (Owner::Context, *step)));
        self.labels.clear();
        self.labels.extend(self.moves.iter().map(|(_, edge)| only.unwrap_or(edge.label)));
        self.grouper.group(store, &self.labels)?;
        self.grouper.split_intricate();
        for index in 0..self.grouper.groups.len() {
            self.step(store, self.grouper.groups[index], current, &ends)?;
        }
        Ok(())
    }

    fn gather(
        &mut self,
        store: &Store,
        owner: Owner,
        states: &[u32],
        truths: &[u32],
        only: Option<Symbol>,
    ) {
        for &state in states {
            for edge in self.rule.row(state) {
                let reads = match only {
                    Some(symbol) => store.labels.contains(edge.label, symbol),
                    None => edge.label != END,
                };
                if reads && store.holds(edge.guard, truths) {
                    self.moves.push((owner, Edge { guard: 0, ..*edge }));
                }
            }
        }
    }

    /// `ends` are the ways to end the current match here or, outside one, the empty matches.
    fn step(&mut self, store: &mut Store, group: Group, current: u32, ends: &[Edge]) -> Pass<()> {
        let mut taken = std::mem::take(&mut self.taken);
        let [steps, own, rivals, forbidden, starts] = &mut taken;
        for &index in self.grouper.moves(group) {
            let (owner, edge) = self.moves.as_slice()[index as usize];
            match owner {
                Owner::Context => steps.push(edge),
                Owner::Match => own.push(edge),
                Owner::Rival => rivals.push(edge),
                Owner::Forbidden => forbidden.push(edge),
                Owner::Start => starts.push(edge),
            }
        }
        let plain = [Edge::new(END, 0)];
        let (before_match, before_copy) = match (current == OUTSIDE, ends.is_empty()) {
            (true, true) => (&plain[..], &plain[..]),
            (true, false) => (&plain[..], ends),
            (false, _) => (ends, ends),
        };
        let label = if own.is_empty() && before_copy.is_empty() {
            END
        } else {
            self.grouper.label(store, group)?
        };
        for step in steps.iter() {
            if step.label == END {
                before_copy.iter().for_each(|end| self.explorer.push(*end));
                continue;
            }
            let step = Edge { label, ..*step };
            self.emit(store, step, &plain, own, rivals, &[forbidden])?;
            self.emit(store, step, before_match, starts, starts, &[forbidden, rivals])?;
            self.emit(store, step, before_copy, &[self.copy], &[], &[forbidden, rivals, starts])?;
        }
        for moves in &mut taken {
            moves.clear();
        }
        self.taken = taken;
        self.explorer.pay(&mut store.budget)
    }

    /// Adds each of `edges` after each of `prefixes`, unless a forbidden edge completes a match.
    fn emit(
        &mut self,
        store: &mut Store,
        step: Edge,
        prefixes: &[Edge],
        edges: &[Edge],
        rivals: &[Edge],
        forbidden: &[&[Edge]],
    ) -> Pass<()> {
        if prefixes.is_empty() || edges.is_empty() {
            return Ok(());
        }
        let truths = self.context.truths(step.to);
        for &moves in forbidden {
            for edge in moves {
                for end in self.ends.row(edge.to) {
                    if store.holds(end.guard, truths) {
                        return Ok(());
                    }
                }
            }
        }
        self.key.clear();
        self.key.extend_from_slice(&[step.to, 0, 0]);
        self.key[2] = self.append_targets(&[rivals]);
        self.append_targets(forbidden);
        for edge in edges {
            self.key[1] = edge.to;
            let to = self.explorer.state(&self.key);
            for prefix in prefixes {
                if let Some(joined) = store.join(prefix, edge)? {
                    self.explorer.push(Edge { label: step.label, to, ..joined });
                }
            }
            self.explorer.pay(&mut store.budget)?;
        }
        Ok(())
    }

    /// Appends to the key the set of targets that can read on, and returns its size.
    fn append_targets(&mut self, lists: &[&[Edge]]) -> u32 {
        let start = self.key.len();
        for &edges in lists {
            for edge in edges {
                if self.goes_on.as_slice()[edge.to as usize] {
                    self.key.push(edge.to);
                }
            }
        }
        if self.key.len() > start + 1 {
            let mut targets = self.key.split_off(start);
            sort(&mut targets);
            targets.dedup();
            self.key.append(&mut targets);
        }
        (self.key.len() - start) as u32
    }
}
