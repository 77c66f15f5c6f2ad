//! The grammars whose compilation is measured, and the release command that compiles them.

use crate::cost::{self, Cost};
use solomonoff_benches::Result;
use solomonoff_benches::inputs::{self, Pairs};
use solomonoff_benches::process::{home, scratch, stdout};
use std::fs;
use std::path::PathBuf;
use std::process::Command;

pub fn build_command() -> Result<()> {
    let build = ["build", "--release", "--package=solomonoff-cli", "--target-dir=target"];
    stdout(Command::new("cargo").current_dir(home().join("..")).args(build)).map(drop)
}

fn command() -> Command {
    Command::new(home().join("../target/release/solomonoff"))
}

/// A workload's grammar over a table of our choice.
pub struct Grammar {
    pub file: PathBuf,
    pub entries: &'static Pairs,
}

impl Grammar {
    /// `workload` with every `step`th entry of `table` in place of its own table.
    pub fn new(workload: &str, table: &str, step: usize) -> Result<Grammar> {
        let entries =
            inputs::pairs(table)?.iter().copied().step_by(step).collect::<Vec<_>>().leak();
        let name = format!("{workload}-{}", entries.len());
        let rows = entries.iter().map(|(key, value)| format!("{key}\t{value}\n"));
        fs::write(scratch(&format!("{name}.tsv"))?, rows.collect::<String>())?;

        let source = fs::read_to_string(home().join(format!("grammars/{workload}.solo")))?;
        let path = regex::Regex::new(r"\$WORKLOADS/\w+")?;
        let file = scratch(&format!("{name}.solo"))?;
        fs::write(&file, path.replace(&source, name).as_bytes())?;
        Ok(Grammar { file, entries })
    }

    pub fn compile(&self) -> Result<Cost> {
        cost::once(command().arg("check").arg(&self.file))
    }

    pub fn table_bytes(&self) -> Result<usize> {
        let info = stdout(command().args(["info", "--json"]).arg(&self.file))?;
        let bytes = serde_json::from_str::<serde_json::Value>(&info)?["table_bytes"].as_u64();
        Ok(bytes.ok_or("`info` gave no table size")?.try_into()?)
    }
}
