//! An editor compiles a grammar after every key that is pressed.

use solomonoff_compiler::Grammar;
use std::fs;

/// The budget is too small to finish a large automaton, which keeps this quick.
fn compiles(text: &str) -> bool {
    Grammar::from_text(format!("#![limit(states = 1)] {text}")).compile().is_ok()
}

#[test]
fn no_prefix_of_an_example_grammar_panics() {
    let folder = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/grammars")).unwrap();
    let paths = folder.map(|entry| entry.unwrap().path());
    let paths = Vec::from_iter(paths.filter(|path| path.extension().is_some_and(|e| e == "solo")));
    assert!(paths.len() >= 3);
    for path in paths {
        let text = fs::read_to_string(&path).unwrap();
        for (end, _) in text.char_indices() {
            let prefix = &text[..end];
            // A grammar ends in an expression, so only a prefix of that can be one too.
            let is_cut_short = end <= text.rfind(";\n").unwrap() + 1;
            assert!(!(compiles(prefix) && is_cut_short), "{} up to byte {end}", path.display());
        }
    }
}
