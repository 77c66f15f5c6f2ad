//! Runs a function on every core. Blocks are dealt to the workers in turn and collected in the
//! same turn, which keeps their order, and bounded channels keep few of them in memory.

use super::input::{Blocks, Input};
use super::record::Format;
use crate::outcome::{Failure, Outcome, Status, print};
use crate::{advice, report};
use solomonoff_compiler::{Compiled, Edit, Error};
use std::io::{self, Write};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, sync_channel};
use std::thread;

/// Beyond this, the one reader and the one writer set the pace.
const MOST_WORKERS: usize = 16;

/// What became of a block.
struct Batch {
    block: Vec<u8>,
    output: Vec<u8>,
    records: u64,
    /// The number of each rejected record in the block, from 1, and why.
    rejected: Vec<(u64, Error)>,
}

pub fn run(compiled: &Arc<Compiled>, format: Format, input: Input) -> Outcome {
    let Input { name, reader, mut meter } = input;
    let workers = start(compiled, format, Blocks::new(reader, format))
        .map_err(|error| Failure::Message(format!("cannot start a thread: {error}")))?;
    let (mut status, mut records_before, mut log) = (Status::Success, 0, String::new());
    for batch in workers.iter().cycle().map_while(|worker| worker.recv().ok()) {
        let batch = batch.map_err(|error| Failure::reading(&name, &error))?;
        let printed = print(&batch.output);
        if !batch.rejected.is_empty() {
            let mut records = (1..).zip(format.records(&batch.block));
            for &(number, error) in &batch.rejected {
                if let Some((_, (record, _))) = records.find(|&(other, _)| other == number) {
                    format.complain(
                        (&name, records_before + number),
                        record,
                        Some(error),
                        &mut log,
                    );
                    log += advice::on_error(Some(error));
                    if matches!(error, Error::Rejected { .. }) {
                        log +=
                            advice::on_rejection(record, |part| compiled.apply_bytes(part).is_ok());
                    }
                }
            }
            meter.suspend(|| report::plain(&log));
            log.clear();
            status = Status::Rejected;
        }
        printed.map_err(|failure| failure.after(status))?;
        records_before += batch.records;
        meter.advance(batch.block.len());
    }
    Ok(status)
}

/// The threads are not joined: when the output closes, the reader may be waiting for input.
fn start(
    compiled: &Arc<Compiled>,
    format: Format,
    blocks: Blocks,
) -> io::Result<Vec<Receiver<io::Result<Batch>>>> {
    let (mut inboxes, mut outboxes) = (Vec::new(), Vec::new());
    for _ in 0..thread::available_parallelism().map_or(1, usize::from).min(MOST_WORKERS) {
        let (inbox, blocks) = sync_channel::<io::Result<Vec<u8>>>(1);
        let (batches, outbox) = sync_channel(1);
        let compiled = Arc::clone(compiled);
        thread::Builder::new().spawn(move || {
            blocks.into_iter().try_for_each(|block| {
                batches.send(block.and_then(|block| transduce(&compiled, format, block))).ok()
            })
        })?;
        inboxes.push(inbox);
        outboxes.push(outbox);
    }
    thread::Builder::new().spawn(move || {
        blocks.zip(inboxes.iter().cycle()).try_for_each(|(block, inbox)| inbox.send(block).ok())
    })?;
    Ok(outboxes)
}

fn transduce(compiled: &Compiled, format: Format, block: Vec<u8>) -> io::Result<Batch> {
    let (on_text, on_bytes) = (compiled.as_text(), compiled.as_bytes());
    let apply = |record: &[u8], text: &str, output: &mut Vec<u8>| match (on_text, on_bytes) {
        (Some(on_text), _) => on_text.apply_to(text, output),
        (_, on_bytes) => on_bytes.map_or(Ok(()), |on_bytes| on_bytes.apply_to(record, output)),
    };
    let mut output = Vec::with_capacity(block.len() + block.len() / 4);
    let (mut records, mut rejected, mut unescaped) = (0, Vec::new(), Vec::new());
    for (record, text) in format.records(&block) {
        records += 1;
        let result = if format.json {
            unescaped.clear();
            let result = text.and_then(|text| apply(record, text, &mut unescaped));
            format.open_object(record, "output", &mut output)?;
            match result {
                Ok(()) => format.string(&unescaped, &mut output)?,
                Err(_) => output.extend_from_slice(b"null"),
            }
            if format.edits {
                write_edits(compiled, result.map(|()| record).ok(), &mut output)?;
            }
            output.extend_from_slice(b"}\n");
            result
        } else {
            let result = text.and_then(|text| apply(record, text, &mut output));
            result.map(|()| output.extend(format.ending.byte()))
        };
        if let Err(error) = result {
            rejected.push((records, error));
        }
    }
    Ok(Batch { block, output, records, rejected })
}

/// The key `edits` of a record's object. A rejected record is `None`, and has `null`.
fn write_edits(compiled: &Compiled, record: Option<&[u8]>, out: &mut Vec<u8>) -> io::Result<()> {
    let edits = record.and_then(|record| match compiled.aligner::<str>() {
        Some(on_text) => Some(on_text.align(str::from_utf8(record).ok()?).ok()?.edits().to_vec()),
        None => Some(compiled.aligner::<[u8]>()?.align(record).ok()?.edits().to_vec()),
    });
    let Some(edits) = edits else { return write!(out, r#","edits":null"#) };
    write!(out, r#","edits":["#)?;
    for (index, Edit { input, output }) in edits.into_iter().enumerate() {
        let [input, output] =
            [input, output].map(|range| format!("[{},{}]", range.start, range.end));
        let comma = if index > 0 { "," } else { "" };
        write!(out, r#"{comma}{{"input":{input},"output":{output}}}"#)?;
    }
    write!(out, "]")
}
