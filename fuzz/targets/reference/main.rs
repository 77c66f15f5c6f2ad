//! Compiles a generated grammar, and holds every engine to the property tests' reference.
#![no_main]
#![allow(dead_code, reason = "this is one of the properties that the shared files serve")]

#[path = "../../../tests/properties/functions.rs"]
mod functions;
#[path = "../../../tests/properties/harness.rs"]
mod harness;
#[path = "../../../tests/properties/machine.rs"]
mod machine;
#[path = "../../../tests/properties/recording.rs"]
mod recording;
mod reference;

use reference::random::Random;

libfuzzer_sys::fuzz_target!(|choices: &[u8]| {
    let mut random = Random::following(choices);
    let case = harness::any_case(&mut random);
    if let Err(message) = functions::agrees(&case, &mut random, &mut harness::Tally::default()) {
        panic!("{}\n{message}", harness::source(&case));
    }
});
