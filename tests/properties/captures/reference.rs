//! Captures, templates and edits by brute force: every path of an expression, listed.

use crate::reference::random::Random;
use std::collections::BTreeSet;
use std::ops::Range;

pub const NAMES: [&str; 3] = ["p", "q", "r"];

#[derive(Clone, Debug)]
pub enum Expr {
    /// One of these characters.
    Read(Vec<char>),
    Write(String),
    Sequence(Vec<Expr>),
    Union(Vec<Expr>),
    /// Of an expression that always reads something.
    Repeat(Box<Expr>, usize, Option<usize>),
    Copy(Box<Expr>),
    Delete(Box<Expr>),
    Capture(usize, Box<Expr>),
    /// Each part is text, and then perhaps a capture.
    Template(Box<Expr>, Vec<(String, Option<usize>)>),
    /// `code_points(e, "#{};")`.
    Numbers(Box<Expr>),
}

#[derive(Clone, Default)]
pub struct Path {
    pub end: usize,
    pub output: String,
    captures: [Option<String>; NAMES.len()],
}

impl Path {
    fn then(&self, next: Path) -> Path {
        let latest = |name: usize| next.captures[name].clone().or(self.captures[name].clone());
        Path {
            end: next.end,
            output: self.output.clone() + &next.output,
            captures: std::array::from_fn(latest),
        }
    }
}

impl Expr {
    fn operands(&self) -> Vec<&Expr> {
        match self {
            Expr::Read(_) | Expr::Write(_) => vec![],
            Expr::Sequence(items) | Expr::Union(items) => items.iter().collect(),
            Expr::Repeat(body, ..)
            | Expr::Copy(body)
            | Expr::Delete(body)
            | Expr::Capture(_, body)
            | Expr::Template(body, _)
            | Expr::Numbers(body) => vec![body],
        }
    }

    fn has_output(&self) -> bool {
        match self {
            Expr::Read(_)
            | Expr::Sequence(_)
            | Expr::Union(_)
            | Expr::Repeat(..)
            | Expr::Capture(..) => self.operands().into_iter().any(Expr::has_output),
            _ => true,
        }
    }

    fn names(&self) -> BTreeSet<usize> {
        let own = if let Expr::Capture(name, _) = self { Some(*name) } else { None };
        self.operands().into_iter().flat_map(Expr::names).chain(own).collect()
    }

    /// Every way to match from the byte `start` on.
    pub fn paths(&self, input: &str, start: usize) -> Vec<Path> {
        let empty = Path { end: start, ..Path::default() };
        let extended = |paths: &[Path], next: &Expr| -> Vec<Path> {
            let each = |path: &Path| {
                next.paths(input, path.end)
                    .into_iter()
                    .map(|more| path.then(more))
                    .collect::<Vec<_>>()
            };
            paths.iter().flat_map(each).collect()
        };
        match self {
            Expr::Read(set) => {
                let next = input[start..].chars().next().filter(|next| set.contains(next));
                next.map(|next| Path { end: start + next.len_utf8(), ..empty.clone() })
                    .into_iter()
                    .collect()
            }
            Expr::Write(text) => vec![Path { output: text.clone(), ..empty }],
            Expr::Sequence(items) => {
                items.iter().fold(vec![empty], |paths, item| extended(&paths, item))
            }
            Expr::Union(items) => items.iter().flat_map(|item| item.paths(input, start)).collect(),
            Expr::Repeat(body, min, max) => {
                let (mut all, mut rounds) = (Vec::new(), vec![empty]);
                for count in 0..=max.unwrap_or(input.len()) {
                    all.extend(rounds.iter().filter(|_| count >= *min).cloned());
                    rounds = extended(&rounds, body);
                }
                all
            }
            _ => {
                let body = self.operands()[0];
                let mut paths = body.paths(input, start);
                for path in &mut paths {
                    self.finish(path, &input[start..path.end]);
                }
                paths
            }
        }
    }

    /// What an expression of one operand makes of a path of it.
    fn finish(&self, path: &mut Path, read: &str) {
        let bound =
            if self.operands()[0].has_output() { path.output.clone() } else { read.to_owned() };
        match self {
            Expr::Copy(_) => path.output = read.into(),
            Expr::Capture(name, _) => path.captures[*name] = Some(bound),
            Expr::Numbers(_) => {
                path.output = bound.chars().map(|it| format!("#{};", it as u32)).collect()
            }
            Expr::Template(_, parts) => {
                let capture =
                    |name: Option<usize>| name.and_then(|name| path.captures[name].as_deref());
                let each = |(text, name): &(String, _)| text.clone() + capture(*name).unwrap_or("");
                path.output = parts.iter().map(each).collect();
            }
            _ => path.output.clear(),
        }
    }

    /// The outputs of the paths that end at `end`.
    pub fn outputs(&self, input: &str, range: Range<usize>) -> BTreeSet<String> {
        let paths = self.paths(input, range.start).into_iter();
        paths.filter(|path| path.end == range.end).map(|path| path.output).collect()
    }

    /// The leftmost longest matches of an expression that always reads, and the outputs of each.
    pub fn matches(&self, input: &str) -> Vec<(Range<usize>, BTreeSet<String>)> {
        let (mut found, mut done) = (Vec::new(), 0);
        for (start, _) in input.char_indices() {
            if let Some(end) =
                self.paths(input, start).iter().map(|path| path.end).max().filter(|_| start >= done)
            {
                found.push((start..end, self.outputs(input, start..end)));
                done = end;
            }
        }
        found
    }

    /// The grammar's text. Over bytes each character stands for the byte with its number.
    pub fn print(&self, bytes: bool) -> String {
        let inner: Vec<String> = self.operands().into_iter().map(|it| it.print(bytes)).collect();
        let escaped = |text: &str| -> String {
            text.chars()
                .map(|it| if bytes { format!("\\x{:02x}", it as u32) } else { it.into() })
                .collect()
        };
        let prefix = if bytes { "b" } else { "" };
        match self {
            Expr::Read(set) => {
                let each = set.iter().map(|it| format!("{prefix}'{}'", escaped(&it.to_string())));
                format!("[{}]", each.collect::<Vec<_>>().join(" | "))
            }
            Expr::Write(text) => format!("(:{prefix}\"{}\")", escaped(text)),
            Expr::Sequence(_) => format!("({})", inner.join(" ")),
            Expr::Union(_) => format!("({})", inner.join(" | ")),
            Expr::Repeat(_, min, max) => {
                format!(
                    "({}){{{min},{}}}",
                    inner[0],
                    max.map_or(String::new(), |max| max.to_string())
                )
            }
            Expr::Copy(_) => format!("copy({})", inner[0]),
            Expr::Delete(_) => format!("delete({})", inner[0]),
            Expr::Capture(name, _) => format!("({} @ {})", NAMES[*name], inner[0]),
            Expr::Numbers(_) => format!(
                "{}({}, \"#{{}};\")",
                if bytes { "utf8_bytes" } else { "code_points" },
                inner[0]
            ),
            Expr::Template(_, parts) => {
                let capture = |name: Option<usize>| {
                    name.map_or(String::new(), |name| format!("{{{}}}", NAMES[name]))
                };
                let text: String =
                    parts.iter().map(|(text, name)| escaped(text) + &capture(*name)).collect();
                format!("({} => {prefix}\"{text}\")", inner[0])
            }
        }
    }
}

/// A template round captures.
pub fn template(random: &mut Random, alphabet: &[char], depth: usize) -> Expr {
    let mut item = |name| match random.one_in(4) {
        true => reading(random, alphabet, depth),
        false => Expr::Capture(name, reading(random, alphabet, depth).into()),
    };
    let body = Expr::Sequence(vec![item(0), item(1)]);
    let names = Vec::from_iter(body.names());
    let part = |_| {
        let name = (!names.is_empty() && !random.one_in(6)).then(|| random.pick(&names));
        (random.text(alphabet, 0..=1), name)
    };
    let parts = (0..3).map(part).collect();
    Expr::Template(body.into(), parts)
}

/// An expression that always reads something.
fn reading(random: &mut Random, alphabet: &[char], depth: usize) -> Expr {
    let inner = |random: &mut Random| reading(random, alphabet, depth - 1);
    match if depth == 0 { 0 } else { random.below(14) } {
        0..=2 => Expr::Read((0..random.within(1..=2)).map(|_| random.pick(alphabet)).collect()),
        3 => Expr::Sequence(vec![inner(random), Expr::Write(random.text(alphabet, 1..=2))]),
        4 => Expr::Sequence(vec![
            inner(random),
            Expr::Repeat(inner(random).into(), 0, random.pick(&[Some(1), None])),
        ]),
        5 | 6 => Expr::Union(vec![inner(random), inner(random)]),
        7 => Expr::Repeat(inner(random).into(), 1, random.pick(&[Some(2), None, None])),
        8 => Expr::Copy(inner(random).into()),
        9 => Expr::Delete(inner(random).into()),
        10 | 11 => Expr::Capture(random.below(NAMES.len()), inner(random).into()),
        12 => template(random, alphabet, depth - 1),
        _ => Expr::Numbers(inner(random).into()),
    }
}
