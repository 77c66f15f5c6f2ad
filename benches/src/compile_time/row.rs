//! A result, beside what it is compared with.

use solomonoff_benches::table::size;
use std::fmt;

#[derive(Clone, Copy)]
pub enum Amount {
    Seconds(f64),
    Bytes(usize),
}

impl Amount {
    fn value(self) -> f64 {
        match self {
            Amount::Seconds(seconds) => seconds,
            Amount::Bytes(bytes) => bytes as f64,
        }
    }
}

impl fmt::Display for Amount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Amount::Seconds(seconds @ ..0.1) => write!(f, "{:.1} ms", seconds * 1e3),
            Amount::Seconds(seconds @ ..1.0) => write!(f, "{:.0} ms", seconds * 1e3),
            Amount::Seconds(seconds) => write!(f, "{seconds:.2} s"),
            Amount::Bytes(bytes) => f.write_str(&size(bytes)),
        }
    }
}

pub struct Row {
    ours: Option<Amount>,
    pub cells: [String; 6],
}

impl Row {
    pub const HEADER: [&str; 6] = ["Job", "Solomonoff", "Against", "Ratio", "At most", "Result"];

    pub fn alone(job: &str, ours: Amount) -> Row {
        let mut cells = <[String; 6]>::default();
        (cells[0], cells[1]) = (job.to_owned(), ours.to_string());
        Row { ours: Some(ours), cells }
    }

    /// A job that has no figure, and why.
    pub fn failed(job: &str, reason: impl fmt::Display) -> Row {
        let mut cells = <[String; 6]>::default();
        (cells[0], cells[1], cells[5]) = (job.to_owned(), reason.to_string(), "missed".to_owned());
        Row { ours: None, cells }
    }

    /// Ours should be at most `limit` times `theirs`.
    pub fn against(mut self, name: &str, theirs: Amount, limit: f64) -> Row {
        let Some(ours) = self.ours else { return self };
        let ratio = ours.value() / theirs.value();
        self.cells[2..].clone_from_slice(&[
            format!("{name}, {theirs}"),
            format!("{ratio:.3}×"),
            format!("{limit}×"),
            if ratio <= limit { "reached" } else { "missed" }.to_owned(),
        ]);
        self
    }
}
