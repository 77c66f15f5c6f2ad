//! The peers that many jobs have in common.

use memchr::memmem::Finder;
use solomonoff_benches::Result;
use solomonoff_benches::contender::Contender;
use solomonoff_benches::peers::{each_match, splice};
use std::ops::Range;

/// Replaces each match of `pattern`.
pub fn regex(pattern: &str, with: &'static str) -> Result<Contender> {
    each_match(pattern, move |_, out| out.push_str(with))
}

/// Fills in `template`, which names the groups of `pattern`, for each match.
pub fn replace_all(pattern: &str, template: &'static str) -> Result<Contender> {
    let regex = regex::Regex::new(pattern)?;
    Ok(Contender::new("regex replace_all", move |input, out| {
        out.push_str(&regex.replace_all(input, template));
    }))
}

pub fn memmem(needle: &'static str, with: &'static str) -> Contender {
    let finder = Finder::new(needle);
    Contender::new("memmem", move |input, out| {
        let found = finder.find_iter(input.as_bytes());
        splice(input, found.map(|at| (at..at + needle.len(), with)), out);
    })
}

pub fn memchr(byte: u8, with: &'static str) -> Contender {
    Contender::new("memchr", move |input, out| {
        let found = memchr::memchr_iter(byte, input.as_bytes());
        splice(input, found.map(|at| (at..at + 1, with)), out);
    })
}

/// Finds each `byte` with `memchr`, and lets `edit` look around it for a range to replace.
///
/// `edit` is given the text after the last edit, and the byte's place in that text.
pub fn around(
    byte: u8,
    edit: impl Fn(&[u8], usize) -> Option<(Range<usize>, &'static str)> + 'static,
) -> Contender {
    Contender::new("memchr loop", move |mut rest, out| {
        let mut from = 0;
        while let Some(gap) = memchr::memchr(byte, &rest.as_bytes()[from..]) {
            let at = from + gap;
            from = at + 1;
            if let Some((range, with)) = edit(rest.as_bytes(), at) {
                out.push_str(&rest[..range.start]);
                if !with.is_empty() {
                    out.push_str(with);
                }
                (rest, from) = (&rest[range.end..], from.saturating_sub(range.end));
            }
        }
        out.push_str(rest);
    })
}

/// Where the run of `class` that starts at `start` ends.
#[inline]
pub fn run_end(text: &[u8], start: usize, class: impl Fn(&u8) -> bool) -> usize {
    start + text[start..].iter().take_while(|byte| class(byte)).count()
}

/// Where the run of `class` that ends at `end` starts.
#[inline]
pub fn run_start(text: &[u8], end: usize, class: impl Fn(&u8) -> bool) -> usize {
    end - text[..end].iter().rev().take_while(|byte| class(byte)).count()
}

/// Looks each byte up in a table of replacements, and copies the stretches between them.
pub fn byte_table(replacement: impl Fn(u8) -> Option<String>) -> Contender {
    let table: [_; 256] = std::array::from_fn(|byte| replacement(byte as u8));
    let special = table.each_ref().map(Option::is_some);
    let table = table.map(Option::unwrap_or_default);
    Contender::bytes("hand-written table", move |input, out| {
        let mut rest = input.as_bytes();
        while let Some(at) = rest.iter().position(|&byte| special[usize::from(byte)]) {
            out.extend_from_slice(&rest[..at]);
            out.extend_from_slice(table[usize::from(rest[at])].as_bytes());
            rest = &rest[at + 1..];
        }
        out.extend_from_slice(rest);
    })
}

/// Keeps a byte where `keep` holds for the byte before it, or 0, and itself. It does not branch.
pub fn byte_filter(keep: impl Fn(u8, u8) -> bool + 'static) -> Contender {
    Contender::bytes("branch-free loop", move |input, out| {
        let (mut length, mut previous) = (out.len(), 0);
        out.resize(length + input.len(), 0);
        let room = out.as_mut_slice();
        for byte in input.bytes() {
            room[length] = byte;
            length += usize::from(keep(previous, byte));
            previous = byte;
        }
        out.truncate(length);
    })
}
