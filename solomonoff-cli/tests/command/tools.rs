//! The exports in the hands of the programs that they are for.

use crate::{DIGITS, Folder, Ran, finish, random};
use fastrand::Rng;
use solomonoff_compiler::{Format, Grammar};
use std::collections::BTreeSet;

fn shell(folder: &Folder, script: &str, input: &str) -> Ran {
    finish(&mut folder.program("sh", &["-ec", script]), input.as_bytes())
}

#[test]
#[ignore = "needs Debian's hfst and libfst-tools"]
fn att_text_runs_in_hfst_and_compiles_in_openfst() {
    let (folder, inputs) = (Folder::with(&[]), &random::inputs()[1..]);
    let mut answers = 0;
    for seed in 0..60 {
        let text = random::transducer(&mut Rng::with_seed(seed));
        let Ok(original) = Grammar::from_text(&text).compile() else { continue };
        folder.write("g.att", Grammar::from_text(&text).export(Format::Att).unwrap());
        let answer = |input: &String| Some(format!("{input}\t{}", original.apply(input).ok()?));
        let expected: BTreeSet<String> = inputs.iter().filter_map(answer).collect();
        if expected.is_empty() {
            continue;
        }
        let ran = shell(
            &folder,
            "hfst-txt2fst g.att -o g.hfst; hfst-lookup -q g.hfst",
            &(inputs.join("\n") + "\n"),
        );
        let found = ran.out.lines().filter_map(|line| line.strip_suffix("\t0.000000"));
        assert_eq!(found.map(String::from).collect::<BTreeSet<_>>(), expected, "{text}");
        answers += expected.len();
        let compile = r#"(echo '@0@ 0'; cut -sf3,4 g.att | tr '\t' '\n' | sort -u | grep -vx @0@ | awk '{print $0, NR}') > g.syms
            fstcompile --isymbols=g.syms --osymbols=g.syms g.att g.fst"#;
        shell(&folder, compile, "").ok();
    }
    assert!(answers > 1000);
}

#[test]
#[ignore = "needs Debian's graphviz"]
fn dot_renders_any_text_as_text() {
    let grammar = Grammar::from_text(r#"'"':"\\N&lt;" | '\\':"\0\n\u{1b}<b>" | '日'"#);
    let ran = shell(&Folder::with(&[]), "dot -Tsvg", &grammar.export(Format::Dot).unwrap());
    let svg = ran.out.replace("&quot;", "\"").replace("&#39;", "'");
    for label in [r#"'"':"\\N&amp;lt;""#, r#"'\\':"\0\n\u{1b}&lt;b&gt;""#, "'日'"] {
        assert!(ran.status == 0 && svg.contains(label), "{label} in {svg}");
    }
}

#[test]
#[ignore = "builds a crate"]
fn exported_rust_compiles_and_runs() {
    let manifest = format!(
        "[package]\nname = 'user'\nedition = '2021'\n[[bin]]\nname = 'user'\npath = 'main.rs'\n\
         [dependencies]\nsolomonoff.path = '{}/..'\n",
        env!("CARGO_MANIFEST_DIR")
    );
    let main = r#"#![deny(warnings)] mod digits; mod bytes;
        fn main() { print!("{:?} {:?}", digits::DIGITS.apply("one"), bytes::GRAMMAR.apply(b"a")); }"#;
    let folder =
        Folder::with(&[("Cargo.toml", &manifest), ("main.rs", main), ("digits.solo", DIGITS)]);
    folder.run(&["export", "digits.solo", "--to", "rust", "-o", "digits.rs"], "").ok();
    folder
        .run(&["export", "-e", r"#![bytes] b'a':b'\xff'", "--to", "rust", "-o", "bytes.rs"], "")
        .ok();
    let cargo = ["run", "--quiet", "--offline", "--target-dir", env!("CARGO_TARGET_TMPDIR")];
    let ran = finish(&mut folder.program(env!("CARGO"), &cargo), b"");
    assert_eq!(ran.out, r#"Ok("1") Ok([255])"#, "{}", ran.err);
}
