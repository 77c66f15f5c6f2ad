//! `stringFile!(…)`: a table of literal text, whose columns count from 0 or have names.

use super::{Parsed, Translator};

use crate::diagnostic::quote::plain;
use crate::diagnostic::source::Span;
use crate::diagnostic::{ErrorCode, Fault};
use crate::front::formats::dict::{self, Format, Layout};
use crate::front::formats::files::{FileName, text_of};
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
            None => b'\t',
            Some((Some(written), _)) if written.len() == 1 && written != "\n" => {
                written.as_bytes()[0]
            }
            Some((_, span)) => {
                return Err(refuse(span, "the separator is one ASCII character".into()));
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
                true => titles.split(char::from(separator)).position(|title| title == written),
                false => written.parse().ok(),
            };
            let missing =
                || Fault::new(ErrorCode::File, span, format!("{path} has no column {written:?}"));
            index.and_then(|index| index.checked_add(1)).ok_or_else(missing)
        };
        let writes_nothing = matches!(output, Some((None, _)));
        let key = column(input, 1)?;
        let columns = Some((key, if writes_nothing { key } else { column(output, 2)? }));
        let layout = Layout {
            format: Format::Literal(separator),
            skip: has_header.into(),
            columns,
            ..Layout::default()
        };
        let (table, _) =
            dict::read(contents, file, layout, false).map_err(|faults| self.report(faults))?;
        let table = self.program.add(Expr::Table(table), span);
        Ok(if writes_nothing {
            self.program.add(Expr::Call(Function::Delete, table), span)
        } else {
            table
        })
    }
}
