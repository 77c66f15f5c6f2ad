//! `solomonoff info`.

use crate::arguments;
use crate::outcome::{Outcome, Status, print};
use crate::source;
use serde_json::{Value, json};
use solomonoff_compiler::internal::{self, Engine, Info};

pub fn info(arguments: &arguments::Info) -> Outcome {
    let info = internal::info(&source::function(&arguments.source.open()?)?);
    print(if arguments.json { format!("{}\n", object(&info)) } else { text(&info) })?;
    Ok(Status::Success)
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
    let delay = info.max_delay.map(|bytes| count(bytes as usize, "byte"));
    columns(&[
        ("engine", format!("{}: {}", engine(info), info.reason)),
        ("Glushkov", count(info.sizes.glushkov_states as usize, "state")),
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

fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
