//! A stable sort for lists that are not hot. It sorts indices, so one copy of it serves every type.

use std::cmp::Ordering;

pub(crate) trait Sort<T> {
    fn order_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering);

    fn order_by_key<K: Ord>(&mut self, mut key: impl FnMut(&T) -> K) {
        self.order_by(|a, b| key(a).cmp(&key(b)));
    }
}

impl<T> Sort<T> for [T] {
    fn order_by(&mut self, mut compare: impl FnMut(&T, &T) -> Ordering) {
        let swaps = swaps(self.len(), &mut |a, b| compare(&self[a], &self[b]));
        let mut at = 0;
        while at < swaps.len() {
            self.swap(at, swaps[at]);
            at += 1;
        }
    }
}

/// The place to swap each place with, in turn.
fn swaps(length: usize, compare: &mut dyn FnMut(usize, usize) -> Ordering) -> Vec<usize> {
    if (1..length).all(|at| compare(at - 1, at).is_le()) {
        return Vec::new();
    }
    // Where each item is now, and which item is at each place.
    let (mut places, mut items) = (Vec::from_iter(0..length), Vec::from_iter(0..length));
    let mut wanted = items.clone();
    wanted.sort_by(|&a, &b| compare(a, b));
    for (at, item) in wanted.iter_mut().enumerate() {
        let (from, moved) = (places[*item], items[at]);
        (places[moved], items[from], *item) = (from, moved, from);
    }
    wanted
}

#[cfg(test)]
mod tests {
    use super::Sort;

    #[test]
    fn agrees_with_the_standard_sort() {
        for length in 0..200u32 {
            let mut items = Vec::from_iter((0..length).map(|at| (at * (at + length) % 13, at)));
            let mut expected = items.clone();
            expected.sort_by_key(|item| item.0);
            items.order_by_key(|item| item.0);
            assert_eq!(items, expected);
        }
    }
}
