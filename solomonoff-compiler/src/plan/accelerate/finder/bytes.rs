//! Sets of bytes, and how likely a byte of text is to be in one.
//!
//! ```text
//! e 0.085    L 0.002    @ 0.001    0-9 0.05
//! ```
//!
//! The odds are a guess at a mixture of prose, source code and logs. A wrong guess only costs speed,
//! and the runtime adds passes to a filter that lets too much through.

use crate::plan::draft::{ByteRange, ByteSet};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Bytes {
    pub low: u128,
    pub high: u128,
}

/// Occurrences of `a` to `z` in 10,000 bytes.
const LETTERS: [u16; 26] = [
    550, 110, 220, 260, 850, 150, 140, 330, 490, 15, 55, 300, 180, 490, 550, 160, 10, 440, 470,
    640, 210, 70, 130, 25, 140, 10,
];
/// The share of a set's other bytes that counts if it has ASCII too. A grammar that asks for nothing
/// but another script will be run on that script.
const FOREIGN: f32 = 0.05;

const ODDS: [f32; 256] = {
    let (mut odds, mut byte) = ([0.0; 256], 0);
    while byte < 256 {
        let count = match byte as u8 {
            letter @ b'a'..=b'z' => LETTERS[(letter - b'a') as usize],
            letter @ b'A'..=b'Z' => 6 + LETTERS[(letter - b'A') as usize] / 25,
            b' ' => 1500,
            b'\n' => 200,
            b'.' | b',' => 120,
            b'0'..=b'2' => 80,
            b'3'..=b'9' => 40,
            b'"' | b'-' | b'_' | b'/' | b':' | b'=' | b'<' | b'>' | b'\t' | b'\r' => 60,
            b'\'' | b'(' | b')' => 40,
            b'!'..=b'~' => 10,
            // The commonest letters of Cyrillic and Greek, and the punctuation of East Asia.
            0x80..=0x82 | 0x8C | 0xB0..=0xB2 | 0xB5 | 0xB8..=0xBE => 220,
            0x80..=0xBF => 60,
            0xC2..=0xDF => 2000,
            0xE0..=0xEF => 600,
            _ => 2,
        };
        odds[byte] = count as f32 / 10_000.0;
        byte += 1;
    }
    odds
};

impl Bytes {
    pub const ALL: Bytes = Bytes { low: u128::MAX, high: u128::MAX };

    pub fn insert(&mut self, byte: u8) {
        *(if byte < 0x80 { &mut self.low } else { &mut self.high }) |= 1 << (byte & 0x7F);
    }

    pub fn unite(&mut self, other: Bytes) {
        (self.low, self.high) = (self.low | other.low, self.high | other.high);
    }

    pub fn meets(self, other: Bytes) -> bool {
        self.low & other.low != 0 || self.high & other.high != 0
    }

    pub fn complement(self) -> Bytes {
        Bytes { low: !self.low, high: !self.high }
    }

    pub fn iter(mut self) -> impl Iterator<Item = u8> {
        std::iter::from_fn(move || {
            let (half, base) =
                if self.low != 0 { (&mut self.low, 0) } else { (&mut self.high, 0x80) };
            let byte = (*half != 0).then(|| base + half.trailing_zeros() as u8)?;
            *half &= *half - 1;
            Some(byte)
        })
    }

    pub fn odds(self) -> f32 {
        let sum = |mut half: u128, odds: &[f32]| {
            let mut sum = 0.0;
            while half != 0 {
                (sum, half) = (sum + odds[half.trailing_zeros() as usize], half & (half - 1));
            }
            sum
        };
        if self == Bytes::ALL {
            return 1.0;
        }
        let foreign = sum(self.high, &ODDS[0x80..]).min(1.0);
        (sum(self.low, &ODDS) + if self.low == 0 { foreign } else { FOREIGN * foreign }).min(1.0)
    }

    /// The range round this set that is least likely, and its bytes. `None` if all are in it.
    pub fn range(self) -> Option<(ByteRange, Bytes)> {
        let folded = |fold: u8| {
            let ends = (u8::MAX, 0);
            let (first, last) = self
                .iter()
                .fold(ends, |(first, last), byte| (first.min(byte | fold), last.max(byte | fold)));
            let mut members = Bytes::default();
            for byte in (first..=last).filter(|byte| byte & fold == fold) {
                members.insert(byte);
                members.insert(byte & !fold);
            }
            (first <= last && members != Bytes::ALL)
                .then_some((ByteRange { fold, first, last }, members))
        };
        [0, 0x20].into_iter().filter_map(folded).min_by(|a, b| a.1.odds().total_cmp(&b.1.odds()))
    }
}

impl From<&ByteSet> for Bytes {
    fn from(set: &ByteSet) -> Bytes {
        let mut bytes = Bytes::default();
        set.for_each(|byte| bytes.insert(byte));
        bytes
    }
}

impl From<Bytes> for ByteSet {
    fn from(bytes: Bytes) -> ByteSet {
        let mut set = ByteSet::default();
        bytes.iter().for_each(|byte| set.insert(byte));
        set
    }
}
