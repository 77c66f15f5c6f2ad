//! The parser's place among the tokens, and its errors.

use super::ast::{Literal, Name};
use super::habits;
use super::lexer::{Token, TokenKind};
use super::literal;
use crate::diagnostic::source::Span;
use crate::diagnostic::{ErrorCode, Fault};
use unicode_normalization::UnicodeNormalization;

/// `Err(None)` is a failure at a token that the lexer has reported.
pub(super) type Parsed<T> = Result<T, Option<Fault>>;

pub(super) struct Parser<'a> {
    text: &'a str,
    tokens: Vec<Token>,
    at: usize,
    /// Parentheses open at this place.
    pub nesting: usize,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, tokens: Vec<Token>) -> Parser<'a> {
        Parser { text, tokens, at: 0, nesting: 0 }
    }

    pub fn peek(&self) -> Token {
        self.tokens[self.at]
    }

    pub fn kind_ahead(&self, distance: usize) -> TokenKind {
        self.tokens.get(self.at + distance).map_or(TokenKind::End, |token| token.kind)
    }

    /// Whether no space follows the next token.
    pub fn touches_next(&self) -> bool {
        self.tokens.get(self.at + 1).is_some_and(|next| next.span.start == self.peek().span.end)
    }

    pub fn advance(&mut self) -> Token {
        let token = self.tokens[self.at];
        if self.at + 1 < self.tokens.len() {
            self.at += 1;
        }
        token
    }

    /// The span of the token last taken.
    pub fn previous(&self) -> Span {
        self.tokens[self.at.saturating_sub(1)].span
    }

    pub fn spelling(&self, token: Token) -> &'a str {
        &self.text[token.span.start as usize..token.span.end as usize]
    }

    pub fn sees(&self, mark: u8) -> bool {
        matches!(self.tokens[self.at].kind, TokenKind::Mark(next) if next == mark)
    }

    pub fn eat(&mut self, mark: u8) -> bool {
        let seen = self.sees(mark);
        self.at += usize::from(seen);
        seen
    }

    pub fn expect(&mut self, mark: u8) -> Parsed<()> {
        if self.eat(mark) { Ok(()) } else { Err(self.expected(&format!("`{}`", mark as char))) }
    }

    /// The keyword of the statement that starts here. `rule` is a keyword only before `name =`,
    /// because it is also the natural name for the operand of `replace`.
    pub fn keyword(&self) -> Option<&'a str> {
        if self.peek().kind != TokenKind::Word {
            return None;
        }
        let word = self.spelling(self.peek());
        let defines =
            || self.kind_ahead(1) == TokenKind::Word && self.kind_ahead(2) == TokenKind::Mark(b'=');
        (matches!(word, "let" | "use" | "assert") || word == "rule" && defines()).then_some(word)
    }

    pub fn name(&mut self) -> Parsed<Name> {
        if self.peek().kind != TokenKind::Word || self.keyword().is_some() {
            return Err(self.expected("a name"));
        }
        let token = self.advance();
        let written = self.spelling(token).trim_start_matches("r#");
        // rustc gives a macro its names in this normal form.
        let text = if written.is_ascii() { written.into() } else { written.nfc().collect() };
        Ok(Name { text, span: token.span })
    }

    /// A name, or a path such as `std::html::escape` as one name.
    pub fn path(&mut self) -> Parsed<Name> {
        let mut name = self.name()?;
        let is_standard = name.text == "std";
        while is_standard && self.sees(b':') && self.kind_ahead(1) == TokenKind::Mark(b':') {
            self.at += 2;
            let part = self.name().map_err(with_help("write a whole path: `std::html::escape`"))?;
            name.text.extend(["::", &part.text]);
            name.span = name.span.to(part.span);
        }
        Ok(name)
    }

    pub fn literal(&mut self, wanted: &str) -> Parsed<Literal> {
        if self.peek().kind != TokenKind::Quoted {
            return Err(self.expected(wanted));
        }
        let token = self.advance();
        Ok(Literal { value: literal::quoted(self.spelling(token), token.span)?, span: token.span })
    }

    pub fn integer(&mut self) -> Parsed<i64> {
        if self.peek().kind != TokenKind::Number {
            return Err(self.expected("a number"));
        }
        let token = self.advance();
        Ok(literal::integer(self.spelling(token), token.span)?)
    }

    /// The error for a next token that is not what the grammar calls for.
    pub fn expected(&self, wanted: &str) -> Option<Fault> {
        let token = self.peek();
        let found = match token.kind {
            TokenKind::Invalid => return None,
            TokenKind::End => "the end of the grammar".to_owned(),
            _ if self.spelling(token).len() > 40 => "a long literal or name".to_owned(),
            _ => format!("`{}`", self.spelling(token)),
        };
        let message = format!("expected {wanted}, found {found}");
        let fault = Fault::new(ErrorCode::Syntax, token.span, message);
        let spell = |&token: &Token| self.spelling(token);
        let tokens = &self.tokens[..self.tokens.len() - 1];
        let before: Vec<&str> =
            tokens[self.at.saturating_sub(4)..self.at].iter().map(spell).collect();
        let after: Vec<&str> = tokens[self.at..].iter().take(4).map(spell).collect();
        Some(habits::advice(&before, &after).into_iter().fold(fault, Fault::help))
    }
}

/// Adds help to the error of a failed parse, unless it has some that fits the text better.
pub(super) fn with_help(help: &'static str) -> impl Fn(Option<Fault>) -> Option<Fault> {
    move |fault| fault.map(|fault| fault.or_help(help))
}
