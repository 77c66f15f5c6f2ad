//! Arcs to expressions.

use super::graph::{Alphabet, Arc, Graph};
use super::labels::{Cutting, Label};
use super::unfold::Unfolded;
use crate::diagnostic::source::Span;
use crate::diagnostic::{ErrorCode, Fault};
use crate::program::{Cost, Expr, Function, Link, Network, NodeId, Program};
use crate::program::{Side, Symbol};
use std::collections::HashMap;

/// The combining marks that foma keeps with the symbol before them.
const FOMA_MARKS: [(Symbol, Symbol); 5] =
    [(0x300, 0x36F), (0x1AB0, 0x1ABE), (0x1DC0, 0x1DFF), (0x20D0, 0x20F0), (0xFE20, 0xFE2D)];

pub(super) fn network(
    graph: &Graph,
    unfolded: &Unfolded,
    cutting: Cutting,
    program: &mut Program,
    span: Span,
) -> Result<NodeId, Fault> {
    let exits = unfolded.steps.iter().filter(|step| step.to.is_none());
    let mut totals: Vec<Cost> = exits.map(|step| step.total).collect();
    totals.sort_unstable();
    totals.dedup();

    let mut builder = Builder {
        program,
        cutting,
        guards: HashMap::new(),
        clusters: HashMap::new(),
        no_mark: None,
        costs: HashMap::new(),
    };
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
        let body =
            if unfolded.keeps_costs && arc.cost != 0 { builder.costing(body, arc) } else { body };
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
        (Identity | Label::Range(..), Identity) => return Ok(()),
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
    cutting: Cutting,
    costs: HashMap<Cost, NodeId>,
    /// By section and symbol just read.
    guards: HashMap<(usize, Vec<Symbol>), Option<NodeId>>,
    /// By section: what foma takes as one unknown symbol.
    clusters: HashMap<usize, NodeId>,
    no_mark: Option<NodeId>,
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
                items.extend(self.no_mark(span));
            }
            Label::Text(_) | Label::Flag(_) => {}
            Label::Range(..) | Label::Identity | Label::Unknown => {
                let read = if let Label::Range(first, last) = arc.input {
                    self.program
                        .add(Expr::Set { ranges: vec![(first, last)], negated: false }, span)
                } else if self.cutting == Cutting::Foma {
                    self.cluster(others(), arc, alphabet)
                } else {
                    items.extend(self.guard(&[], arc, alphabet));
                    self.program.add(others(), span)
                };
                items.push(match arc.output {
                    Label::Identity => self.program.add(Expr::Call(Function::Copy, read), span),
                    _ => read,
                });
                items.extend(self.no_mark(span));
            }
        }
        match &arc.output {
            Label::Text(text) if !text.is_empty() => {
                items.push(self.program.add(Expr::Write(text.clone()), span))
            }
            Label::Text(_) | Label::Flag(_) | Label::Range(..) | Label::Identity => {}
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

    /// `body`, and then the arc's cost.
    fn costing(&mut self, body: NodeId, arc: &Arc) -> NodeId {
        let cost = *self
            .costs
            .entry(arc.cost)
            .or_insert_with(|| self.program.add(Expr::Cost(arc.cost), arc.span));
        self.program.add(Expr::Sequence(vec![body, cost]), arc.span)
    }

    /// Under foma's cutting, a test that no combining mark comes next.
    fn no_mark(&mut self, span: Span) -> Option<NodeId> {
        if self.cutting == Cutting::Foma && !self.program.settings.bytes && self.no_mark.is_none() {
            let language = self.mark(span);
            let look = Expr::Look { side: Side::Ahead, negated: true, language };
            self.no_mark = Some(self.program.add(look, span));
        }
        self.no_mark
    }

    fn mark(&mut self, span: Span) -> NodeId {
        self.program.add(Expr::Set { ranges: FOMA_MARKS.to_vec(), negated: false }, span)
    }

    /// One of `others` with any marks after it, or a symbol of the alphabet with at least one.
    fn cluster(&mut self, others: Expr, arc: &Arc, alphabet: &Alphabet) -> NodeId {
        if let Some(&cluster) = self.clusters.get(&arc.section) {
            return cluster;
        }
        let (span, mark) = (arc.span, self.mark(arc.span));
        let mut unknown = Vec::from_iter(self.guard(&[], arc, alphabet));
        unknown.push(self.program.add(others, span));
        let mut starts = vec![self.program.add(Expr::Sequence(unknown), span)];
        let characters = alphabet.characters.iter().map(|&character| vec![character]);
        for symbol in characters.chain(alphabet.long_symbols.iter().cloned()) {
            let guard = self.guard(&symbol, arc, alphabet);
            let read = self.program.add(Expr::Text(symbol), span);
            let items = [read].into_iter().chain(guard).chain([mark]).collect();
            starts.push(self.program.add(Expr::Sequence(items), span));
        }
        let start = self.program.add(Expr::Union(starts), span);
        let marks = self.program.add(Expr::Repeat { body: mark, min: 0, max: None }, span);
        let cluster = self.program.add(Expr::Sequence(vec![start, marks]), span);
        self.clusters.insert(arc.section, cluster);
        cluster
    }

    /// A test that the input does not go on from `read` to a longer symbol, if it could.
    fn guard(&mut self, read: &[Symbol], arc: &Arc, alphabet: &Alphabet) -> Option<NodeId> {
        let long = match self.cutting {
            Cutting::Any => return None,
            Cutting::Longest => &alphabet.long_inputs,
            Cutting::Foma => &alphabet.long_symbols,
        };
        long.iter().next()?;
        *self.guards.entry((arc.section, read.to_vec())).or_insert_with(|| {
            let later = long.after(read);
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
