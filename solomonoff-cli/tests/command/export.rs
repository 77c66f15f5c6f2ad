use crate::{DIGITS, Folder, random, solomonoff};
use fastrand::Rng;
use solomonoff_compiler::{Format, Grammar};

fn exported(text: &str, format: Format) -> String {
    Grammar::from_text(text).export(format).unwrap()
}

#[test]
fn att_text_imports_as_the_same_function() {
    let (folder, inputs, mut functions) = (Folder::with(&[]), random::inputs(), 0);
    let special = ["upper(copy('a'..='b'))", "'ε':'a' | 'a'", "\"12\":\"21\"", "[^'a']", "[]"];
    let random = (0..200).map(|seed| random::transducer(&mut Rng::with_seed(seed)));
    for text in random.chain(special.map(String::from)) {
        let Ok(original) = Grammar::from_text(&text).compile() else { continue };
        functions += 1;
        folder.write("g.att", exported(&text, Format::Att));
        let again = Grammar::from_file(folder.path("g.att")).compile().expect(&text);
        for input in inputs.iter().map(String::as_str).chain(["ε", "12", "x<\t"]) {
            assert_eq!(again.apply(input).ok(), original.apply(input).ok(), "{text} on {input:?}");
        }
    }
    assert!(functions > 100);
}

#[test]
fn att_refuses_what_it_cannot_say() {
    let att = |grammar| solomonoff(&["export", "--to", "att", "-e", grammar], "");
    att(r"[^'\n']").fails_with(r"no name for '\n'");
    att(r"#![bytes] b'\xff'").fails_with("no name for the byte 0xff");
    att("'a':'x' | 'a':'y'").fails_with("two outputs");
    for counting in [r#"#![bytes] (.:"x")*"#, "#![bytes] copy(.)", r#"#![bytes] replace("":"-")"#] {
        att(counting).fails_with("counts the bytes");
    }
    att(r#"#![bytes] replace("<" [^'>']* ">":"x")"#).ok();
}

#[test]
fn foma_has_its_own_spelling() {
    let foma = |grammar| solomonoff(&["export", "--to", "att-foma", "-e", grammar], "");
    assert_eq!(foma("'a':' '").ok(), "0\t1\ta\t \n1\n");
    foma(r"'a':'\t'").fails_with(r"no name for '\t'");
    foma("'a':'x' | 'a':'y'").fails_with("two outputs");
}

#[test]
fn an_export_shows_the_warnings() {
    let folder = Folder::with(&[("t.tsv", "teh \tthe\n")]);
    for format in ["rust", "att", "regex"] {
        let ran = folder.run(&["export", "t.tsv", "--to", format], "");
        assert!(ran.status == 0 && ran.err.contains("t.tsv:1:1") && !ran.out.is_empty(), "{ran:?}");
    }
}

#[test]
fn every_character_survives_a_regex_and_a_grammar() {
    let odd = ['\u{a0}', '\u{301}', '\u{2028}', '\u{d7ff}', '\u{e000}', '\u{feff}', char::MAX];
    let characters: Vec<char> = ('\0'..='\u{7f}').chain(odd).collect();
    let literal: String = characters.iter().collect();
    let set =
        characters.iter().step_by(2).map(|c| format!("{c:?}")).collect::<Vec<_>>().join(" | ");
    let text = format!("{literal:?} | [{set}]");
    let regex = regex::Regex::new(exported(&text, Format::Regex).trim_end()).unwrap();
    let again = Grammar::from_text(exported(&text, Format::Grammar)).compile().unwrap();
    assert!(regex.is_match(&literal) && again.accepts(&literal));
    for (index, input) in characters.iter().map(char::to_string).enumerate() {
        assert_eq!(
            [regex.is_match(&input), again.accepts(&input)],
            [index % 2 == 0; 2],
            "{input:?}"
        );
    }
}

#[test]
fn bytes_stay_bytes() {
    let text = r"#![bytes] b'\xe9' [^b'\''] .";
    let regex = regex::bytes::Regex::new(exported(text, Format::Regex).trim_end()).unwrap();
    let again = Grammar::from_text(exported(text, Format::Grammar)).compile().unwrap();
    for (input, accepted) in
        [(&b"\xe9\xff\n"[..], true), (b"\xe9'a", false), ("éaa".as_bytes(), false)]
    {
        assert_eq!([regex.is_match(input), again.apply_bytes(input).is_ok()], [accepted; 2]);
    }
}

#[test]
fn a_counted_repetition_does_not_nest() {
    assert_eq!(exported("'a'{2,300} ('0'..='9')+", Format::Regex), "^a{2,300}[0-9]+$\n");
}

#[test]
fn dot_shows_sets_outputs_and_weights() {
    let dot =
        exported(r#"2 copy([^'<' | 'a'..='z']) | '&':"\\N" -1 | regex(r"\d") 'x'"#, Format::Dot);
    for label in
        [r#""2 copy([^'<' | 'a'..='z'])""#, r#""'&amp;':\"\\\\N\"""#, r#""-1 $""#, " more]"]
    {
        assert!(dot.contains(label), "{label} in {dot}");
    }
}

#[test]
fn check_tells_a_stale_file() {
    let folder = Folder::with(&[("my-digits.solo", DIGITS)]);
    let write = ["export", "my-digits.solo", "--to", "rust", "-o", "digits.rs"];
    let check = || folder.run(&[&write[..], &["--check"]].concat(), "");
    assert!(check().status == 1 && !folder.path("digits.rs").exists());
    folder.run(&write, "").ok();
    let source = std::fs::read_to_string(folder.path("digits.rs")).unwrap();
    assert!(source.contains("pub static MY_DIGITS: ::solomonoff::Transducer = "));
    folder.write("digits.rs", source.replace('\n', "\r\n"));
    check().ok();
    folder.write("my-digits.solo", "'a'");
    assert!(check().status == 1 && check().err.contains("digits.rs is stale"));
}

#[test]
fn a_failed_export_overwrites_nothing() {
    let folder = Folder::with(&[("g.solo", DIGITS), ("old", "kept")]);
    folder.run(&["export", "-e", "(", "--to", "dot", "-o", "old"], "").fails_with("error[syntax]");
    folder
        .run(&["export", "g.solo", "--to", "grammar", "-o", "./g.solo"], "")
        .fails_with("the grammar itself");
    folder
        .run(&["export", "g.solo", "--to", "rust", "--construction", "gulan"], "")
        .fails_with("cannot run");
    let contents =
        ["old", "g.solo"].map(|name| std::fs::read_to_string(folder.path(name)).unwrap());
    assert_eq!(contents, ["kept", DIGITS]);
}

#[test]
fn rust_can_name_a_renamed_dependency() {
    let export = |to, path| {
        crate::solomonoff(&["export", "-e", "'a'", "--to", to, "--crate-path", path], "")
    };
    let ran = export("rust", "::rewrite");
    assert!(ran.ok().contains(": ::rewrite::Transducer = ::rewrite::__table!("), "{ran:?}");
    assert!(!ran.out.contains("::solomonoff"));
    export("rust", "a; fn b() {}").fails_with("expected a Rust path");
    export("dot", "::rewrite").fails_with("applies only to `--to rust`");
}
