use solomonoff::lexer;

lexer!(| 'a' => { 1 });
lexer!(fn no_type(input: &str) { 'a' => { 1 } });
lexer!(fn two(input: &str, line: usize) -> u8 { 'a' => { 1 } });
lexer!(fn bytes(input: &[u8]) -> u8 { 'a' => { 1 } });
lexer!(fn commas(input: &str) -> u8 { 'a' => { 1 }, 'b' => { 2 } });
lexer!(fn no_braces(input: &str) -> Option<u8> { 'a' => None });
lexer!(fn template(input: &str) -> &str { 'a' => "b" });

fn main() {}
