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
    pub fn function(&self, separator: Option<u8>, with_edits: bool) -> Outcome<Compiled> {
        let (Some(path), None) = (self.saved_table(), &self.expression) else {
            let grammar = internal::split_at(self.open()?, separator);
            return compiled(&grammar, with_edits);
        };
        self.options()?;
        internal::load_saved(path, with_edits).map_err(Failure::Message)
    }

    fn path(&self) -> Option<&Path> {
        self.grammar.as_ref().map(Path::new)
    }

    fn saved_table(&self) -> Option<&Path> {
        self.path().filter(|path| internal::is_saved(path))
    }

    /// The flags, if they apply to this kind of grammar.
    fn options(&self) -> Outcome<FileOptions> {
        let options = FileOptions {
            definition: self.name.clone(),
            drop_weights: self.drop_weights,
            symbol_tables: (self.input_symbols.clone(), self.output_symbols.clone()),
        };
        let flag = |name: &str| format!("--{}", name.replace('_', "-"));
        options.check(self.path(), flag).map_err(Failure::Message)?;
        Ok(options)
    }

    pub fn open(&self) -> Outcome<Grammar> {
        let options = self.options()?;
        match (&self.grammar, &self.expression) {
            (Some(path), None) if self.saved_table().is_some() => {
                refuse(&internal::needs_grammar(Path::new(path)))
            }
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
            (Some(path), None) => Ok(internal::file_with(path.into(), options)),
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
    compiled(grammar, false)
}

fn compiled(grammar: &Grammar, with_edits: bool) -> Outcome<Compiled> {
    let compile = if with_edits { Grammar::compile_with_edits } else { Grammar::compile };
    let compiled = progress::during("compiling", || compile(grammar))?;
    report::warnings(compiled.warnings());
    Ok(compiled)
}

/// Compiles as `relation!` would, and shows the warnings.
pub fn relation(grammar: &Grammar) -> Outcome<CompiledRelation> {
    let compiled = progress::during("compiling", || grammar.compile_relation())?;
    report::warnings(compiled.warnings());
    Ok(compiled)
}
