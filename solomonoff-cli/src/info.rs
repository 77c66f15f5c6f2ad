//! `solomonoff info`.

use crate::arguments::{self, Construction};
use crate::outcome::{Outcome, Status, print};
use crate::{progress, source};
use clap::ValueEnum;
use serde_json::{Value, json};
use solomonoff_compiler::internal::{self, Census, Engine, Info};

pub fn info(arguments: &arguments::Info) -> Outcome {
    let grammar = arguments.source.open()?;
    let (object, text) = match arguments.construction {
        Some(construction) => {
            let count = || internal::census(&grammar, construction.into());
            describe_automaton(construction, &progress::during("constructing", count)?)
        }
        None => {
            let info = internal::info(&source::function(&grammar)?);
            (object(&info), text(&info))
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

fn engine(info: &Info) -> &'static str {
    match info.engine {
        Engine::Scanner | Engine::OnePass => "one-pass",
        Engine::TwoPass => "two-pass",
        Engine::Sparse => "sparse",
    }
}

fn layout(info: &Info) -> &'static str {
    if info.size_layout { "size" } else { "speed" }
}

fn object(info: &Info) -> Value {
    json!({
        "engine": engine(info),
        "reason": info.reason,
        "glushkov_states": info.sizes.glushkov_states,
        "states": info.sizes.states,
        "transitions": info.sizes.transitions,
        "table_states": info.table_size.0,
        "table_transitions": info.table_size.1,
        "table_bytes": info.table_bytes,
        "layout": layout(info),
        "max_delay": info.max_delay,
    })
}

pub fn text(info: &Info) -> String {
    let delay = info.max_delay.map(|bytes| count(bytes, "byte"));
    columns(&[
        ("engine", format!("{}: {}", engine(info), info.reason)),
        ("Glushkov", count(info.sizes.glushkov_states, "state")),
        ("minimised", size(info.sizes.states, info.sizes.transitions)),
        ("table", size(info.table_size.0, info.table_size.1)),
        (
            "table size",
            format!("{}, laid out for {}", count(info.table_bytes, "byte"), layout(info)),
        ),
        ("max delay", delay.unwrap_or_else(|| "unbounded".to_owned())),
    ])
}

fn columns(rows: &[(&str, String)]) -> String {
    rows.iter().map(|(name, value)| format!("{name:14}{value}\n")).collect()
}

fn size(states: usize, transitions: usize) -> String {
    format!("{}, {}", count(states, "state"), count(transitions, "transition"))
}

fn count(number: impl ToString, noun: &str) -> String {
    let number = number.to_string();
    format!("{number} {noun}{}", if number == "1" { "" } else { "s" })
}
