//! `solomonoff export`.

use crate::arguments::{Export, Format};
use crate::outcome::{Failure, Outcome, Status, print};
use crate::{progress, report};
use solomonoff_compiler::internal;
use std::io::ErrorKind;
use std::path::Path;

pub fn export(arguments: &Export) -> Outcome {
    if arguments.to == Format::Rust && arguments.construction.is_some() {
        let message =
            "`--construction` gives an automaton to look at, which `--to rust` cannot run";
        return Err(Failure::Message(message.to_owned()));
    }
    if arguments.to != Format::Rust && arguments.crate_path.is_some() {
        return Err(Failure::Message("`--crate-path` applies only to `--to rust`".to_owned()));
    }
    let grammar = arguments.source.open()?;
    let canonical = |path: &Path| path.canonicalize().ok();
    if let Some(output) = arguments.output.as_deref().and_then(canonical)
        && arguments.source.grammar.as_ref().and_then(|path| canonical(path.as_ref()))
            == Some(output)
    {
        return Err(Failure::Message("the output file is the grammar itself".to_owned()));
    }
    let (construction, crate_path) =
        (arguments.construction.map(Into::into), arguments.crate_path.as_deref());
    let export = || internal::export(&grammar, arguments.to.into(), construction, crate_path);
    let (text, warnings) = progress::during("exporting", export)?;
    report::warnings(&warnings);
    match &arguments.output {
        Some(path) if arguments.check => return compare(path, &text),
        Some(path) => std::fs::write(path, text).map_err(|error| {
            Failure::Message(format!("cannot write {}: {error}", path.display()))
        })?,
        None => print(text)?,
    }
    Ok(Status::Success)
}

/// Line endings do not count, since version control may change them.
fn compare(path: &Path, fresh: &str) -> Outcome {
    let problem = match std::fs::read(path) {
        Ok(stored) if String::from_utf8_lossy(&stored).lines().eq(fresh.lines()) => {
            return Ok(Status::Success);
        }
        Ok(_) => "is stale",
        Err(error) if error.kind() == ErrorKind::NotFound => "is missing",
        Err(error) => return Err(Failure::reading(path.display(), &error)),
    };
    report::plain(&format!("{} {problem}: run this again without `--check`\n", path.display()));
    Ok(Status::Rejected)
}
