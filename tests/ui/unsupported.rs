use solomonoff::transducer;

fn main() {
    transducer!(mealy("$UI_FILES/rpni.mealy"));
    transducer!(#![bytes] mealy("$UI_FILES/rpni.mealy"));
}
