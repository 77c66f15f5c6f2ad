//! Gives each expression its automaton, by calling the constructions and the algebra.

mod costs;
mod expressions;
mod learn;
mod natives;
mod one_input;
mod operands;
pub(crate) mod tokens;

pub(crate) use costs::Pricer;
pub(crate) use one_input::Passage;
pub(crate) use operands::Operand;

use crate::automaton::algebra::subsets::Subsets;
use crate::automaton::algebra::{choices, context};
use crate::automaton::construct::terms::Terms;
use crate::automaton::construct::{Mode, glushkov, gulan};
use crate::automaton::minimise::minimise;
use crate::automaton::{Automaton, Blame, Budget, COPY, END, Edge, Pass, Side, Site, Store};
use crate::diagnostic::source::Span;
use crate::diagnostic::{ErrorCode, Fault};
use crate::ordered::OrderedSet;
use crate::program::{NodeId, Program};
use natives::{Natives, Planner};
use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

/// How far an expression's automaton has been taken.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Stage {
    Open,
    Closed,
    Settled,
    /// Closed, with two outputs for each choice.
    Runnable,
    /// Only the language, by Gulan's construction if it has no look-arounds.
    Linear,
}

/// When tracing: the sites on paths that competed, and those on paths that won.
#[derive(Default)]
pub(crate) struct Contests {
    pub entered: OrderedSet<Site>,
    pub won: OrderedSet<Site>,
}

impl Contests {
    pub fn record(&mut self, store: &Store, before: &Automaton, after: &Automaton) {
        for (sites, automaton) in [(&mut self.entered, before), (&mut self.won, after)] {
            let ids = automaton.edges.iter().flat_map(|edge| store.trails.get(edge.trail));
            sites.extend(ids.map(|&id| store.sites[id as usize]));
        }
    }
}

pub(crate) struct Evaluator<'p> {
    pub program: &'p Program,
    pub store: Store,
    /// Symbols of the expressions and tables built so far.
    pub positions: u64,
    /// Repetitions met so far that can write without reading.
    pub endless: Vec<Span>,
    pub contests: Contests,
    /// When tracing: whether each symbol of a table's keys has a site, as well as each row.
    pub trace_keys: bool,
    sizes: Rc<[u64]>,
    spelled_symbols: u64,
    /// Shared with tracers, since learning is slow and does not depend on the store.
    learned: Rc<RefCell<HashMap<NodeId, Rc<learn::Machine>>>>,
    natives: Natives,
    automata: HashMap<(NodeId, Mode, Stage), Rc<Automaton>>,
    predicates: HashMap<(NodeId, Side, bool), u32>,
}

impl<'p> Evaluator<'p> {
    pub fn new(program: &'p Program, planner: Planner) -> Self {
        Evaluator::with(program, glushkov::sizes(program).into(), Natives::new(planner), false)
    }

    /// A fresh evaluator whose edges record where in the grammar they come from.
    pub fn tracer(&self) -> Self {
        self.sibling(true)
    }

    /// A fresh evaluator of the same program, with a store of its own.
    fn sibling(&self, tracing: bool) -> Self {
        let (learned, natives) = (self.learned.clone(), self.natives.clone());
        Evaluator { learned, ..Evaluator::with(self.program, self.sizes.clone(), natives, tracing) }
    }

    fn with(program: &'p Program, sizes: Rc<[u64]>, natives: Natives, tracing: bool) -> Self {
        let spelled_symbols = program.spelled_symbols();
        let budget = Budget::new(program.settings.state_limit, spelled_symbols);
        Evaluator {
            program,
            store: Store::new(program.settings.bytes, budget, tracing),
            positions: 0,
            endless: Vec::new(),
            contests: Contests::default(),
            trace_keys: false,
            sizes,
            spelled_symbols,
            learned: Rc::default(),
            natives,
            automata: HashMap::new(),
            predicates: HashMap::new(),
        }
    }

    /// With its look-arounds still guards, to be resolved in a wider scope.
    pub fn open(&mut self, node: NodeId, mode: Mode) -> Result<Rc<Automaton>, Fault> {
        self.at_stage(node, mode, Stage::Open)
    }

    /// As a whole: its look-arounds see its own input.
    pub fn closed(&mut self, node: NodeId, mode: Mode) -> Result<Rc<Automaton>, Fault> {
        self.at_stage(node, mode, Stage::Closed)
    }

    /// Closed, and with only its best paths.
    pub fn settled(&mut self, node: NodeId, mode: Mode) -> Result<Rc<Automaton>, Fault> {
        self.at_stage(node, mode, Stage::Settled)
    }

    /// Closed, and with no choices: where an edge had several outputs, two are kept.
    pub fn runnable(&mut self, node: NodeId) -> Result<Rc<Automaton>, Fault> {
        self.runnable_in(node, Mode::default())
    }

    /// The same inside other expressions.
    pub fn runnable_in(&mut self, node: NodeId, mode: Mode) -> Result<Rc<Automaton>, Fault> {
        self.at_stage(node, mode, Stage::Runnable)
    }

    /// What an expression reads, with `EPSILON` edges or with guards but never both.
    pub fn language(&mut self, node: NodeId, fold: bool) -> Result<Rc<Automaton>, Fault> {
        let mode = Mode { fold, language: true, ..Mode::default() };
        if glushkov::is_regular(&self.program.node(node).expr) {
            self.at_stage(node, mode, Stage::Linear)
        } else {
            self.open(node, mode)
        }
    }

    /// As [`language`](Self::language), with no guards.
    pub fn closed_language(&mut self, node: NodeId) -> Result<Rc<Automaton>, Fault> {
        let language = self.language(node, false)?;
        if self.store.predicates_of(&language).is_empty() {
            return Ok(language);
        }
        self.closed(node, Mode { language: true, ..Mode::default() })
    }

    /// Runs `work`, which has a fallback, on part of the budget. `None` if that was not enough.
    pub fn attempt<T>(
        &mut self,
        share: Budget,
        work: impl FnOnce(&mut Self) -> Result<T, Fault>,
    ) -> Result<Option<T>, Fault> {
        let loan = self.store.budget.lend(share);
        let result = work(self);
        self.store.budget.take_back(loan);
        match result {
            Err(fault) if fault.code() == ErrorCode::Limit => Ok(None),
            other => other.map(Some),
        }
    }

    /// Runs `work` on a budget of its own, and forgets the endless repetitions that it meets.
    pub fn aside<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let mut fresh = Budget::new(self.program.settings.state_limit, self.spelled_symbols);
        // Work that has a fallback gets only half of what is left.
        fresh.steps *= 2;
        let (budget, endless) =
            (std::mem::replace(&mut self.store.budget, fresh), self.endless.len());
        let result = work(self);
        self.store.budget = budget;
        self.endless.truncate(endless);
        result
    }

    fn at_stage(&mut self, node: NodeId, mode: Mode, stage: Stage) -> Result<Rc<Automaton>, Fault> {
        if let Some(known) = self.automata.get(&(node, mode, stage)) {
            return Ok(known.clone());
        }
        let span = self.program.node(node).span;
        let automaton = match stage {
            Stage::Open => self.build(node, mode)?,
            Stage::Closed => {
                let open = self.open(node, mode)?;
                self.close(open, mode).blame(span)?
            }
            Stage::Settled => {
                let closed = self.closed(node, mode)?;
                self.settle(closed, mode, false).blame(span)?
            }
            Stage::Linear => {
                self.check_size(node)?;
                let Some(terms) = Terms::new(self.program, self, node, mode.fold, true)? else {
                    return self.open(node, mode);
                };
                self.positions += terms.positions;
                let language = gulan::build(&mut self.store.budget, &terms).blame(span)?;
                self.tidy(language, mode)
            }
            Stage::Runnable => {
                let closed = self.closed(node, mode)?;
                self.expand(closed, 2).blame(span)?
            }
        };
        self.automata.insert((node, mode, stage), automaton.clone());
        Ok(automaton)
    }

    fn tidy(&mut self, automaton: Automaton, mode: Mode) -> Rc<Automaton> {
        Rc::new(minimise(&mut self.store, automaton, mode.ordered))
    }

    fn close(&mut self, mut automaton: Rc<Automaton>, mode: Mode) -> Pass<Rc<Automaton>> {
        self.seal(&mut automaton);
        if self.store.guards.len() == 1 || self.store.predicates_of(&automaton).is_empty() {
            return Ok(automaton);
        }
        let closed = context::close(&mut self.store, &automaton)?;
        Ok(self.tidy(closed, mode))
    }

    /// Drops the copies of a next symbol that never comes.
    fn seal(&mut self, automaton: &mut Rc<Automaton>) {
        let dangles = |edge: &Edge| {
            edge.label == END
                && edge.output != 0
                && self.store.outputs.get(edge.output).contains(&COPY)
        };
        if automaton.edges.iter().any(dangles) {
            for edge in Rc::make_mut(automaton).edges.iter_mut().filter(|edge| edge.label == END) {
                edge.output = self.store.fill(edge.output, &[]);
            }
        }
    }

    /// Removes the paths that lose by weight and, with `break_ties`, by order.
    fn settle(
        &mut self,
        automaton: Rc<Automaton>,
        mode: Mode,
        break_ties: bool,
    ) -> Pass<Rc<Automaton>> {
        if !break_ties && !automaton.is_weighted() {
            return Ok(automaton);
        }
        let settled = Subsets::new(&mut self.store, &automaton, break_ties)?
            .settled(&mut self.store, &automaton)?;
        if self.store.tracing {
            self.contests.record(&self.store, &automaton, &settled);
        }
        Ok(self.tidy(settled, mode))
    }

    /// Keeps `most` outputs of each edge that has a choice.
    pub fn expand(&mut self, automaton: Rc<Automaton>, most: usize) -> Pass<Rc<Automaton>> {
        if self.store.choices.is_empty() {
            Ok(automaton)
        } else {
            choices::expand(&mut self.store, &automaton, most).map(Rc::new)
        }
    }
}
