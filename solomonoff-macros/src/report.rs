//! Diagnostics as rustc errors and warnings.

use crate::source::Source;
use proc_macro_error3::{Diagnostic as RustcDiagnostic, DiagnosticExt, Level, SpanRange};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use solomonoff_compiler::internal::excerpt;
use solomonoff_compiler::{Diagnostic, Location};

/// The block's value is the last error itself. rustc gives that a type that fits anywhere, so no
/// type errors follow.
pub(crate) fn errors(source: &Source, diagnostics: &[Diagnostic]) -> TokenStream {
    let error = |message: &str, location: &Location, help: Option<&str>| {
        let (first, last) = source.spans(&excerpt(location).outermost);
        let range = SpanRange { first: first.into(), last: last.into() };
        let error =
            RustcDiagnostic::spanned_range(range, Level::Error, with_excerpt(message, location));
        help.into_iter().fold(error, |error, help| error.help(help.to_owned()))
    };
    let errors = diagnostics.iter().flat_map(|diagnostic| {
        let related =
            diagnostic.related().map(|(message, location)| error(message, location, None));
        std::iter::once(error(diagnostic.message(), diagnostic.location(), diagnostic.help()))
            .chain(related)
    });
    quote!(#((#errors));*)
}

/// A stable macro cannot warn, but it can use a deprecated constant at the place in question.
pub(crate) fn warnings(source: &Source, diagnostics: &[Diagnostic]) -> TokenStream {
    let warning = |diagnostic: &Diagnostic| {
        let mut note = with_excerpt(diagnostic.message(), diagnostic.location());
        note.extend(diagnostic.help().map(|help| format!("\n= help: {help}")));
        let place = Span::from(source.spans(&excerpt(diagnostic.location()).outermost).0);
        let name = Ident::new("GRAMMAR_WARNING", place);
        quote!({
            #[deprecated(note = #note)]
            const #name: () = ();
            let () = #name;
        })
    };
    diagnostics.iter().map(warning).collect()
}

/// rustc can only point into Rust source, so a place in another file is drawn in the message.
fn with_excerpt(message: &str, location: &Location) -> String {
    let excerpt = excerpt(location);
    if !excerpt.included {
        return message.to_owned();
    }
    let shown = |text: &str| text.replace('\t', "    ").replace(char::is_control, "\u{FFFD}");
    let width = |text: &str| shown(text).chars().count();
    let indent = " ".repeat(width(&excerpt.text[..excerpt.marked.start]));
    let marks = "^".repeat(width(&excerpt.text[excerpt.marked.clone()]).max(1));
    let (line, text) = (location.line(), shown(&excerpt.text));
    let margin = " ".repeat(line.to_string().len());
    format!("{message}\n{margin}--> {location}\n{line} | {text}\n{margin} | {indent}{marks}")
}
