//! The expression tree, and the facts about it that need no input.

use super::symbols::Symbols;

/// A whole grammar.
#[derive(Clone, Debug)]
pub struct Case {
    pub symbols: Symbols,
    /// The symbols worth trying as input.
    pub alphabet: Vec<char>,
    pub expr: Expr,
}

/// Every node has the same shape, so that shrinking and searching need not know the operators.
#[derive(Clone, Debug, PartialEq)]
pub struct Expr {
    pub op: Op,
    pub args: Vec<Expr>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Op {
    Text(String),
    Set {
        ranges: Vec<(char, char)>,
        negated: bool,
    },
    Any,
    /// A range that becomes another, each given by its first character.
    Shift {
        from: char,
        to: char,
        length: usize,
    },
    Weight(i32),
    Start,
    End,
    /// `dict`: keys and values.
    Table(Vec<(String, String)>),
    /// The operand, a plain pattern, spelled as a `regex`.
    Regex,
    /// The operand, spelled as a `let`. Equal operands share one definition.
    Named,
    Write(String),
    Sequence,
    Alternatives,
    Repeat {
        min: usize,
        max: Option<usize>,
    },
    Look {
        behind: bool,
        negated: bool,
    },
    /// `rule`s, of which number 0 is the result. There is one operand for each arm.
    Rules {
        tail: bool,
        arms: Vec<Arm>,
    },
    Compose,
    Copy,
    Delete,
    Replace,
    Word,
    UnicodeWord,
    Shortest,
    MatchCase,
    IgnoreCase,
    Upper,
    Lower,
    Only,
    Except,
    Inverse,
    Reverse,
    First,
}

/// One alternative of a rule: an expression, and perhaps another rule after or before it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Arm {
    pub rule: usize,
    pub refers_to: Option<usize>,
}

impl Op {
    pub fn of(self, args: impl Into<Vec<Expr>>) -> Expr {
        Expr { op: self, args: args.into() }
    }
}

impl Expr {
    pub fn text(text: impl Into<String>) -> Expr {
        Op::Text(text.into()).of([])
    }

    pub fn writing(self, output: impl Into<String>) -> Expr {
        Op::Write(output.into()).of([self])
    }

    pub fn then(self, next: Expr) -> Expr {
        Op::Sequence.of([self, next])
    }

    pub fn or(self, other: Expr) -> Expr {
        Op::Alternatives.of([self, other])
    }

    pub fn star(self) -> Expr {
        Op::Repeat { min: 0, max: None }.of([self])
    }

    pub fn contains(&self, test: &impl Fn(&Op) -> bool) -> bool {
        test(&self.op) || self.args.iter().any(|arg| arg.contains(test))
    }

    /// False only if every match reads a symbol.
    pub fn may_read_nothing(&self) -> bool {
        match &self.op {
            Op::Text(text) => text.is_empty(),
            Op::Set { .. } | Op::Any | Op::Shift { .. } => false,
            Op::Table(rows) => rows.iter().any(|(key, _)| key.is_empty()),
            Op::Weight(_) | Op::Start | Op::End | Op::Look { .. } => true,
            Op::Repeat { min: 0, .. } | Op::Replace | Op::Inverse => true,
            Op::Sequence => self.args.iter().all(Expr::may_read_nothing),
            Op::Alternatives | Op::Rules { .. } => self.args.iter().any(Expr::may_read_nothing),
            _ => self.args[0].may_read_nothing(),
        }
    }

    /// False only if every match that writes also reads.
    pub fn may_write_unread(&self) -> bool {
        self.may_read_nothing()
            && match &self.op {
                Op::Write(output) if !output.is_empty() => true,
                Op::Inverse | Op::Table(_) => true,
                Op::Copy | Op::Delete | Op::Look { .. } => false,
                Op::Only | Op::Except => self.args[0].may_write_unread(),
                _ => self.args.iter().any(Expr::may_write_unread),
            }
    }

    /// Whether every loop reads before it writes. The others are refused whatever the input,
    /// and are tested apart.
    pub fn has_sound_loops(&self) -> bool {
        let sound = match &self.op {
            Op::Repeat { max: None, .. } => !self.args[0].may_write_unread(),
            Op::Rules { arms, .. } => arms.iter().zip(&self.args).all(|(arm, step)| {
                arm.refers_to.is_none_or(|other| other > arm.rule) || !step.may_read_nothing()
            }),
            _ => true,
        };
        sound && self.args.iter().all(Expr::has_sound_loops)
    }

    /// Whether the language says which of this expression's tied paths `first` keeps. `whole`
    /// means that all the paths compared give it the same stretch of input.
    pub fn has_promised_order(&self, whole: bool) -> bool {
        match &self.op {
            Op::Compose | Op::Inverse | Op::Reverse | Op::Rules { tail: false, .. } => false,
            Op::Look { .. } => true,
            Op::Regex => whole,
            Op::Replace => whole && self.args[0].has_promised_order(true),
            Op::Only | Op::Except => self.args[0].has_promised_order(whole),
            Op::Sequence | Op::Repeat { .. } | Op::Rules { .. } => {
                self.args.iter().all(|arg| arg.has_promised_order(false))
            }
            _ => self.args.iter().all(|arg| arg.has_promised_order(whole)),
        }
    }
}
