//! Copying a text with some parts of it rewritten.

use crate::Result;
use crate::contender::Contender;
use regex::Regex;
use std::ops::Range;

/// Appends `input` with each of `edits`, which are in order, in place of its range.
#[inline]
pub fn splice<'a>(
    input: &str,
    edits: impl Iterator<Item = (Range<usize>, &'a str)>,
    out: &mut String,
) {
    let mut copied = 0;
    for (range, replacement) in edits {
        out.push_str(&input[copied..range.start]);
        out.push_str(replacement);
        copied = range.end;
    }
    out.push_str(&input[copied..]);
}

/// `rewrite` appends what takes the place of a match.
pub fn each_match(
    pattern: &str,
    rewrite: impl Fn(&str, &mut String) + 'static,
) -> Result<Contender> {
    let regex = Regex::new(pattern)?;
    Ok(Contender::new("regex find_iter", move |input, out| {
        let mut copied = 0;
        for found in regex.find_iter(input) {
            out.push_str(&input[copied..found.start()]);
            rewrite(found.as_str(), out);
            copied = found.end();
        }
        out.push_str(&input[copied..]);
    }))
}
