//! Character classes and case folding, in one version of Unicode.
//!
//! `upper` and `lower` follow the standard library, which has Unicode 17. `regex-syntax` has
//! Unicode 16, so whatever is taken from it passes through here and gets the differences.

mod native;
mod normal;
mod speller;
mod title;

pub(crate) use native::Native;
pub(crate) use speller::Speller;

#[cfg(feature = "icu")]
pub(crate) use title::{title_form, title_letters};

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

/// No character above this has case.
pub(crate) const LAST_CASED: u32 = 0x1_FFFF;

/// A line for each class that changed: its [`fingerprint`] in Unicode 16, its pattern, and the
/// ranges that it gained and lost. `changes.py` writes it.
const CHANGES: &str = include_str!("changes.txt");

/// The case pairs that are new in Unicode 17: the first capital, its small letter, and how many.
const NEW_PAIRS: [(u32, u32, u32); 4] =
    [(0xA7CE, 0xA7CF, 1), (0xA7D2, 0xA7D3, 1), (0xA7D4, 0xA7D5, 1), (0x1_6EA0, 0x1_6EBB, 25)];

/// The characters of one named class that is not negated, such as `\p{Lu}` or `\w`.
pub(crate) fn class(pattern: &str) -> ClassUnicode {
    let parsed = regex_syntax::parse(pattern).expect("the compiler's own patterns are valid");
    updated(characters(&parsed))
}

/// The characters of a translated class, which is a literal if it has just one.
pub(crate) fn characters(class: &Hir) -> ClassUnicode {
    match class.kind() {
        HirKind::Class(Class::Unicode(class)) => class.clone(),
        HirKind::Literal(literal) => ClassUnicode::new(
            String::from_utf8_lossy(&literal.0).chars().map(|c| ClassUnicodeRange::new(c, c)),
        ),
        _ => ClassUnicode::empty(),
    }
}

/// A named class of `regex-syntax`, brought up to date. It is known by its contents, since each
/// has many names, and so a later `regex-syntax` is left as it is.
pub(crate) fn updated(mut class: ClassUnicode) -> ClassUnicode {
    let key = fingerprint(&class) + " ";
    let Some(line) = CHANGES.lines().find(|line| line.starts_with(&key)) else { return class };
    let [gained, lost] = ['+', '-'].map(|sign| {
        ClassUnicode::new(line.split(' ').filter_map(|word| {
            let range = word.strip_prefix(sign)?;
            let (first, last) = range.split_once("..").unwrap_or((range, range));
            between(u32::from_str_radix(first, 16).ok()?, u32::from_str_radix(last, 16).ok()?)
        }))
    });
    class.union(&gained);
    class.difference(&lost);
    class
}

/// How many characters a class has, and the sum of their numbers.
fn fingerprint(class: &ClassUnicode) -> String {
    let (mut count, mut sum) = (0, 0);
    for range in class.ranges() {
        let (first, last) = (u64::from(range.start()), u64::from(range.end()));
        for (first, last) in [(first, last.min(0xD7FF)), (first.max(0xE000), last)] {
            let length = (last + 1).saturating_sub(first);
            count += length;
            sum += (first + last) * length / 2;
        }
    }
    format!("{count}:{sum}")
}

/// The characters of these ranges, and all that equal one of them under simple case folding.
pub(crate) fn fold(ranges: &[(u32, u32)]) -> ClassUnicode {
    let mut folded = Vec::new();
    for &(first, last) in ranges {
        folded.extend(between(first, last));
        let last = last.min(LAST_CASED);
        // Folding visits every character of a range that has any with case, so cut it small.
        for start in (first..=last).step_by(256) {
            let mut piece = ClassUnicode::new(between(start, last.min(start + 255)));
            piece.case_fold_simple();
            folded.extend_from_slice(piece.ranges());
        }
        for (capital, small, count) in NEW_PAIRS {
            for (from, to) in [(capital, small), (small, capital)] {
                let (start, end) = (first.max(from), last.min(from + count - 1));
                if start <= end {
                    folded.extend(between(to + (start - from), to + (end - from)));
                }
            }
        }
    }
    ClassUnicode::new(folded)
}

/// A class as ranges of numbers.
pub(crate) fn ranges(class: &ClassUnicode) -> Vec<(u32, u32)> {
    class.iter().map(|range| (range.start().into(), range.end().into())).collect()
}

/// The characters in a range of numbers, whose ends may be surrogates.
fn between(first: u32, last: u32) -> Option<ClassUnicodeRange> {
    let first = char::from_u32(first).unwrap_or('\u{E000}');
    let last = char::from_u32(last).unwrap_or('\u{D7FF}');
    (first <= last).then(|| ClassUnicodeRange::new(first, last))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn members(class: &ClassUnicode) -> impl Iterator<Item = char> {
        class.iter().flat_map(|range| range.start()..=range.end())
    }

    #[test]
    fn each_change_finds_its_class() {
        for line in CHANGES.lines() {
            let words: Vec<&str> = line.split(' ').collect();
            let old = characters(&regex_syntax::parse(words[1]).unwrap());
            assert_eq!(fingerprint(&old), words[0], "{}", words[1]);
        }
    }

    #[test]
    fn classes_and_case_agree_with_the_standard_library() {
        // A later toolchain knows more characters, and has its own view of a few old ones.
        if char::UNICODE_VERSION.0 != 17 {
            return;
        }
        let all = || '\0'..=char::MAX;
        assert!(members(&class(r"\p{Alphabetic}")).eq(all().filter(|c| c.is_alphabetic())));
        assert!(members(&class(r"\p{Uppercase}")).eq(all().filter(|c| c.is_uppercase())));
        assert!(members(&class(r"\p{Lowercase}")).eq(all().filter(|c| c.is_lowercase())));
        assert!(members(&class(r"\pN")).eq(all().filter(|c| c.is_numeric())));
        for capital in all().filter(|c| c.to_lowercase().len() == 1) {
            let small = capital.to_lowercase().next().unwrap();
            for (one, other) in [(capital, small), (small, capital)] {
                let folds = || members(&fold(&[(one.into(), one.into())])).any(|c| c == other);
                assert!(one == other || folds(), "{one:?}");
            }
        }
    }
}
