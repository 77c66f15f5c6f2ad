//! The transforms that ICU has in code, and not in a file.

use super::names::Name;
use crate::diagnostic::source::Span;
use crate::diagnostic::{ErrorCode, Fault};
use crate::program::transform::{Case, Function, Item, Ranges, Rule, Transform, literal};

/// A way to write a character's number.
struct Notation {
    variant: &'static str,
    prefix: &'static str,
    suffix: &'static str,
    radix: u32,
    /// The least and the most.
    digits: (u32, u32),
}

const fn notation(
    variant: &'static str,
    [prefix, suffix]: [&'static str; 2],
    radix: u32,
    digits: (u32, u32),
) -> Notation {
    Notation { variant, prefix, suffix, radix, digits }
}

const UNITS: Notation = notation("java", ["\\u", ""], 16, (4, 4));
const NOTATIONS: [Notation; 7] = [
    notation("unicode", ["U+", ""], 16, (4, 6)),
    UNITS,
    notation("c", ["\\u", ""], 16, (4, 4)),
    notation("c", ["\\U", ""], 16, (8, 8)),
    notation("xml", ["&#x", ";"], 16, (1, 6)),
    notation("xml10", ["&#", ";"], 10, (1, 7)),
    notation("perl", ["\\x{", "}"], 16, (1, 6)),
];

/// `None` if the name is not built in.
pub(super) fn find(name: &Name, span: Span) -> Option<Result<Transform, Fault>> {
    let refuse = |reason: &str| {
        Some(Err(Fault::new(ErrorCode::Unsupported, span, format!("`{name}` {reason}"))))
    };
    let key = name.key();
    let (pair, variant) = key.split_once('/').unwrap_or((&key, ""));
    let rules = match pair {
        "any-nfc" | "any-nfd" | "any-nfkc" | "any-nfkd" => {
            let (compatibly, composes) = (pair.contains('k'), pair.ends_with('c'));
            return Some(Ok(Transform::Normalise { compatibly, composes }));
        }
        "any-lower" => return Some(Ok(Transform::Case(Case::Lower))),
        "any-upper" => return Some(Ok(Transform::Case(Case::Upper))),
        "any-title" => return Some(Ok(Transform::Case(Case::Title))),
        "any-null" | "any-any" => Vec::new(),
        "any-remove" => vec![Rule { key: vec![Item::set(Ranges::all())], ..Rule::default() }],
        "any-hex" => to_numbers(if variant.is_empty() { UNITS.variant } else { variant })?,
        "hex-any" => from_numbers(variant)?,
        "any-breakinternal" => return refuse("needs ICU's dictionaries of words"),
        "any-name" | "name-any" => return refuse("needs ICU's dictionary of character names"),
        "any-fcc" | "any-fcd" => return refuse("is not one of the four normal forms"),
        _ => return None,
    };
    Some(Ok(Transform::Rules(rules.into_iter().map(|rule| Rule { span, ..rule }).collect())))
}

fn to_numbers(variant: &str) -> Option<Vec<Rule>> {
    let narrow = NOTATIONS.iter().find(|notation| notation.variant == variant)?;
    let wide = NOTATIONS.iter().rfind(|notation| notation.variant == variant)?;
    let rule = |first, last, notation: &Notation, units: &[Option<u8>]| {
        let mut output = Vec::new();
        for &unit in units {
            let (radix, least_digits) = (notation.radix, notation.digits.0);
            let number = Function::Number { radix, least_digits, unit };
            output.extend(literal(notation.prefix.chars()));
            output.push(Item::Call(number, [Item::Reference(1)].into()));
            output.extend(literal(notation.suffix.chars()));
        }
        let key = vec![Item::Segment(1, [Item::set(Ranges::new(vec![(first, last)]))].into())];
        Rule { key, output, ..Rule::default() }
    };
    let units: &[_] = if variant == UNITS.variant { &[Some(0), Some(1)] } else { &[None] };
    Some(vec![rule(0, 0xFFFF, narrow, &[None]), rule(0x1_0000, char::MAX.into(), wide, units)])
}

fn from_numbers(variant: &str) -> Option<Vec<Rule>> {
    let one_of = |characters: &str| Item::set(Ranges::of(characters.chars()));
    let mut rules = Vec::new();
    for notation in NOTATIONS.iter().filter(|it| variant.is_empty() || it.variant == variant) {
        let (radix, (least, most)) = (notation.radix, notation.digits);
        let digit = one_of(if radix == 10 { "0123456789" } else { "0123456789ABCDEFabcdef" });
        let mut add = |numbers: Vec<Vec<Item>>| {
            let (mut key, mut digits) = (Vec::new(), Vec::new());
            for (segment, number) in (1..).zip(numbers) {
                key.extend(literal(notation.prefix.chars()));
                key.push(Item::Segment(segment, number.into()));
                key.extend(literal(notation.suffix.chars()));
                digits.push(Item::Reference(segment));
            }
            let output = vec![Item::Call(Function::Character { radix }, digits.into())];
            rules.push(Rule { key, output, ..Rule::default() });
        };
        if notation.prefix == UNITS.prefix {
            let half = |second| vec![one_of("Dd"), one_of(second), digit.clone(), digit.clone()];
            add(vec![half("89ABab"), half("CDEFcdef")]);
        }
        let mut digits = vec![digit.clone(); least as usize];
        digits.extend((most > least).then(|| Item::Repeat([digit.clone()].into(), 0, 1)));
        digits.resize(most as usize, digits[digits.len() - 1].clone());
        add(vec![digits]);
    }
    (!rules.is_empty()).then_some(rules)
}
