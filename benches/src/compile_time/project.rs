//! A user's crate, built under Cargo's default profiles.

use crate::cost::{self, Cost};
use solomonoff_benches::Result;
use solomonoff_benches::process::{home, scratch, stdout};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

pub const EMPTY_PROGRAM: &str = "fn main() {}";

pub const LOGOS_PROGRAM: &str = r#"
    #[derive(logos::Logos)]
    enum Token { #[token("zero")] Zero, #[token("one")] One }
    fn main() { logos::Lexer::<Token>::new("one").next(); }
"#;

pub fn program(grammar: &Path) -> String {
    program_with(&format!("include({grammar:?})"))
}

pub fn program_with(grammar: &str) -> String {
    let input = r#"std::hint::black_box("")"#;
    format!("fn main() {{ drop(solomonoff::transducer!({grammar}).apply({input})); }}")
}

pub struct Project {
    folder: PathBuf,
    pub profile: &'static str,
}

impl Project {
    pub fn with_solomonoff() -> Result<Project> {
        Project::new("with-solomonoff", &format!("solomonoff.path = {:?}", home().join("..")))
    }

    pub fn with_logos() -> Result<Project> {
        Project::new("with-logos", r#"logos = "0.16""#)
    }

    /// Downloads the dependencies, so that no build waits for the network.
    fn new(name: &str, dependency: &str) -> Result<Project> {
        let project = Project { folder: scratch(name)?, profile: "dev" };
        fs::create_dir_all(project.folder.join("src"))?;
        let manifest = format!(
            "[package]\nname = {name:?}\nedition = \"2024\"\n\
             [workspace]\n[dependencies]\n{dependency}\n"
        );
        fs::write(project.folder.join("Cargo.toml"), manifest)?;
        fs::write(project.folder.join("src/main.rs"), EMPTY_PROGRAM)?;
        stdout(project.cargo().arg("fetch"))?;
        Ok(project)
    }

    fn cargo(&self) -> Command {
        let mut cargo = Command::new("cargo");
        cargo.current_dir(&self.folder);
        cargo
    }

    /// Builds `program` and all that it depends on.
    pub fn cold_build(&self, program: &str) -> Result<Cost> {
        stdout(self.cargo().args(["clean", "--target-dir=target"]))?;
        self.build(program)
    }

    /// The seconds that `program` adds to a rebuild of an empty one.
    pub fn added_by(&self, program: &str, rounds: usize) -> Result<f64> {
        self.build(EMPTY_PROGRAM)?;
        let [without, with] =
            cost::race(rounds, [&|| self.build(EMPTY_PROGRAM), &|| self.build(program)])?;
        Ok(with.seconds - without.seconds)
    }

    /// Builds `program`, and only those dependencies that are not yet built.
    pub fn build(&self, program: &str) -> Result<Cost> {
        fs::write(self.folder.join("src/main.rs"), program)?;
        let build = ["build", "--offline", "--target-dir=target", "--profile", self.profile];
        cost::once(self.cargo().args(build))
    }
}
