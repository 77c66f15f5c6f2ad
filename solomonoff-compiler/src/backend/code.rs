//! Planned code as the arms that `__table!` makes a `match` of.

use crate::plan::code::{Code, Move, Row, Sum};
use std::ops::RangeInclusive;

/// A line for each row, such as `0 => { 192 => ([2]), _ => ([] [0 1]), } (),`. The last row and
/// the last arm of each are `_`, which spares a comparison.
pub(super) fn source(Code { rows, home: (home, outputs) }: &Code) -> String {
    let (remembers, outputs) = (rows.iter().any(Row::remembers), outputs.escape_ascii());
    let mut source = format!("{remembers} {home}\n    b\"{outputs}\"\n{{\n");
    for (index, row) in rows.iter().enumerate() {
        let states = if index + 1 == rows.len() { "_".to_owned() } else { range(&row.states) };
        source += &format!("    {states} => {{ ");
        for arm in &row.arms {
            let bytes: Vec<String> = arm.bytes.iter().map(range).collect();
            source += &format!("{} => {}, ", bytes.join(" | "), action(&arm.action));
        }
        source += &format!("_ => {}, }} {},\n", action(&row.otherwise), action(&row.end));
    }
    source + "}"
}

fn range<T: Copy + Into<u32>>(range: &RangeInclusive<T>) -> String {
    let (first, last): (u32, u32) = ((*range.start()).into(), (*range.end()).into());
    if first == last { first.to_string() } else { format!("{first}..={last}") }
}

fn action(action: &Move) -> String {
    format!("({})", action.iter().map(sum).collect::<Vec<_>>().join(" "))
}

/// Factors of zero at the end are left out.
fn sum(factors: &Sum) -> String {
    let count = factors.iter().rposition(|&factor| factor != 0).map_or(0, |last| last + 1);
    let factors: Vec<String> = factors[..count].iter().map(u32::to_string).collect();
    format!("[{}]", factors.join(" "))
}
