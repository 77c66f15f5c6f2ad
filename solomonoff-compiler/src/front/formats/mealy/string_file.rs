//! `stringFile!(…)`: a table of literal text, whose columns count from 0 or have names.

use super::{Parsed, Translator};

use crate::diagnostic::quote::plain;
use crate::diagnostic::source::Span;
use crate::diagnostic::{ErrorCode, Fault};
use crate::front::formats::dict;
use crate::front::formats::files::{FileName, text_of};
use crate::front::formats::layout::{Layout, Purpose, TableOptions};
use crate::program::Sample;
use crate::program::{Expr, Function, NodeId};

const OPTIONS: [&str; 5] = ["path", "separator", "header", "inputColumn", "outputColumn"];

impl Translator<'_> {
    pub(super) fn string_file(&mut self, options: &[Sample], span: Span) -> Parsed<NodeId> {
        let refuse = |span, message: String| Some(Fault::new(ErrorCode::Syntax, span, message));
        if let Some(other) =
            options.iter().find(|option| !OPTIONS.contains(&&plain(&option.input)[..]))
        {
            return Err(refuse(
                other.span,
                format!("the options of `stringFile` are '{}'", OPTIONS.join("', '")),
            ));
        }
        let [path, separator, header, input, output] = OPTIONS.map(|label| {
            let option = options.iter().find(|option| plain(&option.input) == label)?;
            Some((option.output.as_deref().map(plain), option.span))
        });
        let Some((Some(path), path_span)) = path else {
            return Err(refuse(span, "`stringFile` needs a 'path'".into()));
        };
        let separator = match separator {
            None => "\t".to_owned(),
            Some((Some(written), _)) if !written.is_empty() && !written.contains(['\n', '\r']) => {
                written
            }
            Some((_, span)) => {
                return Err(refuse(span, "the separator is a character, and no line break".into()));
            }
        };
        let has_header = match header {
            None => false,
            Some((Some(written), _)) if let Ok(value) = written.to_lowercase().parse() => value,
            Some((_, span)) => return Err(refuse(span, "'header' is 'true' or 'false'".into())),
        };

        let file =
            FileName::written(&path, path_span, self.folder, self.sources)?.read(self.sources)?;
        let contents = text_of(self.sources, file);
        let titles = contents.lines().find(|line| !line.trim().is_empty()).unwrap_or("");
        let column = |option: Option<(Option<String>, Span)>, default: usize| {
            let Some((written, span)) = option else { return Ok(default) };
            let written = written.unwrap_or_default();
            let index = match has_header {
                true => titles.split(&separator).position(|title| title == written),
                false => written.parse().ok(),
            };
            let missing =
                || Fault::new(ErrorCode::File, span, format!("{path} has no column {written:?}"));
            index.and_then(|index| index.checked_add(1)).ok_or_else(missing)
        };
        let writes_nothing = matches!(output, Some((None, _)));
        let names_columns = input.is_some() || output.is_some();
        let key = column(input, 1)?;
        let columns = (key, if writes_nothing { key } else { column(output, 2)? });
        let options = TableOptions {
            skip: has_header.into(),
            columns: names_columns.then_some(columns),
            separator: Some(separator),
            ..TableOptions::default()
        };
        let layout = Layout { costs: None, options, purpose: Purpose::Mealy, is_csv: false };
        let (table, warnings) =
            dict::read(contents, file, &layout, false).map_err(|faults| self.report(faults))?;
        self.program.warnings.extend(warnings);
        let table = self.program.add(Expr::Table(table), span);
        Ok(if writes_nothing {
            self.program.add(Expr::Call(Function::Delete, table), span)
        } else {
            table
        })
    }
}
