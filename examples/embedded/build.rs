//! Plays the server: compiles the rules that the firmware later receives.

use solomonoff_compiler::Grammar;
use std::path::PathBuf;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let compiled = Grammar::from_file("grammars/update.solo").compile()?;
    for file in compiled.files() {
        println!("cargo::rerun-if-changed={}", file.display());
    }
    let out_dir = PathBuf::from(std::env::var("OUT_DIR")?);
    Ok(std::fs::write(out_dir.join("update.solt"), compiled.save_stripped())?)
}
