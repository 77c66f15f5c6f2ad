//! Runs the shell examples of the manual, those of a page in order and in one folder.

use crate::{Folder, Ran, finish};
use regex::Regex;
use std::path::Path;

fn blocks(page: &str, language: &str) -> Vec<String> {
    let page = format!("{}/../docs/{page}.md", env!("CARGO_MANIFEST_DIR"));
    let page = std::fs::read_to_string(page).unwrap();
    let fenced = page.split("```").skip(1).step_by(2);
    let blocks: Vec<String> =
        fenced.filter_map(|block| Some(block.strip_prefix(language)?.to_owned())).collect();
    assert!(!blocks.is_empty());
    blocks
}

fn shell(folder: &Folder, script: &str) -> Ran {
    let binaries = Path::new(env!("CARGO_BIN_EXE_solomonoff")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
    let script = format!("exec 2>&1\n{script}");
    finish(folder.program("sh", &["-ec", &script]).env("PATH", path), b"")
}

/// In the expected output, `…` stands for any part of a line.
fn run_transcripts(page: &str, folder: &Folder) {
    for block in blocks(page, "console") {
        for example in block.split("\n$ ").skip(1) {
            let (command, expected) = example.split_once('\n').unwrap_or((example, ""));
            let pattern = format!("^{}$", regex::escape(expected.trim_end()).replace('…', ".*"));
            let printed = shell(folder, command).out;
            assert!(
                Regex::new(&pattern).unwrap().is_match(printed.trim_end()),
                "$ {command}\n{printed}"
            );
        }
    }
}

#[test]
fn the_transcripts_are_true() {
    for page in ["command", "recipes"] {
        run_transcripts(page, &Folder::with(&[]));
    }
}

#[test]
#[ignore = "needs Debian's graphviz, hfst and libfst-tools"]
fn the_recipes_for_other_tools_work() {
    let folder = Folder::with(&[]);
    run_transcripts("command", &folder);
    for script in blocks("command", "sh") {
        shell(&folder, &script).ok();
    }
}

#[test]
#[ignore = "needs Pynini"]
fn the_way_from_pynini_works() {
    let folder = Folder::with(&[("units.py", &blocks("migrating", "python")[0])]);
    shell(&folder, "python3 units.py").ok();
    run_transcripts("migrating", &folder);
    // The page's Rust reads this copy.
    let kept = include_bytes!("../../../examples/grammars/units.fst");
    assert!(std::fs::read(folder.path("units.fst")).unwrap() == kept);
}
