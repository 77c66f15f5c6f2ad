//! The groups of a pattern split a match as the `regex` crate does.

use crate::harness::{Tally, seeds};
use crate::reference::inputs::exhaustive;
use crate::reference::random::Random;
use solomonoff_compiler::Grammar;

fn pattern(random: &mut Random, depth: usize) -> String {
    let inner = |random: &mut Random| pattern(random, depth - 1);
    match if depth == 0 { 0 } else { random.below(10) } {
        0 => random
            .pick(&["a", "a", "b", "é", "[ab]", ".", "ab", "", " ", r"(?-u:\b)", "$", "^"])
            .into(),
        1 | 2 => format!("{}{}", inner(random), inner(random)),
        3 | 4 => format!("(?:{}|{})", inner(random), inner(random)),
        5 | 6 => format!("({})", inner(random)),
        _ => {
            let (open, lazy) = (random.pick(&["(", "(?:"]), random.pick(&["", "", "?"]));
            format!(
                "{open}{}){}{lazy}",
                inner(random),
                random.pick(&["*", "+", "?", "{2}", "{0,2}", "{2,}"])
            )
        }
    }
}

#[test]
fn groups_agree_with_the_regex_crate() {
    let (mut tally, inputs) = (Tally::default(), exhaustive(&['a', 'b', 'é', ' '], 4));
    for seed in seeds(300) {
        let random = &mut Random::new(seed);
        let pattern = format!("({}){}", pattern(random, 3), pattern(random, 3));
        let peer = regex::Regex::new(&format!("^(?:{pattern})$")).unwrap();
        // One group alone is written in place, and several need marks.
        let groups =
            Vec::from_iter((0..random.within(1..=4)).map(|_| random.below(peer.captures_len())));
        let template: String = groups.iter().map(|group| format!("<{{{group}}}>")).collect();
        let source = format!("regex(r\"{pattern}\") => \"{template}\"");
        let compiled = Grammar::from_text(&source)
            .compile()
            .unwrap_or_else(|errors| panic!("{source}: {errors}"));
        for input in &inputs {
            let expected: Option<String> = peer.captures(input).map(|found| {
                groups
                    .iter()
                    .map(|&group| format!("<{}>", found.get(group).map_or("", |it| it.as_str())))
                    .collect()
            });
            assert_eq!(compiled.apply(input).ok(), expected, "{source} on {input:?}");
            tally.count(if expected.is_some() { "matched" } else { "rejected" });
        }
    }
    tally.expect_at_least(&[("matched", 2000)]);
}
