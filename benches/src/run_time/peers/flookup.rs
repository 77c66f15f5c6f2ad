//! foma's `flookup`, which is a program and reads a line at a time.

use solomonoff_benches::contender::{Contender, Runner};
use solomonoff_benches::inputs::Pairs;
use solomonoff_benches::process::{scratch, stdout};
use solomonoff_benches::{Result, foma};
use std::fs::{self, File};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

/// `None` if foma is not installed.
pub fn contender(name: &str, expression: &str, table: &Pairs) -> Result<Option<Contender>> {
    if !foma::is_installed() {
        eprintln!("{name}: foma is not installed, so flookup is left out");
        return Ok(None);
    }
    let (mut compiler, network) = foma::compiler(name, expression, table)?;
    stdout(&mut compiler)?;
    Ok(Some(Contender {
        name: "flookup",
        table_bytes: None,
        respell: |output| output.replace(foma::SPACE, " "),
        runner: Box::new(Flookup { network }),
    }))
}

struct Flookup {
    network: PathBuf,
}

impl Flookup {
    fn command(&self, inputs: &[&str]) -> Result<Command> {
        let file = scratch("flookup-input.txt")?;
        let lines = inputs.iter().flat_map(|input| input.lines()).flat_map(|line| [line, "\n"]);
        fs::write(&file, lines.collect::<String>())?;
        let mut command = Command::new("flookup");
        // From input to output, without an echo or blank lines, with the larger states indexed.
        command.args(["-i", "-x", "-w", "", "-I", "4"]).arg(&self.network).stdin(File::open(file)?);
        Ok(command)
    }

    fn wall_time(&self, inputs: &[&str]) -> Result<Duration> {
        let mut command = self.command(inputs)?;
        let start = Instant::now();
        stdout(command.stdout(Stdio::null()))?;
        Ok(start.elapsed())
    }
}

impl Runner for Flookup {
    fn outputs(&mut self, inputs: &[&str]) -> Result<Vec<String>> {
        let printed = stdout(&mut self.command(inputs)?)?;
        let mut lines = printed.lines();
        let mut output = |line: &str| {
            let ending = if line.ends_with('\n') { "\n" } else { "" };
            lines.next().unwrap_or_default().to_owned() + ending
        };
        Ok(inputs
            .iter()
            .map(|input| input.split_inclusive('\n').map(&mut output).collect())
            .collect())
    }

    /// Starting the program and loading the network are not counted.
    fn time(&mut self, inputs: &[&str]) -> Result<Duration> {
        let loading = self.wall_time(&[])?.min(self.wall_time(&[])?);
        Ok(self.wall_time(inputs)?.saturating_sub(loading))
    }
}
