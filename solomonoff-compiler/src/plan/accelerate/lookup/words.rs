//! A scanner whose matches start with a whole run of letters, so that the run can be hashed.
//!
//! A letter is an ASCII symbol after which tries start otherwise than at the start of the text. The
//! hash gives the output if the run is all of the match. For a phrase, a long word or a word beside
//! a symbol that is not ASCII, it only says that a try is worth making.

use super::speller::Speller;
use crate::plan::accelerate::spelling::first_bytes;
use crate::plan::draft::{
    ByteSet, END_CLASS, KeyKind, Lookup, Match, MatchOutput, PREFIX, Tries, Value,
};

/// Fewer words are found more quickly by a filter on their bytes, which reads no other word.
const FEWEST_WORDS: usize = 24;

struct Lister<'d> {
    speller: Speller<'d>,
    tries: &'d Tries,
    /// The letters of each class.
    letters: Vec<Vec<u8>>,
    /// The kinds of the letters, and those of the other ASCII symbols and the end.
    letter_kinds: u32,
    other_kinds: u32,
    /// States that were visited, counted once for each word that leads to them.
    visits: usize,
    lookup: Lookup,
}

pub(super) fn list<'d>(speller: Speller<'d>, tries: &'d Tries) -> Option<Lookup> {
    let alphabet = &speller.draft.alphabet;
    let facts = |class: u32| tries.classes[class as usize];
    let start = facts(END_CLASS).start?;
    let (mut letters, mut set) = (vec![Vec::new(); tries.classes.len()], ByteSet::default());
    let (mut letter_kinds, mut other_kinds) = (0, 1 << facts(END_CLASS).kind);
    for byte in 0..0x80 {
        let class = alphabet.class_of(byte.into());
        if facts(class).start == Some(start) {
            other_kinds |= 1 << facts(class).kind;
        } else {
            letter_kinds |= 1 << facts(class).kind;
            letters[class as usize].push(byte);
            set.insert(byte);
        }
    }
    if letter_kinds == 0 {
        return None;
    }
    // The classes that start a match with something that is no letter.
    let mut leads = vec![false; tries.classes.len()];
    let mut starts: Vec<u32> = tries.classes.iter().filter_map(|facts| facts.start).collect();
    starts.sort_unstable();
    starts.dedup();
    for state in starts {
        for step in tries.dfa.row(state as usize) {
            if state != start && !letters[step.class as usize].is_empty() {
                return None;
            }
            leads[step.class as usize] = true;
        }
    }
    let firsts = first_bytes(alphabet, |class| leads[class as usize]);
    let mut others = ByteSet::default();
    (0..=0xFF).filter(|&b| firsts.contains(b) && !set.contains(b)).for_each(|b| others.insert(b));

    let lookup = Lookup::new(KeyKind::Words { letters: set, others }, Value::Unknown);
    let mut lister =
        Lister { speller, tries, letters, letter_kinds, other_kinds, visits: 0, lookup };
    lister.visit(start)?;
    // A dictionary that is mostly of another script would be tried at every symbol.
    let is_most = 2 * lister.visits >= tries.dfa.states();
    Some(lister.lookup).filter(|lookup| is_most && lookup.keys() >= FEWEST_WORDS)
}

impl Lister<'_> {
    fn visit(&mut self, state: u32) -> Option<()> {
        self.speller.spend()?;
        self.visits += 1;
        if self.speller.key.len() == PREFIX {
            return self.lookup.add(&self.speller.key, Value::Unknown);
        }
        let (place, mut goes_on) = (self.speller.place(), false);
        for step in self.tries.dfa.row(state as usize) {
            let letters = self.letters.as_slice()[step.class as usize].len();
            goes_on |= Some(letters) != self.speller.count(step.class);
            // A row may have thousands of classes that lead to no visit.
            if letters == 0 {
                self.speller.spend()?;
            }
            for letter in 0..letters {
                self.speller.read(self.letters[step.class as usize][letter].into())?;
                self.visit(step.next)?;
                self.speller.go_back(place);
            }
        }
        let matches = self.tries.matches.get(self.tries.endings.as_slice()[state as usize]);
        let followers = |found: &Match| found.followed_by.unwrap_or(u32::MAX);
        if matches.iter().any(|found| followers(found) & self.letter_kinds != 0) {
            return None;
        }
        match *matches {
            _ if self.speller.key.is_empty() => {}
            [] if !goes_on => {}
            [found @ Match { output: MatchOutput::Fixed(action), .. }]
                if !goes_on && followers(&found) & self.other_kinds == self.other_kinds =>
            {
                self.speller.write(action)?;
                self.lookup.add(&self.speller.key, Value::Text(&self.speller.output))?;
                self.speller.go_back(place);
            }
            _ => self.lookup.add(&self.speller.key, Value::Unknown)?,
        }
        Some(())
    }
}
