use solomonoff::transducer;

fn main() {
    transducer!(#![streaming] replace(('a'+ 'b'):"x"));
}
