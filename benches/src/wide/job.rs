//! A rewrite with its input and its peers, and the rows that it gives.

use solomonoff_benches::contender::Contender;
use solomonoff_benches::report::Target;
use solomonoff_benches::{Result, inputs};
use std::ops::RangeInclusive;

pub struct Job {
    pub name: String,
    pub file: &'static str,
    pub ours: fn() -> Contender,
    pub peers: Peers,
    pub target: Target,
    cuts: &'static [Cut],
}

type Peers = fn() -> Result<Vec<Contender>>;

/// `job!(name, file, { grammar }, peers)`. `peers` is a list in brackets, in which `?` works, or
/// any other expression that gives a `Result<Vec<Contender>>`.
///
/// The grammar is a `static` that the timed loop names, as in a user's program.
macro_rules! job {
    ($name:expr, $file:expr, $grammar:tt, [$($peer:expr),+ $(,)?] $(,)?) => {
        job!($name, $file, $grammar, Ok(vec![$($peer),+]))
    };
    ($name:expr, $file:expr, { #![bytes] $($grammar:tt)+ }, $peers:expr $(,)?) => {
        job!(@ bytes, [u8], $name, $file, { #![bytes] $($grammar)+ }, $peers)
    };
    ($name:expr, $file:expr, $grammar:tt, $peers:expr $(,)?) => {
        job!(@ new, str, $name, $file, $grammar, $peers)
    };
    (@ $contender:ident, $text:ty, $name:expr, $file:expr, $grammar:tt, $peers:expr) => {{
        static GRAMMAR: solomonoff::Transducer<$text> = solomonoff::transducer! $grammar;
        let ours = || {
            solomonoff_benches::contender::Contender::$contender("solomonoff", |input, out| {
                let input: &$text = input.as_ref();
                GRAMMAR.apply_to(input, out).expect("the grammar accepts its workload");
            })
            .with_table(GRAMMAR.table_bytes())
        };
        $crate::job::Job::new($name, $file, ours, || $peers)
    }};
}
pub(crate) use job;

impl Job {
    pub fn new(name: &str, file: &'static str, ours: fn() -> Contender, peers: Peers) -> Job {
        let target = Target { must_reach: 1.0, goal: 1.5, not_against: None };
        let cuts = &[Cut::Long, Cut::Medium, Cut::Short];
        Job { name: name.to_owned(), file, ours, peers, target, cuts }
    }

    /// For a rewrite of one key or name, of which the file has one on each line.
    pub fn by_line(self) -> Job {
        Job { cuts: &[Cut::Keys], ..self }
    }

    /// For a peer that is nothing but `memmem` and a copy, which leaves little to gain.
    pub fn against_bare_memmem(self) -> Job {
        Job { target: Target { must_reach: 0.9, ..self.target }, ..self }
    }

    pub fn rows(&self) -> impl Iterator<Item = (String, Cut)> {
        self.cuts.iter().map(|&cut| (format!("{}/{}", self.name, cut.name()), cut))
    }
}

/// How a file becomes the inputs of a row.
#[derive(Clone, Copy)]
pub enum Cut {
    Long,
    Medium,
    Short,
    Keys,
}

impl Cut {
    pub const ALL: [Cut; 4] = [Cut::Long, Cut::Medium, Cut::Short, Cut::Keys];

    pub fn name(self) -> &'static str {
        match self {
            Cut::Long => "long",
            Cut::Medium => "medium",
            Cut::Short => "short",
            Cut::Keys => "keys",
        }
    }

    pub fn apply(self, text: &str) -> Vec<&str> {
        match self {
            Cut::Long => vec![text],
            Cut::Medium => sample(text, 100..=1000),
            Cut::Short => sample(text, 10..=50),
            Cut::Keys => text.lines().collect(),
        }
    }
}

/// Pieces from all over `text`: few enough to be quick, too many for a branch predictor to learn.
fn sample(text: &str, lengths: RangeInclusive<usize>) -> Vec<&str> {
    const BYTES: usize = 700_000;
    let step = text.len().div_ceil(BYTES).max(1);
    let pieces: Vec<_> = inputs::pieces(text, lengths).step_by(step).collect();
    // Packed together, so that cache misses do not add the same delay to every contender.
    let mut packed: &str = pieces.concat().leak();
    let next = |piece: &&str| {
        let copy;
        (copy, packed) = packed.split_at(piece.len());
        copy
    };
    pieces.iter().map(next).collect()
}
