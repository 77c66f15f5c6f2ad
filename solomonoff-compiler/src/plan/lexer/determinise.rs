//! Turns the subsets of a lexer into states that ask about their surroundings, and then read.

use crate::automaton::algebra::subsets::{EXIT, Step, Subsets};
use crate::automaton::{Interner, Pass, Store};
use crate::plan::builders::DfaBuilder;
use crate::plan::draft::{END_CLASS, FIRST_CLASS, Gaze, Gazer};
use crate::plan::minimise::minimal_dfa;
use crate::plan::tries::looks::{Looks, Truths};

/// What an automaton is for.
pub(super) trait Purpose {
    /// The effect of a step from a subset, which for a step to the exit is what is accepted.
    /// `None` leaves the step out.
    fn effect(&mut self, store: &Store, subset: u32, step: &Step) -> Option<u32>;
}

/// In a state's key, for an answer that it has yet to get.
const UNASKED: u32 = u32::MAX;

struct Builder<'b> {
    subsets: &'b Subsets,
    looks: &'b Looks,
    /// A subset, the look-behinds that hold, and the verdict.
    keys: Interner,
    rows: DfaBuilder,
}

pub(super) fn determinise(
    store: &mut Store,
    subsets: &Subsets,
    looks: &Looks,
    purpose: &mut dyn Purpose,
) -> Pass<Gazer> {
    let mut builder =
        Builder { subsets, looks, keys: Interner::new(), rows: DfaBuilder::default() };
    builder.arrival(0);
    let mut marks = Vec::new();
    while marks.len() + 1 < builder.keys.len() {
        let gaze = match *builder.keys.get(marks.len() as u32 + 1) {
            [subset, UNASKED, verdict] => builder.ask_behind(store, subset, verdict)?,
            [subset, behind, UNASKED] => builder.ask_verdict(store, subset, behind)?,
            [subset, behind, verdict] => {
                builder.read(store, purpose, subset, Truths { behind, ahead: 0, verdict })?
            }
            _ => unreachable!("a key has three parts"),
        };
        marks.push(match gaze {
            Gaze::Read(accepted) => QUESTIONS.len() as u32 + accepted,
            _ => QUESTIONS.iter().take_while(|&&other| other != gaze).count() as u32,
        });
        builder.rows.end_state();
        store.budget.allow_states(builder.keys.len())?;
    }
    let (dfa, marks) = minimal_dfa(store, builder.rows.finish(), marks);
    let gaze = |&mark: &u32| match mark.checked_sub(QUESTIONS.len() as u32) {
        Some(accepted) => Gaze::Read(accepted),
        None => QUESTIONS[mark as usize],
    };
    Ok(Gazer { dfa, gazes: marks.iter().map(gaze).collect() })
}

/// The gazes that take the lowest marks in minimisation.
const QUESTIONS: [Gaze; 3] = [Gaze::Peek, Gaze::Behind, Gaze::Verdict];

impl Builder<'_> {
    fn state(&mut self, key: [u32; 3]) -> u32 {
        self.keys.intern(&key) - 1
    }

    /// The state that a step into a subset leads to.
    fn arrival(&mut self, subset: u32) -> u32 {
        let asks = self.looks.asks.as_slice()[subset as usize];
        let answer = |is_needed| if is_needed { UNASKED } else { 0 };
        self.state([subset, answer(asks.behind), answer(asks.verdict)])
    }

    fn ask_behind(&mut self, store: &mut Store, subset: u32, verdict: u32) -> Pass<Gaze> {
        for class in FIRST_CLASS..=self.subsets.classes.count as u32 {
            // The one past the last is the start of the text, where nothing is behind.
            let behind = self.looks.of_class.get(class as usize).map_or(0, |sides| sides[0]);
            let next = self.state([subset, behind, verdict]);
            self.rows.add(&mut store.budget, &[class], next, 0)?;
        }
        Ok(Gaze::Behind)
    }

    fn ask_verdict(&mut self, store: &mut Store, subset: u32, behind: u32) -> Pass<Gaze> {
        for verdict in 0..self.looks.verdicts.len() as u32 {
            let next = self.state([subset, behind, verdict]);
            self.rows.add(&mut store.budget, &[FIRST_CLASS + verdict], next, 0)?;
        }
        Ok(Gaze::Verdict)
    }

    fn read(
        &mut self,
        store: &mut Store,
        purpose: &mut dyn Purpose,
        subset: u32,
        here: Truths,
    ) -> Pass<Gaze> {
        let (subsets, looks) = (self.subsets, self.looks);
        let kind = |class: u32| looks.of_class.as_slice()[class as usize][1];
        // By the kind of the next symbol. The end of the input is of kind 0.
        let mut accepted = vec![0; looks.kinds.len()];
        for step in subsets.steps(subset) {
            let Some(effect) = purpose.effect(store, subset, step) else { continue };
            let holds = |ahead| looks.holds(store, step.guard, Truths { ahead, ..here });
            if step.to == EXIT {
                for (_, accepted) in (0..).zip(&mut accepted).filter(|(ahead, _)| holds(*ahead)) {
                    *accepted = effect;
                }
                continue;
            }
            let (mut classes, mut open) = (subsets.classes.lists.get(step.classes), Vec::new());
            if step.guard != 0 {
                open.extend(classes.iter().filter(|&&class| holds(kind(class))));
                classes = &open;
            }
            if !classes.is_empty() {
                let next = self.arrival(step.to);
                self.rows.add(&mut store.budget, classes, next, effect)?;
            }
        }
        if accepted.iter().all(|&other| other == accepted[0]) {
            return Ok(Gaze::Read(accepted[0]));
        }
        let count = subsets.classes.count as u32;
        for class in (END_CLASS..count).filter(|&class| accepted[kind(class) as usize] != 0) {
            self.rows.add(
                &mut store.budget,
                &[count + class],
                0,
                accepted[kind(class) as usize],
            )?;
        }
        Ok(Gaze::Peek)
    }
}
