//! The text of a `.solo` grammar or of a macro call, to a syntax tree.

pub(crate) mod ast;
mod cursor;
mod expression;
mod habits;
mod lexer;
mod literal;
mod statement;

pub(crate) use statement::parse;
