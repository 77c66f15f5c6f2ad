//! The built-ins that read tables.

use super::Resolver;
use super::arguments::{Arguments, expected};
use super::scope::Scope;
use crate::diagnostic::Fault;
use crate::formats::dict::{self, Format, Layout};
use crate::formats::files::{FileName, text_of};
use crate::formats::string_file;
use crate::learn::{self, Samples};
use crate::program::{NodeId, Table};
use crate::source::Span;

use crate::syntax::ast::{Atom, Expression};

impl Resolver<'_> {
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

    pub(super) fn table(&mut self, name: &FileName, layout: Layout) -> Option<Table> {
        let file = self.read(name)?;
        let layout = if name.extension() == "csv" {
            Layout { format: Format::Csv, ..layout }
        } else {
            layout
        };
        let read =
            dict::read(text_of(self.sources, file), file, layout, self.program.settings.bytes);
        self.check_read(read)
    }

    pub(super) fn learn(
        &mut self,
        arguments: &Arguments,
        span: Span,
        scope: &mut Scope,
    ) -> Option<NodeId> {
        let pairs = self.table_argument(
            arguments,
            Layout { keeps_empty_pair: true, ..Layout::default() },
            scope,
        )?;
        let samples = Samples { pairs, rejected: Vec::new() };
        let machine = self.check_all(learn::ostia(&samples, None, &self.program.settings, span))?;
        Some(machine.add_to(&mut self.program, span))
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
