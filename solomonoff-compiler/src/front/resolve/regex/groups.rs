//! Splits a pattern's match among its groups as the `regex` crate does.
//!
//! That crate prefers the earlier alternative and the greedier repetition, but never passes a state
//! of its Thompson automaton twice between two symbols. That rule decides what an empty round
//! captures, so the same automaton is built here. Its moves from one symbol to the next become the
//! links of a [`Network`], in order of preference, and `first` picks among the paths.

use super::classes::Classes;
use super::parse;
use crate::diagnostic::source::Span;
use crate::front::resolve::Resolver;
use crate::program::{Expr, Function, Link, Mark, Network, NodeId};
use regex_syntax::hir::{Hir, HirKind, Repetition};
use std::collections::HashMap;

/// Each but the last names the states that follow it.
enum State {
    Read(NodeId, usize),
    Look(NodeId, usize),
    Write(NodeId, usize),
    /// In order of preference.
    Either(Vec<usize>),
    Accept,
}

struct Builder<'b, 'r> {
    resolver: &'b mut Resolver<'r>,
    classes: &'b Classes<'b>,
    groups: &'b [(u32, Option<u8>)],
    span: Span,
    states: Vec<State>,
    /// The node of each leaf, which a counted repetition has many times.
    leaves: HashMap<*const Hir, NodeId>,
}

impl Resolver<'_> {
    /// The pattern at `node`, writing what `groups` read, between the marks of those that have a
    /// number. With `copies_all` it writes the rest too.
    pub(in super::super) fn split(
        &mut self,
        node: NodeId,
        groups: &[(u32, Option<u8>)],
        copies_all: bool,
    ) -> Option<NodeId> {
        let (source, span) =
            (self.program.pattern(node)?.source.clone(), self.program.node(node).span);
        let (hir, classes) = parse(&source, !self.program.settings.bytes).ok()?;
        let (states, leaves) = (vec![State::Accept], HashMap::new());
        let mut builder =
            Builder { resolver: self, classes: &classes, groups, span, states, leaves };
        let start = builder.group(0, &hir, copies_all, 0)?;
        let states = builder.states;
        let network = self.moves(&states, start, span)?;
        let network = self.add(Expr::Network(network), span);
        Some(self.add(Expr::Call(Function::First, network), span))
    }

    /// A place for the start and for the state after each symbol, with a link for each way on.
    fn moves(&mut self, states: &[State], start: usize, span: Span) -> Option<Network> {
        let (mut places, mut numbers) = (vec![start], HashMap::from([(start, 0)]));
        let (mut links, mut from) = (Vec::new(), 0);
        while let Some(&place) = places.get(from as usize) {
            // For each state, the looks on each way that has reached it. A way that needs all of an
            // earlier one's is never taken.
            let mut seen: HashMap<usize, Vec<Vec<NodeId>>> = HashMap::new();
            let mut waiting = vec![(place, Vec::new(), Vec::new())];
            while let Some((state, mut looks, mut way)) = waiting.pop() {
                let earlier = seen.entry(state).or_default();
                self.count_copies(1 + earlier.len() + way.len(), span)?;
                if earlier.iter().any(|needed| needed.iter().all(|look| looks.contains(look))) {
                    continue;
                }
                earlier.push(looks.clone());
                let to = match states[state] {
                    State::Either(ref next) => {
                        waiting.extend(
                            next.iter().rev().map(|&next| (next, looks.clone(), way.clone())),
                        );
                        continue;
                    }
                    State::Look(node, next) | State::Write(node, next) => {
                        looks.extend(matches!(states[state], State::Look(..)).then_some(node));
                        way.push(node);
                        waiting.push((next, looks, way));
                        continue;
                    }
                    State::Read(node, next) => {
                        way.push(node);
                        Some(*numbers.entry(next).or_insert_with(|| {
                            places.push(next);
                            places.len() as u32 - 1
                        }))
                    }
                    State::Accept => None,
                };
                links.push(Link { from, to, body: self.add(Expr::Sequence(way), span) });
            }
            from += 1;
        }
        Some(Network { places: from, links })
    }
}

impl Builder<'_, '_> {
    fn state(&mut self, state: State) -> Option<usize> {
        self.resolver.count_copies(1, self.span)?;
        self.states.push(state);
        Some(self.states.len() - 1)
    }

    /// Each of these gives the state that matches its part and goes on to `next`.
    fn group(&mut self, group: u32, inside: &Hir, copies: bool, next: usize) -> Option<usize> {
        let own: Vec<Option<u8>> =
            self.groups.iter().filter(|it| it.0 == group).map(|it| it.1).collect();
        let marked = |builder: &mut Self, mark: fn(u8) -> Mark, next| {
            let marks: Vec<u32> =
                own.iter().flatten().map(|&number| mark(number).symbol()).collect();
            if marks.is_empty() {
                return Some(next);
            }
            let node = builder.resolver.add(Expr::Write(marks), builder.span);
            builder.state(State::Write(node, next))
        };
        let end = marked(self, Mark::End, next)?;
        let start = self.part(inside, copies || !own.is_empty(), end)?;
        marked(self, Mark::Begin, start)
    }

    fn part(&mut self, hir: &Hir, copies: bool, next: usize) -> Option<usize> {
        match hir.kind() {
            HirKind::Empty => Some(next),
            HirKind::Capture(group) if self.classes.reading(group.index).is_none() => {
                self.group(group.index, &group.sub, copies, next)
            }
            HirKind::Concat(items) => {
                items.iter().rev().try_fold(next, |next, item| self.part(item, copies, next))
            }
            HirKind::Alternation(items) => {
                let starts: Option<_> =
                    items.iter().map(|item| self.part(item, copies, next)).collect();
                self.state(State::Either(starts?))
            }
            HirKind::Repetition(repetition) => self.repetition(repetition, copies, next),
            leaf => {
                let (resolver, is_look) = (&mut *self.resolver, matches!(leaf, HirKind::Look(_)));
                let node = *self.leaves.entry(hir).or_insert_with(|| {
                    let node = resolver.hir(hir, self.classes, self.span);
                    if copies && !is_look {
                        resolver.add(Expr::Call(Function::Copy, node), self.span)
                    } else {
                        node
                    }
                });
                self.state(if is_look { State::Look(node, next) } else { State::Read(node, next) })
            }
        }
    }

    fn repetition(&mut self, repetition: &Repetition, copies: bool, next: usize) -> Option<usize> {
        let Repetition { min, max, greedy, ref sub } = *repetition;
        let either = |more| State::Either(if greedy { vec![more, next] } else { vec![next, more] });
        let (mut start, mut required) = (next, min);
        if let Some(max) = max {
            for _ in min..max {
                let more = self.part(sub, copies, start)?;
                start = self.state(either(more))?;
            }
        } else {
            let again = self.state(State::Accept)?;
            let round = self.part(sub, copies, again)?;
            self.states[again] = either(round);
            // `e*` is `(e+)?` where `e` can be empty, so that one empty round is possible.
            start = match min {
                0 if sub.properties().minimum_len() == Some(0) => self.state(either(round))?,
                0 => again,
                _ => round,
            };
            required = min.saturating_sub(1);
        }
        for _ in 0..required {
            self.resolver.count_copies(1, self.span)?;
            start = self.part(sub, copies, start)?;
        }
        Some(start)
    }
}

/// Adds the groups that one match may pass more than once.
pub(super) fn repeated(hir: &Hir, is_inside: bool, found: &mut Vec<u32>) {
    let is_inside = match hir.kind() {
        HirKind::Repetition(repetition) => is_inside || repetition.max != Some(1),
        HirKind::Capture(group) if is_inside => {
            found.push(group.index);
            true
        }
        _ => is_inside,
    };
    hir.kind().subs().iter().for_each(|sub| repeated(sub, is_inside, found));
}
