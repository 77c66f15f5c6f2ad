//! A grammar that surely does not mean what it says gets a warning, and its near neighbours do not.

use crate::{compile, first_error};
use solomonoff_compiler::{ErrorCode, Grammar};
use std::path::Path;

#[track_caller]
fn assert_lint(names: &str, suspect: &[&str], sound: &[&str]) {
    for grammar in suspect {
        let compiled = compile(grammar);
        let [warning] = compiled.warnings() else { panic!("{grammar}: {:?}", compiled.warnings()) };
        assert!(warning.to_string().contains(names), "{grammar}: {warning}");
        assert_eq!(compile(&format!("#![allow(unused)] {grammar}")).warnings(), []);
    }
    for grammar in sound {
        assert_eq!(compile(grammar).warnings(), [], "{grammar}");
    }
}

#[test]
fn a_capture_that_is_lost() {
    assert_lint(
        "no template uses it",
        &[r#"replace(n @ '0'..='9'+ "px":"{n}em")"#, r#"replace(x @ "foo" "_")"#],
        &[r#"replace(n @ '0'..='9'+ "px" => "{n}em")"#, r#"_n @ "a":"b""#],
    );
    assert_lint(
        "several patterns have a group",
        &[r#"regex("(a+)") regex("_(b+)") => "{1}""#, r#"regex("a") regex("b") => "<{0}>""#],
        &[r#"(regex("(a)") | regex("(b)")) => "{1}""#, r#"regex("(a)") regex("b") => "{1}""#],
    );
}

#[test]
fn a_group_in_a_plain_output() {
    assert_lint(
        r#"=> "{1}em""#,
        &[
            r#"replace(regex(r"(\d+)px"):"${1}em")"#,
            r#"replace(regex(r"(\d+)px"):"$1em")"#,
            r#"replace(ignore_case(regex(r"(\d+)px")):r"\1em")"#,
            r#"let size = regex(r"(\d+)"); replace(size "px":"{1}em")"#,
        ],
        &[
            r#"replace("one dollar":"$1")"#,
            r#"replace(regex("(one|a) hundred"):"$100" | regex("half"):"$0.50")"#,
            r#"replace(regex("(?:one) dollar"):"$1")"#,
            r#"replace(regex("(a)"):"b" | "one":"$1")"#,
        ],
    );
    assert_lint(r#"=> "{{{n}}}""#, &[r#"replace(regex("(?<n>a)"):"{$n}")"#], &[]);
}

#[test]
fn alternatives_without_parentheses() {
    assert_lint(
        "delete",
        &[
            r#"replace("grey" | "gray":"GREY")"#,
            r#"replace(word(ignore_case("a":"b" | "grey" | "gray":"GREY")))"#,
            r#"let r = 'a'..='c'+ | "d" "e":"x"; replace(r) >> replace("y":"z")"#,
            r#""grey" | "gray":"GREY""#,
            r#"replace(("colour" | "color":"hue") "s")"#,
        ],
        &[
            r#"replace(("grey" | "gray"):"GREY")"#,
            r#"replace(delete("\r") | "x":"" | "\t":" ")"#,
            r#"replace("\t":" " | "\r")"#,
            r#"replace("a" | "b")"#,
            r#""" | "s":"+PL""#,
        ],
    );
}

#[test]
fn the_case_of_no_output() {
    assert_lint(
        "copy",
        &[r#"replace(upper("abc"))"#, r#"lower(regex("[A-Z]+"))"#, "let f(x) = upper(x); f('a')"],
        &[r#"replace(upper(copy("abc")))"#, "let f(x) = upper(x); f('a':'b')"],
    );
}

#[test]
fn a_pattern_in_a_plain_literal() {
    let rule = |text: &&str| format!(r#"replace({text:?}:"x")"#);
    let suspect = [
        r"\d+", "[a-z]+", r"\s", "[0-9]", r"\bcat\b", "<.*>", "cat|dog", "(?i)cat", "^a$",
        r"\p{Lu}", "[^,]*", r"\w{2}", "[а-я]", "colou?r", "^cat", "(a|b)", "a{2,}", ".*",
    ];
    let sound = [
        r"\n",
        r"\b",
        r"\section",
        r"\\d",
        r"\d{o}",
        "[1]",
        "[sub-title]",
        "*.*",
        "...",
        "||",
        "a|b",
        "?!",
        "[]",
        "^^",
        "e.g.",
        "[noise]",
        "^C",
        "US$",
        "why?",
    ];
    let [suspect, sound] =
        [&suspect[..], &sound].map(|texts| Vec::from_iter(texts.iter().map(rule)));
    suspect.iter().for_each(|grammar| assert_lint("regex(", &[grammar], &[]));
    sound.iter().for_each(|grammar| assert_lint("", &[], &[grammar]));
    assert_lint("", &[], &[r#"replace(regex(r"\\d\+"):"x")"#]);
}

#[test]
fn lazy_repetitions() {
    assert_lint(
        "shortest",
        &[r#"replace("<" .*? ">")"#, r#"replace("<" .+? ">")"#, r#"replace(regex(r"/\*.*?\*/"))"#],
        &[r#"replace("<" ('a'+)? ">")"#, "replace('a' 'b'{2}?)", "let a = 'a'+; replace('b' a?)"],
    );
}

#[test]
fn an_alternative_that_the_regex_crate_would_stop_at() {
    assert_lint(
        "longest match",
        &[
            r#"replace(regex("ab|abc"):"X")"#,
            r#"replace("q":"r" | regex(r"x(?:\d|\d+px)"):"X")"#,
            r#"replace(regex("a?(?:ab)?"):"X")"#,
            r#"replace(regex(r"\bSam|\bSamwise"):"X")"#,
        ],
        &[
            r#"replace(regex("abc|ab"):"X")"#,
            r#"replace(regex("(?:ab|abc)d"):"X")"#,
            r#"replace(regex(r"(?:ab|abc)\b"):"X")"#,
            r#"replace(word(regex("ab|abc"):"X"))"#,
            r#"replace(regex("ab|abc") "d":"X")"#,
            r#"replace(regex(r"\d+(?:\.\d+)?|[a-z]+"):"X")"#,
            r#"regex("ab|abc"):"X""#,
        ],
    );
}

#[test]
fn word_around_what_is_no_word() {
    assert_lint(
        "unicode_word",
        &[r#"word("東京":"Tokyo")"#, r#"replace(word("<hr>"))"#, r#"word("a":"b" | "ไทย":"Thai")"#],
        &[r#"word("e.g.":"for example" | "&":"and" | "c++":"cpp" | "서울":"Seoul")"#],
    );
}

#[test]
fn case_beyond_ascii_over_bytes() {
    assert_lint(
        "only ASCII",
        &[
            r#"#![bytes] ignore_case("é")"#,
            r#"#![bytes] let e = "café":"x"; replace(match_case(e))"#,
            r#"#![bytes] upper("e":"é")"#,
            r#"#![bytes] regex("(?i)é")"#,
        ],
        &[
            r#"#![bytes] ignore_case("e":"é" | "€":"x") "é""#,
            r#"#![bytes] ignore_case(regex("(?u)é"))"#,
        ],
    );
}

#[test]
fn replaces_that_are_not_stages() {
    for joint in [" | ", " ", ".", " + "] {
        let error = first_error(&format!(r#"replace("a":"b"){joint}replace("c":"d")"#));
        assert_eq!(error.code(), ErrorCode::Conflict);
        assert!(error.help().unwrap().contains("`>>`"), "{error}");
    }
    let weighted = compile(r#"replace("a":"b") 1 | replace("c":"d")"#);
    assert!(weighted.warnings()[0].help().unwrap().contains("`>>`"));
}

#[test]
fn the_projects_own_grammars_are_quiet() {
    let mut checked = 0;
    for folder in ["examples/grammars", "examples/build-script"] {
        for file in Path::new(env!("CARGO_MANIFEST_DIR")).join(folder).read_dir().unwrap() {
            let path = file.unwrap().path();
            if path.extension().is_some_and(|extension| extension == "solo") {
                assert_eq!(Grammar::from_file(path).compile().unwrap().warnings(), []);
                checked += 1;
            }
        }
    }
    assert!(checked >= 4);
}
