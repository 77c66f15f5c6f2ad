//! What is measured, and against which limits.

use crate::cost::{self, race};
use crate::grammar::Grammar;
use crate::project::{EMPTY_PROGRAM, LOGOS_PROGRAM, Project, program, program_with};
use crate::row::{Amount::*, Row};
use crate::{Options, cascades, growth};
use solomonoff_benches::process::{home, stdout};
use solomonoff_benches::{Result, foma, inputs};
use std::fs;
use std::process::Command;

pub type Job = fn(&Options) -> Result<Vec<Row>>;

pub const ALL: [(&str, Job); 9] = [
    ("words", words),
    ("lookup", lookup),
    ("growth", growth::rows),
    ("cascades", cascades::rows),
    ("rebuild", rebuild),
    ("standard", standard),
    ("macro", in_the_macro),
    ("largest", largest),
    ("cold", cold_build),
];

fn words(options: &Options) -> Result<Vec<Row>> {
    let grammar = Grammar::new("words", "typos-6k.tsv", 1)?;
    let name = "words, 6,000 entries";
    if !foma::is_installed() {
        let [ours] = race(options.rounds(), [&|| options.tool()?.compile(&grammar.file)])?;
        return Ok(vec![Row::alone(name, Seconds(ours.seconds))]);
    }
    let (foma, _) = foma::compiler("words-6k", foma::WORDS, grammar.entries)?;
    let [ours, foma] = race(
        options.rounds(),
        [&|| options.tool()?.compile(&grammar.file), &|| cost::once(&foma)],
    )?;
    Ok(vec![Row::alone(name, Seconds(ours.seconds)).against("foma", Seconds(foma.seconds), 1.0)])
}

fn lookup(options: &Options) -> Result<Vec<Row>> {
    let grammar = Grammar::new("lookup", "cmu.tsv", 1)?;
    let [ours] = race(options.rounds(), [&|| options.tool()?.compile(&grammar.file)])?;
    let mut time = Row::alone("lookup", Seconds(ours.seconds));
    if options.pynini {
        stdout(Command::new("python3").args(["-c", "import pynini"]))?;
        let script = "import pynini, sys; pynini.string_file(sys.argv[1]).optimize()";
        let pynini =
            cost::once(Command::new("python3").args(["-c", script]).arg(inputs::path("cmu.tsv")?))?;
        time = time.against("Pynini", Seconds(pynini.seconds), 1.0 / 50.0);
    }
    let small = grammar.file.with_extension("size.solo");
    fs::write(&small, format!("#![optimize(size)] {}", fs::read_to_string(&grammar.file)?))?;
    Ok(vec![
        time,
        Row::alone("lookup, peak memory", Bytes(ours.peak_bytes)).against(
            "limit",
            Bytes(500_000_000),
            1.0,
        ),
        Row::alone("lookup, table", Bytes(options.tool()?.table_bytes(&grammar.file)?)),
        Row::alone("lookup, table for size", Bytes(options.tool()?.table_bytes(&small)?)).against(
            "limit",
            Bytes(2_750_000),
            1.0,
        ),
    ])
}

fn in_the_macro(options: &Options) -> Result<Vec<Row>> {
    let project = Project::with_solomonoff()?;
    let dependencies = project.cold_build(EMPTY_PROGRAM)?;
    let added = |program: &str| project.added_by(program, options.rounds()).map(Seconds);

    let mut rows = Vec::new();
    for (name, workload, table) in
        [("words, 6,000 entries", "words", "typos-6k.tsv"), ("lookup", "lookup", "cmu.tsv")]
    {
        let grammar = Grammar::new(workload, table, 1)?;
        let [command] = race(options.rounds(), [&|| options.tool()?.compile(&grammar.file)])?;
        let row = Row::alone(&format!("{name}, in the macro"), added(&program(&grammar.file))?);
        rows.push(row.against("the release command", Seconds(command.seconds), 12.0));
    }
    let small = added(&program(&home().join("grammars/twenty-rules.solo")))?;
    let row = Row::alone("20 rules, in the macro", small);
    rows.push(row.against("the dependencies' cold build", Seconds(dependencies.seconds), 0.05));
    Ok(rows)
}

fn rebuild(options: &Options) -> Result<Vec<Row>> {
    let mut project = Project::with_solomonoff()?;
    let mut rows = Vec::new();
    for (name, folder, profile, limit) in [
        ("numbers.solo", "../examples/grammars", "dev", 1.0),
        ("porter.solo", "../examples/grammars", "dev", 1.0),
        ("twenty-rules.solo", "grammars", "dev", 0.2),
        ("twenty-rules.solo", "grammars", "release", 1.0),
    ] {
        if options.wants(name) {
            project.profile = profile;
            let program = program(&home().join(folder).join(name));
            let added = Seconds(project.added_by(&program, options.rounds())?);
            let row = Row::alone(&format!("{name}, added to a {profile} rebuild"), added);
            rows.push(row.against("limit", Seconds(limit), 1.0));
        }
    }
    Ok(rows)
}

fn standard(options: &Options) -> Result<Vec<Row>> {
    let mut names = Vec::new();
    for module in fs::read_dir(home().join("../solomonoff-compiler/std"))? {
        let module = module?;
        for file in fs::read_dir(module.path())? {
            let path = format!("{}::{}", module.file_name().display(), file?.file_name().display());
            names.push(format!("std::{}", path.trim_end_matches(".solo")));
        }
    }
    names.retain(|name| !name.contains("::_") && options.wants(name));
    names.sort();
    let project = Project::with_solomonoff()?;
    let row = |name: &String| {
        let added = Seconds(project.added_by(&program_with(name), options.rounds())?);
        let row = Row::alone(&format!("{name}, added to a dev rebuild"), added);
        Ok(row.against("limit", Seconds(0.5), 1.0))
    };
    names.iter().map(row).collect()
}

/// The worst that a debug build is known to pay.
fn largest(options: &Options) -> Result<Vec<Row>> {
    let project = Project::with_solomonoff()?;
    let tagger = r#"cheapest(fst("$WORKLOADS/speech/en-tn-tagger.fst"))"#;
    let programs = [
        ("s2twp", program(&home().join("grammars/s2twp.solo"))),
        ("lower-typos-phones", program(&home().join("grammars/cascades/lower-typos-phones.solo"))),
        ("en-tn-tagger", program_with(tagger)),
    ];
    let row = |(name, program): &(&str, String)| {
        let added = Seconds(project.added_by(program, options.rounds())?);
        Ok(Row::alone(&format!("{name}, added to a dev rebuild"), added))
    };
    programs.iter().filter(|(name, _)| options.wants(name)).map(row).collect()
}

fn cold_build(options: &Options) -> Result<Vec<Row>> {
    let (ours, logos) = (Project::with_solomonoff()?, Project::with_logos()?);
    let program = program(&home().join("grammars/escape.solo"));
    let [ours, logos] = race(
        options.rounds(),
        [&|| ours.cold_build(&program), &|| logos.cold_build(LOGOS_PROGRAM)],
    )?;
    let row = Row::alone("cold build of a crate that uses the macro", Seconds(ours.seconds));
    Ok(vec![row.against("logos", Seconds(logos.seconds), 2.0)])
}
