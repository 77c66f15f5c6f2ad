//! Running other programs.

use crate::Result;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

/// This crate's folder.
pub fn home() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// A place for a file that is made for another program.
pub fn scratch(name: &str) -> Result<PathBuf> {
    let folder = home().join("target/scratch");
    std::fs::create_dir_all(&folder)?;
    Ok(folder.join(name))
}

/// What `command` prints, if it succeeds.
pub fn stdout(command: &mut Command) -> Result<String> {
    let output = command.output().map_err(|error| format!("{command:?}: {error}"))?;
    if !output.status.success() {
        return Err(format!("{command:?}:\n{}", String::from_utf8_lossy(&output.stderr)).into());
    }
    Ok(String::from_utf8(output.stdout)?)
}

pub fn exit_code(result: Result<()>) -> ExitCode {
    result
        .inspect_err(|error| eprintln!("error: {error}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
