//! The procedural macro behind the [`solomonoff`](https://docs.rs/solomonoff) crate. Depend on that one.

mod report;
mod source;

use proc_macro::TokenStream;
use quote::quote;
use solomonoff_compiler::internal::{expand, named_text};
use source::Source;

/// Takes the path of the `solomonoff` crate, `transducer` or `relation`, and a grammar.
#[doc(hidden)]
#[proc_macro]
pub fn compile(input: TokenStream) -> TokenStream {
    let mut tokens = input.into_iter();
    let facade = proc_macro2::TokenStream::from(TokenStream::from_iter(tokens.next()));
    let as_relation = tokens.next().is_some_and(|kind| kind.to_string() == "relation");
    let source = Source::new(tokens);
    let base = std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default().into();
    let expansion = expand(&named_text(source.text.clone(), "<macro>", base), as_relation);

    // Naming the inputs in these macros is how Cargo learns to rebuild when they change.
    let files =
        expansion.files.iter().filter(|path| path.is_file()).filter_map(|path| path.to_str());
    let variables = &expansion.variables;
    let inputs = quote! {
        #(const _: &[::core::primitive::u8] = ::core::include_bytes!(#files);)*
        #(const _: ::core::option::Option<&::core::primitive::str> = ::core::option_env!(#variables);)*
    };
    let Some((arguments, table)) = &expansion.table else {
        let errors = report::errors(&source, &expansion.diagnostics);
        return quote!({ #inputs #errors }).into();
    };
    let warnings = report::warnings(&source, &expansion.diagnostics);
    let arguments: proc_macro2::TokenStream = arguments.parse().unwrap_or_default();
    let table = proc_macro2::Literal::byte_string(table);
    quote!({ #inputs #warnings #facade::__table!(#arguments #table) }).into()
}
