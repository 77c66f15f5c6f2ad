//! A map as a list of sorted pages. An insertion moves at most a page, and a split the list of pages.

use std::borrow::Borrow;
use std::cmp::Ordering;
use std::iter::Flatten;
use std::{ops, slice, vec};

/// A page is split when it has this many entries.
const PAGE: usize = 256;

#[derive(Clone, Debug)]
pub(crate) struct OrderedMap<K, V> {
    /// None is empty.
    pages: Vec<Vec<(K, V)>>,
    length: usize,
}

/// A page, and an index into it.
type Place = (usize, usize);

/// The first of `count` indices at which `order` is not less, and whether it is equal there.
fn bisect(count: usize, order: &dyn Fn(usize) -> Ordering) -> (usize, bool) {
    let (mut low, mut high) = (0, count);
    while low < high {
        let middle = low + (high - low) / 2;
        match order(middle) {
            Ordering::Less => low = middle + 1,
            Ordering::Equal => return (middle, true),
            Ordering::Greater => high = middle,
        }
    }
    (low, false)
}

impl<K, V> OrderedMap<K, V> {
    pub const fn new() -> Self {
        OrderedMap { pages: Vec::new(), length: 0 }
    }

    pub fn len(&self) -> usize {
        self.length
    }

    pub fn is_empty(&self) -> bool {
        self.length == 0
    }

    pub fn iter(&self) -> Flatten<slice::Iter<'_, Vec<(K, V)>>> {
        self.pages.iter().flatten()
    }

    pub fn keys(&self) -> impl DoubleEndedIterator<Item = &K> + Clone {
        self.iter().map(|entry| &entry.0)
    }

    pub fn values(&self) -> impl DoubleEndedIterator<Item = &V> {
        self.iter().map(|entry| &entry.1)
    }

    pub fn into_values(self) -> impl DoubleEndedIterator<Item = V> {
        self.into_iter().map(|entry| entry.1)
    }

    pub fn pop_last(&mut self) -> Option<(K, V)> {
        let last = self.pages.last()?.len() - 1;
        Some(self.remove_at((self.pages.len() - 1, last)))
    }

    fn remove_at(&mut self, (page, at): Place) -> (K, V) {
        let entry = self.pages[page].remove(at);
        if self.pages[page].is_empty() {
            self.pages.remove(page);
        }
        self.length -= 1;
        entry
    }

    /// Returns where the entry is afterwards.
    fn insert_at(&mut self, (page, at): Place, entry: (K, V)) -> Place {
        if self.pages.is_empty() {
            self.pages.push(Vec::new());
        }
        self.pages[page].insert(at, entry);
        self.length += 1;
        if self.pages[page].len() < PAGE {
            return (page, at);
        }
        let later = self.pages[page].split_off(PAGE / 2);
        self.pages.insert(page + 1, later);
        (page + at / (PAGE / 2), at % (PAGE / 2))
    }

    /// Where the key is or would go, and whether it is there.
    fn find<Q: Ord + ?Sized>(&self, key: &Q) -> (Place, bool)
    where
        K: Borrow<Q>,
    {
        let pages @ [_, ..] = self.pages.as_slice() else { return ((0, 0), false) };
        // The last page takes every key that the others end before.
        let ends = |page: usize| pages[page].as_slice()[pages[page].len() - 1].0.borrow().cmp(key);
        let page = bisect(pages.len() - 1, &ends).0;
        let entries = pages[page].as_slice();
        let (at, is_there) = bisect(entries.len(), &|at| entries[at].0.borrow().cmp(key));
        ((page, at), is_there)
    }

    pub fn get<Q: Ord + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        let ((page, at), true) = self.find(key) else { return None };
        Some(&self.pages.as_slice()[page].as_slice()[at].1)
    }

    pub fn contains_key<Q: Ord + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.find(key).1
    }

    /// The entries whose keys are greater.
    pub fn after<Q: Ord + ?Sized>(
        &self,
        key: &Q,
    ) -> impl Iterator<Item = &(K, V)> + use<'_, K, V, Q>
    where
        K: Borrow<Q>,
    {
        let ((page, at), is_there) = self.find(key);
        self.pages[page..].iter().flatten().skip(at + usize::from(is_there))
    }

    pub fn remove<Q: Ord + ?Sized>(&mut self, key: &Q) -> Option<V>
    where
        K: Borrow<Q>,
    {
        let (place, true) = self.find(key) else { return None };
        Some(self.remove_at(place).1)
    }
}

impl<K: Ord, V> OrderedMap<K, V> {
    /// Returns the value that the key had.
    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        match self.find(&key) {
            ((page, at), true) => Some(std::mem::replace(&mut self.pages[page][at].1, value)),
            (place, false) => {
                self.insert_at(place, (key, value));
                None
            }
        }
    }

    pub fn entry(&mut self, key: K) -> Entry<'_, K, V> {
        Entry { found: self.find(&key), key, map: self }
    }
}

pub(crate) struct Entry<'m, K, V> {
    map: &'m mut OrderedMap<K, V>,
    key: K,
    found: (Place, bool),
}

impl<'m, K, V> Entry<'m, K, V> {
    pub fn or_insert_with_key(self, make: impl FnOnce(&K) -> V) -> &'m mut V {
        let Entry { map, key, found: (mut place, is_there) } = self;
        if !is_there {
            let value = make(&key);
            place = map.insert_at(place, (key, value));
        }
        &mut map.pages[place.0][place.1].1
    }

    pub fn or_insert_with(self, make: impl FnOnce() -> V) -> &'m mut V {
        self.or_insert_with_key(|_| make())
    }

    pub fn or_insert(self, value: V) -> &'m mut V {
        self.or_insert_with_key(|_| value)
    }

    pub fn or_default(self) -> &'m mut V
    where
        V: Default,
    {
        self.or_insert_with_key(|_| V::default())
    }
}

impl<K, V> Default for OrderedMap<K, V> {
    fn default() -> Self {
        OrderedMap::new()
    }
}

impl<K: Ord, V: Ord> Ord for OrderedMap<K, V> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.iter().cmp(other.iter())
    }
}

impl<K: Ord, V: Ord> PartialOrd for OrderedMap<K, V> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<K: Ord, V: Ord> PartialEq for OrderedMap<K, V> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<K: Ord, V: Ord> Eq for OrderedMap<K, V> {}

impl<K: Borrow<Q>, V, Q: Ord + ?Sized> ops::Index<&Q> for OrderedMap<K, V> {
    type Output = V;

    fn index(&self, key: &Q) -> &V {
        self.get(key).expect("the key was inserted")
    }
}

impl<K, V> IntoIterator for OrderedMap<K, V> {
    type Item = (K, V);
    type IntoIter = Flatten<vec::IntoIter<Vec<(K, V)>>>;

    fn into_iter(self) -> Self::IntoIter {
        self.pages.into_iter().flatten()
    }
}

impl<K: Ord, V> Extend<(K, V)> for OrderedMap<K, V> {
    fn extend<I: IntoIterator<Item = (K, V)>>(&mut self, entries: I) {
        for (key, value) in entries {
            self.insert(key, value);
        }
    }
}

impl<K: Ord, V> FromIterator<(K, V)> for OrderedMap<K, V> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        let mut map = OrderedMap::new();
        map.extend(entries);
        map
    }
}

#[cfg(test)]
mod tests {
    use super::OrderedMap;
    use std::collections::BTreeMap;

    #[test]
    fn agrees_with_the_standard_map() {
        let (mut map, mut expected, mut seed) = (OrderedMap::new(), BTreeMap::new(), 7u32);
        for step in 0..40_000u32 {
            seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            // It grows to many pages, and is emptied again.
            let (key, choice) = (seed >> 20, (seed >> 8) % 6 + step / 10_000 * 2);
            match choice {
                0..3 => assert_eq!(map.insert(key, step), expected.insert(key, step)),
                3..5 => {
                    assert_eq!(map.entry(key).or_insert(step), expected.entry(key).or_insert(step))
                }
                5..8 => assert_eq!(map.remove(&key), expected.remove(&key)),
                _ => assert_eq!(map.pop_last(), expected.pop_last()),
            }
            assert_eq!(
                (map.len(), map.get(&(key ^ 1))),
                (expected.len(), expected.get(&(key ^ 1)))
            );
            if step % 1000 == 0 {
                let later = expected.range(key + 1..).map(|(&key, &value)| (key, value));
                assert!(map.after(&key).copied().eq(later));
                assert!(map.clone().into_iter().eq(expected.clone()));
            }
        }
        assert!(map.is_empty());
    }
}
