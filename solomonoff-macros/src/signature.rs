//! The Rust round a lexer's grammar.
//!
//! Types, generics and attributes are only passed on, so they are kept as tokens, for rustc to
//! judge. That needs none of `syn`'s syntax tree, which would be in every user's cold build.

use proc_macro2::{Delimiter, Group, Spacing, TokenStream, TokenTree};
use quote::quote;
use syn::parse::{Parse, ParseStream};
use syn::{Error, Ident, Result, Token, parenthesized, token};

const USAGE: &str =
    "\n= help: a lexer is written `pub fn tokens(input: &str) -> Token<'_> { | pattern => { … } }`";

/// `pub fn name<'a>(input: &'a str) -> Token<'a> { grammar }`
pub(crate) struct Function {
    /// Up to the parameter's closing parenthesis.
    pub head: TokenStream,
    pub input: Ident,
    pub input_type: TokenStream,
    pub token_type: TokenStream,
    /// The `where` clause, if any.
    pub bounds: TokenStream,
    pub grammar: TokenStream,
}

/// Functions, after any attributes that their grammars share.
pub(crate) struct Functions(pub Vec<Function>);

impl Parse for Functions {
    fn parse(tokens: ParseStream) -> Result<Functions> {
        let mut shared = TokenStream::new();
        while tokens.peek(Token![#]) && tokens.peek2(Token![!]) {
            (0..3).try_for_each(|_| take(tokens, &mut shared))?;
        }
        let mut functions = vec![function(tokens, &shared)?];
        while !tokens.is_empty() {
            functions.push(function(tokens, &shared)?);
        }
        Ok(Functions(functions))
    }
}

fn function(tokens: ParseStream, shared: &TokenStream) -> Result<Function> {
    let expected = |what: &str| tokens.error(format!("expected {what}{USAGE}"));
    let mut head = TokenStream::new();
    while !tokens.peek(Token![fn]) {
        let is_fragment = |group: &Group| group.delimiter() == Delimiter::None;
        match tokens.fork().parse() {
            Ok(TokenTree::Group(group)) if is_fragment(&group) => take(tokens, &mut head)?,
            _ if tokens.peek(Token![#])
                || tokens.peek(Token![pub]) && tokens.peek2(token::Paren) =>
            {
                (0..2).try_for_each(|_| take(tokens, &mut head))?
            }
            _ if tokens.peek(Token![pub]) => take(tokens, &mut head)?,
            _ => return Err(expected("`fn`")),
        }
    }
    head.extend(up_to(tokens, |next| next.peek(token::Paren))?);
    if tokens.is_empty() {
        return Err(expected("the parameter"));
    }
    let (input, input_type) = parameter(&tokens.fork())?;
    take(tokens, &mut head)?;
    tokens.parse::<Token![->]>().map_err(|_| expected("`->` and the type of a token"))?;
    let token_type = up_to(tokens, |next| next.peek(Token![where]) || next.peek(token::Brace))?;
    if token_type.is_empty() {
        return Err(expected("the type of a token"));
    }
    let bounds = up_to(tokens, |next| next.peek(token::Brace))?;
    let Ok(TokenTree::Group(body)) = tokens.parse() else {
        return Err(expected("the grammar, in braces"));
    };
    let grammar = body.stream();
    Ok(Function { head, input, input_type, token_type, bounds, grammar: quote!(#shared #grammar) })
}

fn parameter(tokens: ParseStream) -> Result<(Ident, TokenStream)> {
    let inside;
    parenthesized!(inside in tokens);
    let usage = |error: Error| {
        Error::new(error.span(), format!("a lexer takes one parameter, its input{USAGE}"))
    };
    let name = inside.parse().map_err(usage)?;
    inside.parse::<Token![:]>().map_err(usage)?;
    let written = up_to(&inside, |next| next.peek(Token![,]))?;
    inside.parse::<Option<Token![,]>>()?;
    if inside.is_empty() { Ok((name, written)) } else { Err(usage(inside.error(""))) }
}

fn take(tokens: ParseStream, taken: &mut TokenStream) -> Result<()> {
    taken.extend([tokens.parse::<TokenTree>()?]);
    Ok(())
}

/// The tokens before the first, outside angle brackets, that `ends` them.
fn up_to(tokens: ParseStream, ends: fn(ParseStream) -> bool) -> Result<TokenStream> {
    let (mut taken, mut open, mut in_arrow) = (TokenStream::new(), 0usize, false);
    while !tokens.is_empty() && (open > 0 || !ends(tokens)) {
        let token: TokenTree = tokens.parse()?;
        let mark = if let TokenTree::Punct(mark) = &token { Some(mark) } else { None };
        match mark.map(|mark| mark.as_char()) {
            Some('<') => open += 1,
            Some('>') if !in_arrow => open = open.saturating_sub(1),
            _ => {}
        }
        in_arrow = mark.is_some_and(|it| it.as_char() == '-' && it.spacing() == Spacing::Joint);
        taken.extend([token]);
    }
    Ok(taken)
}
