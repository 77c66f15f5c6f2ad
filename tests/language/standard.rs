//! The standard grammars, each against its reference.

use crate::random::Random;
use crate::{apply, compile, first_error};
use heck::{ToKebabCase, ToLowerCamelCase, ToPascalCase, ToSnakeCase};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use regex::{Captures, Regex};
use solomonoff::{Transducer, transducer};
use solomonoff_compiler::{ErrorCode, Grammar};
use std::path::PathBuf;
use std::sync::LazyLock;
use unicode_normalization::UnicodeNormalization;

const RESERVED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// Pieces of random text, between `|`s.
const LETTERS: &str =
    "a|b|A|B|1| |_|-|.|'|é|É|e\u{301}|ß|ẞ|Σ|σ|ς|İ|ı|ǅ|ﬁ|ª|ʰ|\u{345}|東|が|한|٣|Ꭰ|𐐀|\n";
const MARKUP: &str = "&|<|>|\"|'|\\|/|%|~|+| |\t|\n|\r|\0|\x08|\x0b|\x0c|\x1f|\x7f|a|é|\u{2028}|😀";
const REFERENCES: &str = "&|&|&#|&#x|&#X|;|;|amp|AMP|lt|not|in|it|NotEqualTilde|eacute|0|00|1|13|65|80|\
    81|9f|9F|128|159|d800|10FFFF|110000|99999999999|fffe| |é";
const ESCAPES: &str =
    r#"\|\\|\"|\/|\n|\b|\f|\r|\t|\u00e9|\u0000|\uD83D\uDE00|\ud83d|\ude00|\uFFFF|\u|0|a|F|é|""#;
const PERCENTS: &str = "%|%20|%25|%C3|%a9|%A9|%E2|%82|%AC|%F0%9F|%98|%80|%ED|%A0|%C0|%FF|2|a|g|+|é";
const TERMINAL: &str = "\x1b|\x1b[|\x1b]|\x1b\\|\u{9b}|\x07|1|;|?|m|P|(| |\n|\t|é";

/// A grammar, what to try it on, and its reference, which gives `None` for a rejection.
type Case = (&'static str, &'static str, fn(&str) -> Option<String>);

const CASES: [Case; 16] = [
    ("html::escape", MARKUP, |text| {
        let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
        Some(text.replace('"', "&quot;").replace('\'', "&#x27;"))
    }),
    ("html::unescape", REFERENCES, |text| Some(unescape_html(text))),
    ("json::escape", MARKUP, |text| {
        serde_json::to_string(text).ok().map(|quoted| quoted[1..quoted.len() - 1].into())
    }),
    ("json::unescape", ESCAPES, |text| serde_json::from_str(&format!("\"{text}\"")).ok()),
    ("url::encode", MARKUP, |text| Some(utf8_percent_encode(text, RESERVED).collect())),
    ("url::decode", PERCENTS, |text| Some(percent_decode_str(text).decode_utf8_lossy().into())),
    ("case::lower", LETTERS, |text| Some(text.to_lowercase())),
    ("case::upper", LETTERS, |text| Some(text.to_uppercase())),
    ("case::snake", LETTERS, |text| Some(text.to_snake_case())),
    ("case::kebab", LETTERS, |text| Some(text.to_kebab_case())),
    ("case::camel", LETTERS, |text| Some(text.to_lower_camel_case())),
    ("case::pascal", LETTERS, |text| Some(text.to_pascal_case())),
    ("text::strip_ansi", TERMINAL, |text| Some(SEQUENCE.replace_all(text, "").into())),
    ("text::strip_accents", LETTERS, |text| Some(without_accents(text).nfc().collect())),
    ("text::squeeze_spaces", " | |\t|\n|a|é", |text| Some(BLANKS.replace_all(text, " ").into())),
    ("text::slug", LETTERS, |text| {
        let small: String = without_accents(text).chars().flat_map(char::to_lowercase).collect();
        let words = small.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
        Some(Vec::from_iter(words).join("-").nfc().collect())
    }),
];

macro_rules! patterns {
    ($($name:ident = $pattern:expr;)*) => {
        $(static $name: LazyLock<Regex> = LazyLock::new(|| Regex::new($pattern).unwrap());)*
    };
}

patterns! {
    BLANKS = "[ \t]+";
    ACCENT = r"\p{Mn}";
    SEQUENCE = r"(\x1b\[|\x9b)[0-?]*[ -/]*[@-~]?|\x1b[\]PX^_][^\x07\x1b\n]*\x07?|\x1b[ -/]*[0-~]?";
    REFERENCE = "&#([0-9]+);?|&#[xX]([0-9a-fA-F]+);?|&[A-Za-z0-9]+;?";
}

fn without_accents(text: &str) -> String {
    ACCENT.replace_all(&text.nfd().collect::<String>(), "").into()
}

/// The character reference states of the HTML standard's tokeniser, outside attributes.
fn unescape_html(text: &str) -> String {
    const WINDOWS: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
    let resolve = |found: &Captures| {
        let digits = found.get(1).map(|digits| (digits, 10)).or(found.get(2).zip(Some(16)));
        let Some((digits, base)) = digits else {
            let names = entities::ENTITIES.iter().filter(|row| found[0].starts_with(row.entity));
            let longest = names.max_by_key(|row| row.entity.len());
            return longest
                .map_or(found[0].into(), |row| found[0].replacen(row.entity, row.characters, 1));
        };
        let character = match u32::from_str_radix(digits.as_str(), base) {
            Ok(code @ 0x80..0xA0) => WINDOWS.chars().nth(code as usize - 0x80),
            Ok(code @ 1..) => char::from_u32(code),
            _ => None,
        };
        character.unwrap_or('\u{FFFD}').to_string()
    };
    REFERENCE.replace_all(text, resolve).into()
}

#[test]
fn each_file_has_a_name_and_proves_its_claims() {
    let entries = |folder: PathBuf| folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let folder = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("solomonoff-compiler/std");
    let files = Vec::from_iter(entries(folder).flat_map(entries));
    assert!(files.len() > CASES.len());
    for file in files {
        let [module, name] =
            [file.parent().unwrap(), &file].map(|path| path.file_stem().unwrap().display());
        compile(&format!(r#"let _named = std::{module}::{name}; """#));
        let text = std::fs::read_to_string(&file).unwrap();
        assert!(text.contains("\nassert "), "{name} claims nothing");
        let warnings = compile(&text).warnings().to_vec();
        assert!(warnings.is_empty(), "{name}: {warnings:?}");
    }
}

#[test]
fn each_agrees_with_its_reference_on_random_text() {
    let mut random = Random::new(15);
    for (name, pieces, reference) in CASES {
        let (compiled, pieces) =
            (compile(&format!("std::{name}")), Vec::from_iter(pieces.split('|')));
        assert!(compiled.warnings().is_empty(), "{name}");
        for _ in 0..1500 {
            let longest = random.pick(&[3, 6, 12, 100]);
            let input: String = (0..random.below(longest)).map(|_| random.pick(&pieces)).collect();
            assert_eq!(compiled.apply(&input).ok(), reference(&input), "{name} of {input:?}");
        }
    }
}

#[test]
#[ignore = "needs the workloads"]
fn each_agrees_with_its_reference_on_real_text() {
    let folder = PathBuf::from(std::env::var_os("WORKLOADS").expect("set WORKLOADS"));
    let files =
        ["english.txt", "russian.txt", "chinese.txt", "page.html", "queries.txt", "source.py.txt"];
    let mut text = files.map(|name| std::fs::read_to_string(folder.join(name)).unwrap()).concat();
    // The `regex` crate is a version of Unicode behind, which only marks show.
    let known = Regex::new(r"[\p{Assigned}--\p{Co}]").unwrap();
    text.extend(
        ('\0'..='\u{1FFFF}')
            .map(|c| format!("{c} a{c}A A{c}Σ\n"))
            .filter(|line| known.find(line).unwrap().start() == 0),
    );
    text.extend(entities::ENTITIES.iter().map(|row| format!("{0} {0}x;\n", row.entity)));
    text.extend((0..300).map(|code| format!("&#{code};&#x0{code:x}g&#X{code:X};\n")));
    for (name, _, reference) in CASES {
        let compiled = compile(&format!("std::{name}"));
        for line in text.split_inclusive('\n') {
            let line = if name == "json::unescape" { &CASES[2].2(line).unwrap() } else { line };
            assert_eq!(compiled.apply(line).ok(), reference(line), "{name} of {line:?}");
        }
    }
}

#[test]
#[ignore = "needs Debian's unicode-data"]
fn folding_agrees_with_unicodes_own_table() {
    let table = std::fs::read_to_string("/usr/share/unicode/CaseFolding.txt").unwrap();
    let character = |code: &str| char::from_u32(u32::from_str_radix(code, 16).unwrap()).unwrap();
    let mut folds = std::collections::BTreeMap::new();
    for line in table.lines() {
        if let [from, "C" | "F", to, _] = Vec::from_iter(line.split("; "))[..] {
            folds.insert(character(from), to.split(' ').map(character).collect::<String>());
        }
    }
    let (fold, old) = (compile("std::case::fold"), Regex::new(r"\p{Age=15.0}").unwrap());
    for found in old.find_iter(&String::from_iter('\0'..='\u{1FFFF}')) {
        let text = found.as_str();
        let expected = folds.get(&text.parse().unwrap()).map_or(text, String::as_str);
        assert_eq!(fold.apply(text).unwrap(), expected, "{text:?}");
    }
    assert!(folds.len() > 1400);
}

fn words(number: u64, and: &str) -> String {
    const SMALL: &str = "zero one two three four five six seven eight nine ten eleven twelve thirteen \
        fourteen fifteen sixteen seventeen eighteen nineteen";
    const TENS: &str = "twenty thirty forty fifty sixty seventy eighty ninety";
    const SCALES: [(u32, &str); 5] =
        [(12, "trillion"), (9, "billion"), (6, "million"), (3, "thousand"), (2, "hundred")];
    let word = |list: &str, place: u64| list.split(' ').nth(place as usize).unwrap().to_owned();
    let (head, rest) = match SCALES.into_iter().find(|scale| number >= 10u64.pow(scale.0)) {
        Some((zeros, name)) => {
            let scale = 10u64.pow(zeros);
            (format!("{} {name}", words(number / scale, and)), number % scale)
        }
        None if number < 20 => (word(SMALL, number), 0),
        None => (word(TENS, number / 10 - 2), number % 10),
    };
    let gap = if number >= 100 && rest < 100 { and } else { " " };
    if rest == 0 { head } else { format!("{head}{gap}{}", words(rest, and)) }
}

fn ordinal_words(cardinal: &str) -> String {
    let endings = "one:first two:second three:third five:fifth eight:eighth nine:ninth twelve:twelfth y:ieth :th";
    let mut endings = endings.split(' ').filter_map(|pair| pair.split_once(':'));
    endings.find_map(|(from, to)| Some(cardinal.strip_suffix(from)?.to_owned() + to)).unwrap()
}

#[test]
fn numbers_are_cardinals_and_ordinals() {
    let (numbers, mut random) = (compile("std::english::numbers"), Random::new(21));
    let sparse = |_| {
        (0..random.within(1..=15))
            .fold(0, |n, _| n * 10 + random.below(20).saturating_sub(10) as u64)
    };
    for number in (0..1200).chain((0..2000).map(sparse)) {
        let cardinal = words(number, if number % 3 == 0 { " " } else { " and " });
        let suffix = match (number % 100 / 10, number % 10) {
            (1, _) | (_, 0 | 4..) => "th",
            (_, last) => ["st", "nd", "rd"][last as usize - 1],
        };
        let input = format!("{cardinal}, the {}.", ordinal_words(&cardinal).to_uppercase());
        assert_eq!(numbers.apply(&input).unwrap(), format!("{number}, the {number}{suffix}."));
    }
    assert_eq!(
        numbers
            .apply("a second, one third, twenty one second, a twenty-first, thirty seconds")
            .unwrap(),
        "a second, 1 third, 21 second, a 21st, 30 seconds"
    );
}

#[test]
fn they_are_always_in_scope() {
    static TIDY: Transducer = transducer!(std::text::squeeze_spaces >> std::html::escape);
    assert_eq!(TIDY.apply("a  <  b").unwrap(), "a &lt; b");
    assert_eq!(apply(r#"let std = "x":"y"; std std::case::upper:"!""#, "xß"), "ySS!");
    assert_eq!(apply(r#"replace('`' only(std::html::escape, [^'`']*) '`')"#, "&`&`"), "&&amp;");
    assert_eq!(compile("#![bytes] std::json::escape").apply_bytes(b"\xFF\n").unwrap(), b"\xFF\\n");
    assert!(compile("std::json::unescape").table_bytes() < 8000);
    assert!(compile("std::english::porter").files().is_empty());
}

#[test]
fn over_bytes_each_works_or_says_that_it_is_over_text() {
    for (name, _, reference) in CASES {
        match Grammar::from_text(format!("#![bytes] std::{name}")).compile() {
            Ok(compiled) => {
                let input = r"é  <\n%41&lt;&#233;";
                assert_eq!(compiled.apply(input).ok(), reference(input), "{name}");
            }
            Err(errors) => {
                let error = &errors.diagnostics()[0];
                assert!(
                    error.message().contains(&format!("`std::{name}` is over text")),
                    "{error}"
                );
            }
        }
    }
}

#[test]
fn a_wrong_path_gets_the_right_one() {
    for (grammar, code, help) in [
        ("std::html::escpe", ErrorCode::Undefined, "did you mean `std::html::escape`?"),
        ("std::text::snake", ErrorCode::Undefined, "did you mean `std::case::snake`?"),
        ("std::url", ErrorCode::Undefined, "there are `std::url::encode`, `std::url::decode`"),
        ("std::html::", ErrorCode::Syntax, "a whole path"),
        ("html::escape", ErrorCode::Syntax, "starts with `std::`"),
        (r#"use std::html::escape; """#, ErrorCode::Syntax, "need no `use`"),
    ] {
        let error = first_error(grammar);
        assert!(error.code() == code && error.to_string().contains(help), "{grammar}: {error}");
    }
}
