solomonoff::lexer! {
    fn ambiguous(input: &str) -> (&str, &str) {
        head @ 'a'+ tail @ 'a'+ => { (head, tail) }
    }
}

solomonoff::lexer! {
    fn no_slice(input: &str) -> &str {
        digit @ ("zero":"0" | "one":"1") => { digit }
    }
}

fn main() {
    solomonoff::transducer!(head @ 'a'+ tail @ 'a'+ => "{tail}-{head}");
    solomonoff::transducer!(month @ . '/' day @ . => "{day}.{mnoth}");
}
