//! `solomonoff run`.

mod function;
mod input;
mod record;
mod relation;
mod whole;

pub use input::BOM;
pub use record::{Ending, Format};

use crate::arguments::Run;
use crate::outcome::{Failure, Outcome, Status};
use crate::{report, source};
use input::Input;
use solomonoff_compiler::internal;
use std::path::PathBuf;
use std::sync::Arc;

pub fn run(mut arguments: Run) -> Outcome {
    let first = arguments.source.take_operand().map(PathBuf::from);
    let files = first.into_iter().chain(arguments.files).collect();
    let ending = match (arguments.whole, arguments.null_data) {
        (true, _) => Ending::File,
        (_, true) => Ending::Nul,
        _ => Ending::Newline,
    };
    let format = |bytes| Format { ending, bytes, json: arguments.json, edits: arguments.edits };
    if arguments.all {
        let grammar = internal::split_at(arguments.source.open()?, ending.byte());
        let compiled = source::relation(&grammar)?;
        let format = format(compiled.is_over_bytes());
        return each_file(files, |input| relation::run(&compiled, format, input));
    }
    let compiled = arguments.source.function(ending.byte(), arguments.edits)?;
    if arguments.edits
        && compiled.aligner::<str>().is_none()
        && compiled.aligner::<[u8]>().is_none()
    {
        let message = "this table was saved without its edits; build it again without `--strip`";
        return Err(Failure::Message(message.to_owned()));
    }
    let format = format(compiled.as_bytes().is_some());
    if arguments.whole && !arguments.json {
        return each_file(files, |input| whole::run(&compiled, input));
    }
    let compiled = Arc::new(compiled);
    each_file(files, |input| function::run(&compiled, format, input))
}

/// A file that cannot be read does not keep the others from their turn.
fn each_file(mut files: Vec<PathBuf>, run: impl Fn(Input) -> Outcome) -> Outcome {
    if files.is_empty() {
        files.push(PathBuf::from("-"));
    }
    let mut worst = Status::Success;
    for path in files {
        worst = worst.max(match Input::open(&path).and_then(&run) {
            Err(Failure::ClosedPipe(status)) => return Ok(worst.max(status)),
            outcome => outcome.unwrap_or_else(report::failure),
        });
    }
    Ok(worst)
}
