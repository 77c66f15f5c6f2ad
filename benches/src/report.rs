//! Results, and their tables.

use crate::table::{Table, size};
use std::time::Duration;

/// What a row is called, what it reads and what it should reach.
pub struct Heading {
    pub name: String,
    pub file: &'static str,
    pub target: Option<Target>,
}

/// Our speed over the fastest peer's.
#[derive(Clone, Copy)]
pub struct Target {
    pub must_reach: f64,
    pub goal: f64,
    /// A faster peer than those that the figures were set against. It is reported beside them.
    pub not_against: Option<&'static str>,
}

pub struct Outcome {
    pub heading: Heading,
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
        match self.calls {
            1 => format!("{:.0} MB/s", self.bytes as f64 / seconds / 1e6),
            _ => format!("{:.1} ns a call", seconds * 1e9 / self.calls as f64),
        }
    }

    fn input(&self) -> String {
        match self.calls {
            1 => format!("{}, {}", self.heading.file, size(self.bytes)),
            _ => format!("{}, {} calls", self.heading.file, self.calls),
        }
    }

    /// Our speed over that of the fastest peer that the target was set against, and that peer.
    fn target_ratio(&self) -> Option<(f64, &'static str)> {
        let target = self.heading.target?;
        let peers = self.peers.iter().filter(|peer| Some(peer.name) != target.not_against);
        let peer = peers.min_by_key(|peer| peer.time)?;
        Some((peer.time.div_duration_f64(self.ours.time), peer.name))
    }

    /// Whether it has a target, and falls short of it.
    pub fn missed(&self) -> bool {
        let both = self.target_ratio().zip(self.heading.target);
        both.is_some_and(|((ratio, _), target)| ratio < target.must_reach)
    }

    fn verdict(&self) -> String {
        let Some(((ratio, peer), target)) = self.target_ratio().zip(self.heading.target) else {
            return String::new();
        };
        let verdict = match ratio {
            _ if ratio >= target.goal => "goal",
            _ if self.missed() => "missed",
            _ => "reached",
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
            outcome.heading.target.map(|target| format!("{}×", pick(target))).unwrap_or_default()
        };
        table.push([
            outcome.heading.name.clone(),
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
        let mut workload = outcome.heading.name.as_str();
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
