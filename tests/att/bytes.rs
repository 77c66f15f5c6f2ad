//! Labels that are bytes of UTF-8.

use crate::F;
use crate::readings::{assert_reads, assert_warns};
use crate::scratch::Folder;
use std::collections::BTreeSet;

/// What `fstprint` makes of Pynini's `cross("cafe", "café")`.
const CAFE: &str = "0 1 99 99\n1 2 97 97\n2 3 102 102\n3 4 101 195\n4 5 0 169\n5\n";

#[test]
fn numbers_are_offered_as_utf8_first() {
    let folder = Folder::with("f.att", CAFE);
    assert!(folder.error(F).help().unwrap().starts_with("in `att(…)`, say `labels = utf8`"));
    assert_reads(&folder, "labels = utf8", &["cafe"], &["café"]);
    assert_warns(&folder, "labels = code_points", 4, "labels = utf8");
    assert_warns(
        &Folder::with("f.att", "0 1 97 97\n0 1 101 233\n1\n"),
        "labels = utf8",
        2,
        "UTF-8",
    );
}

#[test]
fn bytes_in_hexadecimal_need_their_option() {
    for file in [
        "0 1 D0 4E\n1 2 9D @0@\n2\n",
        "0 1 0xd0 N\n1 2 0x9d @0@\n2\n",
        "0 1 <0xd0> N\n1 2 <0x9d> <epsilon>\n2\n",
    ] {
        let folder = Folder::with("f.att", file);
        assert_warns(&folder, "", 1, "labels = hex");
        assert_reads(&folder, "labels = hex", &["Н"], &["N"]);
        let compiled = folder.grammar(r#"#![bytes] att("f.att", labels = hex)"#).compile().unwrap();
        assert_eq!(compiled.apply_bytes(b"\xd0\x9d").unwrap(), b"N");
    }
    assert_reads(&Folder::with("f.att", "0 1 be de\n1 2 ten 10\n2\n"), "", &["beten"], &["de10"]);
}

#[test]
fn a_loop_over_every_byte_stays_small() {
    let arcs = (1..256).map(|byte| format!("0 0 {byte} {}\n", if byte == 97 { 98 } else { byte }));
    let folder = Folder::with("f.att", arcs.collect::<String>() + "0\n");
    let grammar = r#"#![limit(states = 1000)] let f = att("f.att", labels = utf8);
        assert equal(f, (copy([^'a' | '\0']) | 'a':'b')*); f"#;
    assert_eq!(folder.warnings(grammar), []);
}

/// The same file under `#![bytes]` is the reference.
#[test]
fn random_graphs_give_the_text_that_their_bytes_spell() {
    let characters = ["a", "é", "è", "ж", "日", "𝄞"];
    let mut state = 7u64;
    let mut below = |bound: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) as usize % bound
    };
    let pairs = characters.iter().flat_map(|a| characters.map(|b| format!("{a}{b}")));
    let inputs = Vec::from_iter(pairs.chain(characters.map(String::from)));
    let mut answers = 0;
    for _ in 0..150 {
        let (mut file, mut states) = (String::from("0 1 0 0\n0\n2\n"), 3);
        for _ in 0..8 {
            let (mut from, to) = (below(3), below(3));
            let input = characters[below(6)].as_bytes();
            if below(6) == 0 {
                file.extend((0x80..0x100).map(|byte| format!("{from} {from} {byte} {byte}\n")));
                continue;
            }
            // The output starts late, and may be only the end of a character.
            let output = &characters[below(6)].as_bytes()[usize::from(below(5) == 0)..];
            let output = [&[0, 0][..below(3)], output].concat();
            let length = input.len().max(output.len());
            for at in 0..length {
                let next = if at + 1 == length { to } else { states };
                let [read, written] = [input, &output].map(|bytes| *bytes.get(at).unwrap_or(&0));
                file += &format!("{from} {next} {read} {written}\n");
                (from, states) = (next, states + 1);
            }
        }
        let folder = Folder::with("f.att", &file);
        let [text, bytes] = ["", "#![bytes]"].map(|attribute| {
            let grammar = format!(r#"{attribute} att("f.att", labels = utf8)"#);
            folder.grammar(&grammar).compile_relation().unwrap()
        });
        for input in &inputs {
            let spelled =
                bytes.outputs_bytes(input.as_bytes()).unwrap().flat_map(String::from_utf8);
            let expected = BTreeSet::from_iter(spelled);
            answers += expected.len();
            assert_eq!(BTreeSet::from_iter(text.outputs(input)), expected, "{input} in\n{file}");
        }
    }
    assert!(answers > 1000);
}
