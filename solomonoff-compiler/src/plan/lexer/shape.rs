//! How far a lexer can read past its token.

use crate::ordered::OrderedSet;
use crate::plan::draft::{Gaze, Lexer, Transition};

/// A bound on the tries that can go on for any distance in different states, and accept nothing.
///
/// Far from its last token, such a try is in a state that a barren cycle leads to. All the tries at
/// one place have just read the same class. One more is room for the try that is about to join them.
pub(super) fn runs_apart(lexer: &Lexer) -> usize {
    let (dfa, gazes) = (&lexer.tokens.dfa, &lexer.tokens.gazes);
    let barren_steps = |state: usize| {
        let is_barren = move |step: &&Transition| match gazes[state] {
            Gaze::Peek => {
                step.class < lexer.classes && dfa.find(state, lexer.classes + step.class).is_none()
            }
            _ => true,
        };
        let row = if matches!(gazes[state], Gaze::Read(1..)) { &[] } else { dfa.row(state) };
        row.iter().filter(is_barren)
    };
    let mut ways_in = vec![0u32; gazes.len()];
    (0..gazes.len()).flat_map(barren_steps).for_each(|step| ways_in[step.next as usize] += 1);
    let mut clear: Vec<usize> = (0..gazes.len()).filter(|&state| ways_in[state] == 0).collect();
    while let Some(state) = clear.pop() {
        for step in barren_steps(state) {
            ways_in[step.next as usize] -= 1;
            clear.extend((ways_in[step.next as usize] == 0).then_some(step.next as usize));
        }
    }
    let mut entered = vec![OrderedSet::new(); lexer.classes as usize];
    let reads = |&state: &usize| matches!(gazes[state], Gaze::Read(_) | Gaze::Peek);
    let core = (0..gazes.len()).filter(|&state| ways_in[state] > 0);
    for step in core.filter(reads).flat_map(barren_steps) {
        entered[step.class as usize].insert(step.next);
    }
    entered.iter().map(OrderedSet::len).max().filter(|&most| most > 0).map_or(0, |most| most + 1)
}
