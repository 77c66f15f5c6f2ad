//! The grammar language.
#![no_main]

use libfuzzer_sys::{Corpus, fuzz_target};
use solomonoff_fuzz::{check, could_leave_folder, grammar};

fuzz_target!(|text: &[u8]| -> Corpus {
    if could_leave_folder(text) {
        return Corpus::Reject;
    }
    check(&grammar(text), text);
    Corpus::Keep
});
