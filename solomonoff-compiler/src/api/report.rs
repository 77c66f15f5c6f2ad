//! A plan's [`Info`] as JSON, which the command prints and a saved file keeps.

use super::info::{Info, StageInfo};
use crate::plan::Engine;

/// How to name the file that a stage comes from.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Places {
    Paths,
    /// Without the folders, which differ from one machine to the next.
    FileNames,
}

/// The keys that describe one stage describe a plan of several too, as sums.
pub(super) fn json(info: &Info, places: Places) -> String {
    let sum = |figure: fn(&StageInfo) -> usize| info.stages.iter().map(figure).sum::<usize>();
    let (engine, reason) = match &info.stages[..] {
        [only] => (engine_name(only.engine), only.reason),
        _ => ("stages", "the cascade is cut"),
    };
    object(&[
        ("engine", string(engine)),
        ("reason", string(reason)),
        ("glushkov_states", info.glushkov_states.to_string()),
        ("states", sum(|stage| stage.minimised.0).to_string()),
        ("transitions", sum(|stage| stage.minimised.1).to_string()),
        ("table_states", sum(|stage| stage.table_size.0).to_string()),
        ("table_transitions", sum(|stage| stage.table_size.1).to_string()),
        ("table_bytes", info.table_bytes.to_string()),
        ("layout", layout(info.stages.iter().all(|stage| stage.size_layout))),
        ("max_delay", or_null(info.max_delay)),
        ("keeps_lines_apart", info.keeps_lines_apart.to_string()),
        ("stages", array(info.stages.iter().map(|stage| stage_json(stage, places)))),
    ])
}

fn stage_json(stage: &StageInfo, places: Places) -> String {
    let lost = |&(engine, reason): &(Engine, &str)| {
        object(&[("engine", string(engine.name())), ("reason", string(reason))])
    };
    let path = stage.location.file();
    let name = path.rsplit(['/', '\\']).next().filter(|_| places == Places::FileNames);
    object(&[
        ("file", string(name.unwrap_or(path))),
        ("line", stage.location.line().to_string()),
        ("column", stage.location.column().to_string()),
        ("links", stage.links.to_string()),
        ("cut", or_null(stage.cut.map(string))),
        ("engine", string(engine_name(stage.engine))),
        ("reason", string(stage.reason)),
        ("passed_over", array(stage.passed_over.iter().map(lost))),
        ("short_cut", or_null(stage.short_cut.map(string))),
        ("states", stage.minimised.0.to_string()),
        ("transitions", stage.minimised.1.to_string()),
        ("table_states", stage.table_size.0.to_string()),
        ("table_transitions", stage.table_size.1.to_string()),
        ("table_bytes", stage.table_bytes.to_string()),
        ("layout", layout(stage.size_layout)),
        ("max_delay", or_null(stage.max_delay)),
    ])
}

/// The scanner is a form of the one-pass engine, and users know it by that name.
fn engine_name(engine: Engine) -> &'static str {
    match engine {
        Engine::Scanner | Engine::OnePass => "one-pass",
        other => other.name(),
    }
}

fn layout(size_layout: bool) -> String {
    string(if size_layout { "size" } else { "speed" })
}

// A JSON library would be in every user's cold build, for these four functions.

fn object(members: &[(&str, String)]) -> String {
    let members: Vec<_> = members.iter().map(|(key, value)| format!("\"{key}\":{value}")).collect();
    format!("{{{}}}", members.join(","))
}

fn array(values: impl Iterator<Item = String>) -> String {
    format!("[{}]", values.collect::<Vec<_>>().join(","))
}

fn or_null(value: Option<impl ToString>) -> String {
    value.map_or_else(|| "null".to_owned(), |value| value.to_string())
}

fn string(text: &str) -> String {
    let escape = |character: char| match character {
        '"' | '\\' | '\0'..' ' => format!("\\u{:04x}", u32::from(character)),
        _ => character.to_string(),
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}
