//! `solomonoff build`.

use crate::arguments::Build;
use crate::outcome::{Failure, Outcome, Status};
use crate::replacement::Replacement;
use std::io::{self, Write};
use std::path::Path;

pub fn build(Build { source, output, strip }: &Build) -> Outcome {
    let compiled = source.function(None, !strip)?;
    if let Ok(output) = output.canonicalize()
        && compiled.files().iter().any(|file| file.canonicalize().is_ok_and(|file| file == output))
    {
        return Err(Failure::Message("the output file is part of the grammar itself".to_owned()));
    }
    let file = if *strip { compiled.save_stripped() } else { compiled.save() };
    write(output, &file).map_err(|error| Failure::writing(output.display(), &error))?;
    Ok(Status::Success)
}

/// A server may have mapped the old file, so that one is replaced and never written to.
fn write(path: &Path, contents: &[u8]) -> io::Result<()> {
    let mut replacement = match path.metadata() {
        Ok(old) if old.is_file() => Replacement::of(&path.canonicalize()?, Some(old))?,
        Err(_) if !path.is_symlink() => Replacement::of(&std::path::absolute(path)?, None)?,
        _ => return std::fs::write(path, contents),
    };
    replacement.write_all(contents)?;
    replacement.commit()
}
