use solomonoff::transducer;

fn warned() {
    transducer! {
        let spare = "b";
        "a":"x" 1 | "a":"y"
    };
}

#[deny(warnings)]
fn silenced_in_the_grammar() {
    transducer! {
        #![allow(unused)]
        let spare = "b";
        "a":"x" 1 | "a":"y"
    };
}

#[deny(warnings)]
fn silenced_by_name() {
    transducer! {
        let _spare = "b";
        "a"
    };
}

// The error is here because trybuild records the output only of a build that fails.
#[deny(warnings)]
fn denied() {
    transducer!(let spare = "b"; "a");
}

fn main() {
    warned();
    silenced_in_the_grammar();
    silenced_by_name();
    denied();
}
