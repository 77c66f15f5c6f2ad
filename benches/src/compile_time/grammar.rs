//! The grammars whose compilation is measured.

use solomonoff_benches::Result;
use solomonoff_benches::inputs::{self, Pairs};
use solomonoff_benches::process::{home, scratch};
use std::fs;
use std::path::PathBuf;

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
        let name = format!("{}-{}", workload.replace('/', "-"), entries.len());
        let rows = entries.iter().map(|(key, value)| format!("{key}\t{value}\n"));
        fs::write(scratch(&format!("{name}.tsv"))?, rows.collect::<String>())?;

        let source = fs::read_to_string(home().join(format!("grammars/{workload}.solo")))?;
        let path = regex::Regex::new(r"\$WORKLOADS/\w+")?;
        let file = scratch(&format!("{name}.solo"))?;
        fs::write(&file, path.replace(&source, name).as_bytes())?;
        Ok(Grammar { file, entries })
    }
}
