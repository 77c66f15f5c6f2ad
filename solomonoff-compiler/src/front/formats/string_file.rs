//! `string_file`: tables in the format of Pynini and Thrax.

use super::doubts::doubt;
use super::rows::{BROKEN_ROWS, lines, push_symbols};
use crate::diagnostic::source::{FileId, Span};
use crate::diagnostic::{ErrorCode, Fault};
use crate::program::Symbol;
use crate::program::{Expr, Program, Table};
use std::borrow::Cow;

/// The table, and a warning if it may not have been read as its author meant.
pub(crate) fn read(
    text: &str,
    file: FileId,
    as_bytes: bool,
) -> Result<(Table, Option<Fault>), Vec<Fault>> {
    let (mut table, mut costs, mut faults) = (Table::default(), Vec::new(), Vec::new());
    for (line, span) in lines(text, file) {
        let line = without_comment(line);
        if line.is_empty() {
            continue;
        }
        match read_row(&mut table, &line, span, as_bytes) {
            Ok(cost) => costs.extend(cost),
            Err(fault) if faults.len() < BROKEN_ROWS => faults.push(fault),
            Err(_) => break,
        }
    }
    if !faults.is_empty() {
        return Err(faults);
    }
    if costs.iter().any(|&cost| cost != 0.0) {
        table.costs = costs;
    }
    let warning = doubt(&table, file, false);
    Ok((table, warning))
}

/// Adds the row and gives its cost. A row of infinite cost is no row.
fn read_row(
    table: &mut Table,
    line: &str,
    span: Span,
    as_bytes: bool,
) -> Result<Option<f64>, Fault> {
    let (key, rest) = line.split_once('\t').unwrap_or((line, line));
    let (value, cost) = match rest.split_once('\t') {
        None => (rest, 0.0),
        Some((_, cost)) if cost.trim_ascii_end().contains('\t') => {
            let fault = Fault::new(ErrorCode::File, span, "this row has more than three columns");
            return Err(fault.help("the columns are key, value and cost; `dict` can pick others"));
        }
        Some((value, cost)) => (value, parse_cost(cost, span)?),
    };
    if cost == f64::INFINITY {
        return Ok(None);
    }
    push_field(table.symbols(), key, span, as_bytes)?;
    let value_at = table.symbols().len();
    push_field(table.symbols(), value, span, as_bytes)?;
    table.end_row(value_at, 0, span);
    Ok(Some(cost))
}

fn parse_cost(written: &str, span: Span) -> Result<f64, Fault> {
    match written.trim() {
        "" => Ok(0.0),
        written => written.parse().ok().filter(|cost: &f64| !cost.is_nan()).ok_or_else(|| {
            Fault::new(ErrorCode::File, span, format!("the cost {written:?} is not a number"))
                .help("the third column is a cost, written as in `-1.5`")
        }),
    }
}

/// Lower costs get higher weights, and the cost 0 the weight 0. All of a program's tables are
/// ranked together, so that the lowest cost wins across files too.
pub(crate) fn weigh_by_rank(program: &mut Program) {
    let mut tables: Vec<&mut Table> = Vec::new();
    for node in &mut program.nodes {
        if let Expr::Table(table) = &mut node.expr {
            tables.push(table);
        }
    }
    let mut distinct: Vec<f64> =
        tables.iter().flat_map(|table| &table.costs).copied().chain([0.0]).collect();
    distinct.sort_by(f64::total_cmp);
    distinct.dedup();
    let rank = |cost: f64| distinct.partition_point(|&other| other < cost) as i32;
    for table in tables {
        for (row, &cost) in table.rows.iter_mut().zip(&table.costs) {
            row.weight = rank(0.0) - rank(cost);
        }
    }
}

/// `#` starts a comment, which takes the space before it along, and `\#` is the character.
fn without_comment(line: &str) -> Cow<'_, str> {
    if !line.as_bytes().contains(&b'#') {
        return Cow::Borrowed(line);
    }
    let comment = line.match_indices('#').find(|&(at, _)| !line[..at].ends_with('\\'));
    Cow::Owned(comment.map_or(line, |(at, _)| line[..at].trim_ascii_end()).replace("\\#", "#"))
}

fn push_field(
    symbols: &mut Vec<Symbol>,
    field: &str,
    span: Span,
    as_bytes: bool,
) -> Result<(), Fault> {
    let (bytes, length) = (field.as_bytes(), field.len());
    let (mut plain_from, mut at) = (0, 0);
    while at < length {
        if !matches!(bytes[at], b'\\' | b'[' | b']') {
            at += 1;
            continue;
        }
        push_symbols(symbols, &field[plain_from..at], as_bytes);
        let (symbol, width) = match bytes[at..] {
            [b'\\', escaped @ (b'\\' | b'[' | b']'), ..] => (Some(escaped.into()), 2),
            [b'\\', b'n', ..] => (Some('\n'.into()), 2),
            [b'\\', b'r', ..] => (Some('\r'.into()), 2),
            [b'\\', b't', ..] => (Some('\t'.into()), 2),
            [b'\\', ..] => (Some('\\'.into()), 1),
            _ => bracketed(&field[at..], span, as_bytes)?,
        };
        symbols.extend(symbol);
        at += width;
        plain_from = at;
    }
    push_symbols(symbols, &field[plain_from..], as_bytes);
    Ok(())
}

/// The symbol that `[97]` or `[0x61]` stands for, none for `[0]`, and the length of that text.
fn bracketed(text: &str, span: Span, as_bytes: bool) -> Result<(Option<Symbol>, usize), Fault> {
    let help = r"write `\[` and `\]` for the brackets themselves";
    let Some((inside, _)) = text.strip_prefix('[').and_then(|rest| rest.split_once(']')) else {
        return Err(
            Fault::new(ErrorCode::File, span, "this row has an unmatched bracket").help(help)
        );
    };
    let number = match inside.as_bytes() {
        [b'0', b'x' | b'X', ..] => Symbol::from_str_radix(&inside[2..], 16),
        [b'0', ..] => Symbol::from_str_radix(inside, 8),
        _ => inside.parse(),
    };
    let exists =
        |&number: &Symbol| if as_bytes { number < 256 } else { char::from_u32(number).is_some() };
    match number.ok().filter(exists) {
        Some(number) => Ok((Some(number).filter(|&number| number != 0), inside.len() + 2)),
        None => {
            let message = format!("`[{inside}]` is a generated symbol, which is no character");
            Err(Fault::new(ErrorCode::Unsupported, span, message).help(help))
        }
    }
}
