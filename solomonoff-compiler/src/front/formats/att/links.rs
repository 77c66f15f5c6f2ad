//! Arcs to expressions.

use super::graph::{Alphabet, Arc, Graph};
use super::labels::Label;
use super::lines::Cost;
use super::unfold::Unfolded;
use crate::diagnostic::source::Span;
use crate::diagnostic::{ErrorCode, Fault};
use crate::program::{Expr, Function, Link, Network, NodeId, Program};
use crate::program::{Side, Symbol};
use std::collections::HashMap;
use std::ops::Bound;

/// With `longest_first`, an arc reads its symbol only where no longer one starts.
pub(super) fn network(
    graph: &Graph,
    unfolded: &Unfolded,
    longest_first: bool,
    program: &mut Program,
    span: Span,
) -> Result<NodeId, Fault> {
    let exits = unfolded.steps.iter().filter(|step| step.to.is_none());
    let mut totals: Vec<Cost> = exits.map(|step| step.total).collect();
    totals.sort_unstable();
    totals.dedup();

    let mut builder = Builder { program, longest_first, guards: HashMap::new() };
    let mut bodies: Vec<Vec<Option<NodeId>>> =
        graph.states.iter().map(|arcs| vec![None; arcs.len()]).collect();
    let mut links = Vec::with_capacity(unfolded.steps.len());
    for step in &unfolded.steps {
        let (state, index) = step.arc;
        let arc = &graph.states[state][index];
        let body = match (step.to, bodies[state][index]) {
            (None, _) => match totals.partition_point(|&total| total < step.total) {
                0 => builder.program.add(Expr::Text(Vec::new()), arc.span),
                rank => builder.program.add(Expr::Weight(-(rank as i32)), arc.span),
            },
            (_, Some(body)) => body,
            (_, None) => {
                check_unknowns(arc, &graph.states[state], builder.program.settings.bytes)?;
                *bodies[state][index].insert(builder.arc(arc, &graph.alphabets[arc.section]))
            }
        };
        links.push(Link { from: step.from, to: step.to, body });
    }
    Ok(program.add(Expr::Network(Network { places: unfolded.places, links }), span))
}

fn check_unknowns(arc: &Arc, siblings: &[Arc], as_bytes: bool) -> Result<(), Fault> {
    use Label::{Identity, Unknown};
    let is_twin = |other: &Arc| {
        other.input == Identity && other.target == arc.target && other.cost <= arc.cost
    };
    let (code, message) = match (&arc.input, &arc.output) {
        (Identity | Unknown, _) | (_, Identity | Unknown) if as_bytes => (
            ErrorCode::Unsupported,
            "a symbol for any other character is not supported under `#![bytes]`",
        ),
        (Identity, Identity) => return Ok(()),
        (Identity, _) | (_, Identity) => {
            (ErrorCode::File, "`@_IDENTITY_SYMBOL_@` is on one side only")
        }
        // The arc leaves out the pairs of equal characters, so it is exact only beside their arc.
        (Unknown, Unknown) if !siblings.iter().any(is_twin) => (
            ErrorCode::Unsupported,
            "`@_UNKNOWN_SYMBOL_@` on both sides, for any two different characters, is not supported",
        ),
        _ => return Ok(()),
    };
    Err(Fault::new(code, arc.span, message))
}

struct Builder<'a> {
    program: &'a mut Program,
    longest_first: bool,
    /// By section and symbol just read.
    guards: HashMap<(usize, Vec<Symbol>), Option<NodeId>>,
}

impl Builder<'_> {
    fn arc(&mut self, arc: &Arc, alphabet: &Alphabet) -> NodeId {
        let span = arc.span;
        let others = || {
            let ranges = alphabet.characters.iter().map(|&character| (character, character));
            Expr::Set { ranges: ranges.collect(), negated: true }
        };
        let mut items = Vec::new();
        match &arc.input {
            Label::Text(text) if !text.is_empty() => {
                items.push(self.program.add(Expr::Text(text.clone()), span));
                items.extend(self.guard(text, arc, alphabet));
            }
            Label::Text(_) | Label::Flag(_) => {}
            Label::Identity | Label::Unknown => {
                items.extend(self.guard(&[], arc, alphabet));
                let read = self.program.add(others(), span);
                let copies = arc.input == Label::Identity;
                items.push(if copies {
                    self.program.add(Expr::Call(Function::Copy, read), span)
                } else {
                    read
                });
            }
        }
        match &arc.output {
            Label::Text(text) if !text.is_empty() => {
                items.push(self.program.add(Expr::Write(text.clone()), span))
            }
            Label::Text(_) | Label::Flag(_) | Label::Identity => {}
            Label::Unknown => {
                let any = self.program.add(others(), span);
                let deleted = self.program.add(Expr::Call(Function::Delete, any), span);
                items.push(self.program.add(Expr::Call(Function::Inverse, deleted), span));
            }
        }
        match items[..] {
            [] => self.program.add(Expr::Text(Vec::new()), span),
            [only] => only,
            _ => self.program.add(Expr::Sequence(items), span),
        }
    }

    /// A test that the input does not go on from `read` to a longer symbol, if it could.
    fn guard(&mut self, read: &[Symbol], arc: &Arc, alphabet: &Alphabet) -> Option<NodeId> {
        if !self.longest_first || alphabet.long_inputs.is_empty() {
            return None;
        }
        *self.guards.entry((arc.section, read.to_vec())).or_insert_with(|| {
            let later = alphabet
                .long_inputs
                .range::<[Symbol], _>((Bound::Excluded(read), Bound::Unbounded));
            let rests = later.map_while(|symbol| symbol.strip_prefix(read));
            let rests: Vec<NodeId> = rests
                .filter(|rest| !read.is_empty() || !alphabet.characters.contains(&rest[0]))
                .map(|rest| self.program.add(Expr::Text(rest.to_vec()), arc.span))
                .collect();
            rests.first()?;
            let language = self.program.add(Expr::Union(rests), arc.span);
            Some(
                self.program
                    .add(Expr::Look { side: Side::Ahead, negated: true, language }, arc.span),
            )
        })
    }
}
