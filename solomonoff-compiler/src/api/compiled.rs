//! A grammar that has been compiled.

use crate::api::pipeline::{Goal, Product, Sizes};
use crate::diagnostic::Diagnostic;
use crate::diagnostic::source::Sources;
use crate::plan::table::Runnable;
use solomonoff_runtime::Error;
use std::fmt::{self, Write as _};
use std::io;
use std::path::PathBuf;

/// The version of the table layout. The `solomonoff` crate's `__table!` knows which it reads.
const TABLE_FORMAT: u32 = 1;
/// Bytes of table on a line of generated source.
const BYTES_PER_LINE: usize = 24;

/// What a function and a relation have in common.
#[derive(Clone)]
pub(crate) struct Built {
    pub runnable: Runnable,
    pub sizes: Sizes,
    pub warnings: Vec<Diagnostic>,
    pub files: Vec<PathBuf>,
    pub variables: Vec<String>,
    goal: Goal,
}

impl Built {
    pub fn new(product: Product, sources: &Sources, goal: Goal) -> Built {
        Built {
            runnable: Runnable::new(product.table),
            sizes: product.sizes,
            warnings: product.warnings.into_iter().map(|warning| warning.locate(sources)).collect(),
            files: sources.paths().map(PathBuf::from).collect(),
            variables: sources.variables.clone(),
            goal,
        }
    }

    fn is_bytes(&self) -> bool {
        self.runnable.table.header.bytes
    }

    /// What `__table!` takes before the table itself.
    pub fn table_arguments(&self) -> String {
        let wrapper = if self.goal == Goal::Relation { "relation" } else { "transducer" };
        let text = if self.is_bytes() { "[u8]" } else { "str" };
        format!("{TABLE_FORMAT}, {wrapper}, {text}, {},", self.runnable.table.entry().1)
    }

    fn to_rust(&self) -> String {
        let mut source = format!("::solomonoff::__table!({} b\"\\\n", self.table_arguments());
        for line in self.runnable.table.bytes.chunks(BYTES_PER_LINE) {
            // Writing to a string cannot fail.
            let _ = line.iter().try_for_each(|byte| write!(source, "\\x{byte:02x}"));
            source.push_str("\\\n");
        }
        source + "\")"
    }

    /// Only a grammar over bytes can write something else.
    fn text(bytes: Vec<u8>) -> Result<String, Error> {
        String::from_utf8(bytes)
            .map_err(|error| Error::InvalidUtf8 { at: error.utf8_error().valid_up_to() })
    }

    /// Bytes that a text grammar is about to read must be text.
    fn check(&self, input: &[u8]) -> Result<(), Error> {
        match std::str::from_utf8(input) {
            Err(error) if !self.is_bytes() => Err(Error::InvalidUtf8 { at: error.valid_up_to() }),
            _ => Ok(()),
        }
    }

    fn describe(&self, name: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct(name)
            .field("table_bytes", &self.runnable.table.bytes.len())
            .finish_non_exhaustive()
    }
}

/// A function compiled at run time. It runs on the same engines as `transducer!`'s result.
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
    /// The output for `input`.
    ///
    /// # Errors
    /// [`Error::Rejected`]; or [`Error::InvalidUtf8`], with an offset into the output, if a
    /// `#![bytes]` grammar writes something that is not text.
    pub fn apply(&self, input: &str) -> Result<String, Error> {
        let mut output = Vec::new();
        self.0.runnable.machine().apply_to(input.as_bytes(), &mut output)?;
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
        self.0.runnable.machine().apply_to(input, &mut output).map(|()| output)
    }

    /// Whether `input` has an output.
    #[must_use]
    pub fn accepts(&self, input: &str) -> bool {
        self.0.runnable.machine().accepts(input.as_bytes())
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
        self.0.runnable.machine().pipe(&mut reader, &mut writer)
    }

    /// The size of the table.
    #[must_use]
    pub fn table_bytes(&self) -> usize {
        self.0.runnable.table.bytes.len()
    }

    /// A constant Rust expression of type `solomonoff::Transducer`, for a build script to write
    /// and the crate to `include!`. It needs the `solomonoff` crate of this version.
    ///
    /// ```
    /// let digit = solomonoff_compiler::Grammar::from_text(r#""one":"1""#).compile()?;
    /// let source = format!("static DIGIT: solomonoff::Transducer = {};", digit.to_rust());
    /// assert!(source.ends_with(");"));
    /// # Ok::<(), solomonoff_compiler::Errors>(())
    /// ```
    #[must_use]
    pub fn to_rust(&self) -> String {
        self.0.to_rust()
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
        self.0
            .runnable
            .machine()
            .outputs(input.as_bytes())
            .filter_map(|output| Built::text(output).ok())
    }

    /// As `Relation::outputs`, over bytes.
    ///
    /// # Errors
    /// [`Error::InvalidUtf8`] if the grammar reads text and `input` is not.
    pub fn outputs_bytes<'a>(
        &'a self,
        input: &'a [u8],
    ) -> Result<impl Iterator<Item = Vec<u8>> + 'a, Error> {
        self.0.check(input).map(|()| self.0.runnable.machine().outputs(input))
    }

    /// The size of the table.
    #[must_use]
    pub fn table_bytes(&self) -> usize {
        self.0.runnable.table.bytes.len()
    }

    /// As [`Compiled::to_rust`], of type `solomonoff::Relation`.
    #[must_use]
    pub fn to_rust(&self) -> String {
        self.0.to_rust()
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
