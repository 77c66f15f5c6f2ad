solomonoff::lexer! {
    fn is_keyword(input: &str) -> bool {
        | "let" => { true }
        | 'a'..='z'+ => { false }
    }
}

solomonoff::lexer! {
    fn in_context(input: &str) -> u8 {
        | after("fn ") 'a'..='z'+ => { 1 }
        | 'a'..='z'+ before('(') => { 2 }
    }
}

fn main() {
    // A lexer with errors keeps its signature, so these are no further errors.
    let _: Vec<bool> = is_keyword("let").map(|item| item.unwrap().0).collect();
    in_context("f(").count();
}
