//! Finds the states of a graph that nothing tells apart.

use crate::automaton::{Budget, Interner, Pass, group_by, sort_wide};

/// The target of an arc that leads nowhere.
pub(crate) const NOWHERE: u32 = u32::MAX;

/// Arcs, grouped by the state that they leave.
pub(crate) struct Arcs<'a> {
    pub starts: &'a [u32],
    pub letters: &'a [u32],
    pub targets: &'a [u32],
    /// Whether a state's arcs are a list, and not a set.
    pub ordered: bool,
}

/// The coarsest partition in which states of a block have the same letters into the same blocks.
/// Blocks are numbered by their first states. Returns each state's block, and their count.
pub(crate) fn coarsest(budget: &mut Budget, arcs: &Arcs<'_>) -> Pass<(Vec<u32>, usize)> {
    let states = arcs.starts.len() - 1;
    let (mut keys, mut sources) =
        (Vec::with_capacity(arcs.targets.len()), Vec::with_capacity(arcs.targets.len()));
    let mut waiting = vec![0u32; states];
    for (state, waiting) in waiting.iter_mut().enumerate() {
        let mut arc = arcs.starts[state] as usize;
        while arc < arcs.starts[state + 1] as usize {
            if arcs.targets[arc] != NOWHERE {
                keys.push(arcs.targets[arc]);
                sources.push(state as u32);
                *waiting += 1;
            }
            arc += 1;
        }
    }
    let (starts, mut predecessors) = group_by(states, &keys);
    predecessors.iter_mut().for_each(|arc| *arc = sources.as_slice()[*arc as usize]);
    let mut refiner = Refiner {
        arcs,
        starts,
        predecessors,
        blocks: vec![0; states],
        pairs: Vec::new(),
        signature: Vec::new(),
    };
    budget.spend(arcs.letters.len())?;
    let acyclic_blocks = refiner.merge_acyclic(&mut waiting);
    let cyclic: Vec<u32> =
        (0..states as u32).filter(|&state| waiting.as_slice()[state as usize] > 0).collect();
    let mut numbers = vec![NOWHERE; refiner.refine(budget, cyclic, acyclic_blocks)?];
    let (numbers, mut count) = (numbers.as_mut_slice(), 0);
    for block in &mut refiner.blocks {
        if numbers[*block as usize] == NOWHERE {
            (numbers[*block as usize], count) = (count, count + 1);
        }
        *block = numbers[*block as usize];
    }
    Ok((refiner.blocks, count as usize))
}

struct Refiner<'r> {
    arcs: &'r Arcs<'r>,
    starts: Vec<u32>,
    predecessors: Vec<u32>,
    blocks: Vec<u32>,
    pairs: Vec<u64>,
    signature: Vec<u32>,
}

impl Refiner<'_> {
    /// The state's block, then its letters and their targets' blocks.
    fn sign(&mut self, state: usize) -> &[u32] {
        let (Arcs { starts, letters, targets, ordered }, blocks) =
            (self.arcs, self.blocks.as_slice());
        let (mut arc, end) = (starts[state] as usize, starts[state + 1] as usize);
        if self.pairs.len() < end - arc {
            self.pairs.resize(end - arc, 0);
        }
        let (pairs, mut count) = (self.pairs.as_mut_slice(), 0);
        // Most of a long list are repeats, and the last few pairs by their hash catch most of those.
        let mut recent = [u64::MAX; 32];
        while arc < end {
            let block =
                if targets[arc] == NOWHERE { NOWHERE } else { blocks[targets[arc] as usize] };
            let (pair, slot) = (
                (letters[arc] as u64) << 32 | block as u64,
                (letters[arc] >> 1 ^ block) as usize % 32,
            );
            if *ordered || recent[slot] != pair {
                (recent[slot], pairs[count], count) = (pair, pair, count + 1);
            }
            arc += 1;
        }
        let pairs = &mut pairs[..count];
        if !ordered {
            sort_wide(pairs);
        }
        self.signature.resize(1 + 2 * pairs.len(), 0);
        let signature = self.signature.as_mut_slice();
        signature[0] = blocks[state];
        let (mut at, mut length) = (0, 1);
        while at < pairs.len() {
            if at == 0 || pairs[at] != pairs[at - 1] {
                (signature[length], signature[length + 1]) =
                    ((pairs[at] >> 32) as u32, pairs[at] as u32);
                length += 2;
            }
            at += 1;
        }
        &signature[..length]
    }

    fn predecessors(&self, state: usize) -> &[u32] {
        let starts = self.starts.as_slice();
        &self.predecessors.as_slice()[starts[state] as usize..starts[state + 1] as usize]
    }

    /// States that reach no cycle are signed once, after their targets. The rest stay in block 0,
    /// with a count in `waiting`. Returns the number of blocks.
    fn merge_acyclic(&mut self, waiting: &mut [u32]) -> usize {
        let mut signatures = Interner::new();
        let mut ready: Vec<usize> =
            (0..waiting.len()).filter(|&state| waiting[state] == 0).collect();
        while let Some(state) = ready.pop() {
            self.blocks.as_mut_slice()[state] = signatures.intern(self.sign(state));
            for &source in self.predecessors(state) {
                waiting[source as usize] -= 1;
                if waiting[source as usize] == 0 {
                    ready.push(source as usize);
                }
            }
        }
        signatures.len()
    }

    /// Splits blocks until they are stable, signing only the states whose targets have moved.
    /// Returns the number of blocks.
    fn refine(
        &mut self,
        budget: &mut Budget,
        mut unsigned: Vec<u32>,
        blocks: usize,
    ) -> Pass<usize> {
        // For each block: its size, how many of its states are signed this round, and their
        // largest group. If that is all of them the group keeps the block, which saves the most.
        let mut tallies = vec![(0, 0, 0); blocks];
        tallies[0].0 = unsigned.len();
        let mut queued = vec![false; self.blocks.len()];
        while !unsigned.is_empty() {
            let (mut signatures, mut groups) =
                (Interner::new(), Vec::with_capacity(unsigned.len()));
            // For each signature: its count, its block, and then the block that it moves to.
            let mut group_tallies = vec![(0, 0)];
            for &state in &unsigned {
                // A long list is mostly repeats, which leave the signature only after a slow sort.
                let starts = self.arcs.starts;
                let arcs = (starts[state as usize + 1] - starts[state as usize]) as usize;
                budget.spend(2 + if arcs > 128 { arcs } else { arcs / 2 })?;
                let signature = self.sign(state as usize);
                let (block, group) = (signature[0], signatures.intern(signature) as usize);
                if group == group_tallies.len() {
                    group_tallies.push((0, block));
                }
                let (counts, tally) =
                    (group_tallies.as_mut_slice(), &mut tallies.as_mut_slice()[block as usize]);
                counts[group].0 += 1;
                tally.1 += 1;
                if counts[group].0 > counts[tally.2].0 {
                    tally.2 = group;
                }
                groups.push(group);
                queued.as_mut_slice()[state as usize] = false;
            }
            let stays = |group: usize, block: u32| matches!(tallies[block as usize], (size, signed, largest) if size == signed && largest == group);
            let staying: Vec<bool> = group_tallies
                .iter()
                .enumerate()
                .map(|(group, tally)| stays(group, tally.1))
                .collect();
            for ((count, block), stays) in group_tallies.iter_mut().zip(&staying).skip(1) {
                let size = tallies[*block as usize].0;
                tallies[*block as usize] = (if *stays { size } else { size - *count }, 0, 0);
                if !stays {
                    *block = tallies.len() as u32;
                    tallies.push((*count, 0, 0));
                }
            }
            let queued = queued.as_mut_slice();
            for (state, group) in std::mem::take(&mut unsigned).into_iter().zip(groups) {
                if !staying.as_slice()[group] {
                    self.blocks.as_mut_slice()[state as usize] = group_tallies.as_slice()[group].1;
                    for &source in self.predecessors(state as usize) {
                        if !queued[source as usize] {
                            queued[source as usize] = true;
                            unsigned.push(source);
                        }
                    }
                }
            }
        }
        Ok(tallies.len())
    }
}
