use crate::Folder;

#[test]
fn a_doubtful_sample_gets_a_warning_that_names_the_flag() {
    for (rows, line, flag) in [
        ("a\tb\nteh \tthe\n", 2, "`--trim=true`"),
        ("wrod->word\n", 1, r#"`--separator="->"`"#),
        ("# a header\na\tb\n", 1, r##"`--comment="#"`"##),
        ("teh\t\tthe\n", 1, "`--columns=1,2`"),
    ] {
        let ran = Folder::with(&[("s.tsv", rows)]).run(&["learn", "s.tsv"], "");
        assert!(ran.status == 0 && ran.out.contains("rule "), "{ran:?}");
        assert!(ran.err.contains(&format!("s.tsv:{line}:1")) && ran.err.contains(flag), "{ran:?}");
    }
}

#[test]
fn flags_give_the_shape_of_the_table() {
    let folder = Folder::with(&[("s.txt", "# typos\nabbout -> about, abbot,\n\"a->b\" -> c\n")]);
    let flags =
        ["--separator", "->", "--comment", "#", "--value-separator", ",", "--quotes", "--trim"];
    let learned = folder.run(&[&["learn"], &flags[..], &["s.txt"]].concat(), "");
    folder.write("learned.solo", learned.ok());
    assert_eq!(folder.run(&["run", "learned.solo"], "abbout\na->b\n").ok(), "about\nc\n");
    folder.run(&["learn", "s.txt", "--separator="], "").fails_with("at least one character");
}
