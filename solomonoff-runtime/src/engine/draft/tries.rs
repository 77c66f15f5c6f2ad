//! The bodies of the engines that try a rule at each place: the scanner and the search.

use super::automata::{Dfa, Encoded, Encoding, Link, Lists};
use crate::engine::scanner::ANY_KIND;
use crate::engine::search::{COMMITS, EVENTFUL, LONGEST, PROBES, PROBES_FIRST, shape};
use crate::format::END_CLASS;
use crate::format::write::actions::ActionId;
use crate::format::write::cells::Placed;
use crate::format::write::numbers::{push_varint, records, sections};
use crate::format::write::{Sharing, place};
use alloc::collections::BTreeMap;
use alloc::{vec, vec::Vec};

/// A rule, made deterministic by itself.
#[derive(Clone, Debug, Default)]
pub struct Tries {
    /// No transition reads the end of the input.
    pub dfa: Dfa,
    /// Indexed by class. The end of the input also stands for its start.
    pub classes: Vec<ClassFacts>,
    /// For each state, the list of `matches` that end in it.
    pub endings: Vec<u32>,
    /// At most one match of a list allows each kind to follow.
    pub matches: Lists<Match>,
}

/// What the look-arounds of one symbol make of a class.
#[derive(Clone, Copy, Debug)]
pub struct ClassFacts {
    /// Classes that no look ahead tells apart are of one kind, below 32.
    pub kind: u32,
    /// The state that starts a try after it.
    pub start: Option<u32>,
}

/// A way for a try to succeed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Match {
    /// A bit for each kind that may follow, or `None` for any.
    pub followed_by: Option<u32>,
    /// What it writes.
    pub output: MatchOutput,
}

/// How much of a match's output its last state knows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MatchOutput {
    /// All: the action spans the match, or what is left of it after a commit.
    Fixed(ActionId),
    /// What becomes of some symbols at each end. The middle may be of any length.
    Ends {
        /// The number of symbols at the start, and their action.
        head: (u32, ActionId),
        /// Whether the middle is copied, and not dropped.
        copies_middle: bool,
        /// The same at the end.
        tail: (u32, ActionId),
    },
    /// Only the path, which the links lead back along.
    Traced {
        /// Its place among the last state's paths.
        slot: u32,
        /// What is written after the last symbol.
        last: ActionId,
    },
}

/// A rule with matches or contexts of any length.
#[derive(Clone, Debug)]
pub struct Search {
    /// A transition's effect is one of the `steps`.
    pub tries: Tries,
    /// The first does nothing.
    pub steps: Vec<Step>,
    /// For [`MatchOutput::Traced`].
    pub links: Lists<Link>,
    /// Whether each state reads the verdict of the `contexts`, as a class after the symbols'.
    pub probes: Vec<bool>,
    /// The look-arounds that one symbol does not decide.
    pub contexts: Option<Contexts>,
    /// Whether each output takes the case of its match. No step may then commit.
    pub recases: bool,
}

/// A character's other case takes at most this many times its bytes.
pub const RECASED_GROWTH: u32 = 3;

/// What a transition of a [`Search`] does.
#[derive(Clone, Copy, Debug, Default)]
pub struct Step {
    /// Writes the match so far, which is certain to go on to its end.
    pub commit: Option<ActionId>,
    /// Its list of links.
    pub links: u32,
}

/// Two dense automata: one that remembers the past, and one that looks ahead from its state.
#[derive(Clone, Debug)]
pub struct Contexts {
    /// The column of each class. Column 0 is the end of the input.
    pub columns: Vec<u32>,
    /// The number of columns.
    pub width: u32,
    /// The first automaton's rows. It starts in state 0.
    pub behind: Vec<u32>,
    /// For each of its states, the state that the second starts in.
    pub starts: Vec<u32>,
    /// The second's states below this are verdicts, and have no rows.
    pub verdicts: u32,
    /// The second's rows.
    pub ahead: Vec<u32>,
}

impl Tries {
    /// Whether a match that ends in this state is as long as can be.
    fn is_leaf(&self, state: u32) -> bool {
        self.dfa.row(state as usize).is_empty()
    }

    fn class_words(&self, ids: &[u32], flags: impl Fn(u32) -> u32) -> Vec<u8> {
        let word = |facts: &ClassFacts| {
            let start = facts.start.map_or(0, |start| ids[start as usize] << 8 | flags(start));
            (start | facts.kind).to_le_bytes()
        };
        self.classes.iter().flat_map(word).collect()
    }

    /// As the scanner's body. Its lists of matches go after the actions.
    pub(super) fn encode(&self, encoding: &mut Encoding) -> Option<Encoded> {
        // The offset of each list, for a state that is a leaf and for one that is not.
        let mut written = vec![[0; 2]; self.matches.count()];
        let mut payloads = vec![0; self.dfa.states()];
        for (state, &list) in self.endings.iter().enumerate().filter(|(_, list)| **list != 0) {
            let is_leaf = self.is_leaf(state as u32);
            let offset = &mut written.as_mut_slice()[list as usize][is_leaf as usize];
            if *offset == 0 {
                *offset = encoding.pool.len() as u32;
                let matches = self.matches.get(list);
                push_varint(&mut encoding.pool, 2 * matches.len() as u32 + u32::from(is_leaf));
                for found in matches {
                    let MatchOutput::Fixed(action) = found.output else {
                        unreachable!("the planner gives any other output to the search")
                    };
                    let action = encoding.offset(action);
                    push_varint(&mut encoding.pool, found.followed_by.unwrap_or(ANY_KIND));
                    push_varint(&mut encoding.pool, action);
                }
            }
            payloads[state] = *offset;
        }
        let (notes, payloads) = (vec![0; self.dfa.states()], &payloads[..]);
        let cells = self.dfa.cells(notes, |step| payloads[step.next as usize]);
        let Placed { bytes, ids } = place(&cells, encoding.layout, Sharing::Forbidden)?;
        Some(Encoded { start: END_CLASS, rows: bytes, detail: self.class_words(&ids, |_| 0), ids })
    }
}

/// Writes each distinct arrival of a search once.
struct Arrivals<'a> {
    search: &'a Search,
    encoding: &'a Encoding,
    bytes: Vec<u8>,
    /// The payload of a plain step into each state, once it is known.
    plain: Vec<Option<u32>>,
    others: BTreeMap<(u32, u32, bool), u32>,
}

impl Arrivals<'_> {
    fn payload(&mut self, step: u32, state: u32) -> u32 {
        let Search { tries, probes, .. } = self.search;
        let (list, is_leaf) = (tries.endings.as_slice()[state as usize], tries.is_leaf(state));
        let known = match (step, list) {
            (0, 0) => Some(0),
            (0, _) => self.plain.as_slice()[state as usize],
            _ => self.others.get(&(step, list, is_leaf)).copied(),
        };
        let payload = known.unwrap_or_else(|| {
            let payload = self.write(step, list, is_leaf);
            match step {
                0 => self.plain[state as usize] = Some(payload),
                _ => _ = self.others.insert((step, list, is_leaf), payload),
            }
            payload
        });
        payload | if probes.as_slice()[state as usize] { PROBES } else { 0 }
    }

    fn write(&mut self, step: u32, list: u32, is_leaf: bool) -> u32 {
        let Step { commit, links } = self.search.steps[step as usize];
        let (matches, offset) = (self.search.tries.matches.get(list), self.bytes.len() as u32);
        let action = |id| self.encoding.offset(id);
        let flags = u32::from(is_leaf) * LONGEST + u32::from(commit.is_some()) * COMMITS;
        let mut numbers = vec![self.search.links.start(links), (matches.len() as u32) << 2 | flags];
        numbers.extend(commit.map(action));
        for found in matches {
            numbers.push(found.followed_by.unwrap_or(ANY_KIND));
            match found.output {
                MatchOutput::Fixed(only) => numbers.extend([shape::FIXED, action(only)]),
                MatchOutput::Traced { slot, last } => {
                    numbers.extend([shape::TRACED, slot, action(last)])
                }
                MatchOutput::Ends { head, copies_middle, tail } => {
                    let shape =
                        if copies_middle { shape::COPIES_MIDDLE } else { shape::DROPS_MIDDLE };
                    numbers.extend([shape, head.0, action(head.1), action(tail.1)]);
                    numbers.extend((!copies_middle).then_some(tail.0));
                }
            }
        }
        numbers.into_iter().for_each(|number| push_varint(&mut self.bytes, number));
        offset << 2 | if commit.is_some() || !matches.is_empty() { EVENTFUL } else { 0 }
    }
}

impl Search {
    pub(super) fn encode(&self, encoding: &Encoding) -> Option<Encoded> {
        let dfa = &self.tries.dfa;
        // Offset 0 is the arrival that does nothing.
        let (bytes, plain) = (vec![0; 2], vec![None; dfa.states()]);
        let mut arrivals =
            Arrivals { search: self, encoding, bytes, plain, others: BTreeMap::new() };
        let mut notes = vec![0; dfa.states()];
        for step in dfa.transitions.iter().filter(|step| step.effect != 0) {
            if self.steps[step.effect as usize].commit.is_some() {
                notes[step.next as usize] = arrivals.payload(0, step.next);
            }
        }
        let cells = dfa.cells(notes, |step| arrivals.payload(step.effect, step.next));
        let Placed { bytes, ids } = place(&cells, encoding.layout, Sharing::Allowed)?;
        let flags = |start: u32| if self.probes[start as usize] { PROBES_FIRST } else { 0 };
        let mut first_probe_class = Vec::new();
        push_varint(&mut first_probe_class, self.tries.classes.len() as u32);
        let detail = sections(&[
            &self.tries.class_words(&ids, flags),
            &arrivals.bytes,
            &records(&encoding.links(&self.links)),
            &first_probe_class,
            &self.contexts.as_ref().map_or(Vec::new(), Contexts::encode),
        ]);
        Some(Encoded { start: END_CLASS, rows: bytes, detail, ids })
    }
}

impl Contexts {
    pub(super) fn encode(&self) -> Vec<u8> {
        let mut section = Vec::new();
        push_varint(&mut section, self.width);
        push_varint(&mut section, self.verdicts);
        let [columns, behind, starts, ahead] =
            [&self.columns, &self.behind, &self.starts, &self.ahead]
                .map(|numbers| records(numbers.as_chunks::<1>().0));
        section.extend(sections(&[&columns, &behind, &starts, &ahead]));
        section
    }
}
