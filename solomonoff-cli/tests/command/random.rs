//! Seeded random grammars, and inputs to tell them apart.

use fastrand::Rng;

/// Each class of the grammars' sets has a member here.
const ALPHABET: [char; 5] = ['a', 'b', ' ', 'é', '日'];

/// Every text of up to four characters.
pub fn inputs() -> Vec<String> {
    let mut inputs = vec![String::new()];
    for shorter in 0..(0..4).map(|length| ALPHABET.len().pow(length)).sum() {
        let longer = ALPHABET.map(|last| format!("{}{last}", inputs[shorter]));
        inputs.extend(longer);
    }
    inputs
}

fn pick(rng: &mut Rng, options: &[&'static str]) -> &'static str {
    options[rng.usize(..options.len())]
}

/// An expression that only reads.
pub fn language(rng: &mut Rng, depth: u32) -> String {
    if depth == 0 {
        let leaves =
            ["'a'", "'b'", "\"ab\"", "' '", "'é'", "[^'a']", "['a'..='b']", ".", "\"\"", "[]"];
        return pick(rng, &leaves).to_owned();
    }
    let (left, other_depth) = (language(rng, depth - 1), rng.u32(..depth));
    let right = language(rng, other_depth);
    match rng.u32(..20) {
        0..6 => format!("({left} {right})"),
        6..11 => format!("({left} | {right})"),
        11..16 => format!("({left}){}", pick(rng, &["*", "*", "+", "?", "{2}", "{0,2}", "{2,}"])),
        16 => format!("{}({left}, {right})", pick(rng, &["only", "except"])),
        17 => format!("{}({left})", pick(rng, &["reverse", "ignore_case"])),
        18 => format!("({left} {}({right}))", pick(rng, &["after", "!before"])),
        _ => left,
    }
}

/// An expression that writes too. It may not be a function.
pub fn transducer(rng: &mut Rng) -> String {
    let mut piece = || {
        let reads = language(rng, 2);
        match rng.u32(..4) {
            0 => format!("copy({reads})"),
            1 => format!(":\"<\" copy({reads}) :\"> \""),
            _ => format!(
                "({reads}):{} {}",
                pick(rng, &["\"x\"", "\"b\\té\"", "\"\""]),
                rng.i32(-1..2)
            ),
        }
    };
    let (first, second) = (piece(), piece());
    match rng.u32(..4) {
        0 => format!("replace({first})"),
        1 => format!("{first} {second}"),
        2 => format!("replace({first}) >> replace({second})"),
        _ => format!("{first} | {second}"),
    }
}

/// An expression of literals, products, sums and stars, with `size` of them in all.
pub fn textbook(rng: &mut Rng, size: usize) -> String {
    match size {
        1 => pick(rng, &["'a'", "'b'", "'c'", "'d'", "'e'", "'f'", "\"\""]).to_owned(),
        _ if size == 2 || rng.u32(..6) == 0 => format!("({})*", textbook(rng, size - 1)),
        _ => {
            let left = rng.usize(1..size - 1);
            format!(
                "({}{}{})",
                textbook(rng, left),
                pick(rng, &[" ", " | "]),
                textbook(rng, size - 1 - left)
            )
        }
    }
}
