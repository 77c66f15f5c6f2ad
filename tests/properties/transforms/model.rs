//! Random ICU transforms, and their text in either direction.

use crate::reference::random::Random;

/// Few enough for rules to meet, with case, a composite, marks of two classes and a final sigma.
pub const ALPHABET: [char; 16] =
    ['a', 'a', 'a', 'b', 'b', 'b', 'c', 'c', 'e', 'A', ' ', 'é', '\u{301}', '\u{323}', 'Σ', '한'];
/// Only in inputs, so that classes have several members.
pub const STRANGERS: [char; 4] = ['x', '字', '😀', '\n'];

#[derive(Clone)]
pub struct Set {
    pub characters: Vec<char>,
    pub strings: Vec<[char; 2]>,
    pub has_edge: bool,
    pub is_negated: bool,
}

#[derive(Clone)]
pub enum Item {
    Character(char),
    Set(Set),
    Repeat(Box<Item>, char),
    Segment(usize, Vec<Item>),
}

#[derive(Clone)]
pub enum Piece {
    Character(char),
    Segment(usize),
    Call(&'static str, usize),
}

pub struct Rule {
    /// The context before, the key and the context after.
    pub parts: [Vec<Item>; 3],
    pub anchors: [bool; 2],
    pub output: Vec<Piece>,
    /// From the output's start.
    pub cursor: isize,
}

pub enum Step {
    Rules(Vec<Rule>),
    Builtin(Option<Set>, &'static str),
    File(Option<Set>, Box<Transform>),
}

pub struct Transform {
    pub filter: Option<Set>,
    pub steps: Vec<Step>,
}

fn set(random: &mut Random, most: usize) -> Set {
    let characters = (0..random.within(1..=most)).map(|_| random.pick(&ALPHABET)).collect();
    Set { characters, strings: Vec::new(), has_edge: false, is_negated: random.one_in(3) }
}

fn item(random: &mut Random, segments: &mut usize, depth: usize) -> Item {
    let item = match random.below(8) {
        0 | 1 => {
            let mut set = Set { has_edge: random.one_in(5), ..set(random, 3) };
            while !set.is_negated && random.one_in(4) {
                set.strings.push([random.pick(&ALPHABET), random.pick(&ALPHABET)]);
            }
            Item::Set(set)
        }
        2 if depth < 2 => {
            *segments += 1;
            let (number, length) = (*segments, random.within(1..=2));
            Item::Segment(number, (0..length).map(|_| item(random, segments, depth + 1)).collect())
        }
        _ => Item::Character(random.pick(&ALPHABET)),
    };
    if random.one_in(5) {
        Item::Repeat(item.into(), random.pick(&['?', '*', '+', '+']))
    } else {
        item
    }
}

fn rule(random: &mut Random) -> Rule {
    let mut segments = 0;
    let parts =
        [&[0, 0, 0, 1, 1, 2][..], &[1, 1, 1, 1, 1, 1, 1, 2, 2, 2, 3, 0], &[0, 0, 0, 1, 1, 2]].map(
            |lengths| (0..random.pick(lengths)).map(|_| item(random, &mut segments, 0)).collect(),
        );
    let output: Vec<Piece> = (0..random.pick(&[0, 1, 1, 2, 2, 3]))
        .map(|_| match random.below(6) {
            0..=2 if segments > 0 => Piece::Segment(random.within(1..=segments)),
            3 if segments > 0 => Piece::Call(random.pick(&["Upper", "NFD", "Title"]), segments),
            4 => Piece::Character(random.pick(&['1', '2', '3'])),
            _ => Piece::Character(random.pick(&ALPHABET)),
        })
        .collect();
    let cursor = if random.one_in(4) { random.below(output.len() + 3) } else { output.len() + 1 };
    Rule {
        parts,
        anchors: [random.one_in(15), random.one_in(15)],
        output,
        cursor: cursor as isize - 1,
    }
}

pub fn transform(random: &mut Random, depth: usize) -> Transform {
    let filter = |random: &mut Random| random.one_in(3).then(|| set(random, 8));
    let step = |random: &mut Random| match random.below(8) {
        0 | 1 => {
            let name = random.pick(&["NFC", "NFD", "NFC", "Lower", "Upper", "Title"]);
            Step::Builtin(filter(random), name)
        }
        2 if depth < 2 => Step::File(filter(random), transform(random, depth + 1).into()),
        _ => Step::Rules((0..random.within(1..=4)).map(|_| rule(random)).collect()),
    };
    Transform {
        filter: filter(random),
        steps: (0..random.within(1..=3)).map(|_| step(random)).collect(),
    }
}

fn spell(character: &char) -> String {
    let is_plain = character.is_ascii_alphanumeric();
    if is_plain { character.to_string() } else { format!("\\u{:04X}", *character as u32) }
}

fn spell_set(set: &Set) -> String {
    let strings = set.strings.iter().map(|[one, two]| format!("{{{}{}}}", spell(one), spell(two)));
    let members: String = set.characters.iter().map(spell).chain(strings).collect();
    format!(
        "[{}{members}{}]",
        if set.is_negated { "^" } else { "" },
        if set.has_edge { "$" } else { "" }
    )
}

fn spell_items(items: &[Item]) -> String {
    let one = |item: &Item| match item {
        Item::Character(character) => spell(character),
        Item::Set(set) => spell_set(set),
        Item::Repeat(body, sign) => format!("{}{sign}", spell_items(std::slice::from_ref(body))),
        Item::Segment(_, body) => format!("({})", spell_items(body)),
    };
    items.iter().map(one).collect()
}

fn spell_rule(rule: &Rule, backward: bool) -> String {
    let [before, key, after] = rule.parts.each_ref().map(|items| spell_items(items));
    let [start, end] =
        [("^", 0), ("$", 1)].map(|(sign, at)| if rule.anchors[at] { sign } else { "" });
    let piece = |piece: &Piece| match piece {
        Piece::Character(character) => spell(character),
        Piece::Segment(number) => format!("${number}"),
        Piece::Call(name, number) => format!("&{name}(${number})"),
    };
    let mut pieces: Vec<String> = rule.output.iter().map(piece).collect();
    match usize::try_from(rule.cursor) {
        Err(_) => pieces.insert(0, "|@".into()),
        Ok(cursor) if cursor < pieces.len() => pieces.insert(cursor, "|".into()),
        Ok(cursor) if cursor > pieces.len() => pieces.push("@|".into()),
        Ok(_) => {}
    }
    let (input, output) = (format!("{start}{before} {{ {key} }} {after}{end}"), pieces.join(" "));
    if backward { format!("{output} ← {input};\n") } else { format!("{input} → {output};\n") }
}

/// Adds the names and texts of the transform's files. Its own is the last, and is to be read
/// `backward`; the others are read forward.
pub fn spell_files(transform: &Transform, backward: bool, files: &mut Vec<(String, String)>) {
    let filter = |set: &Option<Set>| set.as_ref().map_or(String::new(), spell_set);
    let named =
        |name: String| if backward { format!("::({name});\n") } else { format!("::{name};\n") };
    let mut blocks: Vec<String> = transform.filter.iter().map(|it| named(spell_set(it))).collect();
    for step in &transform.steps {
        // This parts two passes, and keeps ICU4C from stretching a filter over the names after it.
        blocks.extend((transform.steps.len() > 1).then(|| "::Null;\n".to_owned()));
        blocks.push(match step {
            Step::Rules(rules) => rules.iter().map(|rule| spell_rule(rule, backward)).collect(),
            Step::Builtin(set, name) => named(format!("{} {name}", filter(set))),
            Step::File(set, inner) => {
                spell_files(inner, false, files);
                named(format!("{} {}", filter(set), files[files.len() - 1].0))
            }
        });
    }
    if backward {
        blocks.reverse();
    }
    files.push((format!("Some-Part{}", files.len()), blocks.concat()));
}
