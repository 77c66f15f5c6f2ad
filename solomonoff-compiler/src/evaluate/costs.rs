//! The automaton of an expression inside `cheapest`.
//!
//! It follows [`expressions`](super::expressions), but keeps empty edges for as long as it can. A
//! loop that writes without reading, such as the insertions of an edit distance, can then be
//! composed with something that bounds it.

use super::Evaluator;
use super::natives::check_templates;
use crate::automaton::algebra::{case, compose, filter, match_case, reverse};
use crate::automaton::construct::fold::Folder;
use crate::automaton::construct::{Mode, Operands, dictionary, glushkov};
use crate::automaton::costs::{self, Keep};
use crate::automaton::{Automaton, Blame, Budget, END, Edge, Side, Store};
use crate::diagnostic::source::Span;
use crate::diagnostic::{ErrorCode, Fault};
use crate::program::{Expr, Function, Native, NodeId, Table, cost_from};
use std::collections::HashMap;
use std::rc::Rc;

/// States granted on top of the limit for each arc of an imported file.
const STATES_PER_LINK: u64 = 4;

/// Evaluates expressions with their costs, in a store of its own.
pub(crate) struct Pricer<'p> {
    pub evaluator: Evaluator<'p>,
    /// In a relation, `cheapest` keeps every path, and so may stand anywhere.
    is_relation: bool,
    /// What the expression being built has to keep.
    keep: Keep,
    graphs: HashMap<(NodeId, bool, Keep), Rc<Automaton>>,
}

impl<'p> Pricer<'p> {
    pub fn new(outer: &Evaluator<'p>, is_relation: bool) -> Self {
        // `outer` may be tracing, and then its trails are not free for costs.
        let mut evaluator = outer.sibling(false);
        // An imported file is never refused only for being large.
        let links = outer.program.nodes.iter().map(|node| match &node.expr {
            Expr::Network(network) => network.links.len() as u64,
            _ => 0,
        });
        let limit = outer.program.settings.state_limit + STATES_PER_LINK * links.sum::<u64>();
        evaluator.store.budget = Budget::new(limit, outer.spelled_symbols);
        let keep = if is_relation { Keep::EveryOutput } else { Keep::Cheapest };
        Pricer { evaluator, is_relation, keep, graphs: HashMap::new() }
    }

    /// The automaton to run: closed, with no empty edges or choices, and one cost in each trail.
    pub fn runnable(&mut self, node: NodeId) -> Result<Automaton, Fault> {
        let (flat, span) = (self.flat(node, false, self.keep)?, self.span(node));
        let closed = self.evaluator.close(flat, mode(false)).blame(span)?;
        let most = if self.is_relation { usize::MAX } else { 1 };
        let expanded = self.evaluator.expand(closed, most).blame(span)?;
        self.tidy(&expanded, span).map(Rc::unwrap_or_clone)
    }

    /// Every path, closed and with no weights. It has empty edges only if it needs them.
    pub fn every_path(&mut self, node: NodeId) -> Result<Rc<Automaton>, Fault> {
        let span = self.span(node);
        let mut graph = Rc::unwrap_or_clone(self.graph(node, false, Keep::EveryOutput)?);
        graph.edges.iter_mut().for_each(|edge| edge.weight = 0);
        let closed = self.settled_graph(Rc::new(graph), span, Keep::EveryOutput, true)?;
        self.evaluator.expand(closed, usize::MAX).blame(span)
    }

    fn span(&self, node: NodeId) -> Span {
        self.evaluator.program.node(node).span
    }

    fn tidy(&mut self, flat: &Automaton, span: Span) -> Result<Rc<Automaton>, Fault> {
        let mut shared = costs::share_prefixes(self.store(), flat).blame(span)?;
        costs::add_up(self.store(), &mut shared);
        Ok(self.evaluator.tidy(shared, mode(false)))
    }

    /// With no empty edges.
    fn flat(&mut self, node: NodeId, fold: bool, keep: Keep) -> Result<Rc<Automaton>, Fault> {
        let (graph, span) = (self.graph(node, fold, keep)?, self.span(node));
        let flat = costs::remove_empty_edges(self.store(), &graph, keep).blame(span)?;
        flat.map(Rc::new).ok_or_else(|| endless(span))
    }

    /// With its weights settled and, if it is to be `closed`, its look-arounds too.
    fn settled(
        &mut self,
        node: NodeId,
        fold: bool,
        keep: Keep,
        closed: bool,
    ) -> Result<Rc<Automaton>, Fault> {
        let graph = self.graph(node, fold, keep)?;
        self.settled_graph(graph, self.span(node), keep, closed)
    }

    fn settled_graph(
        &mut self,
        graph: Rc<Automaton>,
        span: Span,
        keep: Keep,
        closed: bool,
    ) -> Result<Rc<Automaton>, Fault> {
        let Some(flat) = costs::remove_empty_edges(self.store(), &graph, keep).blame(span)? else {
            let is_plain = graph.edges.iter().all(|edge| edge.weight == 0 && edge.guard == 0);
            return if is_plain && closed { Ok(graph) } else { Err(endless(span)) };
        };
        let mut flat = self.tidy(&flat, span)?;
        self.evaluator.seal(&mut flat);
        if closed {
            flat = self.evaluator.close(flat, mode(false)).blame(span)?;
        }
        self.evaluator.settle(flat, mode(false), false).blame(span)
    }

    /// Trimmed, and with no loop of negative total.
    fn graph(&mut self, node: NodeId, fold: bool, keep: Keep) -> Result<Rc<Automaton>, Fault> {
        let node = self.with_costs(node).unwrap_or(node);
        if let Some(known) = self.graphs.get(&(node, fold, keep)) {
            return Ok(known.clone());
        }
        let outer = std::mem::replace(&mut self.keep, keep);
        let graph = self.build(node, fold, keep);
        self.keep = outer;
        Ok(self.graphs.entry((node, fold, keep)).or_insert(graph?).clone())
    }

    fn build(&mut self, id: NodeId, fold: bool, keep: Keep) -> Result<Rc<Automaton>, Fault> {
        let (program, span) = (self.evaluator.program, self.span(id));
        check_templates(program, id)?;
        // No assembler follows this stage, so the marks would reach the output.
        if program.node(id).output.has_marks() {
            let message = "`cheapest` cannot be applied to a template, or to text made at run time";
            let help = "make that a later link, as in `cheapest(…) >> replace(… => \"…\")`";
            return Err(Fault::new(ErrorCode::Unsupported, span, message).help(help));
        }
        let built = match program.node(id).expr {
            Expr::Cost(cost) => {
                let end = Edge { trail: costs::trail_of(self.store(), cost), ..Edge::new(END, 0) };
                Ok(Automaton { starts: vec![0, 1], edges: vec![end] })
            }
            Expr::Table(ref table) => Ok(self.table(table, span, fold)?),
            Expr::Native(Native::Cheapest(body)) if self.is_relation => {
                return self.graph(body, fold, keep);
            }
            Expr::Call(Function::MatchCase, body) => {
                let body = self.flat(body, true, keep)?;
                match_case::refuse_choices(self.store(), &body, span)?;
                match_case::match_case(self.store(), &body)
            }
            Expr::Call(function @ (Function::Upper | Function::Lower | Function::Escape), body) => {
                let body = self.flat(body, fold, keep)?;
                case::recase(self.store(), &body, function)
            }
            Expr::Call(Function::First, body) => {
                let (body, evaluator) =
                    (self.flat(body, fold, Keep::EveryOutput)?, &mut self.evaluator);
                let first = evaluator
                    .expand(body, 1)
                    .and_then(|body| evaluator.settle(body, mode(fold), true));
                return first.blame(span);
            }
            Expr::Call(Function::Replace, rule) => {
                let rule = self.settled(rule, fold, keep, false)?;
                self.evaluator.replace(&rule, span, None)
            }
            Expr::Call(Function::Reverse, body) => {
                let body = self.settled(body, fold, keep, false)?;
                reverse::mirrored(self.store(), &body)
            }
            Expr::Call(Function::Inverse, body) => {
                let body = self.settled(body, false, Keep::EveryOutput, true)?;
                let mut swapped = compose::swapped(self.store(), &body).blame(span)?;
                if fold {
                    Folder::default().automaton(self.store(), &mut swapped);
                }
                Ok(self.checked(id, fold, swapped)?)
            }
            Expr::Compose(ref stages)
                if let [body, last] = stages[..]
                    && let Some(function) = self.evaluator.unicode_function(last) =>
            {
                let body = self.flat(body, fold, keep)?;
                return self.evaluator.respelled(&body, (function, last), mode(fold));
            }
            Expr::Compose(ref stages) => return self.cascade(id, stages, fold, keep),
            Expr::Filter { body, language, keep: inside } => {
                let (body, language) =
                    (self.flat(body, fold, keep)?, self.evaluator.language(language, fold)?);
                filter::filter(self.store(), &body, &language, inside, true)
            }
            ref expr if glushkov::is_regular(expr) => {
                self.evaluator.check_size(id)?;
                let (graph, positions) = glushkov::graph(program, self, id, mode(fold))?;
                self.evaluator.positions += positions;
                let graph = self.checked(id, fold, graph.trim())?;
                costs::without_rounds(self.store(), graph)
            }
            _ => return self.evaluator.open(id, mode(fold)),
        };
        built.map(Rc::new).blame(span)
    }

    fn cascade(
        &mut self,
        id: NodeId,
        stages: &[NodeId],
        fold: bool,
        keep: Keep,
    ) -> Result<Rc<Automaton>, Fault> {
        let mut so_far = self.settled(stages[0], fold, Keep::EveryOutput, true)?;
        for (index, &stage) in stages.iter().enumerate().skip(1) {
            let (is_last, span) = (index + 1 == stages.len(), self.span(stage));
            let next =
                self.settled(stage, fold, if is_last { keep } else { Keep::EveryOutput }, true)?;
            let product =
                compose::product(self.store(), &so_far, &next).map_err(|_| too_large(span))?;
            so_far = Rc::new(self.checked(id, fold, product)?);
            if !is_last {
                so_far = self.settled_graph(so_far, span, Keep::EveryOutput, true)?;
            }
        }
        Ok(so_far)
    }

    /// In a table with costs, each row's weight is the rank of its cost. Here it gets the cost back.
    fn table(&mut self, table: &Table, span: Span, fold: bool) -> Result<Automaton, Fault> {
        self.evaluator.positions += table.key_symbols();
        let (store, mut trails) = (self.store(), HashMap::new());
        for (row, &cost) in table.rows.iter().zip(&table.costs) {
            let cost = cost_from(cost).ok_or_else(|| {
                Fault::new(ErrorCode::Limit, row.span, format!("the cost {cost:e} is out of range"))
            })?;
            trails.entry(row.weight).or_insert_with(|| costs::trail_of(store, cost));
        }
        let mut rows = dictionary::in_file_order(store, table, fold).blame(span)?;
        for end in rows.edges.iter_mut().filter(|edge| edge.label == END && !trails.is_empty()) {
            end.trail = trails[&std::mem::take(&mut end.weight)];
        }
        Ok(rows)
    }

    /// Refuses a loop of negative total, at the innermost part of `node` that has one.
    fn checked(&mut self, node: NodeId, fold: bool, graph: Automaton) -> Result<Automaton, Fault> {
        let span = self.span(node);
        if !costs::has_negative_loop(self.store(), &graph).blame(span)? {
            return Ok(graph);
        }
        let expr = &self.evaluator.program.node(node).expr;
        if glushkov::is_regular(expr) && !matches!(expr, Expr::Network(_)) {
            for operand in expr.operands() {
                self.graph(operand, fold, self.keep)?;
            }
        }
        let message = "this has a loop that reads nothing and has a negative total, so no path is the cheapest";
        Err(Fault::new(ErrorCode::Conflict, span, message)
            .help("make each round read something, or cost at least 0"))
    }
}

/// Ties go as in `first`, so the order of edges always matters.
fn mode(fold: bool) -> Mode {
    Mode { fold, ordered: true, ..Mode::default() }
}

fn endless(span: Span) -> Fault {
    let message =
        "this has a loop that writes without reading, so an input has infinitely many outputs";
    Fault::new(ErrorCode::Conflict, span, message).help(
        "bound the loop, as in `{0,3}`; one without a bound can only be reduced to its cheapest \
         output or, if it has no contexts or weights, go on through `>>`",
    )
}

fn too_large(link: Span) -> Fault {
    let message = "inside `cheapest` a cascade is one automaton, and with this link it is larger than the limit allows";
    Fault::new(ErrorCode::Limit, link, message).help(
        "if each link may choose by itself, write `cheapest(f) >> cheapest(g)`; or raise `#![limit(states = N)]`",
    )
}

impl Operands for Pricer<'_> {
    fn store(&mut self) -> &mut Store {
        &mut self.evaluator.store
    }

    fn automaton(&mut self, node: NodeId, mode: Mode) -> Result<Rc<Automaton>, Fault> {
        self.graph(node, mode.fold, self.keep)
    }

    fn predicate(&mut self, side: Side, language: NodeId, fold: bool) -> Result<u32, Fault> {
        self.evaluator.predicate(side, language, fold)
    }

    fn with_costs(&self, node: NodeId) -> Option<NodeId> {
        self.evaluator.program.with_costs.get(&node).copied()
    }
}
