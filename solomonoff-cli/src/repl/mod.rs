//! `solomonoff repl`: the line editor and its history.

mod session;

use crate::arguments::Source;
use crate::outcome::{Failure, Outcome, Status, print};
use crate::report;
use rustyline::DefaultEditor;
use rustyline::error::ReadlineError;
use session::Session;
use std::io::{ErrorKind, IsTerminal, stdin};

/// In the home folder.
const HISTORY_FILE: &str = ".solomonoff_history";

pub fn repl(source: &Source) -> Outcome {
    let mut session = Session::default();
    if source.grammar.is_some() || source.expression.is_some() {
        survive(session.load(source, source.open()?))?;
    }
    let broken = |error| Failure::Message(format!("cannot read the input: {error}"));
    let mut editor = DefaultEditor::new().map_err(broken)?;
    let interactive = stdin().is_terminal();
    let history = std::env::home_dir().filter(|_| interactive).map(|home| home.join(HISTORY_FILE));
    if interactive {
        print("Type an expression, then `> input` to run it. `:help` lists the rest.\n")?;
    }
    // A history that cannot be read or saved is no reason to stop.
    let _ = history.as_ref().map(|path| editor.load_history(path));
    loop {
        let entry = match read_entry(&mut editor, interactive) {
            Ok(entry) => entry,
            Err(ReadlineError::Eof) => return Ok(Status::Success),
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Io(error)) if error.kind() == ErrorKind::InvalidData => {
                report::failure(Failure::Message("this line is not UTF-8".to_owned()));
                continue;
            }
            Err(error) => return Err(broken(error)),
        };
        let _ = editor.add_history_entry(&entry);
        let _ = history.as_ref().map(|path| editor.append_history(path));
        if matches!(entry.trim(), ":quit" | ":q") {
            return Ok(Status::Success);
        }
        survive(session.enter(&entry))?;
    }
}

/// A line, and those after it for as long as each ends in a backslash.
fn read_entry(editor: &mut DefaultEditor, interactive: bool) -> rustyline::Result<String> {
    let prompt = |text| if interactive { text } else { "" };
    let mut entry = editor.readline(prompt("solo> "))?.trim_start_matches('\u{feff}').to_owned();
    while entry.ends_with('\\') && !entry.starts_with('>') {
        entry.pop();
        entry += "\n";
        match editor.readline(prompt("  ... ")) {
            Err(ReadlineError::Eof) => break,
            line => entry += &line?,
        }
    }
    Ok(entry)
}

/// Reports a failure and goes on, unless nobody is reading.
fn survive(outcome: Outcome<()>) -> Outcome<()> {
    match outcome {
        Ok(()) => outcome,
        Err(Failure::ClosedPipe(_)) => Err(Failure::ClosedPipe(Status::Success)),
        Err(failure) => {
            report::failure(failure);
            Ok(())
        }
    }
}
