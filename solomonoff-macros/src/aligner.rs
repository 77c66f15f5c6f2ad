//! `aligner!`.

use crate::report;
use crate::source::Source;
use proc_macro2::{Literal, TokenStream};
use quote::quote;
use solomonoff_compiler::internal::expand_aligner;

pub(crate) fn expand(facade: &TokenStream, source: &Source) -> TokenStream {
    let expansion = expand_aligner(&source.grammar());
    let inputs = report::inputs(&expansion);
    let Some(product) = &expansion.product else {
        let errors = report::errors(source, &expansion.diagnostics);
        return quote!({ #inputs #errors });
    };
    let warnings = report::warnings(source, &expansion.diagnostics);
    let (links, own) = (Literal::byte_string(&product.links), Literal::byte_string(&product.own));
    let text = match product.over_bytes {
        true => quote!([::core::primitive::u8]),
        false => quote!(::core::primitive::str),
    };
    quote!({ #inputs #warnings const { #facade::__private::aligner::<#text>(#links, #own, false) } })
}
