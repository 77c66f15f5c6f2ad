//! Writes a transform's steps as the words that `engine::transform::program` describes.

use super::{
    ClassMap, ClassSet, Code, Conversion, Pass, Pattern, Piece, Row, Rule, Slot, Step, Transform,
};
use crate::engine::draft::Alphabet;
use crate::engine::transform::program::{
    DECIDED, ROOT, SPARSE, STICKY, VARIES, pattern, piece, step,
};
use alloc::collections::BTreeMap;
use alloc::{vec, vec::Vec};

/// A row is dense if that takes at most this many words for each cell, or is short anyway.
const DENSE_WORDS_PER_CELL: usize = 4;
const SHORT_ROW: usize = 12;

/// Appends a row. Its length depends only on its classes.
pub(super) fn push_row<T: Copy>(words: &mut Vec<u32>, row: &Row<T>, value: impl Fn(T) -> u32) {
    let (usual, count) = (value(row.usual), row.cells.len());
    let first = row.cells.first().map_or(0, |cell| cell.0);
    let width = row.cells.last().map_or(0, |cell| (cell.0 - first) as usize + 1);
    if width > SHORT_ROW.max(DENSE_WORDS_PER_CELL * count) {
        words.extend([usual, 0, count as u32 | SPARSE]);
        words.extend(row.cells.iter().flat_map(|&(class, cell)| [class, value(cell)]));
        return;
    }
    words.extend([usual, first, width as u32]);
    let start = words.len();
    words.resize(start + width, usual);
    for &(class, cell) in &row.cells {
        words[start + (class - first) as usize] = value(cell);
    }
}

pub(super) struct Writer<'t> {
    alphabet: &'t Alphabet,
    pub words: Vec<u32>,
    pub maps: Vec<u8>,
    /// The place of each rule, with its step and its number there.
    pub rules: Vec<(u32, usize, usize)>,
    steps: Vec<u32>,
    known_maps: BTreeMap<&'t ClassMap, u32>,
    known_records: BTreeMap<Vec<u32>, u32>,
}

impl<'t> Writer<'t> {
    pub fn write(transform: &'t Transform, alphabet: &'t Alphabet) -> Self {
        let mut writer = Writer {
            alphabet,
            words: vec![0; 2],
            // No map is at 0, which means none.
            maps: vec![0; 2],
            rules: Vec::new(),
            steps: Vec::new(),
            known_maps: BTreeMap::new(),
            known_records: BTreeMap::new(),
        };
        for step in &transform.steps {
            let place = writer.step(step);
            writer.steps.push(place);
            writer.words[ROOT as usize] = place;
        }
        if let Some(sticky) = &transform.sticky {
            writer.words[STICKY as usize] = writer.map(sticky);
        }
        writer
    }

    fn push(&mut self, record: &[u32]) -> u32 {
        self.words.extend_from_slice(record);
        (self.words.len() - record.len()) as u32
    }

    /// As `push`, for what is often the same.
    fn share(&mut self, record: Vec<u32>) -> u32 {
        if let Some(&place) = self.known_records.get(&record) {
            return place;
        }
        let place = self.push(&record);
        self.known_records.insert(record, place);
        place
    }

    fn row(&mut self, row: &Row<u32>) -> u32 {
        let mut record = Vec::new();
        push_row(&mut record, row, |value| value);
        self.share(record)
    }

    fn map(&mut self, map: &'t ClassMap) -> u32 {
        *self.known_maps.entry(map).or_insert_with(|| {
            map.iter().for_each(|value| self.maps.extend_from_slice(&value.to_le_bytes()));
            (self.maps.len() / 2 - map.len()) as u32
        })
    }

    fn step(&mut self, step: &'t Step) -> u32 {
        let record = match step {
            Step::Sequence(steps) => {
                list(&[step::SEQUENCE], steps.iter().map(|&step| self.steps[step]).collect())
            }
            Step::Filter { members, inner, trackers } => {
                let (members, count) = (self.map(members), trackers.len() as u32);
                let mut record = vec![step::FILTER, members, self.steps[*inner], count];
                for tracker in trackers {
                    let slots = list(&[], tracker.inner_slots.iter().map(slot).collect());
                    record.extend([
                        self.steps[tracker.pass],
                        slot(&tracker.slot),
                        self.push(&slots),
                    ]);
                }
                record
            }
            Step::Pass(pass) => self.pass(pass),
            Step::Reorder { orders, question } => vec![step::REORDER, self.map(orders), *question],
            Step::Compose { orders, question, starters } => {
                let cells = starters.iter().map(|(class, row)| (*class, self.row(row))).collect();
                vec![step::COMPOSE, self.map(orders), *question, self.row(&Row { usual: 0, cells })]
            }
        };
        self.push(&record)
    }

    fn pass(&mut self, pass: &'t Pass) -> Vec<u32> {
        let rules: Vec<u32> = pass.rules.iter().map(|rule| self.rule(rule, &pass.sets)).collect();
        let step = self.steps.len();
        self.rules.extend(rules.iter().enumerate().map(|(number, &place)| (place, step, number)));
        // States refer to later ones, so they are written once to learn their places.
        let (start, mut states) = (self.words.len(), vec![0; pass.states.len()]);
        let word = |code: Code, states: &[u32]| match code {
            Code::State(state) => states[state as usize],
            Code::Rule(rule) => DECIDED | rule.map_or(0, |rule| rules[rule as usize]),
        };
        for _ in 0..2 {
            self.words.truncate(start);
            for (number, state) in pass.states.iter().enumerate() {
                let [at_limit, at_end] = [state.at_limit, state.at_end].map(|c| word(c, &states));
                states[number] = self.push(&[state.question, at_limit, at_end]);
                push_row(&mut self.words, &state.row, |code| word(code, &states));
            }
        }
        let mut record = vec![step::PASS, self.map(&pass.classes), slot(&pass.slot)];
        for (code, row) in &pass.contexts {
            record.extend([word(*code, &states), self.row(row)]);
        }
        record
    }

    fn rule(&mut self, rule: &Rule, sets: &[ClassSet]) -> u32 {
        let places =
            rule.patterns.each_ref().map(|it| it.as_ref().map_or(0, |it| self.pattern(it, sets)));
        let patterns = if places == [0; 3] { 0 } else { self.share(places.to_vec()) };
        let mut record = vec![rule.key_length.unwrap_or(VARIES), patterns, rule.shift as u32];
        rule.output.iter().for_each(|pieces| self.pieces(pieces, &mut record));
        self.push(&record)
    }

    /// Appends a list of pieces to `record`.
    fn pieces(&mut self, pieces: &[Piece], record: &mut Vec<u32>) {
        record.push(pieces.len() as u32);
        for piece in pieces {
            let (kind, mut head, argument) = match piece {
                &Piece::Character(character) => {
                    record.extend([character.into(), self.alphabet.class_of(character.into())]);
                    continue;
                }
                &Piece::Segment(number) => {
                    record.extend([piece::SEGMENT, number]);
                    continue;
                }
                Piece::Call(step, argument) => (piece::CALL, vec![self.steps[*step]], argument),
                Piece::Convert { conversion, radix, least_digits, argument } => {
                    let kind = match conversion {
                        Conversion::Number => piece::NUMBER,
                        Conversion::HighUnit => piece::HIGH_UNIT,
                        Conversion::LowUnit => piece::LOW_UNIT,
                        Conversion::Character => piece::CHARACTER,
                    };
                    (kind, vec![*radix, *least_digits], argument)
                }
            };
            self.pieces(argument, &mut head);
            record.extend([kind, self.share(head)]);
        }
    }

    fn pattern(&mut self, pattern: &Pattern, sets: &[ClassSet]) -> u32 {
        let mut all =
            |items: &[Pattern]| items.iter().map(|item| self.pattern(item, sets)).collect();
        let record = match pattern {
            Pattern::One(set) => {
                let ClassSet { classes, takes_edge } = &sets[*set as usize];
                let mut bits = vec![0; classes.last().map_or(0, |&last| last as usize / 32 + 1)];
                classes.iter().for_each(|&class| bits[class as usize / 32] |= 1 << (class % 32));
                list(&[pattern::ONE, u32::from(*takes_edge)], bits)
            }
            Pattern::All(items) => list(&[pattern::ALL], all(items)),
            Pattern::First(items) => list(&[pattern::FIRST], all(items)),
            Pattern::Repeat(body, min, max) => {
                vec![pattern::REPEAT, *min, *max, self.pattern(body, sets)]
            }
            Pattern::Segment(body, number) => {
                vec![pattern::SEGMENT, *number, self.pattern(body, sets)]
            }
        };
        self.share(record)
    }
}

fn list(head: &[u32], items: Vec<u32>) -> Vec<u32> {
    [head, &[items.len() as u32], &items].concat()
}

fn slot(slot: &Slot) -> u32 {
    if slot.width == 0 { 0 } else { ((1 << slot.width) - 1) << 8 | slot.shift }
}
