//! Random lexers, and their tokens by listing every path.

use crate::reference::random::Random;
use std::collections::BTreeSet;
use std::ops::Range;

/// Of one, two, three and four bytes.
pub const ALPHABET: [char; 5] = ['a', 'b', 'é', '語', '😀'];
pub const NAMES: [&str; 2] = ["x", "y"];

/// An arm and its captures, and its range of bytes; or where no token starts.
pub type Item<'a> = Result<((usize, [&'a str; 2]), Range<usize>), usize>;

#[derive(Debug)]
enum Pattern {
    Symbol { members: Vec<char>, negated: bool },
    Weight(i32),
    Sequence(Vec<Pattern>),
    Either(Vec<Pattern>),
    Star(Box<Pattern>),
    Look { behind: bool, negated: bool, language: Box<Pattern> },
    Capture(usize, Box<Pattern>),
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Path {
    end: usize,
    /// From the last to the first, as they compare.
    weights: Vec<i32>,
    /// Each place where a capture starts or ends, with twice its index, plus one for an end.
    tags: BTreeSet<(usize, usize)>,
}

impl Path {
    fn stay(at: usize, weight: i32) -> Path {
        Path { end: at, weights: vec![weight], tags: BTreeSet::new() }
    }

    fn then(&self, mut next: Path) -> Path {
        *next.weights.last_mut().unwrap() += self.weights[0];
        next.weights.extend(&self.weights[1..]);
        next.tags.extend(&self.tags);
        next
    }
}

impl Pattern {
    fn symbol(random: &mut Random) -> Pattern {
        let alphabet = &ALPHABET[..random.pick(&[2, 2, 3, 5])];
        let members = (0..random.within(1..=2)).map(|_| random.pick(alphabet)).collect();
        Pattern::Symbol { members, negated: random.one_in(5) }
    }

    /// It takes the names of its captures out of `free`.
    fn random(random: &mut Random, depth: usize, free: &mut Vec<usize>) -> Pattern {
        let choice = if depth == 0 { 0 } else { random.below(13) };
        let name = if choice >= 10 { free.pop() } else { None };
        let mut part = |random: &mut Random| Pattern::random(random, depth - 1, free);
        match (choice, name) {
            (_, Some(name)) => Pattern::Capture(name, part(random).into()),
            (0 | 1, _) => Pattern::symbol(random),
            (2, _) => Pattern::Either(vec![part(random), part(random)]),
            (3, _) => Pattern::Either(vec![part(random), Pattern::Sequence(vec![])]),
            (4, _) => Pattern::Star(Pattern::symbol(random).into()),
            (5, _) => {
                Pattern::Star(Pattern::Sequence(vec![Pattern::symbol(random), part(random)]).into())
            }
            (6, _) => Pattern::Sequence(vec![part(random), Pattern::Weight(random.pick(&[-1, 1]))]),
            (7, _) => {
                let depth = random.pick(&[0, 0, 1, 2]);
                let language = Pattern::random(random, depth, &mut Vec::new()).into();
                let look =
                    Pattern::Look { behind: random.one_in(2), negated: random.one_in(2), language };
                let mut both = vec![look, part(random)];
                both.rotate_left(random.below(2));
                Pattern::Sequence(both)
            }
            _ => Pattern::Sequence((0..random.within(2..=3)).map(|_| part(random)).collect()),
        }
    }

    fn text(&self) -> String {
        let all = |parts: &[Pattern]| parts.iter().map(Pattern::text).collect::<Vec<_>>();
        match self {
            Pattern::Symbol { members, negated } => {
                let members: Vec<String> = members.iter().map(|it| format!("{it:?}")).collect();
                format!("[{}{}]", if *negated { "^" } else { "" }, members.join(" | "))
            }
            Pattern::Weight(weight) => weight.to_string(),
            Pattern::Sequence(parts) if parts.is_empty() => "\"\"".to_owned(),
            Pattern::Sequence(parts) => format!("({})", all(parts).join(" ")),
            Pattern::Either(parts) => format!("({})", all(parts).join(" | ")),
            Pattern::Star(body) => format!("{}*", body.text()),
            Pattern::Look { behind, negated, language } => {
                let (not, side) =
                    (["", "!"][*negated as usize], ["before", "after"][*behind as usize]);
                format!("{not}{side}({})", language.text())
            }
            Pattern::Capture(name, body) => format!("({} @ {})", NAMES[*name], body.text()),
        }
    }

    fn paths(&self, text: &[char], at: usize) -> BTreeSet<Path> {
        let extend = |paths: &BTreeSet<Path>, next: &Pattern| -> BTreeSet<Path> {
            let after = |path: &Path| {
                Vec::from_iter(next.paths(text, path.end).into_iter().map(|it| path.then(it)))
            };
            paths.iter().flat_map(after).collect()
        };
        let stay = BTreeSet::from([Path::stay(at, 0)]);
        match self {
            Pattern::Symbol { members, negated } => {
                let read = text.get(at).filter(|next| members.contains(next) != *negated);
                read.map(|_| Path { weights: vec![0, 0], ..Path::stay(at + 1, 0) })
                    .into_iter()
                    .collect()
            }
            Pattern::Weight(weight) => [Path::stay(at, *weight)].into(),
            Pattern::Sequence(parts) => parts.iter().fold(stay, |paths, part| extend(&paths, part)),
            Pattern::Either(parts) => parts.iter().flat_map(|part| part.paths(text, at)).collect(),
            Pattern::Star(body) => {
                let more = |last: &_| Some(extend(last, body)).filter(|it| !it.is_empty());
                std::iter::successors(Some(stay), more).flatten().collect()
            }
            Pattern::Look { behind, negated, language } => {
                let ends_here = |start| language.paths(text, start).iter().any(|it| it.end == at);
                let holds = match behind {
                    true => (0..=at).any(ends_here),
                    false => !language.paths(text, at).is_empty(),
                };
                if holds != *negated { stay } else { BTreeSet::new() }
            }
            Pattern::Capture(name, body) => {
                let tagged = |mut path: Path| {
                    path.tags.extend([(at, 2 * name), (path.end, 2 * name + 1)]);
                    path
                };
                body.paths(text, at).into_iter().map(tagged).collect()
            }
        }
    }
}

struct Arm {
    pattern: Pattern,
    /// Which of the names it captures; `None` if it is skipped.
    captures: Option<[bool; 2]>,
}

pub struct Model(Vec<Arm>);

/// An arm, unless it is skipped, and its tags.
type Reading = (Option<usize>, BTreeSet<(usize, usize)>);

impl Model {
    pub fn new(seed: u64) -> Model {
        let random = &mut Random::new(seed);
        let arm = |index: usize, random: &mut Random| {
            let has_value = index == 0 || !random.one_in(4);
            let mut free = if has_value { vec![1, 0] } else { vec![] };
            let body = Pattern::random(random, 3, &mut free);
            // Most arms get a weight of their own, or few lexers would be free of ties.
            let weight = Pattern::Weight(if random.one_in(4) { 0 } else { 4 * index as i32 });
            let captures = has_value.then(|| [0, 1].map(|name| !free.contains(&name)));
            Arm { pattern: Pattern::Sequence(vec![body, weight]), captures }
        };
        Model((0..random.within(1..=4)).map(|index| arm(index, random)).collect())
    }

    /// `block` gives the text for a block's value.
    pub fn grammar(&self, block: impl Fn(String) -> String) -> String {
        let arm = |(index, arm): (usize, &Arm)| {
            let value = arm.captures.map(|has| {
                let [x, y] = [0, 1].map(|name| if has[name] { NAMES[name] } else { "\"\"" });
                format!(" => {}", block(format!("({index}, [{x}, {y}])")))
            });
            format!("| {}{}", arm.pattern.text(), value.unwrap_or_default())
        };
        self.0.iter().enumerate().map(arm).collect::<Vec<_>>().join("\n        ")
    }

    /// The indices of the arms that have blocks.
    pub fn valued_arms(&self) -> Vec<usize> {
        (0..self.0.len()).filter(|&arm| self.0[arm].captures.is_some()).collect()
    }

    /// For each place where a token from `start` can end, in order, its best readings.
    fn readings(&self, text: &[char], start: usize) -> Vec<(usize, BTreeSet<Reading>)> {
        let mut paths = Vec::new();
        for (index, arm) in self.0.iter().enumerate() {
            let found = arm.pattern.paths(text, start).into_iter().filter(|path| path.end > start);
            paths.extend(found.map(|path| (path, arm.captures.map(|_| index))));
        }
        paths.sort();
        let best = |rivals: &[(Path, Option<usize>)]| {
            let (champion, _) = &rivals[rivals.len() - 1];
            let tied = rivals.iter().filter(|(path, _)| path.weights == champion.weights);
            (champion.end, tied.map(|(path, arm)| (*arm, path.tags.clone())).collect())
        };
        paths.chunk_by(|a, b| a.0.end == b.0.end).map(best).collect()
    }

    /// Whether any stretch of the input can be read in two ways.
    pub fn has_tie(&self, input: &str) -> bool {
        let text: Vec<char> = input.chars().collect();
        (0..text.len()).flat_map(|start| self.readings(&text, start)).any(|(_, all)| all.len() > 1)
    }

    pub fn tokens<'a>(&self, input: &'a str) -> Vec<Item<'a>> {
        let (mut offsets, text): (Vec<usize>, Vec<char>) = input.char_indices().unzip();
        offsets.push(input.len());
        let (mut items, mut start) = (Vec::new(), 0);
        while start < text.len() {
            let Some((end, mut readings)) = self.readings(&text, start).pop() else {
                items.push(Err(offsets[start]));
                start += 1;
                continue;
            };
            if let Some((Some(arm), tags)) = readings.pop_first() {
                let last = |tag| tags.iter().rfind(|it| it.1 == tag).map_or(0, |it| offsets[it.0]);
                let captures = [0, 1].map(|name| &input[last(2 * name)..last(2 * name + 1)]);
                items.push(Ok(((arm, captures), offsets[start]..offsets[end])));
            }
            start = end;
        }
        items
    }
}
