use crate::{DIGITS, Folder, Ran, solomonoff};

/// The output with single spaces between its columns.
fn rows(ran: &Ran) -> Vec<String> {
    ran.out.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}

#[test]
fn each_key_is_shown_with_its_row() {
    let folder = Folder::with(&[("d.tsv", "cat\tdog\ncar\tbus\n")]);
    let ran = folder.run(&["explain", "-e", r#"replace(dict("d.tsv"))"#, "carcat"], "");
    let key = |texts| format!(r#"{texts} <grammar>:1:9 dict("d.tsv")"#);
    assert_eq!(
        rows(&ran)[1..5],
        [&key(r#""car" "bus""#), "d.tsv:2:1 car bus", &key(r#""cat" "dog""#), "d.tsv:1:1 cat dog"]
    );
}

#[test]
fn a_cascade_is_shown_stage_by_stage() {
    let ran = solomonoff(&["explain", "-e", "'a':'b' >> 'b':'c'", "a"], "");
    assert_eq!(
        rows(&ran)[1..4],
        [r#""a" "b" <grammar>:1:1 'a':'b'"#, ">>", r#""b" "c" <grammar>:1:12 'b':'c'"#]
    );
    let ran = solomonoff(&["explain", "-e", "('a':'b' | 'a':'c') >> 'c':'d'", "a"], "");
    assert!(ran.ok().ends_with("output \"d\"\n"));
}

#[test]
fn a_rejection_says_what_could_have_come() {
    let ran = solomonoff(&["explain", "-e", "'é' ('0'..='9')?", "éx"], "");
    assert_eq!(ran.status, 1);
    assert_eq!(
        rows(&ran),
        [
            "input rejected at byte 2",
            "after \"é\"",
            "found 'x'",
            "expected '0'..='9' or the end of the input"
        ]
    );
    let ran = solomonoff(&["explain", "-e", DIGITS, ""], "");
    assert_eq!(rows(&ran)[2..], ["found the end of the input", "expected ['o' | 'z']"]);
}

#[test]
fn a_conflict_shows_both_paths_and_fails() {
    let ran = solomonoff(&["explain", "-e", "'a':'x' | 'a':'y'", "a"], "");
    ran.fails_with("two outputs");
    assert!(ran.out.contains("output \"x\"") && ran.out.contains("output \"y\""));
}
