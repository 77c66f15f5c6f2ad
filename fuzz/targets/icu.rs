//! ICU's transform rules, plain or in CLDR's XML, in both directions.
#![no_main]

use libfuzzer_sys::fuzz_target;
use solomonoff_fuzz::{check, grammar, write};

fuzz_target!(|text: &[u8]| {
    // `::Name;` finds only files in the same folder, of which this is one.
    write("Some-Rules.txt", text);
    for backward in [false, true] {
        let call = format!(r#"icu("Some-Rules.txt", backward = {backward})"#);
        let small = grammar(format!("#![optimize(size)] {call}").as_bytes()).compile();
        let fast = grammar(call.as_bytes());
        let (Ok(small), Ok(fast)) = (small, fast.compile()) else {
            check(&fast, text);
            continue;
        };
        // Only the fast one has a memo. Rules that barely finish may be given up on in just one.
        for input in String::from_utf8_lossy(text).split(';').take(16) {
            if let (Ok(small), Ok(fast)) = (small.apply(input), fast.apply(input)) {
                assert_eq!(small, fast, "on {input:?}");
            }
        }
    }
});
