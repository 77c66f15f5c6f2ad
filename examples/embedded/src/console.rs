//! A serial console: a lexer reads its commands, and a capture reorders the clock's date.

use solomonoff::{Transducer, lexer, transducer};

#[derive(Debug, PartialEq)]
pub enum Token<'a> {
    Set,
    Name(&'a str),
    /// `None` if it is too large.
    Number(Option<u16>),
    Text(&'a str),
}

lexer! {
    pub fn tokens(line: &str) -> Token<'_> {
        | "set" 1                => { Token::Set }
        | name @ 'a'..='z'+      => { Token::Name(name) }
        | digits @ '0'..='9'+    => { Token::Number(digits.parse().ok()) }
        | '"' text @ [^'"']* '"' => { Token::Text(text) }
        | [' ' | '\r' | '\n']+
    }
}

pub const DATES: Transducer = transducer! {
    #![optimize(size)]
    let digit = '0'..='9';
    replace(month @ digit{2} '/' day @ digit{2} '/' year @ digit{4} => "{year}-{month}-{day}")
};
