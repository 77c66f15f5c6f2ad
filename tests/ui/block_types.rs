enum Token<'a> {
    Number(u32),
    Name(&'a str),
}

solomonoff::lexer! {
    fn tokens(input: &str) -> Token<'_> {
        | digits @ '0'..='9'+ => { Token::Number(digits) }
        | 'a'..='z'+ => { Token::Name(name) }
        | '?' => { 7 }
    }
}

fn main() {
    let factor = 2;
    solomonoff::transducer!(n @ '0'..='9'+ => { n * 2 });
    solomonoff::transducer!(n @ '0'..='9'+ => { n.chars() });
    solomonoff::transducer!(n @ '0'..='9'+ => { n.len() * factor });
}
