//! Glushkov's construction, extended with outputs, weights and look-arounds.
//!
//! Each symbol of the expression is a position, and so a state. The partial graphs of the
//! subexpressions are not multiplied out as last × first; they meet at junctions, and each
//! position's follow list is read off these afterwards, by [`epsilon::remove`]. The automaton is
//! the same, but the lists come in the order that `first` needs, and positions with one junction
//! after them can share a state, so `(w1 | … | wn)*` has n edges into its words and not n².

use super::epsilon::{self, Graph};
use super::fold::Folder;
use super::{Mode, Operands};
use crate::automaton::{
    Automaton, Blame, COPY, END, EPSILON, Edge, Label, Overrun, ROUND_END, ROUND_START, Role,
    Store, is_symbols,
};
use crate::diagnostic::Fault;
use crate::diagnostic::source::Span;
use crate::program::{Expr, Function, Network, NodeId, Program};

pub(crate) struct Glushkov {
    pub automaton: Automaton,
    /// Symbols in the expression, not counting those of its operands' automata.
    pub positions: u64,
    /// Repetitions that can write without reading. Their endless outputs are choices.
    pub endless: Vec<Span>,
}

/// Builds `root`, which must be an expression that [`is_regular`].
pub(crate) fn build(
    program: &Program,
    operands: &mut dyn Operands,
    root: NodeId,
    mode: Mode,
    share: bool,
) -> Result<Glushkov, Fault> {
    let mut builder = Builder { share, ..Builder::new(program, operands) };
    let graph = builder.whole(root, mode)?;
    let kind = Graph::Expression { places: &builder.places, share };
    let (automaton, cycle) =
        epsilon::remove(builder.operands.store(), &graph, kind).blame(program.node(root).span)?;
    let network =
        cycle.and_then(|place| builder.networks.iter().rfind(|(first, _)| *first <= place));
    builder.endless.extend(network.map(|&(_, span)| span));
    Ok(Glushkov {
        automaton: automaton.trim(),
        positions: builder.positions,
        endless: builder.endless,
    })
}

/// The graph of `root` with its empty edges and the marks of its rounds, and its positions. This is
/// for `cheapest`, where a repetition may also take rounds that only write.
pub(crate) fn graph(
    program: &Program,
    operands: &mut dyn Operands,
    root: NodeId,
    mode: Mode,
) -> Result<(Automaton, u64), Fault> {
    let mut builder = Builder { has_empty_rounds: true, ..Builder::new(program, operands) };
    Ok((builder.whole(root, mode)?, builder.positions))
}

/// Whether the construction looks inside an expression. If not, it asks for its automaton.
pub(crate) fn is_regular(expr: &Expr) -> bool {
    match expr {
        Expr::Call(function, _) => {
            matches!(function, Function::Copy | Function::Delete | Function::IgnoreCase)
        }
        Expr::Text(_) | Expr::Set { .. } | Expr::Write(_) | Expr::Weight(_) | Expr::Look { .. } => {
            true
        }
        Expr::Sequence(_) | Expr::Union(_) | Expr::Repeat { .. } | Expr::Network(_) => true,
        Expr::Cased { .. } => true,
        _ => false,
    }
}

/// For each node, about how many junctions it expands to, saturating.
pub(crate) fn sizes(program: &Program) -> Vec<u64> {
    let mut sizes: Vec<u64> = Vec::with_capacity(program.nodes.len());
    for node in &program.nodes {
        let sum = |ids: Vec<NodeId>| {
            ids.iter().fold(1u64, |sum, id| sum.saturating_add(sizes[id.0 as usize]))
        };
        sizes.push(match &node.expr {
            Expr::Text(symbols) => symbols.len().max(1) as u64,
            Expr::Repeat { body, min, max } => {
                sizes[body.0 as usize].saturating_mul(max.unwrap_or(*min).max(1).into())
            }
            Expr::Look { .. } => 1,
            Expr::Cased { exact, .. } => sizes[exact.0 as usize],
            expr if is_regular(expr) => sum(expr.operands()),
            _ => 1,
        });
    }
    sizes
}

#[derive(Clone, Copy, PartialEq)]
enum Writing {
    Outputs,
    /// Inside `copy`.
    Input,
    Nothing,
}

#[derive(Clone, Copy)]
struct Scope {
    mode: Mode,
    writing: Writing,
    /// False to build only the paths that read nothing.
    reads: bool,
}

/// Whether an expression matches the empty input, and something that it then writes (or 0).
type Empty = Option<u32>;

/// A partial graph, already joined to what follows it.
struct Part {
    entry: u32,
    empty: Empty,
}

struct Builder<'b> {
    program: &'b Program,
    operands: &'b mut dyn Operands,
    folder: Folder,
    links: Vec<(u32, Edge)>,
    junctions: u32,
    places: Vec<bool>,
    /// The first place and the span of each network.
    networks: Vec<(u32, Span)>,
    positions: u64,
    endless: Vec<Span>,
    share: bool,
    has_empty_rounds: bool,
}

impl<'b> Builder<'b> {
    fn new(program: &'b Program, operands: &'b mut dyn Operands) -> Self {
        Builder {
            program,
            operands,
            folder: Folder::default(),
            links: vec![(1, Edge::new(END, 0))],
            junctions: 2,
            places: Vec::new(),
            networks: Vec::new(),
            positions: 0,
            endless: Vec::new(),
            share: true,
            has_empty_rounds: false,
        }
    }

    fn whole(&mut self, root: NodeId, mode: Mode) -> Result<Automaton, Fault> {
        let writing = if mode.language { Writing::Nothing } else { Writing::Outputs };
        let part = self.part(root, Scope { mode, writing, reads: true }, 1)?;
        self.pass(0, part.entry);
        Ok(Automaton::from_links(self.junctions as usize, &self.links))
    }

    fn store(&mut self) -> &mut Store {
        self.operands.store()
    }

    fn junction(&mut self) -> u32 {
        self.junctions += 1;
        self.junctions - 1
    }

    fn pass(&mut self, from: u32, to: u32) {
        self.links.push((from, Edge::new(EPSILON, to)));
    }

    /// A new junction with one edge.
    fn before(&mut self, edge: Edge) -> u32 {
        self.links.push((self.junctions, edge));
        self.junction()
    }

    fn part(&mut self, id: NodeId, scope: Scope, next: u32) -> Result<Part, Fault> {
        let id = self.operands.with_costs(id).unwrap_or(id);
        let node = self.program.node(id);
        let (junctions, budget) = (self.junctions as usize, &mut self.operands.store().budget);
        budget.spend(1).and(budget.allow_states(junctions / 2)).blame(node.span)?;
        let onward = Edge::new(EPSILON, next);
        Ok(match &node.expr {
            Expr::Text(symbols) => self.read(symbols, node.span, scope, next),
            Expr::Set { ranges, negated } => {
                let store = self.operands.store();
                store.budget.spend(ranges.len()).blame(node.span)?;
                match self.folder.set(store, ranges, *negated, scope.mode.fold) {
                    Some(label) => self.read(
                        &[label],
                        node.span,
                        Scope { mode: Mode::default(), ..scope },
                        next,
                    ),
                    None => Part { entry: self.junction(), empty: None },
                }
            }
            Expr::Cased { exact, folded } => {
                let chosen = if scope.mode.fold { folded } else { exact };
                self.part(
                    *chosen,
                    Scope { mode: Mode { fold: false, ..scope.mode }, ..scope },
                    next,
                )?
            }
            Expr::Write(symbols) => {
                self.store().budget.spend(symbols.len() / 4).blame(node.span)?;
                let output = self.store().outputs.intern(symbols);
                let trail = self.store().trail(node.span, Role::Write);
                let writes = scope.writing == Writing::Outputs;
                Part {
                    entry: if writes {
                        self.before(Edge { output, trail, ..onward })
                    } else {
                        next
                    },
                    empty: Some(output),
                }
            }
            Expr::Weight(_) if scope.mode.language => Part { entry: next, empty: Some(0) },
            Expr::Weight(weight) => {
                Part { entry: self.before(Edge { weight: *weight, ..onward }), empty: Some(0) }
            }
            Expr::Look { side, negated, language } => {
                let predicate = self.operands.predicate(*side, *language, scope.mode.fold)?;
                let guard = self.store().guards.intern(&[2 * predicate + u32::from(*negated)]);
                Part { entry: self.before(Edge { guard, ..onward }), empty: Some(0) }
            }
            Expr::Sequence(items) => {
                let whole = Part { entry: next, empty: Some(0) };
                items.iter().rev().try_fold(whole, |rest, &item| self.prepend(item, scope, rest))?
            }
            Expr::Union(items) => self.union(items, scope, next)?,
            Expr::Repeat { body, min, max } => {
                self.repeat(*body, (*min, *max), node.span, scope, next)?
            }
            Expr::Network(network) => self.network(network, node.span, scope, next)?,
            Expr::Call(Function::IgnoreCase, body) => {
                self.part(*body, Scope { mode: Mode { fold: true, ..scope.mode }, ..scope }, next)?
            }
            Expr::Call(function @ (Function::Copy | Function::Delete), body) => {
                let own =
                    if *function == Function::Copy { Writing::Input } else { Writing::Nothing };
                let writing = if scope.writing == Writing::Outputs { own } else { scope.writing };
                let part = self.part(*body, Scope { writing, ..scope }, next)?;
                Part { empty: part.empty.and(Some(0)), ..part }
            }
            ref other => {
                // A path for each style of output is wasted where no output is kept.
                let is_unseen = matches!(other, Expr::Call(Function::MatchCase, _))
                    && scope.writing != Writing::Outputs
                    && !scope.mode.language;
                let recased_later = scope.mode.recased_later || is_unseen;
                let automaton =
                    self.operands.automaton(id, Mode { recased_later, ..scope.mode })?;
                self.splice(&automaton, scope, next).blame(node.span)?
            }
        })
    }

    fn read(&mut self, labels: &[Label], span: Span, scope: Scope, mut next: u32) -> Part {
        let empty = labels.is_empty().then_some(0);
        if empty.is_some() || !scope.reads {
            return Part { entry: if empty.is_some() { next } else { self.junction() }, empty };
        }
        let output =
            if scope.writing == Writing::Input { self.store().outputs.intern(&[COPY]) } else { 0 };
        let trail = if scope.mode.language { 0 } else { self.store().trail(span, Role::Read) };
        if !self.share {
            next = self.before(Edge::new(EPSILON, next));
        }
        self.positions += labels.len() as u64;
        for &label in labels.iter().rev() {
            let label = if scope.mode.fold {
                self.folder.label(self.operands.store(), label)
            } else {
                label
            };
            next = self.before(Edge { output, trail, ..Edge::new(label, next) });
        }
        Part { entry: next, empty }
    }

    fn prepend(&mut self, item: NodeId, scope: Scope, rest: Part) -> Result<Part, Fault> {
        let part = self.part(item, scope, rest.entry)?;
        let both = part
            .empty
            .zip(rest.empty)
            .map(|(first, second)| self.store().concat_outputs(first, second));
        Ok(Part { empty: both.transpose().blame(self.program.node(item).span)?, ..part })
    }

    fn union(&mut self, items: &[NodeId], scope: Scope, next: u32) -> Result<Part, Fault> {
        let mut union = Part { entry: self.junction(), empty: None };
        for &item in items {
            let part = self.part(item, scope, next)?;
            let span = self.program.node(item).span;
            let trail =
                if scope.mode.language { 0 } else { self.store().trail(span, Role::Alternative) };
            self.links.push((union.entry, Edge { trail, ..Edge::new(EPSILON, part.entry) }));
            union.empty = union.empty.max(part.empty);
        }
        Ok(union)
    }

    fn repeat(
        &mut self,
        body: NodeId,
        (mut min, max): (u32, Option<u32>),
        span: Span,
        scope: Scope,
        next: u32,
    ) -> Result<Part, Fault> {
        let mut rest = Part { entry: next, empty: Some(0) };
        if let Some(max) = max {
            for _ in min..max {
                let (more, entry) = (self.prepend(body, scope, rest)?, self.junction());
                self.pass(entry, more.entry);
                self.pass(entry, next);
                rest = Part { entry, empty: more.empty.or(Some(0)) };
            }
        } else {
            rest = self.rounds(body, min > 0, span, scope, next)?;
            min = min.saturating_sub(1);
        }
        (0..min).try_fold(rest, |rest, _| self.prepend(body, scope, rest))
    }

    /// `body*` or `body+`. Every round reads, but `body+` also has the body's own empty match.
    fn rounds(
        &mut self,
        body: NodeId,
        at_least_one: bool,
        span: Span,
        scope: Scope,
        mut next: u32,
    ) -> Result<Part, Fault> {
        if at_least_one && !scope.reads {
            return self.part(body, scope, next);
        }
        let between = self.junction();
        let round_end = self.before(Edge::new(ROUND_END, between));
        let round = self.part(body, scope, round_end)?;
        let written = round.empty.filter(|&output| output != 0 && !scope.mode.language);
        if let Some(output) = written.filter(|_| !self.has_empty_rounds) {
            self.endless.push(span);
            if scope.writing == Writing::Outputs {
                let again = Edge { output, ..Edge::new(EPSILON, 0) };
                let token = self.store().choice(Automaton {
                    starts: vec![0, 2],
                    edges: vec![Edge::new(END, 0), again],
                });
                let output = self.store().outputs.intern(&[token]);
                next = self.before(Edge { output, ..Edge::new(EPSILON, next) });
            }
        }
        self.links.push((between, Edge::new(ROUND_START, round.entry)));
        self.pass(between, next);
        if written.is_some() && self.has_empty_rounds {
            // It comes last, so that no tie goes to it.
            let empty_round = self.part(body, Scope { reads: false, ..scope }, between)?;
            self.pass(between, empty_round.entry);
        }
        if !at_least_one {
            return Ok(Part { entry: between, empty: Some(0) });
        }
        let entry = self.before(Edge::new(ROUND_START, round.entry));
        if round.empty.is_some() {
            let empty_match = self.part(body, Scope { reads: false, ..scope }, next)?;
            self.pass(entry, empty_match.entry);
        }
        Ok(Part { entry, empty: round.empty })
    }

    fn network(
        &mut self,
        network: &Network,
        span: Span,
        scope: Scope,
        next: u32,
    ) -> Result<Part, Fault> {
        let (entry, exit) = (self.junctions, network.places.max(1));
        self.junctions += exit;
        self.places.resize(entry as usize, false);
        self.places.resize(self.junctions as usize, true);
        self.networks.push((entry, span));
        let mut empty_links = Vec::new();
        for link in &network.links {
            let part = self.part(link.body, scope, link.to.map_or(next, |to| entry + to))?;
            self.pass(entry + link.from, part.entry);
            let to = link.to.unwrap_or(exit);
            empty_links.extend(
                part.empty.map(|output| (link.from, Edge { output, ..Edge::new(EPSILON, to) })),
            );
        }
        let empty_links = Automaton::from_links(exit as usize + 1, &empty_links);
        let (mut empty, mut stack): (Vec<Empty>, _) = (vec![None; exit as usize + 1], vec![(0, 0)]);
        while let Some((place, output)) = stack.pop() {
            if empty[place as usize].is_none_or(|known| known == 0 && output != 0) {
                empty[place as usize] = Some(output);
                stack.extend(
                    empty_links.row(place).iter().map(|edge| (edge.to, output.max(edge.output))),
                );
            }
        }
        Ok(Part { entry, empty: empty[exit as usize] })
    }

    fn splice(&mut self, automaton: &Automaton, scope: Scope, next: u32) -> Result<Part, Overrun> {
        self.store().budget.spend(2 * automaton.edges.len())?;
        let copy = self.store().outputs.intern(&[COPY]);
        let entry = self.junctions;
        self.junctions += automaton.states() as u32;
        for (source, mut edge) in
            automaton.sources().into_iter().zip(automaton.edges.iter().copied())
        {
            let reads = is_symbols(edge.label);
            if reads && !scope.reads {
                continue;
            }
            (edge.label, edge.to) =
                if edge.label == END { (EPSILON, next) } else { (edge.label, entry + edge.to) };
            if scope.writing != Writing::Outputs {
                edge.output = if reads && scope.writing == Writing::Input { copy } else { 0 };
            }
            if scope.mode.language {
                (edge.weight, edge.trail) = (0, 0);
            }
            self.links.push((entry + source, edge));
        }
        Ok(Part { entry, empty: automaton.empty_match() })
    }
}
