//! What the build has to know: diagnostics as rustc errors and warnings, and the files read.
//!
//! A stable macro can give rustc one message and one place. So notes and help are lines of the
//! message, in rustc's own notation, and come above the place.

use crate::source::Source;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use solomonoff_compiler::internal::{Expansion, excerpt};
use solomonoff_compiler::{Diagnostic, Location};

/// The longest piece of a grammar that a note repeats.
const LONGEST_QUOTE: usize = 40;

/// The block's value is the last error itself. rustc gives that a type that fits anywhere, so no
/// type errors follow.
pub(crate) fn errors(source: &Source, diagnostics: &[Diagnostic]) -> TokenStream {
    let errors = diagnostics.iter().map(|diagnostic| {
        let (first, last) = source.spans(&excerpt(diagnostic.location()).outermost);
        error(&text(source, diagnostic), first.into(), last.into())
    });
    quote!(#(#errors);*)
}

/// rustc marks everything from the macro's path to its closing bracket.
pub(crate) fn error(message: &str, first: Span, last: Span) -> TokenStream {
    let name = quote_spanned!(first=> ::core::compile_error!);
    let arguments = quote_spanned!(last=> { #message });
    quote!((#name #arguments))
}

/// Naming the inputs in these macros is how Cargo learns to rebuild when they change.
pub(crate) fn inputs<T>(expansion: &Expansion<T>) -> TokenStream {
    let files =
        expansion.files.iter().filter(|path| path.is_file()).filter_map(|path| path.to_str());
    let variables = &expansion.variables;
    quote! {
        #(const _: &[::core::primitive::u8] = ::core::include_bytes!(#files);)*
        #(const _: ::core::option::Option<&::core::primitive::str> = ::core::option_env!(#variables);)*
    }
}

/// A stable macro cannot warn, but it can use something deprecated at the place in question. Of
/// all such things a macro gets the shortest preamble, since rustc prints no path for it.
pub(crate) fn warnings(source: &Source, diagnostics: &[Diagnostic]) -> TokenStream {
    let warning = |diagnostic: &Diagnostic| {
        let note = text(source, diagnostic);
        let (first, last) = source.spans(&excerpt(diagnostic.location()).outermost);
        let name = Ident::new("grammar_warning", Span::from(first));
        let arguments = quote_spanned!(last.into()=> ());
        quote!({
            #[deprecated(note = #note)]
            macro_rules! #name { () => {} }
            #name! #arguments;
        })
    };
    diagnostics.iter().map(warning).collect()
}

fn text(source: &Source, diagnostic: &Diagnostic) -> String {
    let mut text = diagnostic.message().to_owned();
    text.extend(drawing(diagnostic.location()));
    for (note, location) in diagnostic.related() {
        let place = drawing(location).unwrap_or_else(|| mention(source, location));
        text += &format!("\n= note: {note}{place}");
    }
    text.extend(diagnostic.help().map(|help| format!("\n= help: {help}")));
    text
}

/// A second place in the macro's own text, in the form that editors make a link of.
fn mention(source: &Source, location: &Location) -> String {
    let range = &excerpt(location).outermost;
    let start = source.spans(range).0;
    let place = format!("{}:{}:{}", start.file(), start.line(), start.column());
    match source.text.get(range.clone()) {
        Some(text) if text.len() <= LONGEST_QUOTE && !text.contains(char::is_control) => {
            format!(": `{text}` at {place}")
        }
        _ => format!(": {place}"),
    }
}

/// rustc can only point into Rust source, so a place in another file is drawn in the message.
fn drawing(location: &Location) -> Option<String> {
    let excerpt = Some(excerpt(location)).filter(|excerpt| excerpt.included)?;
    let shown = |text: &str| text.replace('\t', "    ").replace(char::is_control, "\u{FFFD}");
    let width = |text: &str| shown(text).chars().count();
    let indent = " ".repeat(width(&excerpt.text[..excerpt.marked.start]));
    let marks = "^".repeat(width(&excerpt.text[excerpt.marked.clone()]).max(1));
    let (line, text) = (location.line(), shown(&excerpt.text));
    let margin = " ".repeat(line.to_string().len());
    Some(format!("\n{margin}--> {location}\n{line} | {text}\n{margin} | {indent}{marks}"))
}
