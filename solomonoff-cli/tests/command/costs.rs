//! OpenFst's files and costs, from the command line and beside OpenFst's own tools.

use crate::{Folder, finish, solomonoff};
use fastrand::Rng;
use serde_json::json;

const CHOICE: &str = r#"cheapest(("é":"x" cost(1.5) | "é":"yy" cost(-0.25))* copy(.)?)"#;

#[test]
fn all_outputs_come_cheapest_first_with_their_costs() {
    assert_eq!(
        solomonoff(&["run", "--all", "-e", CHOICE], "é\n").ok(),
        "yy\t-0.25\né\t0\nx\t1.5\n"
    );
    let listed = solomonoff(&["run", "--all", "--json", "-e", CHOICE], "é\n").json();
    assert_eq!(
        listed,
        [json!({"input": "é", "outputs": ["yy", "é", "x"], "costs": [-0.25, 0, 1.5]})]
    );
}

#[test]
fn an_exported_file_runs_as_its_grammar_does() {
    let folder = Folder::with(&[]);
    for grammar in [CHOICE, r#"replace("é":"e" | after("語") :"!")"#] {
        folder.run(&["export", "--to", "fst", "-e", grammar, "-o", "g.fst"], "").ok();
        folder.run(&["export", "--to", "fst", "-e", grammar, "-o", "g.fst", "--check"], "").ok();
        let input = "éé語\n\n😀\n";
        assert_eq!(
            folder.run(&["run", "g.fst"], input).ok(),
            folder.run(&["run", "-e", grammar], input).ok()
        );
    }
    assert_eq!(
        folder.run(&["export", "--to", "fst", "-e", CHOICE, "-o", "g.fst", "--check"], "").status,
        1
    );
    folder.run(&["export", "--to", "fst", "-e", r#"'a':"\0""#], "").fails_with("writes NUL");
    folder.run(&["run", "g.fst", "--name", "A"], "").fails_with(".far");
}

/// A transducer over `a` and `b` in AT&T text. Empty arcs cost at least 0, so no loop is negative.
fn random_text(random: &mut Rng) -> String {
    let (states, mut text) = (random.usize(1..=5), String::new());
    for arc in 0..4 * states {
        let [input, output] = [(); 2].map(|()| [0, 97, 97, 98, 98][random.usize(..5)]);
        let cost = f64::from(random.i32(if input == 0 { 0 } else { -6 }..12)) / 4.0;
        text += &format!("{} {} {input} {output} {cost}\n", arc % states, random.usize(..states));
    }
    text + &format!("{} 0.5\n", random.usize(..states))
}

/// Joins texts into one acceptor, in which each is framed by its own number.
fn framed(texts: impl Iterator<Item = (usize, impl AsRef<str>)>) -> String {
    let (mut arcs, mut states) = (String::new(), 1);
    for (index, text) in texts {
        let labels = [1000 + index].into_iter().chain(text.as_ref().bytes().map(usize::from));
        let mut from = 0;
        for label in labels {
            states += 1;
            arcs += &format!("{from} {states} {label} {label}\n");
            from = states;
        }
        arcs += &format!("{from}\n");
    }
    arcs
}

#[test]
#[ignore = "needs libfst-tools"]
fn openfst_finds_the_same_least_costs() {
    const CONVERSIONS: [&str; 5] = [
        "cp A g.fst",
        "fstconvert --fst_type=const A g.fst",
        "fstconvert --fst_type=const --fst_align A g.fst",
        "fstconvert --fst_type=const --fst_align A B; farcreate A B g.fst",
        "cp A B; farcreate --far_type=stlist A B g.fst",
    ];
    let inputs = ["", "a", "b", "ab", "ba", "aab", "bbab", "abaabbba"];
    let (folder, mut accepted) = (Folder::with(&[]), 0);
    let shell =
        |script: &str| finish(&mut folder.program("sh", &["-ec", script]), b"").ok().to_owned();
    // The least cost for each number: that of the start of what is left once the rest is empty.
    let least = |grammar: &str, then: &str| {
        let printed = shell(&format!(
            "fstcompile frame.txt | fstconcat - {grammar} | fstarcsort >framed; fstcompile in.txt | fstcompose - framed {then} \
             | fstproject | fstrelabel --relabel_ipairs=pairs --relabel_opairs=pairs | fstrmepsilon | fstdeterminize | fstpush --push_weights | fstprint"
        ));
        let arcs = printed
            .lines()
            .map(|line| Vec::from_iter(line.split('\t')))
            .filter(|arc| arc.len() > 2);
        let mut costs = Vec::from_iter(
            arcs.map(|arc| (arc[2].to_owned(), arc.get(4).unwrap_or(&"0").to_string())),
        );
        costs.sort();
        costs
    };
    folder.write("pairs", "97 0\n98 0\n");
    folder.write("frame.txt", framed((0..inputs.len()).map(|index| (index, ""))));
    folder.write("in.txt", framed(inputs.iter().enumerate()));
    for seed in 0..50 {
        folder.write("g.txt", random_text(&mut Rng::with_seed(seed)));
        let kind = seed as usize % CONVERSIONS.len();
        shell(&format!("fstcompile g.txt A; {}", CONVERSIONS[kind]));
        let grammar =
            if kind < 3 { r#"cheapest(fst("g.fst"))"# } else { r#"cheapest(fst("g.fst", "B"))"# };
        let answers =
            folder.run(&["run", "--json", "-e", grammar], inputs.join("\n") + "\n").json();
        let outputs = answers
            .iter()
            .enumerate()
            .filter_map(|(index, answer)| Some((index, answer["output"].as_str()?)));
        folder.write("out.txt", framed(outputs));
        assert_eq!(
            folder.run(&["export", "--to", "fst", "-e", grammar, "-o", "back.fst"], "").status,
            0
        );

        shell("fstcompile out.txt | fstarcsort >out.fst");
        let theirs = least("A", "");
        assert_eq!(
            answers.iter().filter(|answer| answer["output"].is_string()).count(),
            theirs.len()
        );
        assert_eq!(least("A", "| fstcompose - out.fst"), theirs, "seed {seed}");
        assert_eq!(least("back.fst", ""), theirs, "seed {seed}");
        accepted += theirs.len();
    }
    assert!(accepted > 200, "{accepted}");
}

#[test]
#[ignore = "needs Pynini, and wetext's grammars in WORKLOADS"]
fn speech_grammars_give_the_costs_of_pyninis_shortest_paths() {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/../benches/speech.py");
    let grammars = std::env::var("WORKLOADS").expect("WORKLOADS is set") + "/speech";
    let arguments = [script, "check", &grammars, env!("CARGO_BIN_EXE_solomonoff")];
    finish(&mut Folder::with(&[]).program("python3", &arguments), b"").ok();
}
