//! Lists the runs of letters that the matches of a large rule start with, whatever their case.
//!
//! ```text
//! word(ignore_case("Teh" | "a lot" | "café"))      teh   a   caf
//! ```
//!
//! A letter is an ASCII symbol after which no try starts. The list is of use only if no match can end
//! in front of one, since a run in the text must then be on it for a try to succeed.

use super::spelling::Spelling;
use crate::plan::draft::{Alphabet, ByteSet, PREFIX, Tries, WordList};

/// Steps that may be taken for each transition. A pattern stands for far more runs than a list.
const STEPS_PER_TRANSITION: usize = 6;

struct Lister<'l> {
    tries: &'l Tries,
    /// The letters of each class, with bit 0x20 set, and whether it has other symbols too.
    classes: Vec<(Vec<u8>, bool)>,
    letter_kinds: u32,
    budget: usize,
    runs: Vec<[u8; PREFIX]>,
}

pub(super) fn of(
    alphabet: &Alphabet,
    tries: &Tries,
    spellings: &[Vec<Spelling>],
    starts: impl IntoIterator<Item = u32>,
) -> Option<WordList> {
    let is_wide = |spelling: &Spelling| (0x80..=0xFF).any(|byte| spelling[0].contains(byte));
    let classes = spellings.iter().map(|it| (Vec::new(), it.iter().any(is_wide))).collect();
    let budget = STEPS_PER_TRANSITION * tries.dfa.transitions.len();
    let mut lister = Lister { tries, classes, letter_kinds: 0, budget, runs: Vec::new() };
    let mut letters = ByteSet::default();
    for byte in 0..0x80 {
        let class = alphabet.class_of(byte.into()) as usize;
        let (facts, (folded, has_others)) = (tries.classes[class], &mut lister.classes[class]);
        *has_others |= facts.start.is_some();
        if facts.start.is_none() {
            letters.insert(byte);
            lister.letter_kinds |= 1 << facts.kind;
            folded.extend((!folded.contains(&(byte | 0x20))).then_some(byte | 0x20));
        }
    }
    starts.into_iter().try_for_each(|start| lister.visit(start, [0; PREFIX], 0))?;
    // A dictionary that is mostly of another script has few runs, which say little.
    let is_telling = 16 * lister.runs.len() >= tries.dfa.states();
    is_telling.then_some(WordList { letters, runs: lister.runs })
}

impl Lister<'_> {
    fn visit(&mut self, state: u32, mut run: [u8; PREFIX], length: usize) -> Option<()> {
        self.budget = self.budget.checked_sub(1)?;
        if length == PREFIX {
            self.runs.push(run);
            return Some(());
        }
        let (tries, so_far, mut may_end) = (self.tries, run, false);
        for found in tries.matches.get(tries.endings.as_slice()[state as usize]) {
            may_end = true;
            found.followed_by.filter(|kinds| kinds & self.letter_kinds == 0)?;
        }
        // The two cases of a letter may be in two classes, and mostly lead to one state.
        let (mut taken, mut targets) = (0u128, [0; 64]);
        for step in tries.dfa.row(state as usize) {
            // A class past the symbols' is the verdict of a long context.
            let (letters, has_others) = self.classes.as_slice().get(step.class as usize)?;
            may_end |= has_others;
            // A row may have thousands of classes that lead to no visit.
            self.budget = self.budget.checked_sub(letters.is_empty().into())?;
            for letter in 0..letters.len() {
                let byte = self.classes.as_slice()[step.class as usize].0.as_slice()[letter];
                let target = &mut targets[usize::from(byte & 0x1F | byte >> 1 & 0x20)];
                if taken >> byte & 1 == 0 || *target != step.next {
                    (taken, *target, run[length]) = (taken | 1 << byte, step.next, byte);
                    self.visit(step.next, run, length + 1)?;
                }
            }
        }
        if may_end {
            self.runs.push(so_far);
        }
        Some(())
    }
}
