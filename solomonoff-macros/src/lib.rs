//! The procedural macro behind the [`solomonoff`](https://docs.rs/solomonoff) crate. Depend on that one.

mod aligner;
mod blocks;
mod lexer;
mod report;
mod signature;
mod source;

use proc_macro::TokenStream;
use quote::quote;
use solomonoff_compiler::internal::{BlockSource, expand};
use source::Source;

/// Takes the path of the `solomonoff` crate, the name of one of its macros, and that macro's input.
#[doc(hidden)]
#[proc_macro]
pub fn compile(input: TokenStream) -> TokenStream {
    let mut tokens = input.into_iter();
    let facade = proc_macro2::TokenStream::from(TokenStream::from_iter(tokens.next()));
    let kind = tokens.next().map(|kind| kind.to_string()).unwrap_or_default();
    if kind == "lexer" {
        return lexer::expand(&facade, TokenStream::from_iter(tokens).into()).into();
    }
    let source = Source::new(tokens);
    if kind == "aligner" {
        return aligner::expand(&facade, &source).into();
    }
    let expansion = expand(&source.grammar(), kind == "relation");
    let inputs = report::inputs(&expansion);
    let Some(product) = &expansion.product else {
        let errors = report::errors(&source, &expansion.diagnostics);
        return quote!({ #inputs #errors }).into();
    };
    let warnings = report::warnings(&source, &expansion.diagnostics);
    let arguments: proc_macro2::TokenStream = product.arguments.parse().unwrap_or_default();
    let table = proc_macro2::Literal::byte_string(&product.table);
    if product.blocks.is_empty() {
        return quote!({ #inputs #warnings #facade::__table!(#arguments #table) }).into();
    }
    // Outside `__table!`, whose items would hide the user's own of the same names.
    let function = |it: &BlockSource| {
        source.blocks[&it.at].function(&facade, &it.captures, product.over_bytes)
    };
    let functions = product.blocks.iter().map(function);
    quote!({
        #inputs
        #warnings
        const __BLOCKS: &[#facade::__private::Block] = &[#(#functions),*];
        #facade::__table!(#arguments #table, __BLOCKS)
    })
    .into()
}
