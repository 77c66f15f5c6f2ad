//! The loader, and the engines on whatever it lets through.
#![no_main]

#[path = "../../tests/compatibility/exercise.rs"]
mod exercise;

use exercise::{TEXT, exercise, repair};
use libfuzzer_sys::fuzz_target;

fuzz_target!(|bytes: &[u8]| {
    let mut file = bytes.to_vec();
    repair(&mut file);
    // A seed ends in its description, which no engine reads, so the fuzzer is free to choose it.
    let chosen = String::from_utf8_lossy(&bytes[bytes.len().saturating_sub(40)..]);
    if exercise(&file, &["", "one", &chosen, TEXT]) && file[12].is_multiple_of(8) {
        // Some files also meet the loops that work by blocks, which take longer.
        exercise(&file, &[&TEXT.repeat(17)]);
    }
});
