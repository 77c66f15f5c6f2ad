//! `dict`: keys and values from two columns of a table. Repeated keys stay as rows, for the
//! functionality check to judge.

use super::doubts::doubt;
use super::records::{self, Dialect, Records};
use super::rows::{BROKEN_ROWS, push_row};
use crate::diagnostic::source::{FileId, Span};
use crate::diagnostic::{ErrorCode, Fault};
use crate::program::Table;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    /// Text taken as it is, between these separators.
    Literal(u8),
    Csv,
}

impl Default for Format {
    fn default() -> Format {
        Format::Literal(b'\t')
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Layout {
    pub format: Format,
    /// Rows to leave out at the top. Blank lines do not count.
    pub skip: usize,
    /// The key's and the value's column, counted from 1.
    pub columns: Option<(usize, usize)>,
    /// Whether a line of one separator maps the empty text to itself. Otherwise it is blank.
    pub keeps_empty_pair: bool,
}

/// The table, and a warning if it may not have been read as its author meant.
pub(crate) fn read(
    text: &str,
    file: FileId,
    layout: Layout,
    as_bytes: bool,
) -> Result<(Table, Option<Fault>), Vec<Fault>> {
    let mut records = match layout.format {
        Format::Csv => records::csv(text, file, layout.skip).map_err(|fault| vec![fault])?,
        Format::Literal(separator) => {
            Records::new(text, file, 0, Dialect { separator, quoting: false }).skipping(layout.skip)
        }
    };
    let is_list =
        !text.as_bytes().contains(&records.dialect.separator) || is_one_column(records.clone());
    records.keeps_empty_pair = layout.keeps_empty_pair;
    let (key, value) = layout.columns.unwrap_or((1, if is_list { 1 } else { 2 }));
    let needed = key.max(value);
    let mut warning = None;

    let (mut table, mut faults) = (Table::default(), Vec::new());
    table.symbols().reserve(text.len());
    let mut usual_width = 0;
    while faults.len() < BROKEN_ROWS
        && let Some(row) = records.advance()
    {
        let width = records.width();
        match row {
            Err(fault) => faults.push(fault),
            Ok(span) if width < needed => {
                let is_first = table.rows.is_empty() && faults.is_empty() && !is_list;
                faults.push(missing_column(span, needed, records.dialect, is_first));
            }
            Ok(span) => {
                if usual_width == 0 {
                    usual_width = width;
                } else if width > usual_width && records.filled_width() > usual_width {
                    let message =
                        format!("this row has {width} columns, and the first has {usual_width}");
                    let fault = Fault::new(ErrorCode::File, span, message);
                    if layout.format == Format::Csv {
                        faults.push(
                            fault.help("put a field that holds the separator in double quotes"),
                        );
                    } else if layout.columns.is_none() {
                        warning.get_or_insert(
                            fault.help(
                                "only two are read; `columns = (1, 2)` says that this is meant",
                            ),
                        );
                    }
                }
                push_row(
                    &mut table,
                    &records.field(key - 1),
                    &records.field(value - 1),
                    as_bytes,
                    span,
                );
            }
        }
    }
    if warning.is_none() && layout.columns.is_none() {
        warning = doubt(&table, file, layout.format == Format::Csv);
    }
    if faults.is_empty() { Ok((table, warning)) } else { Err(faults) }
}

fn is_one_column(mut records: Records) -> bool {
    while let Some(row) = records.advance() {
        if row.is_ok() && records.width() > 1 {
            return false;
        }
    }
    true
}

fn missing_column(span: Span, needed: usize, dialect: Dialect, is_first: bool) -> Fault {
    let separator = match dialect.separator {
        b'\t' => "a tab".to_owned(),
        other => format!("`{}`", char::from(other)),
    };
    let mut help = format!("columns are separated by {separator}, even before an empty one");
    if is_first {
        help += "; `skip = 1` leaves out a title";
    }
    Fault::new(ErrorCode::File, span, format!("this row has no column {needed}")).help(help)
}
