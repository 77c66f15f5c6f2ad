//! Searches normalised text, and shows each hit in the source:
//! `echo "Crème&nbsp;BRÛLÉE for two" | cargo run --example highlighter -- "creme brulee"`.

use solomonoff::{Aligner, aligner};
use std::error::Error;
use std::io::{self, Write};

static NORMALISE: Aligner = aligner! {
    std::html::unescape
        >> std::text::strip_accents
        >> std::case::fold
        >> replace(regex(r"\s+"):" ")
};

/// `source`, with brackets round each part that became `query`.
fn highlight(source: &str, query: &str) -> Result<String, solomonoff::Error> {
    let (aligned, query) = (NORMALISE.align(source)?, NORMALISE.align(query)?.into_output());
    let (mut shown, mut done) = (String::new(), 0);
    for (start, hit) in aligned.output().match_indices(&query) {
        let place = aligned.to_input(start..start + hit.len());
        // Two hits can come from one part of the source, as each `s` of a `ß` does.
        if place.end > done && !place.is_empty() {
            let start = place.start.max(done);
            shown.extend([&source[done..start], "[", &source[start..place.end], "]"]);
            done = place.end;
        }
    }
    Ok(shown + &source[done..])
}

fn main() -> Result<(), Box<dyn Error>> {
    let query = std::env::args().nth(1).ok_or("give the text to search for")?;
    for line in io::stdin().lines() {
        writeln!(io::stdout(), "{}", highlight(&line?, &query)?)?;
    }
    Ok(())
}

#[test]
fn hits_are_shown_in_the_source() {
    let shown = highlight("A Cre\u{300}me&nbsp; BRÛLÉE!", "creme brulee").unwrap();
    assert_eq!(shown, "A [Cre\u{300}me&nbsp; BRÛLÉE]!");
    assert_eq!(highlight("Maße", "s").unwrap(), "Ma[ß]e");
}
