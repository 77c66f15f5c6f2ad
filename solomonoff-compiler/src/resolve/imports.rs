//! The built-ins that read files in other formats.

use super::scope::Scope;
use super::{Entry, Resolver};
use crate::formats::files::FileName;
use crate::program::NodeId;
use crate::source::FileId;
use crate::syntax::ast::{Expression, Literal};

impl Resolver<'_> {
    pub(super) fn entry_file(&mut self, name: &FileName, _entry: &Entry) -> Option<NodeId> {
        self.main_file(name)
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
