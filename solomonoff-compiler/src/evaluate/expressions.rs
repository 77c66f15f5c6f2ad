//! Which construction or operation makes each kind of expression.

use super::learn::{self, Machine};
use super::natives::{check_templates, nested};
use super::{Evaluator, Operand};
use crate::automaton::algebra::{case, compose, context, filter, match_case, replace, reverse};
use crate::automaton::construct::fold::Folder;
use crate::automaton::construct::{Mode, Operands, dictionary, glushkov};
use crate::automaton::{
    Automaton, Blame, END, Overrun, Pass, Predicate, Role, Side, Store, Symbol,
};
use crate::diagnostic::source::Span;
use crate::diagnostic::{ErrorCode, Fault};
use crate::program::{COPY, Expr, Function, Lesson, Native, NodeId};
use std::rc::Rc;

impl Evaluator<'_> {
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

    pub(super) fn build(&mut self, id: NodeId, mode: Mode) -> Result<Rc<Automaton>, Fault> {
        let node = self.program.node(id);
        check_templates(self.program, id)?;
        // Where outputs decide what is read, they are needed even for a language.
        let whole = Mode { language: false, ..mode };
        let automaton = match node.expr {
            Expr::Table(_) => return self.table(id, mode, false),
            Expr::Call(Function::IgnoreCase, body) => {
                return self.open(body, Mode { fold: true, ..mode });
            }
            Expr::Call(Function::MatchCase, body) => {
                let body = self.open(body, Mode { fold: true, recased_later: false, ..mode })?;
                if mode.language || mode.recased_later {
                    return Ok(body);
                }
                match_case::refuse_choices(&self.store, &body, node.span)?;
                match_case::match_case(&mut self.store, &body)
            }
            Expr::Call(
                Function::Upper | Function::Lower | Function::First | Function::Escape,
                body,
            ) if mode.language => {
                return self.open(body, mode);
            }
            Expr::Call(function @ (Function::Upper | Function::Lower | Function::Escape), body) => {
                let body = self.open(body, mode)?;
                case::recase(&mut self.store, &body, function)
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
                self.replace(&rule, node.span, None)
            }
            Expr::Call(Function::Reverse, body) => {
                let body = self.unweighted(body, mode)?;
                reverse::reverse(&mut self.store, &body)
            }
            Expr::Call(Function::Inverse, body) => {
                let body = self.settled(body, Mode { fold: false, ..whole })?;
                compose::inverse(&mut self.store, &body).map(|inverse| self.folded(inverse, mode))
            }
            Expr::Cost(_) if mode.language => Ok(Automaton::literal(&[])),
            Expr::Cost(_) => return Err(outside_cheapest(node.span)),
            Expr::Refused(_) if mode.language => {
                return self.open(self.program.with_costs[&id], mode);
            }
            Expr::Refused(ref fault) => return Err(fault.clone()),
            Expr::Native(Native::Cheapest(body)) if mode.language => {
                return self.closed(body, mode);
            }
            Expr::Native(ref native) if mode.language && native.is_total() => {
                Ok(Automaton::any_text(&mut self.store.labels, 0))
            }
            Expr::Native(Native::Unicode(function)) => {
                let copy = self.store.outputs.intern(&[COPY]);
                let text = Automaton::any_text(&mut self.store.labels, copy);
                return self.respelled(&text, (function, id), mode);
            }
            Expr::Native(ref native) => return Err(nested(self.program, id, native)),
            // A call such as `title(e)` keeps the weights and the look-arounds of `e`.
            Expr::Compose(ref stages)
                if let [body, last] = stages[..]
                    && let Some(function) = self.unicode_function(last) =>
            {
                let body = self.open(body, mode)?;
                return if mode.language {
                    Ok(body)
                } else {
                    self.respelled(&body, (function, last), mode)
                };
            }
            // A last stage that accepts everything has no say in what is read.
            Expr::Compose(ref stages)
                if mode.language
                    && let Some(needed) = self.without_total_natives(stages) =>
            {
                if let [only] = *needed {
                    return self.closed(only, mode);
                }
                let first = self.settled(needed[0], whole)?;
                return self.cascade(first, needed, whole);
            }
            Expr::Compose(ref stages) => {
                let first = self.settled(stages[0], whole)?;
                return self.cascade(first, stages, whole);
            }
            Expr::Filter { body, language, keep } => {
                let (body, language) =
                    (self.open(body, mode)?, self.language(language, mode.fold)?);
                filter::filter(&mut self.store, &body, &language, keep, mode.ordered)
            }
            Expr::Learn(ref lesson) => {
                let learned = self.learn(id, lesson)?.automaton(&mut self.store, node.span);
                Ok(self.folded(if mode.language { learned.language() } else { learned }, mode))
            }
            _ => Ok(self.glushkov(id, mode, true)?),
        };
        Ok(self.tidy(automaton.blame(node.span)?, mode))
    }

    /// The stages up to the last that may reject, if that leaves out a native.
    fn without_total_natives<'s>(&self, stages: &'s [NodeId]) -> Option<&'s [NodeId]> {
        let last = stages.iter().rposition(|&stage| !self.is_plainly_total(Operand::new(stage)));
        let (needed, rest) = stages.split_at(last.unwrap_or(0) + 1);
        rest.iter().any(|&stage| self.program.stands_alone(stage)).then_some(needed)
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
            dictionary::in_file_order(store, table, mode.fold)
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

    /// What the `lesson` of `node` teaches.
    pub fn learn(&mut self, node: NodeId, lesson: &Lesson) -> Result<Rc<Machine>, Fault> {
        if let Some(known) = self.learned.borrow().get(&node) {
            return Ok(known.clone());
        }
        let domain = lesson.domain.map(|domain| self.closed_language(domain)).transpose()?;
        let (settings, span) = (&self.program.settings, self.program.node(node).span);
        let machine =
            learn::learn(&mut self.store, &lesson.samples, domain.as_deref(), settings, span)?;
        Ok(self.learned.borrow_mut().entry(node).or_insert(Rc::new(machine)).clone())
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

    pub(super) fn replace(
        &mut self,
        rule: &Automaton,
        span: Span,
        input: Option<&[Symbol]>,
    ) -> Pass<Automaton> {
        let trail = self.store.trail(span, Role::Read);
        replace::replace(&mut self.store, rule, trail, input)
    }

    /// `so_far` is the automaton of the first of `stages`.
    pub(super) fn cascade(
        &mut self,
        mut so_far: Rc<Automaton>,
        stages: &[NodeId],
        mode: Mode,
    ) -> Result<Rc<Automaton>, Fault> {
        // The link that has added the most.
        let mut before = stages[0];
        for &stage in &stages[1..] {
            // Alone, `nfc(e)` may have no automaton, where it has one for what comes before it.
            if let Some(function) = self.unicode_function(stage) {
                so_far = self.respelled(&so_far, (function, stage), mode)?;
                continue;
            }
            if let Expr::Compose(links) = &self.program.node(stage).expr
                && let [body, last] = links[..]
                && self.unicode_function(last).is_some()
            {
                so_far = self.cascade(so_far, &[before, body, last], mode)?;
                continue;
            }
            let next = self.settled(stage, mode)?;
            let composed = compose::compose(&mut self.store, &so_far, &next).map_err(|_| {
                let larger = if next.edges.len() >= so_far.edges.len() { stage } else { before };
                too_large_to_merge(self.program.node(larger).span)
            })?;
            if next.edges.len() >= so_far.edges.len() {
                before = stage;
            }
            so_far = self.tidy(composed, mode);
        }
        Ok(so_far)
    }
}

fn too_large_to_merge(link: Span) -> Fault {
    let message = "merged with the rest of its cascade, this is larger than the limit allows";
    Fault::new(ErrorCode::Limit, link, message).help(
        "a cascade runs in stages only as the whole grammar; inside another operator, in an \
         `export` or in an assertion other than `maps` it must be one automaton",
    )
}

/// The error for a cost that nothing adds up.
fn outside_cheapest(span: Span) -> Fault {
    Fault::new(ErrorCode::Unsupported, span, "a cost means something only inside `cheapest`").help(
        "put `cheapest(…)` round the whole expression; to prefer one alternative without adding up, use a weight",
    )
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
