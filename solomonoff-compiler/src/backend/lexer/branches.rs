//! Each state of a lexer as the branches that its code takes.

use crate::ordered::OrderedMap;
use crate::plan::draft::{END_CLASS, FIRST_CLASS, Gaze, Lexer};

/// Bytes up to which a state tests for its own and leaves the rest to another.
const MOST_EXCEPTIONS: usize = 24;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Outcome {
    /// `None` stops.
    pub next: Option<u32>,
    /// The arm that ends before the symbol, or 0.
    pub accepted: u32,
}

/// Members, which are bytes, classes or verdicts, by their outcome.
pub(super) type Groups = OrderedMap<Outcome, Vec<u32>>;

pub(super) struct Branches {
    pub gaze: Gaze,
    /// The bytes that stay in this state, and are skipped before it branches.
    pub stays: Vec<u32>,
    /// By byte if it reads, and otherwise by the class of the answer.
    pub narrow: Groups,
    /// By class, for the characters beyond ASCII.
    pub wide: Groups,
    pub otherwise: Otherwise,
}

#[derive(Clone, Copy)]
pub(super) enum Otherwise {
    /// Stops, and accepts this arm.
    Stop(u32),
    /// Does as this state does, without having read. So a state in the middle of a keyword tests
    /// only for the keyword's next letter, and otherwise is the state of a name.
    Like(u32),
}

impl Branches {
    /// Where it can go, once for each place in its code that does.
    pub fn targets(&self) -> impl Iterator<Item = u32> {
        let like = if let Otherwise::Like(state) = self.otherwise { Some(state) } else { None };
        self.narrow.keys().chain(self.wide.keys()).filter_map(|it| it.next).chain(like)
    }
}

pub(super) fn of_states(lexer: &Lexer) -> Vec<Branches> {
    let alphabet = &lexer.alphabet;
    let narrow_count = if alphabet.over_bytes { 0x100 } else { 0x80 };
    let ends = alphabet.ranges.iter().skip(1).map(|range| range[0]).chain([u32::MAX]);
    let beyond = alphabet.ranges.iter().zip(ends).filter(|(_, end)| *end > narrow_count);
    let mut wide: Vec<u32> = beyond.map(|(range, _)| range[1]).collect();
    wide.sort_unstable();
    wide.dedup();
    let symbols = Symbols {
        lexer,
        narrow: (0..narrow_count).map(|byte| alphabet.class_of(byte)).collect(),
        wide: if alphabet.over_bytes { Vec::new() } else { wide },
    };
    let rows: Vec<Vec<Outcome>> = (0..lexer.tokens.gazes.len()).map(|it| symbols.row(it)).collect();
    (0..rows.len()).map(|state| symbols.branches(&rows, state)).collect()
}

struct Symbols<'s> {
    lexer: &'s Lexer,
    /// The class of each byte that is a symbol.
    narrow: Vec<u32>,
    /// The classes of the other symbols.
    wide: Vec<u32>,
}

impl Symbols<'_> {
    /// The outcome of each class, for a state that reads.
    fn row(&self, state: usize) -> Vec<Outcome> {
        let (tokens, classes) = (&self.lexer.tokens, self.lexer.classes);
        let accepted = match tokens.gazes[state] {
            Gaze::Read(accepted) => accepted,
            Gaze::Peek => 0,
            Gaze::Behind | Gaze::Verdict => return Vec::new(),
        };
        let mut row = vec![Outcome { next: None, accepted }; classes as usize];
        for step in tokens.dfa.row(state) {
            match step.class.checked_sub(classes) {
                Some(class) => row[class as usize].accepted = step.effect,
                None => row[step.class as usize].next = Some(step.next),
            }
        }
        row
    }

    fn branches(&self, rows: &[Vec<Outcome>], state: usize) -> Branches {
        let (gaze, row) = (self.lexer.tokens.gazes[state], &rows[state][..]);
        let (mut narrow, mut wide, mut stays) = (Groups::new(), Groups::new(), Vec::new());
        if row.is_empty() {
            for step in self.lexer.tokens.dfa.row(state) {
                let member = step.class - if gaze == Gaze::Verdict { FIRST_CLASS } else { 0 };
                narrow
                    .entry(Outcome { next: Some(step.next), accepted: 0 })
                    .or_default()
                    .push(member);
            }
            return Branches { gaze, stays, narrow, wide, otherwise: Otherwise::Stop(0) };
        }
        let at_end = row[END_CLASS as usize];
        let model = self.model(rows, state);
        let is_covered = |class: u32| {
            row[class as usize]
                == model.map_or(at_end, |model| rows[model as usize][class as usize])
        };
        // A run may be skipped unless the end of some token in it has to be noted.
        let is_run = |class: u32| {
            let Outcome { next, accepted } = row[class as usize];
            next == Some(state as u32) && (accepted == 0 || gaze != Gaze::Peek)
        };
        for (byte, &class) in (0..).zip(&self.narrow) {
            if is_run(class) {
                stays.push(byte);
            } else if !is_covered(class) {
                narrow.entry(row[class as usize]).or_default().push(byte);
            }
        }
        if !self.wide.is_empty() && self.wide.iter().all(|&class| is_run(class)) {
            // The text is valid, so these bytes come as whole characters.
            stays.extend(0x80..0x100);
        } else if !self.wide.iter().all(|&class| is_covered(class)) {
            for &class in &self.wide {
                wide.entry(row[class as usize]).or_default().push(class);
            }
        }
        let otherwise = model.map_or(Otherwise::Stop(at_end.accepted), Otherwise::Like);
        Branches { gaze, stays, narrow, wide, otherwise }
    }

    /// A state with a loop that this one, which has none, differs from in only a few bytes.
    fn model(&self, rows: &[Vec<Outcome>], state: usize) -> Option<u32> {
        let has_loop = |state: u32| rows[state as usize].iter().any(|it| it.next == Some(state));
        if has_loop(state as u32) {
            return None;
        }
        let row = &rows[state];
        let mut targets: Vec<u32> = row.iter().filter_map(|outcome| outcome.next).collect();
        targets.sort_unstable();
        targets.dedup();
        targets.into_iter().filter(|&target| has_loop(target)).find(|&target| {
            let differs =
                |&&class: &&u32| row[class as usize] != rows[target as usize][class as usize];
            !self.wide.iter().chain(&[END_CLASS]).any(|class| differs(&class))
                && self.narrow.iter().filter(differs).count() <= MOST_EXCEPTIONS
        })
    }
}
