//! Writes OpenFst's binary files.
#![allow(dead_code, reason = "each test program uses its own part")]

/// The input, the output, the cost and the target.
#[derive(Clone, Copy)]
pub struct Arc(pub u32, pub u32, pub f32, pub u32);

/// A transducer that starts in state 0.
#[derive(Clone, Default)]
pub struct File {
    /// Each one's final cost, and its arcs.
    pub states: Vec<(f32, Vec<Arc>)>,
    pub is_const: bool,
    /// For each side, the table's name and the symbols from number 0 on.
    pub symbols: [Option<(&'static str, &'static [&'static str])>; 2],
}

impl File {
    /// Reads and writes these labels in turn, each pair at a cost.
    pub fn chain(steps: &[(u32, u32, f32)]) -> File {
        let state =
            |(&(input, output, cost), next)| (f32::INFINITY, vec![Arc(input, output, cost, next)]);
        File {
            states: steps.iter().zip(1..).map(state).chain([(0.0, Vec::new())]).collect(),
            ..File::default()
        }
    }

    pub fn bytes(&self) -> Vec<u8> {
        let (mut file, arcs) = (Bytes::default(), self.states.iter().flat_map(|state| &state.1));
        let flags = u32::from(self.symbols[0].is_some()) + 2 * u32::from(self.symbols[1].is_some());
        file.words(&[2_125_659_606])
            .string(if self.is_const { "const" } else { "vector" })
            .string("standard");
        file.words(&[2, flags]).longs(&[0, 0, self.states.len(), arcs.clone().count()]);
        for (name, symbols) in self.symbols.iter().flatten() {
            file.words(&[2_125_658_996]).string(name).longs(&[symbols.len(); 2]);
            symbols
                .iter()
                .zip(0..)
                .for_each(|(symbol, number)| _ = file.string(symbol).longs(&[number]));
        }
        let mut first_arc = 0;
        for (cost, arcs) in &self.states {
            if self.is_const {
                file.words(&[cost.to_bits(), first_arc, arcs.len() as u32, 0, 0]);
                first_arc += arcs.len() as u32;
            } else {
                file.words(&[cost.to_bits()]).longs(&[arcs.len()]).arcs(arcs);
            }
        }
        file.arcs(arcs.filter(|_| self.is_const));
        file.0
    }
}

/// An archive with an index, as `farcreate` and Pynini write them.
pub fn archive(entries: &[(&str, &File)]) -> Vec<u8> {
    let (mut file, mut offsets) = (Bytes::default(), Vec::new());
    file.words(&[2_125_656_924, 1]);
    for (name, entry) in entries {
        offsets.push(file.0.len());
        file.string(name).0.extend(entry.bytes());
    }
    file.longs(&[offsets.len()]).longs(&offsets).longs(&[offsets.len()]);
    file.0
}

#[derive(Default)]
struct Bytes(Vec<u8>);

impl Bytes {
    fn words(&mut self, words: &[u32]) -> &mut Bytes {
        self.0.extend(words.iter().flat_map(|word| word.to_le_bytes()));
        self
    }

    fn longs(&mut self, longs: &[usize]) -> &mut Bytes {
        self.0.extend(longs.iter().flat_map(|&long| (long as u64).to_le_bytes()));
        self
    }

    fn string(&mut self, text: &str) -> &mut Bytes {
        self.words(&[text.len() as u32]).0.extend(text.bytes());
        self
    }

    fn arcs<'a>(&mut self, arcs: impl IntoIterator<Item = &'a Arc>) {
        for &Arc(input, output, cost, to) in arcs {
            self.words(&[input, output, cost.to_bits(), to]);
        }
    }
}
