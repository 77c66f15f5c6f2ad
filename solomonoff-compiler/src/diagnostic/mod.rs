//! Errors and warnings. Passes return a [`Fault`], which holds spans; users get a
//! [`Diagnostic`], which holds lines and columns.

pub(crate) mod limits;
pub(crate) mod quote;
pub(crate) mod source;
pub(crate) mod spelling;

use source::{Sources, Span};
use std::fmt;
use std::ops::Range;
use std::path::PathBuf;

/// The kind of a [`Diagnostic`].
///
/// ```
/// use solomonoff_compiler::{ErrorCode, Grammar};
///
/// let errors = Grammar::from_text("digit").compile().unwrap_err();
/// assert_eq!(errors.diagnostics()[0].code(), ErrorCode::Undefined);
/// assert_eq!(ErrorCode::Undefined.as_str(), "undefined");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorCode {
    /// The text is not a grammar.
    Syntax,
    /// A name has no definition.
    Undefined,
    /// An input has more than one output.
    Conflict,
    /// An `assert` does not hold.
    Assertion,
    /// A file cannot be read, or a row of it is broken.
    File,
    /// The grammar reads or writes its tapes out of order.
    Tapes,
    /// A `#![streaming]` grammar holds back unbounded input.
    Streaming,
    /// An imported grammar uses a feature that has no counterpart here.
    Unsupported,
    /// The grammar is past a limit.
    Limit,
    /// A warning: a definition is never used, or an alternative never wins.
    Unused,
    /// A warning: the grammar compiles, but is unlikely to mean what it says.
    Suspicious,
}

impl ErrorCode {
    /// The name that the command prints.
    pub fn as_str(self) -> &'static str {
        match self {
            ErrorCode::Syntax => "syntax",
            ErrorCode::Undefined => "undefined",
            ErrorCode::Conflict => "conflict",
            ErrorCode::Assertion => "assertion",
            ErrorCode::File => "file",
            ErrorCode::Tapes => "tapes",
            ErrorCode::Streaming => "streaming",
            ErrorCode::Unsupported => "unsupported",
            ErrorCode::Limit => "limit",
            ErrorCode::Unused => "unused",
            ErrorCode::Suspicious => "suspicious",
        }
    }
}

impl fmt::Display for ErrorCode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

/// What a pass reports.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fault(Box<FaultParts>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct FaultParts {
    code: ErrorCode,
    message: String,
    span: Span,
    help: Option<String>,
    related: Vec<(String, Span)>,
    example: Option<(String, Vec<String>)>,
}

impl Fault {
    pub fn new(code: ErrorCode, span: Span, message: impl Into<String>) -> Fault {
        let message = message.into();
        Fault(Box::new(FaultParts {
            code,
            message,
            span,
            help: None,
            related: vec![],
            example: None,
        }))
    }

    pub fn help(mut self, help: impl Into<String>) -> Fault {
        self.0.help = Some(help.into());
        self
    }

    /// Adds help, unless it has some.
    pub fn or_help(mut self, help: impl Into<String>) -> Fault {
        self.0.help.get_or_insert_with(|| help.into());
        self
    }

    pub fn related(mut self, span: Span, message: impl Into<String>) -> Fault {
        self.0.related.push((message.into(), span));
        self
    }

    pub fn example(mut self, input: String, outputs: Vec<String>) -> Fault {
        self.0.example = Some((input, outputs));
        self
    }

    pub fn code(&self) -> ErrorCode {
        self.0.code
    }

    pub fn span(&self) -> Span {
        self.0.span
    }

    pub fn locate(self, sources: &Sources) -> Diagnostic {
        let FaultParts { code, message, span, help, related, example } = *self.0;
        let place = |(message, span)| (message, Location::new(sources, span));
        let related = related.into_iter().map(place).collect();
        Diagnostic { code, message, location: Location::new(sources, span), help, related, example }
    }
}

/// A place in a grammar or in a file that it read.
///
/// ```
/// let errors = solomonoff_compiler::Grammar::from_text("'a'\n  | b").compile().unwrap_err();
/// let place = errors.diagnostics()[0].location();
/// assert_eq!((place.file(), place.line(), place.column()), ("<grammar>", 2, 5));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location {
    file: String,
    line: usize,
    column: usize,
    pub(crate) excerpt: Excerpt,
}

/// What the macro and the command need to draw a [`Location`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Excerpt {
    /// The line where the place starts, cut short around it if it is very long.
    pub text: String,
    /// The bytes of `text` that the place covers.
    pub marked: Range<usize>,
    /// The bytes of the first text that lead here: the place itself, or a path literal.
    pub outermost: Range<usize>,
    /// Whether the place is in another file than the first text.
    pub included: bool,
}

/// Bytes of a line kept on each side of the start of a place.
const EXCERPT_REACH: usize = 160;

impl Location {
    pub(crate) fn new(sources: &Sources, span: Span) -> Location {
        let (file, text) =
            sources.file(span.file).map_or(("", ""), |file| (&file.name[..], &file.text[..]));
        let start = text.floor_char_boundary(span.start as usize);
        let (before, after) = text.split_at(start);
        // Patterns of one character search at native speed, even in an unoptimised build.
        let line_start = before.rfind('\n').max(before.rfind('\r')).map_or(0, |at| at + 1);
        let line_end = start
            + [after.find('\n'), after.find('\r')]
                .into_iter()
                .flatten()
                .min()
                .unwrap_or(after.len());
        let from = text.floor_char_boundary(line_start.max(start.saturating_sub(EXCERPT_REACH)));
        let to = text.floor_char_boundary(line_end.min(start + EXCERPT_REACH));
        let end = text.floor_char_boundary((span.end as usize).clamp(start, to));
        let outermost = sources.outermost(span);
        let lone_returns =
            before.match_indices('\r').filter(|(at, _)| !before[at + 1..].starts_with('\n'));
        let breaks = before.matches('\n').count() + lone_returns.count();
        Location {
            file: file.to_owned(),
            line: breaks + 1,
            column: before[line_start..].chars().count() + 1,
            excerpt: Excerpt {
                text: text[from..to].to_owned(),
                marked: start - from..end - from,
                outermost: outermost.start as usize..outermost.end as usize,
                included: outermost != span,
            },
        }
    }

    /// The file's path as it was written, or `<grammar>` for a grammar given as text.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The line, counted from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column in characters, counted from 1.
    pub fn column(&self) -> usize {
        self.column
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.line, self.column)
    }
}

/// One error or warning.
///
/// ```
/// use solomonoff_compiler::{ErrorCode, Grammar};
///
/// let errors = Grammar::from_text(r#""a":"x" | "a":"y""#).compile().unwrap_err();
/// let conflict = &errors.diagnostics()[0];
/// assert_eq!(conflict.code(), ErrorCode::Conflict);
/// assert_eq!(conflict.message(), r#"the input "a" has two outputs, "x" and "y""#);
/// assert_eq!(conflict.input(), Some("a"));
/// assert_eq!(conflict.outputs(), ["x", "y"]);
/// assert_eq!(conflict.location().column(), 1);
/// assert_eq!(conflict.related().next().unwrap().1.column(), 11);
/// assert!(conflict.help().unwrap().contains("weight"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    code: ErrorCode,
    message: String,
    location: Location,
    help: Option<String>,
    related: Vec<(String, Location)>,
    example: Option<(String, Vec<String>)>,
}

impl Diagnostic {
    /// The kind of problem.
    pub fn code(&self) -> ErrorCode {
        self.code
    }

    /// What is wrong. The wording may change between releases; the code does not.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// Where it is wrong.
    pub fn location(&self) -> &Location {
        &self.location
    }

    /// How to put it right.
    pub fn help(&self) -> Option<&str> {
        self.help.as_deref()
    }

    /// Other places that are involved, each with its own message.
    pub fn related(&self) -> impl Iterator<Item = (&str, &Location)> {
        self.related.iter().map(|(message, location)| (&message[..], location))
    }

    /// The counterexample's input. In a `#![bytes]` grammar, each byte is the character with the
    /// same number, U+0000 to U+00FF.
    pub fn input(&self) -> Option<&str> {
        self.example.as_ref().map(|(input, _)| &input[..])
    }

    /// The counterexample's outputs, spelled as [`input`](Self::input) is.
    pub fn outputs(&self) -> &[String] {
        self.example.as_ref().map_or(&[], |(_, outputs)| outputs)
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}: {}", self.location, self.code, self.message)?;
        for (message, location) in self.related() {
            write!(f, "\n{location}: note: {message}")?;
        }
        self.help().map_or(Ok(()), |help| write!(f, "\nhelp: {help}"))
    }
}

impl std::error::Error for Diagnostic {}

/// Every independent error of one compilation. There is at least one.
///
/// ```
/// let errors = solomonoff_compiler::Grammar::from_text("one | two").compile().unwrap_err();
/// assert_eq!(errors.diagnostics().len(), 2);
/// assert!(errors.to_string().starts_with("<grammar>:1:1: undefined: "));
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Errors {
    diagnostics: Vec<Diagnostic>,
    pub(crate) files: Vec<PathBuf>,
}

impl Errors {
    pub(crate) fn new(faults: Vec<Fault>, sources: &Sources) -> Errors {
        Errors {
            diagnostics: faults.into_iter().map(|fault| fault.locate(sources)).collect(),
            files: sources.paths().map(PathBuf::from).collect(),
        }
    }

    /// The errors, in the order they were found.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}

impl fmt::Display for Errors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines: Vec<String> = self.diagnostics.iter().map(Diagnostic::to_string).collect();
        f.write_str(&lines.join("\n"))
    }
}

/// The same as `Display`, because `unwrap` and `?` in a build script's `main` print this.
impl fmt::Debug for Errors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Errors {}
