//! `icu(…)` on random rule files: against a plain reading of the rules, and against ICU itself.

mod meaning;
mod model;

use crate::harness::seeds;
use crate::reference::random::Random;
use crate::scratch::Folder;
use model::{ALPHABET, STRANGERS};
use serde_json::json;
use solomonoff_compiler::{Compiled, ErrorCode, Errors};
use std::process::Command;

struct Case {
    seed: u64,
    files: Vec<(String, String)>,
    backward: bool,
    /// With their outputs. Those on which ICU would give up are left out.
    inputs: Vec<(String, String)>,
}

impl Case {
    fn new(seed: u64) -> Case {
        let random = &mut Random::new(seed);
        let (transform, backward, mut files) =
            (model::transform(random, 0), seed.is_multiple_of(3), Vec::new());
        model::spell_files(&transform, backward, &mut files);
        let alphabet = [&ALPHABET[..], &ALPHABET, &STRANGERS].concat();
        let input = |number: usize| match number {
            0 => random.text(&alphabet, 200..=200),
            1 => random.text(&ALPHABET[..5], 1..=2).repeat(60) + &random.text(&alphabet, 0..=3),
            _ => random.text(&alphabet, 0..=12),
        };
        let with_output = |input: String| meaning::apply(&transform, &input).map(|it| (input, it));
        Case { seed, files, backward, inputs: (0..40).map(input).filter_map(with_output).collect() }
    }

    fn compile(&self, attribute: &str) -> Result<Compiled, Errors> {
        let folder = Folder::new();
        for (name, rules) in &self.files {
            folder.write(&format!("{name}.txt"), rules);
        }
        let (name, backward) = (&self.files[self.files.len() - 1].0, self.backward);
        folder
            .grammar(&format!(r#"{attribute} icu("{name}.txt", backward = {backward})"#))
            .compile()
    }

    /// Random rules often loop or mask one another. No other error is right.
    fn compile_unless_flawed(&self, attribute: &str) -> Option<Compiled> {
        let errors = match self.compile(attribute) {
            Ok(compiled) => return Some(compiled),
            Err(errors) => errors,
        };
        let error = &errors.diagnostics()[0];
        let is_expected = matches!(error.code(), ErrorCode::Unsupported | ErrorCode::Limit)
            || error.message() == "this rule can never apply";
        assert!(is_expected, "{errors}\n{self}");
        None
    }
}

impl std::fmt::Display for Case {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        writeln!(f, "seed {}", self.seed)?;
        self.files.iter().try_for_each(|(name, rules)| write!(f, "# {name}\n{rules}"))
    }
}

#[test]
fn every_way_to_run_a_transform_agrees_with_its_rules() {
    let mut compiled_cases = 0;
    for case in seeds(100).map(Case::new) {
        // The size layout has no memo.
        let attribute = if case.seed % 4 == 0 { "#![optimize(size)]" } else { "" };
        let Some(compiled) = case.compile_unless_flawed(attribute) else { continue };
        let loaded = Compiled::load(compiled.save()).unwrap();
        let (transducer, buffer) = (loaded.as_text().unwrap(), &mut vec![0; 1 << 18]);
        compiled_cases += 1;
        for (number, (input, output)) in case.inputs.iter().enumerate() {
            assert_eq!(compiled.apply(input).as_ref(), Ok(output), "{input:?}\n{case}");
            if output.len() > 1000 {
                continue;
            }
            assert_eq!(transducer.apply_into(input, buffer), Ok(&output[..]), "{input:?}\n{case}");
            let (mut stream, mut streamed) = (transducer.stream(buffer), String::new());
            for piece in input.as_bytes().chunks(1 + number % 7) {
                stream
                    .push(piece, &mut streamed)
                    .unwrap_or_else(|it| panic!("{it}: {input:?}\n{case}"));
            }
            stream.finish(&mut streamed).unwrap();
            assert_eq!(&streamed, output, "{input:?}\n{case}");
        }
    }
    assert!(compiled_cases * 2 > seeds(100).end, "only {compiled_cases} compiled");
}

#[test]
#[ignore = "needs Python with pyicu-wheels"]
fn random_rule_files_agree_with_icu() {
    let mut cases: Vec<Case> = seeds(1500).map(|seed| Case::new(seed + (1 << 32))).collect();
    // ICU can cut a surrogate pair in two when it copies a context before.
    for case in cases.iter_mut().filter(|case| case.files.iter().any(|it| it.1.contains('$'))) {
        case.inputs.retain(|(input, _)| !input.contains('😀'));
    }
    // Under a filter, it can also copy the wrong text for a segment in the context before.
    let copies_context = |rules: &str| {
        let segment_first =
            |line: &str| line.split_once(" { ").is_some_and(|it| it.0.contains('('));
        rules.lines().any(|line| segment_first(line) && line.contains("$1"))
    };
    cases.retain(|case| {
        let any = |test: &dyn Fn(&str) -> bool| case.files.iter().any(|it| test(&it.1));
        !(any(&copies_context) && any(&|rules| rules.contains("::[")))
    });
    let request = |case: &Case| {
        let inputs: Vec<_> = case.inputs.iter().map(|(input, _)| input).collect();
        json!({"files": case.files, "backward": case.backward, "inputs": inputs}).to_string() + "\n"
    };
    let folder = Folder::new();
    let requests = folder.write("cases.jsonl", cases.iter().map(request).collect::<String>());
    let oracle = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/properties/transforms/oracle.py");
    let ran = Command::new("python3")
        .arg(oracle)
        .stdin(std::fs::File::open(requests).unwrap())
        .output()
        .unwrap();
    assert!(ran.status.success(), "{}", String::from_utf8_lossy(&ran.stderr));

    let (mut files, mut inputs) = (0, 0);
    for (case, answer) in cases.iter().zip(String::from_utf8(ran.stdout).unwrap().lines()) {
        let Some(outputs): Option<Vec<String>> = serde_json::from_str(answer).unwrap() else {
            continue;
        };
        let compiled = match case.compile("") {
            Ok(compiled) => compiled,
            Err(errors) => {
                let code = errors.diagnostics()[0].code();
                assert!(
                    matches!(code, ErrorCode::Unsupported | ErrorCode::Limit),
                    "{errors}\n{case}"
                );
                continue;
            }
        };
        for ((input, _), output) in case.inputs.iter().zip(&outputs) {
            assert_eq!(compiled.apply(input).as_ref(), Ok(output), "{input:?}\n{case}");
        }
        (files, inputs) = (files + 1, inputs + outputs.len());
    }
    println!("{files} of {} transforms were compared, on {inputs} inputs", cases.len());
    assert!(files * 2 > cases.len());
}
