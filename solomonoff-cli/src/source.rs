//! From the command line to a compiled grammar.

use crate::arguments::Source;
use crate::outcome::{Failure, Outcome};
use crate::{progress, report};
use solomonoff_compiler::internal::{self, FileOptions};
use solomonoff_compiler::{Compiled, CompiledRelation, Grammar};
use std::ffi::OsString;
use std::path::Path;

impl Source {
    /// With `-e`, the first operand is not the grammar but whatever follows it.
    pub fn take_operand(&mut self) -> Option<OsString> {
        self.grammar.take_if(|_| self.expression.is_some())
    }

    pub fn extension(&self) -> Option<String> {
        Some(Path::new(self.grammar.as_ref()?).extension()?.to_str()?.to_ascii_lowercase())
    }

    /// Loads a `.solt` file. Any other grammar is compiled, with a warning for rules that need
    /// the `separator` at which the input will be split.
    pub fn function(&self, separator: Option<u8>) -> Outcome<Compiled> {
        let (Some(path), None) = (self.saved_table(), &self.expression) else {
            return function(&internal::split_at(self.open()?, separator));
        };
        self.check_flags()?;
        let file = std::fs::read(path).map_err(|error| Failure::reading(path.display(), &error))?;
        Compiled::load(file)
            .map_err(|error| Failure::Message(format!("cannot load {}: {error}", path.display())))
    }

    fn saved_table(&self) -> Option<&Path> {
        self.grammar.as_ref().map(Path::new).filter(|_| self.extension().as_deref() == Some("solt"))
    }

    fn check_flags(&self) -> Outcome<()> {
        let imports = &["att", "fst", "far"][..];
        for (flag, given, extensions) in [
            ("--name", self.name.is_some(), &["mealy", "far"][..]),
            ("--drop-weights", self.drop_weights, imports),
            ("--input-symbols", self.input_symbols.is_some(), imports),
            ("--output-symbols", self.output_symbols.is_some(), imports),
        ] {
            if given && !self.extension().is_some_and(|own| extensions.contains(&&own[..])) {
                let kinds = extensions.join(" or .");
                return refuse(&format!("`{flag}` applies only to .{kinds} files"));
            }
        }
        Ok(())
    }

    pub fn open(&self) -> Outcome<Grammar> {
        self.check_flags()?;
        match (&self.grammar, &self.expression) {
            (Some(path), None) if self.saved_table().is_some() => refuse(&format!(
                "{} holds only a compiled function; this needs the grammar that it was built from",
                path.display()
            )),
            (None, Some(text)) if is_grammar_file(text) => {
                refuse(&format!("`-e` takes the grammar itself; leave it out to read {text}"))
            }
            (Some(path), None) if is_grammar_text(Path::new(path)) => {
                let path = path.display();
                refuse(&format!(
                    "cannot read {path}: there is no such file; to give the grammar itself, put `-e` before it"
                ))
            }
            (None, Some(text)) => Ok(Grammar::from_text(text)),
            (Some(path), None) => {
                let options = FileOptions {
                    definition: self.name.clone(),
                    drop_weights: self.drop_weights,
                    symbol_tables: (self.input_symbols.clone(), self.output_symbols.clone()),
                };
                Ok(internal::file_with(path.into(), options))
            }
            (None, None) => refuse("no grammar: give a file, or `-e 'TEXT'`"),
            (Some(_), Some(_)) => refuse("two grammars: give a file or `-e 'TEXT'`, not both"),
        }
    }
}

fn refuse<T>(message: &str) -> Outcome<T> {
    Err(Failure::Message(message.to_owned()))
}

/// Whether what was given as a path names no file, and has the marks of a grammar or of sed.
fn is_grammar_text(path: &Path) -> bool {
    let text = path.to_string_lossy();
    let is_sed = text.starts_with("s/") && text.matches('/').count() >= 3;
    let is_call = text.contains('(') && text.ends_with([')', '*', '+']);
    (text.contains('"') || text.starts_with('\'') || is_call || is_sed) && !path.exists()
}

/// Whether what was given as a grammar is the path of one. No grammar ends in a name after `.`
/// unless it defines that name.
fn is_grammar_file(text: &str) -> bool {
    text.ends_with(".solo")
        && !text.contains([';', '"'])
        && !text.contains("//")
        && Path::new(text).is_file()
}

/// Compiles as `transducer!` would, and shows the warnings.
pub fn function(grammar: &Grammar) -> Outcome<Compiled> {
    let compiled = progress::during("compiling", || grammar.compile())?;
    report::warnings(compiled.warnings());
    Ok(compiled)
}

/// Compiles as `relation!` would, and shows the warnings.
pub fn relation(grammar: &Grammar) -> Outcome<CompiledRelation> {
    let compiled = progress::during("compiling", || grammar.compile_relation())?;
    report::warnings(compiled.warnings());
    Ok(compiled)
}
