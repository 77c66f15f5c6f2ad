//! `regex(…)` and `word(…)`, over text and over bytes.

use crate::random::Random;
use crate::{apply, compile};

#[test]
fn anchors_and_boundaries_are_look_arounds() {
    for (pattern, marked) in [
        (r"^|$", "|aé b\r\nc|"),
        (r"(?m)^", "|aé b\r\n|c"),
        (r"(?m)$", "aé b\r|\nc|"),
        (r"(?mR)$", "aé b|\r\nc|"),
        (r"\b", "|aé| |b|\r\n|c|"),
        (r"\B", "a|é b\r|\nc"),
        (r"(?-u:\b)", "|a|é |b|\r\n|c|"),
        (r"\b{start}", "|aé |b\r\n|c"),
        (r"\b{end-half}", "aé| b|\r|\nc|"),
    ] {
        let grammar = format!(r#"replace(regex({pattern:?}):"|")"#);
        assert_eq!(apply(&grammar, "aé b\r\nc"), marked, "{pattern}");
    }
}

#[test]
fn over_bytes_a_pattern_is_unicode_only_on_request() {
    assert_eq!(apply(r#"#![bytes] (regex("."):"x")*"#, "aé"), "xxx");
    assert_eq!(apply(r#"#![bytes] replace(regex(r"(?u)[à-ü€]"):"x")"#, "aé€ÿ"), "axxÿ");
}

#[test]
fn over_bytes_words_are_ascii() {
    let grammar = r#"#![bytes] replace(word("ber":"X"))"#;
    assert_eq!(apply(grammar, "“ber” über ber_ ber1"), "“X” üX ber_ ber1");
}

#[test]
fn a_lazy_repetition_gets_a_warning() {
    let compiled = compile(r#"replace(regex("<.*?>"))"#);
    assert!(compiled.warnings()[0].help().unwrap().contains("shortest"));
}

#[test]
fn ignore_case_folds_each_item_of_a_class() {
    let blank = |pattern: &str, input| {
        apply(&format!(r#"replace(ignore_case(regex({pattern:?})):"_")"#), input)
    };
    assert_eq!(blank(r"[\p{L}--[aeiou]]", "education"), "e_u_a_io_");
    assert_eq!(blank("[[:^alpha:]]", "mask"), "mask");
    assert_eq!(blank("a(?-i)b", "AB Ab"), "AB _");
    assert_eq!(blank("(?-u)k", "K\u{212A}"), "_\u{212A}");
    let shared = r#"let c = regex("[a-c--b]"); (c:"1" | "-" ignore_case(c):"2")*"#;
    assert_eq!(apply(shared, "a-A"), "12");
}

const LETTERS: &str = "abkK\u{212A}sSſéÉßẞσςΣ1_ ";

fn class(random: &mut Random, depth: usize) -> String {
    let item = |random: &mut Random| match random.below(if depth == 0 { 3 } else { 5 }) {
        0 => random.text(&Vec::from_iter(LETTERS.chars()), 1..=2),
        1 => random.pick(&["a-k", "K-S", "à-ÿ", "[:upper:]", "[:^alpha:]", "[:^lower:]"]).into(),
        2 => random.pick(&[r"\d", r"\S", r"\p{Lt}", r"\P{Greek}", r"\p{sc!=Latin}"]).into(),
        _ => class(random, depth - 1),
    };
    let (left, right) = (item(random), item(random));
    let operator = random.pick(&["", "", "--", "&&", "~~"]);
    format!("[{}{left}{operator}{right}]", random.pick(&["", "", "^"]))
}

fn pattern(random: &mut Random, depth: usize) -> String {
    match random.below(if depth == 0 { 5 } else { 10 }) {
        0 => random.text(&Vec::from_iter(LETTERS.chars()), 1..=1),
        1 => random.pick(&[r"\p{Lu}", r"\P{Ll}", r"\W", r"(?-u:\b).", r"(?-u:\w)", "[^k]"]).into(),
        2..=4 => class(random, 2),
        5 => format!("(?:{}|{})", pattern(random, depth - 1), pattern(random, depth - 1)),
        6 => format!("{}{}?", pattern(random, depth - 1), class(random, 1)),
        7 => format!("({}{})", random.pick(&["(?i)", "(?-i)"]), pattern(random, depth - 1)),
        _ => format!("(?{}:{})", random.pick(&["i", "-i", "-u"]), pattern(random, depth - 1)),
    }
}

#[test]
fn ignore_case_agrees_with_the_regex_crate() {
    let letters = Vec::from_iter(LETTERS.chars().chain("ABǅǆ".chars()));
    let (mut matched, mut missed) = (0, 0);
    for seed in 0..600 {
        let random = &mut Random::new(seed);
        let pattern = pattern(random, 2);
        let (attribute, unicode) = if seed % 6 == 0 { ("#![bytes]", "(?u)") } else { ("", "") };
        for (function, flag) in [("ignore_case", "(?i)"), ("", "")] {
            let Ok(theirs) = regex::Regex::new(&format!("{flag}^(?:{pattern})$")) else { continue };
            let grammar = format!(r#"{attribute} {function}(regex(r"{unicode}{pattern}"))"#);
            let ours = compile(&grammar);
            let pairs = (0..20).map(|_| random.text(&letters, 2..=2));
            for input in letters.iter().map(char::to_string).chain(pairs) {
                let expected = theirs.is_match(&input);
                assert_eq!(ours.apply(&input).is_ok(), expected, "{grammar} on {input:?}");
                *(if expected { &mut matched } else { &mut missed }) += 1;
            }
        }
    }
    assert!(matched > 5000 && missed > 5000, "{matched} and {missed}");
}

#[test]
fn every_part_knows_the_letters_of_unicode_17() {
    for grammar in [
        r#"ignore_case("\u{a7ce}")"#,
        r"ignore_case(['\u{a7c0}'..='\u{a7ce}'])",
        r#"regex(r"(?i)\x{a7ce}")"#,
        r#"regex(r"\p{Ll}")"#,
        r#"regex(r"[\w&&\p{Latin}]")"#,
        r#"ignore_case(regex(r"\p{Lu}"))"#,
        r#"#![bytes] regex(r"(?u)\pL")"#,
    ] {
        assert_eq!(apply(grammar, "\u{a7cf}"), "", "{grammar}");
    }
    assert_eq!(apply(r#"replace(word("a":"b"))"#, "a\u{a7cf} a"), "a\u{a7cf} b");
    assert!(compile(r#"regex(r"\P{L}")"#).apply("\u{16ea0}").is_err());
}

#[test]
fn over_bytes_a_unicode_boundary_never_splits_a_character() {
    assert_eq!(apply(r##"#![bytes] replace(regex(r"(?u)\b{start-half}"):"#")"##, "é"), "#é");
    assert_eq!(apply(r#"#![bytes] replace(regex(r"(?u)a\b"):"X")"#, "aé a"), "aé X");
}

#[test]
fn over_bytes_unicode_boundaries_agree_with_the_regex_crate() {
    let pieces = ["a", "é", "東", "𝐀", " ", "€", "😀"].map(str::as_bytes);
    let broken: [&[u8]; 3] = [b"\xff", b"\xc3", b"\xe6\x9d"];
    for pattern in [r"\b", r"\B", r"\b{start}", r"\b{end-half}", r"\b{start-half}", r"\baé\b"] {
        let theirs = regex::bytes::Regex::new(pattern).unwrap();
        let ours = compile(&format!(r#"#![bytes] replace(regex(r"(?u){pattern}"):"|")"#));
        for seed in 0..300 {
            let random = &mut Random::new(seed);
            let mut piece =
                |_| if random.one_in(6) { random.pick(&broken) } else { random.pick(&pieces) };
            let input = Vec::from_iter((0..seed % 6).map(&mut piece)).concat();
            let expected = theirs.replace_all(&input, b"|");
            assert_eq!(ours.apply_bytes(&input).unwrap(), *expected, "{pattern} on {input:x?}");
        }
    }
}
