//! The command answers as the release did. The recordings are never regenerated; see
//! `tests/compatibility/README.md` at the root of the workspace.
//!
//! Each line of `calls.jsonl` is a call, made in a new folder that holds `files.json`. It has
//! `arguments` and a `status`, and may have the keys below. Bytes that are not text are an array.
//!
//! | Key | Meaning |
//! | --- | --- |
//! | `after` | The arguments of a call to make first |
//! | `input` | Standard input |
//! | `output` | Standard output, exactly |
//! | `contains` | Parts of standard output |
//! | `json` | Its objects, which may gain keys. `{"any": TYPE}` is a value that may change |
//! | `file` | A file's name, and its text afterwards |

use crate::Folder;
use serde_json::{Map, Value};

fn strings(list: &Value) -> Vec<&str> {
    list.as_array().into_iter().flatten().map(|item| item.as_str().unwrap()).collect()
}

fn bytes(value: &Value) -> Vec<u8> {
    match value {
        Value::Null => Vec::new(),
        Value::String(text) => text.clone().into_bytes(),
        numbers => serde_json::from_value(numbers.clone()).unwrap(),
    }
}

/// Whether a program that read `released` can read `today`.
fn keeps(released: &Value, today: &Value) -> bool {
    match (released, today) {
        _ if released["any"] == "string" => today.is_string(),
        _ if released["any"] == "number" => today.is_number(),
        (Value::Object(released), Value::Object(today)) => released
            .iter()
            .all(|(key, value)| today.get(key).is_some_and(|today| keeps(value, today))),
        (Value::Array(released), Value::Array(today)) => {
            released.len() == today.len() && released.iter().zip(today).all(|(a, b)| keeps(a, b))
        }
        _ => released == today,
    }
}

/// What the call gives today, if that breaks the recording.
fn difference(call: &Value, files: &Map<String, Value>) -> Option<String> {
    let folder = Folder::with(&[]);
    files.iter().for_each(|(name, text)| folder.write(name, bytes(text)));
    if let Some(arguments) = call.get("after") {
        folder.run(&strings(arguments), "").ok();
    }
    let ran = folder.run(&strings(&call["arguments"]), bytes(&call["input"]));
    let file_is = |file: &Value| {
        std::fs::read(folder.path(strings(file)[0])).is_ok_and(|found| found == bytes(&file[1]))
    };
    let same = call["status"] == ran.status
        && call.get("output").is_none_or(|output| bytes(output) == ran.bytes)
        && strings(&call["contains"]).iter().all(|part| ran.out.contains(part))
        && call.get("json").is_none_or(|objects| keeps(objects, &ran.json().into()))
        && call.get("file").is_none_or(file_is);
    let (status, out, err) = (ran.status, ran.out, ran.err);
    (!same).then(|| format!("the release: {call}\ntoday: status {status}, {out:?}\n{err}"))
}

#[test]
fn every_recorded_call_gives_what_it_gave() {
    let files = serde_json::from_str(include_str!("files.json")).unwrap();
    let calls = include_str!("calls.jsonl").lines().map(|line| serde_json::from_str(line).unwrap());
    let differences: Vec<String> = calls.filter_map(|call| difference(&call, &files)).collect();
    assert!(differences.is_empty(), "{}", differences.join("\n"));
}

#[test]
fn an_object_may_gain_keys_but_not_lose_or_change_them() {
    use serde_json::json;
    let released = json!([{"line": 1, "output": null, "help": {"any": "string"}}]);
    assert!(keeps(&released, &json!([{"line": 1, "output": null, "help": "", "new": 0}])));
    assert!(!keeps(&released, &json!([{"line": 2, "output": null, "help": ""}])));
    assert!(!keeps(&released, &json!([{"line": 1, "help": ""}])));
    assert!(!keeps(&released, &json!([{"line": 1, "output": null, "help": 0}])));
    assert!(!keeps(&released, &json!([])));
}
