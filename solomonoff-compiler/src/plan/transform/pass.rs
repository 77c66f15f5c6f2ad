//! Builds one pass: its classes, its two automata, and what each rule then does.

use super::classes::{Classes, divide};
use super::contexts;
use super::lower::Lowered;
use super::patterns::Patterns;
use super::picker::Picker;
use super::rules::{copies, lengths};
use super::threads::Threads;
use crate::automaton::{self, Budget};
use crate::plan::draft::transform::{
    self as draft, ClassSet, Conversion, Pass, Pattern, Piece, Slot,
};
use crate::program::transform::{Function, Item, Rule};
use std::collections::HashMap;

/// The pass has no slot yet, and its states ask no questions.
pub(super) fn build(
    lowered: &Lowered,
    rules: &[Rule],
    patterns: &Patterns,
    stage_classes: &Classes,
    is_filtered: bool,
    budget: &mut Budget,
) -> automaton::Pass<(Pass, Picker)> {
    let members: Vec<_> = patterns.sets.iter().map(|set| stage_classes.members(&set.0)).collect();
    budget.spend(stage_classes.count())?;
    let (classes, count) = divide(stage_classes.count(), members.iter().cloned(), budget)?;
    let narrow = |(members, set): (&Vec<u32>, &(_, bool))| {
        let mut own: Vec<u32> = members.iter().map(|&class| classes[class as usize]).collect();
        own.sort();
        own.dedup();
        ClassSet { classes: own, takes_edge: set.1 }
    };
    let sets: Vec<ClassSet> = members.iter().zip(&patterns.sets).map(narrow).collect();

    let threads = &mut Threads::new(&sets, budget);
    // The different contexts before, and for each rule the number of its own and its first thread.
    let (mut befores, mut numbers, mut starts) = (Vec::new(), HashMap::new(), Vec::new());
    for (rule, [before, key, after]) in rules.iter().zip(&patterns.of_rules) {
        let number = *numbers.entry((before, rule.anchors[0])).or_insert_with_key(|&before| {
            befores.push(before);
            befores.len() - 1
        });
        starts.push((number, threads.start(key, after, rule.anchors[1])?));
    }
    let (mut picker, mut contexts) = (Picker::new(), Vec::new());
    for context in contexts::build(&befores, count, threads)? {
        threads.budget.spend(starts.len())?;
        let in_question = (0..).zip(&starts).filter(|(_, start)| context.holds[start.0]);
        contexts.push((picker.code(in_question.map(|(rule, start)| (rule, start.1))), context.row));
    }
    picker.explore(threads, is_filtered)?;

    let rules = rules.iter().zip(&patterns.of_rules).map(|(it, parts)| rule(lowered, it, parts));
    let pass = Pass {
        classes: classes.into_iter().map(|class| class as u16).collect(),
        slot: Slot::default(),
        contexts,
        states: std::mem::take(&mut picker.states),
        rules: rules.collect(),
        sets,
    };
    Ok((pass, picker))
}

fn rule(lowered: &Lowered, rule: &Rule, [before, key, after]: &[Pattern; 3]) -> draft::Rule {
    let length = rule.output.len() as isize;
    let cursor = (length - rule.back).clamp(0, length);
    let shift = (length - rule.back - cursor) as i32;
    let (key_length, is_fixed) = lengths(&rule.key, true);
    let needs_after = shift > 0 || copies(rule, &rule.after);
    let needs_key = !is_fixed || shift != 0 || needs_after || copies(rule, &rule.key);
    let needed =
        [(before, shift < 0 || copies(rule, &rule.before)), (key, needs_key), (after, needs_after)];
    let (written, reread) = rule.output.split_at(cursor as usize);
    draft::Rule {
        key_length: is_fixed.then_some(key_length),
        patterns: needed.map(|(pattern, is_needed)| is_needed.then(|| pattern.clone())),
        output: [pieces(lowered, written), pieces(lowered, reread)],
        shift,
    }
}

fn pieces(lowered: &Lowered, output: &[Item]) -> Vec<Piece> {
    let piece = |item: &Item| {
        let argument = pieces(lowered, item.inner());
        let (conversion, radix, least_digits) = match *item {
            Item::Character(character) => return Piece::Character(character),
            Item::Reference(number) => return Piece::Segment(number),
            Item::Call(Function::Transform(ref it), _) => {
                return Piece::Call(lowered.step_of(it), argument);
            }
            Item::Call(Function::Number { radix, least_digits, unit }, _) => {
                let halves = [Conversion::HighUnit, Conversion::LowUnit];
                (unit.map_or(Conversion::Number, |it| halves[usize::from(it)]), radix, least_digits)
            }
            Item::Call(Function::Character { radix }, _) => (Conversion::Character, radix, 0),
            _ => unreachable!("the reader keeps patterns out of outputs"),
        };
        Piece::Convert { conversion, radix, least_digits, argument }
    };
    output.iter().map(piece).collect()
}
