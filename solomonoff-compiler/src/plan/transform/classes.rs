//! The classes of a stage: characters that none of its steps tells apart.

use crate::automaton::{Budget, Overrun, Pass};
use crate::plan::draft::Alphabet;
use crate::plan::draft::transform::ClassMap;
use crate::program::transform::Ranges;

pub(super) struct Classes {
    /// Of the intervals between the ends of all the sets' ranges.
    starts: Vec<u32>,
    of_interval: Vec<u32>,
    /// Each class's first two characters, as far as it has them.
    pub examples: Vec<Vec<char>>,
}

/// Divides `count` things so that each set is a union of parts. Returns each thing's part, numbered
/// in order of appearance, and how many there are.
pub(super) fn divide(
    count: usize,
    sets: impl Iterator<Item = Vec<u32>>,
    budget: &mut Budget,
) -> Pass<(Vec<u32>, usize)> {
    // For each part: the last set that split it, and the part that this made.
    let (mut parts, mut splits) = (vec![0; count], vec![(usize::MAX, 0)]);
    for (set, members) in sets.enumerate() {
        budget.spend(members.len())?;
        for member in members {
            let old = parts[member as usize] as usize;
            if splits[old].0 != set {
                splits[old] = (set, splits.len() as u32);
                splits.push((usize::MAX, 0));
            }
            parts[member as usize] = splits[old].1;
        }
    }
    let (mut numbers, mut used) = (vec![u32::MAX; splits.len()], 0);
    for part in &mut parts {
        if numbers[*part as usize] == u32::MAX {
            (numbers[*part as usize], used) = (used, used + 1);
        }
        *part = numbers[*part as usize];
    }
    Ok((parts, used as usize))
}

impl Classes {
    pub fn new(sets: &[&Ranges], budget: &mut Budget) -> Pass<Classes> {
        let ranges = sets.iter().flat_map(|set| set.as_slice());
        let mut starts: Vec<u32> = ranges.flat_map(|&(first, last)| [first, last + 1]).collect();
        starts.extend([0, u32::from(char::MAX) + 1]);
        starts.sort();
        starts.dedup();
        let members = sets.iter().map(|set| intervals(&starts, set).collect());
        let (of_interval, count) = divide(starts.len() - 1, members, budget)?;
        if count > usize::from(u16::MAX) {
            return Err(Overrun::States);
        }
        let mut examples = vec![Vec::new(); count];
        for (interval, &class) in starts.windows(2).zip(&of_interval) {
            let known: &mut Vec<char> = &mut examples[class as usize];
            known.extend(
                (interval[0]..interval[1]).filter_map(char::from_u32).take(2 - known.len()),
            );
        }
        Ok(Classes { starts, of_interval, examples })
    }

    pub fn count(&self) -> usize {
        self.examples.len()
    }

    pub fn of(&self, character: char) -> u32 {
        self.of_interval[self.starts.partition_point(|&start| start <= character.into()) - 1]
    }

    /// The classes that have a character of `set`, in order.
    pub fn members(&self, set: &Ranges) -> Vec<u32> {
        let of_interval = |interval: u32| self.of_interval[interval as usize];
        let mut members: Vec<u32> = intervals(&self.starts, set).map(of_interval).collect();
        members.sort();
        members.dedup();
        members
    }

    /// 1 for the classes of `set`.
    pub fn map(&self, set: &Ranges) -> ClassMap {
        let mut map = vec![0; self.count()];
        self.members(set).into_iter().for_each(|class| map[class as usize] = 1);
        map
    }

    pub fn alphabet(&self) -> Alphabet {
        let ranges = self.starts.iter().zip(&self.of_interval);
        let mut ranges: Vec<[u32; 2]> = ranges.map(|(&start, &class)| [start, class]).collect();
        ranges.dedup_by_key(|range| range[1]);
        Alphabet { over_bytes: false, ranges }
    }
}

fn intervals(starts: &[u32], set: &Ranges) -> impl Iterator<Item = u32> {
    let after = |symbol: u32| starts.partition_point(|&start| start <= symbol) as u32;
    set.as_slice().iter().flat_map(move |&(first, last)| after(first) - 1..after(last))
}
