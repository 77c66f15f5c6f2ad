//! Finds the states in which the stage's automaton has no match open, so that it and the finder can
//! take turns.
//!
//! ```text
//! replace(after('\n') ' '+)
//! "x"     settles every try, so the state after it is neutral wherever no match may start
//! "\n"    does too, and its state is neutral where one may
//! " "     at the start of the text the same as "x"
//! ```

use crate::plan::draft::{
    ActionId, Alphabet, Body, DenseRule, Dfa, Draft, END_CLASS, FIRST_CLASS, Transition,
};

const SURROGATES: std::ops::Range<u32> = 0xD800..0xE000;

/// The rule's class for each of the stage's, and the stage's neutral state after each of the rule's.
/// `None` if the stage's classes are too coarse, or a try can start where there is no such state.
pub(super) fn relate(
    alphabet: &Alphabet,
    rule: &DenseRule,
    stage: &Draft,
) -> Option<(Vec<u32>, Vec<Option<u32>>)> {
    let copies = |action: ActionId| stage.actions.get(action).only_copies();
    let end = |dfa: &Dfa, state: u32| dfa.find(state as usize, END_CLASS).map(|step| step.effect);
    let (dfa, is_settled): (_, &dyn Fn(&Transition) -> bool) = match &stage.body {
        Body::Scanner(_) | Body::Search(_) => {
            return Some(((0..rule.width as u32).collect(), Vec::new()));
        }
        Body::OnePass(body) => (&body.dfa, &move |step| {
            body.held[step.next as usize] == 0 && end(&body.dfa, step.next).is_some_and(copies)
        }),
        Body::TwoPass(body) => (&body.dfa, &move |step| {
            let last = end(&body.dfa, step.next).map(|links| body.links.get(links));
            body.links.get(step.effect).len() == 1
                && matches!(last, Some([link]) if copies(link.action))
        }),
        _ => return None,
    };
    let (stage_classes, samples) = pair_classes(alphabet, &stage.alphabet, rule.width)?;
    let state_after = |text: &[u32]| {
        let mut last = Transition { class: 0, next: 0, effect: 0 };
        for &class in text {
            last = dfa.find(last.next as usize, samples[class as usize]?)?;
        }
        (settles(rule, text) && is_settled(&last)).then_some(last.next)
    };
    let symbols = FIRST_CLASS..rule.width as u32;
    let mut found = vec![Some(0); FIRST_CLASS as usize];
    found.extend(symbols.clone().map(|class| state_after(&[class])));
    // Classes after which a try starts in the same state can share one.
    let alike = |class: u32| {
        let all = symbols.clone().chain([END_CLASS]);
        all.filter(move |&other| rule.starts[other as usize] == rule.starts[class as usize])
    };
    for class in symbols.clone() {
        let after_two = |last| symbols.clone().find_map(|first| state_after(&[first, last]));
        found[class as usize] = found[class as usize]
            .or_else(|| alike(class).find_map(|other| found[other as usize]))
            .or_else(|| alike(class).find_map(after_two));
        // If a rule starts with its line, the automaton never has nothing open inside one.
        if found[class as usize].is_none() && rule.starts[class as usize] != 0 {
            return None;
        }
    }
    found[FIRST_CLASS as usize..].iter().any(Option::is_some).then_some((stage_classes, found))
}

/// Whether every try in a text of these classes is over by its end, whatever follows.
fn settles(rule: &DenseRule, text: &[u32]) -> bool {
    let mut start = 0usize;
    while start < text.len() {
        let before = start.checked_sub(1).map_or(END_CLASS, |at| text[at]);
        let (mut state, mut end) = (rule.starts[before as usize], start + 1);
        for (at, &class) in text.iter().enumerate().skip(start) {
            let step = rule.row(state)[class as usize];
            (state, end) = (step.next, if step.edit.is_some() { at } else { end });
        }
        let row = &rule.row(state)[END_CLASS as usize..];
        if row.iter().any(|step| step.next != 0 || *step != row[0]) {
            return false;
        }
        start = if row[0].edit.is_some() { text.len() } else { end };
    }
    true
}

/// The rule's class for each class of the stage that has a character of several bytes, and a class of
/// the stage for each of the rule's.
fn pair_classes(
    rule: &Alphabet,
    stage: &Alphabet,
    width: usize,
) -> Option<(Vec<u32>, Vec<Option<u32>>)> {
    let (mut of_stage, mut samples) = (vec![0; stage.class_count() as usize], vec![None; width]);
    let last = if rule.over_bytes { 0xFF } else { char::MAX as u32 };
    let starts =
        rule.ranges.iter().chain(&stage.ranges).map(|range| range[0]).chain([0x80, SURROGATES.end]);
    for symbol in starts.filter(|symbol| *symbol <= last && !SURROGATES.contains(symbol)) {
        let (ours, theirs) = (rule.class_of(symbol), stage.class_of(symbol));
        samples[ours as usize] = Some(theirs);
        if symbol >= 0x80 && !rule.over_bytes {
            let known = std::mem::replace(&mut of_stage[theirs as usize], ours);
            if known != 0 && known != ours {
                return None;
            }
        }
    }
    Some((of_stage, samples))
}
