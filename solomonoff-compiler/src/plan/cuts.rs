//! Decides where a cascade is cut into stages.
//!
//! Neighbours are merged while that is cheap, since one table is read once and holds back the least.
//! A cut is kept unless it would show: where a part is no function by itself, where a later part can
//! reject, and where a part holds back without bound although the whole might not.

use super::candidates;
use super::draft::MOST_STAGES;
use super::stage::{Engine, Options, Stage, Stop};
use super::subject::{SMALL_PRODUCT, Subject, product_share, product_size};
use super::tries::recasing;
use crate::automaton::{Automaton, Blame, Budget, Symbol};
use crate::diagnostic::{ErrorCode, Fault};
use crate::evaluate::{Evaluator, Operand};
use crate::ordered::Sort;
use crate::program::{Expr, Function, NodeId};
use std::ops::Range;
use std::rc::Rc;

/// Work that a cheap merge may take: this much, and more for each edge of the links that it joins.
const MERGE_STEPS: u64 = 1_500_000;
const MERGE_STEPS_PER_EDGE: u64 = 40;
/// Up to here the order of merging makes no difference worth a try.
const FEW_EDGES: u64 = 500;
/// The estimate of a whole cascade's edges up to which it is merged so that no cut shows.
const FEASIBLE_EDGES: u64 = 20_000_000;
const WHOLE_SHARE: Budget = Budget { states: u64::MAX, steps: 60_000_000 };

const LARGE_BEFORE: &str = "the stage before is too large to merge with";
const LARGE_ITSELF: &str = "it is too large to merge with the stage before";
const LARGE_PRODUCT: &str = "merged with the stage before, it would be far larger than both";
const NOT_DETERMINISTIC: &str = "merged with the stage before, it could not be determinised";
const WIDE_MAP: &str = "merged with the stage before, a map of characters would take two passes";

/// Classes past which two passes have no short cut.
const MANY_CLASSES: u32 = 255;

/// Neighbouring links of a cascade that are to be one stage.
struct Group {
    links: Range<usize>,
    /// Closed and settled. One link has none if it is too large.
    automaton: Option<Rc<Automaton>>,
    /// Of its links' own automata together.
    edges: u64,
    cut: Option<&'static str>,
}

impl Group {
    fn size(&self) -> Option<u64> {
        self.automaton.as_ref().map(|automaton| automaton.edges.len() as u64)
    }
}

struct Cascade<'e, 'p> {
    evaluator: &'e mut Evaluator<'p>,
    whole: Operand,
    links: Vec<Operand>,
    /// Whether `first` stands round it. That changes nothing as long as every stage is a function.
    is_under_first: bool,
    options: Options,
}

pub(super) fn stages(
    evaluator: &mut Evaluator<'_>,
    root: NodeId,
    options: Options,
) -> Result<Vec<Stage>, Stop> {
    let (whole, mut inner) = (Operand::new(root), Operand::new(root));
    if let Expr::Call(Function::First, body) = evaluator.program.node(root).expr
        && has_large_rule(evaluator, Operand::new(body))?
    {
        inner.node = body;
    }
    let (links, is_under_first) = (evaluator.operands(inner), inner != whole);
    let mut cascade = Cascade { evaluator, whole, links, is_under_first, options };
    if !options.may_cut || cascade.links.len() == 1 && !is_under_first {
        return cascade.as_one();
    }
    let groups = cascade.groups()?;
    let Some(stages) = cascade.plan(groups)? else { return cascade.as_one() };
    if stages.len() > MOST_STAGES {
        return cascade.merged_if_feasible()?.ok_or_else(|| too_many(&stages).into());
    }
    if stages.len() > 1 && options.cuts.is_none() && cascade.would_show(&stages)? {
        return Ok(cascade.merged_if_feasible()?.unwrap_or(stages));
    }
    Ok(stages)
}

/// The error for a plan of more than [`MOST_STAGES`].
pub(super) fn too_many(stages: &[Stage]) -> Fault {
    let message = format!(
        "this cascade needs more than {MOST_STAGES} stages, and this is the first too many"
    );
    Fault::new(ErrorCode::Limit, stages[MOST_STAGES].span, message)
        .help("make it two transducers, and apply one after the other")
}

/// Whether a link of `whole` is a `replace` that is too large to merge with anything.
pub(super) fn has_large_rule(evaluator: &mut Evaluator<'_>, whole: Operand) -> Result<bool, Fault> {
    for link in evaluator.operands(whole) {
        if rule_of(evaluator, link)?.is_some_and(|rule| product_size(&rule) > SMALL_PRODUCT) {
            return Ok(true);
        }
    }
    Ok(false)
}

fn rule_of(evaluator: &mut Evaluator<'_>, link: Operand) -> Result<Option<Rc<Automaton>>, Fault> {
    let rule = recasing::plain_rule(evaluator, link).or(evaluator.as_replace(link));
    rule.map(|rule| evaluator.open(rule.node, rule.mode)).transpose()
}

impl Cascade<'_, '_> {
    fn as_one(&mut self) -> Result<Vec<Stage>, Stop> {
        let stage = candidates::of_operand(self.evaluator, self.whole, self.options.earliest)?;
        Ok(vec![Stage { links: self.links.len(), ..stage }])
    }

    /// Merges from the left, for as long as each merge is cheap.
    fn groups(&mut self) -> Result<Vec<Group>, Fault> {
        let (mut groups, mut index): (Vec<Group>, _) = (Vec::new(), 0);
        while index < self.links.len() {
            let mut next = self.group_of(index)?;
            // A merge costs about the edges of its larger side, so small links go in together.
            let room = groups.last().and_then(Group::size).map_or(0, |edges| edges / 2);
            while room > FEW_EDGES && next.links.end < self.links.len() {
                let following = self.group_of(next.links.end)?;
                let is_small = |group: &Group| group.size().is_some_and(|edges| edges < room);
                let steps = MERGE_STEPS_PER_EDGE * room;
                if !is_small(&next)
                    || !is_small(&following)
                    || self.absorb(&mut next, &following, steps).is_err()
                {
                    break;
                }
            }
            index = next.links.end;
            if let Some(last) = groups.last_mut() {
                // The share follows the links, and not what has been merged, or it could double
                // each time.
                let steps = MERGE_STEPS + MERGE_STEPS_PER_EDGE * (last.edges + next.edges);
                let Err(reason) = self.absorb(last, &next, steps) else { continue };
                next.cut = Some(reason);
            }
            groups.push(next);
        }
        Ok(groups)
    }

    fn group_of(&mut self, index: usize) -> Result<Group, Fault> {
        let automaton = self.small_automaton(self.links[index])?;
        let edges = automaton.as_ref().map_or(0, |automaton| automaton.edges.len() as u64);
        Ok(Group { links: index..index + 1, automaton, edges, cut: None })
    }

    /// A link's settled automaton, unless that is out of proportion to the link.
    fn small_automaton(&mut self, link: Operand) -> Result<Option<Rc<Automaton>>, Fault> {
        let share = match rule_of(self.evaluator, link)? {
            _ if self.links.len() == 1 => return Ok(None),
            Some(rule) if product_size(&rule) > SMALL_PRODUCT => return Ok(None),
            Some(rule) => product_share(&rule),
            None => product_share(&*self.evaluator.closed(link.node, link.mode)?),
        };
        self.evaluator.attempt(share, |evaluator| evaluator.settled(link.node, link.mode))
    }

    /// Merges `next` into `last` within `steps`, or says why they stay apart.
    fn absorb(&mut self, last: &mut Group, next: &Group, steps: u64) -> Result<(), &'static str> {
        if self.options.cuts.is_some_and(|cuts| cuts >> (last.links.end - 1).min(63) & 1 == 1) {
            return Err("it was asked for");
        }
        let first = last.automaton.as_ref().ok_or(LARGE_BEFORE)?;
        let second = next.automaton.as_ref().ok_or(LARGE_ITSELF)?;
        let loan = self.evaluator.store.budget.lend(Budget { states: u64::MAX, steps });
        let merged = self.evaluator.merge(first, second);
        self.evaluator.store.budget.take_back(loan);
        last.automaton = Some(merged.map_err(|_| LARGE_PRODUCT)?);
        (last.links.end, last.edges) = (next.links.end, last.edges + next.edges);
        Ok(())
    }

    /// A stage for each group, after merging any that is no function with a neighbour. `None` if
    /// only the whole cascade can tell whether it is one.
    fn plan(&mut self, mut groups: Vec<Group>) -> Result<Option<Vec<Stage>>, Stop> {
        if let ([Group { automaton: Some(merged), .. }], false) = (&groups[..], self.is_under_first)
        {
            self.evaluator.remember(self.whole.node, merged.clone());
        }
        let (mut planned, is_one): (Vec<Vec<Stage>>, _) = (Vec::new(), groups.len() == 1);
        while let Some(group) = groups.get(planned.len()) {
            let input = match self.plan_group(group) {
                Ok(stages) => {
                    planned.push(stages);
                    continue;
                }
                Err(Stop::Conflict(..)) if self.is_under_first => return Ok(None),
                Err(Stop::Conflict(_, input)) if !is_one => input,
                Err(stop) => return Err(stop),
            };
            if !has_large_rule(self.evaluator, self.whole)? {
                return Ok(None);
            }
            if group.links.len() == 1 && self.others_keep(&group.links, &input)? {
                return Err(Stop::Conflict(self.links[group.links.start], input));
            }
            // The stage before may never write what this one cannot decide, and the one after may
            // make the outputs the same.
            let at = planned.len();
            let pairs = [at.checked_sub(1), Some(at).filter(|at| at + 1 < groups.len())];
            let Some((first, joined, stages)) =
                self.first_function(&groups, pairs.into_iter().flatten())?
            else {
                return Ok(None);
            };
            groups.splice(first..first + 2, [joined]);
            planned.truncate(first);
            planned.push(stages);
        }
        Ok(Some(planned.into_iter().flatten().collect()))
    }

    /// Of the pairs of groups that start at `firsts`, the first that is a function once merged.
    fn first_function(
        &mut self,
        groups: &[Group],
        firsts: impl Iterator<Item = usize>,
    ) -> Result<Option<(usize, Group, Vec<Stage>)>, Stop> {
        for first in firsts.filter(|_| groups.len() > 2) {
            let links = groups[first].links.start..groups[first + 1].links.end;
            let Some(automaton) = self.product(links.clone())? else { continue };
            let joined = Group { links, automaton: Some(automaton), ..groups[first] };
            match self.plan_group(&joined) {
                Ok(stages) => return Ok(Some((first, joined, stages))),
                Err(Stop::Conflict(..)) => {}
                Err(stop) => return Err(stop),
            }
        }
        Ok(None)
    }

    /// One stage, unless merging has lost the deterministic engines that the links have apart, or
    /// the byte map of one such as `lower(copy(.*))`.
    fn plan_group(&mut self, group: &Group) -> Result<Vec<Stage>, Stop> {
        let (links, earliest) = (&self.links[group.links.clone()], self.options.earliest);
        let stage = match links {
            &[only] => candidates::of_operand(self.evaluator, only, earliest)?,
            _ => {
                let subject = Subject::with(self.evaluator, self.whole, group.automaton.clone());
                let span = subject.evaluator.program.node(links[0].node).span;
                let stage = candidates::first_fit(subject, earliest)?;
                let is_total = stage.is_total
                    || links.iter().all(|&link| self.evaluator.is_plainly_total(link));
                Stage { span, links: links.len(), is_total, ..stage }
            }
        };
        let is_wide = stage.engine == Engine::TwoPass
            && stage.class_count() > MANY_CLASSES
            && links.len() == 2;
        if (is_wide || stage.engine == Engine::Sparse && links.len() > 1)
            && self.options == Options::FREE
        {
            let alone = |&link| candidates::of_operand(self.evaluator, link, earliest).ok();
            let apart: Option<Vec<Stage>> = links.iter().map(alone).collect();
            let is_better = |apart: &Vec<Stage>| {
                apart.len() <= MOST_STAGES
                    && apart.iter().all(|stage| stage.engine != Engine::Sparse)
                    && apart[1..].iter().all(|stage| stage.is_total)
                    && (!is_wide || apart[1].engine == Engine::OnePass && apart[1].minimised.0 == 1)
            };
            if let Some(apart) = apart.filter(is_better) {
                let reason = if is_wide { WIDE_MAP } else { NOT_DETERMINISTIC };
                let cuts = std::iter::once(group.cut).chain(std::iter::repeat(Some(reason)));
                return Ok(apart
                    .into_iter()
                    .zip(cuts)
                    .map(|(stage, cut)| Stage { cut, ..stage })
                    .collect());
            }
        }
        Ok(vec![Stage { cut: group.cut, ..stage }])
    }

    /// Whether every link outside `inside` writes `text` for `text`.
    fn others_keep(&mut self, inside: &Range<usize>, text: &[Symbol]) -> Result<bool, Fault> {
        for others in [&self.links[..inside.start], &self.links[inside.end..]] {
            let passage = self.evaluator.pass_through(others, text)?;
            if passage.stopped.is_some() || passage.text != text {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether one table could reject sooner than these stages, or bound a delay that they do not.
    fn would_show(&mut self, stages: &[Stage]) -> Result<bool, Fault> {
        if stages[1..].iter().any(|stage| !stage.is_total) {
            return Ok(true);
        }
        let (mut start, mut could_be_bounded) = (0, false);
        for stage in stages {
            let links = start..start + stage.links;
            start = links.end;
            match &stage.growing_delay {
                _ if stage.draft.bounds.max_delay.is_some() => {}
                // A growing delay that the other links do not touch is the whole cascade's too.
                Some(growing) if !self.others_keep(&links, &growing.example())? => {
                    could_be_bounded = true
                }
                _ => return Ok(false),
            }
        }
        Ok(could_be_bounded)
    }

    /// The whole cascade as one stage, if its sizes give that a chance and it fits its share.
    fn merged_if_feasible(&mut self) -> Result<Option<Vec<Stage>>, Stop> {
        let links = 0..self.links.len();
        let Some(automaton) = self.product(links.clone())? else { return Ok(None) };
        let group = Group { links, automaton: Some(automaton), edges: 0, cut: None };
        let loan = self.evaluator.store.budget.lend(Budget { steps: u64::MAX, ..WHOLE_SHARE });
        let planned = self.plan_group(&group);
        self.evaluator.store.budget.take_back(loan);
        match planned {
            Err(Stop::Fault(fault)) if fault.code() == ErrorCode::Limit => Ok(None),
            other => other.map(Some),
        }
    }

    /// Some links as one automaton, unless their sizes rule that out or it overruns its share.
    fn product(&mut self, links: Range<usize>) -> Result<Option<Rc<Automaton>>, Fault> {
        let (links, mut sizes) = (self.links[links].to_vec(), Vec::new());
        for &link in &links {
            sizes.push(match rule_of(self.evaluator, link)? {
                // Matches under way keep apart the states that the rule shares.
                Some(rule) => {
                    (2 * rule.states() as u64, 2 * product_size(&rule) + rule.edges.len() as u64)
                }
                None => {
                    let closed = self.evaluator.closed(link.node, link.mode)?;
                    (closed.states() as u64, closed.edges.len() as u64)
                }
            });
        }
        // Where one link has a row, every state of another can be there to meet it.
        sizes.order_by_key(|&(states, _)| states);
        let Some((&(states, edges), others)) = sizes.split_last() else { return Ok(None) };
        if others.iter().any(|other| (edges * other.0).max(states * other.1) > FEASIBLE_EDGES) {
            return Ok(None);
        }
        self.evaluator.attempt(WHOLE_SHARE, |evaluator| {
            let mut merged = evaluator.settled(links[0].node, links[0].mode)?;
            for link in &links[1..] {
                let (next, span) = (
                    evaluator.settled(link.node, link.mode)?,
                    evaluator.program.node(link.node).span,
                );
                merged = evaluator.merge(&merged, &next).blame(span)?;
            }
            Ok(merged)
        })
    }
}
