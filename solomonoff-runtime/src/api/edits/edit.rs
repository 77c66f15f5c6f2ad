//! Edits, and the arithmetic on sorted lists of them.

use alloc::vec::Vec;
use core::ops::Range;

/// A range of the input and the range of the output that it became, in bytes. Either may be empty.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Edit {
    /// What was read.
    pub input: Range<usize>,
    /// What was written for it.
    pub output: Range<usize>,
}

/// Picks the range of an edit that is looked up, and the one that is wanted.
pub(super) type Direction = fn(&Edit) -> (&Range<usize>, &Range<usize>);

pub(super) const FORWARD: Direction = |edit| (&edit.input, &edit.output);
pub(super) const BACK: Direction = |edit| (&edit.output, &edit.input);

/// Where a place that lies after all of `passed`, and in no edit, is on the other side.
fn shifted(passed: &[Edit], direction: Direction, at: usize) -> usize {
    passed.last().map(direction).map_or(at, |(from, to)| to.end + at.saturating_sub(from.end))
}

/// The other side of a range, widened to whole edits. An edit that only touches it is left out.
pub(super) fn across(edits: &[Edit], direction: Direction, range: Range<usize>) -> Range<usize> {
    let before = edits.partition_point(|edit| direction(edit).0.end <= range.start);
    let start = match edits.get(before).map(direction) {
        Some((from, to)) if from.start < range.start => to.start,
        _ => shifted(&edits[..before], direction, range.start),
    };
    let begun = &edits[..edits.partition_point(|edit| direction(edit).0.start < range.end)];
    let end = shifted(begun, direction, range.end);
    // An empty range starts after what was deleted at its place, and ends before that.
    start.min(end)..start.max(end)
}

/// The edits of two links in turn. Those that overlap in the text between the links are merged.
pub(super) fn compose(first: Vec<Edit>, second: Vec<Edit>) -> Vec<Edit> {
    if first.is_empty() || second.is_empty() {
        return if first.is_empty() { second } else { first };
    }
    let sides = [(&first[..], BACK), (&second[..], FORWARD)];
    // At one place an empty range goes first, as it overlaps nothing that starts there.
    let next = |taken: [usize; 2]| {
        let head = |side: usize| Some((sides[side].1(sides[side].0.get(taken[side])?).0, side));
        let heads = [head(0), head(1)].into_iter().flatten();
        heads.min_by_key(|(middle, _)| (middle.start, !middle.is_empty()))
    };
    let places = |taken: [usize; 2], at: usize| {
        [0, 1].map(|side| shifted(&sides[side].0[..taken[side]], sides[side].1, at))
    };
    let (mut merged, mut taken) = (Vec::with_capacity(first.len().max(second.len())), [0, 0]);
    while let Some((middle, side)) = next(taken) {
        let (starts, mut end) = (places(taken, middle.start), middle.end);
        taken[side] += 1;
        while let Some((more, side)) = next(taken).filter(|(more, _)| more.start < end) {
            end = end.max(more.end);
            taken[side] += 1;
        }
        let ends = places(taken, end);
        merged.push(Edit { input: starts[0]..ends[0], output: starts[1]..ends[1] });
    }
    merged
}
