//! The macro's tokens as text for the compiler, and the way back from that text to their spans.

use crate::blocks::Block;
use proc_macro::{Delimiter, Group, Spacing, Span, TokenStream, TokenTree};
use solomonoff_compiler::Grammar;
use solomonoff_compiler::internal::macro_text;
use std::collections::BTreeMap;
use std::ops::Range;

/// Tokens whose spacing is kept, so that messages can quote them. Asking rustc where a token is
/// costs too much to do for a generated grammar.
const SPACED_TOKENS: usize = 10_000;

#[derive(Default)]
pub(crate) struct Source {
    pub text: String,
    /// The Rust blocks, by where the `{..}` that stands for each starts in the text.
    pub blocks: BTreeMap<usize, Block>,
    /// Where each token starts in the text.
    tokens: Vec<(usize, Span)>,
    last: Option<Kind>,
    is_large: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Word,
    Bracket,
    Punct(Spacing),
}

impl Source {
    /// Does not recurse, however deep the brackets.
    pub fn new(tokens: impl Iterator<Item = TokenTree>) -> Source {
        let mut source = Source::default();
        let mut open = vec![(without_doc_comments(tokens), "", Span::call_site(), false)];
        while let Some((rest, closer, span, in_set)) = open.last_mut() {
            source.is_large |= source.tokens.len() + rest.len() > SPACED_TOKENS;
            match rest.next() {
                Some(TokenTree::Group(group))
                    if group.delimiter() == Delimiter::Brace && source.text.ends_with("=>") =>
                {
                    source.push_block(group)
                }
                Some(TokenTree::Group(group)) => {
                    let (opener, closer) = brackets(&group, *in_set);
                    let in_set = closer == "]" || (closer.is_empty() && *in_set);
                    source.push(opener, group.span_open(), Kind::Bracket);
                    open.push((
                        without_doc_comments(group.stream().into_iter()),
                        closer,
                        group.span_close(),
                        in_set,
                    ));
                }
                Some(TokenTree::Punct(punct)) => {
                    source.push(&punct.to_string(), punct.span(), Kind::Punct(punct.spacing()))
                }
                Some(word) => source.push(&word.to_string(), word.span(), Kind::Word),
                None => {
                    source.push(closer, *span, Kind::Bracket);
                    open.pop();
                }
            }
        }
        source
    }

    /// Its paths are relative to the crate that is being built.
    pub fn grammar(&self) -> Grammar {
        let base = std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default().into();
        let names = |block: &Block| block.mentions.keys().cloned().collect();
        let blocks = self.blocks.iter().map(|(&at, block)| (at, names(block))).collect();
        macro_text(self.text.clone(), base, blocks)
    }

    fn push_block(&mut self, group: Group) {
        self.push("{..", group.span_open(), Kind::Bracket);
        let at = self.text.len() - "{..".len();
        self.tokens.push((self.text.len(), group.span_close()));
        self.text.push('}');
        let code = proc_macro2::TokenStream::from(TokenStream::from(TokenTree::Group(group)));
        self.blocks.insert(at, Block::new(code));
    }

    fn push(&mut self, text: &str, span: Span, kind: Kind) {
        if text.is_empty() {
            return;
        }
        let touches = match (self.last, kind) {
            (None, _) | (Some(Kind::Punct(Spacing::Joint)), _) => true,
            (Some(Kind::Word), Kind::Word) | (Some(Kind::Punct(_)), Kind::Punct(_)) => false,
            _ => {
                !self.is_large && self.tokens.last().is_some_and(|(_, last)| adjacent(*last, span))
            }
        };
        if !touches {
            self.text.push(' ');
        }
        self.tokens.push((self.text.len(), span));
        self.text.push_str(text);
        self.last = Some(kind);
    }

    /// The first and the last token of part of the text.
    pub fn spans(&self, range: &Range<usize>) -> (Span, Span) {
        let token_at = |offset: usize| {
            let after = self.tokens.partition_point(|(start, _)| *start <= offset);
            self.tokens.get(after.saturating_sub(1)).map_or_else(Span::call_site, |(_, span)| *span)
        };
        (token_at(range.start), token_at(range.end.saturating_sub(1).max(range.start)))
    }
}

fn adjacent(first: Span, second: Span) -> bool {
    let place = |span: Span| (span.line(), span.column());
    // Some editors give every token the same empty span.
    place(first.end()) == place(second) && place(first) != place(second)
}

fn brackets(group: &Group, in_set: bool) -> (&'static str, &'static str) {
    match group.delimiter() {
        Delimiter::None if in_set || !is_compound(group) => ("", ""),
        Delimiter::None | Delimiter::Parenthesis => ("(", ")"),
        Delimiter::Bracket => ("[", "]"),
        Delimiter::Brace => ("{", "}"),
    }
}

/// A `macro_rules!` fragment has no brackets of its own. An expression of several parts needs
/// them to stay one operand, but a literal, a statement or an option must not have them.
fn is_compound(fragment: &Group) -> bool {
    match &Vec::from_iter(fragment.stream())[..] {
        [] | [_] => false,
        [sign, _] if is(sign, '-') => false,
        [TokenTree::Ident(word), next, ..] => word.to_string() != "let" && !is(next, '='),
        _ => true,
    }
}

fn is(token: &TokenTree, symbol: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if *punct == symbol)
}

/// Whether this is the inside of a `#[doc…]`, which may have come as a `meta` fragment.
fn is_doc(group: &Group) -> bool {
    match group.stream().into_iter().next() {
        Some(TokenTree::Ident(name)) => name.to_string() == "doc",
        Some(TokenTree::Group(inner)) => inner.delimiter() == Delimiter::None && is_doc(&inner),
        _ => false,
    }
}

/// rustc turns doc comments into attributes, but in a grammar they are comments.
fn without_doc_comments(tokens: impl Iterator<Item = TokenTree>) -> std::vec::IntoIter<TokenTree> {
    let mut kept: Vec<TokenTree> = Vec::new();
    for token in tokens {
        let opening = match (&token, kept.as_slice()) {
            (TokenTree::Group(_), [.., hash]) if is(hash, '#') => 1,
            (TokenTree::Group(_), [.., hash, bang]) if is(hash, '#') && is(bang, '!') => 2,
            _ => 0,
        };

        match token {
            TokenTree::Group(group) if opening > 0 && is_doc(&group) => {
                kept.truncate(kept.len() - opening)
            }
            token => kept.push(token),
        }
    }
    kept.into_iter()
}
