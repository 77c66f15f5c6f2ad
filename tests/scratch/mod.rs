//! A folder of files for one test, and grammars that read them.
#![allow(dead_code, reason = "each test program uses its own part")]

use solomonoff_compiler::{Diagnostic, Errors, Grammar};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{env, fs, process};

pub struct Folder(PathBuf);

impl Folder {
    pub fn new() -> Folder {
        static MADE: AtomicUsize = AtomicUsize::new(0);
        let name = format!("{}-{}", process::id(), MADE.fetch_add(1, Ordering::Relaxed));
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
        fs::create_dir_all(&path).unwrap();
        Folder(path)
    }

    pub fn with(name: &str, contents: impl AsRef<[u8]>) -> Folder {
        let folder = Folder::new();
        folder.write(name, contents);
        folder
    }

    pub fn path(&self) -> &Path {
        &self.0
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> PathBuf {
        let path = self.0.join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, contents).unwrap();
        path
    }

    /// A grammar whose paths are relative to this folder.
    pub fn grammar(&self, text: &str) -> Grammar {
        Grammar::from_file(self.write("main.solo", text))
    }

    /// The output for each input, with `-` for one that is rejected.
    #[track_caller]
    pub fn run(&self, grammar: &str, inputs: &[&str]) -> Vec<String> {
        let compiled = self.grammar(grammar).compile().unwrap();
        inputs.iter().map(|&input| compiled.apply(input).unwrap_or("-".into())).collect()
    }

    /// The warnings of a grammar that compiles.
    #[track_caller]
    pub fn warnings(&self, grammar: &str) -> Vec<Diagnostic> {
        self.grammar(grammar).compile().unwrap().warnings().to_vec()
    }

    /// The grammar's only error.
    #[track_caller]
    pub fn error(&self, grammar: &str) -> Diagnostic {
        let errors = self.errors(grammar);
        assert_eq!(errors.diagnostics().len(), 1, "{errors}");
        errors.diagnostics()[0].clone()
    }

    #[track_caller]
    pub fn errors(&self, grammar: &str) -> Errors {
        self.grammar(grammar).compile().expect_err("the grammar compiles")
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.0);
    }
}

/// Code, file name and line, as in `file f.tsv:3`.
pub fn place(error: &Diagnostic) -> String {
    let file = Path::new(error.location().file()).file_name().unwrap();
    format!("{} {}:{}", error.code(), file.display(), error.location().line())
}

/// A path in the folder of outside data.
pub fn data(path: &str) -> PathBuf {
    Path::new(&env::var_os("SOLOMONOFF_DATA").expect("SOLOMONOFF_DATA is not set")).join(path)
}
