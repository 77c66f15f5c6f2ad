//! Tables that are valid, but whose every row suggests that they were saved in another format.

use crate::diagnostic::source::{FileId, Span};
use crate::diagnostic::{ErrorCode, Fault};
use crate::program::Symbol;
use crate::program::Table;

/// A warning, if there is cause for one. Each test stops at the first row that clears it.
pub(super) fn doubt(table: &Table, file: FileId, is_csv: bool) -> Option<Fault> {
    let Some(first) = table.rows.first() else {
        let message = "this table has no rows, so it matches nothing";
        return Some(Fault::new(ErrorCode::File, Span::new(file, 0, 0), message));
    };
    let every = |test: &dyn Fn(&[Symbol], &[Symbol]) -> bool| {
        table.rows.len() > 1 && table.rows.iter().all(|row| test(table.key(row), table.value(row)))
    };
    let is_joined_by = |separator: char| {
        every(&|key, value| {
            key.len() > 2 && key[1..key.len() - 1].contains(&separator.into()) && key == value
        })
    };
    let (quote, space) = (Symbol::from('"'), Symbol::from(' '));
    let is_quoted =
        |text: &[Symbol]| text.len() > 1 && text[0] == quote && text[text.len() - 1] == quote;

    let (message, remedy) = if !is_csv && (is_joined_by(',') || is_joined_by(';')) {
        (
            "no line has a tab, so each maps to itself, separators and all",
            "read it with `dict`, as a `.csv` file",
        )
    } else if !is_csv && every(&|key, value| is_quoted(key) && is_quoted(value)) {
        (
            "every field is in quotes, which are read as part of the text",
            "read it with `dict`, as a `.csv` file",
        )
    } else if is_csv && every(&|_, value| value.first() == Some(&space)) {
        (
            "every value starts with a space, which is part of it",
            "remove the spaces after the separators",
        )
    } else if every(&|_, value| value.is_empty()) {
        ("every value is empty", "for a list of words, remove the separator that ends each line")
    } else {
        return None;
    };
    let help = format!(
        "{remedy}; if this is meant, give `dict` its `columns`, or add `#![allow(unused)]`"
    );
    Some(Fault::new(ErrorCode::File, first.span, message).help(help))
}
