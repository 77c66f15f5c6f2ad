//! What each kind of step can make of the first character of a text.

use super::builtins::{HANGUL_JAMO, HANGUL_SYLLABLES, LATER_JAMO};
use super::classes::Classes;
use super::picker::{Picker, cell};
use super::rules::{moves_back, shortest};
use super::threads::Wants;
use crate::plan::draft::transform::{Code, Pass};
use crate::program::transform::{Item, Ranges, Rule};
use std::collections::HashSet;
use unicode_normalization::char::decompose_canonical;

/// How a step's output starts, for one class of its input.
#[derive(Clone, Default)]
pub(super) struct Lead {
    pub is_any: bool,
    /// With that same character.
    pub keeps: bool,
    /// With a character of these classes, which is final or is read again.
    pub written: Vec<u32>,
    pub reread: Vec<u32>,
}

/// For each class of the pass.
pub(super) fn of_pass(
    rules: &[Rule],
    pass: &Pass,
    picker: &Picker,
    classes: &Classes,
) -> Vec<Lead> {
    let count = pass.classes.iter().max().map_or(0, |&last| u32::from(last) + 1);
    if rules.iter().any(moves_back) {
        return vec![Lead { is_any: true, ..Lead::default() }; count as usize];
    }
    let starts: HashSet<Code> = pass.contexts.iter().map(|context| context.0).collect();
    let lead = |class: u32| {
        let next = |&start: &Code| match start {
            Code::State(state) => cell(&pass.states[state as usize].row, class),
            decided => decided,
        };
        let codes: HashSet<Code> = starts.iter().map(next).collect();
        let mut lead = Lead::default();
        for candidate in codes.into_iter().flat_map(|code| picker.candidates(code)) {
            match candidate {
                Some(rule) => lead.add(&rules[rule as usize], classes),
                None => lead.keeps = true,
            }
        }
        for classes in [&mut lead.written, &mut lead.reread] {
            classes.sort();
            classes.dedup();
        }
        lead
    };
    (0..count).map(lead).collect()
}

impl Lead {
    fn add(&mut self, rule: &Rule, classes: &Classes) {
        let is_reread = rule.back == rule.output.len() as isize;
        match (rule.output.first(), rule.key.first()) {
            (Some(&Item::Character(first)), _) if is_reread => self.reread.push(classes.of(first)),
            (Some(&Item::Character(first)), _) => self.written.push(classes.of(first)),
            // To read the same character again leads to nothing that its other rules do not.
            (Some(Item::Reference(copied)), Some(Item::Segment(number, body)))
                if copied == number && shortest(body) > 0 =>
            {
                self.keeps |= !is_reread;
            }
            _ => self.is_any = true,
        }
    }
}

/// For each class of the stage, and then the step's one question.
pub(super) fn of_reordering(marks: &[(char, u8)], classes: &Classes) -> (Vec<Lead>, Wants) {
    let mut leads = vec![Lead { keeps: true, ..Lead::default() }; classes.count()];
    let marks = classes.members(&Ranges::of(marks.iter().map(|mark| mark.0)));
    marks.iter().for_each(|&class| leads[class as usize].is_any = true);
    for class in classes.members(&Ranges::new(vec![HANGUL_SYLLABLES])) {
        let (lead, examples) = (&mut leads[class as usize], &classes.examples[class as usize]);
        decompose_canonical(examples[0], |jamo| lead.written.push(classes.of(jamo)));
        lead.written.truncate(1);
        (lead.keeps, lead.is_any) = (false, examples.len() > 1);
    }
    (leads, Wants { classes: marks, ..Wants::default() })
}

/// The same for composition.
pub(super) fn of_composition(
    marks: &[(char, u8)],
    pairs: &[[char; 3]],
    classes: &Classes,
) -> (Vec<Lead>, Wants) {
    let mut leads = vec![Lead { keeps: true, ..Lead::default() }; classes.count()];
    for &[first, _, whole] in pairs {
        leads[classes.of(first) as usize].reread.push(classes.of(whole));
    }
    let hangul = classes.members(&Ranges::new(vec![HANGUL_JAMO, HANGUL_SYLLABLES]));
    hangul.into_iter().for_each(|class| leads[class as usize].is_any = true);
    let joining =
        Ranges::of(marks.iter().map(|mark| mark.0).chain(pairs.iter().map(|pair| pair[1])));
    let classes = classes.members(&joining.union(&Ranges::new(vec![LATER_JAMO])));
    (leads, Wants { classes, ..Wants::default() })
}
