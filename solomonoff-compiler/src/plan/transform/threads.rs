//! Follows a possessive pattern through a text without ever going back.
//!
//! ICU tries a round of a repetition, or a string of a set, and goes back if that fails; once it
//! has matched, the choice is final. A *thread* runs the try and its fallback side by side, and drops
//! the fallback when the try gets past its commit. After `a`, `(ab)* a c` is the thread
//! `Either(Wait(b), Wait(c))`. Threads are numbered, and there are few, so they serve as states.

use crate::automaton::Interner;
use crate::automaton::{Budget, Overrun, Pass};
use crate::plan::draft::transform::{ClassSet, Pattern};

/// Threads nest deeper only where no finite automaton will do, as in `((a* b)? a)*`.
const DEEPEST: usize = 4096;

pub(super) type Thread = u32;
pub(super) const FAILED: Thread = 0;
pub(super) const MATCHED: Thread = 1;

/// The kinds of thread but for those two. They wait at an instruction, run two threads, or have
/// passed a commit.
const WAIT: u32 = 0;
const EITHER: u32 = 1;
const COMMITTED: u32 = 2;

/// The last number of each is the instruction that follows.
#[derive(Clone, Copy)]
enum Instruction {
    Accept,
    /// A set, and whether it is a part of the key.
    Read(u32, bool, u32),
    /// `^` or `$`.
    Anchor(u32),
    /// The first, or the second if that fails before its commit.
    Try(u32, u32),
    Commit(u32),
    /// Back to this `Try`, unless its round read nothing.
    Again(u32, u32),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Input {
    Class(u32),
    /// A character that is in no set.
    Other,
    /// The end of the run, which only keys notice.
    Limit,
    End,
}

/// What a thread is waiting for.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Wants {
    /// In order.
    pub classes: Vec<u32>,
    pub limit: bool,
    pub end: bool,
}

pub(super) struct Threads<'s> {
    sets: &'s [ClassSet],
    pub budget: &'s mut Budget,
    instructions: Vec<Instruction>,
    threads: Interner,
    /// The `Try`s that have been entered since the last character.
    entered: Vec<u32>,
    depth: usize,
}

impl<'s> Threads<'s> {
    pub fn new(sets: &'s [ClassSet], budget: &'s mut Budget) -> Self {
        let (instructions, mut threads) = (vec![Instruction::Accept], Interner::new());
        threads.intern(&[u32::MAX]);
        Threads { sets, budget, instructions, threads, entered: Vec::new(), depth: 0 }
    }

    /// The thread at the start of a key, a context and perhaps an anchor.
    pub fn start(&mut self, key: &Pattern, context: &Pattern, is_anchored: bool) -> Pass<Thread> {
        let end = if is_anchored { self.add(Instruction::Anchor(0)) } else { 0 };
        let context = self.compile(context, false, end)?;
        let key = self.compile(key, true, context)?;
        self.enter(key, Input::Other)
    }

    fn add(&mut self, instruction: Instruction) -> u32 {
        self.instructions.push(instruction);
        self.instructions.len() as u32 - 1
    }

    fn compile(&mut self, pattern: &Pattern, in_key: bool, next: u32) -> Pass<u32> {
        self.budget.spend(1)?;
        let attempt = |threads: &mut Self, pattern, fallback| {
            let commit = threads.add(Instruction::Commit(next));
            let first = threads.compile(pattern, in_key, commit)?;
            Ok(threads.add(Instruction::Try(first, fallback)))
        };
        match pattern {
            &Pattern::One(set) => Ok(self.add(Instruction::Read(set, in_key, next))),
            Pattern::Segment(body, _) => self.compile(body, in_key, next),
            Pattern::All(parts) => {
                parts.iter().rev().try_fold(next, |next, part| self.compile(part, in_key, next))
            }
            Pattern::First(choices) => {
                let Some((last, others)) = choices.split_last() else { return Ok(next) };
                let last = self.compile(last, in_key, next)?;
                others.iter().rev().try_fold(last, |fallback, it| attempt(self, it, fallback))
            }
            Pattern::Repeat(body, _, 1) => attempt(self, body, next),
            Pattern::Repeat(body, least, _) => {
                let head = self.add(Instruction::Accept);
                let again = self.add(Instruction::Again(head, next));
                let commit = self.add(Instruction::Commit(again));
                let round = self.compile(body, in_key, commit)?;
                self.instructions[head as usize] = Instruction::Try(round, next);
                if *least == 0 { Ok(head) } else { self.compile(body, in_key, head) }
            }
        }
    }

    fn deeper<T>(&mut self, work: impl FnOnce(&mut Self) -> Pass<T>) -> Pass<T> {
        self.budget.spend(1)?;
        if self.depth >= DEEPEST {
            return Err(Overrun::States);
        }
        self.depth += 1;
        let result = work(self)?;
        self.depth -= 1;
        Ok(result)
    }

    /// Runs from an instruction until a character is needed, or it is plain that `at` has none.
    fn enter(&mut self, place: u32, at: Input) -> Pass<Thread> {
        self.deeper(|this| match this.instructions[place as usize] {
            Instruction::Accept => Ok(MATCHED),
            Instruction::Read(set, in_key, next)
                if at == Input::End || in_key && at == Input::Limit =>
            {
                if this.sets[set as usize].takes_edge { this.enter(next, at) } else { Ok(FAILED) }
            }
            Instruction::Anchor(next) if at == Input::End => this.enter(next, at),
            Instruction::Read(..) | Instruction::Anchor(_) => {
                Ok(this.threads.intern(&[WAIT, place]))
            }
            Instruction::Try(first, fallback) => {
                this.entered.push(place);
                let first = this.enter(first, at)?;
                this.entered.pop();
                this.either(first, |this| this.enter(fallback, at))
            }
            Instruction::Commit(next) => {
                let rest = this.enter(next, at)?;
                Ok(this.threads.intern(&[COMMITTED, rest]))
            }
            Instruction::Again(head, next) => {
                this.enter(if this.entered.contains(&head) { next } else { head }, at)
            }
        })
    }

    fn either(
        &mut self,
        first: Thread,
        fallback: impl FnOnce(&mut Self) -> Pass<Thread>,
    ) -> Pass<Thread> {
        match *self.threads.get(first) {
            [] => fallback(self),
            [COMMITTED, rest] => Ok(rest),
            _ => {
                let fallback = fallback(self)?;
                Ok(self.threads.intern(&[EITHER, first, fallback]))
            }
        }
    }

    pub fn step(&mut self, thread: Thread, input: Input) -> Pass<Thread> {
        self.deeper(|this| match *this.threads.get(thread) {
            [WAIT, place] => match (this.instructions[place as usize], input) {
                (_, Input::Limit | Input::End) => this.enter(place, input),
                (Instruction::Read(set, _, next), Input::Class(class))
                    if this.sets[set as usize].classes.binary_search(&class).is_ok() =>
                {
                    this.enter(next, Input::Other)
                }
                _ => Ok(FAILED),
            },
            [EITHER, first, fallback] => {
                let first = this.step(first, input)?;
                this.either(first, |this| this.step(fallback, input))
            }
            [COMMITTED, rest] => {
                let rest = this.step(rest, input)?;
                Ok(this.threads.intern(&[COMMITTED, rest]))
            }
            _ => Ok(thread),
        })
    }

    /// Adds what `thread` waits for, in no order.
    pub fn add_wants(&mut self, thread: Thread, wants: &mut Wants) -> Pass<()> {
        self.deeper(|this| match *this.threads.get(thread) {
            [WAIT, place] => {
                let Instruction::Read(set, in_key, _) = this.instructions[place as usize] else {
                    wants.end = true;
                    return Ok(());
                };
                let set = &this.sets[set as usize];
                wants.classes.extend_from_slice(&set.classes);
                wants.limit |= set.takes_edge && in_key;
                wants.end |= set.takes_edge;
                this.budget.spend(set.classes.len())
            }
            [EITHER, first, fallback] => {
                this.add_wants(first, wants)?;
                this.add_wants(fallback, wants)
            }
            [COMMITTED, rest] => this.add_wants(rest, wants),
            _ => Ok(()),
        })
    }
}
