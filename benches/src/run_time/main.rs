//! Run-time speed, beside the peers'.

mod chart;
mod grammars;
mod peers;
mod workloads;

use clap::Parser;
use solomonoff_benches::contender::Contender;
use solomonoff_benches::race::{self, Rounds};
use solomonoff_benches::report::{self, Heading, Outcome};
use solomonoff_benches::{Result, process};
use std::fs;
use std::path::PathBuf;
use std::process::ExitCode;
use workloads::Workload;

/// Times each workload beside its peers, after checking that their outputs are identical.
#[derive(Parser)]
struct Options {
    /// Run only the workloads whose name contains one of these
    filters: Vec<String>,
    /// Keep the best of this many rounds
    #[arg(long, default_value = "15")]
    rounds: std::num::NonZeroUsize,
    /// Compare the outputs and time nothing
    #[arg(long)]
    check: bool,
    /// Add rustfst and foma's flookup, which are slow
    #[arg(long)]
    toolkits: bool,
    /// Also write run-time.md and run-time.svg into this folder
    #[arg(long, value_name = "FOLDER", conflicts_with = "check")]
    report: Option<PathBuf>,
    /// Leave the peers out, for profiling
    #[arg(long, conflicts_with = "check")]
    alone: bool,
}

fn main() -> ExitCode {
    process::exit_code(run(&Options::parse()))
}

fn run(options: &Options) -> Result<()> {
    let mut workloads = workloads::all();
    if !options.filters.is_empty() {
        workloads.retain(|workload| options.filters.iter().any(|f| workload.name.contains(f)));
    }
    if workloads.is_empty() {
        return Err("no workload has such a name".into());
    }
    let mut outcomes = Vec::new();
    for workload in workloads {
        let name = workload.name;
        outcomes.extend(measure(workload, options).map_err(|error| format!("{name}: {error}"))?);
    }
    if options.check {
        return Ok(());
    }
    let tables = format!("{}\n{}", report::speeds(&outcomes), report::ratios(&outcomes));
    print!("{tables}");
    if let Some(folder) = &options.report {
        fs::create_dir_all(folder)?;
        fs::write(folder.join("run-time.md"), tables)?;
        fs::write(folder.join("run-time.svg"), chart::Chart(&outcomes).to_string())?;
    }
    Ok(())
}

/// `None` when only checking.
fn measure(workload: Workload, options: &Options) -> Result<Option<Outcome>> {
    let inputs = workload.inputs()?;
    let mut ours = Contender::ours(workload.grammar);
    let mut contenders = if options.alone { Vec::new() } else { (workload.peers)()? };
    if options.toolkits {
        contenders.extend((workload.toolkits)()?);
    }
    race::check(&inputs, &mut ours, &mut contenders)?;
    if options.check {
        println!("{}: {} inputs, {} peers agree", workload.name, inputs.len(), contenders.len());
        return Ok(None);
    }

    contenders.insert(0, ours);
    let Workload { name, file, target, .. } = workload;
    let heading = Heading { name: name.to_owned(), file, target };
    race::run(heading, &inputs, &mut contenders, Rounds::new(options.rounds.get())).map(Some)
}
