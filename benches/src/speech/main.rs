//! wetext's six taggers on their test sentences, beside kaldifst and rustfst.

#[path = "../compile_time/cost.rs"]
#[allow(dead_code, reason = "the compile-time benchmark uses the rest")]
mod cost;

use clap::Parser;
use rustfst::algorithms::{tr_compares::ILabelCompare, tr_sort};
use rustfst::prelude::SerializableFst;
use solomonoff::Transducer;
use solomonoff_benches::contender::Contender;
use solomonoff_benches::peers::shortest_path::{Graph, rewrite};
use solomonoff_benches::process::{exit_code, home, scratch, stdout};
use solomonoff_benches::race::{Rounds, best_times};
use solomonoff_benches::table::{Table, size};
use solomonoff_benches::{Result, inputs};
use std::path::PathBuf;
use std::process::{Command, ExitCode};
use std::time::Duration;

const TAGGERS: [&str; 6] = ["en-tn", "en-itn", "zh-tn", "zh-itn", "ja-tn", "ja-itn"];
const ROUNDS: Rounds = Rounds { most: 30, allowance: Duration::from_millis(500) };
/// The shorter of the two texts that show whether time is linear.
const TEXT_BYTES: usize = 50_000;

/// Needs `speech.py prepare "$WORKLOADS/speech"`. Targets: 30 times the speed of kaldifst, 5 s and
/// 500 MB to compile, and at most 12 times the time for a text 10 times as long.
#[derive(Parser)]
struct Arguments {
    /// The solomonoff command, whose time and memory to compile are measured
    #[arg(long, default_value = "../target/release/solomonoff")]
    command: PathBuf,
    /// A Python that has kaldifst
    #[arg(long, default_value = "../target/python/bin/python")]
    python: PathBuf,
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let header = [
        "Tagger",
        "Compile",
        "Memory",
        "Table",
        "solomonoff",
        "kaldifst",
        "rustfst",
        "Over kaldifst",
        "10× the text",
    ];
    let mut table = Table::new(&header);
    let rows = TAGGERS.iter().try_for_each(|name| row(name, &arguments).map(|row| table.push(row)));
    print!("{table}");
    exit_code(rows)
}

fn row(name: &str, arguments: &Arguments) -> Result<[String; 9]> {
    let (file, listed) =
        (inputs::path(&format!("speech/{name}-tagger.fst"))?, format!("speech/{name}-tagger.txt"));
    let saved = scratch("tagger.solt")?;
    let built =
        cost::once(Command::new(&arguments.command).arg("build").arg(&file).arg("-o").arg(&saved))?;
    let tagger = Transducer::load(std::fs::read(saved)?.leak())?;
    let mut graph = Graph::read(&file)?;
    tr_sort(&mut graph, ILabelCompare {});
    let theirs = Contender::new("rustfst", move |input, out| {
        out.push_str(&rewrite(&graph, input).expect("the tagger accepts its sentences"));
    });

    // Paths of equal cost may differ, so it is `speech.py check` that compares the results.
    let sentences: Vec<&str> = inputs::read(&listed)?.lines().collect();
    let times = best_times(&sentences, &mut [Contender::ours(tagger), theirs], ROUNDS)?;
    let mut script = Command::new(&arguments.python);
    script.arg(home().join("speech.py")).arg("kaldifst").arg(&file).arg(inputs::path(&listed)?);
    let kaldifst: f64 = stdout(&mut script)?.trim().parse()?;

    let paragraph = sentences.join(" ") + " ";
    let short = paragraph.repeat(TEXT_BYTES.div_ceil(paragraph.len()));
    let time = |text: &str| best_times(&[text.trim_end()], &mut [Contender::ours(tagger)], ROUNDS);
    let growth = time(&short.repeat(10))?[0].div_duration_f64(time(&short)?[0]);

    let speed =
        |seconds: f64| format!("{:.0} kB/s", sentences.concat().len() as f64 / seconds / 1e3);
    Ok([
        name.to_owned(),
        format!("{:.2} s", built.seconds),
        size(built.peak_bytes),
        size(tagger.table_bytes()),
        speed(times[0].as_secs_f64()),
        speed(kaldifst),
        speed(times[1].as_secs_f64()),
        format!("{:.0}×", kaldifst / times[0].as_secs_f64()),
        format!("{growth:.1}×"),
    ])
}
