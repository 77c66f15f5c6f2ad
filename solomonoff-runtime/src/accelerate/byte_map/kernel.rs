//! The byte map as a [kernel](crate::accelerate::kernel).

use super::entries::Entries;
use super::vectors::Arithmetic;
use super::{DENSE, DENSE_WIDE, mark_members};
use crate::accelerate::hits::Hits;
use crate::accelerate::kernel::{Bits, LONG, Room, SHORT, Source, Written, enter};
use crate::accelerate::vector::{Simd, members, with_simd};
use crate::format::Table;
use crate::format::accelerator::{Accelerator, Affixes, ByteMap, SLOW};
use crate::trace::Taken;

pub(in crate::accelerate) fn kernel<'a>(
    table: &'a Table<'a>,
    input: &'a [u8],
    room: &'a mut Room,
) -> Option<&'a [u8]> {
    with_simd!(|simd| match input.len() {
        1..SHORT => enter!(one_vector, simd, table, input, room),
        SHORT..LONG => enter!(several_vectors, simd, table, input, room),
        _ => None,
    })
}

#[inline(always)]
fn map_of<'a, S: Simd>(table: &'a Table<'a>) -> Option<(&'a ByteMap<'a>, &'a Affixes)> {
    match &table.accelerator {
        Accelerator::ByteMap(map) if S::IS_REAL => Some((map, map.affixes?)),
        _ => None,
    }
}

#[inline(always)]
fn is_bare([prefix, suffix]: &Affixes) -> bool {
    prefix[15] | suffix[15] == 0
}

#[inline(always)]
fn one_vector<'a, S: Simd>(
    simd: S,
    table: &'a Table<'a>,
    input: &'a [u8],
    room: &'a mut Room,
) -> Option<&'a [u8]> {
    let ((map, affixes), 1..SHORT) = (map_of::<S>(table)?, input.len()) else { return None };
    Taken::Short.note();
    let mut written = Written::new(room);
    if !map.arithmetic.is_empty() && by_vectors(simd, map, affixes, input, &mut written) {
        return finish(affixes, written);
    }
    let mut hits = (1 << input.len()) - 1;
    if let Some(leaving) = map.leaving {
        hits &= members(simd, leaving, simd.load_short(input));
        if hits == 0 && is_bare(affixes) {
            return Some(input);
        }
    }
    let entries = Entries::new(table, map)?;
    // Either loop ends in a mispredicted branch. A limit that text is seldom near spares another.
    if 2 * hits.count_ones() as usize > input.len() - input.len() / 4 {
        start(affixes, &mut written);
        if every_byte(entries, input, &mut written) {
            return finish(affixes, written);
        }
    }
    map.leaving?;
    start(affixes, &mut written);
    marked(simd, entries, input, Bits(hits), &mut written)?;
    finish(affixes, written)
}

#[inline(always)]
fn several_vectors<'a, S: Simd>(
    simd: S,
    table: &'a Table<'a>,
    input: &'a [u8],
    room: &'a mut Room,
) -> Option<&'a [u8]> {
    let ((map, affixes), SHORT..LONG) = (map_of::<S>(table)?, input.len()) else { return None };
    Taken::Medium.note();
    let mut written = Written::new(room);
    if by_vectors(simd, map, affixes, input, &mut written) {
        return finish(affixes, written);
    }
    let (entries, mut hits, mut count) = (Entries::new(table, map)?, Hits::new(), input.len());
    if let Some(leaving) = map.leaving {
        count = mark_members(simd, leaving, input, 0, input.len(), &mut hits);
        if hits.live == 0 && is_bare(affixes) {
            return Some(input);
        }
    }
    if count * if map.simple { DENSE } else { DENSE_WIDE } > input.len() {
        start(affixes, &mut written);
        let read = match map.simple {
            true => entries.put_until_slow::<true, _>(input, &mut written),
            false => entries.put_until_slow::<false, _>(input, &mut written),
        };
        if read == input.len() {
            return finish(affixes, written);
        }
        map.leaving.filter(|_| !map.simple)?;
    }
    start(affixes, &mut written);
    marked(simd, entries, input, hits.from::<false>(0), &mut written)?;
    finish(affixes, written)
}

/// Starts the output afresh.
#[inline(always)]
fn start([prefix, _]: &Affixes, written: &mut Written<'_>) {
    written.take();
    written.put(prefix, prefix[15].into());
}

#[inline(always)]
fn finish<'a>([_, suffix]: &Affixes, mut written: Written<'a>) -> Option<&'a [u8]> {
    written.put(suffix, suffix[15].into());
    written.finish()
}

/// False if the map has no arithmetic, or the input a byte that it cannot do.
#[inline(always)]
fn by_vectors(
    simd: impl Simd,
    map: &ByteMap<'_>,
    affixes: &Affixes,
    input: &[u8],
    written: &mut Written<'_>,
) -> bool {
    let Some(arithmetic) = Arithmetic::read(map.arithmetic) else { return false };
    start(affixes, written);
    arithmetic.put(simd, input, written) == input.len()
}

/// One loop, whose end is the only branch that the text decides. False if an entry is slow.
#[inline(always)]
fn every_byte(entries: Entries<'_>, input: &[u8], written: &mut Written<'_>) -> bool {
    if entries.map.simple {
        for &byte in input {
            let entry = &entries.of_bytes[usize::from(byte)];
            written.put(entry, usize::from(entry[7] % 8));
        }
        return true;
    }
    let mut row = 0;
    for &byte in input {
        match entries.all.get(row + usize::from(byte)) {
            Some(entry) if entry[7] != SLOW => written.put(entry, usize::from(entry[7] % 8)),
            _ => return false,
        }
        row = entries.row_after(byte);
    }
    true
}

/// Rewrites the symbols at `hits`, and copies the runs round them.
#[inline(always)]
fn marked(
    simd: impl Simd,
    entries: Entries<'_>,
    input: &[u8],
    hits: impl Iterator<Item = usize>,
    written: &mut Written<'_>,
) -> Option<()> {
    let (source, mut mark) = (Source::new(simd, input), 0);
    for at in hits {
        let (entry, length) = match entries.map.simple {
            true => (entries.of_bytes[usize::from(*input.get(at)?)], 1),
            false => entries.of_symbol(input.get(at..)?)?,
        };
        source.copy_run(simd, mark, at, written);
        written.put(&entry, usize::from(entry[7] % 8));
        mark = at + length;
    }
    source.copy_run(simd, mark, input.len(), written);
    Some(())
}
