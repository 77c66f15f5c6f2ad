//! The built-ins that read tables.

use super::Resolver;
use super::arguments::{Arguments, expected};
use super::scope::Scope;
use crate::diagnostic::source::Span;
use crate::diagnostic::{ErrorCode, Fault};
use crate::front::formats::dict;
use crate::front::formats::files::{FileName, text_of};
use crate::front::formats::layout::{Layout, Purpose, TableOptions};
use crate::front::formats::string_file;
use crate::program::{Expr, NodeId, Table};
use crate::program::{Lesson, Samples};

use crate::front::syntax::ast::{Atom, Expression, Literal, Value};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// Samples to learn from outside any grammar.
#[derive(Clone, Debug)]
pub(crate) struct SampleFile {
    pub path: PathBuf,
    pub options: TableOptions,
    /// The text of a grammar.
    pub domain: Option<String>,
}

pub(super) const DICT_OPTIONS: &[&str] =
    &["costs", "skip", "columns", "separator", "comment", "value_separator", "quotes", "trim"];
/// Those of `learn`.
pub(super) const OPTIONS: &[&str] = DICT_OPTIONS.split_at(1).1;

impl Resolver<'_> {
    pub(super) fn dict(&mut self, arguments: &Arguments, scope: &Scope) -> Option<Table> {
        self.table_argument(arguments, Purpose::Dict, scope)
    }

    fn table_argument(
        &mut self,
        arguments: &Arguments,
        purpose: Purpose,
        scope: &Scope,
    ) -> Option<Table> {
        let options = self.table_options(arguments);
        let costs = self.check(cost_column(arguments));
        let name = self.path_argument(arguments.operands[0], scope)?;
        self.read_table(&name, Layout { options: options?, purpose, costs: costs?, is_csv: false })
    }

    pub(super) fn table(
        &mut self,
        name: &FileName,
        options: TableOptions,
        purpose: Purpose,
    ) -> Option<Table> {
        self.read_table(name, Layout { options, purpose, ..Layout::default() })
    }

    fn read_table(&mut self, name: &FileName, layout: Layout) -> Option<Table> {
        // A line break between quotes is data, so the file's line endings stay as they are.
        let file = name.read_with(self.sources, |text| text);
        let file = self.check(file)?;
        let layout = Layout { is_csv: name.extension() == "csv", ..layout };
        let read =
            dict::read(text_of(self.sources, file), file, &layout, self.program.settings.bytes);
        self.check_read(read)
    }

    fn table_options(&mut self, arguments: &Arguments) -> Option<TableOptions> {
        let mut options = self.check(rows_and_columns(arguments))?;
        for (label, option) in [
            ("separator", &mut options.separator),
            ("comment", &mut options.comment),
            ("value_separator", &mut options.value_separator),
        ] {
            if let Some(argument) = arguments.option(label) {
                *option = Some(match argument.atom() {
                    Some(Atom::Read(Literal { value: Value::Char(only), .. })) => only.to_string(),
                    _ => self.string_argument(argument, "some text")?.to_owned(),
                });
            }
        }
        options.quotes = self.check(switch(arguments, "quotes"))?;
        options.trim = self.check(switch(arguments, "trim"))?;
        match options.flaw() {
            Some((label, flaw)) => {
                self.fail(Fault::new(ErrorCode::Syntax, arguments.option(label)?.span, flaw))
            }
            None => Some(options),
        }
    }

    pub(super) fn learn(
        &mut self,
        arguments: &Arguments,
        span: Span,
        scope: &mut Scope,
    ) -> Option<NodeId> {
        let table = self.table_argument(arguments, Purpose::Learn, scope);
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
        let name = FileName::given(&request.path);
        if let Some((_, flaw)) = request.options.flaw() {
            let span = Span::new(self.read(&name)?, 0, 0);
            return self.fail(Fault::new(ErrorCode::File, span, flaw));
        }
        let table = self.table(&name, request.options.clone(), Purpose::LearnCommand)?;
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

/// An option that is `true` or `false`, if it is given.
pub(super) fn switch(arguments: &Arguments, label: &str) -> Result<Option<bool>, Fault> {
    let Some(argument) = arguments.option(label) else { return Ok(None) };
    let value = argument.word().and_then(|word| word.parse().ok());
    value.map(Some).ok_or_else(|| expected("`true` or `false`", argument))
}

/// The option `costs`.
fn cost_column(arguments: &Arguments) -> Result<Option<usize>, Fault> {
    let Some(argument) = arguments.option("costs") else { return Ok(None) };
    let column = argument.integer().and_then(|number| usize::try_from(number).ok());
    let help = "columns are counted from 1, as in `costs = 3`";
    column
        .filter(|&column| column > 0)
        .map(Some)
        .ok_or_else(|| expected("the column of the costs", argument).help(help))
}

/// The options `skip` and `columns`.
fn rows_and_columns(arguments: &Arguments) -> Result<TableOptions, Fault> {
    let mut options = TableOptions::default();
    let count = |argument: &Expression| usize::try_from(argument.integer()?).ok();
    if let Some(skip) = arguments.option("skip") {
        options.skip = count(skip).ok_or_else(|| expected("a number of rows", skip))?;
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
        options.columns = Some((key, value));
    }
    Ok(options)
}
