//! Labels that are valid, but were likely meant in another way.

use super::graph::Graph;
use super::labels::{Label, hex_byte};
use super::lines::Line;
use super::numbering::find;
use super::{LabelKind, Options};
use crate::diagnostic::quote::plain;
use crate::diagnostic::{ErrorCode, Fault};

/// Names for the empty label that no tool knows without a symbol table.
const OTHER_EPSILONS: [&str; 9] =
    ["EPS", "eps", "<EPS>", "<EPSILON>", "<Epsilon>", "EPSILON", "@EPS@", "@EPSILON@", "NULL"];

pub(super) fn of_lines(lines: &[Line], options: &Options) -> impl Iterator<Item = Fault> {
    [hexadecimal(lines, options), spaced(lines, options), unknown_epsilon(lines, options)]
        .into_iter()
        .flatten()
}

fn hexadecimal(lines: &[Line], options: &Options) -> Option<Fault> {
    if options.labels.is_some() {
        return None;
    }
    let byte = |wanted: &dyn Fn(&str, u8) -> bool| {
        find(lines, |_, label| hex_byte(label).is_some_and(|byte| wanted(label, byte)))
    };
    let (line, label) = byte(&|label, _| label.len() > 2).or_else(|| {
        // `be` is a word and `10` a number, but `9D` is neither.
        let mixed = |label: &str| label.bytes().filter(u8::is_ascii_digit).count() == 1;
        let sure = byte(&|label, _| mixed(label));
        let is_other = |label: &str| hex_byte(label).is_none() && !label.starts_with(['@', '<']);
        let are_all_bytes = || find(lines, |_, label| is_other(label)).is_none();
        let spell_a_character = || {
            byte(&|_, byte| (0x80..0xC0).contains(&byte)).is_some()
                && byte(&|_, byte| (0xC2..0xF5).contains(&byte)).is_some()
                && find(lines, |_, label| label.len() > 1 && is_other(label)).is_none()
        };
        let likely =
            sure.or_else(|| byte(&|label, _| label.bytes().all(|b| b.is_ascii_uppercase())))?;
        (sure.is_some() && are_all_bytes() || spell_a_character()).then_some(likely)
    })?;
    let message =
        format!("the label `{label}` looks like a byte in hexadecimal, and is read as text");
    let help =
        "in `att(…)`, `labels = hex` reads such bytes; `labels = text` says that this is meant";
    Some(Fault::new(ErrorCode::File, line.span, message).help(help))
}

fn spaced(lines: &[Line], options: &Options) -> Option<Fault> {
    if options.tool.is_some() {
        return None;
    }
    let is_padded = |label: &str| match label.rsplit_once(' ') {
        Some((_, last)) => label.starts_with(' ') || last.is_empty() || last.parse::<f64>().is_ok(),
        None => false,
    };
    let (line, label) = find(lines, |_, label| label.len() > 1 && is_padded(label))?;
    let message = format!("the label {label:?} has a space, which is part of it as in foma");
    let help = "remove it; or in `att(…)`, `tool = hfst` ends a label at a space, and `tool = foma` \
        says that this is meant";
    Some(Fault::new(ErrorCode::File, line.span, message).help(help))
}

fn unknown_epsilon(lines: &[Line], options: &Options) -> Option<Fault> {
    if options.epsilon.is_some() || options.tables()[0].is_some() {
        return None;
    }
    let (line, label) = find(lines, |_, label| label.len() > 2 && OTHER_EPSILONS.contains(&label))?;
    if find(lines, |_, label| matches!(label, "@0@" | "<eps>" | "<epsilon>")).is_some() {
        return None;
    }
    let help = format!(
        "in `att(…)`, `epsilon = {label:?}` makes it the empty label; `epsilon = \"@0@\"` says that \
         this is meant"
    );
    Some(Fault::new(ErrorCode::File, line.span, format!("`{label}` is read as text")).help(help))
}

/// Code points that would make a character if they were bytes of UTF-8.
pub(super) fn of_code_points(graph: &Graph, options: &Options) -> Option<Fault> {
    if options.labels != Some(LabelKind::CodePoints) || options.tables()[0].is_some() {
        return None;
    }
    let arcs = || graph.states.iter().flatten();
    let symbols = || {
        arcs().flat_map(|arc| [&arc.input, &arc.output].map(|label| (arc, label))).filter_map(
            |(arc, label)| match label {
                Label::Text(text) => Some((arc, *text.first()?)),
                _ => None,
            },
        )
    };
    if symbols().any(|(_, symbol)| symbol > 0xFF) {
        return None;
    }
    let within = |label: &Label, first, last| matches!(label, Label::Text(text) if text.first().is_some_and(|s| (first..=last).contains(s)));
    let continues: Vec<[bool; 2]> = (graph.states.iter())
        .map(|arcs| {
            let input = arcs.iter().any(|arc| within(&arc.input, 0x80, 0xBF));
            [input, arcs.iter().any(|arc| within(&arc.output, 0x80, 0xBF))]
        })
        .collect();
    let lead = arcs().find(|arc| {
        let [input, output] = arc.target.map_or([false; 2], |target| continues[target]);
        input && within(&arc.input, 0xC2, 0xF4) || output && within(&arc.output, 0xC2, 0xF4)
    })?;
    let message = "these labels look like bytes of UTF-8, and each is read as a character";
    let help = "`labels = utf8` reads them as bytes; if this is meant, add `#![allow(unused)]`";
    Some(Fault::new(ErrorCode::File, lead.span, message).help(help))
}

/// foma cuts its input on the symbols that it only writes too, and HFST does not. This finds such
/// a symbol that the input could spell, in a file that is written as foma writes.
pub(super) fn of_output_symbols(text: &str, lines: &[Line], graph: &Graph) -> Option<Fault> {
    let arc = graph.states.iter().flatten().find(|arc| {
        let Label::Text(symbol) = &arc.output else { return false };
        let alphabet = &graph.alphabets[arc.section];
        symbol.len() > 1
            && !alphabet.long_inputs.contains(symbol)
            && symbol.iter().all(|character| alphabet.read_characters.contains(character))
    })?;
    let is_fomas = |line: &Line| {
        let written = &text[line.span.start as usize..line.span.end as usize];
        written.matches('\t').count() == if line.arc.is_some() { 3 } else { 0 }
    };
    let Label::Text(symbol) = &arc.output else { return None };
    lines.iter().all(is_fomas).then(|| {
        let message = format!(
            "foma takes {:?} in the input as one symbol, and here it is a character at a time",
            plain(symbol)
        );
        let help = "in `att(…)`, `tool = foma` cuts the input as foma does; `tool = hfst` says that \
            this is meant";
        Fault::new(ErrorCode::File, arc.span, message).help(help)
    })
}
