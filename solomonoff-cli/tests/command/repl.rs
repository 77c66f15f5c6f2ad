use crate::{Folder, solomonoff};

#[test]
fn definitions_last_and_errors_do_not_end_it() {
    let entries = b"let d = 'a':'b'\nlet e = oops;\n\xff\n:what\n> a\n(d | \\\n'c')*\n> aca\n> x\n\
        assert maps(d, \"a\", \"b\"); // a comment\n:list\n:quit\n> a\n";
    let ran = solomonoff(&["repl"], entries);
    assert_eq!(
        (ran.status, &ran.out[..]),
        (0, "\"bb\"\ninput rejected at byte 0\nproved\nlet d = 'a':'b';\n")
    );
    for complaint in ["`oops` is not defined", "not UTF-8", "no command `:what`", "no grammar yet"]
    {
        assert!(ran.err.contains(complaint), "{ran:?}");
    }
}

#[test]
fn an_ambiguous_expression_still_runs_as_a_relation() {
    let ran =
        solomonoff(&["repl"], "('a':'x' | 'a':'y')*\n:all a\n:export regex\n:all aaaaaaaaaa\n");
    assert!(ran.out.starts_with("\"x\"\n\"y\"\n^a*$\n") && ran.out.contains("and more"), "{ran:?}");
    assert!(ran.err.contains("two outputs"));
}

#[test]
fn a_file_brings_its_grammar_and_its_definitions() {
    let folder = Folder::with(&[
        ("g.solo", "let d = 'a':'b'; d*"),
        ("library.solo", "let d = 'a':'b';"),
        ("bytes.solo", "#![bytes] let d = b'a':b'\\xff'; d*"),
    ]);
    assert_eq!(folder.run(&["repl", "g.solo"], "> aa\nd 'c'\n> ac\n").ok(), "\"bb\"\n\"b\"\n");
    assert_eq!(folder.run(&["repl", "library.solo"], "d\n> a\n").ok(), "\"b\"\n");
    assert_eq!(folder.run(&["repl", "bytes.solo"], "d\n> a\n").ok(), "b\"\\xff\"\n");
}

#[test]
fn input_without_its_mark_leaves_the_grammar() {
    let ran = solomonoff(&["repl"], "replace(\"a\":\"b\")\nabc\nit's 5 o'clock!\n> abc\n");
    assert_eq!(ran.out, "\"bbc\"\n");
    assert_eq!(ran.err.matches("starts with `> `").count(), 2, "{ran:?}");
}
