//! The byte map on a [short](crate::accelerate::short) input.

use super::entries::Entries;
use super::vectors::{Arithmetic, shifted, spelled};
use crate::accelerate::short::{Padded, Room, SHORT, Written};
use crate::accelerate::vector::{Chunk, Simd, members, outlined, with_simd};
use crate::format::Table;
use crate::format::accelerator::{Accelerator, Affixes, ByteMap, SLOW};
use crate::trace::Taken;

/// With more than one hit in so many bytes, a look-up of every byte is quicker than one of each hit.
const DENSE: usize = 4;

pub(in crate::accelerate) fn kernel<'a>(
    table: &'a Table<'a>,
    input: &'a [u8],
    room: &'a mut Room,
) -> Option<&'a [u8]> {
    let (Accelerator::ByteMap(map), 1..SHORT) = (&table.accelerator, input.len()) else {
        return None;
    };
    with_simd!(|simd| outlined!(simd, rewrite(simd, table, map, input, room)))
}

#[inline(always)]
fn rewrite<'a, S: Simd>(
    simd: S,
    table: &Table<'_>,
    map: &ByteMap<'_>,
    input: &'a [u8],
    room: &'a mut Room,
) -> Option<&'a [u8]> {
    let affixes @ [prefix, suffix]: &Affixes = map.affixes.filter(|_| S::IS_REAL)?;
    let is_bare = affixes.iter().all(|affix| affix[15] == 0);
    let (chunk, length) = (simd.load_short(input), input.len() as u8 % SHORT as u8);
    let filled = (1u64 << length) - 1;
    Taken::Short.note();
    let arithmetic = match Arithmetic::read(map.arithmetic) {
        Some(Arithmetic::Shifts { others: Some(set), .. })
            if members(simd, set, chunk) & filled != 0 =>
        {
            None
        }
        other => other,
    };
    let mut hits = filled;
    if let (None, Some(leaving)) = (arithmetic, map.leaving) {
        hits &= members(simd, leaving, chunk);
        if is_bare && hits == 0 {
            return Some(input);
        }
    }
    let mut written = Written::new(room);
    written.put(prefix, prefix[15]);
    match arithmetic {
        Some(Arithmetic::Shifts { rows, .. }) => {
            written.put(&shifted(simd, rows, chunk).bytes(), length)
        }
        Some(Arithmetic::Nibbles(tables)) => {
            let both = spelled(simd, tables, chunk);
            let (first, second) = (both.first_chunk::<64>()?, both.last_chunk::<64>()?);
            written.put(first, (2 * length).min(64));
            written.put(second, (2 * length).saturating_sub(64));
        }
        None => {
            let entries = Entries::new(table, map)?;
            let is_dense = hits.count_ones() as usize * DENSE > input.len();
            match (map.simple, is_dense) {
                (true, true) => simple_bytes(entries, input, &mut written),
                (true, false) => {
                    simple_hits(entries, input, Padded::new(chunk.bytes()), hits, &mut written)
                }
                // Characters of three bytes have no entries for their bytes.
                (false, true) if map.triples.is_empty() || !has_triples(simd, chunk) => {
                    every_byte(entries, input, &mut written)?
                }
                (false, _) => {
                    symbols(entries, input, Padded::new(chunk.bytes()), hits, &mut written)?
                }
            }
        }
    }
    written.put(suffix, suffix[15]);
    written.finish()
}

#[inline(always)]
fn has_triples<S: Simd>(simd: S, chunk: S::Chunk) -> bool {
    chunk.and(simd.splat(0xE0)).equal(simd.splat(0xE0)).mask() != 0
}

#[inline(always)]
fn simple_bytes(entries: Entries<'_>, input: &[u8], written: &mut Written<'_>) {
    for &byte in input {
        let entry = &entries.of_bytes[usize::from(byte)];
        written.put(entry, entry[7]);
    }
}

#[inline(always)]
fn simple_hits(
    entries: Entries<'_>,
    input: &[u8],
    padded: Padded,
    mut hits: u64,
    written: &mut Written<'_>,
) {
    let mut mark = 0;
    while hits != 0 {
        let at = hits.trailing_zeros() as usize % SHORT;
        let entry = &entries.of_bytes[usize::from(padded.0[at])];
        written.copy_run(&padded, mark, at);
        written.put(entry, entry[7]);
        (hits, mark) = (hits & (hits - 1), at + 1);
    }
    written.copy_run(&padded, mark, input.len());
}

/// `None` if an entry is slow.
#[inline(always)]
fn every_byte(entries: Entries<'_>, input: &[u8], written: &mut Written<'_>) -> Option<()> {
    let (mut row, mut lengths) = (0, 0);
    for &byte in input {
        let entry = entries.all.get(row + usize::from(byte))?;
        written.put(entry, entry[7]);
        (row, lengths) = (entries.row_after(byte), lengths | entry[7]);
    }
    (lengths != SLOW).then_some(())
}

#[inline(always)]
fn symbols(
    entries: Entries<'_>,
    input: &[u8],
    padded: Padded,
    mut hits: u64,
    written: &mut Written<'_>,
) -> Option<()> {
    let mut mark = 0;
    while hits != 0 {
        let at = hits.trailing_zeros() as usize;
        let (entry, length) = entries.of_symbol(padded.from(at))?;
        written.copy_run(&padded, mark, at);
        written.put(&entry, entry[7]);
        (hits, mark) = (hits & (hits - 1), at + length);
    }
    written.copy_run(&padded, mark, input.len());
    Some(())
}
