//! Hangul syllables, which are taken apart and put together by the arithmetic of section 3.12 of
//! the Unicode Standard. Korean has nothing else, so runs of them get loops of their own.

use super::{Pieces, decode};
use crate::Error;

const SYLLABLE: u32 = 0xAC00;
const LEAD: u32 = 0x1100;
const VOWEL: u32 = 0x1161;
/// Stands for no trailing consonant.
const TRAIL: u32 = 0x11A7;
const LEADS: u32 = 19;
const VOWELS: u32 = 21;
const TRAILS: u32 = 28;
const SYLLABLES: u32 = LEADS * VOWELS * TRAILS;

/// The bytes of a syllable, and of a jamo.
const WIDTH: usize = 3;

#[inline(always)]
pub(super) fn is_vowel(code: u32) -> bool {
    code.wrapping_sub(VOWEL) < VOWELS
}

#[inline(always)]
pub(super) fn is_trail(code: u32) -> bool {
    code.wrapping_sub(TRAIL + 1) < TRAILS - 1
}

/// `second` must be a vowel or a trailing consonant.
#[inline(always)]
pub(super) fn compose(first: u32, second: u32) -> Option<u32> {
    let (lead, number) = (first.wrapping_sub(LEAD), first.wrapping_sub(SYLLABLE));
    match is_vowel(second) {
        true => (lead < LEADS).then(|| SYLLABLE + (lead * VOWELS + second - VOWEL) * TRAILS),
        false => {
            (number < SYLLABLES && number.is_multiple_of(TRAILS)).then(|| first + second - TRAIL)
        }
    }
}

#[inline(always)]
fn encode(code: u32) -> u64 {
    u64::from(0x80_80E0 | code >> 12 | (code >> 6 & 0x3F) << 8 | (code & 0x3F) << 16)
}

/// Takes apart the syllables that `text` starts with, and returns their length.
#[inline(always)]
pub(super) fn write_jamo(text: &[u8], out: &mut (impl Pieces + ?Sized)) -> Result<usize, Error> {
    let mut rest = text;
    while let Some((bytes @ [0xEA..=0xED, ..], later)) = rest.split_first_chunk::<WIDTH>()
        && let Some(number @ ..SYLLABLES) =
            decode(bytes).map(|(code, _)| code.wrapping_sub(SYLLABLE))
    {
        let (open, trail) = (number / TRAILS, number % TRAILS);
        out.word(encode(LEAD + open / VOWELS) | encode(VOWEL + open % VOWELS) << 24, 2 * WIDTH)?;
        out.word(encode(TRAIL + trail), WIDTH * usize::from(trail != 0))?;
        rest = later;
    }
    Ok(text.len() - rest.len())
}

/// Puts together the syllables whose jamo `text` starts with, and returns their length. It stops
/// where what follows is out of sight, or might decompose to a trailing consonant.
#[inline(always)]
pub(super) fn write_syllables(
    text: &[u8],
    out: &mut (impl Pieces + ?Sized),
) -> Result<usize, Error> {
    let mut at = 0;
    while let Some(&[0xE1, 0x84, lead @ 0x80..=0x92, 0xE1, 0x85, vowel @ 0xA1..=0xB5, a, b, c, ..]) =
        text.get(at..)
        && a <= 0xE1
    {
        let next = u32::from(a & 0xF) << 12 | u32::from(b & 0x3F) << 6 | u32::from(c & 0x3F);
        let has_trail = (a == 0xE1) & is_trail(next);
        let trail = core::hint::select_unpredictable(has_trail, next.wrapping_sub(TRAIL), 0);
        let open = u32::from(lead - 0x80) * VOWELS + u32::from(vowel - 0xA1);
        out.word(encode(SYLLABLE + open * TRAILS + trail), WIDTH)?;
        at += WIDTH * (2 + usize::from(has_trail));
    }
    Ok(at)
}
