//! The command as users call it, and the exports and constructions behind it.

mod build;
mod check;
mod constructions;
mod costs;
#[cfg(unix)]
mod docs;
mod edit;
mod explain;
mod export;
mod learn;
mod random;
mod released;
mod repl;
mod run;
#[cfg(unix)]
mod tools;

use serde_json::Value;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

const DIGITS: &str = r#""zero":"0" | "one":"1""#;

/// A temporary folder to run commands in.
struct Folder(tempfile::TempDir);

#[derive(Debug)]
struct Ran {
    status: i32,
    bytes: Vec<u8>,
    out: String,
    err: String,
}

impl Folder {
    fn with(files: &[(&str, &str)]) -> Folder {
        let folder = Folder(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), contents).unwrap();
    }

    fn program(&self, program: &str, arguments: &[&str]) -> Command {
        let mut command = Command::new(program);
        command.args(arguments).current_dir(self.0.path());
        command.env_remove("NO_COLOR").env_remove("CLICOLOR_FORCE");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn command(&self, arguments: &[&str]) -> Command {
        self.program(env!("CARGO_BIN_EXE_solomonoff"), arguments)
    }

    fn run(&self, arguments: &[&str], input: impl AsRef<[u8]>) -> Ran {
        finish(&mut self.command(arguments), input.as_ref())
    }
}

fn finish(command: &mut Command, input: &[u8]) -> Ran {
    let mut child = command.spawn().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        // A command that fails need not read its input.
        scope.spawn(move || stdin.write_all(input).is_ok());
        child.wait_with_output().unwrap()
    });
    Ran {
        status: output.status.code().unwrap(),
        out: String::from_utf8_lossy(&output.stdout).into_owned(),
        err: String::from_utf8_lossy(&output.stderr).into_owned(),
        bytes: output.stdout,
    }
}

fn solomonoff(arguments: &[&str], input: impl AsRef<[u8]>) -> Ran {
    Folder::with(&[]).run(arguments, input)
}

impl Ran {
    /// The output of a run that must have gone without a complaint.
    #[track_caller]
    fn ok(&self) -> &str {
        assert_eq!((self.status, &self.err[..]), (0, ""), "{}", self.out);
        &self.out
    }

    #[track_caller]
    fn fails_with(&self, message: &str) {
        assert!(self.status == 2 && self.err.contains(message), "{self:?}");
    }

    fn json(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}
