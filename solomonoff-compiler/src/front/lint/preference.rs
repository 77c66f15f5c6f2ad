//! Patterns in which the `regex` crate would take a shorter match than `replace` does.
//!
//! That crate takes the first alternative that matches, and `replace` the longest. A few texts
//! that the pattern reads are tried on a backtracking matcher, so a warning has an example.

use super::Linter;
use crate::diagnostic::quote::quote;
use crate::program::{Expr, Function, NodeId, Symbol};

/// Texts tried for each part of a pattern.
const SAMPLES: usize = 64;
/// Symbols in one such text.
const LONGEST: usize = 64;

type Texts = Vec<Vec<Symbol>>;

impl Linter<'_> {
    /// `alternative` is a whole match of a `replace`.
    pub(super) fn shorter_match_first(&mut self, alternative: NodeId) {
        let Some(pattern) = self.final_pattern(alternative) else { return };
        for text in self.samples(pattern).unwrap_or_default() {
            let Some(ends) = self.ends(pattern, &text, 0) else { return };
            if let Some(&first) = ends.first().filter(|&&end| end < text.len()) {
                let bytes = self.program.settings.bytes;
                let (whole, part) = (quote(&text, bytes), quote(&text[..first], bytes));
                let message = format!(
                    "`replace` takes the longest match, {whole}, where the `regex` crate would stop at {part}"
                );
                let help = "for the longest match, put the longer alternative first; for the shortest, use `shortest(…)`";
                return self.warn(self.span(pattern), message, help);
            }
        }
    }

    /// The pattern that a match ends with. Anything after it could make the crate go on too.
    fn final_pattern(&self, id: NodeId) -> Option<NodeId> {
        match self.expr(id) {
            _ if self.program.pattern(id).is_some() => Some(id),
            Expr::Call(Function::Copy | Function::Delete | Function::IgnoreCase, body) => {
                self.final_pattern(*body)
            }
            Expr::Sequence(items) => {
                let reads =
                    |id: &&NodeId| !matches!(self.expr(**id), Expr::Write(_) | Expr::Weight(_));
                self.final_pattern(*items.iter().rfind(reads)?)
            }
            _ => None,
        }
    }

    /// Some texts that a node reads. `None` if the fuel is spent.
    fn samples(&mut self, id: NodeId) -> Option<Texts> {
        self.fuel = self.fuel.checked_sub(1)?;
        let mut texts = match *self.expr(id) {
            Expr::Text(ref text) => vec![text.clone()],
            Expr::Set { ref ranges, negated } => {
                let usual = "a0A .".chars().map(Symbol::from);
                let mut symbols = usual.chain(ranges.first().map(|range| range.0));
                Vec::from_iter(symbols.find(|&it| has(ranges, it) != negated).map(|it| vec![it]))
            }
            Expr::Look { .. } => vec![Vec::new()],
            Expr::Cased { exact, .. } => self.samples(exact)?,
            Expr::Union(ref items) => {
                items.iter().map(|&item| self.samples(item)).collect::<Option<Vec<_>>>()?.concat()
            }
            Expr::Sequence(ref items) => {
                let mut texts = vec![Vec::new()];
                for &item in items {
                    let next = self.samples(item)?;
                    texts = self.product(&texts, &next)?;
                }
                texts
            }
            Expr::Repeat { body, min, max } => {
                let (round, mut least) = (self.samples(body)?, vec![Vec::new()]);
                for _ in 0..min {
                    least = self.product(&least, &round)?;
                }
                let more =
                    if max == Some(min) { Vec::new() } else { self.product(&least, &round)? };
                [least, more].concat()
            }
            _ => return None,
        };
        texts.truncate(SAMPLES);
        Some(texts)
    }

    fn product(&mut self, heads: &Texts, tails: &Texts) -> Option<Texts> {
        let all =
            heads.iter().flat_map(|head| tails.iter().map(move |tail| [&head[..], tail].concat()));
        let texts: Texts = all.take(SAMPLES).filter(|text| text.len() <= LONGEST).collect();
        self.fuel = self.fuel.checked_sub(1 + texts.len())?;
        Some(texts)
    }

    /// Where a match from `at` can end, in the order that the `regex` crate prefers.
    fn ends(&mut self, id: NodeId, text: &[Symbol], at: usize) -> Option<Vec<usize>> {
        self.fuel = self.fuel.checked_sub(1)?;
        let mut ends = Vec::new();
        match *self.expr(id) {
            Expr::Text(ref part) => {
                ends.extend(text[at..].starts_with(part).then_some(at + part.len()))
            }
            Expr::Set { ref ranges, negated } => {
                ends.extend(text.get(at).filter(|&&it| has(ranges, it) != negated).map(|_| at + 1));
            }
            // Some text before the match satisfies a context at its start. Others are given up on.
            Expr::Look { .. } if at == 0 => ends.push(at),
            Expr::Cased { exact, .. } => return self.ends(exact, text, at),
            Expr::Union(ref items) => {
                for &item in items {
                    add_new(&mut ends, self.ends(item, text, at)?);
                }
            }
            Expr::Sequence(ref items) => {
                ends.push(at);
                for &item in items {
                    for start in std::mem::take(&mut ends) {
                        add_new(&mut ends, self.ends(item, text, start)?);
                    }
                }
            }
            Expr::Repeat { body, min, max } => return self.rounds(body, (min, max), text, at),
            _ => return None,
        }
        Some(ends)
    }

    /// Each round here reads something, so this recurses no deeper than the text is long.
    fn rounds(
        &mut self,
        body: NodeId,
        (min, max): (u32, Option<u32>),
        text: &[Symbol],
        at: usize,
    ) -> Option<Vec<usize>> {
        let mut ends = Vec::new();
        if max != Some(0) {
            let rest = (min.saturating_sub(1), max.map(|max| max - 1));
            for end in self.ends(body, text, at)? {
                let after = if end == at { vec![at] } else { self.rounds(body, rest, text, end)? };
                add_new(&mut ends, after);
            }
        }
        add_new(&mut ends, (min == 0).then_some(at));
        Some(ends)
    }
}

fn has(ranges: &[(Symbol, Symbol)], symbol: Symbol) -> bool {
    ranges.iter().take_while(|range| range.0 <= symbol).any(|range| symbol <= range.1)
}

fn add_new(ends: &mut Vec<usize>, more: impl IntoIterator<Item = usize>) {
    for end in more {
        if !ends.contains(&end) {
            ends.push(end);
        }
    }
}
