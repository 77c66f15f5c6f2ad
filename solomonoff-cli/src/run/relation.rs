//! Runs a relation. An input may have more outputs than memory holds, so each is written as it
//! is found, on one thread.

use super::input::{Blocks, Input};
use super::record::Format;
use crate::outcome::{Failure, Outcome, Status};
use crate::{advice, report};
use solomonoff_compiler::{CompiledRelation, internal};
use std::io::{self, BufWriter, Write};

pub fn run(relation: &CompiledRelation, format: Format, input: Input) -> Outcome {
    let Input { name, reader, mut meter } = input;
    let mut out = BufWriter::new(io::stdout().lock());
    let (mut status, mut number, mut log) = (Status::Success, 0, String::new());
    for block in Blocks::new(reader, format) {
        let block = block.map_err(|error| Failure::reading(&name, &error))?;
        let written = format.records(&block).try_for_each(|(record, valid)| {
            number += 1;
            let outputs = internal::costed_outputs(relation, record);
            if !write_outputs(format, record, outputs, internal::has_costs(relation), &mut out)? {
                format.complain((&name, number), record, valid.err(), &mut log);
                log += advice::on_rejection(record, |part| {
                    relation.outputs_bytes(part).is_ok_and(|mut outputs| outputs.next().is_some())
                });
                status = Status::Rejected;
            }
            Ok(())
        });
        let written = written.and_then(|()| out.flush());
        if !log.is_empty() {
            meter.suspend(|| report::plain(&std::mem::take(&mut log)));
        }
        written.map_err(|error| Failure::printing(error).after(status))?;
        meter.advance(block.len());
    }
    Ok(status)
}

/// Returns whether there was any.
fn write_outputs(
    format: Format,
    input: &[u8],
    outputs: impl Iterator<Item = (Vec<u8>, f64)>,
    has_costs: bool,
    out: &mut impl Write,
) -> io::Result<bool> {
    let mut any = false;
    if !format.json {
        for (output, cost) in outputs {
            any = true;
            out.write_all(&output)?;
            if has_costs {
                write!(out, "\t{cost}")?;
            }
            out.write_all(&[format.ending.byte().unwrap_or(b'\n')])?;
        }
        return Ok(any);
    }
    format.open_object(input, "outputs", out)?;
    out.write_all(b"[")?;
    let mut costs = Vec::new();
    for (output, cost) in outputs {
        costs.extend(has_costs.then_some(cost));
        if std::mem::replace(&mut any, true) {
            out.write_all(b",")?;
        }
        format.string(&output, out)?;
    }
    if has_costs {
        let costs: Vec<String> = costs.iter().map(f64::to_string).collect();
        write!(out, "],\"costs\":[{}", costs.join(","))?;
    }
    out.write_all(b"]}\n").map(|()| any)
}
