//! What a transform means: each rule is tried in turn, at each place of one mutable text.

use super::model::{Item, Piece, Rule, Set, Step, Transform};
use std::collections::HashMap;
use std::ops::Range;
use unicode_normalization::UnicodeNormalization;

/// `None` if ICU would give up before the end.
pub fn apply(transform: &Transform, input: &str) -> Option<String> {
    let mut text: Vec<char> = input.chars().collect();
    let all = 0..text.len();
    file(transform, &None, &mut text, all)?;
    Some(text.into_iter().collect())
}

fn contains(set: &Set, character: char) -> bool {
    set.characters.contains(&character) != set.is_negated
}

/// Rewrites a range of the text, and returns where that then ends.
type Rewrite<'r> = &'r dyn Fn(&mut Vec<char>, Range<usize>) -> Option<usize>;

fn filtered(
    set: &Option<Set>,
    text: &mut Vec<char>,
    run: Range<usize>,
    work: Rewrite<'_>,
) -> Option<usize> {
    let (mut at, after) = (run.start, text.len() - run.end);
    while at < text.len() - after {
        let passes = |character: &&char| set.as_ref().is_none_or(|set| contains(set, **character));
        let length = text[at..text.len() - after].iter().take_while(passes).count();
        at = if length == 0 { at + 1 } else { work(text, at..at + length)? };
    }
    Some(at)
}

/// An `outer` filter, written before the transform's name, takes the place of its own.
fn file(
    transform: &Transform,
    outer: &Option<Set>,
    text: &mut Vec<char>,
    run: Range<usize>,
) -> Option<usize> {
    let step = |step: &Step, outer: &Option<Set>, text: &mut Vec<char>, run| match step {
        Step::Rules(rules) => filtered(outer, text, run, &|text, run| pass(rules, text, run)),
        Step::Builtin(own, name) => {
            filtered(&outer.clone().or(own.clone()), text, run, &|text, run| {
                Some(builtin(name, text, run))
            })
        }
        Step::File(own, inner) => file(inner, &outer.clone().or(own.clone()), text, run),
    };
    if let (None, [only]) = (&transform.filter, &transform.steps[..]) {
        return step(only, outer, text, run);
    }
    filtered(&outer.clone().or(transform.filter.clone()), text, run, &|text, run| {
        transform.steps.iter().try_fold(run.end, |end, it| step(it, &None, text, run.start..end))
    })
}

fn is_accent(character: &char) -> bool {
    ('\u{300}'..='\u{36F}').contains(character)
}

/// Whether the first of these that is no accent has case.
fn has_case<'t>(mut side: impl Iterator<Item = &'t char>) -> bool {
    let first = side.find(|it| !is_accent(it));
    first.is_some_and(|it| it.is_lowercase() || it.is_uppercase())
}

fn builtin(name: &str, text: &mut Vec<char>, run: Range<usize>) -> usize {
    let recase = |at: usize| -> Vec<char> {
        let is_in_word = has_case(text[..at].iter().rev());
        let follows_accent = text[..at].last().is_some_and(is_accent);
        match text[at] {
            letter if name == "Upper" || name == "Title" && !is_in_word && !follows_accent => {
                letter.to_uppercase().collect()
            }
            'Σ' if is_in_word && !has_case(text[at + 1..].iter()) => vec!['ς'],
            letter => letter.to_lowercase().collect(),
        }
    };
    let output: Vec<char> = match name {
        "NFC" => text[run.clone()].iter().copied().nfc().collect(),
        "NFD" => text[run.clone()].iter().copied().nfd().collect(),
        _ => run.clone().flat_map(recase).collect(),
    };
    let end = run.start + output.len();
    text.splice(run, output);
    end
}

fn pass(rules: &[Rule], text: &mut Vec<char>, run: Range<usize>) -> Option<usize> {
    let (mut at, after, mut rounds) = (run.start, text.len() - run.end, 16 * run.len());
    while at < text.len() - after {
        rounds = rounds.checked_sub(1).filter(|_| text.len() < 20_000)?;
        let limit = text.len() - after;
        at = rules.iter().find_map(|rule| try_rule(rule, text, at, limit)).unwrap_or(at + 1);
    }
    Some(text.len() - after)
}

/// Returns the cursor's new place.
fn try_rule(rule: &Rule, text: &mut Vec<char>, at: usize, limit: usize) -> Option<usize> {
    let mut reader = Reader { text, is_backward: true, edge: 0, segments: HashMap::new() };
    let start = reader.all(&rule.parts[0], at)?;
    (reader.is_backward, reader.edge) = (false, limit);
    let key_end = reader.all(&rule.parts[1], at)?;
    reader.edge = text.len();
    let end = reader.all(&rule.parts[2], key_end)?;
    if rule.anchors[0] && start > 0 || rule.anchors[1] && end < text.len() {
        return None;
    }
    let segment = |number: &usize| {
        reader.segments.get(number).map_or(Vec::new(), |it| text[it.clone()].to_vec())
    };
    let write = |piece: &Piece| match piece {
        Piece::Character(character) => vec![*character],
        Piece::Segment(number) => segment(number),
        Piece::Call(name, number) => {
            let mut argument = segment(number);
            let all = 0..argument.len();
            builtin(name, &mut argument, all);
            argument
        }
    };
    let pieces: Vec<Vec<char>> = rule.output.iter().map(write).collect();
    let cursor = match usize::try_from(rule.cursor) {
        Err(_) => at.saturating_sub(1).max(start),
        Ok(cursor) if cursor <= pieces.len() => at + pieces[..cursor].concat().len(),
        Ok(_) => at + pieces.concat().len() + usize::from(key_end < end.min(limit)),
    };
    text.splice(at..key_end, pieces.concat());
    Some(cursor)
}

struct Reader<'t> {
    text: &'t [char],
    is_backward: bool,
    edge: usize,
    segments: HashMap<usize, Range<usize>>,
}

impl Reader<'_> {
    fn all(&mut self, items: &[Item], at: usize) -> Option<usize> {
        match self.is_backward {
            true => items.iter().rev().try_fold(at, |at, item| self.one(item, at)),
            false => items.iter().try_fold(at, |at, item| self.one(item, at)),
        }
    }

    fn character(&self, at: usize, test: impl Fn(char) -> bool) -> Option<usize> {
        let next = (at != self.edge).then(|| if self.is_backward { at - 1 } else { at + 1 })?;
        test(self.text[at.min(next)]).then_some(next)
    }

    fn one(&mut self, item: &Item, at: usize) -> Option<usize> {
        match item {
            Item::Character(wanted) => self.character(at, |found| found == *wanted),
            Item::Set(set) if at == self.edge => (set.has_edge != set.is_negated).then_some(at),
            Item::Set(set) => (set.strings.iter())
                .find_map(|string| self.all(&string.map(Item::Character), at))
                .or_else(|| self.character(at, |found| contains(set, found))),
            Item::Repeat(body, sign) => {
                let Some(mut end) = self.one(body, at) else { return (*sign != '+').then_some(at) };
                let mut start = at;
                while *sign != '?' && end != start {
                    (start, end) = (end, self.one(body, end).unwrap_or(end));
                }
                Some(end)
            }
            Item::Segment(number, body) => {
                let end = self.all(body, at)?;
                if !self.is_backward || !self.segments.contains_key(number) {
                    self.segments.insert(*number, at.min(end)..at.max(end));
                }
                Some(end)
            }
        }
    }
}
