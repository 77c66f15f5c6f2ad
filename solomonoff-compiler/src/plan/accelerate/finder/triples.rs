//! The classes of the characters of three bytes, as two look-ups in place of a search.

use crate::plan::draft::Alphabet;

const FIRST_BYTES: usize = 16;

/// `None` if a byte cannot number the rows.
pub(super) fn of(alphabet: &Alphabet) -> Option<Vec<[u8; 64]>> {
    let ranges = &alphabet.ranges;
    let (mut rows, mut range) = (vec![[0; 64]; FIRST_BYTES], 0);
    let mut numbers = crate::ordered::OrderedMap::new();
    for block in 0..64 * FIRST_BYTES {
        let (mut row, first) = ([0; 64], 64 * block as u32);
        while ranges.get(range + 1).is_some_and(|next| next[0] <= first) {
            range += 1;
        }
        for &[start, class] in ranges[range..].iter().take_while(|range| range[0] < first + 64) {
            row[start.saturating_sub(first) as usize..].fill(class as u8);
        }
        let number = *numbers.entry(row).or_insert_with(|| {
            rows.push(row);
            rows.len() - 1
        });
        rows[block / 64][block % 64] = u8::try_from(number).ok()?;
    }
    Some(rows)
}
