//! Runs a property over seeded grammars, and shrinks the ones that break it.

use crate::reference::expr::Case;
use crate::reference::generate::{self, Family};
use crate::reference::print::Printer;
use crate::reference::random::Random;
use crate::reference::shrink;
use crate::reference::symbols::Symbols;
use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;

/// The error says what went wrong, and on which input.
pub type Verdict = Result<(), String>;

macro_rules! ensure {
    ($holds:expr, $($message:tt)+) => {
        if !$holds {
            return Err(format!($($message)+));
        }
    };
}
pub(crate) use ensure;

/// Failing grammars to shrink and show before giving up.
const MOST_FAILURES: usize = 5;
const FEW_SEEDS: u64 = 24;

/// Counts what the cases turned out to be, so that a property cannot pass by meeting nothing.
#[derive(Debug, Default)]
pub struct Tally(BTreeMap<String, usize>);

impl Tally {
    pub fn count(&mut self, what: &str) {
        match self.0.get_mut(what) {
            Some(count) => *count += 1,
            None => _ = self.0.insert(what.into(), 1),
        }
    }

    pub fn get(&self, what: &str) -> usize {
        self.0.get(what).copied().unwrap_or(0)
    }

    /// The floors are for a full run. A quick one must reach an eighth, as its counts vary more.
    #[track_caller]
    pub fn expect_at_least(&self, floors: &[(&str, usize)]) {
        println!("{self:?}");
        for &(what, floor) in floors {
            let floor = if is_quick() { floor.div_ceil(8) } else { floor };
            assert!(self.get(what) >= floor, "fewer than {floor} of {what:?} in {self:?}");
        }
    }
}

/// The number of full runs that `SOLOMONOFF_CASES` asks for. Without it the run is a quick one.
fn scale() -> Option<u64> {
    let scale = std::env::var("SOLOMONOFF_CASES").ok()?;
    Some(scale.parse().expect("SOLOMONOFF_CASES is a whole number"))
}

pub fn is_quick() -> bool {
    scale().is_none()
}

/// `count` is for a full run. A quick one takes a quarter, unless there are only a few.
pub fn seeds(count: u64) -> std::ops::Range<u64> {
    let quick = if count > FEW_SEEDS { count / 4 } else { count };
    0..scale().map_or(quick, |scale| count * scale)
}

pub fn scratch_folder() -> PathBuf {
    PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join("properties")
}

pub fn source(case: &Case) -> String {
    let folder = scratch_folder();
    let mut printer = Printer::new(case.symbols, &folder);
    let body = printer.expression(&case.expr);
    printer.finish(&body)
}

/// A grammar of any family, over bytes one time in four.
pub fn any_case(random: &mut Random) -> Case {
    let family = random.pick(&[Family::Core, Family::Algebra, Family::Rewrite, Family::LookAhead]);
    let symbols = if random.one_in(4) { Symbols::Bytes } else { Symbols::Chars };
    generate::case(random, family, symbols)
}

pub fn for_all(
    count: u64,
    generate: impl Fn(&mut Random) -> Case,
    property: impl Fn(&Case, &mut Random, &mut Tally) -> Verdict,
) -> Tally {
    let (mut tally, mut failures) = (Tally::default(), vec![]);
    for seed in seeds(count) {
        let judge = |case: &Case, tally: &mut Tally| {
            catch_unwind(AssertUnwindSafe(|| property(case, &mut Random::new(!seed), tally)))
                .unwrap_or_else(|_| Err("panicked".into()))
        };
        let case = generate(&mut Random::new(seed));
        if judge(&case, &mut tally).is_err() {
            let case = shrink::smallest(case, |case| judge(case, &mut Tally::default()).is_err());
            let message = judge(&case, &mut tally).expect_err("the same seed fails again");
            failures.push(format!("seed {seed}: {}\n    {message}", source(&case)));
        }
        if failures.len() == MOST_FAILURES {
            break;
        }
    }
    assert!(failures.is_empty(), "\n{}", failures.join("\n"));
    tally
}
