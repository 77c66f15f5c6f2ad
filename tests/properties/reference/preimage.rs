//! Narrows the search behind `inverse` from all strings to a few.
//!
//! The guesses ignore weights and contexts, so they hold every input that can give an output and
//! some that cannot. Running the operand on each one decides.

use super::expr::{Expr, Op};
use super::meaning::{Outputs, Undecided, best_outputs};
use super::symbols::Symbols;
use std::collections::BTreeSet;

/// More guesses than this count as infinitely many.
const MOST_GUESSES: usize = 100;

/// How much of the output is accounted for, and the input read meanwhile.
type Guesses = BTreeSet<(usize, String)>;

/// A superset of the inputs on which `expr` writes `written`, in any case if `any_case`.
pub fn guesses(
    symbols: Symbols,
    expr: &Expr,
    written: &[char],
    any_case: bool,
) -> Result<Outputs, Undecided> {
    Search { symbols, written, any_case, fold: false }.whole(expr)
}

#[derive(Clone, Copy)]
struct Search<'a> {
    symbols: Symbols,
    written: &'a [char],
    any_case: bool,
    /// Whether this is inside an `ignore_case` of the operand.
    fold: bool,
}

impl Search<'_> {
    fn whole(self, expr: &Expr) -> Result<Outputs, Undecided> {
        let guesses = self.advance(expr, &Guesses::from([(0, String::new())]))?.into_iter();
        Ok(guesses.filter(|(at, _)| *at == self.written.len()).map(|(_, input)| input).collect())
    }

    fn advance(self, expr: &Expr, from: &Guesses) -> Result<Guesses, Undecided> {
        if from.is_empty() {
            return Ok(Guesses::new());
        }
        let args = &expr.args[..];
        let guesses = match &expr.op {
            Op::Text(text) => self.read_text(text, from),
            Op::Set { ranges, negated: false } => {
                let members = ranges.iter().flat_map(|&(low, high)| low..=high);
                self.read_one_of(&Vec::from_iter(members.take(MOST_GUESSES + 1)), from)
            }
            Op::Any | Op::Set { .. } | Op::Rules { .. } => return Err(Undecided),
            Op::Shift { .. } | Op::MatchCase => return Err(Undecided),
            Op::UnicodeWord | Op::Shortest => self.advance(&args[0], from)?,
            Op::Weight(_) | Op::Start | Op::End | Op::Look { .. } => from.clone(),
            Op::Table(rows) => {
                rows.iter().flat_map(|(k, v)| self.write(v, self.read_text(k, from))).collect()
            }
            Op::Write(output) => self.write(output, self.advance(&args[0], from)?),
            Op::Regex | Op::Named | Op::Word | Op::Only | Op::Except | Op::First => {
                self.advance(&args[0], from)?
            }
            Op::IgnoreCase => Search { fold: true, ..self }.advance(&args[0], from)?,
            Op::Sequence => args.iter().try_fold(from.clone(), |g, arg| self.advance(arg, &g))?,
            Op::Alternatives => {
                let each = args.iter().map(|arg| self.advance(arg, from));
                each.collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect()
            }
            Op::Repeat { min, max } => self.repeat(&args[0], *min, *max, from)?,
            Op::Replace => {
                let step = args[0].clone().or(Op::Copy.of([Op::Any.of([])]));
                self.repeat(&step, 0, None, from)?
            }
            Op::Delete => self.advance(&pattern(&args[0])?, from)?,
            _ => self.each_stretch(expr, from)?,
        };
        if guesses.len() > MOST_GUESSES { Err(Undecided) } else { Ok(guesses) }
    }

    fn read_one_of(self, members: &[char], from: &Guesses) -> Guesses {
        let cases = |&c: &char| if self.fold { self.symbols.cases(c) } else { vec![c] };
        let read = |c| from.iter().map(move |(at, input)| (*at, format!("{input}{c}")));
        members.iter().flat_map(cases).flat_map(read).collect()
    }

    fn read_text(self, text: &str, from: &Guesses) -> Guesses {
        text.chars().fold(from.clone(), |guesses, c| self.read_one_of(&[c], &guesses))
    }

    fn write(self, output: &str, from: Guesses) -> Guesses {
        let step = |at: usize, c: char| {
            let wanted = *self.written.get(at)?;
            let same = c == wanted || self.any_case && self.symbols.cases(c).contains(&wanted);
            same.then_some(at + 1)
        };
        let advanced = |(at, input)| Some((output.chars().try_fold(at, step)?, input));
        from.into_iter().filter_map(advanced).collect()
    }

    fn repeat(
        self,
        body: &Expr,
        min: usize,
        max: Option<usize>,
        from: &Guesses,
    ) -> Result<Guesses, Undecided> {
        let mut fresh = (0..min).try_fold(from.clone(), |g, _| self.advance(body, &g))?;
        let mut all = fresh.clone();
        for _ in min..max.unwrap_or(usize::MAX) {
            fresh = &self.advance(body, &fresh)? - &all;
            if fresh.is_empty() {
                break;
            }
            all.extend(fresh.iter().cloned());
            if all.len() > MOST_GUESSES {
                return Err(Undecided);
            }
        }
        Ok(all)
    }

    fn each_stretch(self, expr: &Expr, from: &Guesses) -> Result<Guesses, Undecided> {
        let mut guesses = Guesses::new();
        for (start, input) in from {
            for end in *start..=self.written.len() {
                let reads = Search { written: &self.written[*start..end], ..self }.settled(expr)?;
                guesses.extend(reads.iter().map(|read| (end, format!("{input}{read}"))));
            }
        }
        Ok(guesses)
    }

    /// The guesses for an operator whose output is matched all at once.
    fn settled(self, expr: &Expr) -> Result<Outputs, Undecided> {
        let (args, written) = (&expr.args[..], String::from_iter(self.written));
        match expr.op {
            Op::Copy if self.written.len() > 1 && reads_one_symbol(&args[0]) => Ok(Outputs::new()),
            Op::Copy => Ok(Outputs::from([written])),
            Op::Inverse if !self.fold => best_outputs(self.symbols, &args[0], &written),
            Op::Reverse => {
                let mirrored: Vec<char> = self.written.iter().rev().copied().collect();
                let inputs = Search { written: &mirrored, ..self }.whole(&args[0])?;
                Ok(inputs.iter().map(|input| input.chars().rev().collect()).collect())
            }
            Op::Compose => {
                let mut inputs = Outputs::new();
                for middle in self.whole(&args[1])? {
                    let written: Vec<char> = middle.chars().collect();
                    let search = Search { written: &written, any_case: false, ..self };
                    inputs.extend(search.whole(&args[0])?);
                }
                Ok(inputs)
            }
            // A finite language is its own list of guesses, whatever the operator writes.
            _ => Search { written: &[], ..self }.whole(&pattern(expr)?),
        }
    }
}

fn reads_one_symbol(expr: &Expr) -> bool {
    matches!(expr.op, Op::Any | Op::Set { .. })
}

/// An expression that writes nothing and reads at least what `expr` reads.
fn pattern(expr: &Expr) -> Result<Expr, Undecided> {
    Ok(match &expr.op {
        Op::Replace | Op::Inverse | Op::Reverse => return Err(Undecided),
        Op::Shift { .. } | Op::MatchCase => return Err(Undecided),
        Op::Write(_) | Op::Copy | Op::Delete | Op::Upper | Op::Lower | Op::Compose => {
            pattern(&expr.args[0])?
        }
        Op::Table(rows) => {
            Op::Alternatives.of(Vec::from_iter(rows.iter().map(|(key, _)| Expr::text(key))))
        }
        op => op.clone().of(expr.args.iter().map(pattern).collect::<Result<Vec<_>, _>>()?),
    })
}
