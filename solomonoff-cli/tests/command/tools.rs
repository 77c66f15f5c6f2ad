//! The exports in the hands of the programs that they are for.

use crate::{DIGITS, Folder, Ran, finish, random};
use fastrand::Rng;
use solomonoff_compiler::{Format, Grammar};
use std::collections::BTreeSet;

fn shell(folder: &Folder, script: &str, input: &str) -> Ran {
    finish(&mut folder.program("sh", &["-ec", script]), input.as_bytes())
}

/// Exports random grammars, over text and over bytes, to `g.att`. `script` writes the tool's own
/// copy to `back.att`, which must import as the same function. If `looks_up`, it also prints a
/// line for each output that the tool gives its standard input.
fn round_trip(format: Format, script: &str, looks_up: bool) {
    let (folder, inputs) = (Folder::with(&[]), &random::inputs()[1..]);
    let (mut answers, mut over_bytes) = (0, 0);
    for seed in 0..240 {
        let mut text = random::transducer(&mut Rng::with_seed(seed));
        if seed % 2 == 1 {
            text = format!("#![bytes] {}", text.replace('é', "c"));
        }
        let Ok(original) = Grammar::from_text(&text).compile() else { continue };
        let exported = match Grammar::from_text(&text).export(format) {
            Ok(exported) => exported,
            Err(errors) => {
                let is_tab = format == Format::AttFoma && errors.to_string().contains(r"'\t'");
                assert!(is_tab || errors.to_string().contains("counts the bytes"), "{errors}");
                continue;
            }
        };
        let answer = |input: &String| {
            let output = original.apply_bytes(input.as_bytes()).ok()?;
            Some(format!("{input}\t{}", String::from_utf8(output).expect(&text)))
        };
        let expected: BTreeSet<String> = inputs.iter().filter_map(answer).collect();
        if expected.is_empty() {
            continue;
        }
        folder.write("g.att", exported);
        let ran = shell(&folder, script, &(inputs.join("\n") + "\n"));
        assert_eq!(ran.status, 0, "{text}: {}", ran.err);
        if looks_up {
            let found = ran.out.lines().filter(|line| !line.is_empty() && !line.contains("+?"));
            let found = found.map(|line| line.trim_end_matches("\t0.000000").to_owned());
            assert_eq!(found.collect::<BTreeSet<_>>(), expected, "{text}");
        }
        let again = Grammar::from_file(folder.path("back.att")).compile().expect(&text);
        assert_eq!(again.warnings(), [], "{text}");
        let answer = |input: &String| Some(format!("{input}\t{}", again.apply(input).ok()?));
        assert_eq!(inputs.iter().filter_map(answer).collect::<BTreeSet<_>>(), expected, "{text}");
        answers += expected.len();
        over_bytes += seed % 2;
    }
    assert!(answers > 10_000 && over_bytes > 10, "{answers} answers, {over_bytes} over bytes");
}

#[test]
#[ignore = "needs Debian's hfst"]
fn att_text_survives_hfst() {
    let script =
        "hfst-txt2fst g.att -o g.hfst; hfst-fst2txt g.hfst > back.att; hfst-lookup -q g.hfst";
    round_trip(Format::Att, script, true);
}

#[test]
#[ignore = "needs Debian's foma"]
fn att_text_survives_foma() {
    let script = "foma -q -e 'read att g.att' -e 'write att back.att' -e 'save stack g.bin' -s >&2
        flookup -i g.bin";
    round_trip(Format::AttFoma, script, true);
}

#[test]
#[ignore = "needs Debian's libfst-tools"]
fn att_text_survives_openfst() {
    let script = r#"(echo '@0@ 0'; cut -sf3,4 g.att | tr '\t' '\n' | sort -u | grep -vx @0@ | awk '{print $0, NR}') > g.syms
        fstcompile --isymbols=g.syms --osymbols=g.syms g.att | fstprint --isymbols=g.syms --osymbols=g.syms > back.att"#;
    round_trip(Format::Att, script, false);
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
