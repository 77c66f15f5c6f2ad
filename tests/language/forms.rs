//! Range to range, `shortest`, `unicode_word` and `match_case` on ordinary text.

use crate::random::Random;
use crate::{apply, boundaries, compile, first_error};
use solomonoff_compiler::{Compiled, ErrorCode, internal};
use std::collections::BTreeMap;

const MARK_BOUNDARIES: &str = r#"replace(unicode_word(""):"÷")"#;

#[test]
fn a_range_becomes_a_range() {
    let rot13 = "replace('a'..='m':'n'..='z' | 'n'..='z':'a'..='m')";
    assert_eq!(apply(rot13, "hello, Z"), "uryyb, Z");
    assert_eq!(apply("let kana = 'ぁ'..='ゖ'; kana:'ァ'..='ヶ'+", "ひらがな"), "ヒラガナ");
    assert_eq!(apply(r"#![bytes] b'\x00'..=b'\x1f':b'@'..=b'_'", "\x1b"), "[");
    assert!(first_error("'a'..='z':'0'..='9'").message().contains("26"));
    for grammar in [r#""ab":'a'..='b'"#, "[^'a'..='b']:'a'..='b'", "'a'..='b':'b'..='a'"] {
        assert_eq!(first_error(grammar).code(), ErrorCode::Syntax, "{grammar}");
    }
}

#[test]
fn shortest_stops_at_the_first_end() {
    assert_eq!(apply(r#"replace(shortest("/*" .* "*/"))"#, "a/* b **/c/**/d/*/"), "acd/*/");
}

#[test]
fn match_case_follows_the_input() {
    let typos =
        r#"replace(word(match_case("teh":"the" | "i":"me" | "gross":"'straße" | "2":"Two")))"#;
    assert_eq!(apply(typos, "teh Teh TEH TEh tEH I 2"), "the The THE The the Me Two");
    assert_eq!(apply(typos, "Gross GROSS"), "'Straße 'STRASSE");
    let name = r#"match_case("mcd":"McDonald")"#;
    assert_eq!(
        ["mcd", "Mcd", "MCD"].map(|text| apply(name, text)),
        ["mcdonald", "McDonald", "MCDONALD"]
    );
    assert_eq!(apply(r#"match_case("dz":"ǆ")"#, "Dz"), "ǅ");
}

#[test]
fn unicode_word_fires_beside_cjk_and_punctuation() {
    let rules = r#"replace(unicode_word("東京":"Tokyo" | "<hr>":"—" | "isn":"X" | "3":"three"))"#;
    assert_eq!(
        apply(rules, "私は東京に a<hr>b isn't isn' 3.5 3."),
        "私はTokyoに a—b isn't X' 3.5 three."
    );
}

#[test]
fn combinations_with_no_meaning_name_both_parts() {
    for (grammar, parts) in [
        ("#![bytes] unicode_word('a')", ["unicode_word", "bytes"]),
        ("match_case(inverse('a'..='z':'x'))", ["match_case", "inverse"]),
    ] {
        let error = first_error(grammar);
        assert_eq!(error.code(), ErrorCode::Unsupported);
        assert!(parts.iter().all(|part| error.message().contains(part)), "{error}");
    }
}

#[test]
fn a_definition_shadows_each_new_name() {
    for name in ["shortest", "unicode_word", "match_case"] {
        assert_eq!(apply(&format!("let {name} = 'a':'1'; {name}('b':'2')"), "ab"), "12");
    }
}

#[test]
fn boundaries_agree_with_the_reference() {
    let symbols = Vec::from_iter("aא1'\".:,_カ東 \r\n\u{85}\u{301}\u{ad}\u{200D}🇩🇪😀-".chars());
    let compiled = compile(MARK_BOUNDARIES);
    for seed in 0..20_000 {
        let random = &mut Random::new(seed);
        let alphabet = Vec::from_iter(random.text(&symbols, 4..=4).chars());
        let text = Vec::from_iter(random.text(&alphabet, 0..=8).chars());
        let expected = (0..=text.len()).flat_map(|at| {
            boundaries::is_boundary(&text, at).then_some(&'÷').into_iter().chain(text.get(at))
        });
        assert_eq!(compiled.apply(&String::from_iter(&text)).unwrap(), String::from_iter(expected));
    }
}

#[test]
#[ignore = "needs Debian's unicode-data"]
fn boundaries_agree_with_unicodes_own_test() {
    let cases = std::fs::read_to_string("/usr/share/unicode/auxiliary/WordBreakTest.txt").unwrap();
    let compiled = compile(MARK_BOUNDARIES);
    let (mut agreed, mut outdated) = (0, 0);
    for case in
        cases.lines().filter_map(|line| line.split('#').next()).filter(|case| !case.is_empty())
    {
        let character = |word| u32::from_str_radix(word, 16).ok().and_then(char::from_u32);
        let words = case.split_whitespace().filter(|&word| word != "×");
        let expected: String = words.map(|word| character(word).unwrap_or('÷')).collect();
        let marked = compiled.apply(&expected.replace('÷', "")).unwrap();
        // Since Unicode 17 the scissors U+2701 are no pictograph.
        if marked != expected && case.contains("200D × 2701") {
            outdated += 1;
        } else {
            assert_eq!(marked, expected, "{case}");
            agreed += 1;
        }
    }
    println!("{agreed} cases agree, and {outdated} are outdated");
    assert!(agreed > 1800 && outdated <= 2);
}

#[test]
fn a_large_dictionary_is_not_tripled_by_match_case() {
    let (random, letters) = (&mut Random::new(1), Vec::from_iter("abcdefgéßσǆ'".chars()));
    let mut word = || format!("q{}", random.text(&letters, 3..=7));
    let rows: BTreeMap<String, String> = (0..1500).map(|_| (word(), word()[1..].into())).collect();
    let rule =
        Vec::from_iter(rows.iter().map(|(key, value)| format!("{key:?}:{value:?}"))).join("|");
    let spellings = |key: &String| format!("{key} Q{} {} ", &key[1..], key.to_uppercase());
    let text: String = rows.keys().map(spellings).collect();
    for word in ["word", "unicode_word"] {
        let size = |compiled: &Compiled| internal::info(compiled).table_bytes;
        let plain = compile(&format!("replace({word}({rule}))"));
        let recasing = compile(&format!("replace({word}(match_case({rule})))"));
        assert!(size(&recasing) < size(&plain) * 3 / 2);
        // Anything more in the rule makes the automaton do the recasing.
        let tripled = compile(&format!("replace({word}(match_case({rule})) | '#':'#')"));
        assert!(size(&tripled) > size(&plain) * 2);
        assert_eq!(recasing.apply(&text), tripled.apply(&text));
    }
}
