//! SolomonoffLib's language.
#![no_main]

use libfuzzer_sys::{Corpus, fuzz_target};
use solomonoff_fuzz::{check, could_leave_folder, grammar, write};

fuzz_target!(|text: &[u8]| -> Corpus {
    if could_leave_folder(text) {
        return Corpus::Reject;
    }
    write("in.mealy", text);
    check(&grammar(br#"mealy("in.mealy")"#), text);
    Corpus::Keep
});
