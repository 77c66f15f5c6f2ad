//! Spells expressions as grammar text, with no more brackets than precedence needs.

use super::expr::{Arm, Expr, Op};
use super::symbols::Symbols;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Composition,
    Alternatives,
    Sequence,
    /// A weight: an item of a sequence that takes no postfix operator.
    Item,
    Postfix,
}

pub struct Printer<'a> {
    symbols: Symbols,
    /// Where the files of `dict` go.
    folder: &'a Path,
    statements: Vec<String>,
    /// What each name stands for; the name is `n` and the index.
    named: Vec<Expr>,
}

impl Printer<'_> {
    pub fn new(symbols: Symbols, folder: &Path) -> Printer<'_> {
        Printer { symbols, folder, statements: vec![], named: vec![] }
    }

    /// Text to put in the `body` of [`Printer::finish`].
    pub fn expression(&mut self, expr: &Expr) -> String {
        self.operand(expr, Binding::Composition)
    }

    /// The attributes and definitions that the expressions so far need, then `body`.
    pub fn finish(self, body: &str) -> String {
        let attribute = if self.symbols == Symbols::Bytes { "#![bytes] " } else { "" };
        format!("{attribute}{}{body}", self.statements.concat())
    }

    pub fn literal(&self, text: &str) -> String {
        let bytes = self.symbols.encode(text);
        match str::from_utf8(&bytes) {
            Ok(text) => format!("{text:?}"),
            Err(_) => format!("b\"{}\"", bytes.escape_ascii()),
        }
    }

    fn symbol(&self, symbol: char) -> String {
        match self.symbols {
            Symbols::Chars => format!("{symbol:?}"),
            Symbols::Bytes => format!("b'{}'", (symbol as u8).escape_ascii()),
        }
    }

    fn operand(&mut self, expr: &Expr, needed: Binding) -> String {
        let (text, binding) = self.bare(expr);
        if binding < needed { format!("({text})") } else { text }
    }

    fn joined(&mut self, args: &[Expr], separator: &str, needed: Binding) -> String {
        args.iter().map(|arg| self.operand(arg, needed)).collect::<Vec<_>>().join(separator)
    }

    fn bare(&mut self, expr: &Expr) -> (String, Binding) {
        let args = &expr.args[..];
        let text = match &expr.op {
            Op::Compose => {
                return (self.joined(args, " >> ", Binding::Alternatives), Binding::Composition);
            }
            Op::Alternatives => {
                return (self.joined(args, " | ", Binding::Sequence), Binding::Alternatives);
            }
            Op::Sequence => return (self.joined(args, " ", Binding::Item), Binding::Sequence),
            Op::Weight(weight) => return (weight.to_string(), Binding::Item),
            Op::Text(text) => self.literal(text),
            Op::Set { ranges, negated } => self.set(ranges, *negated),
            Op::Any => ".".into(),
            Op::Shift { from, to, length } => {
                let range =
                    |&low: &char| self.set_range(low, (low..).nth(length - 1).unwrap_or(low));
                format!("{}:{}", range(from), range(to))
            }
            Op::Start => "^".into(),
            Op::End => "$".into(),
            Op::Table(rows) => format!("dict({:?})", self.table_file(rows)),
            Op::Regex => format!("regex(r\"{}\")", regex(&args[0])),
            Op::Named | Op::Rules { .. } => self.name(expr),
            Op::Write(output) => {
                format!("{}:{}", self.operand(&args[0], Binding::Postfix), self.literal(output))
            }
            Op::Repeat { min, max } => {
                self.operand(&args[0], Binding::Postfix) + &repetition(*min, *max)
            }
            function => {
                let args = self.joined(args, ", ", Binding::Composition);
                format!("{}({args})", function_name(function))
            }
        };
        (text, Binding::Postfix)
    }

    fn set_range(&self, low: char, high: char) -> String {
        format!("{}..={}", self.symbol(low), self.symbol(high))
    }

    fn set(&self, ranges: &[(char, char)], negated: bool) -> String {
        let spell = |&(low, high): &(char, char)| match low == high {
            true => self.symbol(low),
            false => self.set_range(low, high),
        };
        let members = ranges.iter().map(spell).collect::<Vec<_>>().join(" | ");
        match (negated, ranges.len()) {
            (false, 1) => members,
            (false, _) => format!("[{members}]"),
            (true, _) => format!("[^{members}]"),
        }
    }

    fn name(&mut self, expr: &Expr) -> String {
        if let Some(index) = self.named.iter().position(|named| named == expr) {
            return format!("n{index}");
        }
        let name = format!("n{}", self.named.len());
        self.named.push(expr.clone());
        if let Op::Rules { tail, arms } = &expr.op {
            self.define_rules(&name, *tail, arms, &expr.args);
        } else {
            let body = self.expression(&expr.args[0]);
            self.statements.push(format!("let {name} = {body}; "));
        }
        name
    }

    fn define_rules(&mut self, name: &str, tail: bool, arms: &[Arm], steps: &[Expr]) {
        let rule_name = |rule| format!("{name}_{rule}");
        let mut bodies = vec![vec![]; arms.iter().map(|arm| arm.rule + 1).max().unwrap_or(0)];
        for (arm, step) in arms.iter().zip(steps) {
            let step = self.operand(step, Binding::Sequence);
            bodies[arm.rule].push(match arm.refers_to {
                None => step,
                Some(other) if tail => format!("{step} {}", rule_name(other)),
                Some(other) => format!("{} {step}", rule_name(other)),
            });
        }
        for (rule, body) in bodies.iter().enumerate() {
            self.statements.push(format!("rule {} = {}; ", rule_name(rule), body.join(" | ")));
        }
        // Behind a `let`, these rules can stand anywhere in other rules.
        self.statements.push(format!("let {name} = {}; ", rule_name(0)));
    }

    /// Named after its contents and its thread, so that no test rewrites a file that another reads.
    fn table_file(&self, rows: &[(String, String)]) -> PathBuf {
        let text: String = rows.iter().map(|(key, value)| format!("{key}\t{value}\n")).collect();
        let mut hasher = DefaultHasher::new();
        (&text, std::thread::current().name()).hash(&mut hasher);
        let path = self.folder.join(format!("{:016x}.tsv", hasher.finish()));
        std::fs::create_dir_all(self.folder).expect("a folder for tables");
        std::fs::write(&path, text).expect("a table file");
        path
    }
}

fn function_name(op: &Op) -> &'static str {
    match op {
        Op::Look { behind: true, negated: false } => "after",
        Op::Look { behind: true, negated: true } => "!after",
        Op::Look { behind: false, negated: false } => "before",
        Op::Look { behind: false, negated: true } => "!before",
        Op::Copy => "copy",
        Op::Delete => "delete",
        Op::Replace => "replace",
        Op::Word => "word",
        Op::UnicodeWord => "unicode_word",
        Op::Shortest => "shortest",
        Op::MatchCase => "match_case",
        Op::IgnoreCase => "ignore_case",
        Op::Upper => "upper",
        Op::Lower => "lower",
        Op::Only => "only",
        Op::Except => "except",
        Op::Inverse => "inverse",
        Op::Reverse => "reverse",
        Op::First => "first",
        other => unreachable!("{other:?} is not spelled as a call"),
    }
}

fn repetition(min: usize, max: Option<usize>) -> String {
    match (min, max) {
        (0, None) => "*".into(),
        (1, None) => "+".into(),
        (0, Some(1)) => "?".into(),
        (_, None) => format!("{{{min},}}"),
        (_, Some(max)) if max == min => format!("{{{min}}}"),
        (_, Some(max)) => format!("{{{min},{max}}}"),
    }
}

fn regex(pattern: &Expr) -> String {
    let escape = |symbol: char| format!("\\x{{{:x}}}", u32::from(symbol));
    let parts: Vec<String> = pattern.args.iter().map(|arg| format!("(?:{})", regex(arg))).collect();
    match &pattern.op {
        Op::Text(text) => text.chars().map(escape).collect(),
        Op::Any => "(?s:.)".into(),
        Op::Set { ranges, .. } if ranges.is_empty() => "[a&&b]".into(),
        Op::Set { ranges, negated } => {
            let spell = |&(low, high): &(char, char)| format!("{}-{}", escape(low), escape(high));
            let members: String = ranges.iter().map(spell).collect();
            format!("[{}{members}]", if *negated { "^" } else { "" })
        }
        Op::Sequence => parts.concat(),
        Op::Alternatives => parts.join("|"),
        Op::Repeat { min, max } => parts.concat() + &repetition(*min, *max),
        other => unreachable!("{other:?} is not a plain pattern"),
    }
}
