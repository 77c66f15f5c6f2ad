//! `regex(…)` and `word(…)`, over text and over bytes.

use solomonoff_compiler::Grammar;

#[track_caller]
fn apply(grammar: &str, input: &str) -> String {
    Grammar::from_text(grammar).compile().unwrap().apply(input).unwrap()
}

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
    let compiled = Grammar::from_text(r#"replace(regex("<.*?>"))"#).compile().unwrap();
    assert!(compiled.warnings()[0].message().contains("lazy"));
}
