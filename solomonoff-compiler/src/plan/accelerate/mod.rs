//! Picks the short cut that a stage's automaton allows, however its grammar was written.

mod byte_map;
mod candidates;
mod finder;
mod home;
mod lookup;
mod spelling;
mod word_list;

pub(super) use finder::fill_in;

use super::draft::{Body, Draft, OnePass, PACKED_STATES, Piece, Search, ShortCut, Transition};
use super::stage::Outline;

/// An action's bytes are at most its own steps' and four for each character.
const WORST_ACTION_BYTES: usize = 8;
/// The share of places below which a finder beats a byte map that has to decode or to step.
const RARE_SYMBOLS: f32 = 0.02;

/// The short cut for a stage that is one small `replace`, if knowing its rule gives a better one.
pub(super) fn of_rule(rule: &Outline, draft: &Draft) -> Option<ShortCut> {
    let map = match &draft.body {
        Body::Scanner(_) if let Some(words) = lookup::of(draft, false) => {
            return Some(ShortCut::Lookup(words));
        }
        Body::OnePass(body) => byte_map::build(draft, body),
        _ => None,
    };
    let found =
        if map.as_ref().is_some_and(|map| map.simple) { None } else { finder::build(rule, draft) };
    match found {
        Some((finder, rate)) if map.is_none() || rate < RARE_SYMBOLS => {
            Some(ShortCut::Finder(finder.into()))
        }
        _ => map.map(ShortCut::ByteMap),
    }
}

/// The short cut for any other stage.
pub(super) fn choose(draft: &Draft) -> Option<ShortCut> {
    let Draft { alphabet, actions, .. } = draft;
    match &draft.body {
        Body::OnePass(body) => {
            let (map, writes_only) = (byte_map::build(draft, body), writes_only(draft, body));
            // A list of keys with a fallback ends in a map too, but only after the walk that a hash saves.
            if map.as_ref().is_none_or(|map| map.affixes.is_none())
                && let Some(keys) = lookup::of(draft, writes_only)
            {
                return Some(ShortCut::Lookup(keys));
            }
            if let Some(map) = map {
                return Some(ShortCut::ByteMap(map));
            }
            if writes_only {
                return Some(ShortCut::WritesOnly);
            }
            let copies = |step: &Transition| actions.get(step.effect).only_copies();
            let home = home::find(alphabet, &body.dfa, |state| body.held[state] == 0, copies);
            match body.dfa.states() < PACKED_STATES {
                true => Some(ShortCut::Packed(home)),
                false => home.map(ShortCut::Skip),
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
        Body::Scanner(_) if let Some(words) = lookup::of(draft, false) => {
            Some(ShortCut::Lookup(words))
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
