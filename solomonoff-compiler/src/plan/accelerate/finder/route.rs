//! Guesses the way that a try takes, where the rule leaves little choice.
//!
//! ```text
//! shortest("/*" .* "*/")
//! leg 1    the bytes `/*`, and then the loop up to a `*` that has `/` after it
//! leg 2    the bytes `*/`, which end the match
//! ```
//!
//! A try that strays goes on in the table from where it is, so a guess only ever costs time.

use super::bytes::Bytes;
use super::graph::{Classes, each_class};
use crate::plan::draft::{ByteSet, DenseRule, END_CLASS, FIRST_CLASS, Leg, MOST_LEGS, Move, Route};

/// A move on so many bytes is the guess, if the others together are on a sixteenth of that.
const MANY_BYTES: u32 = 64;
/// A loop is crossed to a pair only if so few bytes can be the second.
const MOST_SECONDS: usize = 8;

pub(super) struct Guesser<'g> {
    pub rule: &'g DenseRule,
    pub spellings: &'g [Vec<Vec<Bytes>>],
    /// The classes of the symbols that start with each byte.
    pub by_lead: &'g [Classes; 256],
    pub loops: &'g [Option<ByteSet>],
    /// The bytes below this are whole symbols.
    pub narrow: usize,
}

impl Guesser<'_> {
    pub fn route(&self) -> Route {
        let mut starts = self.rule.starts.iter().filter(|&&start| start != 0);
        let Some(&start) = starts.next().filter(|first| starts.all(|other| other == *first)) else {
            return Route::default();
        };
        let (mut legs, mut passed) = (Vec::<Leg>::new(), vec![start]);
        if self.loops[start as usize].is_some() {
            legs.extend(self.round_loop(start));
        }
        let mut state = start;
        while state != 0
            && legs.len() < MOST_LEGS
            && let Some(first) = self.step(state, &passed)
        {
            let leg = self.lengthened(first, &mut passed);
            state = leg.next;
            legs.push(leg);
        }
        // One step in the table is quicker than a leg, unless it ends the try or leads to a loop.
        let pays =
            |leg: &Leg| leg.length > 1 || leg.next == 0 || self.loops[leg.next as usize].is_some();
        let idle = legs.array_windows().position(|[one, next]| !pays(one) && !pays(next));
        let fork = if idle.is_none() { self.fork(state, &passed) } else { Vec::new() };
        legs.truncate(idle.unwrap_or(legs.len()));
        legs.pop_if(|last| fork.is_empty() && !pays(last));
        Route { legs, fork }
    }

    /// Adds the symbols that must follow, as far as they fit. Their states are then `passed`.
    fn lengthened(&self, mut leg: Leg, passed: &mut Vec<u32>) -> Leg {
        passed.extend((leg.next != 0).then_some(leg.next));
        while !leg.is_example
            && leg.next != 0
            && self.loops[leg.next as usize].is_none()
            && let Some(more) = self.step(leg.next, passed)
            && !more.is_example
            && more.length > 0
            && leg.bytes.len() + more.bytes.len() <= 8
        {
            passed.extend((more.next != 0).then_some(more.next));
            let bytes = [leg.bytes, more.bytes].concat();
            leg = Leg { length: bytes.len() as u8, bytes, ..more };
        }
        leg
    }

    /// A leg for each way on from `state`, if most are words that their first byte tells apart.
    fn fork(&self, state: u32, passed: &[u32]) -> Vec<Leg> {
        let (ways, mut fork) = (self.ways(state, passed), Vec::new());
        for &(step, classes) in &ways {
            if let Some(first @ Leg { is_example: false, length: 1, .. }) = self.leg(step, classes)
            {
                let leg = self.lengthened(first, &mut passed.to_vec());
                fork.extend((leg.length > 2).then_some(leg));
            }
        }
        if 2 * fork.len() > ways.len() { fork } else { Vec::new() }
    }

    /// A first step that stays in the start, from where its loop can be crossed.
    fn round_loop(&self, state: u32) -> Option<Leg> {
        let (row, to) = (self.rule.row(state), Move { next: state, edit: None });
        let stays = |&byte: &usize| each_class(self.by_lead[byte]).any(|class| row[class] == to);
        let bytes = vec![(0..self.narrow).find(stays)? as u8];
        Some(Leg {
            bytes,
            is_example: true,
            length: 1,
            next: state,
            edit: None,
            exits: self.exits(state),
        })
    }

    /// Each move from `state` that neither fails nor goes back, with its classes.
    fn ways(&self, state: u32, passed: &[u32]) -> Vec<(Move, Classes)> {
        let mut ways: Vec<(Move, Classes)> = Vec::new();
        for (class, &step) in self.rule.row(state).iter().enumerate().skip(FIRST_CLASS as usize) {
            if step == Move::default() || passed.contains(&step.next) {
                continue;
            }
            match ways.iter().position(|way| way.0 == step) {
                Some(known) => ways[known].1 |= 1 << class,
                None => ways.push((step, 1 << class)),
            }
        }
        ways
    }

    /// The likely one of those, as a leg of one symbol.
    fn step(&self, state: u32, passed: &[u32]) -> Option<Leg> {
        let bytes = |classes: Classes| {
            self.by_lead.iter().filter(|&&lead| lead & classes != 0).count() as u32
        };
        let (step, classes) = match self.ways(state, passed)[..] {
            [only] => only,
            [one, other] if bytes(one.1) >= MANY_BYTES.max(16 * bytes(other.1)) => one,
            [other, one] if bytes(one.1) >= MANY_BYTES.max(16 * bytes(other.1)) => one,
            _ => return None,
        };
        self.leg(step, classes)
    }

    fn leg(&self, step: Move, classes: Classes) -> Option<Leg> {
        let (bytes, is_example) = match self.only_symbol(classes) {
            Some(symbol) => (symbol, false),
            None => {
                let example = (0..self.narrow).find(|&byte| self.by_lead[byte] & classes != 0)?;
                (vec![example as u8], true)
            }
        };
        let after = &self.rule.row(step.next)[END_CLASS as usize..];
        let (length, Move { next, edit }) = match step {
            Move { next: 0, .. } => (0, step),
            _ if after[0].edit.is_some()
                && after.iter().all(|it| it.next == 0 && *it == after[0]) =>
            {
                (bytes.len(), after[0])
            }
            // A leg cannot remember a match, and need not where a longer one is certain.
            Move { next, edit } if edit.is_none() || after.iter().all(|it| it.edit.is_some()) => {
                (bytes.len(), Move { next, edit: None })
            }
            _ => return None,
        };
        Some(Leg { bytes, is_example, length: length as u8, next, edit, exits: self.exits(next) })
    }

    /// The bytes of the one symbol that these classes have.
    fn only_symbol(&self, classes: Classes) -> Option<Vec<u8>> {
        let mut spellings = each_class(classes).flat_map(|class| &self.spellings[class]);
        let (Some(sets), None) = (spellings.next(), spellings.next()) else { return None };
        let only = |set: &Bytes| set.iter().next().filter(|_| set.iter().nth(1).is_none());
        sets.iter().map(only).collect()
    }

    /// A byte that leaves a loop need not stop its crossing if, on the symbol after it, the try does
    /// what it would have done in the loop.
    fn exits(&self, state: u32) -> Option<[ByteSet; 3]> {
        let (row, mut sets) = (self.rule.row(state), [ByteSet::default(); 3]);
        let mut telling: Classes = 0;
        self.loops[state as usize]?.for_each(|byte| {
            let class = self.by_lead[usize::from(byte)].trailing_zeros() as usize;
            let step = row.get(class).filter(|_| usize::from(byte) < self.narrow);
            let Some(&Move { next: next @ 1.., edit: None }) = step else {
                return sets[0].insert(byte);
            };
            sets[1].insert(byte);
            for (class, (here, there)) in row.iter().zip(self.rule.row(next)).enumerate() {
                telling |= Classes::from(here != there) << class;
            }
        });
        let seconds = (0..=u8::MAX).filter(|&byte| self.by_lead[usize::from(byte)] & telling != 0);
        let count = seconds.map(|byte| sets[2].insert(byte)).count();
        (1..=MOST_SECONDS).contains(&count).then_some(sets)
    }
}
