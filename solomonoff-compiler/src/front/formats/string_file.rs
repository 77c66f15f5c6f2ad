//! `string_file`: tables in the format of Pynini and Thrax.

use super::doubts::{Cell, Doubts, Kind};
use super::layout::{Layout, Purpose};
use super::rows::{BROKEN_ROWS, lines, push_symbols};
use crate::diagnostic::source::{FileId, Span};
use crate::diagnostic::{ErrorCode, Fault};
use crate::ordered::Sort;
use crate::program::{Expr, Program, Symbol, Table};
use std::borrow::Cow;

/// The table, and warnings where it may not have been read as its author meant.
pub(crate) fn read(
    text: &str,
    file: FileId,
    as_bytes: bool,
) -> Result<(Table, Vec<Fault>), Vec<Fault>> {
    let layout = Layout { purpose: Purpose::StringFile, ..Layout::default() };
    let mut doubts = Doubts::new(text, file, &layout, "\t");
    let (mut table, mut costs, mut faults) = (Table::default(), Vec::new(), Vec::new());
    for (line, span) in lines(text, file) {
        let line = without_comment(line, span, &mut doubts);
        if line.is_empty() {
            continue;
        }
        match read_row(&mut table, &line, span, as_bytes, &mut doubts) {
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
    Ok((table, doubts.warnings()))
}

/// Adds the row and gives its cost. A row of infinite cost is no row.
fn read_row(
    table: &mut Table,
    line: &str,
    span: Span,
    as_bytes: bool,
    doubts: &mut Doubts,
) -> Result<Option<f64>, Fault> {
    let (key, rest) = line.split_once('\t').unwrap_or((line, line));
    let (value, cost) = match rest.split_once('\t') {
        None => (rest, 0.0),
        Some((_, cost)) if cost.trim_ascii_end().contains('\t') => {
            let fault = Fault::new(ErrorCode::File, span, "this row has more than three columns");
            return Err(fault.help("the columns are key, value and cost; `dict` can pick others"));
        }
        Some((value, cost)) => {
            // A cost with a sign or a fraction is no value that slipped into the third column.
            if !cost.trim_ascii().is_empty() && !cost.contains(['.', '-']) {
                doubts.further_column(value, span);
            }
            (value, parse_cost(cost, value, span)?)
        }
    };
    if key.len() == line.len() {
        doubts.entry(Cell::bare(key), span);
    } else {
        doubts.pair(Cell::bare(key), Cell::bare(value), span);
    }
    if cost == f64::INFINITY {
        return Ok(None);
    }
    push_field(table.symbols(), key, span, as_bytes)?;
    let value_at = table.symbols().len();
    push_field(table.symbols(), value, span, as_bytes)?;
    table.end_row(value_at, 0, span);
    Ok(Some(cost))
}

fn parse_cost(written: &str, value: &str, span: Span) -> Result<f64, Fault> {
    match written.trim() {
        "" => Ok(0.0),
        written => written.parse().ok().filter(|cost: &f64| !cost.is_nan()).ok_or_else(|| {
            let help = match value.trim() {
                "" => "the third column is a cost; if this is the value, put one tab before it",
                _ => "the third column is a cost, written as in `-1.5`",
            };
            Fault::new(ErrorCode::File, span, format!("the cost {written:?} is not a number"))
                .help(help)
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
    distinct.order_by(f64::total_cmp);
    distinct.dedup();
    let rank = |cost: f64| distinct.partition_point(|&other| other < cost) as i32;
    for table in tables {
        for (row, &cost) in table.rows.iter_mut().zip(&table.costs) {
            row.weight = rank(0.0) - rank(cost);
        }
    }
}

/// `#` starts a comment, which takes the space before it along, and `\#` is the character.
fn without_comment<'a>(line: &'a str, span: Span, doubts: &mut Doubts) -> Cow<'a, str> {
    if !line.as_bytes().contains(&b'#') {
        return Cow::Borrowed(line);
    }
    let Some((at, _)) = line.match_indices('#').find(|&(at, _)| !line[..at].ends_with('\\')) else {
        return Cow::Owned(line.replace("\\#", "#"));
    };
    let (kept, comment) = (&line[..at], &line[at + 1..]);
    if cuts_row(kept, comment) {
        doubts.note(Kind::Comment, span, |_| {
            let message = "`#` starts a comment, so the rest of this row is not read";
            (message.into(), r"write `\#` for the character, or ` # ` before a comment".into())
        });
    }
    Cow::Owned(kept.trim_ascii_end().replace("\\#", "#"))
}

/// Whether a `#` between these two texts is more likely part of a key or a value.
fn cuts_row(before: &str, after: &str) -> bool {
    match (before.trim_ascii().is_empty(), before.split_once('\t')) {
        // The key is `#` itself. With more after it, this is a row that was commented out.
        (true, _) => after.strip_prefix('\t').is_some_and(|rest| !rest.trim_ascii().is_empty()),
        _ if !before.ends_with([' ', '\t']) => true,
        // In the key, as in `issue #1`.
        (_, None) => after.contains('\t'),
        // At the start of the value, as in `#fff`, or later, as in `issue #1`.
        (_, Some((_, ""))) => !after.starts_with(' '),
        (_, Some(_)) => before.ends_with(' ') && after.starts_with(|c: char| c.is_ascii_digit()),
    }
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
        if bytes[at] == b'\\' {
            let (character, width) = escape(&bytes[at..]);
            symbols.push(character.into());
            at += width;
        } else {
            let mut labels = Vec::new();
            while at < length && matches!(bytes[at], b'[' | b']') {
                at += bracketed(&field[at..], &mut labels, span, as_bytes)?;
            }
            symbols.extend(if as_bytes { labels } else { characters(&labels) });
        }
        plain_from = at;
    }
    push_symbols(symbols, &field[plain_from..], as_bytes);
    Ok(())
}

/// What the backslash at the start of `bytes` stands for, and how many bytes that takes.
fn escape(bytes: &[u8]) -> (u8, usize) {
    match bytes {
        [_, escaped @ (b'\\' | b'[' | b']'), ..] => (*escaped, 2),
        [_, b'n', ..] => (b'\n', 2),
        [_, b'r', ..] => (b'\r', 2),
        [_, b't', ..] => (b'\t', 2),
        _ => (b'\\', 1),
    }
}

/// Pynini's labels are bytes unless it is told otherwise, so those that spell a character in UTF-8
/// are that character. Any other is a code point.
fn characters(labels: &[Symbol]) -> Vec<Symbol> {
    let mut characters = Vec::new();
    for run in labels.chunk_by(|&a, &b| a < 256 && b < 256) {
        if run[0] >= 256 {
            characters.push(run[0]);
            continue;
        }
        for chunk in Vec::from_iter(run.iter().map(|&label| label as u8)).utf8_chunks() {
            characters.extend(chunk.valid().chars().map(Symbol::from));
            characters.extend(chunk.invalid().iter().copied().map(Symbol::from));
        }
    }
    characters
}

/// Appends the labels of `[97]`, `[0x61]`, `[a]` or `[a b]`, and gives the length of that text.
fn bracketed(
    text: &str,
    labels: &mut Vec<Symbol>,
    span: Span,
    as_bytes: bool,
) -> Result<usize, Fault> {
    let refuse = |code, message: String| {
        Err(Fault::new(code, span, message)
            .help(r"write `\[` and `\]` for the brackets themselves"))
    };
    let (bytes, mut inside, mut at) = (text.as_bytes(), Vec::new(), 1);
    loop {
        let (byte, width) = match bytes[at..] {
            [b']', ..] if bytes[0] == b'[' => break,
            [b'\\', ..] => escape(&bytes[at..]),
            [byte, ..] if byte != b'[' && bytes[0] == b'[' => (byte, 1),
            _ => return refuse(ErrorCode::File, "this row has an unmatched bracket".into()),
        };
        inside.push(byte);
        at += width;
    }
    let written = &text[1..at];
    let number = match written.as_bytes() {
        [b'0', b'x' | b'X', ..] => Symbol::from_str_radix(&written[2..], 16),
        [b'0', ..] => Symbol::from_str_radix(written, 8),
        _ => written.parse(),
    };
    let tokens = || inside.split(|&byte| byte == b' ');
    match number {
        Ok(0) => {}
        Ok(number @ ..256) => labels.push(number),
        Ok(number) if !as_bytes && char::from_u32(number).is_some() => labels.push(number),
        Err(_) if tokens().all(|token| token.len() == 1) => {
            labels.extend(tokens().map(|token| Symbol::from(token[0])));
        }
        _ => {
            let message = format!("`[{written}]` is a generated symbol, which is no character");
            return refuse(ErrorCode::Unsupported, message);
        }
    }
    Ok(at + 1)
}
