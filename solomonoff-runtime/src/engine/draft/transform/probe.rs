//! Lets the planner run a transform on single chunks, with the engine's own machine.

use super::words::Writer;
use super::{Transform, bytes};
use crate::engine::draft::{Alphabet, Layout};
use crate::engine::kinds::tag;
use crate::engine::transform::machine::Machine;
use crate::engine::transform::program::Program;
use crate::engine::transform::text::{Cell, Stop, Text};
use crate::format::write::Sections;
use crate::format::{Bounds, Table};
use alloc::{string::String, vec, vec::Vec};

const CELLS: usize = 1 << 14;

/// A transform that is ready to run.
#[derive(Debug)]
pub struct Probe<'t> {
    table: Table<'t>,
    rules: Vec<(u32, usize, usize)>,
    cells: Vec<Cell>,
}

/// What became of a chunk.
#[derive(Debug)]
pub enum Outcome {
    /// Its output, if the next character answers no question with yes.
    Done {
        /// The output.
        text: String,
        /// The questions.
        questions: u32,
        /// The state after it.
        state: u128,
    },
    /// No chunk may end here.
    Spanned,
    /// The rewriting did not end. This step and its rule with this number were applied last.
    Endless(usize, usize),
}

impl Transform {
    /// Gives `work` the transform to try.
    pub fn probe<T>(&self, alphabet: &Alphabet, work: impl FnOnce(&mut Probe<'_>) -> T) -> T {
        let Writer { words, maps, rules, .. } = Writer::write(self, alphabet);
        let (low_classes, class_ranges) = alphabet.encode(Layout::Speed);
        let detail = bytes(&words);
        let table =
            Sections { low_classes, class_ranges, rows: maps, detail, ..Sections::default() }
                .finish(tag::TRANSFORM, false, Layout::Speed, Bounds::default());
        let table = Table::parse(&table).expect("the table has just been written");
        work(&mut Probe { table, rules, cells: vec![Cell::default(); CELLS] })
    }
}

impl Probe<'_> {
    /// Runs from `state` on a short chunk, with which the input `ends` or not.
    pub fn run(&mut self, state: u128, chunk: &[char], ends: bool) -> Outcome {
        let program = Program::new(&self.table, self.table.detail);
        let mut machine = Machine::new(program, state, chunk.len());
        machine.questions = Some(0);
        for (cell, &character) in self.cells.iter_mut().zip(chunk) {
            *cell = machine.cell(character.into());
        }
        let text = &mut Text::new(&mut self.cells, chunk.len(), 0, ends);
        match machine.run(text) {
            Ok(()) => Outcome::Done {
                text: text
                    .written()
                    .iter()
                    .filter_map(|cell| char::from_u32(cell.symbol))
                    .collect(),
                questions: machine.questions.unwrap_or(0),
                state: machine.state_at_cut,
            },
            Err(Stop::Endless | Stop::Full) => {
                match self.rules.iter().find(|rule| rule.0 == machine.last_rule) {
                    Some(&(_, step, number)) => Outcome::Endless(step, number),
                    None => Outcome::Spanned,
                }
            }
            Err(_) => Outcome::Spanned,
        }
    }
}
