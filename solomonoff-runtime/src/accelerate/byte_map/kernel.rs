//! The byte map as a [kernel](crate::accelerate::kernel).

use super::entries::Entries;
use super::vectors::Arithmetic;
use super::{DENSE_WIDE, mark_members};
use crate::accelerate::hits::Hits;
use crate::accelerate::kernel::{Bits, LONG, SHORT, enter};
use crate::accelerate::room::Room;
use crate::accelerate::unchanged::copy_without;
use crate::accelerate::vector::{Simd, members, with_known_simd};
use crate::accelerate::written::{Source, Written};
use crate::format::Table;
use crate::format::accelerator::{Accelerator, Affixes, ByteMap, SLOW};
use crate::trace::Taken;

/// With more than one hit in so many bytes, a look-up of every byte is quicker than one of each hit.
const DENSE_IN_KERNEL: usize = 6;

/// Writes the prefix to the room, lets `$work` go on, and writes the suffix.
macro_rules! between_affixes {
    ($simd:ident, $affixes:ident, $room:ident, |$written:ident| $work:block) => {
        $room.write(
            $simd,
            #[inline(always)]
            |$written| {
                start($affixes, $written);
                $work
                put_affix(&$affixes[1], $written);
                Some(true)
            },
        )
    };
}

pub(in crate::accelerate) fn kernel(table: &Table<'_>, room: &mut Room<'_>) -> Option<()> {
    with_known_simd!(|simd| match room.input().len() {
        1..SHORT => enter!(one_vector, simd, table, room),
        SHORT.. => enter!(several_vectors, simd, table, room),
        _ => None,
    })
}

/// Whether the kernel is certain to take an input of any length, given the space.
#[cfg(feature = "alloc")]
pub(in crate::accelerate) const fn takes_any_length(map: &ByteMap<'_>) -> bool {
    use crate::format::accelerator::arithmetic::{NIBBLES, SHIFTS};
    map.affixes.is_some() && matches!(map.arithmetic, [SHIFTS | NIBBLES, ..])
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
fn one_vector<S: Simd>(simd: S, table: &Table<'_>, room: &mut Room<'_>) -> Option<()> {
    let input = room.input();
    let ((map, affixes), 1..SHORT) = (map_of::<S>(table)?, input.len()) else { return None };
    Taken::Short.note();
    if by_vectors(simd, map, affixes, room).is_some() {
        return Some(());
    }
    let mut hits = (1 << input.len()) - 1;
    if let Some(leaving) = map.leaving {
        hits &= members(simd, leaving, room.copy_short(simd)?);
        if hits == 0 && is_bare(affixes) {
            return Some(());
        }
    }
    // Either loop ends in a mispredicted branch. A limit that text is seldom near spares another.
    if 2 * hits.count_ones() as usize > input.len() - input.len() / 4
        && enter!(every_byte, simd, table, &mut *room).is_some()
    {
        return Some(());
    }
    let (entries, _) = (Entries::new(table, map)?, map.leaving?);
    between_affixes!(simd, affixes, room, |written| {
        marked(simd, entries, input, Bits(hits), written)?;
    })
}

#[inline(always)]
fn several_vectors<S: Simd>(simd: S, table: &Table<'_>, room: &mut Room<'_>) -> Option<()> {
    let input = room.input();
    let (map, affixes) = map_of::<S>(table)?;
    Taken::Medium.note();
    if by_vectors(simd, map, affixes, room).is_some() {
        return Some(());
    }
    let SHORT..LONG = input.len() else { return None };
    if let Some(leaving) = map.leaving.filter(|_| is_bare(affixes))
        && copy_without(simd, leaving, room).is_some()
    {
        return Some(());
    }
    let (entries, mut hits, mut count) = (Entries::new(table, map)?, Hits::new(), input.len());
    if let Some(leaving) = map.leaving {
        count = mark_members(simd, leaving, input, 0, input.len(), &mut hits);
    }
    let is_dense = count * if map.simple { DENSE_IN_KERNEL } else { DENSE_WIDE } > input.len();
    between_affixes!(simd, affixes, room, |written| {
        let read = match (is_dense, map.simple) {
            (false, _) => 0,
            (_, true) => entries.put_until_slow::<true>(input, written.unproven()),
            (_, false) => entries.put_until_slow::<false>(input, written.unproven()),
        };
        if read < input.len() {
            map.leaving?;
            start(affixes, written);
            marked(simd, entries, input, hits.from::<false>(0), written)?;
        }
    })
}

/// Starts the output afresh.
#[inline(always)]
fn start([prefix, _]: &Affixes, written: &mut Written<'_>) {
    written.clear();
    put_affix(prefix, written);
}

#[inline(always)]
fn put_affix(affix: &[u8; 16], written: &mut Written<'_>) {
    if affix[15] != 0 {
        written.put(affix, affix[15].into());
    }
}

/// Declines if the map has no arithmetic, or the input a byte that it cannot do.
#[inline(always)]
fn by_vectors(
    simd: impl Simd,
    map: &ByteMap<'_>,
    affixes: &Affixes,
    room: &mut Room<'_>,
) -> Option<()> {
    let (arithmetic, input) = (Arithmetic::read(map.arithmetic)?, room.input());
    between_affixes!(simd, affixes, room, |written| {
        let read = arithmetic.put(
            simd,
            input,
            #[inline(always)]
            |bytes, length| written.put_vector(simd, bytes, length),
        );
        (read == input.len()).then_some(())?;
    })
}

/// One loop, whose end is the only branch that the text decides. It declines if an entry is slow. As a
/// function of its own it has the registers that it needs.
#[inline(always)]
fn every_byte<S: Simd>(simd: S, table: &Table<'_>, room: &mut Room<'_>) -> Option<()> {
    let ((map, affixes), input) = (map_of::<S>(table)?, room.input());
    let entries = Entries::new(table, map)?;
    between_affixes!(simd, affixes, room, |written| {
        if map.simple {
            for &byte in input {
                written.put_entry(u64::from_le_bytes(entries.of_bytes[usize::from(byte)]));
            }
        } else {
            let mut row = 0;
            for &byte in input {
                let entry = u64::from_le_bytes(*entries.all.get(row + usize::from(byte))?);
                (entry < u64::from(SLOW) << 56).then_some(())?;
                written.put_entry(entry);
                row = entries.row_after(byte);
            }
        }
    })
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
    if entries.map.simple {
        return written.replace_bytes(simd, hits, entries.of_bytes);
    }
    let (source, mut mark, staged) = (Source::new(simd, input), 0, written.unproven());
    for at in hits {
        let (entry, length) = entries.of_symbol(input.get(at..)?)?;
        source.copy_run(simd, mark, at, staged);
        staged.put(&entry, usize::from(entry[7] % 8));
        mark = at + length;
    }
    source.copy_run(simd, mark, input.len(), staged);
    Some(())
}
