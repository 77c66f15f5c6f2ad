//! What the normal forms do with each character, from the `unicode-normalization` crate.

use crate::ordered::{OrderedSet, Sort};
use solomonoff_runtime::private::draft::{Behaviour, NormalForm};
use std::ops::RangeInclusive;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::{
    canonical_combining_class, compose, decompose_canonical, decompose_compatible,
};

/// Where a character may decompose or be a mark. Ideographs, private use and the empty planes are
/// left out, since macros run unoptimised; a test holds every character to the crate.
const SEARCHED: [RangeInclusive<char>; 6] = [
    '\u{A0}'..='\u{33FF}',
    '\u{A000}'..='\u{ABFF}',
    '\u{F900}'..='\u{11FFF}',
    '\u{16000}'..='\u{16FFF}',
    '\u{1B000}'..='\u{1FBFF}',
    '\u{2F800}'..='\u{2FA1F}',
];

const SYLLABLES: RangeInclusive<char> = '가'..='힣';
/// The jamo that compose: the leading consonants, then the vowels and the trailing consonants.
const LEADING_JAMO: RangeInclusive<char> = '\u{1100}'..='\u{1112}';
const JOINING_JAMO: [RangeInclusive<char>; 2] = ['\u{1161}'..='\u{1175}', '\u{11A8}'..='\u{11C2}'];

#[derive(Clone, Copy)]
pub(super) struct Form {
    pub composes: bool,
    /// Whether it uses the compatibility decompositions too.
    pub compatible: bool,
}

impl Form {
    /// The facts for a stage, and the most bytes that it writes for each that it reads.
    pub fn facts(self) -> (NormalForm, u32) {
        let decomposing = self.decomposing();
        let mut sides = Sides::default();
        let mut pairs = Vec::new();
        if self.composes {
            pairs.extend(
                decomposing.iter().filter_map(|(character, parts)| pair(*character, parts)),
            );
            sides.firsts.extend(pairs.iter().map(|pair| pair[0]).chain(LEADING_JAMO));
            sides.seconds.extend(pairs.iter().map(|pair| pair[1]));
            sides.seconds.extend(JOINING_JAMO.into_iter().flatten());
        }
        // A Hangul syllable is three bytes, and its jamo up to nine.
        let mut growth = 3;
        let mut characters = Vec::new();
        let mut others: OrderedSet<char> =
            sides.firsts.iter().chain(sides.seconds.iter()).copied().collect();
        for (character, parts) in &decomposing {
            let behaviour = self.behaviour(*character, parts, &sides);
            growth = behaviour.decomposition.len().div_ceil(character.len_utf8()).max(growth);
            characters.push((*character..=*character, behaviour));
            others.remove(character);
        }
        characters.extend(others.into_iter().map(|c| (c..=c, self.behaviour(c, &[c], &sides))));
        // A syllable need not be taken apart to be composed, and may still take a consonant.
        let (is_normal, is_syllable) = (self.composes, !self.composes);
        let syllable = Behaviour {
            is_normal,
            is_syllable,
            opens: true,
            closes: is_syllable,
            ..Default::default()
        };
        characters.push((SYLLABLES, syllable));
        characters.order_by_key(|(range, _)| *range.start());
        (NormalForm { composes: self.composes, characters, pairs }, growth as u32)
    }

    /// The normal form of a text.
    pub fn apply(self, text: &str) -> Vec<u32> {
        match (self.composes, self.compatible) {
            (true, false) => text.nfc().map(u32::from).collect(),
            (false, false) => text.nfd().map(u32::from).collect(),
            (true, true) => text.nfkc().map(u32::from).collect(),
            (false, true) => text.nfkd().map(u32::from).collect(),
        }
    }

    /// The marks and the characters that decompose, each with its full decomposition.
    fn decomposing(self) -> Vec<(char, Vec<char>)> {
        let (mut found, mut parts) = (Vec::new(), Vec::new());
        for character in SEARCHED.into_iter().flatten() {
            parts.clear();
            match self.compatible {
                true => decompose_compatible(character, |part| parts.push(part)),
                false => decompose_canonical(character, |part| parts.push(part)),
            }
            if parts[0] != character || canonical_combining_class(character) != 0 {
                found.push((character, parts.clone()));
            }
        }
        found
    }

    fn behaviour(self, character: char, parts: &[char], sides: &Sides) -> Behaviour {
        let opens =
            |part: char| canonical_combining_class(part) == 0 && !sides.seconds.contains(&part);
        let (last, is_whole) = (parts[parts.len() - 1], parts[0] == character);
        // Decompositions are in canonical order already.
        let normal: Vec<char> = match parts {
            [_, _, ..] if self.composes => parts.iter().copied().nfc().collect(),
            _ => parts.to_vec(),
        };
        Behaviour {
            class: canonical_combining_class(character),
            decomposition: if is_whole { String::new() } else { parts.iter().collect() },
            is_normal: normal == [character],
            expands: !is_whole && normal == parts,
            is_syllable: false,
            opens: opens(parts[0]),
            closes: opens(last) && !sides.firsts.contains(&last),
            joins: sides.seconds.contains(&character),
        }
    }
}

/// The characters that are the first of a pair that composes, and those that are the second.
#[derive(Default)]
struct Sides {
    firsts: OrderedSet<char>,
    seconds: OrderedSet<char>,
}

/// The two characters that compose to this one, and itself. The crate gives only full
/// decompositions, so the second is sought at their end and the first is what the rest composes to.
fn pair(composite: char, parts: &[char]) -> Option<[char; 3]> {
    let [first, middle @ .., second] = parts else { return None };
    let first = middle.iter().try_fold(*first, |first, &next| compose(first, next))?;
    (compose(first, *second)? == composite).then_some([first, *second, composite])
}
