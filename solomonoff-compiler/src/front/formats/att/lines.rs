//! Splits the lines of an AT&T file into states, labels and costs.

use super::Tool;
use crate::diagnostic::source::{FileId, Span};
use crate::diagnostic::{ErrorCode, Fault};
use crate::front::formats::rows::{BROKEN_ROWS, lines};
use crate::program::{Cost, cost_from};

pub(super) struct Line<'a> {
    /// Counts the `--` lines above.
    pub section: usize,
    pub state: u64,
    /// `None` marks `state` as final.
    pub arc: Option<WrittenArc<'a>>,
    /// `None` is infinite: the line only names its state.
    pub cost: Option<Cost>,
    /// How lttoolbox ends its lines.
    pub ends_in_tab: bool,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub(super) struct WrittenArc<'a> {
    pub target: u64,
    pub input: &'a str,
    pub output: &'a str,
}

const HELP: &str = "an arc is `from to input output [cost]`, and a final state is `state [cost]`";

pub(super) fn parse(
    text: &str,
    file: FileId,
    tool: Option<Tool>,
) -> Result<Vec<Line<'_>>, Vec<Fault>> {
    let spaces = match tool {
        Some(Tool::Hfst) => Spaces::Separate,
        None if text.lines().any(is_padded_final_state) => Spaces::Pad,
        _ => Spaces::Belong,
    };
    let is_acceptor = is_acceptor(text, file, spaces);
    let (mut parsed, mut faults, mut section) = (Vec::new(), Vec::new(), 0);
    let mut fields = Vec::new();
    for (line, span) in lines(text, file) {
        split(line, spaces, &mut fields);
        match fields[..] {
            [] => {}
            ["--"] => section += 1,
            _ => match parse_fields(&fields, is_acceptor) {
                Ok((state, arc, cost)) => {
                    parsed.push(Line {
                        section,
                        state,
                        arc,
                        cost,
                        ends_in_tab: line.ends_with('\t'),
                        span,
                    });
                }
                Err(_) if faults.len() == BROKEN_ROWS => break,
                Err(message) => faults.push(Fault::new(ErrorCode::File, span, message).help(HELP)),
            },
        }
    }
    if faults.is_empty() { Ok(parsed) } else { Err(faults) }
}

/// What the spaces in a line of tabs do. In a line without tabs, they separate.
#[derive(Clone, Copy, PartialEq)]
enum Spaces {
    /// They are symbols or parts of symbols, as foma writes them.
    Belong,
    /// As before, but not at the end of the line: some editor has put them there.
    Pad,
    Separate,
}

fn is_padded_final_state(line: &str) -> bool {
    line.ends_with(' ') && state(line).is_ok()
}

fn split<'a>(line: &'a str, spaces: Spaces, fields: &mut Vec<&'a str>) {
    fields.clear();
    if line.trim_ascii().is_empty() {
        return;
    }
    if spaces != Spaces::Separate && line.as_bytes().contains(&b'\t') {
        fields.extend(line.split('\t').filter(|field| !field.is_empty()));
        if !fields[0].trim_ascii().contains(' ') {
            // Spaces after the last tab are padding where no label can stand.
            if fields.len() != 4 && fields.last().is_some_and(|last| last.trim_ascii().is_empty()) {
                fields.pop();
            }
            if spaces == Spaces::Pad
                && let Some(last) = fields.last_mut()
            {
                *last = if last.trim_ascii().is_empty() { " " } else { last.trim_ascii_end() };
            }
            return;
        }
        fields.clear();
    }
    fields.extend(line.split([' ', '\t']).filter(|field| !field.is_empty()));
}

/// An acceptor's arcs have one label, so that a fourth field is a cost. Only an arc of three
/// fields gives it away.
fn is_acceptor(text: &str, file: FileId, spaces: Spaces) -> bool {
    let (mut fields, mut has_short_arc) = (Vec::new(), false);
    for (line, _) in lines(text, file) {
        split(line, spaces, &mut fields);
        match fields[..] {
            [_, _, _] => has_short_arc = true,
            [_, _, _, last] if cost(last).is_err() => return false,
            [_, _, _, _, _, ..] => return false,
            _ => {}
        }
    }
    has_short_arc
}

fn parse_fields<'a>(
    fields: &[&'a str],
    is_acceptor: bool,
) -> Result<(u64, Option<WrittenArc<'a>>, Option<Cost>), String> {
    let from = state(fields[0])?;
    let (target, input, output, written_cost) = match *fields {
        [_] => return Ok((from, None, Some(0))),
        [_, written] => return Ok((from, None, cost(written)?)),
        [_, target, label] if is_acceptor => (target, label, label, "0"),
        [_, target, label, cost] if is_acceptor => (target, label, label, cost),
        [_, _, _] => return Err("this arc has one label, and others have two".into()),
        [_, target, input, output] => (target, input, output, "0"),
        [_, target, input, output, cost] => (target, input, output, cost),
        _ => return Err(format!("this line has {} fields", fields.len())),
    };
    Ok((from, Some(WrittenArc { target: state(target)?, input, output }), cost(written_cost)?))
}

fn state(written: &str) -> Result<u64, String> {
    written.trim_ascii().parse().map_err(|_| format!("expected a state number, found {written:?}"))
}

fn cost(written: &str) -> Result<Option<Cost>, String> {
    if written == "0" {
        return Ok(Some(0));
    }
    // HFST writes the decimal mark of its user's locale.
    let number = written.trim_ascii();
    match number.parse().or_else(|_| number.replace([',', '\u{66b}'], ".").parse::<f64>()) {
        Ok(f64::INFINITY) => Ok(None),
        Ok(cost) => {
            cost_from(cost).map(Some).ok_or_else(|| format!("the cost {written} is out of range"))
        }
        Err(_) => Err(format!("expected a cost such as 0.5, found {written:?}")),
    }
}
