//! `build`, and the commands that take what it writes.

use crate::{DIGITS, Folder};

#[test]
fn a_saved_table_answers_as_its_grammar_does() {
    let cascade = "replace('e':'E' before(.* '!')) >> replace('<' [^'>']* '>') >> copy([^'?']*)";
    for grammar in [DIGITS, cascade, r"#![bytes] replace(b'\xFF':'?')"] {
        let folder = Folder::with(&[("g.solo", grammar)]);
        folder.run(&["build", "g.solo", "-o", "g.solt"], "").ok();
        for call in [&["run"][..], &["run", "--json"], &["edit"], &["info"], &["info", "--json"]] {
            let [source, saved] = ["g.solo", "g.solt"].map(|file| {
                let ran = folder.run(&[call, &[file]].concat(), b"one\r\n<b>hey!\xFF\nwhy?\n");
                (ran.status, ran.bytes)
            });
            assert_eq!(source, saved, "{call:?} on {grammar}");
        }
    }
}

#[test]
fn the_bytes_do_not_depend_on_where_the_grammar_is() {
    let [first, second] = [(); 2].map(|()| {
        let folder = Folder::with(&[("g.solo", "replace(dict(\"t.tsv\"))"), ("t.tsv", "a\tb\n")]);
        folder.run(&["build", folder.path("g.solo").to_str().unwrap(), "-o", "g.solt"], "").ok();
        std::fs::read(folder.path("g.solt")).unwrap()
    });
    assert_eq!(first, second);
}

#[test]
fn a_stripped_file_still_runs_and_has_a_size() {
    let folder = Folder::with(&[]);
    folder.run(&["build", "-e", DIGITS, "-o", "g.solt", "--strip"], "").ok();
    assert_eq!(folder.run(&["run", "g.solt"], "one\n").ok(), "1\n");
    let size = folder.run(&["info", "--json", "g.solt"], "").json()[0]["table_bytes"].as_u64();
    assert_eq!(size.unwrap() + 28, folder.path("g.solt").metadata().unwrap().len());
}

#[test]
fn a_bad_file_or_call_is_named() {
    let folder = Folder::with(&[("g.solo", DIGITS), ("text.solt", DIGITS)]);
    folder.run(&["build", "g.solo", "-o", "g.solt"], "").ok();
    let mut file = std::fs::read(folder.path("g.solt")).unwrap();
    folder.write("cut.solt", &file[..100]);
    file[8] = 2;
    folder.write("new.solt", file);
    for (call, message) in [
        (&["run", "text.solt"][..], "cannot load text.solt: this is not a .solt file"),
        (&["edit", "cut.solt"], "cannot load cut.solt: the file is truncated"),
        (&["info", "new.solt"], "version 2 of the .solt format"),
        (&["run", "--all", "g.solt"], "needs the grammar"),
        (&["explain", "g.solt", "one"], "needs the grammar"),
        (&["build", "g.solo", "-o", "g.solo"], "part of the grammar itself"),
        (&["build", "g.solo", "-o", "missing/g.solt"], "cannot write missing/g.solt"),
        (&["build", "-e", "'a':'x' | 'a':'y'", "-o", "g.solt"], "conflict"),
    ] {
        folder.run(call, "").fails_with(message);
    }
    assert_eq!(folder.run(&["run", "g.solt"], "one\n").ok(), "1\n");
}
