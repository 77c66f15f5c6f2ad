//! A file that a user names, as the command and the Python package open it.

use super::compiled::Compiled;
use super::grammar::Grammar;
use std::path::{Path, PathBuf};

/// How to read a `.mealy`, `.att`, `.fst` or `.far` file.
#[derive(Clone, Debug, Default)]
pub struct FileOptions {
    /// The definition to take from a `.mealy` file, or the entry of an archive.
    pub definition: Option<String>,
    /// Whether to leave out an import's weights.
    pub drop_weights: bool,
    /// An import's input and output symbols.
    pub symbol_tables: (Option<PathBuf>, Option<PathBuf>),
}

impl FileOptions {
    /// Refuses an option that does not apply to `path`, or to a grammar given as text. `spell`
    /// turns a name such as `drop_weights` into the caller's.
    pub fn check(&self, path: Option<&Path>, spell: fn(&str) -> String) -> Result<(), String> {
        let imports = &["att", "fst", "far"][..];
        for (option, given, extensions) in [
            ("name", self.definition.is_some(), &["mealy", "far"][..]),
            ("drop_weights", self.drop_weights, imports),
            ("input_symbols", self.symbol_tables.0.is_some(), imports),
            ("output_symbols", self.symbol_tables.1.is_some(), imports),
        ] {
            if given && !path.is_some_and(|path| has_extension(path, extensions)) {
                let (option, kinds) = (spell(option), extensions.join(" or ."));
                return Err(format!("`{option}` applies only to .{kinds} files"));
            }
        }
        Ok(())
    }
}

fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|own| extensions.iter().any(|it| own.eq_ignore_ascii_case(it)))
}

/// [`Grammar::from_file`], with options.
pub fn file_with(path: PathBuf, options: FileOptions) -> Grammar {
    let mut grammar = Grammar::from_file(path);
    grammar.entry.definition = options.definition;
    grammar.entry.drop_weights = options.drop_weights;
    grammar.entry.symbol_tables = options.symbol_tables;
    grammar
}

/// Whether `path` names a saved table, and not a grammar.
pub fn is_saved(path: &Path) -> bool {
    has_extension(path, &["solt"])
}

/// Opens a saved table. The error is a message that names the file.
pub fn load_saved(path: &Path, with_edits: bool) -> Result<Compiled, String> {
    let name = path.display();
    let file = std::fs::read(path).map_err(|error| format!("cannot read {name}: {error}"))?;
    Compiled::load_parts(file.into(), with_edits)
        .map_err(|error| format!("cannot load {name}: {error}"))
}

/// The message for a saved table that was given where only a grammar will do.
pub fn needs_grammar(path: &Path) -> String {
    format!(
        "{} holds only a compiled function; this needs the grammar that it was built from",
        path.display()
    )
}
