//! ICU's case mappings and normal forms, as steps for the characters that can reach them.

use super::op::Op;
use super::rules::written;
use crate::diagnostic::source::Span;
use crate::program::transform::{Case, Item, Ranges, Rule, literal};
use crate::unicode;
use std::sync::LazyLock;
use unicode_normalization::char::{
    canonical_combining_class, compose, decompose_canonical, decompose_compatible,
};

pub(super) const HANGUL_JAMO: (u32, u32) = (0x1100, 0x11FF);
pub(super) const HANGUL_SYLLABLES: (u32, u32) = (0xAC00, 0xD7A3);
/// The jamo that compose with what stands before them.
pub(super) const LATER_JAMO: (u32, u32) = (0x1161, 0x11C2);

/// All that normalisation knows, but for Hangul, which is arithmetic.
#[derive(Default)]
struct Normalisation {
    /// Canonical, and then for compatibility.
    decompositions: [Vec<(char, Vec<char>)>; 2],
    marks: Vec<(char, u8)>,
    /// A composite comes before any pair that it starts.
    pairs: Vec<[char; 3]>,
}

static NORMALISATION: LazyLock<Normalisation> = LazyLock::new(|| {
    let mut facts = Normalisation::default();
    let inert = property("Unified_Ideograph").union(&property("Co")).union(&property("Cn"));
    let mut parts = Vec::new();
    for character in inert.union(&Ranges::new(vec![HANGUL_SYLLABLES])).complement().characters() {
        let order = canonical_combining_class(character);
        facts.marks.extend((order != 0).then_some((character, order)));
        parts.clear();
        decompose_compatible(character, |part| parts.push(part));
        if parts == [character] {
            continue;
        }
        facts.decompositions[1].push((character, parts.clone()));
        parts.clear();
        decompose_canonical(character, |part| parts.push(part));
        if parts != [character] {
            facts.decompositions[0].push((character, parts.clone()));
            parts[1..].iter().try_fold(parts[0], |first, &second| {
                compose(first, second).inspect(|&whole| facts.pairs.push([first, second, whole]))
            });
        }
    }
    facts
});

fn property(name: &str) -> Ranges {
    Ranges::new(unicode::ranges(&unicode::class(&format!("\\p{{{name}}}"))))
}

fn mapping(from: char, to: impl IntoIterator<Item = char>, span: Span) -> Rule {
    Rule { key: literal([from]), output: literal(to), span, ..Rule::default() }
}

fn add_written(rules: &[Rule], reach: &mut Ranges) {
    *reach = reach.union(&written(rules).unwrap_or_default());
}

pub(super) fn normalise(
    compatibly: bool,
    composes: bool,
    reach: &mut Ranges,
    span: Span,
) -> Vec<Op> {
    let facts = &*NORMALISATION;
    let decompositions = &facts.decompositions[usize::from(compatibly)];
    let reached = || decompositions.iter().filter(|(whole, _)| reach.contains((*whole).into()));
    let rules: Vec<Rule> =
        reached().map(|(whole, parts)| mapping(*whole, parts.clone(), span)).collect();
    *reach = reach.without(&Ranges::of(reached().map(|(whole, _)| *whole)));
    add_written(&rules, reach);
    let hangul = Ranges::new(vec![HANGUL_JAMO, HANGUL_SYLLABLES]);
    let has_hangul = !reach.intersection(&hangul).as_slice().is_empty();
    if has_hangul {
        *reach = reach.union(&hangul);
    }
    let marks: Vec<_> =
        facts.marks.iter().copied().filter(|it| reach.contains(it.0.into())).collect();
    let mut ops = vec![Op::Pass(rules)];
    if has_hangul || !marks.is_empty() {
        ops.push(Op::Reorder(marks.clone()));
    }
    if composes {
        let (mut pairs, mut composites) = (Vec::new(), crate::ordered::OrderedSet::new());
        for &[first, second, whole] in &facts.pairs {
            let has_first = reach.contains(first.into()) || composites.contains(&first);
            if has_first && reach.contains(second.into()) && composites.insert(whole) {
                pairs.push([first, second, whole]);
            }
        }
        *reach = reach.union(&Ranges::of(composites));
        ops.extend((has_hangul || !pairs.is_empty()).then_some(Op::Compose(marks, pairs)));
    }
    ops
}

/// ICU's title case knows no words: a letter is a capital unless it follows a character that has
/// case or is case-ignorable, so `'abc` stays as it is.
pub(super) fn case(case: Case, reach: &mut Ranges, span: Span) -> Op {
    let ignorable = property("Case_Ignorable");
    let [cased, passed_over] = [Item::set(property("Cased")), Item::set(ignorable.clone()).star()];
    let after_cased = |rule| Rule { before: vec![cased.clone(), passed_over.clone()], ..rule };
    let word_part = Item::set(property("Cased").union(&ignorable));
    let in_word = |rule| Rule { before: vec![word_part.clone()], ..rule };
    let (mut rules, titles) = (Vec::new(), unicode::title_letters());
    for letter in property("Changes_When_Casemapped").intersection(reach).characters() {
        let small: Vec<char> = letter.to_lowercase().collect();
        let alone: Vec<char> = match case {
            Case::Lower => small.clone(),
            Case::Upper => letter.to_uppercase().collect(),
            Case::Title => unicode::title_form(letter, &titles).chars().collect(),
        };
        if letter == 'Σ' && case != Case::Upper {
            let after = vec![passed_over.clone(), cased.clone()];
            rules.push(after_cased(Rule { after, ..mapping(letter, ['σ'], span) }));
            rules.push(after_cased(mapping(letter, ['ς'], span)));
        }
        if case == Case::Title && small != alone {
            rules.push(in_word(mapping(letter, small, span)));
        }
        if alone != [letter] {
            rules.push(mapping(letter, alone, span));
        }
    }
    add_written(&rules, reach);
    Op::Pass(rules)
}
