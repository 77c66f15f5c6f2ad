use solomonoff::transducer;

fn main() {
    transducer!("ab":"x" | "a":"y" copy('b'));
    transducer!(replace("colour":"color" | ignore_case("COLOUR"):"COLOR"));
    transducer!(let american = "grey":"gray" | "gray":"gray"; inverse(american));
    transducer!(('a'? :"x")*);
    transducer!(#![bytes] b'\xC0':b"\xDB" | copy(.));
    solomonoff::relation!(inverse('a'*:"x"));
}
