//! Finds and reads files, and records them in [`Sources`].

use super::encoding::{decode, unify_line_endings};
use crate::diagnostic::limits;
use crate::diagnostic::source::{FileId, SourceFile, Sources, Span};
use crate::diagnostic::{ErrorCode, Fault};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

/// A file that is about to be read.
#[derive(Clone, Debug)]
pub(crate) struct FileName {
    /// The path as the user wrote it.
    pub written: String,
    /// The absolute path.
    pub path: PathBuf,
    /// The path literal, unless this is the file that compilation starts from.
    pub literal: Option<Span>,
}

impl FileName {
    /// A path from outside any grammar, relative to the working directory.
    pub fn given(path: &Path) -> FileName {
        FileName { written: path.display().to_string(), path: absolute(path), literal: None }
    }

    /// A path literal, relative to `folder`, with `$NAME`, `${NAME}` and `$$` expanded.
    pub fn written(
        written: &str,
        literal: Span,
        folder: &Path,
        sources: &mut Sources,
    ) -> Result<FileName, Fault> {
        let mut pieces = std::ffi::OsString::new();
        let mut rest = written;
        while let Some((before, after)) = rest.split_once('$') {
            pieces.push(before);
            let Some((name, after)) = variable_name(after) else {
                pieces.push("$");
                rest = after.strip_prefix('$').unwrap_or(after);
                continue;
            };
            if !sources.variables.iter().any(|known| known == name) {
                sources.variables.push(name.to_owned());
            }
            pieces.push(env::var_os(name).ok_or_else(|| unset_variable(name, literal))?);
            rest = after;
        }
        pieces.push(rest);
        let path = absolute(&folder.join(pieces));
        Ok(FileName { written: written.to_owned(), path, literal: Some(literal) })
    }

    /// The folder that paths in this file are relative to.
    pub fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(&self.path)
    }

    /// The same for every way of naming one file.
    pub fn canonical(&self) -> PathBuf {
        self.path.canonicalize().unwrap_or_else(|_| self.path.clone())
    }

    /// The extension in lower case.
    pub fn extension(&self) -> String {
        self.path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
    }

    /// Reads and decodes the file. Its text has `\n` for every line ending.
    pub fn read(&self, sources: &mut Sources) -> Result<FileId, Fault> {
        self.read_with(sources, unify_line_endings)
    }

    /// Reads and decodes the file, and leaves its line endings to `finish`.
    pub fn read_with(
        &self,
        sources: &mut Sources,
        finish: fn(String) -> String,
    ) -> Result<FileId, Fault> {
        match decode(self.bytes_for(sources)?) {
            Ok(text) => Ok(self.register(sources, Some(self.path.clone()), finish(text))),
            Err(problem) => {
                let file = self.register(sources, Some(self.path.clone()), problem.text);
                let span = Span::new(file, problem.at, problem.at + '\u{fffd}'.len_utf8());
                let message = format!("{} {}", self.written, problem.cause);
                Err(Fault::new(ErrorCode::File, span, message).help("save it as UTF-8 text"))
            }
        }
    }

    /// Reads a file that is not text. It has no lines to show, but a change to it is noticed.
    pub fn read_binary(&self, sources: &mut Sources) -> Result<Vec<u8>, Fault> {
        let bytes = self.bytes_for(sources)?;
        self.register(sources, Some(self.path.clone()), String::new());
        Ok(bytes)
    }

    fn register(&self, sources: &mut Sources, path: Option<PathBuf>, text: String) -> FileId {
        sources.add(SourceFile { name: self.written.clone(), path, text, loaded_at: self.literal })
    }

    fn bytes_for(&self, sources: &mut Sources) -> Result<Vec<u8>, Fault> {
        self.bytes().inspect_err(|_| {
            // The first file has to exist in `sources` for its error to have a place.
            if self.literal.is_none() {
                self.register(sources, None, String::new());
            }
        })
    }

    fn bytes(&self) -> Result<Vec<u8>, Fault> {
        let span = self.literal.unwrap_or_default();
        let mut bytes = Vec::new();
        let read = fs::File::open(&self.path)
            .and_then(|file| file.take(limits::FILE_BYTES + 1).read_to_end(&mut bytes));
        match read {
            Ok(length) if length as u64 <= limits::FILE_BYTES => Ok(bytes),
            Ok(_) => {
                let message =
                    format!("{} is larger than {} MiB", self.written, limits::FILE_BYTES >> 20);
                Err(Fault::new(ErrorCode::Limit, span, message).help("split it into several files"))
            }
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                let message = format!("cannot read {}: there is no such file", self.written);
                let help = format!("it was looked for at {}", self.path.display());
                Err(Fault::new(ErrorCode::File, span, message).help(help))
            }
            Err(error) => Err(Fault::new(
                ErrorCode::File,
                span,
                format!("cannot read {}: {error}", self.written),
            )),
        }
    }
}

/// The text of a file that has been read.
pub(crate) fn text_of(sources: &Sources, file: FileId) -> &str {
    sources.file(file).map_or("", |file| &file.text)
}

fn absolute(path: &Path) -> PathBuf {
    std::path::absolute(path).unwrap_or_else(|_| path.to_owned())
}

/// Splits `NAME` or `{NAME}` from the text after a `$`.
fn variable_name(text: &str) -> Option<(&str, &str)> {
    let in_name = |c: char| c.is_ascii_alphanumeric() || c == '_';
    let (name, rest) = match text.strip_prefix('{') {
        Some(braced) => braced.split_once('}')?,
        None => text.split_at(text.find(|c| !in_name(c)).unwrap_or(text.len())),
    };
    let is_name = name.starts_with(|c: char| !c.is_ascii_digit()) && name.chars().all(in_name);
    is_name.then_some((name, rest))
}

fn unset_variable(name: &str, literal: Span) -> Fault {
    let help = match name {
        "OUT_DIR" => "Cargo sets it only for a crate that has a build script",
        _ => "set it, or write `$$` for a dollar sign in a file name",
    };
    let message = format!("the environment variable `{name}` is not set");
    Fault::new(ErrorCode::File, literal, message).help(help)
}
