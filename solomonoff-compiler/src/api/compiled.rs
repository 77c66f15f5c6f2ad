//! A grammar that has been compiled.

use super::info::Info;
use super::pipeline::Product;
use crate::backend::{Encoded, rust};
use crate::diagnostic::Diagnostic;
use crate::diagnostic::source::Sources;
use solomonoff_runtime::private::{Machine, aligner, transducer};
use solomonoff_runtime::{AlignerRef, Error, Text, TransducerRef};
use std::path::PathBuf;
use std::{fmt, io};

/// What is known of a table's plan.
#[derive(Clone)]
pub(crate) enum Description {
    Planned(Info),
    /// The JSON of a saved file, if it has any. Such a table may be forged.
    Loaded(String),
}

/// What a function and a relation have in common.
#[derive(Clone)]
pub(crate) struct Built {
    pub table: Encoded,
    pub description: Description,
    /// What finds the edits of an input, if that has been compiled.
    pub edits: Vec<u8>,
    pub warnings: Vec<Diagnostic>,
    pub files: Vec<PathBuf>,
    pub variables: Vec<String>,
}

impl Built {
    pub fn new(product: Product, sources: &Sources) -> Built {
        Built {
            table: product.table,
            description: Description::Planned(product.info),
            edits: product.edits.0,
            warnings: product.warnings.into_iter().map(|warning| warning.locate(sources)).collect(),
            files: sources.paths().map(PathBuf::from).collect(),
            variables: sources.variables.clone(),
        }
    }

    fn is_bytes(&self) -> bool {
        self.table.over_bytes
    }

    pub fn machine(&self) -> Machine<'_> {
        let machine = match self.description {
            Description::Planned(_) => Machine::interpreted(&self.table.bytes),
            Description::Loaded(_) => Machine::guarded(&self.table.bytes),
        };
        machine.expect("the back end writes whole tables, and the loader checks them")
    }

    /// Only a grammar over bytes can write something else.
    fn text(bytes: Vec<u8>) -> Result<String, Error> {
        String::from_utf8(bytes)
            .map_err(|error| Error::InvalidUtf8 { at: error.utf8_error().valid_up_to() })
    }

    /// Bytes that a text grammar is about to read must be text.
    pub fn check(&self, input: &[u8]) -> Result<(), Error> {
        match std::str::from_utf8(input) {
            Err(error) if !self.is_bytes() => Err(Error::InvalidUtf8 { at: error.valid_up_to() }),
            _ => Ok(()),
        }
    }

    fn describe(&self, name: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct(name).field("table_bytes", &self.table.bytes.len()).finish_non_exhaustive()
    }
}

/// A function compiled or loaded at run time, which owns its table. [`as_text`](Self::as_text)
/// lends it as the type that `transducer!` yields.
///
/// ```
/// let escape = solomonoff_compiler::Grammar::from_text(r#"replace('<':"&lt;")"#).compile()?;
/// assert_eq!(escape.apply("1 < 2")?, "1 &lt; 2");
/// assert!(escape.accepts("") && escape.warnings().is_empty() && escape.files().is_empty());
/// assert!(escape.variables().is_empty());
/// assert!(escape.table_bytes() < 10_000);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Compiled(pub(crate) Built);

impl Compiled {
    /// The grammar with every call that `transducer!`'s result has, unless it is over bytes.
    ///
    /// ```
    /// let digit = solomonoff_compiler::Grammar::from_text(r#""one":"1""#).compile()?;
    /// assert_eq!(digit.as_text().unwrap().apply_into("one", &mut [0; 4]), Ok("1"));
    /// assert!(digit.as_bytes().is_none());
    /// # Ok::<(), solomonoff_compiler::Errors>(())
    /// ```
    #[must_use]
    pub fn as_text(&self) -> Option<TransducerRef<'_>> {
        (!self.0.is_bytes()).then(|| transducer(self.0.machine()))
    }

    /// The same for a `#![bytes]` grammar.
    #[must_use]
    pub fn as_bytes(&self) -> Option<TransducerRef<'_, [u8]>> {
        self.0.is_bytes().then(|| transducer(self.0.machine()))
    }

    /// What `aligner!` would give, for `str` or for `[u8]`. `None` if that is not the grammar's kind
    /// of text, or unless it comes from [`compile_with_edits`](crate::Grammar::compile_with_edits),
    /// directly or through a file.
    #[must_use]
    pub fn aligner<T: Text + ?Sized>(&self) -> Option<AlignerRef<'_, T>> {
        let Built { edits, table, description, .. } = &self.0;
        let is_loaded = matches!(description, Description::Loaded(_));
        (!edits.is_empty() && T::IS_UTF8 != table.over_bytes)
            .then(|| aligner(edits, &table.bytes, is_loaded))
    }

    /// The output for `input`.
    ///
    /// # Errors
    /// [`Error::Rejected`]; or [`Error::InvalidUtf8`], with an offset into the output, if a
    /// `#![bytes]` grammar writes something that is not text.
    pub fn apply(&self, input: &str) -> Result<String, Error> {
        let mut output = Vec::new();
        self.0.machine().apply_to(input.as_bytes(), &mut output)?;
        Built::text(output)
    }

    /// The output for `input`, as bytes.
    ///
    /// # Errors
    /// [`Error::Rejected`], or [`Error::InvalidUtf8`] if the grammar reads text and `input` is not.
    ///
    /// ```
    /// let mask = solomonoff_compiler::Grammar::from_text(r"#![bytes] replace(b'\xff':b'?')").compile()?;
    /// assert_eq!(mask.apply_bytes(b"a\xff")?, b"a?");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn apply_bytes(&self, input: &[u8]) -> Result<Vec<u8>, Error> {
        self.0.check(input)?;
        let mut output = Vec::new();
        self.0.machine().apply_to(input, &mut output).map(|()| output)
    }

    /// Whether `input` has an output.
    #[must_use]
    pub fn accepts(&self, input: &str) -> bool {
        self.0.machine().accepts(input.as_bytes())
    }

    /// As `Transducer::pipe`.
    ///
    /// # Errors
    /// The reader's and the writer's, and an [`Error`] as `ErrorKind::InvalidData`.
    ///
    /// ```
    /// let shout = solomonoff_compiler::Grammar::from_text("upper(copy(.*))").compile()?;
    /// let mut output = Vec::new();
    /// shout.pipe("hi".as_bytes(), &mut output)?;
    /// assert_eq!(output, b"HI");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn pipe(&self, mut reader: impl io::Read, mut writer: impl io::Write) -> io::Result<()> {
        self.0.machine().pipe(&mut reader, &mut writer)
    }

    /// The size of the table.
    #[must_use]
    pub fn table_bytes(&self) -> usize {
        self.0.table.bytes.len()
    }

    /// A constant Rust expression of type `solomonoff::Transducer`, for a build script to write
    /// and the crate to `include!`. It needs this version of the `solomonoff` crate, or a later one.
    ///
    /// ```
    /// let digit = solomonoff_compiler::Grammar::from_text(r#""one":"1""#).compile()?;
    /// let source = format!("static DIGIT: solomonoff::Transducer = {};", digit.to_rust());
    /// assert!(source.ends_with(");"));
    /// # Ok::<(), solomonoff_compiler::Errors>(())
    /// ```
    #[must_use]
    pub fn to_rust(&self) -> String {
        rust::expression(&self.0.table, false, rust::CRATE_PATH)
    }

    /// What compiles but is probably a mistake, such as an unused definition, an alternative that
    /// never wins, or a table that seems to be in another format.
    #[must_use]
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.0.warnings
    }

    /// Every file that the grammar read, for `cargo::rerun-if-changed`.
    #[must_use]
    pub fn files(&self) -> &[PathBuf] {
        &self.0.files
    }

    /// Every environment variable that its paths named, for `cargo::rerun-if-env-changed`.
    #[must_use]
    pub fn variables(&self) -> &[String] {
        &self.0.variables
    }
}

impl fmt::Debug for Compiled {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.describe("Compiled", f)
    }
}

/// A relation compiled at run time.
///
/// ```
/// let either = solomonoff_compiler::Grammar::from_text("'a':'x' | 'a':'y' 1").compile_relation()?;
/// assert_eq!(either.outputs("a").collect::<Vec<_>>(), ["y", "x"]);
/// assert_eq!(either.outputs_bytes(b"a")?.next(), Some(b"y".to_vec()));
/// assert!(either.warnings().is_empty() && either.files().is_empty());
/// assert!(either.variables().is_empty());
/// assert!(either.to_rust().len() > either.table_bytes());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct CompiledRelation(pub(crate) Built);

impl CompiledRelation {
    /// As `Relation::outputs`. Outputs of a `#![bytes]` grammar that are not text are left out.
    pub fn outputs<'a>(&'a self, input: &'a str) -> impl Iterator<Item = String> + 'a {
        self.0.machine().outputs(input.as_bytes()).filter_map(|output| Built::text(output).ok())
    }

    /// As `Relation::outputs_with_costs`.
    ///
    /// ```
    /// let grammar = solomonoff_compiler::Grammar::from_text("cheapest(('a':'x' cost(0.5))*)");
    /// let relation = grammar.compile_relation()?;
    /// assert_eq!(relation.outputs_with_costs("aaa").next(), Some(("xxx".to_owned(), 1.5)));
    /// # Ok::<(), solomonoff_compiler::Errors>(())
    /// ```
    pub fn outputs_with_costs<'a>(
        &'a self,
        input: &'a str,
    ) -> impl Iterator<Item = (String, f64)> + 'a {
        let outputs = self.0.machine().outputs_with_costs(input.as_bytes());
        outputs.filter_map(|(output, cost)| Some((Built::text(output).ok()?, cost)))
    }

    /// As `Relation::outputs`, over bytes.
    ///
    /// # Errors
    /// [`Error::InvalidUtf8`] if the grammar reads text and `input` is not.
    pub fn outputs_bytes<'a>(
        &'a self,
        input: &'a [u8],
    ) -> Result<impl Iterator<Item = Vec<u8>> + 'a, Error> {
        self.0.check(input).map(|()| self.0.machine().outputs(input))
    }

    /// The size of the table.
    #[must_use]
    pub fn table_bytes(&self) -> usize {
        self.0.table.bytes.len()
    }

    /// Whether the grammar has `#![bytes]`.
    #[must_use]
    pub fn is_over_bytes(&self) -> bool {
        self.0.is_bytes()
    }

    /// As [`Compiled::to_rust`], of type `solomonoff::Relation`.
    #[must_use]
    pub fn to_rust(&self) -> String {
        rust::expression(&self.0.table, true, rust::CRATE_PATH)
    }

    /// As [`Compiled::warnings`].
    #[must_use]
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.0.warnings
    }

    /// As [`Compiled::files`].
    #[must_use]
    pub fn files(&self) -> &[PathBuf] {
        &self.0.files
    }

    /// As [`Compiled::variables`].
    #[must_use]
    pub fn variables(&self) -> &[String] {
        &self.0.variables
    }
}

impl fmt::Debug for CompiledRelation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.describe("CompiledRelation", f)
    }
}
