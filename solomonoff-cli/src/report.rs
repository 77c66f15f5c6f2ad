//! Errors and warnings on standard error, drawn as rustc draws them.

use crate::outcome::{Failure, Status};
use annotate_snippets::{Group, Level, Renderer};
use solomonoff_compiler::Diagnostic;
use solomonoff_compiler::internal::{self, Severity};
use std::io::Write;

/// Reports why a command stopped, and gives its exit status.
pub fn failure(failure: Failure) -> Status {
    match failure {
        Failure::Grammar(errors) => {
            errors.diagnostics().iter().for_each(|error| draw(Severity::Error, error));
        }
        Failure::Message(message) => {
            let title = Group::with_title(Level::ERROR.primary_title(message));
            show(Renderer::styled().render(&[title]) + "\n");
        }
        Failure::ClosedPipe(status) => return status,
    }
    Status::Failed
}

pub fn warnings(warnings: &[Diagnostic]) {
    warnings.iter().for_each(|warning| draw(Severity::Warning, warning));
}

/// Writes lines as they are. There is nowhere to report a failure to.
pub fn plain(lines: &str) {
    let _ = std::io::stderr().write_all(lines.as_bytes());
}

/// As in `1 file` and `2 files`.
pub fn count(number: impl ToString, noun: &str) -> String {
    let number = number.to_string();
    format!("{number} {noun}{}", if number == "1" { "" } else { "s" })
}

fn draw(severity: Severity, diagnostic: &Diagnostic) {
    show(internal::render(diagnostic, severity, true) + "\n\n");
}

/// `anstream` drops the colour under `NO_COLOR`, and where there is no terminal.
fn show(styled: String) {
    let _ = anstream::stderr().write_all(styled.as_bytes());
}
