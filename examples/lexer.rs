//! A lexer that looks ahead and behind: `cargo run --example lexer -- 'max(1..2, 3.) - -x'`.

#[derive(Debug)]
#[allow(dead_code, reason = "the fields are only printed")]
enum Token<'a> {
    Let,
    Call(&'a str),
    Name(&'a str),
    Integer(&'a str),
    Decimal { whole: &'a str, fraction: &'a str },
    Text(&'a str),
    Range,
    Negate,
    Mark(&'a str),
}

solomonoff::lexer! {
    fn tokens(input: &str) -> Token<'_> {
        let identifier = regex(r"[_\p{XID_Start}]\p{XID_Continue}*");
        let digit = '0'..='9';
        let space = [' ' | '\t' | '\n'];
        let operand_end = regex(r#"[\w)"]"#) | digit '.';

        | "let" 2                                => { Token::Let }
        // The parenthesis may be any distance ahead, and is left for the next token.
        | name @ identifier before(space* '(') 1 => { Token::Call(name) }
        | name @ identifier                      => { Token::Name(name) }
        | digits @ digit+                        => { Token::Integer(digits) }
        // `3.` is a number, but `1..2` is a range.
        | whole @ digit+ '.' !before('.') fraction @ digit* => { Token::Decimal { whole, fraction } }
        | '"' text @ [^'"']* '"'                 => { Token::Text(text) }
        | ".."                                   => { Token::Range }
        | !after(operand_end space*) '-' 1       => { Token::Negate }
        | mark @ ['(' | ')' | ',' | '=' | '+' | '-' | '*' | '/'] => { Token::Mark(mark) }
        | space+
        | "//" [^'\n']*
    }
}

fn main() {
    let input = std::env::args().nth(1).unwrap_or("let y = max (1..2, 3.) - -x // done".into());
    for item in tokens(&input) {
        match item {
            Ok((token, range)) => println!("{range:?}\t{token:?}"),
            Err(error) => println!("{error}"),
        }
    }
}
