//! The compiler as a WebAssembly module, which `../src/compiler.ts` calls.
//!
//! Text crosses in one buffer. The caller writes UTF-8 where [`resize`] says, and calls a function
//! that replaces it with JSON and returns the new length. For so few calls, that spares everyone
//! who builds the page a bindings generator of a matching version.

mod diagnostics;
mod run;
mod shown;

use serde_json::{Value, json};
use solomonoff_compiler::{Compiled, Format, Grammar};
use std::cell::RefCell;

thread_local! {
    static BUFFER: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
    /// The last grammar, if it compiled, so that a new input does not compile it again.
    static COMPILED: RefCell<Option<Compiled>> = const { RefCell::new(None) };
}

/// Gives the buffer this length, and returns its address.
#[unsafe(no_mangle)]
pub extern "C" fn resize(length: usize) -> *mut u8 {
    BUFFER.with_borrow_mut(|buffer| {
        buffer.resize(length, 0);
        buffer.as_mut_ptr()
    })
}

/// From a grammar to its diagnostics and its plan.
#[unsafe(no_mangle)]
pub extern "C" fn compile() -> usize {
    answer(|text| {
        let result = Grammar::from_text(text).compile_with_edits();
        let diagnostics = match &result {
            Ok(compiled) => diagnostics::describe(text, compiled.warnings(), "warning"),
            Err(errors) => diagnostics::describe(text, errors.diagnostics(), "error"),
        };
        let plan = result.as_ref().ok().and_then(Compiled::info_json);
        let plan = plan.and_then(|plan| serde_json::from_str::<Value>(&plan).ok());
        COMPILED.set(result.ok());
        json!({ "diagnostics": diagnostics, "plan": plan })
    })
}

/// From an input to what the last grammar makes of it, or to `null` if that did not compile.
#[unsafe(no_mangle)]
pub extern "C" fn run() -> usize {
    answer(|input| {
        COMPILED.with_borrow(|compiled| json!(compiled.as_ref().map(|it| run::outcome(it, input))))
    })
}

/// From a grammar to its automaton in Graphviz's language, or to the reason why it has none.
#[unsafe(no_mangle)]
pub extern "C" fn export_dot() -> usize {
    answer(|text| match Grammar::from_text(text).export(Format::Dot) {
        Ok(dot) => json!({ "dot": dot }),
        Err(errors) => json!({ "reason": errors.diagnostics()[0].message() }),
    })
}

fn answer(respond: impl FnOnce(&str) -> Value) -> usize {
    BUFFER.with_borrow_mut(|buffer| {
        *buffer = respond(&String::from_utf8_lossy(buffer)).to_string().into_bytes();
        buffer.len()
    })
}
