//! What a command costs.

use solomonoff_benches::Result;
use solomonoff_benches::process::scratch;
use std::process::{Command, Output};
use std::time::Instant;

#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    pub peak_bytes: usize,
}

/// Runs `command` once, and fails if it does.
pub fn once(command: &Command) -> Result<Cost> {
    let (cost, output) = attempt(command)?;
    if !output.status.success() {
        return Err(format!("{command:?}:\n{}", String::from_utf8_lossy(&output.stderr)).into());
    }
    Ok(cost)
}

/// Runs `command` once, under GNU time for its peak memory.
pub fn attempt(command: &Command) -> Result<(Cost, Output)> {
    let report = scratch("peak-kilobytes")?;
    let mut timed = Command::new("time");
    timed.args(["--quiet", "--format=%M", "--output"]).arg(&report);
    timed.arg(command.get_program()).args(command.get_args());
    timed.current_dir(command.get_current_dir().unwrap_or(".".as_ref()));

    let start = Instant::now();
    let output = timed.output().map_err(|error| format!("{timed:?}: {error}"))?;
    let seconds = start.elapsed().as_secs_f64();
    let kilobytes: usize = std::fs::read_to_string(report)?.trim().parse()?;
    Ok((Cost { seconds, peak_bytes: kilobytes * 1024 }, output))
}

/// The best cost of each job. They take turns, so that a noisy moment hits them all alike.
pub fn race<const JOBS: usize>(
    rounds: usize,
    jobs: [&dyn Fn() -> Result<Cost>; JOBS],
) -> Result<[Cost; JOBS]> {
    let mut best = [Cost { seconds: f64::INFINITY, peak_bytes: 0 }; JOBS];
    for _ in 0..rounds {
        for (job, best) in jobs.iter().zip(&mut best) {
            let cost = job()?;
            if cost.seconds < best.seconds {
                *best = cost;
            }
        }
    }
    Ok(best)
}
