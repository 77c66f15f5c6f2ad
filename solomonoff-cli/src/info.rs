//! `solomonoff info`.

use crate::arguments::{self, Construction};
use crate::outcome::{Failure, Outcome, Status, print};
use crate::progress;
use crate::report::count;
use clap::ValueEnum;
use serde_json::{Value, json};
use solomonoff_compiler::Compiled;
use solomonoff_compiler::internal::{self, Census};

pub fn info(arguments: &arguments::Info) -> Outcome {
    let (object, text) = match arguments.construction {
        Some(construction) => {
            let grammar = arguments.source.open()?;
            let count = || internal::census(&grammar, construction.into());
            describe_automaton(construction, &progress::during("constructing", count)?)
        }
        None => {
            let compiled = arguments.source.function(None, false)?;
            (plan(&compiled)?, text(&compiled)?)
        }
    };
    print(if arguments.json { format!("{object}\n") } else { text })?;
    Ok(Status::Success)
}

fn describe_automaton(construction: Construction, census: &Census) -> (Value, String) {
    let name = construction.to_possible_value().unwrap_or_default().get_name().to_owned();
    let object = json!({
        "construction": name,
        "states": census.states,
        "transitions": census.transitions,
        "epsilon_transitions": census.epsilon_transitions,
        "symbol_transitions": census.symbol_transitions,
    });
    let text = columns(&[
        ("construction", name),
        ("automaton", size(census.states, census.transitions)),
        ("ε", count(census.epsilon_transitions, "transition")),
        ("by symbol", count(census.symbol_transitions, "transition")),
    ]);
    (object, text)
}

/// A saved file's description may have been stripped, or be anything at all.
fn plan(compiled: &Compiled) -> Outcome<Value> {
    let Some(json) = compiled.info_json() else {
        let max_delay = match compiled.as_text() {
            Some(transducer) => transducer.max_delay(),
            None => compiled.as_bytes().and_then(|transducer| transducer.max_delay()),
        };
        return Ok(json!({ "table_bytes": compiled.table_bytes(), "max_delay": max_delay }));
    };
    serde_json::from_str(&json)
        .map_err(|_| Failure::Message("the file's description of its plan is damaged".to_owned()))
}

pub fn text(compiled: &Compiled) -> Outcome<String> {
    let plan = plan(compiled)?;
    let glushkov = ("Glushkov", count(&plan["glushkov_states"], "state"));
    let table_size = ("table size", count(&plan["table_bytes"], "byte"));
    let max_delay = ("max delay", delay(&plan));
    let stages = match plan["stages"].as_array().map(Vec::as_slice) {
        None => return Ok(columns(&[table_size, max_delay])),
        Some([only]) => {
            let mut rows = stage_rows(only);
            rows.insert(1, glushkov);
            return Ok(columns(&rows));
        }
        Some(stages) => stages,
    };
    let mut text =
        columns(&[("plan", count(stages.len(), "stage")), glushkov, table_size, max_delay]);
    for (number, stage) in (1..).zip(stages) {
        let (name, links) = (format!("stage {number}"), count(&stage["links"], "link"));
        let place = format!("{}:{}:{}", words(&stage["file"]), stage["line"], stage["column"]);
        let mut rows = vec![(&name[..], format!("{links}, from {place}"))];
        rows.extend(stage["cut"].is_string().then(|| ("cut", words(&stage["cut"]))));
        rows.extend(stage_rows(stage));
        text += &format!("\n{}", columns(&rows));
    }
    Ok(text)
}

fn stage_rows(stage: &Value) -> Vec<(&'static str, String)> {
    let (bytes, short_cut) = (count(&stage["table_bytes"], "byte"), &stage["short_cut"]);
    let mut rows = vec![
        ("engine", format!("{}: {}", words(&stage["engine"]), words(&stage["reason"]))),
        ("minimised", size(&stage["states"], &stage["transitions"])),
        ("table", size(&stage["table_states"], &stage["table_transitions"])),
        ("table size", format!("{bytes}, laid out for {}", words(&stage["layout"]))),
        ("max delay", delay(stage)),
    ];
    rows.extend(short_cut.is_string().then(|| ("short cut", words(short_cut))));
    rows
}

/// Without the characters by which a file could steer the terminal.
fn words(value: &Value) -> String {
    value.as_str().unwrap_or_default().replace(char::is_control, "\u{fffd}")
}

fn delay(part: &Value) -> String {
    let bytes = part["max_delay"].as_u64();
    bytes.map_or_else(|| "unbounded".to_owned(), |bytes| count(bytes, "byte"))
}

fn columns(rows: &[(&str, String)]) -> String {
    rows.iter().map(|(name, value)| format!("{name:14}{value}\n")).collect()
}

fn size(states: impl ToString, transitions: impl ToString) -> String {
    format!("{}, {}", count(states, "state"), count(transitions, "transition"))
}
