//! An error that comes from a habit names the form that was meant.

use crate::{apply, first_error};

#[track_caller]
fn assert_names(fix: &str, grammars: &[&str]) {
    for grammar in grammars {
        let error = first_error(grammar);
        assert!(error.help().is_some_and(|help| help.contains(fix)), "{grammar}: {error}");
    }
}

#[test]
fn other_ways_to_write_a_rewrite() {
    let grammars = [
        r#""a" -> "b""#,
        r#"replace("a" -> "b")"#,
        r#""a" → "b""#,
        r#""a" > "b""#,
        r#""a" <- "b""#,
        r#""a"/"b""#,
        r#""a" = "b""#,
        r#"replace("a" = "b")"#,
        r#"let r = "a" = "b"; r"#,
        r#"replace("a", "b")"#,
        r#"replace(("a", "b"))"#,
        r#""a", "b""#,
        r#""a" --> "b""#,
        r#"{"a": "b"}"#,
        "s/a/b/g",
        "s/a//",
        "s#a#b#",
        "y/abc/xyz/",
    ];
    assert_names(r#""a":"b""#, &grammars);
    assert_names("`|`", &[r#"replace("a":"b", "c":"d")"#, r#""a":"b", "c":"d""#]);
}

#[test]
fn other_ways_to_join_stages() {
    for joint in [",", ";", " &&", " ||", " |>"] {
        assert_names("`>>`", &[&format!("replace('a':'b'){joint} replace('c':'d')")]);
    }
}

#[test]
fn patterns_outside_regex() {
    let grammars = [
        r"\d",
        r#"replace(\d+:"x")"#,
        r#""a" \s* "b""#,
        r"\p{L}",
        r#""\d""#,
        r#"(?i)"a""#,
        r#"(?:"a")"#,
        "replace(/a+/)",
        "[a-z]",
        r"[\w]",
    ];
    assert_names("regex(", &grammars);
    assert_names("before(", &[r#""a" (?="b")"#, r#""a" (?!"b")"#]);
    assert_names("after(", &[r#"(?<="b") "a""#]);
}

#[test]
fn names_from_other_libraries() {
    assert_names("`replace", &["replace_all('a')", "replaceAll('a')", "gsub('a')", "replce('a')"]);
    assert_names("`upper", &["uppercase('a')", "to_uppercase('a')"]);
    assert_names("`lower", &["lowercase('a')", "toLowerCase('a')"]);
    assert_names("`digits`", &["let digits = '0'; digit"]);
}

#[test]
fn a_trailing_comma_is_accepted() {
    assert_eq!(apply(r#"replace("a":"b",),"#, "a"), "b");
}
