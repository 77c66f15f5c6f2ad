//! Many ordinary rewrites, each beside the fastest crate or loop for that job.

mod hostile;
mod job;
mod jobs;
mod kit;
mod summary;

use clap::Parser;
use job::Job;
use solomonoff_benches::race::{self, Rounds};
use solomonoff_benches::report::{self, Heading, Outcome};
use solomonoff_benches::{Result, inputs, process};
use std::process::ExitCode;
use std::time::Duration;

/// Times each rewrite beside its peers, after checking that their outputs are identical.
#[derive(Parser)]
struct Options {
    /// Run only the rows whose name, such as spans/strip-tags/short, contains one of these
    filters: Vec<String>,
    /// Compare the outputs and time nothing
    #[arg(long)]
    check: bool,
    /// Feed inputs that defeat prefilters, at two sizes, to see that time stays linear
    #[arg(long)]
    hostile: bool,
    /// Also show every peer's speed, and the tables' sizes
    #[arg(long, conflicts_with_all = ["check", "hostile"])]
    peers: bool,
    /// Leave the peers out, for profiling
    #[arg(long, conflicts_with_all = ["check", "hostile"])]
    alone: bool,
    /// Keep the best of this many rounds
    #[arg(long, default_value = "25")]
    rounds: std::num::NonZeroUsize,
    /// Give a contender no further round of a row once it has used this many milliseconds
    #[arg(long, value_name = "MS", default_value = "80")]
    allowance: std::num::NonZeroU64,
}

impl Options {
    fn wants(&self, row: &str) -> bool {
        self.filters.is_empty() || self.filters.iter().any(|filter| row.contains(filter))
    }

    fn rounds(&self) -> Rounds {
        Rounds { most: self.rounds.get(), allowance: Duration::from_millis(self.allowance.get()) }
    }
}

fn main() -> ExitCode {
    let options = Options::parse();
    process::exit_code(if options.hostile { hostile::run(&options) } else { run(&options) })
}

fn run(options: &Options) -> Result<()> {
    let mut jobs = jobs::all();
    jobs.retain(|job| job.rows().any(|(name, _)| options.wants(&name)));
    if jobs.is_empty() {
        return Err("no row has such a name".into());
    }
    let mut outcomes = Vec::new();
    for job in &jobs {
        outcomes.extend(measure(job, options).map_err(|error| format!("{}: {error}", job.name))?);
    }
    if options.peers {
        println!("{}", report::speeds(&outcomes));
    }
    if !options.check {
        print!("{}", report::ratios(&outcomes));
    }
    if !options.check && !options.alone {
        print!("\n{}", summary::of(&outcomes));
    }
    Ok(())
}

/// Empty when only checking.
fn measure(job: &Job, options: &Options) -> Result<Vec<Outcome>> {
    let text = inputs::read(job.file)?;
    let mut contenders = vec![(job.ours)()];
    if !options.alone {
        contenders.extend((job.peers)()?);
    }
    let mut outcomes = Vec::new();
    for (name, cut) in job.rows().filter(|(name, _)| options.wants(name)) {
        let inputs = cut.apply(text);
        let (ours, peers) = contenders.split_at_mut(1);
        race::check(&inputs, &mut ours[0], peers)?;
        if options.check {
            println!("{name}: {} inputs, {} peers agree", inputs.len(), peers.len());
        } else {
            let heading = Heading { name, file: job.file, target: Some(job.target) };
            outcomes.push(race::run(heading, &inputs, &mut contenders, options.rounds())?);
        }
    }
    Ok(outcomes)
}
