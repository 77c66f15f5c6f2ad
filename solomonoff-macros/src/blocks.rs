//! The Rust blocks in a grammar. The compiler learns only which names each one mentions.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};
use std::collections::BTreeMap;

pub(crate) struct Block {
    /// The user's own tokens, so that rustc's errors point into them.
    pub code: TokenStream,
    /// Each name in it, and where it is first. A binding with that span has the hygiene to be seen.
    pub mentions: BTreeMap<String, Span>,
}

impl Block {
    /// Does not recurse, however deep the brackets.
    pub fn new(code: TokenStream) -> Block {
        let (mut mentions, mut open) = (BTreeMap::new(), vec![code.clone().into_iter()]);
        let mut after_dot = false;
        while let Some(rest) = open.last_mut() {
            let token = rest.next();
            match &token {
                Some(TokenTree::Group(group)) => open.push(group.stream().into_iter()),
                Some(TokenTree::Ident(name)) if !after_dot => {
                    let text = name.to_string();
                    mentions.entry(text.trim_start_matches("r#").to_owned()).or_insert(name.span());
                }
                Some(TokenTree::Literal(literal)) => {
                    for name in placeholders(&literal.to_string()) {
                        mentions.entry(name.to_owned()).or_insert(literal.span());
                    }
                }
                Some(_) => {}
                None => _ = open.pop(),
            }
            // One dot comes before a field or a method, and two before the end of a range.
            let is_dot = matches!(&token, Some(TokenTree::Punct(mark)) if mark.as_char() == '.');
            after_dot = is_dot && !after_dot;
        }
        Block { code, mentions }
    }

    /// As the runtime's `Block`, for a `transducer!`.
    pub fn function(
        &self,
        facade: &TokenStream,
        captures: &[String],
        over_bytes: bool,
    ) -> TokenStream {
        let (code, count) = (&self.code, captures.len());
        let with = if over_bytes { quote!(with_bytes) } else { quote!(with_text) };
        let bindings =
            captures.iter().enumerate().map(|(at, name)| self.bind(name, quote!(__captures[#at])));
        // With the block's span, a value that lacks `Display` is reported there.
        let span = code.clone().into_iter().next().map_or(Span::call_site(), |it| it.span());
        let argument = quote_spanned!(Span::call_site().located_at(span)=> &__value);
        let value = quote_spanned!(Span::call_site().located_at(span)=> __value);
        quote!(|__call| __call.#with::<#count>(|__captures, __write| {
            #(#bindings)*
            let #value = #facade::__private::lexer::value(|| #code);
            __write(#argument)
        }))
    }

    /// The statement that gives a capture its value.
    pub fn bind(&self, name: &str, value: TokenStream) -> TokenStream {
        // Keywords that no raw identifier can spell are never variables.
        let is_name = !matches!(name, "_" | "self" | "Self" | "super" | "crate");
        let Some(&span) = self.mentions.get(name).filter(|_| is_name) else { return quote!() };
        let name = Ident::new_raw(name, span);
        // The mention may be of something else, so the variable is used here, to draw no warning.
        quote!(let #name = #value; let _ = #name;)
    }
}

/// The names that a literal would take as a format string: `{name}`, `{name:width$}`.
fn placeholders(literal: &str) -> impl Iterator<Item = &str> {
    let insides = literal.split('{').skip(1).filter_map(|rest| Some(rest.split_once('}')?.0));
    let words = insides.flat_map(|inside| inside.split(|c: char| !c.is_alphanumeric() && c != '_'));
    words.filter(|word| word.starts_with(|c: char| !c.is_numeric()))
}
