//! The patterns of one pass, over numbered sets of single characters.

use crate::plan::draft::transform::Pattern;
use crate::program::transform::{EDGE, Item, Ranges, Rule, Set};
use std::cmp::Reverse;
use std::collections::HashMap;
use std::sync::Arc;

#[derive(Default)]
pub(super) struct Patterns {
    /// For each rule: its context before from right to left, its key, and its context after.
    pub of_rules: Vec<[Pattern; 3]>,
    /// Each one's characters, and whether it takes the edge of the text.
    pub sets: Vec<(Ranges, bool)>,
    by_character: HashMap<char, u32>,
    by_address: HashMap<*const Set, u32>,
    by_content: HashMap<Ranges, u32>,
}

impl Patterns {
    pub fn new(rules: &[Rule]) -> Patterns {
        let mut patterns = Patterns::default();
        for rule in rules {
            let parts = [(&rule.before, true), (&rule.key, false), (&rule.after, false)];
            let parts = parts.map(|(items, is_backward)| patterns.sequence(items, is_backward));
            patterns.of_rules.push(parts);
        }
        patterns
    }

    fn sequence(&mut self, items: &[Item], is_backward: bool) -> Pattern {
        all(items.iter().map(|item| self.item(item, is_backward)).collect(), is_backward)
    }

    fn item(&mut self, item: &Item, is_backward: bool) -> Pattern {
        match item {
            &Item::Character(character) => self.character(character),
            Item::Set(set) => {
                // The longest string that matches is taken, and a single character is the last resort.
                let mut strings: Vec<_> = set.strings.iter().filter(|it| !it.is_empty()).collect();
                strings.sort_by_key(|string| Reverse(string.len()));
                let spell = |string: &Vec<char>| {
                    all(string.iter().map(|&it| self.character(it)).collect(), is_backward)
                };
                let mut choices: Vec<Pattern> = strings.into_iter().map(spell).collect();
                choices.push(Pattern::One(self.set(set)));
                if choices.len() == 1 { choices.remove(0) } else { Pattern::First(choices) }
            }
            Item::Repeat(body, least, most) => {
                Pattern::Repeat(self.sequence(body, is_backward).into(), *least, *most)
            }
            Item::Segment(0, body) => self.sequence(body, is_backward),
            Item::Segment(number, body) => {
                Pattern::Segment(self.sequence(body, is_backward).into(), *number)
            }
            Item::Reference(_) | Item::Call(..) => {
                unreachable!("the reader keeps these to outputs")
            }
        }
    }

    fn character(&mut self, character: char) -> Pattern {
        Pattern::One(*self.by_character.entry(character).or_insert_with(|| {
            self.sets.push((Ranges::of([character]), false));
            self.sets.len() as u32 - 1
        }))
    }

    fn set(&mut self, set: &Arc<Set>) -> u32 {
        *self.by_address.entry(Arc::as_ptr(set)).or_insert_with(|| {
            *self.by_content.entry(set.characters.clone()).or_insert_with(|| {
                self.sets.push((set.characters.clone(), set.characters.contains(EDGE)));
                self.sets.len() as u32 - 1
            })
        })
    }
}

fn all(mut parts: Vec<Pattern>, is_backward: bool) -> Pattern {
    if is_backward {
        parts.reverse();
    }
    if parts.len() == 1 { parts.remove(0) } else { Pattern::All(parts) }
}
