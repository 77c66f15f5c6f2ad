//! One input through a compiled grammar.

use crate::shown::Shown;
use serde_json::{Value, json};
use solomonoff_compiler::{Compiled, Edit, Error};
use solomonoff_runtime::Sink;

/// A short cascade can turn a word into gigabytes, which no page could show.
const MOST_OUTPUT_BYTES: usize = 1 << 20;

/// Keeps nothing, and stops the run when the room is used up.
struct Room(usize);

impl<T: AsRef<[u8]> + ?Sized> Sink<T> for Room {
    fn append(&mut self, piece: &T) -> Result<(), Error> {
        self.0 = self.0.checked_sub(piece.as_ref().len()).ok_or(Error::OutputFull)?;
        Ok(())
    }
}

pub fn outcome(compiled: &Compiled, input: &str) -> Value {
    let shown_input = Shown::new(input.as_bytes());
    match align(compiled, input) {
        Ok((output, edits)) => {
            let pair = |edit: &Edit| json!({ "input": shown_input.range(&edit.input), "output": output.range(&edit.output) });
            let edits: Value = edits.iter().map(pair).collect();
            json!({ "kind": "output", "text": output.text, "edits": edits })
        }
        Err(Error::Rejected { at }) => json!({ "kind": "rejected", "at": shown_input.offset(at) }),
        Err(Error::OutputFull) => {
            let reason = format!("the output is longer than {} MiB", MOST_OUTPUT_BYTES >> 20);
            json!({ "kind": "failed", "reason": reason })
        }
        Err(error) => json!({ "kind": "failed", "reason": error.to_string() }),
    }
}

fn align(compiled: &Compiled, input: &str) -> Result<(Shown, Vec<Edit>), Error> {
    const BUILT: &str = "the grammar is compiled with its edits";
    let room = &mut Room(MOST_OUTPUT_BYTES);
    if let Some(transducer) = compiled.as_bytes() {
        transducer.apply_to(input.as_bytes(), room)?;
        let alignment = compiled.aligner::<[u8]>().expect(BUILT).align(input.as_bytes())?;
        return Ok((Shown::new(alignment.output()), alignment.edits().to_vec()));
    }
    compiled.as_text().expect("a grammar is over bytes or text").apply_to(input, room)?;
    let alignment = compiled.aligner::<str>().expect(BUILT).align(input)?;
    Ok((Shown::new(alignment.output().as_bytes()), alignment.edits().to_vec()))
}
