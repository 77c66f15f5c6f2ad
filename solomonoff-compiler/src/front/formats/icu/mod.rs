//! Reads ICU's transform rules, the language of UTS #35 part 2, from CLDR's XML or a plain file.

mod builtins;
mod folder;
mod masking;
mod names;
mod properties;
mod rule;
mod scanner;
mod set;
mod side;
mod statement;
mod xml;

use super::files::{FileName, text_of};
use crate::diagnostic::source::{Sources, Span};
use crate::diagnostic::{ErrorCode, Fault, limits};
use crate::program::transform::{Ranges, Transform};
use folder::Folder;
use scanner::{RuleText, Scanner};
use statement::Parser;
use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

/// Characters and ranges that variables and properties may add, over all the files.
const MOST_EXPANSION: usize = 4_000_000;

/// The transform of a file, in one direction.
pub(crate) fn read(
    name: &FileName,
    backward: bool,
    sources: &mut Sources,
) -> Result<Arc<Transform>, Fault> {
    let mut library = Library {
        sources,
        folder: Folder::of(name),
        transforms: HashMap::new(),
        open: 0,
        properties: HashMap::new(),
        expansion: 0,
    };
    library.file(name, backward)
}

/// What the files of one transform share.
struct Library<'s> {
    sources: &'s mut Sources,
    folder: Folder,
    /// By file and direction. `None` while it is being read.
    transforms: HashMap<(PathBuf, bool), Option<Arc<Transform>>>,
    open: usize,
    properties: HashMap<String, Ranges>,
    /// Items and ranges that variables and properties have added.
    expansion: usize,
}

impl Library<'_> {
    fn file(&mut self, name: &FileName, backward: bool) -> Result<Arc<Transform>, Fault> {
        let (key, named_at) = ((name.canonical(), backward), name.literal.unwrap_or_default());
        match self.transforms.get(&key) {
            Some(Some(known)) => return Ok(known.clone()),
            Some(None) => {
                let message =
                    format!("{} is a part of itself, so it would never end", name.written);
                return Err(Fault::new(ErrorCode::Unsupported, named_at, message));
            }
            None if self.open >= limits::INCLUDE_DEPTH => {
                let message = format!("more than {} transforms name one another", self.open);
                return Err(Fault::new(ErrorCode::Limit, named_at, message));
            }
            None => self.transforms.insert(key.clone(), None),
        };
        let file = name.read(self.sources)?;
        let text = text_of(self.sources, file);
        let rules = if name.extension() == "xml" || xml::looks_like(text) {
            let (header, rules) = xml::read(text, file)?;
            header.check_direction(backward)?;
            rules
        } else {
            RuleText::plain(text, file)
        };
        self.open += 1;
        let transform = Parser::new(self, Scanner::new(&rules), backward).file()?;
        self.open -= 1;
        self.transforms.insert(key, Some(transform.clone()));
        Ok(transform)
    }

    /// The transform with this name, which was written at `span`.
    fn named(&mut self, name: &names::Name, span: Span) -> Result<Arc<Transform>, Fault> {
        if let Some(builtin) = builtins::find(name, span) {
            return builtin.map(Arc::new);
        }
        let (file, backward) = self.folder.find(name, span)?;
        self.file(&file, backward)
    }

    fn expand(&mut self, size: usize, span: Span) -> Result<(), Fault> {
        self.expansion += size;
        if self.expansion > MOST_EXPANSION {
            let message = format!(
                "variables and properties have added more than {} characters and ranges by here",
                MOST_EXPANSION
            );
            return Err(Fault::new(ErrorCode::Limit, span, message));
        }
        Ok(())
    }
}
