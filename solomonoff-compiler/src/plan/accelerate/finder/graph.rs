//! The ways from a start of the rule to the first match, with the bytes that each step reads.
//!
//! ```text
//! ['0'..='9']+ '%'      1 -digit-> 2 -digit-> 2 -'%'-> 3 -anything-> MATCH
//! ```
//!
//! The last step reads the symbol after the match, or the end. What a try does after its first match
//! is left out: it has succeeded by then.

use super::bytes::Bytes;
use crate::ordered::OrderedMap;
use crate::plan::draft::{DenseRule, END_CLASS};

/// A bit for each class.
pub(super) type Classes = u128;

/// The dead state's number, which no step leads to otherwise.
pub(super) const MATCH: u32 = 0;

pub(super) fn each_class(mut classes: Classes) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let class = (classes != 0).then(|| classes.trailing_zeros() as usize)?;
        classes &= classes - 1;
        Some(class)
    })
}

/// For each length that some symbols have, the bytes at each offset.
pub(super) type Spellings = Vec<Vec<Bytes>>;

#[derive(Clone, Copy)]
pub(super) struct Step {
    pub from: u32,
    pub to: u32,
    pub classes: Classes,
}

/// The part of the graph up to a cut, which is a set of steps of which every match takes one.
pub(super) struct Approach {
    /// The steps that a match may take before its anchor, and those that it may take there.
    pub before: Vec<Step>,
    pub at: Vec<Step>,
}

pub(super) struct Graph<'g> {
    pub rule: &'g DenseRule,
    /// Of each class.
    spellings: &'g [Spellings],
    /// The states that start a try, each with the classes that it follows.
    pub starts: OrderedMap<u32, Classes>,
    /// From each state.
    pub steps: Vec<Vec<Step>>,
}

impl<'g> Graph<'g> {
    pub fn new(rule: &'g DenseRule, spellings: &'g [Spellings]) -> Self {
        let mut starts = OrderedMap::new();
        for (class, &start) in rule.starts.iter().enumerate().skip(END_CLASS as usize) {
            *starts.entry(start).or_insert(0) |= 1 << class;
        }
        starts.remove(&0);
        let steps_from = |from: u32| {
            let mut steps: Vec<Step> = Vec::new();
            for (class, step) in rule.row(from).iter().enumerate() {
                let to = match step.edit {
                    Some(_) => MATCH,
                    None if step.next == 0 => continue,
                    None => step.next,
                };
                match steps.iter_mut().rfind(|known| known.to == to) {
                    Some(known) => known.classes |= 1 << class,
                    None => steps.push(Step { from, to, classes: 1 << class }),
                }
            }
            steps
        };
        Graph {
            rule,
            spellings,
            starts,
            steps: (0..rule.states() as u32).map(steps_from).collect(),
        }
    }

    pub fn spell(&self, classes: Classes) -> Spellings {
        let mut all: Spellings = Vec::new();
        for spelling in each_class(classes).flat_map(|class| &self.spellings[class]) {
            match all.iter_mut().find(|known| known.len() == spelling.len()) {
                Some(known) => {
                    known.iter_mut().zip(spelling).for_each(|(set, more)| set.unite(*more))
                }
                None => all.push(spelling.clone()),
            }
        }
        all
    }

    /// The bytes that `pick` takes from the spellings of some classes.
    pub fn bytes(&self, classes: Classes, pick: impl Fn(&[Bytes]) -> &[Bytes]) -> Bytes {
        let mut all = Bytes::default();
        for spelling in each_class(classes).flat_map(|class| &self.spellings[class]) {
            pick(spelling).iter().for_each(|&set| all.unite(set));
        }
        all
    }

    /// The bytes that start some classes' symbols. A look ahead at every class can be any byte.
    pub fn first_bytes(&self, classes: Classes) -> Bytes {
        let is_all = (0..)
            .zip(self.spellings)
            .all(|(class, all)| all.is_empty() || classes >> class & 1 == 1);
        if is_all { Bytes::ALL } else { self.bytes(classes, |spelling| &spelling[..1]) }
    }

    /// The fewest and the most bytes of some classes' symbols.
    pub fn lengths(&self, classes: Classes) -> (usize, usize) {
        let lengths = each_class(classes).flat_map(|class| &self.spellings[class]).map(Vec::len);
        lengths.fold((4, 1), |(least, most), length| (length.min(least), length.max(most)))
    }
}
