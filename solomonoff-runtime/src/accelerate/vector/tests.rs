use super::portable::Portable;
use super::*;
use core::array::from_fn;

fn random_bytes() -> impl FnMut() -> u8 {
    let mut seed = 1u32;
    move || {
        seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (seed >> 24) as u8
    }
}

/// Runs a check on every instruction set that the processor has.
macro_rules! on_each {
    ($check:ident) => {
        with_simd!(|simd| $check(simd));
        $check(Portable);
        #[cfg(target_arch = "x86_64")]
        x86::ssse3().into_iter().for_each($check);
        #[cfg(target_arch = "x86_64")]
        x86::avx2().into_iter().for_each($check);
    };
}

#[test]
fn every_operation_agrees_with_the_portable_one() {
    fn results<S: Simd>(simd: S, a: &[u8; 64], b: &[u8; 64]) -> ([[u8; 64]; 12], u64) {
        let table = simd.table(a.first_chunk().expect("16 of 64"));
        let (splat, a, b) = (simd.splat(a[0]), simd.load(a), simd.load(b));
        let ([first, second], sums) = (a.interleave(b), [a.wrapping_add(b), a.saturating_add(b)]);
        let (tests, picked) = ([a.equal(b), a.greater(b)], table.look_up(b));
        let bits = [a.and(b), a.or(b), a.xor(b), a.high_nibbles()];
        let all = [bits, [first, second, splat, picked], [sums[0], sums[1], tests[0], tests[1]]];
        (from_fn(|at| all[at / 4][at % 4].bytes()), a.greater(b).mask())
    }
    fn check(simd: impl Simd) {
        let mut random = random_bytes();
        for _ in 0..200 {
            let (a, b) = (from_fn(|_| random()), from_fn(|_| random()));
            assert_eq!(results(simd, &a, &b), results(Portable, &a, &b));
        }
    }
    on_each!(check);
}

#[test]
fn every_classifier_finds_exactly_the_members() {
    fn check(simd: impl Simd) {
        let mut random = random_bytes();
        for (start, length) in (0..9).flat_map(|start| (0..200).map(move |length| (start, length)))
        {
            let members: [bool; 256] = from_fn(|_| random() < 100);
            let mut set = [0; 32];
            for byte in (0..256).filter(|&byte| members[byte]) {
                set[byte / 128 * 16 + byte % 16] |= 1 << (byte / 16 % 8);
            }
            let buffer: [u8; 233] = from_fn(|_| random());
            let (text, mut masks) = (&buffer[start..start + length], [u64::MAX; 4]);
            narrow_with(simd, &set, text, &mut masks);
            for at in 0..256 {
                let expected = text.get(at).is_none_or(|&byte| members[usize::from(byte)]);
                assert_eq!(masks[at / 64] >> (at % 64) & 1 == 1, expected, "bit {at} of {length}");
            }
        }
    }
    on_each!(check);
}

#[test]
fn a_short_load_has_its_bytes_and_then_zeros() {
    fn check(simd: impl Simd) {
        let buffer: [u8; 80] = from_fn(|at| at as u8 + 1);
        for (start, length) in (0..5).flat_map(|start| (0..70).map(move |length| (start, length))) {
            let bytes = &buffer[start..start + length];
            assert_eq!(simd.load_short(bytes).bytes(), from_fn(|at| *bytes.get(at).unwrap_or(&0)));
        }
    }
    on_each!(check);
}

/// Every three bytes from the edges of UTF-8's ranges, across the end of a chunk and of the text.
#[test]
fn plain_characters_are_utf8_with_no_restricted_lead() {
    fn check(simd: impl Simd) {
        const EDGES: &[u8] = b"\0\x7F\x80\xBF\xC0\xC1\xC2\xDF\xE0\xE1\xEC\xED\xEE\xEF\xF0\xFF";
        for number in 0..EDGES.len().pow(3) {
            let three: [u8; 3] = from_fn(|at| EDGES[number >> (4 * at) & 15]);
            let is_plain = str::from_utf8(&three).is_ok()
                && !three.iter().any(|byte| matches!(byte, 0xE0 | 0xED));
            for (at, length) in [(0, 3), (60, 63), (61, 64), (62, 65), (63, 130)] {
                let mut text = [b'a'; 130];
                text[at..at + 3].copy_from_slice(&three);
                let (chunks, rest) = text[..length].as_chunks();
                let found = utf8::has_only_plain_characters(simd, chunks, Some(rest));
                assert_eq!(found, is_plain, "{three:X?} at {at} of {length}");
            }
        }
    }
    on_each!(check);
}
