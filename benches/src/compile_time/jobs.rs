//! What is measured, and against which limits.

use crate::cost::{self, race};
use crate::grammar::Grammar;
use crate::project::{EMPTY_PROGRAM, LOGOS_PROGRAM, Project, program};
use crate::row::{Amount::*, Row};
use crate::{Options, cascades, growth};
use solomonoff_benches::process::{home, stdout};
use solomonoff_benches::{Result, foma, inputs};
use std::process::Command;

pub type Job = fn(&Options) -> Result<Vec<Row>>;

pub const ALL: [(&str, Job); 7] = [
    ("words", words),
    ("lookup", lookup),
    ("growth", growth::rows),
    ("cascades", cascades::rows),
    ("rebuild", rebuild),
    ("macro", in_the_macro),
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
    Ok(vec![
        time,
        Row::alone("lookup, peak memory", Bytes(ours.peak_bytes)).against(
            "limit",
            Bytes(500_000_000),
            1.0,
        ),
        Row::alone("lookup, table", Bytes(options.tool()?.table_bytes(&grammar.file)?)).against(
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
    let project = Project::with_solomonoff()?;
    project.build(EMPTY_PROGRAM)?;
    let mut rows = Vec::new();
    for (name, folder, limit) in [
        ("numbers.solo", "../examples/grammars", 1.0),
        ("porter.solo", "../examples/grammars", 1.0),
        ("twenty-rules.solo", "grammars", 0.2),
    ] {
        if options.wants(name) {
            let program = program(&home().join(folder).join(name));
            let added = Seconds(project.added_by(&program, options.rounds())?);
            let row = Row::alone(&format!("{name}, added to a debug rebuild"), added);
            rows.push(row.against("limit", Seconds(limit), 1.0));
        }
    }
    Ok(rows)
}

fn cold_build(options: &Options) -> Result<Vec<Row>> {
    let (ours, logos) = (Project::with_solomonoff()?, Project::with_logos()?);
    let program = program(&home().join("grammars/escape.solo"));
    let [ours, logos] = race(
        options.rounds(),
        [&|| ours.cold_build(&program), &|| logos.cold_build(LOGOS_PROGRAM)],
    )?;
    let row = Row::alone("cold build of a crate that uses the macro", Seconds(ours.seconds));
    Ok(vec![row.against("logos", Seconds(logos.seconds), 1.5)])
}
