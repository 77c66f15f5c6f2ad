//! Path literals, and the choice of a reader for the entry file.

use super::scope::Scope;
use super::{Entry, Resolver};
use crate::diagnostic::source::{FileId, Span};
use crate::front::formats::files::FileName;
use crate::front::formats::layout::{Purpose, TableOptions};
use crate::front::syntax::ast::{Expression, Literal};
use crate::program::{Expr, NodeId};

impl Resolver<'_> {
    pub(super) fn entry_file(&mut self, name: &FileName, entry: &Entry) -> Option<NodeId> {
        let span = Span::default();
        match &name.extension()[..] {
            "tsv" | "csv" => {
                let table = self.table(name, TableOptions::default(), Purpose::Dict)?;
                Some(self.add(Expr::Table(table), span))
            }
            "mealy" => {
                self.mealy_definition(name, entry.definition.as_deref().unwrap_or("f"), span)
            }
            "fst" | "far" => self.fst_entry(name, entry),
            "att" => self.att_entry(name, entry),
            "xml" => self.icu_file(name, false, span),
            _ => self.main_file(name),
        }
    }

    pub(super) fn path(&mut self, literal: &Literal, scope: &Scope) -> Option<FileName> {
        let written = self.string(literal, "a path")?;
        let name = FileName::written(written, literal.span, &scope.folder, self.sources);
        self.check(name)
    }

    pub(super) fn path_argument(
        &mut self,
        argument: &Expression,
        scope: &Scope,
    ) -> Option<FileName> {
        let literal = self.literal_argument(argument, "a path")?;
        self.path(literal, scope)
    }

    pub(super) fn read(&mut self, name: &FileName) -> Option<FileId> {
        let file = name.read(self.sources);
        self.check(file)
    }
}
