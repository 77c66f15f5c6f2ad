//! Finds a state that copies most symbols and stays put.

use super::spelling;
use crate::plan::draft::{Alphabet, Dfa, Home, Transition};

/// States, from the start, among which a home is sought.
const CANDIDATES: usize = 256;
/// One-byte symbols that a home state must let pass.
const QUORUM: usize = 48;

/// Of the states that `may_be_home`, the one that lets the most one-byte symbols pass.
pub(super) fn find(
    alphabet: &Alphabet,
    dfa: &Dfa,
    may_be_home: impl Fn(usize) -> bool,
    copies: impl Fn(&Transition) -> bool,
) -> Option<Home> {
    let passes = |state: usize, step: &Transition| step.next as usize == state && copies(step);
    let mut narrow_symbols = vec![0; alphabet.class_count() as usize];
    (0..0x80).for_each(|symbol| narrow_symbols[alphabet.class_of(symbol) as usize] += 1);
    let score = |state: usize| -> usize {
        let symbols =
            |step: &Transition| narrow_symbols.get(step.class as usize).copied().unwrap_or(0);
        dfa.row(state)
            .iter()
            .filter(|step| symbols(step) > 0 && passes(state, step))
            .map(symbols)
            .sum()
    };
    let states = (0..dfa.states().min(CANDIDATES)).filter(|&state| may_be_home(state));
    let home =
        states.rev().max_by_key(|&state| score(state)).filter(|&state| score(state) >= QUORUM)?;
    let stays = |class| dfa.find(home, class).is_some_and(|step| passes(home, &step));
    Some(Home {
        state: home as u32,
        leaving: spelling::first_bytes(alphabet, |class| !stays(class)),
    })
}
