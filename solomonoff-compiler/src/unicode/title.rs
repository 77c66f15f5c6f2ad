//! Title case, as a machine over kinds of character.
//!
//! The first letter, number or symbol of each word takes its title form, and the rest of the word
//! its small form. Words are those of Unicode Standard Annex #29. A character with case is always a
//! letter or a mark there, so the text before it says whether a word has begun.

use super::{class, ranges};
use crate::ordered::{OrderedMap, Sort};
use solomonoff_runtime::private::draft::{Alphabet, Case, CaseForm, CaseKind, Casing};

/// What a character is to the word boundaries.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Part {
    Other,
    Letter,
    /// A letter that begins no word, such as the ʻokina.
    Modifier,
    Number,
    Katakana,
    /// Such as `'`, which joins two letters.
    Middle,
    /// Such as `_`, which joins anything.
    Connector,
    /// A mark or a format character.
    Ignored,
}

/// The values of the property Word_Break that each stands for.
const PARTS: [(Part, &[&str]); 6] = [
    (Part::Letter, &["ALetter", "HL"]),
    (Part::Number, &["Numeric"]),
    (Part::Katakana, &["Katakana"]),
    (Part::Middle, &["MidLetter", "MidNumLet", "SQ"]),
    (Part::Connector, &["ExtendNumLet"]),
    (Part::Ignored, &["Extend", "Format", "ZWJ"]),
];

/// What the word so far ends with.
#[derive(Clone, Copy, PartialEq)]
enum Word {
    NotBegun,
    Letter,
    LetterAndMiddle,
    NumberOrConnector,
    Katakana,
}

const WORDS: [Word; 5] =
    [Word::NotBegun, Word::Letter, Word::LetterAndMiddle, Word::NumberOrConnector, Word::Katakana];

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Kind {
    part: Part,
    is_cased: bool,
    is_ignorable: bool,
    is_sigma: bool,
}

impl Kind {
    /// `follows_cased` is whether the last character that is not ignorable was cased.
    fn step(self, word: Word, follows_cased: bool) -> (Case, u8) {
        let has_begun = !matches!(word, Word::NotBegun | Word::Katakana);
        let next = match (self.part, word) {
            (Part::Ignored, _) => word,
            (Part::Modifier, _) if !has_begun => Word::NotBegun,
            (Part::Letter | Part::Modifier, _) => Word::Letter,
            (Part::Number, _) => Word::NumberOrConnector,
            (Part::Katakana, _) => Word::Katakana,
            (Part::Middle, Word::Letter) => Word::LetterAndMiddle,
            (Part::Connector, Word::Letter | Word::NumberOrConnector | Word::Katakana) => {
                Word::NumberOrConnector
            }
            _ => Word::NotBegun,
        };
        let case = match self.part {
            _ if !self.is_cased => Case::Keep,
            Part::Letter if !has_begun => Case::Title,
            _ if self.is_sigma && follows_cased => Case::Sigma,
            _ => Case::Lower,
        };
        let follows_cased = if self.is_ignorable { follows_cased } else { self.is_cased };
        (case, 2 * next as u8 + u8::from(follows_cased))
    }
}

/// The classes of all characters, and the machine that reads them.
pub(super) fn machine() -> (Alphabet, Casing) {
    let members = |pattern: &str| ranges(&class(pattern));
    let parts: Vec<(Part, Vec<(u32, u32)>)> = PARTS
        .iter()
        .flat_map(|&(part, names)| names.iter().map(move |name| (part, name)))
        .map(|(part, name)| (part, members(&format!(r"\p{{wb={name}}}"))))
        .collect();
    let [cased, ignorable, changing, modifiers] =
        ["Cased", "Case_Ignorable", "Changes_When_Casemapped", "Lm"]
            .map(|name| members(&format!(r"\p{{{name}}}")));
    let titles = title_letters();

    let sets = parts.iter().map(|(_, set)| set).chain([&cased, &ignorable, &modifiers]);
    let mut starts: Vec<u32> =
        sets.flatten().flat_map(|&(first, last)| [first, last + 1]).collect();
    starts.extend(changing.iter().flat_map(|&(first, last)| first..=last + 1).chain([0]));
    starts.sort_unstable();
    starts.dedup();

    let (mut kinds, mut classes, mut ranges) = (Vec::new(), OrderedMap::new(), Vec::new());
    for start in starts {
        let has = |set: &[(u32, u32)]| {
            set.get(set.partition_point(|range| range.1 < start))
                .is_some_and(|range| range.0 <= start)
        };
        let is_cased = has(&cased);
        let part = match parts.iter().find(|(_, set)| has(set)).map_or(Part::Other, |set| set.0) {
            Part::Letter if !is_cased && has(&modifiers) => Part::Modifier,
            part => part,
        };
        let kind =
            Kind { part, is_cased, is_ignorable: has(&ignorable), is_sigma: start == 'Σ'.into() };
        let kind = kinds.iter().position(|&known| known == kind).unwrap_or_else(|| {
            kinds.push(kind);
            kinds.len() - 1
        });
        let forms = match char::from_u32(start).filter(|_| has(&changing)) {
            Some(letter) => [letter.to_lowercase().collect(), title_form(letter, &titles)]
                .map(|text| case_form(letter, text)),
            None => [CaseForm::Shifted(0), CaseForm::Shifted(0)],
        };
        let count = classes.len() as u32;
        let class = *classes.entry((kind, forms)).or_insert(count);
        if ranges.last().is_none_or(|&[_, last]: &[u32; 2]| last != class) {
            ranges.push([start, class]);
        }
    }
    let mut classes: Vec<_> = classes.into_iter().collect();
    classes.order_by_key(|&(_, number)| number);
    let describe = |kind: Kind| CaseKind {
        is_cased: (!kind.is_ignorable).then_some(kind.is_cased),
        steps: WORDS
            .iter()
            .flat_map(|&word| [false, true].map(|cased| kind.step(word, cased)))
            .collect(),
    };
    let casing = Casing {
        classes: classes.into_iter().map(|(class, _)| class).collect(),
        kinds: kinds.into_iter().map(describe).collect(),
    };
    (Alphabet { over_bytes: false, ranges }, casing)
}

fn case_form(letter: char, text: String) -> CaseForm {
    match text.parse::<char>() {
        Ok(only) => CaseForm::Shifted(only as i32 - letter as i32),
        Err(_) => CaseForm::Text(text),
    }
}

/// The title-case letters, by their small forms.
pub(crate) fn title_letters() -> OrderedMap<String, char> {
    let letters = class(r"\p{Lt}");
    let letters = letters.iter().flat_map(|range| range.start()..=range.end());
    letters.map(|title| (title.to_lowercase().collect(), title)).collect()
}

/// The standard library has no title case, but it follows from the other two.
pub(crate) fn title_form(letter: char, titles: &OrderedMap<String, char>) -> String {
    if let Some(title) = titles.get(&letter.to_lowercase().collect::<String>()) {
        return title.to_string();
    }
    let mut upper: Vec<char> = letter.to_uppercase().collect();
    match (letter, &mut upper[..]) {
        // Georgian has capitals only for whole words.
        ('ა'..='ჿ', _) => return letter.to_string(),
        // A subscript iota stays one.
        (_, [_, .., last @ 'Ι']) => *last = '\u{345}',
        // Its first character is an apostrophe.
        ('ŉ', _) => {}
        _ => {
            return upper[..1]
                .iter()
                .copied()
                .chain(upper[1..].iter().flat_map(|c| c.to_lowercase()))
                .collect();
        }
    }
    upper.into_iter().collect()
}
