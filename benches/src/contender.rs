//! One implementation of a workload: ours or a peer's.

use crate::Result;
use solomonoff::Transducer;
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
        Contender::writing(name, rewrite)
    }

    /// The same, for code that writes bytes, which is spared a check that they are UTF-8.
    pub fn bytes(name: &'static str, rewrite: impl FnMut(&str, &mut Vec<u8>) + 'static) -> Self {
        Contender::writing(name, rewrite)
    }

    fn writing<B: Buffer>(name: &'static str, rewrite: impl FnMut(&str, &mut B) + 'static) -> Self {
        let runner = Box::new(Function { rewrite, buffer: B::default() });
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

trait Buffer: Default + AsRef<[u8]> + 'static {
    fn clear(&mut self);
}

impl Buffer for String {
    #[inline]
    fn clear(&mut self) {
        String::clear(self);
    }
}

impl Buffer for Vec<u8> {
    #[inline]
    fn clear(&mut self) {
        Vec::clear(self);
    }
}

/// Generic, so that the timed loop inlines `rewrite` as a user's loop would.
struct Function<F, B> {
    rewrite: F,
    buffer: B,
}

impl<F: FnMut(&str, &mut B), B: Buffer> Function<F, B> {
    #[inline]
    fn call(&mut self, input: &str) -> &[u8] {
        self.buffer.clear();
        (self.rewrite)(input, &mut self.buffer);
        self.buffer.as_ref()
    }
}

impl<F: FnMut(&str, &mut B), B: Buffer> Runner for Function<F, B> {
    fn outputs(&mut self, inputs: &[&str]) -> Result<Vec<String>> {
        inputs.iter().map(|input| Ok(str::from_utf8(self.call(input))?.to_owned())).collect()
    }

    fn time(&mut self, inputs: &[&str]) -> Result<Duration> {
        let start = Instant::now();
        for input in inputs {
            self.call(black_box(input));
            // Its pointer and its new length would be read as one vector, which has to wait for every
            // store before it, and so adds some 5 ns to any call.
            black_box(&self.buffer);
        }
        Ok(start.elapsed())
    }
}
