//! The default word boundaries of Unicode Standard Annex #29, rule by rule and in its order.

use regex_syntax::hir::{Class, HirKind};
use std::sync::LazyLock;

const VALUES: &str = "CR LF Newline Extend Format ZWJ RI Katakana HL ALetter SQ DQ MidNumLet \
                      MidLetter MidNum Numeric ExtendNumLet WSegSpace";

type Ranges = Vec<(char, char)>;

static CLASSES: LazyLock<Vec<(&str, Ranges)>> = LazyLock::new(|| {
    VALUES.split(' ').map(|value| (value, ranges(&format!(r"\p{{wb={value}}}")))).collect()
});
static PICTOGRAPHS: LazyLock<Ranges> = LazyLock::new(|| ranges(r"\p{Extended_Pictographic}"));

fn ranges(pattern: &str) -> Ranges {
    match regex_syntax::parse(pattern).unwrap().into_kind() {
        HirKind::Class(Class::Unicode(class)) => {
            class.iter().map(|r| (r.start(), r.end())).collect()
        }
        HirKind::Literal(one) => str::from_utf8(&one.0).unwrap().chars().map(|c| (c, c)).collect(),
        other => unreachable!("{other:?} is no class"),
    }
}

fn has(ranges: &Ranges, symbol: char) -> bool {
    ranges.iter().any(|&(low, high)| (low..=high).contains(&symbol))
}

fn value(symbol: &char) -> &'static str {
    CLASSES.iter().find(|(_, ranges)| has(ranges, *symbol)).map_or("Other", |(value, _)| value)
}

pub fn is_boundary(text: &[char], at: usize) -> bool {
    if at == 0 || at == text.len() {
        return !text.is_empty();
    }
    let is_ignored = |value: &&str| matches!(*value, "Extend" | "Format" | "ZWJ");
    match (value(&text[at - 1]), value(&text[at])) {
        ("CR", "LF") => return false,
        ("CR" | "LF" | "Newline", _) | (_, "CR" | "LF" | "Newline") => return true,
        ("ZWJ", _) if has(&PICTOGRAPHS, text[at]) => return false,
        ("WSegSpace", "WSegSpace") => return false,
        (_, next) if is_ignored(&next) => return false,
        _ => {}
    }
    let behind = || text[..at].iter().rev().map(value).filter(|value| !is_ignored(value));
    let ahead = || text[at..].iter().map(value).filter(|value| !is_ignored(value));
    let around = [behind().nth(1), behind().next(), ahead().next(), ahead().nth(1)];
    let joins = match around.map(|value| value.unwrap_or("")) {
        [_, "ALetter" | "HL" | "Numeric", "ALetter" | "HL" | "Numeric", _] => true,
        [_, "ALetter" | "HL", "MidLetter" | "MidNumLet" | "SQ", "ALetter" | "HL"] => true,
        ["ALetter" | "HL", "MidLetter" | "MidNumLet" | "SQ", "ALetter" | "HL", _] => true,
        [_, "HL", "SQ", _] | [_, "HL", "DQ", "HL"] | ["HL", "DQ", "HL", _] => true,
        ["Numeric", "MidNum" | "MidNumLet" | "SQ", "Numeric", _] => true,
        [_, "Numeric", "MidNum" | "MidNumLet" | "SQ", "Numeric"] => true,
        [_, "Katakana", "Katakana", _] => true,
        [_, "ALetter" | "HL" | "Numeric" | "Katakana" | "ExtendNumLet", "ExtendNumLet", _] => true,
        [_, "ExtendNumLet", "ALetter" | "HL" | "Numeric" | "Katakana", _] => true,
        [_, "RI", "RI", _] => behind().take_while(|&value| value == "RI").count() % 2 == 1,
        _ => false,
    };
    !joins
}
