//! Mandarin tone sandhi with syllables on one tape and tones on another: a third tone before
//! another third tone is spoken as a second.
//!
//! `cargo run --example tones -- nihao 33`

use solomonoff::{Transducer, transducer};

static SANDHI: Transducer = transducer! {
    #![tapes(input = (letter+ tone)*, output = (letter+ tone)*)]
    let letter = 'a'..='z';
    let tone = '1'..='4';
    let syllable = "ni" | "hao" | "hen" | "wo" | "ma" | "xiang" | "mai" | "shu";
    let spoken = '3':'2' before(letter+ '3') 1 | copy(tone);
    (copy(syllable) spoken)*
};

fn main() -> Result<(), solomonoff::Error> {
    let mut arguments = std::env::args().skip(1);
    let letters = arguments.next().unwrap_or_else(|| "nihao".to_owned());
    let tones = arguments.next().unwrap_or_else(|| "33".to_owned());
    let mut spoken = [String::new(), String::new()];
    SANDHI.apply_tapes(&[&letters, &tones], &mut spoken)?;
    println!("{} {}", spoken[0], spoken[1]);
    Ok(())
}
