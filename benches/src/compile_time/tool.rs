//! The `solomonoff` command, built for release.

use crate::cost::{self, Cost};
use solomonoff_benches::Result;
use solomonoff_benches::process::{home, stdout};
use std::fmt;
use std::path::{Path, PathBuf};
use std::process::Command;

/// Any grammar should be compiled or refused within this many seconds.
const PATIENCE: &str = "10";
/// The exit status of `timeout` when it has stopped its command.
const TIMED_OUT: i32 = 124;

pub struct Tool {
    path: PathBuf,
}

/// A grammar that did not compile.
pub struct Refusal {
    cost: Cost,
    timed_out: bool,
}

impl Tool {
    pub fn build() -> Result<Tool> {
        eprintln!("building the command");
        let build = ["build", "--release", "--package=solomonoff-cli", "--target-dir=target"];
        stdout(Command::new("cargo").current_dir(home().join("..")).args(build))?;
        Tool::at(&home().join("../target/release/solomonoff"))
    }

    pub fn at(path: &Path) -> Result<Tool> {
        let path = path.canonicalize().map_err(|error| format!("{}: {error}", path.display()))?;
        Ok(Tool { path })
    }

    pub fn command(&self) -> Command {
        Command::new(&self.path)
    }

    pub fn compile(&self, grammar: &Path) -> Result<Cost> {
        cost::once(self.command().arg("check").arg(grammar))
    }

    /// Why `grammar` is too much for the compiler, if it is. A mistake in it is an error.
    pub fn refusal(&self, grammar: &Path) -> Result<Option<Refusal>> {
        let mut check = Command::new("timeout");
        check.arg(PATIENCE).arg(&self.path).arg("check").arg(grammar);
        let (cost, output) = cost::attempt(&check)?;
        let timed_out = output.status.code() == Some(TIMED_OUT);
        let errors = String::from_utf8_lossy(&output.stderr);
        if output.status.success() {
            Ok(None)
        } else if timed_out || errors.contains("[limit]") {
            Ok(Some(Refusal { cost, timed_out }))
        } else {
            Err(format!("{check:?}: {}\n{errors}", output.status).into())
        }
    }

    pub fn table_bytes(&self, grammar: &Path) -> Result<usize> {
        let info = stdout(self.command().args(["info", "--json"]).arg(grammar))?;
        let bytes = serde_json::from_str::<serde_json::Value>(&info)?["table_bytes"].as_u64();
        Ok(bytes.ok_or("`info` gave no table size")?.try_into()?)
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let what = if self.timed_out { "stopped" } else { "refused" };
        let Cost { seconds, peak_bytes } = self.cost;
        write!(f, "{what} after {seconds:.1} s and {} MB", peak_bytes / 1_000_000)
    }
}
