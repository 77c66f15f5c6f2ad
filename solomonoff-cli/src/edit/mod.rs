//! `solomonoff edit`.

mod blocks;
mod diff;
mod file;
mod filter;
mod rewrite;
mod walk;

use crate::arguments::Edit;
use crate::outcome::{Failure, Outcome, Status, print};
use crate::report::{self, count};
use file::{Fate, Mode, Worker};
use rewrite::Rules;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::thread;
use walk::Target;

pub fn edit(mut arguments: Edit) -> Outcome {
    let first = arguments.source.take_operand().map(PathBuf::from);
    let paths: Vec<PathBuf> = first.into_iter().chain(arguments.paths.drain(..)).collect();
    let compiled = arguments.source.function((!arguments.whole).then_some(b'\n'), true)?;
    let rules = Rules::new(&compiled, arguments.whole);
    let mode = match (arguments.diff, arguments.check) {
        (true, _) => Mode::Diff,
        (_, true) => Mode::Check,
        _ => Mode::Write,
    };
    let mut summary = Summary { mode, fails_on_change: arguments.check, ..Summary::default() };
    if paths.is_empty() || paths == [Path::new("-")] {
        return filter::filter(&rules, mode).and_then(|fate| summary.add("<stdin>", fate));
    }
    let (targets, failures) = walk::find(&paths, &arguments, compiled.files());
    failures.into_iter().for_each(|failure| summary.status = report::failure(failure));
    in_order(&targets, &rules, mode, |target, fate| {
        let name = target.shown.display().to_string();
        match fate.and_then(|fate| summary.add(&name, fate)) {
            Ok(_) => {}
            Err(closed @ Failure::ClosedPipe(_)) => return Err(closed),
            Err(failure) => summary.status = report::failure(failure),
        }
        Ok(())
    })?;
    report::plain(&summary.line());
    Ok(summary.status)
}

/// Works through the files on every core, and gives `done` their fates in the order of the files.
fn in_order(
    targets: &[Target],
    rules: &Rules<'_>,
    mode: Mode,
    mut done: impl FnMut(&Target, Outcome<Fate>) -> Outcome<()>,
) -> Outcome<()> {
    /// Files that a worker takes at a time, at most. Waking the reporter for each would cost as
    /// much as reading a small one.
    const LONGEST_TURN: usize = 64;
    let workers = thread::available_parallelism().map_or(1, usize::from).min(targets.len());
    let turn = (targets.len() / (16 * workers.max(1))).clamp(1, LONGEST_TURN);
    let (turns, next): (Vec<&[Target]>, _) = (targets.chunks(turn).collect(), AtomicUsize::new(0));
    thread::scope(|scope| {
        let (sender, fates) = mpsc::channel();
        for _ in 0..workers {
            let (sender, turns, next) = (sender.clone(), &turns, &next);
            let work = move || {
                let mut worker = Worker::new(rules, mode);
                loop {
                    let number = next.fetch_add(1, Ordering::Relaxed);
                    let Some(turn) = turns.get(number) else { break };
                    let fates: Vec<_> = turn.iter().map(|target| worker.edit(target)).collect();
                    if sender.send((number, fates)).is_err() {
                        break;
                    }
                }
            };
            thread::Builder::new()
                .spawn_scoped(scope, work)
                .map_err(|error| Failure::Message(format!("cannot start a thread: {error}")))?;
        }
        drop(sender);
        let (mut early, mut due) = (BTreeMap::new(), 0);
        for (number, fates) in fates {
            early.insert(number, fates);
            while let Some(fates) = early.remove(&due) {
                turns[due].iter().zip(fates).try_for_each(|(target, fate)| done(target, fate))?;
                due += 1;
            }
        }
        Ok(())
    })
}

#[derive(Default)]
struct Summary {
    mode: Mode,
    fails_on_change: bool,
    status: Status,
    read: u64,
    changed: u64,
    edits: u64,
    binary: u64,
}

impl Summary {
    /// Reports one file, and gives the status so far.
    fn add(&mut self, name: &str, fate: Fate) -> Outcome {
        let (tally, diff) = match fate {
            Fate::Read { tally, diff } => (tally, diff),
            Fate::Binary { was_named } => {
                self.binary += 1;
                if was_named {
                    report::plain(&format!("{name}: skipped, since it is binary or UTF-16\n"));
                }
                return Ok(self.status);
            }
        };
        self.read += 1;
        if tally.rejected || tally.changed && self.fails_on_change {
            self.status = self.status.max(Status::Rejected);
        }
        report::plain(&tally.log);
        if tally.changed {
            (self.changed, self.edits) = (self.changed + 1, self.edits + tally.edits);
            match self.mode {
                Mode::Write => {}
                Mode::Check => report::plain(&format!("{name} would change\n")),
                Mode::Diff => print(diff).map_err(|failure| failure.after(self.status))?,
            }
        }
        Ok(self.status)
    }

    /// As in `changed 2 files of 31, with 5 edits; skipped 1 binary file`.
    fn line(&self) -> String {
        let verb = if self.mode == Mode::Write { "changed" } else { "would change" };
        let (files, edits) = (count(self.changed, "file"), count(self.edits, "edit"));
        let skipped = match self.binary {
            0 => String::new(),
            files => format!("; skipped {}", count(files, "binary file")),
        };
        format!("{verb} {files} of {}, with {edits}{skipped}\n", self.read)
    }
}
