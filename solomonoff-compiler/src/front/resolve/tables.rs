//! The built-ins that read tables.

use super::Resolver;
use super::arguments::{Arguments, expected};
use super::scope::Scope;
use crate::diagnostic::source::Span;
use crate::diagnostic::{ErrorCode, Fault};
use crate::front::formats::dict::{self, Format, Layout};
use crate::front::formats::files::{FileName, text_of};
use crate::front::formats::string_file;
use crate::program::{Expr, NodeId, Table};
use crate::program::{Lesson, Samples};

use crate::front::syntax::ast::{Atom, Expression};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// Samples to learn from outside any grammar.
#[derive(Clone, Debug)]
pub(crate) struct SampleFile {
    pub path: PathBuf,
    pub skip: usize,
    pub columns: Option<(usize, usize)>,
    /// The text of a grammar.
    pub domain: Option<String>,
}

const SAMPLES: Layout =
    Layout { format: Format::Literal(b'\t'), skip: 0, columns: None, keeps_empty_pair: true };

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
        let table = self.table_argument(arguments, SAMPLES, scope);
        let domain = match arguments.operands.get(1) {
            Some(domain) => Some(self.expression(domain, scope)?),
            None => None,
        };
        self.lesson(&table?, domain, span)
    }

    /// The domain is the first text, if there is one, since its attributes apply to the samples.
    pub(super) fn samples_entry(&mut self, request: &SampleFile) -> Option<NodeId> {
        let domain = match &request.domain {
            Some(text) => Some(self.main_text(text, "<domain>", Path::new(""))?),
            None => None,
        };
        let layout = Layout { skip: request.skip, columns: request.columns, ..SAMPLES };
        let name = FileName::given(&request.path);
        if matches!(request.columns, Some((0, _) | (_, 0))) {
            let span = Span::new(self.read(&name)?, 0, 0);
            return self.fail(Fault::new(ErrorCode::File, span, "columns are counted from 1"));
        }
        let table = self.table(&name, layout)?;
        self.lesson(&table, domain, Span::default())
    }

    fn lesson(&mut self, table: &Table, domain: Option<NodeId>, span: Span) -> Option<NodeId> {
        let samples = self.check_all(Samples::of_table(table, self.program.settings.bytes))?;
        Some(self.add(Expr::Learn(Lesson::new(Arc::new(samples), domain)), span))
    }

    pub(super) fn string_file(&mut self, path: &Expression, scope: &Scope) -> Option<Table> {
        let name = self.path_argument(path, scope)?;
        let file = self.read(&name)?;
        self.check_read(string_file::read(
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
