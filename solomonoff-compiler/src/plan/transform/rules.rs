//! What can be told of a rule from how it is written.

use crate::program::transform::{EDGE, Item, Ranges, Rule, any, walk};

/// Whether it reads on, and copies nothing but its key. A pass of such rules is sure to finish.
pub(super) fn is_plain(rule: &Rule) -> bool {
    rule.back <= 0
        && shortest(&rule.key) > 0
        && !copies(rule, &rule.before)
        && !copies(rule, &rule.after)
}

/// Whether it leaves the cursor in its context before.
pub(super) fn moves_back(rule: &Rule) -> bool {
    rule.back > rule.output.len() as isize
}

/// Whether it writes a segment of this part of its pattern.
pub(super) fn copies(rule: &Rule, part: &[Item]) -> bool {
    let is_written =
        |number| any(&rule.output, |it| matches!(*it, Item::Reference(to) if to == number));
    any(part, |item| matches!(*item, Item::Segment(number, _) if is_written(number)))
}

/// The fewest characters that a key reads.
pub(super) fn shortest(key: &[Item]) -> u32 {
    lengths(key, true).0
}

/// The fewest characters that some items read, and whether they always read so many. A set may
/// match at the edge without reading, but not `at_cursor`, where there is always a character.
pub(super) fn lengths(items: &[Item], mut at_cursor: bool) -> (u32, bool) {
    let (mut least, mut is_fixed) = (0, true);
    for item in items {
        let (more, is_also_fixed) = match item {
            Item::Set(set) if set.characters.contains(EDGE) && !at_cursor => (0, false),
            Item::Set(set) => (1, set.strings.iter().all(Vec::is_empty)),
            Item::Repeat(body, rounds, _) => (rounds * lengths(body, at_cursor).0, false),
            Item::Segment(_, body) => lengths(body, at_cursor),
            _ => (1, true),
        };
        (least, is_fixed, at_cursor) = (least + more, is_fixed && is_also_fixed, false);
    }
    (least, is_fixed)
}

/// Every character that some items can read.
pub(super) fn characters(items: &[Item]) -> Ranges {
    let mut ranges = Vec::new();
    let only = |character: &char| (u32::from(*character), u32::from(*character));
    walk(items, &mut |item| match item {
        Item::Character(character) => ranges.push(only(character)),
        Item::Set(set) => {
            ranges.extend_from_slice(set.characters.as_slice());
            ranges.extend(set.strings.iter().flatten().map(only));
        }
        _ => {}
    });
    Ranges::new(ranges)
}

/// The characters that rules write other than those that they read. `None` if that could be any.
pub(super) fn written(rules: &[Rule]) -> Option<Ranges> {
    let mut written = Vec::new();
    for rule in rules {
        for item in &rule.output {
            match item {
                Item::Character(character) => written.push(*character),
                Item::Reference(_) if !copies(rule, &rule.before) && !copies(rule, &rule.after) => {
                }
                _ => return None,
            }
        }
    }
    Some(Ranges::of(written))
}

/// The characters after which a chunk must not end, since the rule needs them in the next one.
pub(super) fn sticky(rule: &Rule) -> Option<Ranges> {
    // The start of a chunk passes for the edge of the text, and a longer round would then match.
    let takes_edge = |item: &Item| matches!(item, Item::Set(set) if set.characters.contains(EDGE));
    let is_misled = |item: &Item| matches!(item, Item::Repeat(body, ..) if !matches!(body[..], [Item::Set(_)]) && any(body, takes_edge));
    (moves_back(rule) || copies(rule, &rule.before)).then(|| {
        if any(&rule.before, is_misled) { Ranges::all() } else { characters(&rule.before) }
    })
}

/// A short text that a rule's pattern matches, with its optional parts or without.
pub(super) fn example(rule: &Rule, is_full: bool) -> Vec<char> {
    fn add(items: &[Item], is_full: bool, text: &mut Vec<char>) {
        for item in items {
            match item {
                Item::Character(character) => text.push(*character),
                Item::Set(set) => {
                    let members = || set.characters.characters().take(128);
                    text.extend(members().find(|it| it.is_alphanumeric()).or(members().next()));
                }
                Item::Repeat(_, 0, _) if !is_full => {}
                _ => add(item.inner(), is_full, text),
            }
        }
    }
    let mut text = Vec::new();
    [&rule.before, &rule.key, &rule.after].into_iter().for_each(|it| add(it, is_full, &mut text));
    // No rule is tried at the very end.
    text.extend((rule.key.is_empty() && rule.after.is_empty() || text.is_empty()).then_some('a'));
    text.truncate(256);
    text
}
