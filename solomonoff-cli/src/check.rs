//! `solomonoff check`.

use crate::arguments::Check;
use crate::outcome::{Outcome, Status, print};
use crate::{progress, report};
use serde_json::{Value, json};
use solomonoff_compiler::{Diagnostic, Location};

pub fn check(arguments: &Check) -> Outcome {
    let grammar = arguments.source.open()?;
    let result = progress::during("compiling", || {
        if arguments.all {
            grammar.compile_relation().map(|compiled| compiled.warnings().to_vec())
        } else {
            grammar.compile().map(|compiled| compiled.warnings().to_vec())
        }
    });
    if !arguments.json {
        report::warnings(&result?);
        return Ok(Status::Success);
    }
    let (diagnostics, severity, status) = match &result {
        Ok(warnings) => (&warnings[..], "warning", Status::Success),
        Err(errors) => (errors.diagnostics(), "error", Status::Failed),
    };
    let lines = diagnostics.iter().map(|diagnostic| format!("{}\n", object(diagnostic, severity)));
    print(lines.collect::<String>()).map(|()| status).map_err(|failure| failure.after(status))
}

fn object(diagnostic: &Diagnostic, severity: &str) -> Value {
    let mut object = placed(diagnostic.message(), diagnostic.location());
    object["code"] = diagnostic.code().as_str().into();
    object["severity"] = severity.into();
    if let Some(input) = diagnostic.input() {
        object["input"] = input.into();
        object["outputs"] = diagnostic.outputs().into();
    }
    if let Some(help) = diagnostic.help() {
        object["help"] = help.into();
    }
    if diagnostic.related().next().is_some() {
        object["related"] =
            diagnostic.related().map(|(message, location)| placed(message, location)).collect();
    }
    object
}

fn placed(message: &str, location: &Location) -> Value {
    json!({
        "message": message,
        "file": location.file(),
        "line": location.line(),
        "column": location.column(),
    })
}
