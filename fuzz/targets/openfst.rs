//! OpenFst's binary files and archives.
#![no_main]

use libfuzzer_sys::fuzz_target;
use solomonoff_fuzz::{check, grammar, write};

/// The first byte chooses, with `a` for the first.
const READERS: [&str; 7] = [
    r#"cheapest(fst("in.fst"))"#,
    r#"cheapest(fst("in.fst", "A"))"#,
    r#"#![bytes] cheapest(fst("in.fst"))"#,
    r#"cheapest(fst("in.fst", labels = code_points))"#,
    r#"cheapest(fst("in.fst", symbols = "f.syms")*)"#,
    r#"cheapest(inverse(fst("in.fst")) >> fst("in.fst"))"#,
    r#"first(fst("in.fst", weights = false))"#,
];

fuzz_target!(|data: &[u8]| {
    let [choice, contents @ ..] = data else { return };
    write("in.fst", contents);
    let grammar =
        grammar(READERS[usize::from(choice.wrapping_sub(b'a')) % READERS.len()].as_bytes());
    // Labels are whole words, so these are the letters that the file is likeliest to read.
    let labels = contents.iter().copied().filter(|byte| byte.is_ascii_lowercase()).rev();
    check(&grammar, &Vec::from_iter(labels.take(8)));
    let (Ok(function), Ok(relation)) = (grammar.compile(), grammar.compile_relation()) else {
        return;
    };
    for input in ["", "a", "ab", "aé", "aba"] {
        let outputs: Vec<(String, f64)> = relation.outputs_with_costs(input).take(20).collect();
        assert!(outputs.is_sorted_by(|a, b| a.1 <= b.1), "on {input:?}");
        assert!(outputs.is_empty() || function.accepts(input), "on {input:?}");
    }
});
