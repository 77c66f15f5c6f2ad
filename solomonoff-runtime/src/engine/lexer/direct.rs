//! What a lexer's generated code calls.

use crate::engine::search::runs::LONG;
use crate::format::Table;
use crate::format::utf8::{boundary, wide_length};

/// The caller may have given this name another meaning.
pub use core::option::Option::Some;

/// The byte at `at`.
#[inline(always)]
pub fn byte(input: &[u8], at: usize) -> Option<u8> {
    if at < input.len() { Some(input[at]) } else { None }
}

/// The length of the character at `at`.
#[inline(always)]
pub fn width(text: &[u8], at: usize) -> usize {
    byte(text, at).filter(|lead| !lead.is_ascii()).map_or(1, wide_length)
}

/// Characters in a block of a plane, and blocks in the plane.
pub const BLOCK: usize = 64;
/// See [`BLOCK`].
pub const BLOCKS: usize = 1024;

/// The class of the character at `at`, which is not ASCII. `plane` is empty, or has a byte for each
/// block of the basic plane, which picks one of the lists of classes that follow.
#[inline]
pub fn wide_class(table: &Table<'_>, plane: &[u8], text: &[u8], at: usize) -> u32 {
    let rest = text.get(at..).unwrap_or_default();
    // UTF-8 spells a block in all but the last byte.
    let place = match *rest {
        [lead @ ..0xE0, last, ..] => Some((usize::from(lead & 0x1F), last)),
        [lead @ ..0xF0, next, last, ..] => {
            Some((usize::from(lead & 0xF) << 6 | usize::from(next & 0x3F), last))
        }
        _ => None,
    };
    let class = place.and_then(|(block, last)| {
        plane.get(BLOCKS + usize::from(*plane.get(block)?) * BLOCK + usize::from(last) % BLOCK)
    });
    class.map_or_else(|| search_class(table, rest), |&class| class.into())
}

#[cold]
#[inline(never)]
fn search_class(table: &Table<'_>, text: &[u8]) -> u32 {
    table.first_symbol(text).map_or(0, |(class, _)| class)
}

/// The class of the symbol that ends at `at`.
#[inline]
pub fn class_before(table: &Table<'_>, input: &[u8], at: usize) -> Option<u32> {
    let last = at.checked_sub(1)?;
    let first = if table.header.bytes { last } else { boundary(input, last) };
    Some(table.first_symbol(input.get(first..)?)?.0)
}

/// Whether a stretch is too long to read again for every token.
#[inline(always)]
pub fn is_long(start: usize, end: usize) -> bool {
    end.saturating_sub(start) > LONG
}

/// Runs an arm's block. As a closure, it can `return` its value but cannot leave the lexer's loop.
#[inline(always)]
pub fn value<T>(block: impl FnOnce() -> T) -> T {
    block()
}
