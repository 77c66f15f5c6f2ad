//! Runs a stage on every chunk of one character, and on the likeliest longer ones, in each state that
//! those lead to. The engine then looks the results up.

use super::classes::Classes;
use super::followers::Answers;
use crate::plan::draft::transform::{Entry, LONGEST_TEXT, Memo, Node, Outcome, Probe};
use crate::program::transform::Ranges;
use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};
use unicode_normalization::char::{decompose_canonical, decompose_compatible};

/// Runs of the machine for the single characters, and for the longer chunks. They bound both the
/// time to compile and the size of the table.
const SINGLE_RUNS: usize = 60_000;
const LONGER_RUNS: usize = 16_000;
const STATES: (usize, usize) = (4, 64);
/// A longer chunk is left out if its characters' [`rarity`] adds up to more.
const RAREST: u32 = 6;

struct Builder<'b, 't> {
    probe: &'b mut Probe<'t>,
    memo: Memo,
    most_states: usize,
}

pub(super) fn build(
    probe: &mut Probe<'_>,
    classes: &Classes,
    opaque: &Ranges,
    answers: Answers,
) -> Memo {
    let nodes =
        answers[..classes.count()].iter().map(|&answers| Node { answers, ..Node::default() });
    let memo = Memo { states: vec![0], at_end: answers[classes.count()], nodes: nodes.collect() };
    let most_states = (SINGLE_RUNS / classes.count()).clamp(STATES.0, STATES.1);
    let mut builder = Builder { probe, memo, most_states };
    let (is_opaque, mut state) = (classes.map(opaque), 0);
    while state < builder.memo.states.len() {
        for (class, examples) in classes.examples.iter().enumerate() {
            let entry = match examples[..] {
                [only] => builder.entry(state, &[only]),
                [one, other] if is_opaque[class] == 0 => builder.shared_entry(state, one, other),
                _ => None,
            };
            builder.memo.nodes[class].entries.push(entry);
        }
        state += 1;
    }
    builder.most_states = state;
    builder.add_longer(classes);
    builder.memo
}

impl Builder<'_, '_> {
    fn entry(&mut self, state: usize, chunk: &[char]) -> Option<Entry> {
        let states = &mut self.memo.states;
        let Outcome::Done { text, questions, state } = self.probe.run(states[state], chunk, false)
        else {
            return None;
        };
        let next = states.iter().position(|&known| known == state).unwrap_or(states.len());
        if text.len() > LONGEST_TEXT || next >= self.most_states {
            return None;
        }
        states.extend((next == states.len()).then_some(state));
        Some(Entry { questions, text, copy_at: None, next: next as u16 })
    }

    /// No step tells two characters of a class apart, so their outputs differ only where they are
    /// copied.
    fn shared_entry(&mut self, state: usize, one: char, other: char) -> Option<Entry> {
        let (mut entry, second) = (self.entry(state, &[one])?, self.entry(state, &[other])?);
        let mut pairs = entry.text.char_indices().zip(second.text.chars());
        if let Some(((at, _), _)) = pairs.find(|((_, first), second)| first != second) {
            entry.text.remove(at);
            entry.copy_at = Some(at as u8);
            if entry.text[at..] != second.text[at + other.len_utf8()..] {
                return None;
            }
        }
        Some(entry)
    }

    /// Adds chunks in which a character answers a question of those before it, the likeliest first.
    /// Text seldom changes its script inside a word, so that one is from the same block, or ASCII.
    fn add_longer(&mut self, classes: &Classes) {
        let mut by_block: HashMap<u32, Vec<(u32, char, u32)>> = HashMap::new();
        // The chunks so far, by node, and those that could extend one: rarity, node, class.
        let (mut chunks, mut queue) =
            (vec![(RAREST, Vec::new()); classes.count()], BinaryHeap::new());
        for (class, examples) in classes.examples.iter().enumerate() {
            if let [only] = examples[..] {
                let rarity = rarity(only);
                chunks[class] = (rarity, vec![only]);
                by_block.entry(block(only)).or_default().push((class as u32, only, rarity));
            }
        }
        let ascii =
            by_block.get(&0).into_iter().flatten().filter(|it| matches!(it.1, ' ' | ',' | '.'));
        let separators: Vec<_> = ascii.copied().collect();
        let (states, mut extended) = (self.memo.states.len(), 0);
        for _ in 0..LONGER_RUNS / states {
            for (node, (rarity, chunk)) in chunks.iter().enumerate().skip(extended) {
                let entries = self.memo.nodes[node].entries.iter().flatten();
                let questions = entries.fold(0, |all, entry| all | entry.questions);
                let Some(&last) = chunk.last().filter(|_| questions != 0) else { continue };
                let others = if last.is_ascii() { &[][..] } else { &separators };
                for &(class, next, more) in by_block[&block(last)].iter().chain(others) {
                    if rarity + more <= RAREST
                        && questions & self.memo.nodes[class as usize].answers != 0
                    {
                        queue.push(Reverse((rarity + more, node, class, next)));
                    }
                }
            }
            extended = chunks.len();
            let Some(Reverse((rarity, parent, class, next))) = queue.pop() else { break };
            let chunk = [&chunks[parent].1[..], &[next]].concat();
            let entries = (0..states).map(|state| self.entry(state, &chunk)).collect();
            self.memo.nodes[parent].children.push((class, chunks.len() as u32));
            self.memo.nodes.push(Node { entries, ..Node::default() });
            chunks.push((rarity, chunk));
        }
        self.memo.nodes.iter_mut().for_each(|node| node.children.sort());
    }
}

fn block(character: char) -> u32 {
    u32::from(character) >> 7
}

/// A guess at how seldom a character is met among those of its block: capitals, accents that are
/// written apart and variant forms are rarer than plain small letters.
fn rarity(character: char) -> u32 {
    let (mut canonical, mut compatible) = (Vec::new(), Vec::new());
    decompose_canonical(character, |part| canonical.push(part));
    decompose_compatible(character, |part| compatible.push(part));
    let is_variant = canonical != compatible || matches!(character, '\u{300}'..='\u{36F}');
    let is_odd = is_variant || character.is_control();
    canonical.len() as u32 + 2 * u32::from(character.is_uppercase()) + 4 * u32::from(is_odd)
}
