use crate::{DIGITS, Folder, solomonoff};
use serde_json::json;
use std::io::{BufRead, BufReader, Read, Write};

const COPY: &str = "copy(.*)";

#[test]
fn a_rejected_line_is_reported_and_the_run_goes_on() {
    let ran = solomonoff(&["run", "-e", DIGITS], b"zero\nzebra\n\xffx\none");
    assert_eq!((ran.status, &ran.out[..]), (1, "0\n1\n"));
    assert_eq!(
        ran.err,
        "<stdin>:2: input rejected at byte 2: \"zebra\"\n<stdin>:3: invalid UTF-8 at byte 0: b\"\\xffx\"\n\
         help: `solomonoff edit` keeps bytes that are not UTF-8, and rewrites the text round them\n"
    );
}

#[test]
fn edits_are_listed_in_bytes() {
    let folder =
        Folder::with(&[("g.solo", r#"replace("é":"e") >> replace("ee":"!") >> copy([^'?']*)"#)]);
    folder.run(&["build", "g.solo", "-o", "g.solt"], "").ok();
    let edit = |input, output| json!({"input": input, "output": output});
    let edits = [edit([1, 4], [1, 2]), edit([5, 7], [3, 4])];
    for file in ["g.solo", "g.solt"] {
        let ran = folder.run(&["run", "--json", "--edits", file], "aée é\nb\n?\n");
        let [changed, same, rejected] = &ran.json()[..] else { panic!("{ran:?}") };
        assert_eq!(*changed, json!({"input": "aée é", "output": "a! e", "edits": edits}));
        assert_eq!(*same, json!({"input": "b", "output": "b", "edits": []}));
        assert!(ran.status == 1 && rejected["output"].is_null());
    }
    folder.run(&["build", "g.solo", "--strip", "-o", "g.solt"], "").ok();
    let ran = folder.run(&["run", "--json", "--edits", "g.solt"], "a\n");
    assert!(ran.status == 2 && ran.err.contains("--strip"), "{ran:?}");
}

#[test]
fn empty_lines_are_inputs_and_an_empty_file_has_none() {
    assert_eq!(solomonoff(&["run", "-e", r#":"x""#], "\n\n").ok(), "x\nx\n");
    assert_eq!(solomonoff(&["run", "-e", r#":"x""#], "").ok(), "");
    assert_eq!(solomonoff(&["run", "-e", r#":"x""#], "\u{feff}").ok(), "");
    assert_eq!(solomonoff(&["run", "--whole", "-e", r#":"x""#], "").ok(), "x");
    let ran = solomonoff(&["run", "--whole", "--json", "-e", r#":"x""#], "");
    assert_eq!(ran.json(), [json!({"input": "", "output": "x"})]);
}

#[test]
fn only_lines_of_text_lose_their_bom_and_cr() {
    let input = "\u{feff}a\r\n\u{feff}b\r\n";
    assert_eq!(solomonoff(&["run", "-e", COPY], input).ok(), "a\n\u{feff}b\n");
    assert_eq!(solomonoff(&["run", "--all", "-e", COPY], input).ok(), "a\n\u{feff}b\n");
    assert_eq!(solomonoff(&["run", "-e", COPY], "a\r").ok(), "a\r\n");
    assert_eq!(solomonoff(&["run", "--whole", "-e", COPY], input).ok(), input);
    assert_eq!(solomonoff(&["run", "-z", "-e", COPY], input).ok(), format!("{input}\0"));
    assert_eq!(solomonoff(&["run", "-e", "#![bytes] copy(.*)"], input).ok(), input);
}

#[test]
fn utf16_is_refused_by_name() {
    solomonoff(&["run", "-e", COPY], b"\xff\xfea\0\n\0").fails_with("UTF-16");
    solomonoff(&["run", "-e", COPY], b"\xfe\xff\0a\0\n").fails_with("UTF-16");
}

#[test]
fn json_has_a_line_for_every_input() {
    let ran = solomonoff(&["run", "--json", "-z", "-e", "copy([^'x']*)"], "a\n\"\0x\0");
    let expected =
        [json!({"input": "a\n\"", "output": "a\n\""}), json!({"input": "x", "output": null})];
    assert_eq!((ran.status, ran.json()), (1, expected.to_vec()));
}

#[test]
fn bytes_go_through_unchanged() {
    let grammar = r"#![bytes] replace(b'\xc0':b'\xdb')";
    assert_eq!(solomonoff(&["run", "-e", grammar], b"\xff\xc0\n").bytes, b"\xff\xdb\n");
    assert_eq!(solomonoff(&["run", "--whole", "-e", grammar], b"\xff\xc0").bytes, b"\xff\xdb");
    let ran = solomonoff(&["run", "--json", "-e", grammar], b"\xc0");
    assert_eq!(ran.json(), [json!({"input": "\u{c0}", "output": "\u{db}"})]);
}

#[test]
fn a_relation_gives_every_output_best_first() {
    let grammar = "'a':'x' | 'a':'y' 1";
    let ran = solomonoff(&["run", "--all", "-e", grammar], "a\nb\n");
    assert_eq!((ran.status, &ran.out[..]), (1, "y\nx\n"));
    assert_eq!(ran.err, "<stdin>:2: input rejected: \"b\"\n");
    assert_eq!(
        solomonoff(&["run", "--all", "--json", "-e", grammar], "a\nb\n").json(),
        [json!({"input": "a", "outputs": ["y", "x"]}), json!({"input": "b", "outputs": []})]
    );
}

#[test]
fn many_blocks_keep_their_order_and_line_numbers() {
    let line = |number: u32| match number {
        123_456 => "x\n".to_owned(),
        70_000 => "7".repeat(600_000) + "\n",
        _ => format!("{number}\n"),
    };
    let input: String = (1..200_000).map(line).collect();
    let ran = solomonoff(&["run", "-e", "copy(['0'..='9']+)"], &input);
    assert!(ran.out == input.replace("x\n", ""));
    assert_eq!(ran.err, "<stdin>:123456: input rejected at byte 0: \"x\"\n");
    let ran = solomonoff(&["run", "--whole", "-e", "[^'x']*"], &input);
    let at = input.find('x').unwrap();
    assert_eq!(
        (ran.status, ran.err),
        (1, format!("<stdin>:123456: input rejected at byte {at}\n"))
    );
}

#[test]
fn an_unreadable_file_does_not_stop_the_others() {
    let folder = Folder::with(&[("g.solo", DIGITS), ("a", "zero"), ("b", "one\ntwo\n")]);
    for grammar in [&["g.solo"][..], &["-e", DIGITS]] {
        let ran =
            folder.run(&[&["run"], grammar, &["a", "missing", "-", ".", "b"]].concat(), "one\n");
        assert_eq!(ran.out, "0\n1\n1\n");
        ran.fails_with("cannot read missing");
        ran.fails_with("cannot read .");
        ran.fails_with("b:2: input rejected");
    }
}

#[test]
fn other_tools_files_take_their_options() {
    let folder = Folder::with(&[
        ("g.mealy", "f = 'a':'x'\ng = 'a':'y'\n"),
        ("g.att", "0\t0\t1\t2\t0.5\n0\n"),
        ("g.syms", "<eps>\t0\na\t1\nb\t2\n"),
        ("g.tsv", "a\tz\n"),
    ]);
    assert_eq!(folder.run(&["run", "g.tsv"], "a").ok(), "z\n");
    assert_eq!(folder.run(&["run", "g.mealy"], "a").ok(), "x\n");
    assert_eq!(folder.run(&["run", "g.mealy", "--name", "g"], "a").ok(), "y\n");
    let att = [
        "run",
        "g.att",
        "--input-symbols",
        "g.syms",
        "--output-symbols",
        "g.syms",
        "--drop-weights",
    ];
    assert_eq!(folder.run(&att, "aa").ok(), "bb\n");
    folder.run(&["run", "g.tsv", "--name", "g"], "").fails_with("only to .mealy or .far files");
}

/// The input stays open, so an answer that waited for more would never come.
#[test]
fn each_line_is_answered_before_the_next_arrives() {
    for mode in [&[][..], &["--all"], &["--whole"]] {
        let arguments = [&["run", "-e", "replace('a':'b')"], mode].concat();
        let folder = Folder::with(&[]);
        let mut child = folder.command(&arguments).spawn().unwrap();
        let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
        for number in 0..5 {
            writeln!(child.stdin.as_mut().unwrap(), "a{number}").unwrap();
            assert_eq!(lines.next().unwrap().unwrap(), format!("b{number}"));
        }
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let folder = Folder::with(&[("input", &format!("{}\n", "a".repeat(60)).repeat(20_000))]);
    let endless = "('a':'x' | 'a':'y')*";
    for options in [&["-e", COPY][..], &["--whole", "-e", COPY], &["--all", "-e", endless]] {
        let mut child = folder.command(&[&["run", "input"], options].concat()).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 100]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let folder = Folder::with(&[]);
    for mode in ["--json", "--whole", "--all"] {
        let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
        crate::finish(folder.command(&["run", mode, "-e", COPY]).stdout(full), b"a\n")
            .fails_with("cannot write the output");
    }
}

#[test]
fn a_closed_pipe_does_not_hide_a_rejection() {
    let folder = Folder::with(&[("input", &format!("b\n{}", "aaaaaaa\n".repeat(200_000)))]);
    for mode in [&[][..], &["--json"], &["--all"]] {
        let arguments = [&["run", "-e", "copy('a'*)", "input"], mode].concat();
        let mut child = folder.command(&arguments).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 8]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!(output.status.code(), Some(1));
        assert!(output.stderr.starts_with(b"input:1: input rejected"));
    }
}

#[test]
fn a_rule_on_running_text_is_pointed_to_replace() {
    for mode in ["--json", "--all", "--whole"] {
        let ran = solomonoff(&["run", mode, "-e", r#""a":"b""#], "banana\nbandana\n");
        assert_eq!((ran.status, ran.err.matches("`replace(…)`").count()), (1, 1), "{ran:?}");
        assert!(!solomonoff(&["run", mode, "-e", r#""a":"b""#], "xyz\n").err.contains("replace"));
    }
}

#[test]
fn a_grammar_and_a_path_in_each_others_place() {
    let folder = Folder::with(&[("g.solo", "'a'"), ("file", "a\n")]);
    for grammar in [r#"replace("a":"b")"#, "'a':'b'", "s/a/b/g"] {
        folder.run(&["run", grammar, "file"], "").fails_with("`-e`");
    }
    folder.run(&["run", "-e", "g.solo", "file"], "").fails_with("leave it out");
}

#[test]
fn a_rule_that_needs_the_separator_is_pointed_to_whole() {
    let mixed = r#"replace("\n":"," | "a":"b")"#;
    let folder =
        Folder::with(&[("mixed.solo", mixed), ("join.solo", r#"replace("\r"? "\n":",")"#)]);
    for arguments in [
        &["-e", r#"replace("\n":",")"#][..],
        &["-e", r#"replace("a":"b") >> replace(regex(r"\n{2,}"):",")"#],
        &["-e", mixed],
        &["-z", "-e", r#"replace("\0":",")"#],
        &["join.solo"],
    ] {
        let ran = folder.run(&[&["run"], arguments].concat(), "a\nb\n");
        assert!(ran.status == 0 && ran.err.contains("`--whole`"), "{ran:?}");
    }
    for arguments in [
        &["--whole", "-e", mixed][..],
        &["-z", "-e", mixed],
        &["-e", r#"replace(" ":"\n") >> replace("\n":",")"#],
        &["mixed.solo"],
    ] {
        folder.run(&[&["run"], arguments].concat(), "a\nb\n").ok();
    }
}

#[test]
fn a_long_input_goes_through_stages_whole_and_in_order() {
    // Normal forms are stages of their own. The text has dense changes, and long runs with none.
    let stages = r#"replace("a":"e\u{301}") >> nfc(copy(.*)) >> replace("éb":"c" | "x":"yy")"#;
    let input = ["ab a x ".repeat(30_000), "-".repeat(100_000)].concat().repeat(2);
    let expected = input.replace("ab", "c").replace('a', "é").replace('x', "yy");
    assert!(solomonoff(&["run", "--whole", "-e", stages], &input).ok() == expected);

    let strict = format!("{stages} >> copy([^'!']*)");
    let ran = solomonoff(&["run", "--whole", "-e", &strict], format!("{input}!{input}"));
    let place = format!("rejected at byte {}", input.len());
    assert!(ran.status == 1 && ran.err.contains(&place), "{}", ran.err);
}
