//! Inputs to try on a grammar.

use super::expr::{Case, Expr, Op};
use super::random::Random;

/// Listing paths is exponential, so longer inputs are left to other references.
const LONGEST: usize = 9;

/// Every string of up to `longest` symbols, shortest first.
pub fn exhaustive(alphabet: &[char], longest: usize) -> Vec<String> {
    let mut all = vec![String::new()];
    let mut level = 0..1;
    for _ in 0..longest {
        for index in level.clone() {
            let stem = all[index].clone();
            all.extend(alphabet.iter().map(|symbol| format!("{stem}{symbol}")));
        }
        level = level.end..all.len();
    }
    all
}

/// Every short string, then longer ones that the grammar accepts or nearly accepts.
pub fn for_case(case: &Case, random: &mut Random) -> Vec<String> {
    let mut inputs = exhaustive(&case.alphabet, 3);
    for _ in 0..32 {
        let mut symbols: Vec<char> = likely(&case.expr, &case.alphabet, random).chars().collect();
        symbols.truncate(LONGEST - 1);
        if random.one_in(3) {
            symbols.insert(random.within(0..=symbols.len()), random.pick(&case.alphabet));
        }
        inputs.push(symbols.into_iter().collect());
    }
    inputs.sort_by_cached_key(|input| (input.chars().count(), input.clone()));
    inputs.dedup();
    inputs
}

/// A string that `expr` would accept if it had no contexts and no filters.
pub fn likely(expr: &Expr, alphabet: &[char], random: &mut Random) -> String {
    let args = &expr.args[..];
    match &expr.op {
        Op::Text(text) => text.clone(),
        Op::Set { ranges, negated: false } if !ranges.is_empty() => {
            let (low, high) = random.pick(ranges);
            let inner = char::from_u32(random.within(low as usize..=high as usize) as u32);
            random.pick(&[low, high, inner.unwrap_or(low)]).into()
        }
        Op::Set { .. } | Op::Any => random.pick(alphabet).into(),
        Op::Weight(_) | Op::Start | Op::End | Op::Look { .. } => String::new(),
        Op::Shift { from, length, .. } => {
            (*from..).nth(random.below(*length)).into_iter().collect()
        }
        Op::Table(rows) => random.pick(rows).0,
        Op::Sequence => args.iter().map(|arg| likely(arg, alphabet, random)).collect(),
        Op::Alternatives => likely(&args[random.below(args.len())], alphabet, random),
        Op::Repeat { min, max } => (0..random.within(*min..=max.unwrap_or(min + 4)))
            .map(|_| likely(&args[0], alphabet, random))
            .collect(),
        Op::Replace | Op::Rules { .. } => (0..random.within(1..=3))
            .map(|_| {
                let part = likely(&args[random.below(args.len())], alphabet, random);
                random.text(alphabet, 0..=1) + &part
            })
            .collect(),
        Op::Inverse => random.text(alphabet, 0..=5),
        Op::Reverse => likely(&args[0], alphabet, random).chars().rev().collect(),
        _ => likely(&args[0], alphabet, random),
    }
}
