//! Random grammars. Each has a tiny alphabet, so that its parts overlap and compete.

use super::expr::{Arm, Case, Expr, Op};
use super::random::Random;
use super::symbols::Symbols;

/// Neighbours in these lists make an alphabet: letters with their other cases, characters of each
/// UTF-8 width with and without shared leading bytes, and the edges of the encoding.
const CHARS: &str = "abcaA bBaé1éèÉa€₭k\u{212A}K ß\u{1E9E}sſa𝄞𝄟😀b𐐀𐐨-σςΣİi\n\0\u{7F}\u{80}\
                     \u{7FF}\u{800}\u{D7FF}\u{E000}\u{FFFF}\u{10000}\u{10FFFF}ab";
const BYTES: &str = "abcaA \0\u{7F}\u{80}\u{C3}\u{A9}a\u{FE}\u{FF}b";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Family {
    /// Literals, sets, outputs, repetition, weights, `copy` and `delete`.
    Core,
    /// Every operator, nested in any other.
    Algebra,
    /// `replace` of a rule whose matches are short and whose contexts are one symbol.
    Rewrite,
    /// Loops whose output depends on what comes after them.
    LookAhead,
}

pub struct Generator<'a> {
    pub random: &'a mut Random,
    symbols: Symbols,
    alphabet: Vec<char>,
    /// Whether to go beyond the operators of [`Family::Core`].
    algebra: bool,
    named: Vec<Expr>,
}

pub fn case(random: &mut Random, family: Family, symbols: Symbols) -> Case {
    let mut generator = Generator::new(random, family, symbols);
    let expr = match family {
        Family::Core | Family::Algebra => generator.whole(),
        Family::Rewrite => generator.rewrite(),
        Family::LookAhead => generator.look_ahead(),
    };
    generator.case(expr)
}

impl Generator<'_> {
    pub fn new(random: &mut Random, family: Family, symbols: Symbols) -> Generator<'_> {
        let pool = Vec::from_iter(if symbols == Symbols::Chars { CHARS } else { BYTES }.chars());
        let start = if random.one_in(3) { 0 } else { random.below(pool.len() - 2) };
        let alphabet = pool[start..start + random.within(2..=3)].to_vec();
        Generator { random, symbols, alphabet, algebra: family == Family::Algebra, named: vec![] }
    }

    /// Adds a symbol that the grammar does not name, or names only in another case.
    pub fn case(&mut self, expr: Expr) -> Case {
        let mut strangers = vec!['x', ' ', 'ÿ'];
        if expr.contains(&|op| matches!(op, Op::IgnoreCase | Op::Upper | Op::Lower)) {
            strangers.splice(1.., self.alphabet.iter().flat_map(|&c| self.symbols.cases(c)));
        }
        strangers.retain(|symbol| !self.alphabet.contains(symbol));
        let alphabet = [&self.alphabet[..], &[self.random.pick(&strangers)]].concat();
        Case { symbols: self.symbols, alphabet, expr }
    }

    /// A random expression accepts little, so some are wrapped to accept everything.
    fn whole(&mut self) -> Expr {
        let depth = self.random.within(2..=4);
        match self.random.below(8) {
            0 => self.looped(depth - 1).then(Op::Weight(1).of([])).or(copy_any()).star(),
            1 => self.expr(depth - 1).or(self.expr(depth - 1)),
            2 => self.looped(depth - 1).or(self.looped(depth - 1)).star(),
            3 if self.algebra => Op::Replace.of([self.expr(depth - 1)]),
            4 if self.algebra => Op::First.of([self.expr(depth - 1).or(self.expr(depth - 1))]),
            _ => self.expr(depth),
        }
    }

    pub fn expr(&mut self, depth: usize) -> Expr {
        let Some(depth) = depth.checked_sub(1) else { return self.leaf() };
        match self.random.below(if self.algebra { 22 } else { 12 }) {
            0..=2 => Op::Sequence.of(self.several(|this| this.expr(depth))),
            3..=5 => Op::Alternatives.of(self.several(|this| this.expr(depth))),
            6 | 7 => match self.repetition() {
                op @ Op::Repeat { max: None, .. } => op.of([self.looped(depth)]),
                op => op.of([self.expr(depth)]),
            },
            8 => self.expr(depth).writing(self.output()),
            9 => self.random.pick(&[Op::Copy, Op::Copy, Op::Delete]).of([self.expr(depth)]),
            10 if self.random.one_in(2) => self.weight().then(self.expr(depth)),
            10 => self.expr(depth).then(self.weight()),
            11 => self.definition(depth),
            _ => self.algebraic(depth),
        }
    }

    fn algebraic(&mut self, depth: usize) -> Expr {
        let operand = self.expr(depth);
        match self.random.below(24) {
            0..=2 => Op::Replace.of([operand]),
            3 | 4 => Op::Compose.of([operand, Op::Replace.of([self.expr(depth.min(1))])]),
            5 | 6 => Op::Compose.of([operand, self.looped(depth).star()]),
            7 | 8 => self.look(|this| this.expr(depth)).then(operand),
            9 | 10 => operand.then(self.look(|this| this.expr(depth))),
            11 => Op::Only.of([operand, self.looped(depth).star()]),
            12 => Op::Except.of([operand, self.expr(depth)]),
            13 | 14 => Op::Inverse.of([operand]),
            15 | 16 => Op::Reverse.of([operand]),
            17 | 18 => Op::First.of([operand.or(self.expr(depth))]),
            19 | 20 => Op::IgnoreCase.of([operand]),
            21 => self.random.pick(&[Op::Upper, Op::Lower]).of([operand]),
            22 => Op::Word.of([operand]),
            _ => self.rules(depth.min(1)),
        }
    }

    fn leaf(&mut self) -> Expr {
        match self.random.below(20) {
            0..=3 => self.pattern(0),
            4..=11 => self.pattern(0).writing(self.output()),
            12..=14 => Op::Copy.of([self.pattern(0)]),
            15 => self.weight(),
            16 if self.algebra => self.random.pick(&[Op::Start, Op::End]).of([]),
            17 if self.symbols == Symbols::Chars => Op::Regex.of([self.pattern(2)]),
            18 if self.symbols == Symbols::Chars => self.table(),
            _ => self.pattern(0).writing(self.output()).then(self.weight()),
        }
    }

    /// An expression that only reads.
    pub fn pattern(&mut self, depth: usize) -> Expr {
        match (depth, self.random.below(20)) {
            (0, 0) if self.random.one_in(4) => Op::Set { ranges: vec![], negated: false }.of([]),
            (0, 0 | 1) => Expr::text(""),
            (0, 2..=5) => Expr::text(self.random.text(&self.alphabet, 2..=3)),
            (0, _) => self.one_symbol(),
            (_, 0..=6) => Op::Sequence.of(self.several(|this| this.pattern(depth - 1))),
            (_, 7..=12) => Op::Alternatives.of(self.several(|this| this.pattern(depth - 1))),
            _ => self.repetition().of([self.pattern(depth - 1)]),
        }
    }

    pub fn one_symbol(&mut self) -> Expr {
        let [a, b, c] = [(); 3].map(|()| self.random.pick(&self.alphabet));
        let (ranges, negated) = match self.random.below(12) {
            0 => return Op::Any.of([]),
            1 => (vec![(a, a)], true),
            2 => (vec![(a.min(b), a.max(b))], self.random.one_in(4)),
            3 => (vec![(a, a), (b.min(c), b.max(c))], false),
            4 => (vec![(a, a)], false),
            _ => return Expr::text(a),
        };
        Op::Set { ranges, negated }.of([])
    }

    /// Mostly from the alphabet, so that a copy and a written text can coincide.
    fn output(&mut self) -> String {
        match self.random.below(16) {
            0 => self.random.text(&self.alphabet, 7..=20),
            1..=4 => self.random.text(&['x', 'y'], 1..=1),
            5..=8 => self.random.text(&self.alphabet, 0..=2),
            _ => self.random.text(&self.alphabet, 1..=1),
        }
    }

    fn weight(&mut self) -> Expr {
        Op::Weight(self.random.pick(&[-1, 1, 1, 2])).of([])
    }

    fn repetition(&mut self) -> Op {
        let unbounded = [(0, None), (0, None), (1, None), (1, None), (2, None)];
        let bounded = [(0, 1), (0, 1), (0, 2), (1, 2), (1, 3), (2, 2), (0, 0)];
        let (min, max) = match self.random.one_in(2) {
            true => self.random.pick(&unbounded),
            false => self.random.pick(&bounded.map(|(min, max)| (min, Some(max)))),
        };
        Op::Repeat { min, max }
    }

    fn several(&mut self, mut item: impl FnMut(&mut Self) -> Expr) -> Vec<Expr> {
        (0..self.random.pick(&[2, 2, 2, 3])).map(|_| item(self)).collect()
    }

    /// An expression that may stand under `*`.
    pub fn looped(&mut self, depth: usize) -> Expr {
        let body = self.expr(depth);
        if body.may_write_unread() { self.reading(body) } else { body }
    }

    fn reading(&mut self, expr: Expr) -> Expr {
        match (expr.may_read_nothing(), self.random.one_in(2)) {
            (false, _) => expr,
            (true, true) => expr.then(self.one_symbol()),
            (true, false) => self.one_symbol().then(expr),
        }
    }

    pub fn look(&mut self, language: impl FnOnce(&mut Self) -> Expr) -> Expr {
        Op::Look { behind: self.random.one_in(2), negated: self.random.one_in(2) }
            .of([language(self)])
    }

    /// A `let`, often one that is already used elsewhere under other operators.
    fn definition(&mut self, depth: usize) -> Expr {
        if self.named.is_empty() || self.random.one_in(3) {
            let named = Op::Named.of([self.expr(depth)]);
            self.named.push(named);
        }
        self.random.pick(&self.named)
    }

    fn table(&mut self) -> Expr {
        // A table file cannot hold a line break, and a NUL suggests UTF-16.
        let mut letters = vec!['a'];
        letters.extend(self.alphabet.iter().filter(|c| !c.is_control() && **c != ' '));
        let mut rows: Vec<(String, String)> = vec![];
        for _ in 0..self.random.within(1..=5) {
            let key = self.random.text(&letters, 1..=3);
            if rows.iter().all(|(other, _)| *other != key) {
                rows.push((key, self.random.text(&letters, 1..=3)));
            }
        }
        Op::Table(rows).of([])
    }

    fn rules(&mut self, depth: usize) -> Expr {
        let count = self.random.within(1..=3);
        let (mut arms, mut steps) = (vec![], vec![]);
        for rule in 0..count {
            for _ in 0..self.random.within(2..=3) {
                let refers_to = (!self.random.one_in(3)).then(|| self.random.below(count));
                let step = self.expr(depth);
                let may_cycle = refers_to.is_some_and(|other| other <= rule);
                steps.push(if may_cycle { self.reading(step) } else { step });
                arms.push(Arm { rule, refers_to });
            }
        }
        Op::Rules { tail: self.random.one_in(2), arms }.of(steps)
    }

    pub fn rewrite(&mut self) -> Expr {
        let longest = self.random.pick(&[1, 2, 4]);
        let has_contexts = self.random.one_in(2);
        let arms = (0..self.random.within(1..=4)).map(|_| self.short_match(longest, has_contexts));
        let mut rule = Op::Alternatives.of(Vec::from_iter(arms));
        for (wrapper, rarity) in [(Op::IgnoreCase, 6), (Op::Word, 12), (Op::First, 3)] {
            if self.random.one_in(rarity) {
                rule = wrapper.of([rule]);
            }
        }
        Op::Replace.of([rule])
    }

    pub fn short_match(&mut self, longest: usize, has_contexts: bool) -> Expr {
        let mut items = vec![];
        for index in 0..self.random.within(1..=longest) {
            let symbol = self.one_symbol();
            let item = match self.random.below(4) {
                0 => Op::Copy.of([symbol]),
                1 => symbol,
                _ => symbol.writing(self.output()),
            };
            let optional = index > 0 && self.random.one_in(5);
            items.push(if optional {
                Op::Repeat { min: 0, max: Some(1) }.of([item])
            } else {
                item
            });
        }
        for _ in 0..if has_contexts { self.random.below(3) } else { 0 } {
            let context = self.look(Self::one_symbol);
            let behind = matches!(context.op, Op::Look { behind: true, .. });
            items.insert(if behind { 0 } else { items.len() }, context);
        }
        if self.random.one_in(3) {
            items.push(self.weight());
        }
        Op::Sequence.of(items)
    }

    pub fn look_ahead(&mut self) -> Expr {
        let run = self.one_symbol();
        let branches = self.several(|this| {
            let body = match this.random.below(3) {
                0 => Op::Copy.of([run.clone()]),
                1 => Op::Copy.of([Op::Repeat { min: 2, max: Some(2) }.of([run.clone()])]),
                _ => run.clone(),
            };
            let body = body.writing(this.output());
            body.star().then(this.short_match(2, false)).then(this.weight())
        });
        let choice = Op::First.of([Op::Alternatives.of(branches)]);
        match self.random.below(3) {
            0 => Op::Replace.of([choice]),
            1 => Op::First.of([choice.or(copy_any()).star()]),
            _ => choice,
        }
    }
}

fn copy_any() -> Expr {
    Op::Copy.of([Op::Any.of([])])
}
