//! Writes the table of `spelling.solo` to `OUT_DIR`.

use solomonoff_compiler::Grammar;
use std::error::Error;
use std::path::PathBuf;

fn main() -> Result<(), Box<dyn Error>> {
    let compiled = Grammar::from_file("spelling.solo").compile()?;
    for file in compiled.files() {
        println!("cargo::rerun-if-changed={}", file.display());
    }
    for variable in compiled.variables() {
        println!("cargo::rerun-if-env-changed={variable}");
    }
    for warning in compiled.warnings() {
        println!("cargo::warning={}: {}", warning.location(), warning.message());
    }
    let out_dir = PathBuf::from(std::env::var_os("OUT_DIR").ok_or("Cargo sets OUT_DIR")?);
    Ok(std::fs::write(out_dir.join("spelling.rs"), compiled.to_rust())?)
}
