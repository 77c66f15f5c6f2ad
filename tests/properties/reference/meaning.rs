//! The "Meaning" section of `docs/language.md`, executed by listing every path.

use super::boundaries::is_boundary;
use super::expr::{Arm, Expr, Op};
use super::preimage;
use super::symbols::Symbols;
use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet, HashSet};

/// There are too many paths to list, or the language leaves the answer open.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Undecided;

pub type Outputs = BTreeSet<String>;

/// Paths from one position, in the order that `first` prefers.
type Paths = Result<Vec<Path>, Undecided>;

/// Paths listed for one input before giving up.
const FUEL: usize = 20_000;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Path {
    end: usize,
    /// One before each symbol read and one at the end.
    weights: Vec<i32>,
    output: String,
}

impl Path {
    fn unweighted(start: usize, end: usize, output: impl Into<String>) -> Path {
        Path { end, weights: vec![0; end - start + 1], output: output.into() }
    }

    fn then(&self, next: &Path) -> Path {
        let mut weights = self.weights.clone();
        weights[self.weights.len() - 1] += next.weights[0];
        weights.extend(&next.weights[1..]);
        Path { end: next.end, weights, output: self.output.clone() + &next.output }
    }

    fn beats(&self, other: &Path) -> bool {
        self.end == other.end && self.weights.iter().rev().gt(other.weights.iter().rev())
    }
}

/// The outputs of the best paths that accept `input`.
pub fn best_outputs(symbols: Symbols, expr: &Expr, input: &str) -> Result<Outputs, Undecided> {
    Scope { symbols, fuel: &Cell::new(FUEL), text: &[], fold: false }.best_on(expr, input)
}

/// The outputs of all the paths that accept `input`, as `relation!` keeps them.
pub fn all_outputs(symbols: Symbols, expr: &Expr, input: &str) -> Result<Outputs, Undecided> {
    let text: Vec<char> = input.chars().collect();
    let scope = Scope { symbols, fuel: &Cell::new(FUEL), text: &text, fold: false };
    Ok(outputs_at(scope.paths(expr, 0)?, text.len()))
}

fn best(paths: Vec<Path>) -> Vec<Path> {
    let mut champions: BTreeMap<usize, &Path> = BTreeMap::new();
    for path in &paths {
        if champions.get(&path.end).is_none_or(|champion| path.beats(champion)) {
            champions.insert(path.end, path);
        }
    }
    paths.iter().filter(|path| !champions[&path.end].beats(path)).cloned().collect()
}

fn outputs_at(paths: Vec<Path>, end: usize) -> Outputs {
    paths.into_iter().filter(|path| path.end == end).map(|path| path.output).collect()
}

/// What an expression sees around it.
#[derive(Clone, Copy)]
struct Scope<'a> {
    symbols: Symbols,
    fuel: &'a Cell<usize>,
    /// All the text that look-arounds can see.
    text: &'a [char],
    /// Whether this is inside `ignore_case`.
    fold: bool,
}

impl Scope<'_> {
    fn spend(self, paths: usize) -> Result<(), Undecided> {
        self.fuel.set(self.fuel.get().checked_sub(paths).ok_or(Undecided)?);
        Ok(())
    }

    fn best_on(self, expr: &Expr, input: &str) -> Result<Outputs, Undecided> {
        let text: Vec<char> = input.chars().collect();
        Ok(outputs_at(best(Scope { text: &text, ..self }.paths(expr, 0)?), text.len()))
    }

    fn paths(self, expr: &Expr, at: usize) -> Paths {
        let mut paths = self.paths_with_repeats(expr, at)?;
        self.spend(1 + paths.len())?;
        if paths.len() > 1 {
            let mut seen = HashSet::new();
            paths.retain(|path| seen.insert(path.clone()));
        }
        Ok(paths)
    }

    fn paths_with_repeats(self, expr: &Expr, at: usize) -> Paths {
        let args = &expr.args[..];
        let stay_if = |holds: bool| Vec::from_iter(holds.then(|| Path::unweighted(at, at, "")));
        let rewritten = |output: &dyn Fn(&Path) -> String| -> Paths {
            let paths = self.paths(&args[0], at)?.into_iter();
            Ok(paths.map(|path| Path { output: output(&path), ..path }).collect())
        };
        Ok(match &expr.op {
            Op::Text(text) => Vec::from_iter(self.read_text(text, "", at)),
            Op::Set { ranges, negated } => Vec::from_iter(self.read_set(ranges, *negated, at)),
            Op::Any => Vec::from_iter(self.read_set(&[], true, at)),
            Op::Table(rows) => rows.iter().filter_map(|(k, v)| self.read_text(k, v, at)).collect(),
            Op::Weight(weight) => vec![Path { end: at, weights: vec![*weight], output: "".into() }],
            Op::Start => stay_if(at == 0),
            Op::End => stay_if(at == self.text.len()),
            Op::Look { behind, negated } => stay_if(self.sees(&args[0], *behind, at)? != *negated),
            Op::Regex | Op::Named => self.paths(&args[0], at)?,
            Op::IgnoreCase => Scope { fold: true, ..self }.paths(&args[0], at)?,
            Op::Write(output) => rewritten(&|path| path.output.clone() + output)?,
            Op::Copy => rewritten(&|path| self.text[at..path.end].iter().collect())?,
            Op::Delete => rewritten(&|_| String::new())?,
            Op::Upper => rewritten(&|path| self.symbols.upper(&path.output))?,
            Op::Lower => rewritten(&|path| self.symbols.lower(&path.output))?,
            Op::Sequence => args.iter().try_fold(stay_if(true), |paths, item| {
                self.extend(paths, |end| self.paths(item, end))
            })?,
            Op::Alternatives => {
                args.iter().map(|arg| self.paths(arg, at)).collect::<Result<Vec<_>, _>>()?.concat()
            }
            Op::Repeat { min, max } => self.repeat(&args[0], *min, *max, at)?,
            Op::Rules { tail: true, arms } => self.tail_rule(arms, args, 0, at)?,
            Op::Rules { tail: false, arms } => self.head_rule(arms, args, None, at)?,
            Op::Word => {
                let is_word = |at| self.text.get(at).is_some_and(|&c| self.symbols.is_word(c));
                let paths = self.paths(&args[0], at)?.into_iter();
                paths.filter(|path| !(at > 0 && is_word(at - 1) || is_word(path.end))).collect()
            }
            Op::UnicodeWord => {
                let mut paths = self.paths(&args[0], at)?;
                paths.retain(|path| is_boundary(self.text, at) && is_boundary(self.text, path.end));
                paths
            }
            Op::Shortest => {
                let mut paths = self.paths(&args[0], at)?;
                let nearest = paths.iter().map(|path| path.end).min();
                paths.retain(|path| Some(path.end) == nearest);
                paths
            }
            Op::MatchCase => {
                let mut paths = Scope { fold: true, ..self }.paths(&args[0], at)?;
                for path in &mut paths {
                    path.output = self.symbols.in_case_of(&self.text[at..path.end], &path.output);
                }
                paths
            }
            Op::Shift { from, to, length } => {
                let pairs = (*from..).zip(*to..).take(*length);
                pairs
                    .filter_map(|(a, b)| self.read_text(&a.to_string(), &b.to_string(), at))
                    .collect()
            }
            Op::Only | Op::Except => {
                let language = self.paths(&args[1], at)?;
                let is_in = |end| language.iter().any(|path| path.end == end);
                let paths = self.paths(&args[0], at)?.into_iter();
                paths.filter(|path| is_in(path.end) == (expr.op == Op::Only)).collect()
            }
            Op::First => self.first(&args[0], at)?,
            Op::Reverse => self.each_stretch(at, |end| self.reverse(&args[0], at, end))?,
            Op::Replace => self.each_stretch(at, |end| {
                Scope { text: &self.text[at..end], ..self }.replace(&args[0])
            })?,
            Op::Compose => self.each_stretch(at, |end| self.compose(args, &self.text[at..end]))?,
            Op::Inverse => {
                self.each_stretch(at, |end| self.inverse(&args[0], &self.text[at..end]))?
            }
        })
    }

    fn read_set(self, ranges: &[(char, char)], negated: bool, at: usize) -> Option<Path> {
        let symbol = *self.text.get(at)?;
        let has = |symbol| ranges.iter().any(|&(low, high)| (low..=high).contains(&symbol));
        let found = has(symbol) || self.fold && self.symbols.cases(symbol).into_iter().any(has);
        (found != negated).then(|| Path::unweighted(at, at + 1, ""))
    }

    fn read_text(self, text: &str, output: &str, at: usize) -> Option<Path> {
        let end = text.chars().try_fold(at, |at, c| Some(self.read_set(&[(c, c)], false, at)?.end));
        Some(Path::unweighted(at, end?, output))
    }

    fn sees(self, language: &Expr, behind: bool, at: usize) -> Result<bool, Undecided> {
        if !behind {
            return Ok(!self.paths(language, at)?.is_empty());
        }
        (0..=at).try_fold(false, |seen, start| {
            Ok(seen || self.paths(language, start)?.iter().any(|path| path.end == at))
        })
    }

    /// Each of `paths`, followed by each path that `rest` gives from its end.
    fn extend(self, paths: Vec<Path>, rest: impl Fn(usize) -> Paths) -> Paths {
        let ends: BTreeSet<usize> = paths.iter().map(|path| path.end).collect();
        let rests = ends.into_iter().map(|end| Ok((end, rest(end)?)));
        let rests: BTreeMap<usize, Vec<Path>> = rests.collect::<Result<_, _>>()?;
        self.spend(paths.iter().map(|path| rests[&path.end].len()).sum())?;
        Ok(paths.iter().flat_map(|path| rests[&path.end].iter().map(|r| path.then(r))).collect())
    }

    fn repeat(self, body: &Expr, min: usize, max: Option<usize>, at: usize) -> Paths {
        let stop = Path::unweighted(at, at, "");
        if max == Some(0) {
            return Ok(vec![stop]);
        }
        let rest = |end| self.repeat(body, min.saturating_sub(1), max.map(|max| max - 1), end);
        let looping = max.is_none() && min <= 1;
        let rounds = self.paths(body, at)?.into_iter();
        let (empty, rounds): (Vec<_>, _) = rounds.partition(|round| looping && round.end == at);
        let mut paths = self.extend(rounds, rest)?;
        paths.extend(if min == 0 { vec![stop] } else { empty });
        Ok(paths)
    }

    fn tail_rule(self, arms: &[Arm], steps: &[Expr], rule: usize, at: usize) -> Paths {
        let mut paths = vec![];
        for (arm, step) in arms.iter().zip(steps).filter(|(arm, _)| arm.rule == rule) {
            let taken = self.paths(step, at)?;
            paths.extend(match arm.refers_to {
                Some(next) => self.extend(taken, |end| self.tail_rule(arms, steps, next, end))?,
                None => taken,
            });
        }
        Ok(paths)
    }

    /// The ways to grow the text before `at`, which is a `matched` rule, into rule 0.
    fn head_rule(self, arms: &[Arm], steps: &[Expr], matched: Option<usize>, at: usize) -> Paths {
        let mut paths = Vec::from_iter((matched == Some(0)).then(|| Path::unweighted(at, at, "")));
        for (arm, step) in arms.iter().zip(steps).filter(|(arm, _)| arm.refers_to == matched) {
            let rest = |end| self.head_rule(arms, steps, Some(arm.rule), end);
            paths.extend(self.extend(self.paths(step, at)?, rest)?);
        }
        Ok(paths)
    }

    fn first(self, operand: &Expr, at: usize) -> Paths {
        let mut kept: Vec<Path> = vec![];
        for path in best(self.paths(operand, at)?) {
            match kept.iter().find(|winner| winner.end == path.end) {
                None => kept.push(Path::unweighted(at, path.end, path.output)),
                Some(_) if operand.has_promised_order(true) => {}
                Some(_) => return Err(Undecided),
            }
        }
        Ok(kept)
    }

    /// The paths of an operator that settles its weights on each stretch of text by itself.
    fn each_stretch<O>(self, at: usize, outputs: impl Fn(usize) -> Result<O, Undecided>) -> Paths
    where
        O: IntoIterator<Item = String>,
    {
        let mut paths = vec![];
        for end in at..=self.text.len() {
            paths.extend(outputs(end)?.into_iter().map(|output| Path::unweighted(at, end, output)));
        }
        Ok(paths)
    }

    fn reverse(self, operand: &Expr, start: usize, end: usize) -> Result<Outputs, Undecided> {
        let mirrored: Vec<char> = self.text.iter().rev().copied().collect();
        let paths = Scope { text: &mirrored, ..self }.paths(operand, mirrored.len() - end)?;
        let outputs = outputs_at(best(paths), mirrored.len() - start);
        Ok(outputs.iter().map(|output| output.chars().rev().collect()).collect())
    }

    fn replace(self, rule: &Expr) -> Result<Vec<String>, Undecided> {
        let mut outputs = vec![String::new()];
        let (mut at, mut last_match_end) = (0, None);
        while at <= self.text.len() {
            let matches = best(self.paths(rule, at)?);
            let longest = matches.iter().map(|path| path.end).max();
            if longest.is_some() && longest != last_match_end {
                last_match_end = longest;
                let longest = || matches.iter().filter(|path| Some(path.end) == longest);
                let extended = |done: &String| {
                    longest().map(|path| done.clone() + &path.output).collect::<Vec<_>>()
                };
                outputs = outputs.iter().flat_map(extended).collect();
                self.spend(outputs.len())?;
            }
            at = longest.filter(|&end| end > at).unwrap_or_else(|| {
                outputs.iter_mut().for_each(|output| output.extend(self.text.get(at)));
                at + 1
            });
        }
        Ok(outputs)
    }

    fn compose(self, stages: &[Expr], input: &[char]) -> Result<Outputs, Undecided> {
        stages.iter().try_fold(Outputs::from([input.iter().collect()]), |inputs, stage| {
            let outputs = inputs.iter().map(|input| self.best_on(stage, input));
            Ok(outputs.collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect())
        })
    }

    /// Guesses what `operand` may have read to write `written`, and runs it on each guess.
    fn inverse(self, operand: &Expr, written: &[char]) -> Result<Outputs, Undecided> {
        // Which case a folded inverse writes for a copied symbol is left open.
        if self.fold && operand.contains(&|op| matches!(op, Op::Copy | Op::Replace | Op::Inverse)) {
            return Err(Undecided);
        }
        let target = Scope { text: written, ..self };
        let is_target = |output: &String| {
            target.read_text(output, "", 0).is_some_and(|path| path.end == written.len())
        };
        let mut inputs = Outputs::new();
        for guess in preimage::guesses(self.symbols, operand, written, self.fold)? {
            if (Scope { fold: false, ..self }).best_on(operand, &guess)?.iter().any(is_target) {
                inputs.insert(guess);
            }
        }
        Ok(inputs)
    }
}
