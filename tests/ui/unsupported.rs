use solomonoff::transducer;

fn main() {
    transducer!(mealy("$UI_FILES/groups.mealy"));
    transducer!(#![bytes] mealy("$UI_FILES/groups.mealy"));
}
