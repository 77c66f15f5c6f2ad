//! Whether labels are names or numbers. A file does not say, and `fstprint` writes either.

use super::lines::Line;
use super::{LabelKind, Options, SymbolTable};
use crate::diagnostic::{ErrorCode, Fault};

/// Whether the input labels, and the output labels, are numbers. Adds a warning if the other
/// reading is possible too.
pub(super) fn numeric_sides(
    lines: &[Line],
    options: &Options,
    warnings: &mut Vec<Fault>,
) -> Result<[bool; 2], Fault> {
    if let Some(kind) = options.labels {
        return Ok([!matches!(kind, LabelKind::Text | LabelKind::Hex); 2]);
    }
    let is_word = |label: &str| label.parse::<u64>().is_err();
    match options.tables() {
        [Some(input), Some(output)] => Ok(with_tables(lines, [input, output], options, warnings)),
        _ if find(lines, |_, label| is_word(label)).is_some() => Ok([false; 2]),
        _ => without_tables(lines, warnings).map(|()| [false; 2]),
    }
}

/// The first line with a label that is wanted, and that label. `wanted` is given its side too.
pub(super) fn find<'l, 'a>(
    lines: &'l [Line<'a>],
    wanted: impl Fn(usize, &str) -> bool,
) -> Option<(&'l Line<'a>, &'a str)> {
    lines.iter().find_map(|line| match line.arc? {
        arc if wanted(0, arc.input) => Some((line, arc.input)),
        arc if wanted(1, arc.output) => Some((line, arc.output)),
        _ => None,
    })
}

fn without_tables(lines: &[Line], warnings: &mut Vec<Fault>) -> Result<(), Fault> {
    let help = "in `att(…)`, say `labels = utf8` if they are bytes of UTF-8, as Pynini's are; or give \
        their table as `symbols = \"f.syms\"` (the command takes `--input-symbols`); or say \
        `labels = code_points`, `labels = hex` or `labels = text`";
    let fault = |line: &Line, message| Fault::new(ErrorCode::File, line.span, message).help(help);
    if let Some((line, _)) = find(lines, |_, label| label.len() > 1) {
        return Err(fault(line, "the labels are numbers, and there is no symbol table"));
    }
    if let Some((line, _)) = find(lines, |_, _| true) {
        warnings.push(fault(line, "every label is a digit, and is read as that digit"));
    }
    Ok(())
}

fn with_tables(
    lines: &[Line],
    tables: [&SymbolTable; 2],
    options: &Options,
    warnings: &mut Vec<Fault>,
) -> [bool; 2] {
    let symbol = |side: usize, label: &str| match label.parse().ok()? {
        0 => Some(tables[side].symbol(0).unwrap_or("<eps>")),
        number => tables[side].symbol(number),
    };
    let every = |test: &dyn Fn(usize, &str) -> bool| {
        [0, 1]
            .map(|wanted| find(lines, |side, label| side == wanted && !test(side, label)).is_none())
    };
    let are_numbers = every(&|_, label| label.parse::<u64>().is_ok());
    let are_ids = every(&|side, label| symbol(side, label).is_some());
    let are_names = every(&|side, label| tables[side].has(label));

    if are_numbers == [true; 2] {
        if are_names != [true; 2] {
            return [true; 2];
        }
        if are_ids != [true; 2] {
            return [false; 2];
        }
        if let Some((line, label)) = find(lines, |side, label| symbol(side, label) != Some(label)) {
            let message = format!(
                "the label {label} is read as a number in the symbol table, but is also a symbol there"
            );
            let help = "in `att(…)`, `labels = text` reads symbols, as `fstcompile` does when given the \
                table; `labels = ids` reads numbers, as `fstprint` writes them without it";
            warnings.push(Fault::new(ErrorCode::File, line.span, message).help(help));
        }
        return [true; 2];
    }
    // Given one table, `fstprint` writes symbols on that side and numbers on the other.
    let is_numeric = [0, 1].map(|side| are_ids[side] && !are_names[side]);
    let is_missing = |side: usize, label: &str| {
        let is_special = label.len() > 1 && label.starts_with(['@', '<']);
        let has_own_table = [&options.input_symbols, &options.output_symbols][side].is_some();
        !is_numeric[side]
            && (has_own_table || are_numbers[side])
            && !is_special
            && options.epsilon.as_deref() != Some(label)
            && !tables[side].has(label)
    };
    if let Some((line, label)) = find(lines, is_missing) {
        let message =
            format!("the label `{label}` is not in the symbol table, and is read as text");
        let help = "check the table; `labels = text` in `att(…)` says that this is meant";
        warnings.push(Fault::new(ErrorCode::File, line.span, message).help(help));
    }
    is_numeric
}
