//! The coarsest partition of the alphabet in which every label of some automata is whole classes.

use super::{Automaton, Budget, END, Interner, Label, Labels, Pass, Symbol, is_symbols, sort};
use solomonoff_runtime::private::{END_CLASS, FIRST_CLASS};

const INTRICATE: usize = 32;

/// Classes are numbered in the order of their lowest symbols, from [`FIRST_CLASS`].
#[derive(Debug)]
pub(crate) struct Classes {
    /// The first symbol and the class of consecutive ranges.
    ranges: Vec<[u32; 2]>,
    /// One more than the last class.
    pub count: usize,
    /// Sorted lists of classes.
    pub lists: Interner,
    /// The list of each label: symbols by their value, and the rest by how far past [`END`].
    list_of_symbol: Vec<u32>,
    list_of_set: Vec<u32>,
    /// The label of each list, where it has been worked out.
    label_of_list: Vec<Option<Label>>,
    ranges_of_class: Vec<Vec<(Symbol, Symbol)>>,
}

impl Classes {
    /// `extra` labels are respected as well as those on the edges.
    pub fn new(
        labels: &Labels,
        budget: &mut Budget,
        automata: &[&Automaton],
        extra: &[Label],
    ) -> Pass<Classes> {
        let mut classes = Classes {
            ranges: Vec::new(),
            count: 0,
            lists: Interner::new(),
            list_of_symbol: Vec::new(),
            list_of_set: Vec::new(),
            label_of_list: Vec::new(),
            ranges_of_class: Vec::new(),
        };
        let mut distinct = Vec::new();
        extra.iter().for_each(|&label| classes.note(label, &mut distinct));
        for automaton in automata {
            for edge in &automaton.edges {
                classes.note(edge.label, &mut distinct);
            }
        }
        let spans: Vec<_> = distinct.iter().map(|&label| labels.ranges(label)).collect();
        let mut cuts = vec![0];
        for &(first, last) in spans.iter().flatten() {
            cuts.extend_from_slice(&[first, last + 1]);
        }
        sort(&mut cuts);
        cuts.dedup();
        budget.spend(cuts.len())?;
        let pieces: Vec<_> = spans.iter().map(|ranges| pieces_of(&cuts, ranges)).collect();
        budget.spend(pieces.iter().flatten().map(|pieces| pieces.len()).sum::<usize>() / 2)?;
        let class_of_piece = classes.partition(&cuts, &pieces);
        let mut listed_for = vec![END; classes.count];
        for (&label, pieces) in distinct.iter().zip(&pieces) {
            let mut list = Vec::new();
            for range in pieces {
                for &class in &class_of_piece[range.clone()] {
                    if std::mem::replace(&mut listed_for[class as usize], label) != label {
                        list.push(class);
                    }
                }
            }
            sort(&mut list);
            classes.name(label, &list);
        }
        classes.name(END, &[END_CLASS]);
        Ok(classes)
    }

    fn entry(&mut self, label: Label) -> &mut u32 {
        let (table, at) = if label < END {
            (&mut self.list_of_symbol, label)
        } else {
            (&mut self.list_of_set, label - END)
        };
        if table.len() <= at as usize {
            table.resize(at as usize + 1, 0);
        }
        &mut table.as_mut_slice()[at as usize]
    }

    fn note(&mut self, label: Label, distinct: &mut Vec<Label>) {
        if is_symbols(label) {
            let entry = self.entry(label);
            if *entry == 0 {
                *entry = u32::MAX;
                distinct.push(label);
            }
        }
    }

    fn name(&mut self, label: Label, list: &[u32]) {
        let list = self.lists.intern(list);
        *self.entry(label) = list;
        self.label_of_list.resize(self.lists.len(), None);
        self.label_of_list[list as usize] = Some(label);
    }

    /// Splits the pieces between cuts by each label in turn; returns the class of each piece.
    fn partition(&mut self, cuts: &[Symbol], labels: &[Vec<std::ops::Range<usize>>]) -> Vec<u32> {
        let mut block_of = vec![0u32; cuts.len()];
        // For each block: the label that last split it, and the block that its members went to.
        let mut split = vec![(usize::MAX, 0)];
        for (label, pieces) in labels.iter().enumerate() {
            for range in pieces {
                for block in &mut block_of[range.clone()] {
                    if split[*block as usize].0 != label {
                        split[*block as usize] = (label, split.len() as u32);
                        split.push((usize::MAX, 0));
                    }
                    *block = split[*block as usize].1;
                }
            }
        }
        let mut class_of_block = vec![0; split.len()];
        self.ranges_of_class = vec![Vec::new(); FIRST_CLASS as usize];
        for (piece, block) in block_of.iter_mut().enumerate() {
            let class = &mut class_of_block[*block as usize];
            if *class == 0 {
                *class = self.ranges_of_class.len() as u32;
                self.ranges_of_class.push(Vec::new());
            }
            *block = *class;
            self.ranges.push([cuts[piece], *class]);
            self.ranges_of_class[*class as usize]
                .push((cuts[piece], cuts.get(piece + 1).map_or(END, |next| next - 1)));
        }
        self.count = self.ranges_of_class.len();
        block_of
    }

    /// The id in [`lists`](Self::lists) of the classes that make up a label.
    pub fn list_of(&self, label: Label) -> u32 {
        if label < END {
            self.list_of_symbol.as_slice()[label as usize]
        } else {
            self.list_of_set.as_slice()[(label - END) as usize]
        }
    }

    /// The label that reads a list of classes, each of which is part of some label.
    pub fn label_of(&mut self, labels: &mut Labels, budget: &mut Budget, list: u32) -> Pass<Label> {
        if self.label_of_list.len() <= list as usize {
            self.label_of_list.resize(self.lists.len(), None);
        }
        if let Some(label) = self.label_of_list[list as usize] {
            return Ok(label);
        }
        let mut ranges = Vec::new();
        for &class in self.lists.get(list) {
            ranges.extend_from_slice(&self.ranges_of_class[class as usize]);
        }
        budget.spend(ranges.len())?;
        let label = labels.of_ranges(ranges).unwrap_or(END);
        self.label_of_list[list as usize] = Some(label);
        Ok(label)
    }

    /// Whether a class is many ranges, as the letters beyond ASCII are.
    pub fn is_intricate(&self, class: u32) -> bool {
        self.ranges_of_class.as_slice()[class as usize].len() > INTRICATE
    }

    /// A symbol of a class that is easy to read in a message.
    pub fn sample(&self, labels: &mut Labels, class: u32) -> Symbol {
        let label = labels.of_ranges(self.ranges_of_class[class as usize].clone());
        label.map_or(0, |label| labels.samples(label)[0])
    }

    /// The first symbol and the class of consecutive ranges, without those that no input has.
    pub fn table_ranges(&self, bytes: bool) -> Vec<[u32; 2]> {
        let ends = self.ranges.iter().skip(1).map(|range| range[0]).chain([END]);
        let occurs = |&(&[first, _], end): &(&[u32; 2], u32)| {
            first < if bytes { 0x100 } else { END } && (first < 0xD800 || end > 0xE000)
        };
        let mut ranges: Vec<[u32; 2]> =
            self.ranges.iter().zip(ends).filter(occurs).map(|(range, _)| *range).collect();
        ranges.dedup_by_key(|range| range[1]);
        ranges
    }

    /// The lowest and the highest symbol of a class.
    pub fn extremes(&self, class: u32) -> (Symbol, Symbol) {
        let ranges = self.ranges_of_class.as_slice()[class as usize].as_slice();
        (ranges[0].0, ranges[ranges.len() - 1].1)
    }
}

/// The indices of the cuts that start a piece of each range.
fn pieces_of(cuts: &[Symbol], ranges: &[(Symbol, Symbol)]) -> Vec<std::ops::Range<usize>> {
    let mut at = 0;
    let mut seek = |symbol: Symbol| {
        // The ranges of a large set are mostly a piece or two apart.
        if cuts[at] != symbol {
            at += if cuts[at + 1] == symbol {
                1
            } else {
                cuts[at..].partition_point(|&cut| cut < symbol)
            };
        }
        at
    };
    ranges.iter().map(|&(first, last)| seek(first)..seek(last + 1)).collect()
}
