//! `lexer!`: puts the compiler's pieces of code together with the user's signature and blocks.

use crate::report;
use crate::signature::{Function, Functions};
use crate::source::Source;
use proc_macro2::{Literal, TokenStream};
use quote::quote;
use solomonoff_compiler::internal::{ArmSource, LexerSource, expand_lexer};

pub(crate) fn expand(facade: &TokenStream, tokens: TokenStream) -> TokenStream {
    match syn::parse2(tokens) {
        Ok(Functions(functions)) => functions.iter().map(|it| function(facade, it)).collect(),
        Err(error) => error.into_compile_error(),
    }
}

/// A lexer with errors keeps its signature, so that its callers have none.
fn function(facade: &TokenStream, function: &Function) -> TokenStream {
    let Function { head, input, token_type, bounds, .. } = function;
    let source = Source::new(proc_macro::TokenStream::from(function.grammar.clone()).into_iter());
    let expansion = expand_lexer(&source.grammar());
    let inputs = report::inputs(&expansion);
    let body = match &expansion.product {
        Some(lexer) => match check_input(function, lexer.over_bytes) {
            Ok(()) => {
                let warnings = report::warnings(&source, &expansion.diagnostics);
                let iterator = iterator(facade, function, &source, lexer);
                Ok(quote!(#warnings #iterator))
            }
            Err(error) => Err(error),
        },
        None => Err(report::errors(&source, &expansion.diagnostics)),
    };
    let body = body.unwrap_or_else(|errors| quote!(#errors; let _ = #input; ::core::iter::empty()));
    quote! {
        #head -> impl ::core::clone::Clone + ::core::iter::Iterator<
            Item = ::core::result::Result<
                (#token_type, ::core::ops::Range<::core::primitive::usize>),
                #facade::Error,
            >,
        > #bounds {
            #inputs
            #body
        }
    }
}

/// Words the likeliest mistake. rustc reports any other type.
fn check_input(function: &Function, over_bytes: bool) -> Result<(), TokenStream> {
    let written = function.input_type.to_string().replace(' ', "");
    let message = match over_bytes {
        true if written.ends_with("str") => "a lexer with `#![bytes]` takes `&[u8]`",
        false if written.ends_with("[u8]") => {
            "a lexer takes `&str`\n= help: to read `&[u8]`, start its grammar with `#![bytes]`"
        }
        _ => return Ok(()),
    };
    let mut spans = function.input_type.clone().into_iter().map(|token| token.span());
    let first = spans.next().unwrap_or(function.input.span());
    Err(report::error(message, first, spans.last().unwrap_or(first)))
}

fn iterator(
    facade: &TokenStream,
    function: &Function,
    source: &Source,
    lexer: &LexerSource,
) -> TokenStream {
    let input = &function.input;
    let (text, bytes, width) = match lexer.over_bytes {
        true => (quote!([::core::primitive::u8]), quote!(__text), quote!(1)),
        false => (
            quote!(::core::primitive::str),
            quote!(__text.as_bytes()),
            quote!(__lexer::width(__bytes, __start)),
        ),
    };
    let table = (!lexer.table.is_empty()).then(|| {
        let table = Literal::byte_string(&lexer.table);
        quote!(static __TABLE_BYTES: &[::core::primitive::u8] = #table;)
    });
    let (setup, scan, skipped) = (parsed(&lexer.setup), parsed(&lexer.scan), lexer.skipped);
    let arms = lexer.arms.iter().map(|it| arm(function, source, it));
    quote! {
        use #facade::__private::{self as __runtime, lexer as __lexer};
        #table
        let __text: &#text = #input;
        let __bytes = #bytes;
        #setup
        let mut __next = 0;
        ::core::iter::from_fn(move || loop {
            let __start = __next;
            if __start >= __bytes.len() {
                return ::core::option::Option::None;
            }
            let (__arm, __end) = #scan;
            __next = __end;
            return __lexer::Some(match __arm {
                #skipped => continue,
                #(#arms)*
                _ => {
                    __next = __start + #width;
                    ::core::result::Result::Err(#facade::Error::Rejected { at: __start })
                }
            });
        })
    }
}

fn arm(function: &Function, source: &Source, arm: &ArmSource) -> TokenStream {
    let (block, token_type) = (&source.blocks[&arm.block_at], &function.token_type);
    let captures = arm.captures.iter().map(|(name, [start, end])| {
        let range = parsed(&format!("{start}..{end}"));
        block.bind(name, quote!(__text.get(#range).unwrap_or_default()))
    });
    let (number, setup, code) = (arm.number, parsed(&arm.setup), &block.code);
    quote! {
        #number => {
            #setup
            #(#captures)*
            ::core::result::Result::Ok((__lexer::value::<#token_type>(|| #code), __start..__end))
        }
    }
}

fn parsed(code: &str) -> TokenStream {
    code.parse().expect("the compiler writes whole tokens")
}
