//! One compiled table behind calls that take bytes, whether its grammar is over text or bytes.

use crate::reference::symbols::Symbols;
use solomonoff::{Error, Transducer};
use solomonoff_compiler::internal::{self, Engine};
use solomonoff_compiler::{Compiled, Errors, Grammar};
use std::fmt;
use std::io::{ErrorKind, Read};

const ENGINES: [Engine; 4] = [Engine::Scanner, Engine::OnePass, Engine::TwoPass, Engine::Sparse];

pub struct Machine {
    pub symbols: Symbols,
    pub engine: String,
    size_layout: bool,
    typed: Typed,
}

enum Typed {
    Text(Transducer<str>),
    Bytes(Transducer<[u8]>),
}

/// Evaluates one expression for either type of transducer, with the input as that type.
macro_rules! either {
    ($machine:expr, |$transducer:ident $(, $input:ident)?| $body:expr) => {
        match $machine.typed {
            Typed::Text($transducer) => {
                $(let $input = str::from_utf8($input).expect("text");)?
                $body
            }
            Typed::Bytes($transducer) => $body,
        }
    };
}

fn owned(text: impl AsRef<[u8]>) -> Vec<u8> {
    text.as_ref().to_vec()
}

impl Machine {
    fn new(compiled: &Compiled, symbols: Symbols) -> Machine {
        let info = internal::info(compiled);
        let typed = match symbols {
            Symbols::Chars => Typed::Text(internal::leak(compiled)),
            Symbols::Bytes => Typed::Bytes(internal::leak(compiled)),
        };
        Machine {
            symbols,
            engine: format!("{:?}", info.engine),
            size_layout: info.size_layout,
            typed,
        }
    }

    /// The table that a user would get.
    pub fn chosen(source: &str, symbols: Symbols) -> Result<Machine, Errors> {
        Ok(Machine::new(&Grammar::from_text(source).compile()?, symbols))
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
                let given = internal::info(&compiled).engine;
                let place = untried.iter().position(|&engine| engine == given);
                untried = &untried[place.expect("that engine or a later one") + 1..];
                machines.push(Machine::new(&compiled, symbols));
            }
        }
        Ok(machines)
    }

    pub fn apply(&self, input: &[u8]) -> Result<Vec<u8>, Error> {
        either!(self, |transducer, input| transducer.apply(input).map(owned))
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
        match self.typed {
            Typed::Text(transducer) => {
                let mut sink = heapless::String::<ROOM>::try_from(earlier).expect("room");
                (transducer.apply_to(str::from_utf8(input).expect("text"), &mut sink), owned(sink))
            }
            Typed::Bytes(transducer) => {
                let mut sink =
                    heapless::Vec::<u8, ROOM>::try_from(earlier.as_bytes()).expect("room");
                (transducer.apply_to(input, &mut sink), owned(sink))
            }
        }
    }

    pub fn apply_into(&self, input: &[u8], room: usize) -> Result<Vec<u8>, Error> {
        // The engines store whole words, so the bytes after the buffer are watched.
        const GUARD: [u8; 64] = [0xA5; 64];
        let mut memory = vec![GUARD[0]; room + GUARD.len()];
        let (buffer, guard) = memory.split_at_mut(room);
        let result =
            either!(self, |transducer, input| transducer.apply_into(input, buffer).map(owned));
        assert_eq!(guard, GUARD, "{self} wrote past its buffer");
        result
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

    pub fn max_output_len(&self, input_len: usize) -> usize {
        either!(self, |transducer| transducer.max_output_len(input_len))
    }
}

impl fmt::Display for Machine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} for {}", self.engine, if self.size_layout { "size" } else { "speed" })
    }
}
