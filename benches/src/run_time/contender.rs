//! One implementation of a workload: ours or a peer's.

use solomonoff::Transducer;
use solomonoff_benches::Result;
use std::hint::black_box;
use std::time::{Duration, Instant};

pub struct Contender {
    pub name: &'static str,
    /// The size of its table or automaton, where it can tell.
    pub table_bytes: Option<usize>,
    /// Undoes a known difference of spelling before outputs are compared. It is not timed.
    pub respell: fn(String) -> String,
    pub runner: Box<dyn Runner>,
}

pub trait Runner {
    fn outputs(&mut self, inputs: &[&str]) -> Result<Vec<String>>;
    fn time(&mut self, inputs: &[&str]) -> Result<Duration>;
}

impl Contender {
    /// `rewrite` appends to a buffer that is cleared and reused between calls.
    pub fn new(name: &'static str, rewrite: impl FnMut(&str, &mut String) + 'static) -> Self {
        let runner = Box::new(Function { rewrite, buffer: String::new() });
        Contender { name, table_bytes: None, respell: |output| output, runner }
    }

    pub fn ours(transducer: Transducer) -> Self {
        Contender::new("solomonoff", move |input, out| {
            transducer.apply_to(input, out).expect("the grammar accepts its workload");
        })
        .with_table(transducer.table_bytes())
    }

    pub fn with_table(self, bytes: usize) -> Self {
        Contender { table_bytes: Some(bytes), ..self }
    }
}

/// Generic, so that the timed loop inlines `rewrite` as a user's loop would.
struct Function<F> {
    rewrite: F,
    buffer: String,
}

impl<F: FnMut(&str, &mut String)> Function<F> {
    #[inline]
    fn call(&mut self, input: &str) -> &str {
        self.buffer.clear();
        (self.rewrite)(input, &mut self.buffer);
        &self.buffer
    }
}

impl<F: FnMut(&str, &mut String)> Runner for Function<F> {
    fn outputs(&mut self, inputs: &[&str]) -> Result<Vec<String>> {
        Ok(inputs.iter().map(|input| self.call(input).to_owned()).collect())
    }

    fn time(&mut self, inputs: &[&str]) -> Result<Duration> {
        let start = Instant::now();
        for input in inputs {
            black_box(self.call(black_box(input)));
        }
        Ok(start.elapsed())
    }
}
