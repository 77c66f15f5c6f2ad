//! Bounds that follow from the shape of a rule's automaton.

use crate::automaton::{Automaton, COPY, Classes, END, Store};
use crate::ordered::OrderedSet;
use crate::plan::draft::{Actions, Match, MatchOutput, Piece, Search, Transition};

/// The fewest and the most bytes that lead to a state from a start or from a commit.
pub(super) type Span = (u32, u32);

/// Visits the states that no cycle of `kept` transitions leads to, each before those that it leads
/// to. Returns whether each state was left out.
fn in_order(
    body: &Search,
    kept: impl Fn(usize, &Transition) -> bool,
    mut visit: impl FnMut(usize, &Transition),
) -> Vec<bool> {
    let dfa = &body.tries.dfa;
    let mut waiting = vec![0u32; dfa.states()];
    let counts = waiting.as_mut_slice();
    for state in 0..dfa.states() {
        for transition in dfa.row(state) {
            counts[transition.next as usize] += kept(state, transition) as u32;
        }
    }
    let mut ready: Vec<usize> = (0..counts.len()).filter(|&state| counts[state] == 0).collect();
    while let Some(state) = ready.pop() {
        for transition in dfa.row(state) {
            if kept(state, transition) {
                visit(state, transition);
                counts[transition.next as usize] -= 1;
                if counts[transition.next as usize] == 0 {
                    ready.push(transition.next as usize);
                }
            }
        }
    }
    waiting.into_iter().map(|count| count > 0).collect()
}

/// Each state's span; `None` if a try can go on without end and without a commit.
pub(super) fn spans(store: &Store, body: &Search, classes: &Classes) -> Option<Vec<Span>> {
    let mut widths = vec![(0, 0); classes.count];
    for (class, width) in widths.iter_mut().enumerate().skip(2) {
        let (lowest, highest) = classes.extremes(class as u32);
        *width = (store.width(lowest), store.width(highest));
    }
    let (mut result, steps) = (vec![(0, 0); body.tries.dfa.states()], &body.steps[..]);
    let (spans, widths) = (result.as_mut_slice(), &widths[..]);
    let uncommitted =
        |_, step: &Transition| step.effect == 0 || steps[step.effect as usize].commit.is_none();
    let left_out = in_order(body, uncommitted, |state, step| {
        // A verdict is read as a class past the symbols', and takes no bytes.
        let width =
            if (step.class as usize) < widths.len() { widths[step.class as usize] } else { (0, 0) };
        let (least, most) = (spans[state].0 + width.0, spans[state].1 + width.1);
        let next = &mut spans[step.next as usize];
        *next = (if next.1 == 0 || least < next.0 { least } else { next.0 }, most.max(next.1));
    });
    (!left_out.contains(&true)).then_some(result)
}

/// The most bytes of a try that a stream holds back. A match that nothing can change is written at
/// once.
pub(super) fn most_held(body: &Search, spans: &[Span]) -> u32 {
    let tries = &body.tries;
    let is_final = |state: usize| {
        tries.dfa.row(state).is_empty()
            && matches!(tries.matches.get(tries.endings[state]), [Match { followed_by: None, .. }])
    };
    let mut most = 0;
    for (state, span) in spans.iter().enumerate() {
        if span.1 > most && !is_final(state) {
            most = span.1;
        }
    }
    most
}

/// The most bytes that any match writes for each that it reads. Its outputs must all be fixed.
pub(super) fn growth_by_match(
    store: &Store,
    body: &Search,
    actions: &Actions,
    spans: &[Span],
) -> u32 {
    let mut growth = 1;
    for (&list, span) in body.tries.endings.iter().zip(spans).filter(|(list, _)| **list != 0) {
        for found in body.tries.matches.get(list) {
            let MatchOutput::Fixed(action) = found.output else { continue };
            let (mut text, mut copies, mut last) = (0, 0u32, u32::MAX);
            for piece in actions.get(action).pieces {
                match *piece {
                    Piece::Symbol(symbol) => text += store.width(symbol),
                    // A symbol is copied again only where the order of copies starts afresh.
                    Piece::Input(back) => {
                        (copies, last) = (copies.max(1) + u32::from(back >= last), back)
                    }
                }
            }
            growth = growth.max(copies + text.div_ceil(span.0));
        }
    }
    growth
}

/// The same from the rule's edges. Every match reads a byte, which pays for what its end writes.
pub(super) fn growth_by_edge(store: &Store, rule: &Automaton) -> u32 {
    let (mut reading, mut closing) = (1, 0);
    for edge in rule.edges.iter().filter(|edge| edge.output != 0) {
        let tokens = store.outputs.get(edge.output);
        let text: u32 =
            tokens.iter().filter(|&&token| token != COPY).map(|&token| store.width(token)).sum();
        if edge.label == END {
            closing = text.max(closing);
        } else {
            let least = store.width(store.labels.extremes(edge.label).0);
            reading = (store.copies(edge.output) as u32 + text.div_ceil(least)).max(reading);
        }
    }
    reading + closing
}

/// A bound on the tries that can stay in different states for any distance without a match.
///
/// Far from both of its ends, such a try is in a state that a barren cycle leads to and that leads
/// to one. All the tries at one place have just read the same class.
pub(super) fn most_runs_apart(body: &Search) -> usize {
    let tries = &body.tries;
    let is_barren = |state: usize, step: &Transition| {
        let Some(facts) = tries.classes.get(step.class as usize) else { return true };
        let allows =
            |found: &Match| found.followed_by.is_none_or(|kinds| kinds >> facts.kind & 1 == 1);
        !tries.matches.get(tries.endings[state]).iter().any(allows)
    };
    let mut is_core = in_order(body, is_barren, |_, _| {});
    // Strikes out the states that lead to no cycle, last first.
    let (mut ways_on, mut sources) = (vec![0; is_core.len()], vec![Vec::new(); is_core.len()]);
    let core =
        |is_core: &[bool]| (0..is_core.len()).filter(|&state| is_core[state]).collect::<Vec<_>>();
    for state in core(&is_core) {
        for step in tries.dfa.row(state).iter().filter(|step| is_barren(state, step)) {
            ways_on[state] += 1;
            sources[step.next as usize].push((state, step.class));
        }
    }
    let mut dead_ends: Vec<usize> =
        core(&is_core).into_iter().filter(|&state| ways_on[state] == 0).collect();
    while let Some(state) = dead_ends.pop() {
        is_core[state] = false;
        for &(source, _) in &sources[state] {
            ways_on[source] -= 1;
            dead_ends.extend((ways_on[source] == 0).then_some(source));
        }
    }
    let mut entered = vec![0; tries.classes.len()];
    for state in core(&is_core) {
        for class in sources[state].iter().map(|source| source.1).collect::<OrderedSet<u32>>() {
            entered.get_mut(class as usize).into_iter().for_each(|count| *count += 1);
        }
    }
    entered.into_iter().max().unwrap_or(0)
}
