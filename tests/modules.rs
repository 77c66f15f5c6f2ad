//! Grammars in several files: `use`, `include` and paths.

mod scratch;

use scratch::{Folder, place};

#[test]
fn paths_are_relative_to_the_file_that_names_them() {
    let folder = Folder::with("lib/digits.tsv", "one\t1\n");
    folder.write("lib/base.solo", r#"let digit = dict("digits.tsv"); let twice(e) = e " " e;"#);
    folder.write("lib/pair.solo", r#"use "base.solo"; twice(digit)"#);
    let grammar = r#"use "lib/base.solo"; include("lib/pair.solo") | digit"#;
    assert_eq!(folder.run(grammar, &["one", "one one"]), ["1", "11"]);
}

#[test]
fn paths_expand_environment_variables() {
    let folder = Folder::with("$5.tsv", "a\tb\n");
    assert_eq!(folder.run(r#"dict("$$5.tsv")"#, &["a"]), ["b"]);
    let license =
        r#"dict("$CARGO_MANIFEST_DIR/LICENSE-MIT") | dict("${CARGO_MANIFEST_DIR}/LICENSE-MIT")"#;
    let line = include_str!("../LICENSE-MIT").lines().next().unwrap();
    assert_eq!(folder.run(license, &[line]), [line]);
    assert!(
        folder.error(r#"dict("$SOLOMONOFF_UNSET/a.tsv")"#).message().contains("`SOLOMONOFF_UNSET`")
    );
}

#[test]
fn an_error_in_a_shared_file_is_reported_once_at_its_line() {
    let folder = Folder::with("lib.solo", "let a = 'a';\r\nlet b = c;");
    folder.write("other.solo", r#"use "./lib.solo"; b"#);
    assert_eq!(
        place(&folder.error(r#"use "lib.solo"; a b include("other.solo")"#)),
        "undefined lib.solo:2"
    );
    assert_eq!(place(&folder.error(r#"use "missing.solo"; a b"#)), "file main.solo:1");
}

#[test]
fn a_cycle_of_files_is_refused() {
    let folder = Folder::with("a.solo", "\ninclude(\"main.solo\")");
    assert_eq!(place(&folder.error(r#"include("a.solo")"#)), "limit a.solo:2");
    assert_eq!(place(&folder.error(r#"use "main.solo"; "a""#)), "limit main.solo:1");
}

#[test]
fn rules_of_another_file_may_stand_anywhere() {
    let folder =
        Folder::with("lib.solo", "rule number = number copy('0'..='9') | copy('1'..='9');");
    let grammar = r#"use "lib.solo"; rule list = number ",":";" list | number; list"#;
    assert_eq!(folder.run(grammar, &["10,2", "01"]), ["10;2", "-"]);
}

#[test]
fn a_grammar_that_only_includes_a_file_takes_its_attributes() {
    let folder = Folder::with("frame.solo", r"#![bytes] #![optimize(size)] replace(b'\xC0':b'?')");
    let included = folder.grammar(r#"include("frame.solo")"#).compile().unwrap();
    assert_eq!(included.apply_bytes(b"a\xC0").unwrap(), b"a?");
    assert!(included.table_bytes() < 128);
    assert_eq!(
        place(&folder.errors(r#"include("frame.solo") 'a'"#).diagnostics()[0]),
        "syntax frame.solo:1"
    );
}
