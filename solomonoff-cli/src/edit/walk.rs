//! Finds the files to edit. The list is whole before any file changes, so none is met twice.

use crate::arguments::Edit;
use crate::outcome::Failure;
use crate::replacement;
use ignore::{DirEntry, WalkBuilder, WalkState};
use std::collections::HashSet;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::mpsc;

/// Never entered, even with `--hidden`: an edit there damages the repository.
const REPOSITORIES: [&str; 4] = [".git", ".hg", ".jj", ".svn"];

pub struct Target {
    /// As the user would write it.
    pub shown: PathBuf,
    /// With no symbolic link in it.
    pub real: PathBuf,
    /// Whether it was on the command line, and not found in a folder.
    pub was_named: bool,
}

/// Each file once, and what could not be read. The grammar's `own_files` count only if named.
pub fn find(
    paths: &[PathBuf],
    options: &Edit,
    own_files: &[PathBuf],
) -> (Vec<Target>, Vec<Failure>) {
    let (mut targets, mut failures) = (Vec::new(), Vec::new());
    for path in paths {
        let unreadable = |error| Failure::reading(path.display(), &error);
        match path.canonicalize().and_then(|real| Ok((real.metadata()?, real))) {
            Ok((about, real)) if about.is_file() => {
                targets.push(Target { shown: path.clone(), real, was_named: true });
            }
            Ok((about, real)) if about.is_dir() => {
                let start = targets.len();
                for found in walk(path, &real, options) {
                    found.map_or_else(|failure| failures.push(failure), |file| targets.push(file));
                }
                targets[start..]
                    .sort_unstable_by(|a, b| a.shown.as_os_str().cmp(b.shown.as_os_str()));
            }
            Ok(_) => failures.push(unreadable(io::Error::other("it is not a file or a folder"))),
            Err(error) => failures.push(unreadable(error)),
        }
    }
    let own_files: Vec<PathBuf> = own_files.iter().flat_map(|file| file.canonicalize()).collect();
    let mut seen = HashSet::new();
    targets.retain(|Target { real, was_named, .. }| {
        (*was_named || !own_files.contains(real)) && seen.insert(real.as_os_str().to_owned())
    });
    (targets, failures)
}

/// The walk follows no link, so a file's real path is that of its folder and the rest.
fn walk(folder: &Path, real: &Path, options: &Edit) -> mpsc::Receiver<Result<Target, Failure>> {
    let is_wanted = |entry: &DirEntry| {
        let name = entry.file_name().to_str().unwrap_or_default();
        !REPOSITORIES.contains(&name) && !name.starts_with(replacement::PREFIX)
    };
    let mut builder = WalkBuilder::new(folder);
    builder.standard_filters(!options.no_ignore).hidden(!options.hidden).filter_entry(is_wanted);
    let (sender, found) = mpsc::channel();
    builder.build_parallel().run(|| {
        Box::new(|entry| {
            let target = match entry {
                Ok(entry) if entry.file_type().is_some_and(|kind| kind.is_file()) => {
                    let shown = entry.into_path();
                    let real = real.join(shown.strip_prefix(folder).unwrap_or(&shown));
                    Ok(Target { shown, real, was_named: false })
                }
                Ok(_) => return WalkState::Continue,
                Err(error) => Err(Failure::Message(format!("cannot read {error}"))),
            };
            sender.send(target).map_or(WalkState::Quit, |()| WalkState::Continue)
        })
    });
    found
}
