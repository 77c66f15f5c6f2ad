//! Reads the files of recorded results, whose format `README.md` gives.

use serde_json::Value;
use solomonoff::Error;
use std::io;

/// A grammar and what the release made of it.
pub struct Record(pub Value);

pub fn records(file: &str) -> impl Iterator<Item = Record> {
    file.lines().map(|line| Record(serde_json::from_str(line).unwrap()))
}

pub fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

pub fn number(value: &Value) -> Option<usize> {
    value.as_u64().map(|number| number.try_into().unwrap())
}

impl Record {
    pub fn grammar(&self) -> &str {
        self.0["grammar"].as_str().unwrap()
    }

    pub fn max_delay(&self) -> Option<usize> {
        number(&self.0["max_delay"])
    }

    /// Each input, as it is written in the file, with its result.
    pub fn runs(&self) -> impl Iterator<Item = (&Value, &Value)> {
        list(&self.0["runs"]).iter().map(|run| (&run[0], &run[1]))
    }

    /// The bytes that a string, or the recipe for a long input, stands for.
    pub fn bytes(&self, value: &Value) -> Vec<u8> {
        let text = value.as_str().map_or_else(|| mix(value), str::to_owned);
        if self.grammar().contains("#![bytes]") {
            text.chars().map(|byte| u8::try_from(byte).unwrap()).collect()
        } else {
            text.into_bytes()
        }
    }

    /// Fails, naming `call`, unless `found` is the recorded result.
    #[track_caller]
    pub fn check(&self, call: &str, expected: &Value, found: Result<Vec<u8>, Error>) {
        let same = match (&found, expected) {
            (Err(Error::Rejected { at }), _) => number(expected) == Some(*at),
            (Ok(output), Value::String(_)) => *output == self.bytes(expected),
            (Ok(output), Value::Object(digest)) => {
                digest["length"] == output.len() && digest["fnv"] == fnv(output)
            }
            _ => false,
        };
        let shown = found.map(|output| {
            let start = String::from_utf8_lossy(&output[..output.len().min(400)]);
            format!("{} bytes: {start}", output.len())
        });
        assert!(same, "{}\n{call}\nthe release: {expected}\ntoday: {shown:?}", self.grammar());
    }
}

/// Joins pieces in a fixed, irregular order, so that matches fall across every block boundary.
fn mix(recipe: &Value) -> String {
    let (pieces, mut state) = (list(&recipe["mix"]), 1u32);
    let picks = (0..number(&recipe["count"]).unwrap()).map(|_| {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        &pieces[(state >> 16) as usize % pieces.len()]
    });
    picks.chain([&recipe["then"]]).map(|piece| piece.as_str().unwrap()).collect()
}

/// The 64-bit FNV-1a hash, in hexadecimal.
pub fn fnv(bytes: &[u8]) -> String {
    let step = |hash: u64, &byte: &u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    format!("{:016x}", bytes.iter().fold(0xcbf2_9ce4_8422_2325, step))
}

/// Gives at most `chunk` bytes a read.
pub struct Trickle<'a> {
    rest: &'a [u8],
    chunk: usize,
}

impl io::Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = buffer.len().min(self.chunk);
        self.rest.read(&mut buffer[..length])
    }
}

/// The sizes of the chunks to cut an input into. Those of a long one are long, to save time.
pub fn chunk_sizes(input: &[u8]) -> [usize; 3] {
    if input.len() <= 1000 { [1, 3, usize::MAX] } else { [61, 1021, usize::MAX] }
}

/// What `pipe` writes for `input`, or the error that it wraps.
pub fn piped(
    input: &[u8],
    chunk: usize,
    pipe: impl FnOnce(Trickle<'_>, &mut Vec<u8>) -> io::Result<()>,
) -> Result<Vec<u8>, Error> {
    let mut output = Vec::new();
    pipe(Trickle { rest: input, chunk }, &mut output).map(|()| output).map_err(|error| {
        assert_eq!(error.kind(), io::ErrorKind::InvalidData);
        error.downcast().unwrap()
    })
}
