//! A diagnostic drawn as rustc draws it, for the command and the Python package.

use crate::diagnostic::{Diagnostic, Location};
use annotate_snippets::{AnnotationKind, Element, Level, Origin, Renderer, Snippet};

/// What a diagnostic is called.
#[derive(Clone, Copy, Debug)]
pub enum Severity {
    /// The grammar does not compile.
    Error,
    /// It does.
    Warning,
}

/// The message and the lines that it is about, with a terminal's escapes if `coloured`.
pub fn render(diagnostic: &Diagnostic, severity: Severity, coloured: bool) -> String {
    let level = match severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
    };
    let title = level.primary_title(diagnostic.message()).id(diagnostic.code().as_str());
    let help = diagnostic.help().map(|help| Level::HELP.message(help));
    let mut groups = vec![title.elements(place(diagnostic.location())).elements(help)];
    for (message, location) in diagnostic.related() {
        groups.push(Level::NOTE.primary_title(message).elements(place(location)));
    }
    if coloured { Renderer::styled() } else { Renderer::plain() }.render(&groups)
}

/// The location and its line. A fault of a whole file, such as a missing one, has neither.
fn place(location: &Location) -> Vec<Element<'_>> {
    let excerpt = &location.excerpt;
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
