//! Proves that a lexer reads each token in one way: as one arm, with its captures in one place.
//!
//! Marks stay where they were written, so two paths that once differ differ for good, and there is
//! no delay to keep track of.

use crate::automaton::algebra::context::{ANY_INITIAL, Context};
use crate::automaton::algebra::subsets::{EXIT, Subsets};
use crate::automaton::{Automaton, Blame, END, Edge, Grouper, Interner, Pass, Store, Symbol};
use crate::diagnostic::quote::{plain, quote};
use crate::diagnostic::source::Span;
use crate::diagnostic::{ErrorCode, Fault};
use crate::evaluate::tokens::Tokens;
use crate::ordered::Sort;
use std::ops::Range;

/// A conflict, or a warning for each arm that never wins.
pub(crate) fn check(
    store: &mut Store,
    tokens: &Tokens,
    subsets: &mut Subsets,
    span: Span,
) -> Result<Vec<Fault>, Fault> {
    let exits: Vec<Edge> = if subsets.ties {
        let winners = subsets.best_paths(store, &tokens.automaton).blame(span)?;
        if let Some(tie) = find_tie(store, tokens, &winners).blame(span)? {
            return Err(tie.report(store, tokens));
        }
        winners.edges.into_iter().filter(|edge| edge.label == END).collect()
    } else {
        let steps = (0..subsets.sizes.len() as u32).flat_map(|subset| subsets.steps(subset));
        let links = steps.filter(|step| step.to == EXIT).map(|step| subsets.links(step)[0]);
        links.map(|link| tokens.automaton.edges[link.edge as usize]).collect()
    };
    let ends = tokens.automaton.edges.iter().filter(|edge| edge.label == END);
    let (mut matches, mut wins) = (vec![false; tokens.arms.len()], vec![false; tokens.arms.len()]);
    ends.for_each(|edge| matches[Tokens::arm(store, edge)] = true);
    exits.iter().for_each(|edge| wins[Tokens::arm(store, edge)] = true);
    let warning = |arm: usize| {
        let (message, help) = match matches[arm] {
            true => (
                "this arm never wins: wherever it matches, another is preferred",
                "remove it or give it a higher weight",
            ),
            false => (
                "this arm never matches: a token is at least one symbol long",
                "remove it; the iterator ends at the end of the input",
            ),
        };
        Fault::new(ErrorCode::Unused, tokens.arms[arm].rule, message).help(help)
    };
    Ok((0..tokens.written_arms()).filter(|&arm| !wins[arm]).map(warning).collect())
}

/// Two best paths for one token.
struct Tie {
    input: Vec<Symbol>,
    token: Range<usize>,
    /// The two edges at each symbol of the token, and at its end.
    edges: Vec<[Edge; 2]>,
}

/// The parts of an input, as the first number of a key. The second is the state of the context.
/// Inside the token there follow the state of each path, and whether their tags have differed.
const BEFORE: u32 = 0;
const INSIDE: u32 = 1;
const AFTER: u32 = 2;

/// How a key was first reached: from which, by which label if any, and by which edges if any.
type Arrival = (u32, Option<u32>, Option<[Edge; 2]>);

struct Search {
    keys: Interner,
    arrivals: Vec<Arrival>,
}

impl Search {
    fn reach(&mut self, key: &[u32], arrival: Arrival) {
        if self.keys.insert(key).1 {
            self.arrivals.push(arrival);
        }
    }

    fn tie(&self, store: &Store, last: u32) -> Tie {
        let earlier = |&key: &u32| Some(self.arrivals[key as usize].0).filter(|&key| key != 0);
        let keys: Vec<u32> = std::iter::successors(Some(last), earlier).collect();
        let mut tie = Tie { input: Vec::new(), token: 0..0, edges: Vec::new() };
        for &key in keys.iter().rev() {
            let (_, label, edges) = self.arrivals[key as usize];
            if edges.is_some() {
                tie.token = tie.input.len() - tie.edges.len()..tie.input.len();
            }
            tie.edges.extend(edges);
            tie.input.extend(label.map(|label| store.labels.samples(label)[0]));
        }
        tie
    }
}

/// A shortest input with a tie. The text round the token is there only to satisfy contexts.
fn find_tie(store: &mut Store, tokens: &Tokens, winners: &Automaton) -> Pass<Option<Tie>> {
    let context = Context::new(store, &[winners])?;
    let mut grouper = Grouper::new(store, &[winners, &context.graph], &[])?;
    let mut search = Search { keys: Interner::new(), arrivals: vec![(0, None, None)] };
    for &state in context.states(&ANY_INITIAL) {
        search.reach(&[BEFORE, state], (0, None, None));
    }
    let mut id = 0;
    while id + 1 < search.keys.len() as u32 {
        id += 1;
        store.budget.allow_states(search.keys.len())?;
        let key = search.keys.get(id).to_vec();
        let (part, around) = (key[0], context.graph.row(key[1]));
        if part != INSIDE {
            store.budget.spend(around.len())?;
            if part == BEFORE {
                search.reach(&[INSIDE, key[1], 0, 0, 0], (id, None, None));
            } else if around.iter().any(|step| step.label == END) {
                return Ok(Some(search.tie(store, id)));
            }
            for step in around.iter().filter(|step| step.label != END) {
                search.reach(&[part, step.to], (id, Some(step.label), None));
            }
            continue;
        }
        let holds = |edge: &&Edge| store.holds(edge.guard, context.truths(key[1]));
        let mut moves: Vec<&Edge> = winners.row(key[2]).iter().filter(holds).collect();
        let lefts = moves.len() as u32;
        moves.extend(winners.row(key[3]).iter().filter(holds));
        let rights = moves.len() as u32;
        moves.extend(around);
        grouper.group(store, &moves.iter().map(|edge| edge.label).collect::<Vec<_>>())?;
        for group in grouper.groups.clone() {
            let label = grouper.label(store, group)?;
            let among = |range: Range<u32>| {
                let taken = grouper.moves(group).iter().filter(move |index| range.contains(index));
                taken.map(|&index| *moves[index as usize])
            };
            for pair in among(0..lefts).flat_map(|a| among(lefts..rights).map(move |b| [a, b])) {
                store.budget.spend(4)?;
                let differ = key[4] != 0 || pair[0].output != pair[1].output;
                if label != END {
                    for step in among(rights..u32::MAX) {
                        let next = [INSIDE, step.to, pair[0].to, pair[1].to, differ.into()];
                        search.reach(&next, (id, Some(label), Some(pair)));
                    }
                } else if differ && pair.iter().any(|end| tokens.has_value(store, end)) {
                    search.reach(&[AFTER, key[1]], (id, None, Some(pair)));
                }
            }
        }
    }
    Ok(None)
}

impl Tie {
    fn report(&self, store: &Store, tokens: &Tokens) -> Fault {
        let shown = |text: &[Symbol]| quote(text, store.bytes);
        let (token, input) = (shown(&self.input[self.token.clone()]), shown(&self.input));
        let subject = match self.token.len() == self.input.len() {
            true => format!("the input {input}"),
            false => format!("the token {token} in the input {input}"),
        };
        let ends = self.edges[self.token.len()];
        let mut arms = ends.map(|end| &tokens.arms[Tokens::arm(store, &end)]);
        if !std::ptr::eq(arms[0], arms[1]) {
            arms.order_by_key(|arm| arm.rule);
            let message = format!("{subject} matches two arms, and neither has the higher weight");
            return Fault::new(ErrorCode::Conflict, arms[0].rule, message)
                .related(arms[1].rule, "the other arm is here")
                .help(
                    "put a higher weight after the pattern that should win, as in `\"let\" 1 => …`",
                )
                .example(plain(&self.input), Vec::new());
        }
        let place = |side: usize, tag: u32| {
            let has_tag = |edges: &[Edge; 2]| Tokens::tags(store, &edges[side]).contains(&tag);
            self.token.start + self.edges.iter().rposition(has_tag).unwrap_or(0)
        };
        let splits = [0, 1].map(|side| {
            let capture = |(name, id): &(String, u32)| {
                let [start, end] = Tokens::tags_of(*id).map(|tag| place(side, tag));
                format!("{name} = {}", shown(self.input.get(start..end).unwrap_or_default()))
            };
            arms[0].captures.iter().map(capture).collect::<Vec<_>>().join(", ")
        });
        let message = match &splits {
            [first, second] if first != second => {
                format!("{subject} splits between captures in two ways: {first}; or {second}")
            }
            [both, _] => format!("{subject} has {both}, but from two different places or rounds"),
        };
        Fault::new(ErrorCode::Conflict, arms[0].rule, message)
            .help("let `first(…)` choose, or a weight, or make the parts read different things")
            .example(plain(&self.input), splits.into())
    }
}
