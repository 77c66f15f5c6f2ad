//! One compiled table behind calls that take bytes, whether its grammar is over text or bytes.

use crate::recording::record;
use crate::reference::symbols::Symbols;
use solomonoff::Error;
use solomonoff_compiler::internal::{self, Engine, StageInfo};
use solomonoff_compiler::{Compiled, Errors, Grammar};
use std::fmt;
use std::io::{ErrorKind, Read};

const ENGINES: [Engine; 5] =
    [Engine::Scanner, Engine::OnePass, Engine::TwoPass, Engine::Search, Engine::Sparse];

pub struct Machine {
    pub symbols: Symbols,
    /// Each stage's, with `>>` between them.
    pub engine: String,
    compiled: Compiled,
}

/// Evaluates one expression for either type of transducer, with the input as that type.
macro_rules! either {
    ($machine:expr, |$transducer:ident $(, $input:ident)?| $body:expr) => {
        match $machine.compiled.as_text() {
            Some($transducer) => {
                $(let $input = str::from_utf8($input).expect("text");)?
                $body
            }
            None => {
                let $transducer = $machine.compiled.as_bytes().expect("text or bytes");
                $body
            }
        }
    };
}

fn owned(text: impl AsRef<[u8]>) -> Vec<u8> {
    text.as_ref().to_vec()
}

impl Machine {
    pub fn new(compiled: Compiled, symbols: Symbols) -> Machine {
        let engine = |stage: &StageInfo| format!("{:?}", stage.engine);
        let engine =
            Vec::from_iter(internal::info(&compiled).stages.iter().map(engine)).join(" >> ");
        Machine { symbols, engine, compiled }
    }

    pub fn stages(&self) -> &[StageInfo] {
        &internal::info(&self.compiled).stages
    }

    /// The table that a user would get.
    pub fn chosen(source: &str, symbols: Symbols) -> Result<Machine, Errors> {
        Ok(Machine::new(Grammar::from_text(source).compile()?, symbols))
    }

    /// Every engine that fits, in both layouts. The first is the one that a user would get.
    pub fn all(source: &str, symbols: Symbols) -> Result<Vec<Machine>, Errors> {
        let mut machines = vec![];
        for layout in ["speed", "size"] {
            let grammar = Grammar::from_text(format!("#![optimize({layout})] {source}"));
            let mut untried = &ENGINES[..];
            while let Some(&wanted) = untried.first() {
                let compiled = match internal::compile_on(&grammar, wanted) {
                    Err(errors) if machines.is_empty() => return Err(errors),
                    result => result.expect("the engine does not change what compiles"),
                };
                let given = internal::info(&compiled).stages[0].engine;
                let place = untried.iter().position(|&engine| engine == given);
                untried = &untried[place.expect("that engine or a later one") + 1..];
                machines.push(Machine::new(compiled, symbols));
            }
        }
        Ok(machines)
    }

    pub fn save(&self) -> Vec<u8> {
        self.compiled.save()
    }

    pub fn apply(&self, input: &[u8]) -> Result<Vec<u8>, Error> {
        let output = either!(self, |transducer, input| transducer.apply(input).map(owned))?;
        if self.stages()[0].short_cut.is_some() {
            record(&self.compiled, input, &output);
        }
        Ok(output)
    }

    pub fn accepts(&self, input: &[u8]) -> bool {
        either!(self, |transducer, input| transducer.accepts(input))
    }

    /// The result, and what a sink that held `earlier` holds afterwards.
    pub fn apply_to(&self, input: &[u8], earlier: &str) -> (Result<(), Error>, Vec<u8>) {
        either!(self, |transducer, input| {
            let mut sink = Vec::from(earlier);
            (transducer.apply_to(input, &mut sink), sink)
        })
    }

    pub fn apply_to_heapless<const ROOM: usize>(
        &self,
        input: &[u8],
        earlier: &str,
    ) -> (Result<(), Error>, Vec<u8>) {
        match self.compiled.as_text() {
            Some(transducer) => {
                let mut sink = heapless::String::<ROOM>::try_from(earlier).expect("room");
                (transducer.apply_to(str::from_utf8(input).expect("text"), &mut sink), owned(sink))
            }
            None => {
                let transducer = self.compiled.as_bytes().expect("text or bytes");
                let mut sink =
                    heapless::Vec::<u8, ROOM>::try_from(earlier.as_bytes()).expect("room");
                (transducer.apply_to(input, &mut sink), owned(sink))
            }
        }
    }

    pub fn apply_into(&self, input: &[u8], room: usize) -> Result<Vec<u8>, Error> {
        either!(self, |transducer, input| transducer
            .apply_into(input, &mut vec![0xA5; room])
            .map(owned))
    }

    pub fn stream(&self, chunks: &[&[u8]], hold_back: usize) -> Result<Vec<u8>, Error> {
        let (mut hold_back, mut output) = (vec![0; hold_back], vec![]);
        either!(self, |transducer| {
            let mut stream = transducer.stream(&mut hold_back);
            for chunk in chunks {
                let written = output.len();
                stream.push(chunk, &mut output).inspect_err(|_| {
                    assert_eq!(output.len(), written, "a failed `push` changed the sink");
                })?;
            }
            stream.finish(&mut output)?;
        });
        Ok(output)
    }

    pub fn pipe(&self, reader: impl Read) -> Result<Vec<u8>, Error> {
        let mut output = vec![];
        either!(self, |transducer| transducer.pipe(reader, &mut output)).map_err(|error| {
            assert_eq!(error.kind(), ErrorKind::InvalidData);
            error.downcast::<Error>().expect("the transducer's own error")
        })?;
        Ok(output)
    }

    pub fn max_delay(&self) -> Option<usize> {
        either!(self, |transducer| transducer.max_delay())
    }

    /// A stream's buffer that cannot be too short for an input of this length.
    pub fn enough_hold_back(&self, length: usize) -> usize {
        self.max_delay().unwrap_or(match self.stages().len() {
            1 => length,
            // Each stage needs its cursor and its bound, and those with none get equal shares.
            stages => stages * (self.max_output_len(length).min(1 << 18).max(length) + 4096),
        })
    }

    pub fn max_output_len(&self, input_len: usize) -> usize {
        either!(self, |transducer| transducer.max_output_len(input_len))
    }
}

impl fmt::Display for Machine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{} for {}",
            self.engine,
            if self.stages()[0].size_layout { "size" } else { "speed" }
        )
    }
}
