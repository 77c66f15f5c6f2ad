//! What an expression reads, as a textbook regular expression: the input of Gulan's and of
//! Thompson's construction. Terms form a DAG, so a repetition does not copy its body.

use super::fold::Folder;
use super::{Mode, Operands};
use crate::automaton::{Automaton, Blame, END, EPSILON, Edge, Label};
use crate::diagnostic::Fault;
use crate::ordered::OrderedMap;
use crate::program::{Expr, Function, NodeId, Program};
use std::rc::Rc;

pub(crate) type TermId = usize;

const NOTHING: TermId = 0;
const EMPTY: TermId = 1;

pub(crate) enum Term {
    /// Matches no text at all.
    Nothing,
    /// A label that reads a symbol, or [`EPSILON`].
    Literal(Label),
    Product(TermId, TermId),
    Sum(TermId, TermId),
    Star(TermId),
    /// Not spelled as `αα*`, which would double with each level of nesting.
    Plus(TermId),
    /// A part that is no regular operator.
    Operand(Rc<Automaton>),
}

struct Entry {
    term: Term,
    nullable: bool,
    /// Brüggemann-Klein's `α°`: it has the same star, and does not match the empty text.
    core: TermId,
}

pub(crate) struct Terms {
    entries: Vec<Entry>,
    /// Whether each term is reduced and in star normal form as it is made.
    normal: bool,
    pub root: TermId,
    /// Symbols of the expression, each definition counted once.
    pub positions: u64,
}

impl Terms {
    /// `None` if the expression has a look-around.
    pub fn new(
        program: &Program,
        operands: &mut dyn Operands,
        root: NodeId,
        fold: bool,
        normal: bool,
    ) -> Result<Option<Terms>, Fault> {
        let entries = vec![
            Entry { term: Term::Nothing, nullable: false, core: NOTHING },
            Entry { term: Term::Literal(EPSILON), nullable: true, core: NOTHING },
        ];
        let mut reader = Reader {
            program,
            operands,
            terms: Terms { entries, normal, root: NOTHING, positions: 0 },
            folder: Folder::default(),
            known: OrderedMap::new(),
        };
        match reader.term(root, fold) {
            Ok(root) => Ok(Some(Terms { root, ..reader.terms })),
            Err(Stop::LookAround) => Ok(None),
            Err(Stop::Fault(fault)) => Err(fault),
        }
    }

    pub fn get(&self, id: TermId) -> &Term {
        &self.entries[id].term
    }

    /// Without a `core`, the term is its own.
    fn add(&mut self, term: Term, nullable: bool, core: Option<TermId>) -> TermId {
        let id = self.entries.len();
        self.entries.push(Entry { term, nullable, core: core.unwrap_or(id) });
        id
    }

    /// A product or a sum that matches the empty text has the sum of its operands' cores.
    fn binary(&mut self, term: Term, (a, b): (TermId, TermId), nullable: bool) -> TermId {
        let core =
            (nullable && self.normal).then(|| match (self.entries[a].core, self.entries[b].core) {
                (NOTHING, only) | (only, NOTHING) => only,
                (a, b) => self.add(Term::Sum(a, b), false, None),
            });
        self.add(term, nullable, core)
    }

    fn product(&mut self, a: TermId, b: TermId) -> TermId {
        match (a, b) {
            (NOTHING, _) | (_, NOTHING) if self.normal => NOTHING,
            (EMPTY, only) | (only, EMPTY) => only,
            _ => {
                let nullable = self.entries[a].nullable && self.entries[b].nullable;
                self.binary(Term::Product(a, b), (a, b), nullable)
            }
        }
    }

    fn sum(&mut self, a: TermId, b: TermId) -> TermId {
        match (a, b) {
            (NOTHING, only) | (only, NOTHING) => only,
            (EMPTY, only) | (only, EMPTY) if self.normal && self.entries[only].nullable => only,
            _ => {
                let nullable = self.entries[a].nullable || self.entries[b].nullable;
                self.binary(Term::Sum(a, b), (a, b), nullable)
            }
        }
    }

    fn star(&mut self, body: TermId) -> TermId {
        match if self.normal { self.entries[body].core } else { body } {
            NOTHING => EMPTY,
            core => self.add(Term::Star(core), true, Some(core)),
        }
    }

    fn plus(&mut self, body: TermId) -> TermId {
        let Entry { nullable, core, .. } = self.entries[body];
        match self.get(body) {
            Term::Nothing => NOTHING,
            _ if !self.normal => self.add(Term::Plus(body), nullable, None),
            _ if nullable => self.star(body),
            _ => self.add(Term::Plus(core), false, Some(core)),
        }
    }

    fn repeat(&mut self, body: TermId, min: u32, max: Option<u32>) -> TermId {
        let (mut rest, required) = match max {
            None if min == 0 => (self.star(body), 0),
            None => (self.plus(body), min - 1),
            Some(_) => (EMPTY, min),
        };
        for _ in min..max.unwrap_or(min) {
            let more = self.product(body, rest);
            rest = self.sum(more, EMPTY);
        }
        (0..required).fold(rest, |rest, _| self.product(body, rest))
    }
}

enum Stop {
    LookAround,
    Fault(Fault),
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Stop {
        Stop::Fault(fault)
    }
}

struct Reader<'r> {
    program: &'r Program,
    operands: &'r mut dyn Operands,
    terms: Terms,
    folder: Folder,
    known: OrderedMap<(NodeId, bool), TermId>,
}

impl Reader<'_> {
    fn term(&mut self, id: NodeId, fold: bool) -> Result<TermId, Stop> {
        if let Some(&known) = self.known.get(&(id, fold)) {
            return Ok(known);
        }
        let node = self.program.node(id);
        let work = match &node.expr {
            Expr::Text(symbols) => symbols.len(),
            Expr::Set { ranges, .. } => ranges.len(),
            Expr::Repeat { min, max, .. } => max.unwrap_or(*min) as usize,
            Expr::Sequence(items) | Expr::Union(items) => items.len(),
            _ => 0,
        };
        self.operands.store().budget.spend(1 + work).blame(node.span)?;
        let term = match &node.expr {
            Expr::Text(symbols) => symbols.iter().fold(EMPTY, |before, &symbol| {
                let store = self.operands.store();
                let label = if fold { self.folder.label(store, symbol) } else { symbol };
                let literal = self.literal(label);
                self.terms.product(before, literal)
            }),
            Expr::Set { ranges, negated } => {
                let label = self.folder.set(self.operands.store(), ranges, *negated, fold);
                label.map_or(NOTHING, |label| self.literal(label))
            }
            Expr::Cased { exact, folded } => {
                self.term(*if fold { folded } else { exact }, false)?
            }
            Expr::Write(_) | Expr::Weight(_) => EMPTY,
            Expr::Look { .. } => return Err(Stop::LookAround),
            Expr::Sequence(items) => self.join(items, fold, EMPTY, Terms::product)?,
            Expr::Union(items) => self.join(items, fold, NOTHING, Terms::sum)?,
            // The size check counts such a body once, however large the repetitions in it.
            Expr::Repeat { max: Some(0), .. } => EMPTY,
            Expr::Repeat { body, min, max } => {
                let body = self.term(*body, fold)?;
                self.terms.repeat(body, *min, *max)
            }
            Expr::Call(Function::IgnoreCase, body) => self.term(*body, true)?,
            Expr::Call(Function::Copy | Function::Delete, body) => self.term(*body, fold)?,
            _ => self.operand(id, fold)?,
        };
        self.known.insert((id, fold), term);
        Ok(term)
    }

    fn literal(&mut self, label: Label) -> TermId {
        self.terms.positions += 1;
        self.terms.add(Term::Literal(label), false, None)
    }

    fn join(
        &mut self,
        items: &[NodeId],
        fold: bool,
        unit: TermId,
        operator: fn(&mut Terms, TermId, TermId) -> TermId,
    ) -> Result<TermId, Stop> {
        items.iter().try_fold(unit, |before, &item| {
            let item = self.term(item, fold)?;
            Ok(operator(&mut self.terms, before, item))
        })
    }

    /// An operand that matches the empty text is its own core all the same. Under a star that
    /// leaves a cycle of `EPSILON` edges, which costs nothing but those edges.
    fn operand(&mut self, id: NodeId, fold: bool) -> Result<TermId, Stop> {
        let automaton =
            self.operands.automaton(id, Mode { fold, language: true, ..Mode::default() })?;
        if automaton.edges.iter().any(|edge| edge.guard != 0) {
            return Err(Stop::LookAround);
        }
        if automaton.edges.is_empty() {
            return Ok(NOTHING);
        }
        let nullable = automaton.row(0).iter().any(|edge| edge.label == END);
        Ok(self.terms.add(Term::Operand(automaton), nullable, None))
    }
}

/// An automaton under construction, from state 0 to state 1.
pub(super) struct Sketch {
    pub states: u32,
    pub links: Vec<(u32, Edge)>,
}

impl Sketch {
    pub fn new() -> Sketch {
        Sketch { states: 2, links: vec![(1, Edge::new(END, 0))] }
    }

    pub fn state(&mut self) -> u32 {
        self.states += 1;
        self.states - 1
    }

    pub fn link(&mut self, from: u32, label: Label, to: u32) {
        self.links.push((from, Edge::new(label, to)));
    }

    /// Two new states, with `EPSILON` edges from `from` to the first and from the second to `to`.
    pub fn nest(&mut self, from: u32, to: u32) -> (u32, u32) {
        let inner = (self.state(), self.state());
        self.link(from, EPSILON, inner.0);
        self.link(inner.1, EPSILON, to);
        inner
    }

    pub fn splice(&mut self, from: u32, operand: &Automaton, to: u32) {
        let first = self.states;
        self.states += operand.states() as u32;
        self.link(from, EPSILON, first);
        for (source, edge) in operand.sources().into_iter().zip(&operand.edges) {
            match edge.label {
                END => self.link(first + source, EPSILON, to),
                label => self.link(first + source, label, first + edge.to),
            }
        }
    }

    pub fn finish(&self) -> Automaton {
        Automaton::from_links(self.states as usize, &self.links).trim()
    }
}
