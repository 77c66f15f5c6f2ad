//! Sorts for integers. Unoptimised, as in a macro, they are ten times as fast as the standard
//! ones, where every comparison and every move is a call.

/// Runs up to this long are sorted by insertion.
const RUN: usize = 12;

/// Not a generic function, whose comparisons would be calls too.
macro_rules! merge_sort {
    ($name:ident, $item:ty) => {
        pub(crate) fn $name(items: &mut [$item]) {
            let (length, mut in_order, mut next) = (items.len(), true, 1);
            while next < length {
                let (item, mut at) = (items[next], next);
                in_order &= items[at - 1] <= item;
                while at % RUN > 0 && items[at - 1] > item {
                    items[at] = items[at - 1];
                    at -= 1;
                }
                items[at] = item;
                next += 1;
            }
            if length <= RUN || in_order {
                return;
            }
            let mut scratch = items.to_vec();
            let (mut from, mut to, mut width) = (scratch.as_mut_slice(), &mut *items, RUN);
            loop {
                let mut at = 0;
                while at < length {
                    let middle = if at + width < length { at + width } else { length };
                    let end = if middle + width < length { middle + width } else { length };
                    let (mut left, mut right) = (at, middle);
                    while at < end {
                        if right == end || left < middle && from[left] <= from[right] {
                            (to[at], left) = (from[left], left + 1);
                        } else {
                            (to[at], right) = (from[right], right + 1);
                        }
                        at += 1;
                    }
                }
                width *= 2;
                if width >= length {
                    return from.copy_from_slice(to);
                }
                (from, to) = (to, from);
            }
        }
    };
}

merge_sort!(sort, u32);
merge_sort!(sort_wide, u64);

#[cfg(test)]
mod tests {
    #[test]
    fn agrees_with_the_standard_sort() {
        let mut seed = 7u32;
        for length in 0..300 {
            let mut random = || {
                seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
                seed >> 25
            };
            let mut items: Vec<u32> = (0..length).map(|_| random()).collect();
            let mut expected = items.clone();
            expected.sort_unstable();
            super::sort(&mut items);
            assert_eq!(items, expected);
        }
    }
}
