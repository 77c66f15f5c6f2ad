//! The built-ins that read files in other formats.

use super::arguments::{Arguments, expected};
use super::scope::Scope;
use super::{Entry, Resolver};
use crate::diagnostic::Fault;
use crate::formats::dict::{self, Layout};
use crate::formats::files::{FileName, text_of};
use crate::formats::string_file;
use crate::program::{Expr, NodeId, Table};
use crate::source::{FileId, Span};
use crate::syntax::ast::{Atom, Expression, Literal};

impl Resolver<'_> {
    pub(super) fn entry_file(&mut self, name: &FileName, _entry: &Entry) -> Option<NodeId> {
        let span = Span::default();
        match &name.extension()[..] {
            "tsv" | "csv" => {
                let table = self.table(name, Layout::default())?;
                Some(self.add(Expr::Table(table), span))
            }
            _ => self.main_file(name),
        }
    }

    /// The table that `dict` or `learn` names.
    pub(super) fn table_argument(
        &mut self,
        arguments: &Arguments,
        base: Layout,
        scope: &Scope,
    ) -> Option<Table> {
        let layout = self.check(layout(arguments, base));
        let name = self.path_argument(arguments.operands[0], scope)?;
        self.table(&name, layout?)
    }

    fn table(&mut self, name: &FileName, layout: Layout) -> Option<Table> {
        let file = self.read(name)?;
        let layout = Layout { is_csv: name.extension() == "csv", ..layout };
        let read =
            dict::read(text_of(self.sources, file), file, layout, self.program.settings.bytes);
        let (table, warning) = self.check_all(read)?;
        warning.into_iter().for_each(|warning| self.warn(warning));
        Some(table)
    }

    pub(super) fn string_file(&mut self, path: &Expression, scope: &Scope) -> Option<Table> {
        let name = self.path_argument(path, scope)?;
        let file = self.read(&name)?;
        self.check_all(string_file::read(
            text_of(self.sources, file),
            file,
            self.program.settings.bytes,
        ))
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

/// `layout` with the options `skip` and `columns` applied.
fn layout(arguments: &Arguments, mut layout: Layout) -> Result<Layout, Fault> {
    let count = |argument: &Expression| usize::try_from(argument.integer()?).ok();
    if let Some(skip) = arguments.option("skip") {
        layout.skip = count(skip).ok_or_else(|| expected("a number of rows", skip))?;
    }
    if let Some(columns) = arguments.option("columns") {
        let numbers: Vec<Option<usize>> = match columns.atom() {
            Some(Atom::Parentheses(pair)) => {
                pair.iter().map(|column| count(&column.value)).collect()
            }
            _ => Vec::new(),
        };
        let [Some(key @ 1..), Some(value @ 1..)] = numbers[..] else {
            let fault = expected("the key's and the value's column", columns);
            return Err(fault.help("they are counted from 1, as in `columns = (2, 1)`"));
        };
        layout.columns = Some((key, value));
    }
    Ok(layout)
}
