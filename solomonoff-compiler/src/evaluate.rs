//! Gives each expression its automaton, by calling the constructions and the algebra.

use crate::algebra::subsets::Subsets;
use crate::algebra::{case, choices, compose, context, filter, replace, reverse};
use crate::automaton::{
    Automaton, Budget, COPY, END, Edge, Overrun, Pass, Predicate, Role, Site, Store, Symbol,
};
use crate::construct::fold::Folder;
use crate::construct::terms::Terms;
use crate::construct::{Mode, Operands, dictionary, glushkov, gulan};
use crate::diagnostic::Fault;
use crate::learn::{Lesson, Machine};
use crate::limits::{self, Blame};
use crate::optimize::minimise::minimise;
use crate::program::{Expr, Function, NodeId, Program, Side};
use crate::source::Span;
use crate::verify::trace::{Trace, trace};
use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

/// Edges of a rule beyond which running it on one input does not build the whole `replace`.
const LARGE_RULE: usize = 2000;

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
    pub entered: BTreeSet<Site>,
    pub won: BTreeSet<Site>,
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
    automata: HashMap<(NodeId, Mode, Stage), Rc<Automaton>>,
    predicates: HashMap<(NodeId, Side, bool), u32>,
}

impl<'p> Evaluator<'p> {
    pub fn new(program: &'p Program) -> Self {
        Evaluator::with(program, glushkov::sizes(program).into(), false)
    }

    /// A fresh evaluator whose edges record where in the grammar they come from.
    pub fn tracer(&self) -> Self {
        Evaluator::with(self.program, self.sizes.clone(), true)
    }

    fn with(program: &'p Program, sizes: Rc<[u64]>, tracing: bool) -> Self {
        let states =
            program.settings.state_limit + limits::STATES_PER_SYMBOL * program.spelled_symbols();
        Evaluator {
            program,
            store: Store::new(program.settings.bytes, Budget::new(states), tracing),
            positions: 0,
            endless: Vec::new(),
            contests: Contests::default(),
            trace_keys: false,
            sizes,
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
        self.at_stage(node, Mode::default(), Stage::Runnable)
    }

    /// What an expression reads, with `EPSILON` edges or with guards but never both.
    pub fn language(&mut self, node: NodeId, fold: bool) -> Result<Rc<Automaton>, Fault> {
        let mode = Mode { fold, ordered: false, language: true };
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

    fn expand(&mut self, automaton: Rc<Automaton>, most: usize) -> Pass<Rc<Automaton>> {
        if self.store.choices.is_empty() {
            Ok(automaton)
        } else {
            choices::expand(&mut self.store, &automaton, most).map(Rc::new)
        }
    }

    /// Refuses at once what would expand past the limit, at the innermost expression that does.
    pub fn check_size(&self, mut node: NodeId) -> Result<(), Fault> {
        let too_large = |id: &NodeId| self.sizes[id.0 as usize] > self.store.budget.states;
        if !too_large(&node) {
            return Ok(());
        }
        while let Some(operand) =
            self.program.node(node).expr.operands().into_iter().find(too_large)
        {
            node = operand;
        }
        Err(Overrun::States).blame(self.program.node(node).span)
    }

    fn build(&mut self, id: NodeId, mode: Mode) -> Result<Rc<Automaton>, Fault> {
        let node = self.program.node(id);
        // Where outputs decide what is read, they are needed even for a language.
        let whole = Mode { language: false, ..mode };
        let automaton = match node.expr {
            Expr::Table(_) => return self.table(id, mode, false),
            Expr::Call(Function::IgnoreCase, body) => {
                return self.open(body, Mode { fold: true, ..mode });
            }
            Expr::Call(Function::Upper | Function::Lower | Function::First, body)
                if mode.language =>
            {
                return self.open(body, mode);
            }
            Expr::Call(function @ (Function::Upper | Function::Lower), body) => {
                let body = self.open(body, mode)?;
                case::recase(&mut self.store, &body, function == Function::Upper)
            }
            Expr::Call(Function::First, body)
                if matches!(self.program.node(body).expr, Expr::Table(_))
                    && !mode.fold
                    && !mode.ordered =>
            {
                return self.table(body, mode, true);
            }
            Expr::Call(Function::First, body) => {
                let body = self.open(body, Mode { ordered: true, ..mode })?;
                return self
                    .expand(body, 1)
                    .and_then(|body| self.settle(body, mode, true))
                    .blame(node.span);
            }
            Expr::Call(Function::Replace, rule) => {
                let rule = self.unweighted(rule, mode)?;
                self.replace(&rule, node.span)
            }
            Expr::Call(Function::Reverse, body) => {
                let body = self.unweighted(body, mode)?;
                reverse::reverse(&mut self.store, &body)
            }
            Expr::Call(Function::Inverse, body) => {
                let body = self.settled(body, Mode { fold: false, ..whole })?;
                compose::inverse(&mut self.store, &body).map(|inverse| self.folded(inverse, mode))
            }
            Expr::Compose(ref stages) => {
                let first = self.settled(stages[0], whole)?;
                return self.cascade(first, &stages[1..], whole);
            }
            Expr::Filter { body, language, keep } => {
                let (body, language) =
                    (self.open(body, mode)?, self.language(language, mode.fold)?);
                filter::filter(&mut self.store, &body, &language, keep, mode.ordered)
            }
            Expr::Learn(ref lesson) => {
                let learned = self.learn(lesson, node.span)?.automaton(&mut self.store, node.span);
                Ok(self.folded(if mode.language { learned.language() } else { learned }, mode))
            }
            _ => Ok(self.glushkov(id, mode, true)?),
        };
        Ok(self.tidy(automaton.blame(node.span)?, mode))
    }

    /// Before minimisation. Without `share` it has a state for each symbol, and one more.
    pub fn glushkov(&mut self, node: NodeId, mode: Mode, share: bool) -> Result<Automaton, Fault> {
        self.check_size(node)?;
        let built = glushkov::build(self.program, self, node, mode, share)?;
        self.positions += built.positions;
        self.endless.extend(built.endless);
        Ok(built.automaton)
    }

    fn table(&mut self, id: NodeId, mode: Mode, first_only: bool) -> Result<Rc<Automaton>, Fault> {
        let node = self.program.node(id);
        let Expr::Table(table) = &node.expr else { return self.open(id, mode) };
        self.positions += table.key_symbols();
        let store = &mut self.store;
        let built = if mode.ordered {
            dictionary::in_file_order(store, table)
        } else {
            dictionary::minimal(store, table, first_only)
        };
        let mut automaton = self.folded(built.blame(node.span)?, mode);
        if self.trace_keys {
            let trail = self.store.trail(node.span, Role::Read);
            for edge in automaton.edges.iter_mut().filter(|edge| edge.label != END) {
                edge.trail = self.store.concat_trails(trail, edge.trail).blame(node.span)?;
            }
        }
        if first_only {
            automaton.edges.iter_mut().for_each(|edge| edge.weight = 0);
        }
        Ok(if mode.language { self.tidy(automaton.language(), mode) } else { Rc::new(automaton) })
    }

    pub fn learn(&mut self, lesson: &'p Lesson, span: Span) -> Result<&'p Machine, Fault> {
        let domain = lesson.domain.map(|domain| self.closed_language(domain)).transpose()?;
        lesson.learn(&mut self.store, domain.as_deref(), &self.program.settings, span)
    }

    fn folded(&mut self, mut automaton: Automaton, mode: Mode) -> Automaton {
        if mode.fold {
            Folder::default().automaton(&mut self.store, &mut automaton);
        }
        automaton
    }

    /// Settled, but with its look-arounds still open.
    fn unweighted(&mut self, node: NodeId, mode: Mode) -> Result<Rc<Automaton>, Fault> {
        let mut automaton = self.open(node, mode)?;
        self.seal(&mut automaton);
        self.settle(automaton, mode, false).blame(self.program.node(node).span)
    }

    fn replace(&mut self, rule: &Automaton, span: Span) -> Pass<Automaton> {
        let trail = self.store.trail(span, Role::Read);
        replace::replace(&mut self.store, rule, trail)
    }

    fn cascade(
        &mut self,
        mut so_far: Rc<Automaton>,
        stages: &[NodeId],
        mode: Mode,
    ) -> Result<Rc<Automaton>, Fault> {
        for &stage in stages {
            let next = self.settled(stage, mode)?;
            let composed = compose::compose(&mut self.store, &so_far, &next)
                .blame(self.program.node(stage).span)?;
            so_far = self.tidy(composed, mode);
        }
        Ok(so_far)
    }

    /// The rule of an expression that is one `replace`, and its mode.
    pub fn as_replace(&self, mut node: NodeId) -> Option<(NodeId, Mode)> {
        let mut mode = Mode::default();
        loop {
            match self.program.node(node).expr {
                Expr::Call(Function::IgnoreCase, body) => (node, mode.fold) = (body, true),
                Expr::Call(Function::Replace, rule) => return Some((rule, mode)),
                _ => return None,
            }
        }
    }

    /// The best paths for one input. Large expressions are built only as far as it needs.
    pub fn paths(&mut self, node: NodeId, input: &[Symbol]) -> Result<Trace, Fault> {
        let span = self.program.node(node).span;
        let automaton = match self.for_input(node, input)? {
            Some(part) => self.expand(part, 2).blame(span)?,
            None => self.runnable(node)?,
        };
        trace(&mut self.store, &automaton, input).blame(span)
    }

    /// A smaller automaton that has the same paths for `input`, if it accepts that.
    fn for_input(
        &mut self,
        node: NodeId,
        input: &[Symbol],
    ) -> Result<Option<Rc<Automaton>>, Fault> {
        let span = self.program.node(node).span;
        if let Some((rule, mode)) = self.as_replace(node) {
            let (whole, rule_span) = (self.open(rule, mode)?, self.program.node(rule).span);
            if whole.edges.len() > LARGE_RULE {
                let mut usable =
                    Rc::new(replace::usable_on(&mut self.store, &whole, input).blame(span)?);
                self.seal(&mut usable);
                let usable = self.settle(usable, mode, false).blame(rule_span)?;
                return Ok(Some(Rc::new(self.replace(&usable, span).blame(span)?)));
            }
        }
        let Expr::Compose(stages) = &self.program.node(node).expr else { return Ok(None) };
        if !self.store.tracing {
            return Ok(None);
        }
        let first = self
            .for_input(stages[0], input)?
            .map_or_else(|| self.settled(stages[0], Mode::default()), Ok)?;
        let first = filter::filter(&mut self.store, &first, &Automaton::literal(input), true, true)
            .blame(span)?;
        let composed = self.cascade(Rc::new(first), &stages[1..], Mode::default())?;
        Ok(Some(composed).filter(|composed| !composed.edges.is_empty()))
    }
}

impl Operands for Evaluator<'_> {
    fn store(&mut self) -> &mut Store {
        &mut self.store
    }

    fn automaton(&mut self, node: NodeId, mode: Mode) -> Result<Rc<Automaton>, Fault> {
        self.open(node, mode)
    }

    fn predicate(&mut self, side: Side, node: NodeId, fold: bool) -> Result<u32, Fault> {
        if let Some(&known) = self.predicates.get(&(node, side, fold)) {
            return Ok(known);
        }
        let language = self.language(node, fold)?;
        let symbols = context::single_symbols(&mut self.store, &language);
        let predicate = self.store.predicate(Predicate { side, language, symbols });
        self.predicates.insert((node, side, fold), predicate);
        Ok(predicate)
    }
}
