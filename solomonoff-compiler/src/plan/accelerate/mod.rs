//! Picks the short cut that a stage's automaton allows, however its grammar was written.

mod byte_map;
mod candidates;
mod home;
mod spelling;

use super::draft::{Body, Draft, OnePass, Piece, Search, ShortCut, Transition};

/// An action's bytes are at most its own steps' and four for each character.
const WORST_ACTION_BYTES: usize = 8;

pub(super) fn choose(draft: &Draft) -> Option<ShortCut> {
    let Draft { alphabet, actions, .. } = draft;
    match &draft.body {
        Body::OnePass(body) => {
            let copies = |step: &Transition| actions.get(step.effect).only_copies();
            let home = home::find(alphabet, &body.dfa, |state| body.held[state] == 0, copies);
            if body.dfa.states() == 1 {
                Some(ShortCut::ByteMap(byte_map::build(draft, &body.dfa, home)))
            } else if writes_only(draft, body) {
                Some(ShortCut::WritesOnly)
            } else {
                home.map(ShortCut::Skip)
            }
        }
        Body::TwoPass(body) => {
            let copies = |step: &Transition| matches!(body.links.get(step.effect), [link] if link.from == 0 && actions.get(link.action).only_copies());
            let home = home::find(alphabet, &body.dfa, |_| true, copies);
            match body.can_interleave(alphabet, WORST_ACTION_BYTES * actions.estimated_bytes()) {
                true => Some(ShortCut::Interleaved(home)),
                false => home.map(ShortCut::Skip),
            }
        }
        Body::Scanner(tries) => Some(ShortCut::Candidates(candidates::find(alphabet, tries, true))),
        Body::Search(Search { tries, .. }) => {
            Some(ShortCut::Candidates(candidates::find(alphabet, tries, false)))
        }
        _ => None,
    }
}

/// Whether every action drops what was read and writes one text.
fn writes_only(draft: &Draft, body: &OnePass) -> bool {
    let is_text = |piece: &Piece| matches!(piece, Piece::Symbol(_));
    body.held.iter().all(|&held| held == 0)
        && draft.actions.iter().all(|action| action.pieces.iter().all(is_text))
}
