//! The texts that a grammar was read from, and places in them.

use std::path::{Path, PathBuf};

/// Index of a text in [`Sources`]. The grammar that was asked for is the first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct FileId(pub u32);

/// A byte range of one text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(file: FileId, start: usize, end: usize) -> Span {
        Span { file, start: start as u32, end: end as u32 }
    }

    /// From the start of `self` to the end of `last`, which is in the same text.
    pub fn to(self, last: Span) -> Span {
        Span { end: last.end, ..self }
    }
}

/// One decoded text: UTF-8, no byte order mark.
#[derive(Debug)]
pub(crate) struct SourceFile {
    /// What messages call it: the path as the user wrote it.
    pub name: String,
    /// Where it was read from, if from disk.
    pub path: Option<PathBuf>,
    pub text: String,
    /// The path literal that brought it in.
    pub loaded_at: Option<Span>,
}

/// Everything that a compilation read, which is also everything that can make it stale.
#[derive(Debug, Default)]
pub(crate) struct Sources {
    files: Vec<SourceFile>,
    /// Names of the environment variables that paths expanded.
    pub variables: Vec<String>,
}

impl Sources {
    pub fn add(&mut self, file: SourceFile) -> FileId {
        self.files.push(file);
        FileId(self.files.len() as u32 - 1)
    }

    pub fn file(&self, id: FileId) -> Option<&SourceFile> {
        self.files.get(id.0 as usize)
    }

    pub fn text(&self, span: Span) -> &str {
        let range = span.start as usize..span.end as usize;
        self.file(span.file).and_then(|file| file.text.get(range)).unwrap_or("")
    }

    /// Whether a text is a standard grammar: one that was brought in, and not from a file.
    pub fn is_standard(&self, id: FileId) -> bool {
        self.file(id).is_some_and(|file| file.path.is_none() && file.loaded_at.is_some())
    }

    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.files.iter().filter_map(|file| file.path.as_deref())
    }

    /// The place in the first text that `span` was reached from: itself, or a path literal.
    pub fn outermost(&self, mut span: Span) -> Span {
        while let Some(literal) = self.file(span.file).and_then(|file| file.loaded_at) {
            span = literal;
        }
        span
    }
}
