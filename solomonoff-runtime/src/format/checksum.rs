//! CRC-32 as in zlib and PNG, so that any tool can check a saved file.

const POLYNOMIAL: u32 = 0xEDB8_8320;

/// The remainder after eight more zero bits.
const fn shift_byte(mut remainder: u32) -> u32 {
    let mut bit = 0;
    while bit < 8 {
        remainder = remainder >> 1 ^ POLYNOMIAL & (remainder & 1).wrapping_neg();
        bit += 1;
    }
    remainder
}

/// Bytes taken in one step, whose look-ups do not wait for each other.
#[cfg(feature = "simd")]
const STRIDE: usize = 8;

/// What each byte adds to the remainder when `n` more follow it.
#[cfg(feature = "simd")]
static REMAINDERS: [[u32; 256]; STRIDE] = {
    let (mut tables, mut byte) = ([[0; 256]; STRIDE], 0);
    while byte < 256 {
        let (mut remainder, mut following) = (byte as u32, 0);
        while following < STRIDE {
            remainder = shift_byte(remainder);
            tables[following][byte] = remainder;
            following += 1;
        }
        byte += 1;
    }
    tables
};

/// Without the `simd` feature it goes bit by bit, and links no table.
pub fn crc32(bytes: &[u8]) -> u32 {
    let remainder = u32::MAX;
    #[cfg(feature = "simd")]
    let (words, bytes) = bytes.as_chunks::<STRIDE>();
    #[cfg(feature = "simd")]
    let remainder = words.iter().fold(remainder, |remainder, word| {
        let [a, b, c, d, e, f, g, h] =
            (u64::from_le_bytes(*word) ^ u64::from(remainder)).to_le_bytes();
        let of = |following: usize, byte: u8| REMAINDERS[following][byte as usize];
        of(7, a) ^ of(6, b) ^ of(5, c) ^ of(4, d) ^ of(3, e) ^ of(2, f) ^ of(1, g) ^ of(0, h)
    });
    !bytes.iter().fold(remainder, |remainder, &byte| shift_byte(remainder ^ u32::from(byte)))
}

#[cfg(test)]
mod tests {
    use super::crc32;

    #[test]
    fn it_gives_the_published_check_values() {
        assert_eq!(crc32(b""), 0);
        assert_eq!(crc32(b"123456789"), 0xCBF4_3926);
        assert_eq!(crc32(b"The quick brown fox jumps over the lazy dog"), 0x414F_A339);
    }
}
