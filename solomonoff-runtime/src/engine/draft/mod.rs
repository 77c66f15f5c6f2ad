//! A stage as the planner describes it, and its table. The compiler says what a stage does, in
//! typed operations; this module alone turns that into the numbers that each engine reads.

mod alphabet;
mod automata;
mod byte_map;
mod byte_set;
mod cheapest;
mod deterministic;
mod finder;
mod interleaved;
mod lexer;
mod lookup;
mod native;
mod packed;
mod route;
mod short_cut;
mod sparse;
pub mod transform;
mod tries;

pub use crate::format::packed::PACKED_STATES;
pub use crate::format::write::actions::{Action, ActionId, Actions, Piece, push_symbol};
pub use crate::format::write::{Layout, MOST_CLASSES};
pub use alphabet::Alphabet;
pub use automata::{Dfa, Link, Lists, Transition};
pub use byte_map::{Arithmetic, ByteMap, Entry};
pub use byte_set::ByteSet;
pub use cheapest::{Cheapest, CostedArc, CostedSpan};
pub use deterministic::{OnePass, TwoPass};
pub use finder::{
    ByteRange, DenseRule, Edit, Filter, Finder, LONGEST_WINDOW, Move, Pass, Place, Splice,
};
pub use lexer::{Gaze, Gazer, Lexer, TagMove};
pub use lookup::{KeyKind, LONGEST_KEY, Lookup, PREFIX, Value};
pub use native::{Behaviour, Case, CaseForm, CaseKind, Casing, NormalForm};
pub use route::{Leg, MOST_LEGS, Route};
pub use short_cut::{Candidates, Home, ShortCut, WordList};
pub use sparse::{Sparse, SparseEdge};
pub use tries::{ClassFacts, Contexts, Match, MatchOutput, RECASED_GROWTH, Search, Step, Tries};

use super::kinds::tag;
use crate::format::Bounds;
use crate::format::accelerator::SHORT_TEXT;
use crate::format::write::Sections;
use crate::format::write::numbers::{records, sections};
use alloc::{vec, vec::Vec};
use automata::{Encoded, Encoding};

/// What an engine runs.
#[derive(Clone, Debug)]
#[allow(clippy::large_enum_variant, reason = "there is one for each stage")]
pub enum Body {
    /// See [`OnePass`].
    OnePass(OnePass),
    /// A rule whose matches all have [`MatchOutput::Fixed`].
    Scanner(Tries),
    /// See [`TwoPass`].
    TwoPass(TwoPass),
    /// See [`Sparse`].
    Sparse(Sparse),
    /// See [`Search`].
    Search(Search),
    /// See [`Cheapest`].
    Cheapest(Cheapest),
    /// The assembler, which needs nothing.
    Assemble,
    /// See [`NormalForm`].
    Normal(NormalForm),
    /// See [`Casing`].
    Title(Casing),
    /// See [`transform::Transform`].
    Transform(transform::Transform),
}

impl Body {
    /// Its states and its transitions.
    pub fn size(&self) -> (usize, usize) {
        let dfa = match self {
            Body::OnePass(OnePass { dfa, .. }) | Body::TwoPass(TwoPass { dfa, .. }) => dfa,
            Body::Scanner(tries) | Body::Search(Search { tries, .. }) => &tries.dfa,
            Body::Assemble => return (0, 0),
            Body::Sparse(sparse) => return (sparse.states as usize, sparse.edges.len()),
            Body::Cheapest(body) => return (body.states as usize, body.arcs.items().len()),
            Body::Transform(body) => return body.size(),
            Body::Normal(_) | Body::Title(_) => return (0, 0),
        };
        (dfa.states(), dfa.transitions.len())
    }

    fn encode(&self, alphabet: &Alphabet, encoding: &mut Encoding) -> Option<(u8, Encoded)> {
        Some(match self {
            Body::OnePass(body) => (tag::ONE_PASS, body.encode(encoding)?),
            Body::Scanner(body) => (tag::SCANNER, body.encode(encoding)?),
            Body::TwoPass(body) => (tag::TWO_PASS, body.encode(encoding)?),
            Body::Sparse(body) => (tag::SPARSE, body.encode(encoding)),
            Body::Search(body) if body.recases => (tag::RECASING_SEARCH, body.encode(encoding)?),
            Body::Search(body) => (tag::SEARCH, body.encode(encoding)?),
            Body::Cheapest(body) => (tag::CHEAPEST, body.encode(encoding)),
            Body::Assemble => (tag::ASSEMBLE, Encoded::default()),
            Body::Normal(body) => body.encode(),
            Body::Title(body) => body.encode(),
            Body::Transform(body) => (tag::TRANSFORM, body.encode(alphabet, encoding)),
        })
    }
}

/// Everything that goes into the table of one stage.
#[derive(Clone, Debug)]
pub struct Draft {
    /// The classes that the body reads.
    pub alphabet: Alphabet,
    /// The actions that the body refers to.
    pub actions: Actions,
    /// The automaton.
    pub body: Body,
    /// Its delay and growth.
    pub bounds: Bounds,
    /// Taken only in the speed layout.
    pub short_cut: Option<ShortCut>,
}

/// How the tapes of `#![tapes]` interleave.
#[derive(Clone, Debug)]
pub struct Tapes {
    /// For the input and the output: the first symbol and the tape of consecutive ranges.
    pub sides: [Vec<[u32; 2]>; 2],
    /// How to pick the input tape that comes next.
    pub order: TapeOrder,
}

/// See [`Tapes`].
#[derive(Clone, Debug)]
pub enum TapeOrder {
    /// The tape that comes first, and the tape after each.
    Forced(Vec<u8>),
    /// There is a choice, which this sparse automaton of the input language guides.
    Guided(alloc::boxed::Box<Draft>),
}

impl Draft {
    /// The table, and the layout that it has. One with more states or actions than the speed
    /// layout can number gets the size layout.
    pub fn encode(&self, layout: Layout, tapes: Option<&Tapes>) -> (Vec<u8>, Layout) {
        let (pool, offsets) = self.actions.encode(self.alphabet.over_bytes);
        let mut encoding = Encoding { layout, pool, offsets };
        let Some((tag, encoded)) = self.body.encode(&self.alphabet, &mut encoding) else {
            debug_assert_eq!(layout, Layout::Speed, "the size layout holds any automaton");
            return self.encode(Layout::Size, tapes);
        };
        let short_cut = self.short_cut.as_ref().filter(|_| layout == Layout::Speed);
        let accelerator = short_cut.map_or(Vec::new(), |short_cut| {
            short_cut.encode(&self.alphabet, &self.body, &encoding, &encoded.ids)
        });
        if layout == Layout::Speed {
            encoding.pool.extend(vec![0; SHORT_TEXT]);
        }
        let (low_classes, class_ranges) = self.alphabet.encode(layout);
        let sections = Sections {
            start: encoded.start,
            low_classes,
            class_ranges,
            rows: encoded.rows,
            actions: encoding.pool,
            detail: encoded.detail,
            tapes: tapes.map_or(Vec::new(), Tapes::encode),
            accelerator,
        };
        (sections.finish(tag, self.alphabet.over_bytes, layout, self.bounds), layout)
    }
}

impl Tapes {
    fn encode(&self) -> Vec<u8> {
        let (order, guide) = match &self.order {
            TapeOrder::Forced(order) => (&order[..], Vec::new()),
            TapeOrder::Guided(guide) => (&[][..], guide.encode(Layout::Size, None).0),
        };
        sections(&[&records(&self.sides[0]), &records(&self.sides[1]), order, &guide])
    }
}

/// The table that runs the tables of `stages` in turn. It `rejects_late` if one after the first
/// can reject its input.
pub fn chain(stages: &[&[u8]], over_bytes: bool, bounds: Bounds, rejects_late: bool) -> Vec<u8> {
    let table =
        Sections { start: rejects_late.into(), detail: sections(stages), ..Sections::default() };
    table.finish(tag::CHAIN, over_bytes, Layout::Speed, bounds)
}
