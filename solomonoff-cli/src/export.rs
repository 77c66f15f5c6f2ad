//! `solomonoff export`.

use crate::arguments::{Export, Format};
use crate::outcome::{Failure, Outcome, Status, print};
use crate::{progress, report};
use solomonoff_compiler::internal;
use std::io::{ErrorKind, IsTerminal};
use std::path::Path;

pub fn export(arguments: &Export) -> Outcome {
    if arguments.to == Format::Rust && arguments.construction.is_some() {
        let message =
            "`--construction` gives an automaton to look at, which `--to rust` cannot run";
        return Err(Failure::Message(message.to_owned()));
    }
    if arguments.to == Format::Fst && arguments.construction.is_some() {
        return Err(Failure::Message(
            "`--construction` does not go with `--to fst`; `--to att` writes it for OpenFst"
                .to_owned(),
        ));
    }
    if arguments.to == Format::Fst && arguments.output.is_none() && std::io::stdout().is_terminal()
    {
        return Err(Failure::Message(
            "`--to fst` writes a binary file; name it with `-o`".to_owned(),
        ));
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
    let export = || match arguments.to.as_text() {
        Some(format) => internal::export(&grammar, format, construction, crate_path)
            .map(|(text, warnings)| (text.into_bytes(), warnings)),
        None => internal::export_fst(&grammar),
    };
    let (file, warnings) = progress::during("exporting", export)?;
    report::warnings(&warnings);
    match &arguments.output {
        Some(path) if arguments.check => return compare(path, &file),
        Some(path) => std::fs::write(path, file).map_err(|error| {
            Failure::Message(format!("cannot write {}: {error}", path.display()))
        })?,
        None => print(file)?,
    }
    Ok(Status::Success)
}

/// The line endings of text do not count, since version control may change them.
fn compare(path: &Path, fresh: &[u8]) -> Outcome {
    let is_same = |stored: &[u8]| match std::str::from_utf8(fresh) {
        Ok(text) => String::from_utf8_lossy(stored).lines().eq(text.lines()),
        Err(_) => stored == fresh,
    };
    let problem = match std::fs::read(path) {
        Ok(stored) if is_same(&stored) => {
            return Ok(Status::Success);
        }
        Ok(_) => "is stale",
        Err(error) if error.kind() == ErrorKind::NotFound => "is missing",
        Err(error) => return Err(Failure::reading(path.display(), &error)),
    };
    report::plain(&format!("{} {problem}: run this again without `--check`\n", path.display()));
    Ok(Status::Rejected)
}
