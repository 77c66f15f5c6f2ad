//! Many inputs in one call, on all cores.

use crate::errors;
use crate::text::{self, Kind, Text};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyString};
use solomonoff_compiler::Error;
use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

/// Input for each thread between two looks at Ctrl-C. It also bounds the outputs that wait to
/// become objects.
const ROUND_BYTES: usize = 4 << 20;
/// Texts for each thread that a round takes whatever their length, so that long ones are shared too.
const ROUND_TEXTS: usize = 4;
/// Input that a thread takes at a time. Starting a thread costs about as much as reading it.
const CHUNK_BYTES: usize = 32 << 10;
/// A call costs about as much as reading this many bytes.
const CALL_BYTES: usize = 16;

pub struct Options {
    pub kind: Kind,
    pub strict: bool,
    pub threads: Option<usize>,
}

/// The outputs of neighbouring inputs, in one buffer.
struct Chunk {
    bytes: Vec<u8>,
    outputs: Vec<Result<Range<usize>, Error>>,
}

fn weight(input: Text<'_>) -> usize {
    input.bytes().len() + CALL_BYTES
}

pub fn apply<'py>(
    texts: &Bound<'py, PyAny>,
    options: &Options,
    run: impl Fn(Text<'_>, &mut Vec<u8>) -> Result<(), Error> + Sync,
) -> PyResult<Vec<Bound<'py, PyAny>>> {
    if texts.is_instance_of::<PyString>() || texts.is_instance_of::<PyBytes>() {
        return Err(PyTypeError::new_err("`apply_batch` takes many texts; for one, use `apply`"));
    }
    let (py, kind) = (texts.py(), options.kind);
    let threads = options.threads.unwrap_or_else(cores);
    let (mut texts, mut results) = (texts.try_iter()?.fuse(), Vec::new());
    loop {
        let (mut objects, mut bytes) = (Vec::new(), 0);
        for object in texts.by_ref() {
            let object = object?;
            let index = results.len() + objects.len();
            bytes += weight(kind.read(&object).map_err(|error| name_input(py, error, index))?);
            objects.push(object);
            if bytes / ROUND_BYTES >= threads && objects.len() / ROUND_TEXTS >= threads {
                break;
            }
        }
        if objects.is_empty() {
            return Ok(results);
        }
        let inputs =
            objects.iter().map(|object| kind.read(object)).collect::<PyResult<Vec<_>>>()?;
        let chunks = text::run(py, bytes, || share(&inputs, threads, &run));
        let outputs = chunks.iter().flat_map(|chunk| {
            chunk.outputs.iter().map(|range| range.clone().map(|range| &chunk.bytes[range]))
        });
        for ((object, &input), output) in objects.iter().zip(&inputs).zip(outputs) {
            results.push(match output {
                Ok(output) => kind.write_for(object, input, output)?,
                Err(Error::Rejected { .. }) if !options.strict => py.None().into_bound(py),
                Err(error) => return Err(errors::run(error, object, input, Some(results.len()))),
            });
        }
        py.check_signals()?;
    }
}

/// Asking reads several files, which would be most of the cost of a small batch.
fn cores() -> usize {
    static CORES: OnceLock<usize> = OnceLock::new();
    *CORES.get_or_init(|| thread::available_parallelism().map_or(1, usize::from))
}

/// A `None` or a NaN among a million texts is hard to find without its index.
fn name_input(py: Python<'_>, error: PyErr, index: usize) -> PyErr {
    if !error.is_instance_of::<PyTypeError>(py) {
        return error;
    }
    PyTypeError::new_err(format!("input {index} of the batch: {}", error.value(py)))
}

/// The threads last for one round. A pool would hang in a forked child, where its threads are gone.
fn share(
    inputs: &[Text<'_>],
    threads: usize,
    run: &(impl Fn(Text<'_>, &mut Vec<u8>) -> Result<(), Error> + Sync),
) -> Vec<Chunk> {
    let mut filled = 0;
    let fills_a_chunk = |&input: &Text<'_>| {
        filled += weight(input);
        let is_full = filled >= CHUNK_BYTES;
        filled = if is_full { 0 } else { filled };
        is_full
    };
    let parts: Vec<_> = inputs.split_inclusive(fills_a_chunk).collect();
    let chunks: Vec<OnceLock<Chunk>> = parts.iter().map(|_| OnceLock::new()).collect();
    let next = AtomicUsize::new(0);
    let work = || {
        loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            let Some(part) = parts.get(index) else { break };
            chunks[index].get_or_init(|| {
                let mut bytes = Vec::with_capacity(part.iter().copied().map(weight).sum());
                let output = |&input: &Text<'_>| {
                    let start = bytes.len();
                    run(input, &mut bytes).map(|()| start..bytes.len())
                };
                let outputs = part.iter().map(output).collect();
                Chunk { bytes, outputs }
            });
        }
    };
    thread::scope(|scope| {
        // If the system refuses a thread, those that there are do its share.
        for _ in 1..threads.min(parts.len()) {
            if thread::Builder::new().spawn_scoped(scope, work).is_err() {
                break;
            }
        }
        work();
    });
    chunks.into_iter().map(|chunk| chunk.into_inner().expect("every part was taken")).collect()
}
