//! A grammar that is yet to be compiled.

use crate::api::compiled::{Built, Compiled, CompiledRelation};
use crate::api::pipeline::{self, Goal};
use crate::backend::rust;
use crate::diagnostic::limits;
use crate::diagnostic::source::Sources;
use crate::diagnostic::{Diagnostic, Errors, Fault};
use crate::evaluate::Evaluator;
use crate::front::resolve::{self, Entry, Origin};
use crate::inspect::export::{self, Construction, Format};
use crate::plan::Options;
use crate::program::NodeId;
use std::path::PathBuf;

/// Where a grammar comes from. Nothing is read until it is compiled or exported.
///
/// ```
/// use solomonoff_compiler::Grammar;
///
/// let digits = Grammar::from_text(r#"replace(word("zero":"0" | "one":"1"))"#).compile()?;
/// assert_eq!(digits.apply("zero bugs")?, "0 bugs");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Grammar {
    pub(crate) entry: Entry,
}

impl Grammar {
    fn new(origin: Origin) -> Grammar {
        Grammar {
            entry: Entry {
                origin,
                host: None,
                definition: None,
                drop_weights: false,
                symbol_tables: (None, None),
                separator: None,
                with_edits: false,
            },
        }
    }

    /// A grammar in the language of `transducer!`. Its paths are relative to the current
    /// directory, and like the macro it may read any file and environment variable that they name.
    ///
    /// ```
    /// assert!(solomonoff_compiler::Grammar::from_text("'a'+").compile().is_ok());
    /// ```
    pub fn from_text(text: impl Into<String>) -> Grammar {
        Grammar::new(Origin::Text {
            text: text.into(),
            name: "<grammar>".to_owned(),
            base: PathBuf::new(),
        })
    }

    /// A `.solo`, `.mealy`, `.att`, `.fst`, `.far`, `.tsv` or `.csv` file. Of a `.mealy` file it is
    /// the definition `f`, and an OpenFst file is `cheapest(fst(…))`. For options, write a grammar
    /// that calls `mealy`, `att`, `fst` or `dict`.
    ///
    /// ```
    /// use solomonoff_compiler::{ErrorCode, Grammar};
    ///
    /// let errors = Grammar::from_file("missing.solo").compile().unwrap_err();
    /// assert_eq!(errors.diagnostics()[0].code(), ErrorCode::File);
    /// ```
    pub fn from_file(path: impl Into<PathBuf>) -> Grammar {
        Grammar::new(Origin::File(path.into()))
    }

    /// Compiles it as `transducer!` would.
    ///
    /// # Errors
    /// Every independent error in the grammar and in the files that it reads.
    ///
    /// ```
    /// let ambiguous = solomonoff_compiler::Grammar::from_text("'a':'x' | 'a':'y'");
    /// assert_eq!(ambiguous.compile().unwrap_err().diagnostics()[0].input(), Some("a"));
    /// ```
    pub fn compile(&self) -> Result<Compiled, Errors> {
        self.build(Goal::Function(Options::FREE)).map(Compiled)
    }

    /// Compiles it as both `transducer!` and `aligner!` would, which takes two or three times as
    /// long. [`Compiled::aligner`] then finds its edits, and [`Compiled::save`] keeps that too.
    ///
    /// # Errors
    /// As for [`compile`](Self::compile).
    ///
    /// ```
    /// let digit = solomonoff_compiler::Grammar::from_text(r#"replace("one":"1")"#).compile_with_edits()?;
    /// assert_eq!(digit.aligner::<str>().unwrap().matches("one, one")?, [0..3, 5..8]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn compile_with_edits(&self) -> Result<Compiled, Errors> {
        self.with_edits().build(Goal::Aligner).map(Compiled)
    }

    pub(crate) fn with_edits(&self) -> Grammar {
        Grammar { entry: Entry { with_edits: true, ..self.entry.clone() } }
    }

    /// Compiles it as `relation!` would.
    ///
    /// # Errors
    /// As for [`compile`](Self::compile), except that an input may have several outputs.
    ///
    /// ```
    /// let ambiguous = solomonoff_compiler::Grammar::from_text("'a':'x' | 'a':'y'");
    /// assert_eq!(ambiguous.compile_relation()?.outputs("a").count(), 2);
    /// # Ok::<(), solomonoff_compiler::Errors>(())
    /// ```
    pub fn compile_relation(&self) -> Result<CompiledRelation, Errors> {
        self.build(Goal::Relation).map(CompiledRelation)
    }

    /// Writes it in another notation.
    ///
    /// # Errors
    /// As for [`compile`](Self::compile), though only [`Format::Rust`] and AT&T text need a
    /// function. AT&T text cannot express every grammar, and any format can exceed the limits.
    ///
    /// ```
    /// use solomonoff_compiler::{Format, Grammar};
    ///
    /// let picture = Grammar::from_text(r#"'0'..='9':"digit""#).export(Format::Dot)?;
    /// assert!(picture.contains(r#"0 -> 1 [label = "'0'..='9':\"digit\""]"#));
    /// # Ok::<(), solomonoff_compiler::Errors>(())
    /// ```
    pub fn export(&self, format: Format) -> Result<String, Errors> {
        self.export_with(format, None, None).map(|(text, _)| text)
    }

    /// [`Format::Rust`], for a crate that knows the `solomonoff` crate by another path.
    ///
    /// # Errors
    /// As for [`compile`](Self::compile).
    ///
    /// ```
    /// let source = solomonoff_compiler::Grammar::from_text("'a'").export_rust("::rewrite")?;
    /// assert!(source.contains("pub static GRAMMAR: ::rewrite::Transducer = ::rewrite::"));
    /// # Ok::<(), solomonoff_compiler::Errors>(())
    /// ```
    pub fn export_rust(&self, crate_path: &str) -> Result<String, Errors> {
        self.export_with(Format::Rust, None, Some(crate_path)).map(|(text, _)| text)
    }

    /// Writes it as an OpenFst binary file, whose labels are the bytes of UTF-8, as Pynini's are.
    /// Of `cheapest(e)`, it is all the paths of `e` with their costs.
    ///
    /// # Errors
    /// As for [`compile`](Self::compile). The file has no label for NUL, so a grammar that writes
    /// one is refused.
    ///
    /// ```
    /// let file = solomonoff_compiler::Grammar::from_text("cheapest('a':'b' cost(2))").export_fst()?;
    /// assert_eq!(&file[8..14], b"vector");
    /// # Ok::<(), solomonoff_compiler::Errors>(())
    /// ```
    pub fn export_fst(&self) -> Result<Vec<u8>, Errors> {
        self.export_fst_with().map(|(file, _)| file)
    }

    pub(crate) fn export_fst_with(&self) -> Result<(Vec<u8>, Vec<Diagnostic>), Errors> {
        self.compile()?;
        self.write(export::fst::write)
    }

    /// The export, and the warnings that the grammar gave.
    pub(crate) fn export_with(
        &self,
        format: Format,
        construction: Option<Construction>,
        crate_path: Option<&str>,
    ) -> Result<(String, Vec<Diagnostic>), Errors> {
        if format == Format::Rust {
            let stem = match &self.entry.origin {
                Origin::File(path) => path.file_stem().unwrap_or_default().to_string_lossy(),
                _ => "".into(),
            };
            let Compiled(built) = self.compile()?;
            let text = rust::file(&built.table, &stem, crate_path.unwrap_or(rust::CRATE_PATH));
            return Ok((text, built.warnings));
        }
        if matches!(format, Format::Att | Format::AttFoma) && construction.is_none() {
            // Only a function has a meaning that survives without its weights' ties.
            self.compile()?;
        }
        self.write(|evaluator, root| export::write(evaluator, root, format, construction))
    }

    /// What `write` makes of the final expression, and the warnings from reading it.
    pub(crate) fn write<T: Send>(
        &self,
        write: impl Fn(&mut Evaluator<'_>, NodeId) -> Result<T, Fault> + Sync,
    ) -> Result<(T, Vec<Diagnostic>), Errors> {
        let written = self.evaluate(|evaluator, sources, root| {
            let program = evaluator.program;
            let warnings = program.warnings.iter().filter(|_| !program.settings.allow_unused);
            let warnings = warnings.map(|warning| warning.clone().locate(sources)).collect();
            Ok((write(evaluator, root)?, warnings))
        });
        written.map(|(result, _)| result)
    }

    pub(crate) fn build(&self, goal: Goal) -> Result<Built, Errors> {
        let (product, sources) = self.evaluate(|evaluator, sources, root| {
            pipeline::compile(evaluator, sources, root, goal)
        })?;
        Ok(Built::new(product, &sources))
    }

    /// Reads the grammar, checks its assertions, and gives its final expression to `finish`.
    pub(crate) fn evaluate<T: Send>(
        &self,
        finish: impl Fn(&mut Evaluator<'_>, &Sources, NodeId) -> Result<T, Fault> + Sync,
    ) -> Result<(T, Sources), Errors> {
        on_large_stack(|| {
            let mut sources = Sources::default();
            let (program, faults) = resolve::load(&self.entry, &mut sources);
            match pipeline::run(&program, &sources, faults, |evaluator, root| {
                finish(evaluator, &sources, root)
            }) {
                Ok(result) => Ok((result, sources)),
                Err(faults) => Err(Errors::new(faults, &sources)),
            }
        })
    }
}

/// The limits on nesting are then safe whatever stack the caller has. Where there are no
/// threads, the caller's has to do.
pub(crate) fn on_large_stack<T: Send>(work: impl Fn() -> T + Sync) -> T {
    std::thread::scope(|scope| {
        match std::thread::Builder::new().stack_size(limits::STACK_BYTES).spawn_scoped(scope, &work)
        {
            Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(_) => work(),
        }
    })
}
