//! JSON, as RFC 8259 has it.

use logos::Logos;

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip r"[ \t\r\n]+")]
pub enum Token<'a> {
    #[token("{")]
    OpenObject,
    #[token("}")]
    CloseObject,
    #[token("[")]
    OpenArray,
    #[token("]")]
    CloseArray,
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
    #[token("null")]
    Null,
    #[token("true", |_| true)]
    #[token("false", |_| false)]
    Bool(bool),
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Number(&'a str),
    #[regex(r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)]
    Text(&'a str),
}

solomonoff::lexer! {
    pub fn tokens(input: &str) -> Token<'_> {
        let number = regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?");
        let text = regex(r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#);
        | '{'        => { Token::OpenObject }
        | '}'        => { Token::CloseObject }
        | '['        => { Token::OpenArray }
        | ']'        => { Token::CloseArray }
        | ':'        => { Token::Colon }
        | ','        => { Token::Comma }
        | "null"     => { Token::Null }
        | "true"     => { Token::Bool(true) }
        | "false"    => { Token::Bool(false) }
        | n @ number => { Token::Number(n) }
        | t @ text   => { Token::Text(t) }
        | [' ' | '\t' | '\r' | '\n']+
    }
}

/// Records with names, prose, numbers and lists, made of the words of `prose`.
pub fn records(prose: &str, indented: bool) -> String {
    let words: Vec<&str> = prose.split(' ').filter(|word| !word.is_empty()).collect();
    let mut random = fastrand::Rng::with_seed(1);
    let text = |random: &mut fastrand::Rng, most: usize| {
        words[random.usize(..words.len() - most)..][..random.usize(1..=most)].join(" ")
    };
    let record = |id: u32| {
        let random = &mut random;
        serde_json::json!({
            "id": id * 37,
            "name": text(random, 2),
            "summary": random.bool().then(|| text(random, 30)),
            "active": random.bool(),
            "position": [random.f64() * 180.0 - 90.0, f64::from(random.i32(..)) / 1e4],
            "tags": (0..random.u8(..5)).map(|_| text(random, 1)).collect::<Vec<_>>(),
            "owner": { "login": text(random, 1), "followers": random.u16(..) >> random.u8(..12) },
        })
    };
    let all: serde_json::Value = (0..8000).map(record).collect();
    if indented { format!("{all:#}") } else { all.to_string() }
}
