//! `dict`: keys and values from two columns of a table. Repeated keys stay as rows, for the
//! functionality check to judge.

use super::doubts::{Cell, Doubts, Kind, comment_mark};
use super::layout::{Layout, Purpose, describe};
use super::records::{Records, is_space};
use super::rows::{BROKEN_ROWS, push_row};
use super::separator;
use crate::diagnostic::source::{FileId, Span};
use crate::diagnostic::{ErrorCode, Fault};
use crate::program::Table;

/// The table, and warnings where it may not have been read as its author meant.
pub(crate) fn read(
    text: &str,
    file: FileId,
    layout: &Layout,
    as_bytes: bool,
) -> Result<(Table, Vec<Fault>), Vec<Fault>> {
    let (separator, declaration) = separator::find(text, file, layout).map_err(|f| vec![f])?;
    let open = || {
        let mut records = Records::new(text, file, layout, separator, declaration);
        let header = records.skip(layout.options.skip);
        (records, header)
    };
    let is_list = layout.purpose != Purpose::Mealy
        && (!text.as_bytes().contains(&separator.as_bytes()[0]) || is_one_column(open().0));
    let (key, value) = layout.options.columns.unwrap_or(match layout.costs {
        Some(1) => (2, 2),
        Some(2) => (1, 1),
        _ => (1, if is_list { 1 } else { 2 }),
    });
    let (mut records, header) = open();
    records.keeps_empty_pair = layout.is_samples();

    let mut reader = Reader {
        layout,
        as_bytes,
        columns: (key - 1, value - 1),
        header: header.map(|span| records.line(span)),
        first_width: 0,
        narrowest: usize::MAX,
        widest: (0, Span::default()),
        table: Table::default(),
        doubts: Doubts::new(text, file, layout, separator),
    };
    reader.table.symbols().reserve(text.len());
    let mut faults = Vec::new();
    while faults.len() < BROKEN_ROWS
        && let Some(row) = records.advance()
    {
        match row {
            Ok(span) if let Err(fault) = reader.row(&records, span) => faults.push(fault),
            Ok(_) => {}
            Err(fault) => faults.push(fault),
        }
    }
    if faults.is_empty() { Ok(reader.finish()) } else { Err(faults) }
}

fn is_one_column(mut records: Records) -> bool {
    while let Some(row) = records.advance() {
        if row.is_ok() && records.width() > 1 {
            return false;
        }
    }
    true
}

struct Reader<'a> {
    layout: &'a Layout,
    as_bytes: bool,
    /// The key's and the value's, counted from 0.
    columns: (usize, usize),
    /// The last row that was skipped.
    header: Option<&'a str>,
    first_width: usize,
    narrowest: usize,
    /// The most columns that a row fills, and the first row that does.
    widest: (usize, Span),
    table: Table,
    doubts: Doubts<'a>,
}

impl Reader<'_> {
    fn row(&mut self, records: &Records, span: Span) -> Result<(), Fault> {
        let (width, (key_at, value_at)) = (records.width(), self.columns);
        if width < self.last_column() {
            return self.short_row(records, span);
        }
        let cost = self
            .layout
            .costs
            .map(|column| self.cost(records.field(column - 1), span))
            .transpose()?;
        if cost == Some(f64::INFINITY) {
            return Ok(());
        }
        let cell = |at| Cell { text: records.field(at), is_quoted: records.is_quoted(at) };
        let (key, value) = (cell(key_at), cell(value_at));
        if width < self.narrowest {
            self.narrowest = width;
        }
        if self.first_width == 0 {
            self.first_width = width;
        }
        if width > 2 || width > self.first_width {
            self.wide_row(records, value.text, span)?;
        }
        if let Some(header) = self.header
            && header.len() as u32 == span.end - span.start
            && header == records.line(span)
        {
            self.doubts.note(Kind::Header, span, |_| {
                ("this row repeats the header, and is read as data".into(), "remove it".into())
            });
        }
        match key_at == value_at {
            true => self.doubts.entry(key, span),
            false => self.doubts.pair(key, value, span),
        }
        match &self.layout.options.value_separator {
            Some(between) if !between.is_empty() && value.text.contains(between) => {
                self.push_values(key.text, value.text, between, span);
            }
            _ => push_row(&mut self.table, key.text, value.text, self.as_bytes, span),
        }
        if let Some(cost) = cost {
            self.table.costs.resize(self.table.rows.len(), cost);
        }
        Ok(())
    }

    /// The last that is read, counted from 1.
    fn last_column(&self) -> usize {
        self.layout.costs.unwrap_or(0).max(self.columns.0.max(self.columns.1) + 1)
    }

    fn cost(&self, cell: &str, span: Span) -> Result<f64, Fault> {
        cell.trim().parse().ok().filter(|cost: &f64| !cost.is_nan()).ok_or_else(|| {
            let mut help = "a cost is written as in `-1.5`".to_owned();
            if self.table.rows.is_empty() {
                let option = self.layout.spell("skip", self.layout.options.skip.saturating_add(1));
                help += &format!("; {option} leaves out a header");
            }
            Fault::new(ErrorCode::File, span, format!("the cost {cell:?} is not a number"))
                .help(help)
        })
    }

    /// A row for each value of a cell. A cell that lists none, such as a lone separator, is one.
    fn push_values(&mut self, key: &str, cell: &str, between: &str, span: Span) {
        let values = cell.split(between).map(|value| value.trim_matches(is_space));
        let mut values = values.filter(|value| !value.is_empty());
        push_row(&mut self.table, key, values.next().unwrap_or(cell), self.as_bytes, span);
        if !self.layout.is_samples() {
            values.for_each(|value| push_row(&mut self.table, key, value, self.as_bytes, span));
        }
    }

    /// A row without the key's or the value's column is an error, unless it reads as a comment.
    fn short_row(&mut self, records: &Records, span: Span) -> Result<(), Fault> {
        let (layout, line) = (self.layout, records.line(span));
        if let (None, Some((mark, _))) = (&layout.options.comment, comment_mark(line)) {
            self.doubts.note(Kind::SkippedComment, span, |layout| {
                let option = layout.spell("comment", format_args!("{mark:?}"));
                (
                    "this line is left out as a comment".into(),
                    format!("{option} says that it is one"),
                )
            });
            return Ok(());
        }
        let separator = describe(records.separator);
        let mut help = format!("columns are separated by {separator}, even before an empty one");
        if !layout.has_quotes() && line.matches('"').count() % 2 == 1 {
            let option = layout.spell("quotes", true);
            help += &format!("; with {option}, a field in quotes may have line breaks");
        } else if self.table.rows.is_empty() {
            let option = layout.spell("skip", layout.options.skip.saturating_add(1));
            help += &format!("; {option} leaves out a title");
        }
        let message = format!("this row has no column {}", self.last_column());
        Err(Fault::new(ErrorCode::File, span, message).help(help))
    }

    /// Looks at the columns that are not read, since they may hold a part of the value.
    fn wide_row(&mut self, records: &Records, value: &str, span: Span) -> Result<(), Fault> {
        let options = &self.layout.options;
        let filled = records.filled_width();
        if self.layout.is_csv && filled > self.first_width {
            let (width, first) = (records.width(), self.first_width);
            let message = format!("this row has {width} columns, and the first has {first}");
            let help = match comment_mark(records.line(span)) {
                Some((mark, _)) => {
                    let option = self.layout.spell("comment", format_args!("{mark:?}"));
                    format!("{option} leaves out comments")
                }
                None => "put a field that holds the separator in double quotes".into(),
            };
            return Err(Fault::new(ErrorCode::File, span, message).help(help));
        }
        let is_note = |mark: &str| !mark.is_empty() && records.field(2).starts_with(mark);
        if options.columns.is_none()
            && filled > self.last_column().max(2)
            && !options.comment.as_deref().is_some_and(is_note)
        {
            self.doubts.further_column(value, span);
            if filled > self.widest.0 {
                self.widest = (filled, span);
            }
        }
        Ok(())
    }

    fn finish(mut self) -> (Table, Vec<Fault>) {
        let ((widest, span), narrowest) = (self.widest, self.narrowest);
        if widest > narrowest {
            self.doubts.note(Kind::Ragged, span, |layout| {
                let message = format!("this row has {widest} columns, and another has {narrowest}");
                (message, format!("only two are read{}", layout.or_confirm("columns", "(1, 2)")))
            });
        }
        (self.table, self.doubts.warnings())
    }
}
