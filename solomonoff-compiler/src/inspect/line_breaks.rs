//! Whether a stage may be given many lines in one call, which saves the cost of a call for each.

use crate::plan::draft::{Body, Draft, END_CLASS, Search, Transition, Tries};

/// Whether the stage copies CR and LF, and treats the text on each side of one as it would treat
/// that text alone. False if that is not plain to see.
///
/// A cascade of such stages is one too. A line break that a stage writes does no harm, since the
/// next stage would meet it in a single line as well.
pub(crate) fn keeps_lines_apart(draft: &Draft) -> bool {
    let mut classes = "\r\n".chars().map(|symbol| draft.alphabet.class_of(symbol.into()));
    match &draft.body {
        Body::Scanner(tries) | Body::Search(Search { tries, contexts: None, .. }) => {
            classes.all(|class| ends_every_try(tries, class))
        }
        // With one state, each symbol is rewritten by itself.
        Body::OnePass(body) if body.dfa.states() == 1 => {
            let copies = |step: Transition| draft.actions.get(step.effect).only_copies();
            classes.chain([END_CLASS]).all(|class| body.dfa.find(0, class).is_some_and(copies))
        }
        _ => false,
    }
}

/// No match has the class in it, and the look-arounds take it for an end of the input.
fn ends_every_try(tries: &Tries, class: u32) -> bool {
    let (own, end) = (tries.classes[class as usize], tries.classes[END_CLASS as usize]);
    (own.kind, own.start) == (end.kind, end.start)
        && tries.dfa.transitions.iter().all(|transition| transition.class != class)
}
