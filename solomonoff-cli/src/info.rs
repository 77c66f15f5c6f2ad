//! `solomonoff info`.

use crate::arguments::{self, Construction};
use crate::outcome::{Outcome, Status, print};
use crate::{progress, source};
use clap::ValueEnum;
use serde_json::{Value, json};
use solomonoff_compiler::internal::{self, Census, Engine, Info, StageInfo};

pub fn info(arguments: &arguments::Info) -> Outcome {
    let grammar = arguments.source.open()?;
    let (object, text) = match arguments.construction {
        Some(construction) => {
            let count = || internal::census(&grammar, construction.into());
            describe_automaton(construction, &progress::during("constructing", count)?)
        }
        None => {
            let compiled = source::function(&grammar)?;
            let info = internal::info(&compiled);
            (object(info), text(info))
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

fn engine_name(engine: Engine) -> &'static str {
    match engine {
        Engine::Scanner | Engine::OnePass => "one-pass",
        other => other.name(),
    }
}

fn layout(size_layout: bool) -> &'static str {
    if size_layout { "size" } else { "speed" }
}

/// The keys that describe one stage describe a plan of several too, as sums.
fn object(info: &Info) -> Value {
    let sum = |figure: fn(&StageInfo) -> usize| info.stages.iter().map(figure).sum::<usize>();
    let (engine, reason) = match &info.stages[..] {
        [only] => (engine_name(only.engine), only.reason),
        _ => ("stages", "the cascade is cut"),
    };
    json!({
        "engine": engine,
        "reason": reason,
        "glushkov_states": info.glushkov_states,
        "states": sum(|stage| stage.minimised.0),
        "transitions": sum(|stage| stage.minimised.1),
        "table_states": sum(|stage| stage.table_size.0),
        "table_transitions": sum(|stage| stage.table_size.1),
        "table_bytes": info.table_bytes,
        "layout": layout(info.stages.iter().all(|stage| stage.size_layout)),
        "max_delay": info.max_delay,
        "stages": info.stages.iter().map(stage_object).collect::<Value>(),
    })
}

fn stage_object(stage: &StageInfo) -> Value {
    let lost =
        |&(engine, reason): &(Engine, &str)| json!({ "engine": engine.name(), "reason": reason });
    json!({
        "file": stage.location.file(),
        "line": stage.location.line(),
        "column": stage.location.column(),
        "links": stage.links,
        "cut": stage.cut,
        "engine": engine_name(stage.engine),
        "reason": stage.reason,
        "passed_over": stage.passed_over.iter().map(lost).collect::<Value>(),
        "short_cut": stage.short_cut,
        "states": stage.minimised.0,
        "transitions": stage.minimised.1,
        "table_states": stage.table_size.0,
        "table_transitions": stage.table_size.1,
        "table_bytes": stage.table_bytes,
        "layout": layout(stage.size_layout),
        "max_delay": stage.max_delay,
    })
}

pub fn text(info: &Info) -> String {
    let glushkov = ("Glushkov", count(info.glushkov_states, "state"));
    if let [only] = &info.stages[..] {
        let mut rows = stage_rows(only);
        rows.insert(1, glushkov);
        return columns(&rows);
    }
    let mut text = columns(&[
        ("plan", count(info.stages.len(), "stage")),
        glushkov,
        ("table size", count(info.table_bytes, "byte")),
        ("max delay", delay(info.max_delay)),
    ]);
    for (number, stage) in (1..).zip(&info.stages) {
        let name = format!("stage {number}");
        let mut rows =
            vec![(&name[..], format!("{}, from {}", count(stage.links, "link"), stage.location))];
        rows.extend(stage.cut.map(|reason| ("cut", reason.to_owned())));
        rows.extend(stage_rows(stage));
        text += &format!("\n{}", columns(&rows));
    }
    text
}

fn stage_rows(stage: &StageInfo) -> Vec<(&'static str, String)> {
    let bytes = count(stage.table_bytes, "byte");
    let mut rows = vec![
        ("engine", format!("{}: {}", engine_name(stage.engine), stage.reason)),
        ("minimised", size(stage.minimised.0, stage.minimised.1)),
        ("table", size(stage.table_size.0, stage.table_size.1)),
        ("table size", format!("{bytes}, laid out for {}", layout(stage.size_layout))),
        ("max delay", delay(stage.max_delay)),
    ];
    rows.extend(stage.short_cut.map(|name| ("short cut", name.to_owned())));
    rows
}

fn delay(bytes: Option<u32>) -> String {
    bytes.map_or_else(|| "unbounded".to_owned(), |bytes| count(bytes, "byte"))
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
