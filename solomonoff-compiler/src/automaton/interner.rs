//! Numbers sequences of integers in the order that they are first seen.
//!
//! This is the compiler's hottest code, and in a macro it is not optimised. It uses `while` and
//! slice indexing, which need no calls, where `HashMap` and iterators make dozens.

/// The empty sequence is always 0.
#[derive(Clone, Debug)]
pub(crate) struct Interner {
    items: Vec<u32>,
    starts: Vec<u32>,
    /// Open addressing: a hash in the high half and an id in the low, or 0 when free.
    slots: Vec<u64>,
    count: u32,
}

impl Interner {
    pub fn new() -> Interner {
        Interner { items: Vec::new(), starts: vec![0, 0], slots: vec![0; 16], count: 1 }
    }

    /// One more than the last id.
    pub fn len(&self) -> usize {
        self.count as usize
    }

    /// The length of all the sequences together.
    pub fn words(&self) -> u64 {
        self.items.len() as u64
    }

    pub fn get(&self, id: u32) -> &[u32] {
        let starts = self.starts.as_slice();
        &self.items.as_slice()[starts[id as usize] as usize..starts[id as usize + 1] as usize]
    }

    pub fn intern(&mut self, sequence: &[u32]) -> u32 {
        let length = sequence.len();
        if length == 0 {
            return 0;
        }
        let (mut hash, mut at) = (length as u64, 0);
        while at < length {
            // Both factors fit in 32 bits, so this needs no `wrapping_mul`, which is a call.
            hash = ((hash ^ hash >> 29) & 0xFFFF_FFFF ^ sequence[at] as u64) * 0x9E37_79B1;
            at += 1;
        }
        hash = (((hash ^ hash >> 29) & 0xFFFF_FFFF) * 0x85EB_CA6B) >> 16 & 0xFFFF_FFFF;
        let slots = self.slots.as_mut_slice();
        let mask = slots.len() - 1;
        let mut slot = hash as usize & mask;
        while slots[slot] != 0 {
            if slots[slot] >> 32 == hash {
                let (id, starts, items) =
                    (slots[slot] as u32, self.starts.as_slice(), self.items.as_slice());
                let start = starts[id as usize] as usize;
                if starts[id as usize + 1] as usize - start == length {
                    at = 0;
                    while at < length && items[start + at] == sequence[at] {
                        at += 1;
                    }
                    if at == length {
                        return id;
                    }
                }
            }
            slot = (slot + 1) & mask;
        }
        slots[slot] = hash << 32 | self.count as u64;
        self.items.extend_from_slice(sequence);
        self.starts.push(self.items.len() as u32);
        self.count += 1;
        if self.count as usize * 2 > mask {
            self.grow();
        }
        self.count - 1
    }

    /// The id, and whether the sequence is new.
    pub fn insert(&mut self, sequence: &[u32]) -> (u32, bool) {
        let next = self.count;
        let id = self.intern(sequence);
        (id, id == next)
    }

    /// The id of one sequence followed by another.
    pub fn concat(&mut self, first: u32, second: u32) -> u32 {
        if first == 0 || second == 0 {
            return first | second;
        }
        let joined = [self.get(first), self.get(second)].concat();
        self.intern(&joined)
    }

    fn grow(&mut self) {
        let factor = if self.slots.len() < 1 << 18 { 4 } else { 2 };
        let mut grown = vec![0; self.slots.len() * factor];
        let (old, new) = (self.slots.as_slice(), grown.as_mut_slice());
        let (mask, mut at) = (new.len() - 1, 0);
        while at < old.len() {
            if old[at] != 0 {
                let mut slot = (old[at] >> 32) as usize & mask;
                while new[slot] != 0 {
                    slot = (slot + 1) & mask;
                }
                new[slot] = old[at];
            }
            at += 1;
        }
        self.slots = grown;
    }
}
