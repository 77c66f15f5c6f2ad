//! Streams a file through a function as one input.

use super::input::Input;
use crate::outcome::{Failure, Outcome, Status};
use crate::{advice, report};
use solomonoff_compiler::{Compiled, Error};
use std::io::{self, Read, Write};

pub fn run(compiled: &Compiled, input: Input) -> Outcome {
    let mut reader = Reader { input, latest: Vec::new(), bytes_before: 0, lines_before: 0 };
    let mut writer = Writer { failed: false };
    let Err(error) = compiled.pipe(&mut reader, &mut writer) else { return Ok(Status::Success) };
    let Input { name, meter, .. } = &reader.input;
    match error.get_ref().and_then(|inner| inner.downcast_ref()) {
        Some(error @ (Error::Rejected { at } | Error::InvalidUtf8 { at })) => {
            // A grammar that read far is no mere rule.
            let start = if *at < advice::SEARCHED { &reader.latest[..] } else { &[] };
            let help = advice::on_rejection(start, |part| compiled.apply_bytes(part).is_ok());
            let help = [advice::on_error(Some(*error)), help].concat();
            let line = reader.line_of(*at);
            meter.suspend(|| report::plain(&format!("{name}:{line}: {error}\n{help}")));
            Ok(Status::Rejected)
        }
        _ if writer.failed => Err(Failure::printing(error)),
        _ => Err(Failure::reading(name, &error)),
    }
}

/// Remembers enough to name the line of a failure, which is found in the chunk that holds it.
struct Reader {
    input: Input,
    latest: Vec<u8>,
    bytes_before: usize,
    lines_before: usize,
}

impl Reader {
    fn line_of(&self, offset: usize) -> usize {
        let within = offset.saturating_sub(self.bytes_before).min(self.latest.len());
        self.lines_before + newlines(&self.latest[..within]) + 1
    }
}

fn newlines(text: &[u8]) -> usize {
    memchr::memchr_iter(b'\n', text).count()
}

impl Read for Reader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.input.reader.read(buffer)?;
        self.bytes_before = self.bytes_before.saturating_add(self.latest.len());
        self.lines_before = self.lines_before.saturating_add(newlines(&self.latest));
        self.latest.clear();
        self.latest.extend_from_slice(&buffer[..count]);
        self.input.meter.advance(count);
        Ok(count)
    }
}

/// Standard output, holding nothing back for a newline that may never come.
struct Writer {
    failed: bool,
}

impl Write for Writer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut out = io::stdout().lock();
        let result = out.write_all(bytes).and_then(|()| out.flush());
        self.failed |= result.is_err();
        result.map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
