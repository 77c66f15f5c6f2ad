//! What is known of the function to learn.

use super::{NodeId, Symbol, Table};
use crate::diagnostic::quote::{plain, quote};
use crate::diagnostic::source::Span;
use crate::diagnostic::{ErrorCode, Fault};
use crate::ordered::Sort;
use std::sync::Arc;

/// Contradictions reported. A table that is no function usually has hundreds.
const CONTRADICTIONS: usize = 10;

/// One call of `learn`.
#[derive(Debug)]
pub(crate) struct Lesson {
    pub samples: Arc<Samples>,
    pub domain: Option<NodeId>,
}

impl Lesson {
    pub fn new(samples: Arc<Samples>, domain: Option<NodeId>) -> Lesson {
        Lesson { samples, domain }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Sample {
    pub input: Vec<Symbol>,
    /// `None` for an input that must be rejected.
    pub output: Option<Vec<Symbol>>,
    pub span: Span,
}

/// Sorted by input, and no input twice.
#[derive(Debug)]
pub(crate) struct Samples(pub Vec<Sample>);

impl Samples {
    pub fn new(mut samples: Vec<Sample>, as_bytes: bool) -> Result<Samples, Vec<Fault>> {
        samples.order_by(|a, b| a.input.cmp(&b.input));
        let mut rivals = Vec::new();
        for group in samples.chunk_by(|a, b| a.input == b.input) {
            let rival = group.iter().find(|other| other.output != group[0].output);
            rivals.extend(rival.map(|rival| [&group[0], rival]));
        }
        if !rivals.is_empty() {
            rivals.order_by_key(|[first, _]| first.span);
            rivals.truncate(CONTRADICTIONS);
            return Err(rivals.into_iter().map(|pair| contradiction(pair, as_bytes)).collect());
        }
        samples.dedup_by(|a, b| a.input == b.input);
        Ok(Samples(samples))
    }

    pub fn of_table(table: &Table, as_bytes: bool) -> Result<Samples, Vec<Fault>> {
        let samples = table.rows.iter().map(|row| Sample {
            input: table.key(row).to_vec(),
            output: Some(table.value(row).to_vec()),
            span: row.span,
        });
        Samples::new(samples.collect(), as_bytes)
    }

    pub fn symbols(&self) -> usize {
        self.0
            .iter()
            .map(|sample| sample.input.len() + sample.output.as_ref().map_or(0, Vec::len))
            .sum()
    }
}

fn contradiction(pair: [&Sample; 2], as_bytes: bool) -> Fault {
    let input = quote(&pair[0].input, as_bytes);
    let (message, note) =
        match pair.map(|sample| sample.output.as_ref().map(|text| quote(text, as_bytes))) {
            [Some(first), Some(second)] => (
                format!("the input {input} has two outputs, {first} and {second}"),
                format!("{second} comes from here"),
            ),
            _ => (
                format!("the input {input} is both accepted and rejected"),
                "the other sample is here".into(),
            ),
        };
    let outputs = pair.iter().filter_map(|sample| sample.output.as_deref()).map(plain).collect();
    Fault::new(ErrorCode::Conflict, pair[0].span, message)
        .related(pair[1].span, note)
        .example(plain(&pair[0].input), outputs)
        .help("samples describe a function, so keep one of the two")
}
