//! Reduces a transform to a list of the steps that the engine has.
//!
//! The *reach* at a step is the characters that can arrive there. Unicode's data is taken only for
//! those, so Cyrillic-Latin's `::NFD;` knows a hundred characters and not two thousand.

use super::builtins::{self, HANGUL_JAMO, HANGUL_SYLLABLES};
use super::op::Op;
use super::rules::{characters, is_plain, moves_back, shortest, written};
use crate::automaton::{Blame, Budget};
use crate::diagnostic::source::Span;
use crate::diagnostic::{ErrorCode, Fault};
use crate::plan::draft::transform::DEEPEST;
use crate::program::transform::{Function, Item, Ranges, Rule, Transform, any, walk};
use std::collections::HashMap;
use std::sync::Arc;

/// ICU gives up after this many rules for each character, so no transform that works there writes
/// more than so many outputs.
const ROUNDS: u32 = 16;

/// Passes, filters and named transforms, each counted as often as it is used.
pub(super) const MOST_STEPS: usize = 1024;

/// One stage.
pub(super) struct Lowered {
    /// The last is the whole.
    pub ops: Vec<Op>,
    /// For the transform of each function.
    calls: HashMap<*const Transform, usize>,
    span: Span,
}

/// Where a step stands.
#[derive(Clone, Copy)]
struct Place<'f> {
    depth: u32,
    /// The characters that all the filters round it let through.
    filter: &'f Ranges,
}

impl Lowered {
    /// Turns the `reach` before the parts into that after them.
    pub fn new(
        parts: &[&Transform],
        reach: &mut Ranges,
        span: Span,
        budget: &mut Budget,
    ) -> Result<Lowered, Fault> {
        let mut lowered = Lowered { ops: Vec::new(), calls: HashMap::new(), span };
        lowered.sequence(parts, reach, Place { depth: 0, filter: &Ranges::all() }, budget)?;
        Ok(lowered)
    }

    /// Adds one op for all the parts.
    fn sequence(
        &mut self,
        parts: &[&Transform],
        reach: &mut Ranges,
        place: Place<'_>,
        budget: &mut Budget,
    ) -> Result<usize, Fault> {
        let (mut steps, place) = (Vec::new(), Place { depth: place.depth + 2, ..place });
        if place.depth > DEEPEST || self.ops.len() > MOST_STEPS {
            return Err(too_deep(self.span));
        }
        for part in parts {
            self.add(part, reach, place, &mut steps, budget)?;
        }
        if steps.len() != 1 {
            self.ops.push(Op::Sequence(steps));
        }
        Ok(self.ops.len() - 1)
    }

    fn add(
        &mut self,
        transform: &Transform,
        reach: &mut Ranges,
        place: Place<'_>,
        steps: &mut Vec<usize>,
        budget: &mut Budget,
    ) -> Result<(), Fault> {
        budget.spend(1 + reach.as_slice().len()).blame(self.span)?;
        let ops = match transform {
            Transform::Sequence(items) => {
                return items.iter().try_for_each(|it| self.add(it, reach, place, steps, budget));
            }
            Transform::Filter(set, inner) => {
                let (inside, filter) =
                    (&mut reach.intersection(set), &place.filter.intersection(set));
                let inner = self.sequence(&[inner], inside, Place { filter, ..place }, budget)?;
                *reach = reach.without(set).union(inside);
                vec![Op::Filter(set.clone(), inner)]
            }
            Transform::Rules(rules) => {
                rules.iter().try_for_each(|rule| self.prepare(rule, place, budget))?;
                *reach = written(rules).map_or(Ranges::all(), |written| reach.union(&written));
                vec![Op::Pass(rules.clone())]
            }
            &Transform::Case(case) => vec![builtins::case(case, reach, self.span)],
            &Transform::Normalise { compatibly, composes } => {
                builtins::normalise(compatibly, composes, reach, self.span)
            }
        };
        for op in ops.into_iter().filter(|op| !matches!(op, Op::Pass(rules) if rules.is_empty())) {
            steps.push(self.ops.len());
            self.ops.push(op);
        }
        Ok(())
    }

    /// Checks a rule, and lowers the transforms that it calls.
    fn prepare(&mut self, rule: &Rule, place: Place<'_>, budget: &mut Budget) -> Result<(), Fault> {
        fn depth(items: &[Item]) -> u32 {
            items.iter().map(|item| 2 + depth(item.inner())).max().unwrap_or(0)
        }
        let parts = [&rule.before, &rule.key, &rule.after, &rule.output];
        let depth = place.depth + 2 + parts.into_iter().map(|it| depth(it)).max().unwrap_or(0);
        if depth > DEEPEST {
            return Err(too_deep(rule.span));
        }
        if moves_back(rule) && !characters(&rule.before).without(place.filter).as_slice().is_empty()
        {
            let message = "`|@` could move the cursor back onto a character outside the filter";
            let help = "narrow the context before to the filter's characters, or drop the filter";
            return Err(Fault::new(ErrorCode::Unsupported, rule.span, message).help(help));
        }
        let mut called = Vec::new();
        walk(&rule.output, &mut |item| {
            if let Item::Call(Function::Transform(transform), _) = item {
                called.push(transform);
            }
        });
        for transform in called {
            if !self.calls.contains_key(&Arc::as_ptr(transform)) {
                let place = Place { depth, filter: &Ranges::all() };
                let step = self.sequence(&[transform], &mut Ranges::all(), place, budget)?;
                self.calls.insert(Arc::as_ptr(transform), step);
            }
        }
        Ok(())
    }

    pub fn step_of(&self, function: &Arc<Transform>) -> usize {
        self.calls[&Arc::as_ptr(function)]
    }

    /// The steps that start with a state of their own: the whole, and each function.
    pub fn roots(&self) -> impl Iterator<Item = usize> {
        self.calls.values().copied().chain([self.ops.len() - 1])
    }

    pub fn rules(&self) -> impl Iterator<Item = &Rule> {
        self.ops.iter().flat_map(|op| if let Op::Pass(rules) = op { &rules[..] } else { &[] })
    }

    /// The characters that are changed by arithmetic, so that two of one class can fare differently.
    pub fn opaque(&self) -> Ranges {
        let counts = |item: &Item| {
            matches!(item, Item::Call(Function::Number { .. } | Function::Character { .. }, _))
        };
        if self.rules().any(|rule| any(&rule.output, counts)) {
            return Ranges::all();
        }
        let normalises = self.ops.iter().any(|op| matches!(op, Op::Reorder(_)));
        Ranges::new(if normalises { vec![HANGUL_JAMO, HANGUL_SYLLABLES] } else { Vec::new() })
    }

    /// The most characters written for each one read.
    pub fn growth(&self) -> u32 {
        let mut growths: Vec<u32> = Vec::new();
        for op in &self.ops {
            let of_rule = |rule: &Rule| {
                let (fixed, copies) = self.size(&rule.output, &growths);
                let growth = fixed.div_ceil(shortest(&rule.key).max(1)).saturating_add(copies);
                growth.max(1)
            };
            growths.push(match op {
                Op::Sequence(steps) => {
                    steps.iter().fold(1, |all, &it| growths[it].saturating_mul(all))
                }
                Op::Filter(_, inner) => growths[*inner],
                Op::Pass(rules) => {
                    let rounds = if rules.iter().all(is_plain) { 1 } else { ROUNDS };
                    rules.iter().map(of_rule).max().unwrap_or(1).saturating_mul(rounds)
                }
                // A syllable has up to three jamo.
                Op::Reorder(_) => 3,
                Op::Compose(..) => 1,
            });
        }
        growths[growths.len() - 1]
    }

    /// The characters that an output has of its own, and how often it has the key.
    fn size(&self, output: &[Item], growths: &[u32]) -> (u32, u32) {
        let of_item = |item: &Item| match item {
            Item::Reference(_) => (0, 1),
            Item::Call(Function::Transform(function), argument) => {
                let (size, growth) =
                    (self.size(argument, growths), growths[self.step_of(function)]);
                (size.0.saturating_mul(growth), size.1.saturating_mul(growth))
            }
            Item::Call(Function::Number { .. }, _) => (8, 0),
            _ => (1, 0),
        };
        let add = |a: (u32, u32), b: (u32, u32)| (a.0.saturating_add(b.0), a.1.saturating_add(b.1));
        output.iter().map(of_item).fold((0, 0), add)
    }
}

fn too_deep(span: Span) -> Fault {
    let message = "filters, functions and repetitions nest too deeply here, or are too many";
    Fault::new(ErrorCode::Limit, span, message)
}
