//! The deterministic automaton that reads until it knows which pattern is the first to match.
//!
//! A state lists the patterns that are still in question, in order, each with its thread.

use super::threads::{FAILED, Input, MATCHED, Thread, Threads, Wants};
use crate::automaton::Interner;
use crate::automaton::Pass;
use crate::plan::draft::transform::{Code, Row, State};
use std::collections::HashMap;
use std::rc::Rc;

/// Everything that a thread does on a character. It is worked out once, for all the states it is in.
struct Moves {
    wants: Wants,
    /// For each class that it wants.
    next: Vec<Thread>,
    /// For any other: it has then failed or matched.
    otherwise: Thread,
}

pub(super) struct Picker {
    /// Pairs of a pattern's number and its thread. The state is one less than its list's number.
    lists: Interner,
    pub states: Vec<State>,
    pub wants: Vec<Wants>,
}

impl Picker {
    pub fn new() -> Picker {
        Picker { lists: Interner::new(), states: Vec::new(), wants: Vec::new() }
    }

    /// The code for these patterns and their threads. A state is complete only after `explore`.
    pub fn code(&mut self, entries: impl IntoIterator<Item = (u32, Thread)>) -> Code {
        let mut list = Vec::new();
        for (number, thread) in entries.into_iter().filter(|entry| entry.1 != FAILED) {
            list.extend([number, thread]);
            if thread == MATCHED {
                break;
            }
        }
        match list[..] {
            [] => Code::Rule(None),
            [number, MATCHED] => Code::Rule(Some(number)),
            _ => Code::State(self.lists.intern(&list) - 1),
        }
    }

    /// The patterns that may yet be picked, and `None` if it may be that none is.
    pub fn candidates(&self, code: Code) -> Vec<Option<u32>> {
        let list = match code {
            Code::Rule(only) => return vec![only],
            Code::State(state) => self.lists.get(state + 1),
        };
        let none = (list.last() != Some(&MATCHED)).then_some(None);
        list.iter().step_by(2).map(|&number| Some(number)).chain(none).collect()
    }

    /// Builds every state that the codes so far lead to. Only a run under a filter `has_limit`.
    pub fn explore(&mut self, threads: &mut Threads<'_>, has_limit: bool) -> Pass<()> {
        let mut known: HashMap<Thread, Rc<Moves>> = HashMap::new();
        while self.states.len() + 1 < self.lists.len() {
            threads.budget.allow_states(self.lists.len())?;
            let number = self.states.len() as u32;
            let (mut entries, mut wants) = (Vec::new(), Wants::default());
            for pair in self.lists.get(number + 1).chunks(2) {
                let moves = match known.get(&pair[1]) {
                    Some(moves) => moves.clone(),
                    None => Rc::new(moves(threads, pair[1])?),
                };
                known.insert(pair[1], moves.clone());
                threads.budget.spend(1 + 2 * moves.next.len())?;
                wants.classes.extend_from_slice(&moves.wants.classes);
                (wants.limit, wants.end) =
                    (wants.limit | moves.wants.limit, wants.end | moves.wants.end);
                entries.push((pair[0], pair[1], moves));
            }
            wants.classes.sort();
            wants.classes.dedup();
            let row = self.row(&entries, &wants.classes, threads)?;
            let mut after = |input| -> Pass<Code> {
                let step = |entry: &Entry| Ok((entry.0, threads.step(entry.1, input)?));
                Ok(self.code(entries.iter().map(step).collect::<Pass<Vec<_>>>()?))
            };
            let at_limit = if has_limit { after(Input::Limit)? } else { Code::State(number) };
            let at_end = after(Input::End)?;
            self.states.push(State { question: 0, at_limit, at_end, row });
            self.wants.push(wants);
        }
        Ok(())
    }

    /// Each thread is visited for its own classes only, so a thousand rules for a character each
    /// cost a thousand steps and not a million.
    fn row(
        &mut self,
        entries: &[Entry],
        classes: &[u32],
        threads: &mut Threads<'_>,
    ) -> Pass<Row<Code>> {
        let mut lists = vec![Vec::new(); classes.len()];
        for (number, _, moves) in entries {
            let own = &moves.wants.classes;
            if moves.otherwise == MATCHED {
                threads.budget.spend(classes.len())?;
                for (class, list) in classes.iter().zip(&mut lists) {
                    list.push((
                        *number,
                        own.binary_search(class).map_or(MATCHED, |at| moves.next[at]),
                    ));
                }
                continue;
            }
            for (class, &next) in own.iter().zip(&moves.next) {
                lists[classes.partition_point(|other| other < class)].push((*number, next));
            }
        }
        let usual = self.code(entries.iter().map(|(number, _, moves)| (*number, moves.otherwise)));
        let cells = classes.iter().zip(lists).map(|(&class, list)| (class, self.code(list)));
        Ok(Row { usual, cells: cells.filter(|cell| cell.1 != usual).collect() })
    }
}

type Entry = (u32, Thread, Rc<Moves>);

fn moves(threads: &mut Threads<'_>, thread: Thread) -> Pass<Moves> {
    let mut wants = Wants::default();
    threads.add_wants(thread, &mut wants)?;
    wants.classes.sort();
    wants.classes.dedup();
    let next = wants.classes.iter().map(|&class| threads.step(thread, Input::Class(class)));
    Ok(Moves {
        next: next.collect::<Pass<_>>()?,
        otherwise: threads.step(thread, Input::Other)?,
        wants,
    })
}

/// The value of a row for one class.
pub(super) fn cell<T: Copy>(row: &Row<T>, class: u32) -> T {
    row.cells.binary_search_by_key(&class, |cell| cell.0).map_or(row.usual, |at| row.cells[at].1)
}
