//! Errors and warnings on standard error, drawn as rustc draws them.

use crate::outcome::{Failure, Status};
use annotate_snippets::{AnnotationKind, Element, Group, Level, Origin, Renderer, Snippet};
use solomonoff_compiler::{Diagnostic, Location, internal};
use std::io::Write;

/// Reports why a command stopped, and gives its exit status.
pub fn failure(failure: Failure) -> Status {
    match failure {
        Failure::Grammar(errors) => {
            errors.diagnostics().iter().for_each(|error| draw(Level::ERROR, error));
        }
        Failure::Message(message) => {
            show(&[Group::with_title(Level::ERROR.primary_title(message))], "\n");
        }
        Failure::ClosedPipe(status) => return status,
    }
    Status::Failed
}

pub fn warnings(warnings: &[Diagnostic]) {
    warnings.iter().for_each(|warning| draw(Level::WARNING, warning));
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

fn draw(level: Level<'_>, diagnostic: &Diagnostic) {
    let title = level.primary_title(diagnostic.message()).id(diagnostic.code().as_str());
    let help = diagnostic.help().map(|help| Level::HELP.message(help));
    let mut groups = vec![title.elements(place(diagnostic.location())).elements(help)];
    for (message, location) in diagnostic.related() {
        groups.push(Level::NOTE.primary_title(message).elements(place(location)));
    }
    show(&groups, "\n\n");
}

/// The location and its line. A fault of a whole file, such as a missing one, has neither.
fn place(location: &Location) -> Vec<Element<'_>> {
    let excerpt = internal::excerpt(location);
    if excerpt.text.is_empty() && (location.line(), location.column()) == (1, 1) {
        return Vec::new();
    }
    let snippet = Snippet::source(&excerpt.text)
        .line_start(location.line())
        .annotation(AnnotationKind::Primary.span(excerpt.marked.clone()));
    if excerpt.text[..excerpt.marked.start].chars().count() + 1 == location.column() {
        return vec![snippet.path(location.file()).into()];
    }
    // The excerpt is part of a long line, so the column cannot be counted from it.
    let origin = Origin::path(location.file()).line(location.line()).char_column(location.column());
    vec![origin.into(), snippet.into()]
}

/// `anstream` drops the colour under `NO_COLOR`, and where there is no terminal.
fn show(groups: &[Group<'_>], ending: &str) {
    let _ = anstream::stderr().write_all((Renderer::styled().render(groups) + ending).as_bytes());
}
