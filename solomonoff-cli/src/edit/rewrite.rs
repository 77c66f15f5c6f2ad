//! Shows the grammar only the text of a block, and keeps all else as it is.

use crate::advice;
use crate::run::{BOM, Ending, Format};
use solomonoff_compiler::{AlignerRef, Compiled, Error, TransducerRef};

enum Function<'c> {
    Text(TransducerRef<'c>),
    Bytes(TransducerRef<'c, [u8]>),
}

pub struct Rules<'c> {
    compiled: &'c Compiled,
    function: Function<'c>,
    /// A table that was saved without its edits has neither.
    aligners: (Option<AlignerRef<'c>>, Option<AlignerRef<'c, [u8]>>),
    /// Whether a file is one input, in which line endings are text like any other.
    pub whole: bool,
    /// Whether a block of lines gives in one call what its lines would give in a call each.
    keeps_lines_apart: bool,
}

/// What has happened to a file so far.
#[derive(Default)]
pub struct Tally {
    pub changed: bool,
    pub edits: u64,
    pub rejected: bool,
    /// A message for each rejected line.
    pub log: String,
    lines: u64,
}

impl Tally {
    /// `edits` is `None` if the lines stay as they are.
    fn count(&mut self, lines: usize, edits: Option<u64>) {
        self.lines += lines as u64;
        self.changed |= edits.is_some();
        self.edits += edits.unwrap_or(0);
    }
}

impl<'c> Rules<'c> {
    pub fn new(compiled: &'c Compiled, whole: bool) -> Self {
        let function = compiled.as_text().map(Function::Text);
        let function = function.or(compiled.as_bytes().map(Function::Bytes));
        let function = function.expect("a grammar is over text or bytes");
        let plan = compiled.info_json().and_then(|json| json.parse::<serde_json::Value>().ok());
        let keeps_lines_apart = plan.is_some_and(|plan| plan["keeps_lines_apart"] == true);
        let aligners = (compiled.aligner(), compiled.aligner());
        Rules { compiled, function, aligners, whole, keeps_lines_apart }
    }

    pub fn is_over_bytes(&self) -> bool {
        matches!(self.function, Function::Bytes(_))
    }

    /// Appends the output for the next block of the file that messages call `name`.
    pub fn rewrite(&self, mut block: &[u8], name: &str, tally: &mut Tally, out: &mut Vec<u8>) {
        if let Some(rest) = block.strip_prefix(BOM).filter(|_| tally.lines == 0) {
            out.extend_from_slice(BOM);
            block = rest;
        }
        // One check of the block saves one for each line.
        let text = simdutf8::basic::from_utf8(block).unwrap_or_default();
        if self.whole {
            return self.line(block, text.get(..block.len()), name, tally, out);
        }
        if self.keeps_lines_apart && self.all_at_once(block, text, tally, out) {
            return;
        }
        let unfinished = block.last().is_some_and(|&last| last != b'\n').then_some(block.len());
        let mut start = 0;
        for newline in memchr::memchr_iter(b'\n', block).chain(unfinished) {
            let next = block.len().min(newline + 1);
            let end = newline - usize::from(block[start..next].ends_with(b"\r\n"));
            self.line(&block[start..end], text.get(start..end), name, tally, out);
            out.extend_from_slice(&block[end..next]);
            start = next;
        }
    }

    /// Does nothing, and says so, if the block has a bad byte or a rejected line.
    fn all_at_once(&self, block: &[u8], text: &str, tally: &mut Tally, out: &mut Vec<u8>) -> bool {
        let result = match &self.function {
            Function::Bytes(function) => {
                self.apply(block, out, |out| function.apply_to(block, out))
            }
            Function::Text(_) if text.len() < block.len() => return false,
            Function::Text(function) => self.apply(block, out, |out| function.apply_to(text, out)),
        };
        result.map(|edits| tally.count(newlines(block), edits)).is_ok()
    }

    /// `text` is the same line, if it is known to be UTF-8.
    fn line(
        &self,
        line: &[u8],
        text: Option<&str>,
        name: &str,
        tally: &mut Tally,
        out: &mut Vec<u8>,
    ) {
        let start = out.len();
        let result = match (&self.function, text) {
            (Function::Bytes(function), _) => {
                self.apply(line, out, |out| function.apply_to(line, out))
            }
            (Function::Text(function), Some(text)) => {
                self.apply(line, out, |out| function.apply_to(text, out))
            }
            (Function::Text(function), None) => self.between_bad_bytes(function, line, out),
        };
        tally.count(1, result.unwrap_or(None));
        if let Err(error) = result {
            out.truncate(start);
            out.extend_from_slice(line);
            self.complain(line, error, name, tally);
        }
    }

    /// Each stretch of text is an input. There is none between two bad bytes, or beyond one at an end.
    fn between_bad_bytes(
        &self,
        function: &TransducerRef<'_>,
        line: &[u8],
        out: &mut Vec<u8>,
    ) -> Result<Option<u64>, Error> {
        if line.is_empty() {
            return self.apply(line, out, |out| function.apply_to("", out));
        }
        let (mut edits, mut offset) = (None, 0);
        for chunk in line.utf8_chunks() {
            let text = chunk.valid();
            if !text.is_empty() {
                let more =
                    match self.apply(text.as_bytes(), out, |out| function.apply_to(text, out)) {
                        Err(Error::Rejected { at }) => Err(Error::Rejected { at: offset + at }),
                        result => result,
                    };
                edits = more?.map(|more| more + edits.unwrap_or(0)).or(edits);
            }
            out.extend_from_slice(chunk.invalid());
            offset += text.len() + chunk.invalid().len();
        }
        Ok(edits)
    }

    /// Lets `run` append the output for `input`, and gives the count of edits if that differs.
    fn apply(
        &self,
        input: &[u8],
        out: &mut Vec<u8>,
        run: impl FnOnce(&mut Vec<u8>) -> Result<(), Error>,
    ) -> Result<Option<u64>, Error> {
        let start = out.len();
        run(out)?;
        Ok((out[start..] != *input).then(|| self.count_edits(input, &out[start..])))
    }

    /// The edits that turned an input, which may be many lines, into a different output. Only the
    /// lines that differ are looked at again.
    fn count_edits(&self, input: &[u8], output: &[u8]) -> u64 {
        if self.whole || !self.keeps_lines_apart {
            return self.edits_of(input).max(1);
        }
        // They are put together, since a call costs as much as a line's text does.
        let (mut changed, mut count) = (Vec::new(), 0);
        let keep = |line: &[u8]| {
            changed.extend_from_slice(line);
            changed.push(b'\n');
            count += 1;
        };
        if newlines(input) == newlines(output) {
            let pairs = lines(input).zip(lines(output));
            pairs.filter_map(|(old, new)| (old != new).then_some(old)).for_each(keep);
        } else {
            let differs = |line: &&[u8]| self.compiled.apply_bytes(line).as_deref() != Ok(line);
            lines(input).filter(differs).for_each(keep);
        }
        self.edits_of(&changed).max(count).max(1)
    }

    fn edits_of(&self, input: &[u8]) -> u64 {
        let found = match &self.aligners {
            (Some(on_text), _) => {
                simdutf8::basic::from_utf8(input).ok().and_then(|text| on_text.matches(text).ok())
            }
            (_, on_bytes) => on_bytes.and_then(|it| it.matches(input).ok()),
        };
        found.map_or(0, |ranges| ranges.len() as u64)
    }

    fn complain(&self, input: &[u8], error: Error, name: &str, tally: &mut Tally) {
        let at = if let Error::Rejected { at } = error { at.min(input.len()) } else { 0 };
        // Only a whole file has newlines in it.
        let line = tally.lines + newlines(&input[..at]) as u64;
        let bytes = self.is_over_bytes() || str::from_utf8(input).is_err();
        let format = Format { ending: Ending::Newline, bytes, json: false, edits: false };
        format.complain((name, line), input, Some(error), &mut tally.log);
        tally.log += advice::on_rejection(input, |part| self.compiled.apply_bytes(part).is_ok());
        tally.rejected = true;
    }
}

fn newlines(text: &[u8]) -> usize {
    memchr::memchr_iter(b'\n', text).count()
}

fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let mut start = 0;
    let ends = memchr::memchr_iter(b'\n', text).chain([text.len()]);
    ends.map(move |end| &text[std::mem::replace(&mut start, end + 1)..end])
}
