//! `solomonoff explain`.

use crate::arguments::Explain;
use crate::outcome::{Failure, Outcome, Status, print};
use crate::{progress, report, source};
use solomonoff_compiler::internal::{self, Explanation, Reading};
use solomonoff_compiler::{Error, ErrorCode, Grammar};
use unicode_width::UnicodeWidthStr;

/// A longer cell pushes its own row out, and leaves the others alone.
const WIDEST_TEXT: usize = 32;

pub fn explain(mut arguments: Explain) -> Outcome {
    let operand = arguments.input.is_none().then(|| arguments.source.take_operand()).flatten();
    let grammar = arguments.source.open()?;
    let Some(input) = arguments.input.or(operand) else {
        return Err(Failure::Message("no input: give the text after the grammar".to_owned()));
    };
    // With a conflict there are still paths to show, and they help to find its cause.
    let verdict = match source::function(&grammar) {
        Err(Failure::Grammar(errors))
            if errors.diagnostics().iter().all(|error| error.code() == ErrorCode::Conflict) =>
        {
            report::failure(errors.into())
        }
        compiled => compiled.map(|_| Status::Success)?,
    };
    match show(&grammar, input.as_encoded_bytes()) {
        Err(_) if verdict == Status::Failed => Ok(verdict),
        outcome => outcome.map(|status| status.max(verdict)),
    }
}

pub fn show(grammar: &Grammar, input: &[u8]) -> Outcome {
    let (text, status) = words(progress::during("tracing", || internal::explain(grammar, input))?);
    print(text).map(|()| status).map_err(|failure| failure.after(status))
}

fn words(explanation: Explanation) -> (String, Status) {
    match explanation {
        Explanation::Accepted(readings) => {
            (readings.iter().map(table).collect::<Vec<_>>().join("\nor\n\n"), Status::Success)
        }
        Explanation::Rejected { at, before, found, expected, may_end } => {
            let end = "the end of the input";
            let expected = match (expected, may_end) {
                (Some(set), true) => format!("{set} or {end}"),
                (Some(set), false) => set,
                (None, true) => end.to_owned(),
                (None, false) => "nothing: the grammar accepts no input".to_owned(),
            };
            let (error, found) = (Error::Rejected { at }, found.as_deref().unwrap_or(end));
            let text =
                format!("{error}\nafter     {before}\nfound     {found}\nexpected  {expected}\n");
            (text, Status::Rejected)
        }
        Explanation::RejectedLater { before, place, rejection } => {
            let (before, (rejection, status)) = (table(&before), words(*rejection));
            (format!("{before}\nThe stage at {place} is given that output:\n{rejection}"), status)
        }
        Explanation::InvalidUtf8(at) => {
            (format!("{}\n", Error::InvalidUtf8 { at }), Status::Rejected)
        }
    }
}

fn table(reading: &Reading) -> String {
    let mut rows = vec![["reads", "writes", "at", "by"]];
    for (stage, steps) in reading.stages.iter().enumerate() {
        rows.extend((stage > 0).then_some([">>", "", "", ""]));
        for step in steps {
            let mut texts = [&step.reads[..], &step.writes[..]];
            if step.pieces.is_empty() {
                rows.push([texts[0], texts[1], "", ""]);
            }
            for (place, piece) in &step.pieces {
                let [reads, writes] = std::mem::take(&mut texts);
                rows.push([reads, writes, place, piece]);
            }
        }
    }
    let widest = |column: usize| rows.iter().map(|row| row[column].width()).max().unwrap_or(0);
    let widths = [widest(0).min(WIDEST_TEXT), widest(1).min(WIDEST_TEXT), widest(2), 0];
    let line = |row: &[&str; 4]| {
        let pad = |(cell, width): (&&str, usize)| {
            format!("{cell}{}", " ".repeat(2 + width.saturating_sub(cell.width())))
        };
        row.iter().zip(widths).map(pad).collect::<String>().trim_end().to_owned() + "\n"
    };
    rows.iter().map(line).collect::<String>() + &format!("\noutput {}\n", reading.output)
}
