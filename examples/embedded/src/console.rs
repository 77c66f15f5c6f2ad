//! A serial console: a lexer reads its commands, and a capture reorders the clock's date.

use solomonoff::{Error, Transducer, lexer, transducer};

#[derive(Debug, PartialEq)]
enum Token<'a> {
    Set,
    Name(&'a str),
    /// `None` if it is too large.
    Number(Option<u16>),
    Text(&'a str),
}

lexer! {
    fn tokens(line: &str) -> Token<'_> {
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

/// Panics if a token is wrong.
pub fn check_tokens() {
    let expected = [
        Ok((Token::Set, 0..3)),
        Ok((Token::Name("setpoint"), 4..12)),
        Ok((Token::Number(Some(220)), 13..16)),
        Ok((Token::Text("°C"), 17..22)),
        Err(Error::Rejected { at: 22 }),
        Ok((Token::Number(None), 23..28)),
    ];
    assert!(tokens("set setpoint 220 \"°C\"?70000\r\n").eq(expected));
}
