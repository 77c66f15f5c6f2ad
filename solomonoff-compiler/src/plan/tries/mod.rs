//! Determinises the rule of a `replace` by itself, for the runtime to try at each place. That skips
//! the product of the rule with all its own suffixes, which for a dictionary is entries times
//! alphabet.

mod certain;
mod contexts;
mod determinise;
pub(super) mod looks;
pub(super) mod recasing;
mod script;
mod shape;

use super::builders::alphabet;
use super::draft::{Actions, Body, Bounds, Draft, MOST_RUNS, Search};
use super::stage::Outline;
use crate::automaton::algebra::subsets::Subsets;
use crate::automaton::{Automaton, Budget, END, FIRST_CHOICE, Pass, Store, Symbol};
use crate::verify::functional::prove_rule;
use determinise::{Determinised, Knowledge};
use looks::Looks;

/// A failed try reads a symbol again, so the time is the input's length times a match's at worst.
const LONGEST_SCANNED: u32 = 1024;
const SHORT_MATCH: u32 = 32;
/// States and transitions that a table can number.
const MOST_ROWS: usize = 1 << 23;
/// The classes, and the states times the classes, up to which a rule gets an [`Outline`].
const MOST_DENSE_CLASSES: usize = 128;
const MOST_DENSE_CELLS: usize = 24_000;

/// A rule as the search runs it.
pub(super) struct Rule {
    /// Its body is a [`Search`].
    pub draft: Draft,
    /// Why the scanner, which is simpler and faster, cannot run it.
    pub unscannable: Option<&'static str>,
    /// Whether failed tries may be long enough for another engine to be better. They seldom are
    /// when a rule has far more states than its longest match, as a dictionary does.
    pub rereads: bool,
    /// Set if it is small, and looks at most one symbol beyond its matches.
    pub outline: Option<Outline>,
}

impl Rule {
    /// With the scanner's body, which it must fit.
    pub fn into_scanner(self) -> Draft {
        debug_assert!(self.unscannable.is_none());
        let Body::Search(Search { tries, .. }) = self.draft.body else { return self.draft };
        Draft { body: Body::Scanner(tries), ..self.draft }
    }
}

/// Why a rule cannot be tried by itself.
pub(super) enum Unfit {
    Because(&'static str),
    /// A shortest text whose match may have two outputs.
    Ambiguous(Vec<Symbol>),
}

const TOO_LARGE: Unfit = Unfit::Because("its rule has too many states once it is determinised");

/// `spelled` is the number of symbols that the grammar writes out.
pub(super) fn build(store: &mut Store, rule: &Automaton, spelled: u64) -> Result<Rule, Unfit> {
    let has_choice = |output| store.outputs.get(output).iter().any(|&token| token >= FIRST_CHOICE);
    if rule.row(0).iter().any(|edge| edge.label == END) {
        return Err(Unfit::Because("its rule can match the empty text"));
    }
    if !store.choices.is_empty() && rule.edges.iter().any(|edge| has_choice(edge.output)) {
        return Err(Unfit::Because("its rule has outputs that no input tells apart"));
    }
    store.attempt(store.budget, |store| search(store, rule, spelled)).unwrap_or(Err(TOO_LARGE))
}

fn search(store: &mut Store, rule: &Automaton, spelled: u64) -> Pass<Result<Rule, Unfit>> {
    let Some(found) = looks::find(store, rule)? else { return Ok(Err(TOO_LARGE)) };
    let subsets = match prove_rule(store, rule, &found.labels())? {
        Some(Ok(subsets)) => subsets,
        Some(Err(text)) => return Ok(Err(Unfit::Ambiguous(text))),
        None => return Ok(Err(TOO_LARGE)),
    };
    let looks = Looks::new(store, found, &subsets)?;
    let longest = rule.longest_path();
    let Some((built, is_traced)) = determinised(store, rule, &subsets, &looks, longest, spelled)?
    else {
        return Ok(Err(TOO_LARGE));
    };
    let Determinised { mut body, actions } = built;
    let dfa = &body.tries.dfa;
    if dfa.transitions.len() + dfa.states() >= MOST_ROWS {
        return Ok(Err(TOO_LARGE));
    }
    let spans = shape::spans(store, &body, &subsets.classes);
    let look_ahead = looks.longest_look_ahead(store);
    // A long try repeats the work of its probes for each of its symbols.
    let remembers = looks.contexts.as_ref().is_some_and(|contexts| contexts.starts.len() > 1);
    if longest.is_none() && (look_ahead.is_none() || is_traced && remembers) {
        return Ok(Err(Unfit::Because("both its matches and its contexts are of any length")));
    }
    if spans.is_none() && shape::most_runs_apart(&body) > MOST_RUNS {
        return Ok(Err(Unfit::Because("too many long tries could fail side by side")));
    }
    let unscannable = match longest {
        None => Some("its matches are of any length"),
        _ if looks.contexts.is_some() => Some("its contexts are longer than one symbol"),
        _ if is_traced => Some("its matches have too many outputs to list"),
        Some(longest) if longest > LONGEST_SCANNED => Some("its matches are too long"),
        Some(_) => None,
    };
    let growth = match &spans {
        Some(spans) if unscannable.is_none() => {
            shape::growth_by_match(store, &body, &actions, spans)
        }
        _ => shape::growth_by_edge(store, rule),
    };
    let held = spans.map(|spans| shape::most_held(&body, &spans));
    let max_delay = held.zip(look_ahead).map(|(held, ahead)| held + ahead);
    let outline = outline(store, rule, &subsets, &looks, &body, &actions);
    body.contexts = looks.contexts;
    let draft = Draft {
        alphabet: alphabet(store, &subsets.classes),
        actions,
        body: Body::Search(body),
        bounds: Bounds { max_delay, growth, surplus: 0 },
        short_cut: None,
    };
    let rereads =
        longest.is_none_or(|most| most > SHORT_MATCH && (rule.states() as u32) < 8 * most);
    Ok(Ok(Rule { draft, unscannable, rereads, outline }))
}

fn outline(
    store: &mut Store,
    rule: &Automaton,
    subsets: &Subsets,
    looks: &Looks,
    body: &Search,
    actions: &Actions,
) -> Option<Outline> {
    let classes = subsets.classes.count;
    let states = MOST_DENSE_CELLS / classes;
    if looks.contexts.is_some() || classes > MOST_DENSE_CLASSES || body.tries.dfa.states() > states
    {
        return None;
    }
    let (tries, actions) = if body.steps.iter().all(|step| step.commit.is_none()) {
        (body.tries.clone(), actions.clone())
    } else {
        let knowledge = Knowledge::Ends(rule.cyclic_edges());
        let build = |store: &mut Store| determinise::run(store, rule, subsets, looks, knowledge);
        let built = store.attempt(Budget { states: states as u64, ..store.budget }, build)?;
        (built.body.tries, built.actions)
    };
    Some(Outline { alphabet: alphabet(store, &subsets.classes), actions, tries })
}

/// The automaton whose states know the most about their output, of those that stay in proportion
/// to the grammar, and whether it has to trace some match.
fn determinised(
    store: &mut Store,
    rule: &Automaton,
    subsets: &Subsets,
    looks: &Looks,
    longest: Option<u32>,
    spelled: u64,
) -> Pass<Option<(Determinised, bool)>> {
    let mut choices = Vec::new();
    if longest.is_some() {
        choices.push(Knowledge::Whole);
    } else {
        choices.extend(certain::commit_points(store, subsets, looks)?.map(Knowledge::SinceCommit));
        choices.push(Knowledge::Ends(rule.cyclic_edges()));
    }
    choices.push(Knowledge::Nothing);
    for knowledge in choices {
        let states = match knowledge {
            Knowledge::Nothing => store.budget.states,
            _ => 2048 + 4 * rule.edges.len().max(subsets.sizes.len()) as u64 + spelled,
        };
        let build = |store: &mut Store| determinise::run(store, rule, subsets, looks, knowledge);
        if let Some(built) = store.attempt(Budget { states, ..store.budget }, build) {
            let is_traced = !built.body.links.items().is_empty();
            return Ok(Some((built, is_traced)));
        }
    }
    Ok(None)
}
