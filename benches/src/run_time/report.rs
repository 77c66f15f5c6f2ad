//! Results, and their tables.

use crate::workloads::{Calls, Target, Workload};
use solomonoff_benches::table::{Table, size};
use std::time::Duration;

pub struct Outcome {
    pub workload: Workload,
    pub calls: usize,
    pub bytes: usize,
    pub ours: Score,
    pub peers: Vec<Score>,
}

pub struct Score {
    pub name: &'static str,
    pub time: Duration,
    pub table_bytes: Option<usize>,
}

impl Outcome {
    pub fn fastest_peer(&self) -> Option<&Score> {
        self.peers.iter().min_by_key(|peer| peer.time)
    }

    /// Our speed over the fastest peer's.
    pub fn ratio(&self) -> Option<f64> {
        Some(self.fastest_peer()?.time.div_duration_f64(self.ours.time))
    }

    pub fn speed(&self, score: &Score) -> String {
        let seconds = score.time.as_secs_f64();
        match self.workload.calls {
            Calls::Whole => format!("{:.0} MB/s", self.bytes as f64 / seconds / 1e6),
            _ => format!("{:.0} ns a call", seconds * 1e9 / self.calls as f64),
        }
    }

    fn input(&self) -> String {
        match self.workload.calls {
            Calls::Whole => format!("{}, {}", self.workload.file, size(self.bytes)),
            _ => format!("{}, {} calls", self.workload.file, self.calls),
        }
    }

    /// Our speed over that of the fastest peer that the target was set against, and that peer.
    fn target_ratio(&self) -> Option<(f64, &'static str)> {
        let target = self.workload.target?;
        let peers = self.peers.iter().filter(|peer| Some(peer.name) != target.not_against);
        let peer = peers.min_by_key(|peer| peer.time)?;
        Some((peer.time.div_duration_f64(self.ours.time), peer.name))
    }

    fn verdict(&self) -> String {
        let Some(((ratio, peer), target)) = self.target_ratio().zip(self.workload.target) else {
            return String::new();
        };
        let verdict = match ratio {
            _ if ratio >= target.goal => "goal",
            _ if ratio >= target.must_reach => "reached",
            _ => "missed",
        };
        match target.not_against {
            Some(_) => format!("{verdict}: {ratio:.2}× {peer}"),
            None => verdict.to_owned(),
        }
    }
}

/// A row for each workload.
pub fn ratios(outcomes: &[Outcome]) -> Table {
    let mut table = Table::new(&[
        "Workload",
        "Input",
        "Solomonoff",
        "Fastest peer",
        "Ratio",
        "Must reach",
        "Goal",
        "Result",
    ]);
    for outcome in outcomes {
        let peer = |peer: &Score| format!("{}, {}", peer.name, outcome.speed(peer));
        let target = |pick: fn(Target) -> f64| {
            outcome.workload.target.map(|target| format!("{}×", pick(target))).unwrap_or_default()
        };
        table.push([
            outcome.workload.name.into(),
            outcome.input(),
            outcome.speed(&outcome.ours),
            outcome.fastest_peer().map(peer).unwrap_or_default(),
            outcome.ratio().map(|ratio| format!("{ratio:.2}×")).unwrap_or_default(),
            target(|target| target.must_reach),
            target(|target| target.goal),
            outcome.verdict(),
        ]);
    }
    table
}

/// A row for each contender.
pub fn speeds(outcomes: &[Outcome]) -> Table {
    let mut table = Table::new(&["Workload", "Implementation", "Speed", "Ours over it", "Table"]);
    for outcome in outcomes {
        let mut workload = outcome.workload.name;
        for score in std::iter::once(&outcome.ours).chain(&outcome.peers) {
            table.push([
                std::mem::take(&mut workload).into(),
                score.name.into(),
                outcome.speed(score),
                format!("{:.2}×", score.time.div_duration_f64(outcome.ours.time)),
                score.table_bytes.map(size).unwrap_or_default(),
            ]);
        }
    }
    table
}
