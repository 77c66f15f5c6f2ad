//! An ICU transform in one direction, with its variables substituted and its other files read.

use crate::diagnostic::source::Span;
use crate::ordered::Sort;
use std::sync::Arc;

/// A set that has this also matches, without reading, at the edge of the text.
pub(crate) const EDGE: u32 = 0xFFFF;
const LAST: u32 = char::MAX as u32;

#[derive(Debug)]
pub(crate) enum Transform {
    /// Each in turn, on the whole run.
    Sequence(Vec<Arc<Transform>>),
    /// The transform, on each run of these characters.
    Filter(Ranges, Arc<Transform>),
    /// At each place, the first that matches.
    Rules(Vec<Rule>),
    Normalise {
        compatibly: bool,
        composes: bool,
    },
    Case(Case),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Case {
    Lower,
    Upper,
    Title,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Rule {
    pub before: Vec<Item>,
    pub key: Vec<Item>,
    pub after: Vec<Item>,
    /// `^` and `$`.
    pub anchors: [bool; 2],
    pub output: Vec<Item>,
    /// How many items before the output's end the cursor is left. Beyond the output, on either
    /// side, it counts characters.
    pub back: isize,
    pub span: Span,
}

/// A part of either side of a rule.
#[derive(Clone, Debug)]
pub(crate) enum Item {
    Character(char),
    /// Only read.
    Set(Arc<Set>),
    /// Only read: `?`, `*` or `+`, as its least and most rounds.
    Repeat(Arc<[Item]>, u32, u32),
    /// Only read. One from a variable has the number 0, which nothing refers to.
    Segment(u32, Arc<[Item]>),
    /// Only written.
    Reference(u32),
    /// Only written.
    Call(Function, Arc<[Item]>),
}

#[derive(Clone, Debug)]
pub(crate) enum Function {
    Transform(Arc<Transform>),
    /// A character's number, or with `Some(0)` or `Some(1)` that of one of its two UTF-16 units.
    Number {
        radix: u32,
        least_digits: u32,
        unit: Option<u8>,
    },
    /// The character that the digits number.
    Character {
        radix: u32,
    },
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Set {
    pub characters: Ranges,
    /// None has exactly one character.
    pub strings: Vec<Vec<char>>,
}

/// Inclusive ranges of code points, in order, that neither overlap nor touch.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Ranges(Vec<(u32, u32)>);

impl Ranges {
    pub fn new(mut ranges: Vec<(u32, u32)>) -> Ranges {
        ranges.order_by(Ord::cmp);
        ranges.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1 + 1;
            kept.1 = if touches { kept.1.max(next.1) } else { kept.1 };
            touches
        });
        Ranges(ranges)
    }

    pub fn of(characters: impl IntoIterator<Item = char>) -> Ranges {
        Ranges::new(characters.into_iter().map(|only| (only.into(), only.into())).collect())
    }

    pub fn all() -> Ranges {
        Ranges(vec![(0, LAST)])
    }

    pub fn as_slice(&self) -> &[(u32, u32)] {
        &self.0
    }

    pub fn characters(&self) -> impl Iterator<Item = char> {
        self.0.iter().flat_map(|&(first, last)| first..=last).filter_map(char::from_u32)
    }

    pub fn contains(&self, symbol: u32) -> bool {
        let after = self.0.partition_point(|range| range.0 <= symbol);
        after > 0 && symbol <= self.0[after - 1].1
    }

    pub fn complement(&self) -> Ranges {
        let (mut gaps, mut next) = (Vec::new(), 0);
        for &(first, last) in self.0.iter().chain(&[(LAST + 1, LAST + 1)]) {
            if next < first {
                gaps.push((next, first - 1));
            }
            next = last + 1;
        }
        Ranges(gaps)
    }

    pub fn union(&self, other: &Ranges) -> Ranges {
        Ranges::new([&self.0[..], &other.0[..]].concat())
    }

    pub fn without(&self, other: &Ranges) -> Ranges {
        self.complement().union(other).complement()
    }

    pub fn intersection(&self, other: &Ranges) -> Ranges {
        self.without(&other.complement())
    }
}

impl Item {
    pub fn set(characters: Ranges) -> Item {
        Item::Set(Arc::new(Set { characters, strings: Vec::new() }))
    }

    pub fn star(self) -> Item {
        Item::Repeat([self].into(), 0, u32::MAX)
    }

    pub fn inner(&self) -> &[Item] {
        match self {
            Item::Repeat(items, ..) | Item::Segment(_, items) | Item::Call(_, items) => items,
            _ => &[],
        }
    }
}

/// Visits each item, and then those inside it.
pub(crate) fn walk<'i>(items: &'i [Item], visit: &mut impl FnMut(&'i Item)) {
    for item in items {
        visit(item);
        walk(item.inner(), visit);
    }
}

/// Whether an item, or one inside it, passes the test.
pub(crate) fn any(items: &[Item], test: impl Fn(&Item) -> bool) -> bool {
    let mut found = false;
    walk(items, &mut |item| found |= test(item));
    found
}

pub(crate) fn literal(text: impl IntoIterator<Item = char>) -> Vec<Item> {
    text.into_iter().map(Item::Character).collect()
}
