//! Keeps each run in the folder `$SOLOMONOFF_RUNS`, if that is set, for the runtime's `replay` test.

use solomonoff_compiler::Compiled;
use std::cell::RefCell;
use std::fs::File;
use std::io::Write;
use std::path::Path;

thread_local! {
    /// This test's file, and the last table in it.
    static RECORD: RefCell<Option<(File, Vec<u8>)>> = RefCell::new(open());
}

fn open() -> Option<(File, Vec<u8>)> {
    let (folder, test) = (std::env::var_os("SOLOMONOFF_RUNS")?, std::thread::current());
    let name = test.name().unwrap_or("test").replace(':', "_");
    Some((File::create(Path::new(&folder).join(name)).unwrap(), Vec::new()))
}

/// Writes the table, which is left empty if it is the last again, the input and the output.
pub fn record(compiled: &Compiled, input: &[u8], output: &[u8]) {
    RECORD.with_borrow_mut(|record| {
        let Some((file, last)) = record else { return };
        let has_edits = compiled.aligner::<str>().is_some();
        let table = if has_edits { compiled.save() } else { compiled.save_stripped() };
        for field in [if table == *last { &[] } else { &table[..] }, input, output] {
            file.write_all(&u32::try_from(field.len()).unwrap().to_le_bytes()).unwrap();
            file.write_all(field).unwrap();
        }
        *last = table;
    });
}
