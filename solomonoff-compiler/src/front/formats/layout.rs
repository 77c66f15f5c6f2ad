//! How a table is to be read: the options of `dict`.

use std::fmt::Display;

/// The options of `dict` and `learn`. One that is `None` was not given: it has its default, and
/// a table that seems to need it gets a warning.
#[derive(Clone, Debug, Default)]
pub struct TableOptions {
    /// Rows to leave out at the top. Blank lines and comments do not count.
    pub skip: usize,
    /// The key's and the value's column, counted from 1.
    pub columns: Option<(usize, usize)>,
    /// What stands between columns.
    pub separator: Option<String>,
    /// What a comment line starts with. Empty if there are none.
    pub comment: Option<String>,
    /// What stands between the values of one cell. Empty if a cell is one value.
    pub value_separator: Option<String>,
    /// Whether a field may be in double quotes.
    pub quotes: Option<bool>,
    /// Whether the space round a field is dropped.
    pub trim: Option<bool>,
}

impl TableOptions {
    /// The first option that no table could meet, and what is wrong with it.
    pub(crate) fn flaw(&self) -> Option<(&'static str, &'static str)> {
        let breaks_line = |text: &Option<String>| text.iter().any(|t| t.contains(['\n', '\r']));
        let separator = self.separator.as_deref();
        Some(if matches!(self.columns, Some((0, _) | (_, 0))) {
            ("columns", "columns are counted from 1")
        } else if separator == Some("") || breaks_line(&self.separator) {
            ("separator", "a separator is at least one character, and has no line break")
        } else if self.quotes == Some(true) && separator.is_some_and(|text| text.contains('"')) {
            ("separator", "a separator cannot have a quote if fields may be in quotes")
        } else if breaks_line(&self.comment) {
            ("comment", "the mark of a comment cannot have a line break")
        } else {
            return None;
        })
    }
}

/// What a table is read for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Purpose {
    #[default]
    Dict,
    Learn,
    LearnCommand,
    StringFile,
    /// SolomonoffLib's `stringFile`, which knows no lists of one column.
    Mealy,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Layout {
    pub options: TableOptions,
    pub purpose: Purpose,
    /// The column of the costs, counted from 1.
    pub costs: Option<usize>,
    /// Whether the file's name ends in `.csv`.
    pub is_csv: bool,
}

impl Layout {
    pub fn has_quotes(&self) -> bool {
        self.options.quotes.unwrap_or(self.is_csv)
    }

    /// Samples may have the empty input, and have one output each.
    pub(super) fn is_samples(&self) -> bool {
        matches!(self.purpose, Purpose::Learn | Purpose::LearnCommand)
    }

    /// An option as this table's user would write it, for a help text.
    pub(super) fn spell(&self, name: &str, value: impl Display) -> String {
        match self.purpose {
            Purpose::Dict | Purpose::Learn => format!("`{name} = {value}`"),
            Purpose::StringFile | Purpose::Mealy => format!("`dict(…, {name} = {value})`"),
            Purpose::LearnCommand if name == "columns" => {
                format!("`--columns={}`", value.to_string().replace(['(', ' ', ')'], ""))
            }
            Purpose::LearnCommand => format!("`--{}={value}`", name.replace('_', "-")),
        }
    }

    /// The end of a help text, which says how to state that the table is right as it is.
    pub(super) fn or_confirm(&self, name: &str, value: impl Display) -> String {
        match self.purpose {
            Purpose::StringFile | Purpose::Mealy => {
                "; if this is meant, put `#![allow(unused)]` in the grammar".to_owned()
            }
            _ => format!("; {} says that this is meant", self.spell(name, value)),
        }
    }
}

/// A separator as messages call it.
pub(super) fn describe(separator: &str) -> String {
    match separator {
        "\t" => "a tab".to_owned(),
        " " => "a space".to_owned(),
        other => format!("`{other}`"),
    }
}
