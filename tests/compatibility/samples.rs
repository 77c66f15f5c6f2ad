//! The grammars of `saved/`, their recorded results, and how `record` writes their files.

use crate::exercise::TEXT;
use crate::recorded::{fnv, piped};
use crate::tables::{Alphabet, streamed};
use solomonoff::{Error, TransducerRef};
use solomonoff_compiler::internal::{self, Engine};
use solomonoff_compiler::{Compiled, Grammar};
use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

/// A grammar in one layout.
pub struct Sample {
    /// The grammar's, with the layout unless the grammar chooses that: `escape.speed`.
    pub name: String,
    grammar: PathBuf,
    attribute: String,
}

pub static SAMPLES: LazyLock<Vec<Sample>> = LazyLock::new(|| {
    let paths = fs::read_dir(path("saved")).unwrap().map(|entry| entry.unwrap().path());
    let grammars: BTreeSet<PathBuf> =
        paths.filter(|path| path.extension().is_some_and(|end| end == "solo")).collect();
    let samples: Vec<Sample> = grammars.iter().flat_map(|grammar| layouts(grammar)).collect();
    if is_recording() {
        samples.iter().for_each(Sample::record);
    }
    samples
});

pub fn path(relative: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/compatibility").join(relative)
}

pub fn is_recording() -> bool {
    std::env::var_os("SOLOMONOFF_RECORD").is_some()
}

pub fn unrecorded(name: &str) -> ! {
    let grammar = name.split('.').next().unwrap();
    panic!("{name} is not recorded; run `tests/compatibility/record {grammar}`")
}

fn layouts(grammar: &Path) -> Vec<Sample> {
    let stem = grammar.file_stem().unwrap().display();
    let sample = |name, attribute| Sample { name, grammar: grammar.to_owned(), attribute };
    if fs::read_to_string(grammar).unwrap().contains("#![optimize(") {
        return vec![sample(stem.to_string(), String::new())];
    }
    let in_layout = |layout| sample(format!("{stem}.{layout}"), format!("#![optimize({layout})]"));
    ["speed", "size"].map(in_layout).into()
}

impl Sample {
    pub fn compile(&self) -> Compiled {
        let text = format!("{} {}", self.attribute, fs::read_to_string(&self.grammar).unwrap());
        let grammar: Grammar = internal::named_text(text, "<sample>", path("saved"));
        // Left to itself, the planner would give a grammar this small a simpler plan.
        let compiled = match self.name.split(['-', '.']).next() {
            Some("chain") => internal::compile_cut(&grammar, Engine::default(), u64::MAX),
            Some("search") => internal::compile_on(&grammar, Engine::Search),
            Some("sparse") => internal::compile_on(&grammar, Engine::Sparse),
            Some("edits") => grammar.compile_with_edits(),
            _ => grammar.compile(),
        };
        compiled.unwrap_or_else(|errors| panic!("{}: {errors}", self.name))
    }

    fn path(&self) -> PathBuf {
        path(&format!("saved/{}.solt", self.name))
    }

    /// Writes only what is missing, so a new table is held to the results of the old one.
    fn record(&self) {
        if self.path().exists() {
            return;
        }
        let (compiled, results) = (self.compile(), self.grammar.with_extension("txt"));
        fs::write(self.path(), compiled.save()).unwrap();
        if !results.exists() {
            let text = compiled.as_text().map(results_of);
            fs::write(results, text.or(compiled.as_bytes().map(results_of)).unwrap()).unwrap();
        }
    }

    pub fn file(&self) -> Vec<u8> {
        fs::read(self.path()).unwrap_or_else(|_| unrecorded(&self.name))
    }

    /// Fails unless `table` gives the recorded results.
    pub fn check<T: Alphabet + ?Sized>(&self, table: TransducerRef<'_, T>) {
        let recorded = fs::read_to_string(self.grammar.with_extension("txt")).unwrap();
        let (name, today) = (&self.name, results_of(table));
        assert!(today.lines().eq(recorded.lines()), "{name} gave\n{recorded}\nand gives\n{today}");
    }
}

/// A line for each input, on which every call agrees. The long one reaches the loops that work by
/// blocks.
fn results_of<T: Alphabet + ?Sized>(table: TransducerRef<'_, T>) -> String {
    let line = |result: Result<Vec<u8>, Error>| match result {
        Ok(output) if output.len() > 1000 => format!("{} bytes, {}\n", output.len(), fnv(&output)),
        Ok(output) => format!("\"{}\"\n", output.escape_ascii()),
        Err(Error::Rejected { at }) => format!("rejected at {at}\n"),
        Err(other) => panic!("{other}"),
    };
    let mut lines = String::new();
    for input in ["", "one", "o1n2", TEXT, &TEXT.repeat(40)].map(str::as_bytes) {
        let whole = table.apply(T::of(input)).map(Into::into);
        let buffer = &mut vec![0; table.max_output_len(input.len()).min(1 << 20)];
        let into = table.apply_into(T::of(input), buffer).map(|output| output.as_ref().to_vec());
        assert_eq!(into, whole);
        assert_eq!(piped(input, 61, |from, to| table.pipe(from, to)), whole);
        assert_eq!(streamed(table, input, if input.len() > 1000 { 61 } else { 1 }, 1 << 16), whole);
        lines += &line(whole);
    }
    let mut tapes = [Vec::new(), Vec::new()];
    let result = table.apply_tapes(&[T::of(b"oe"), T::of(b"12")], &mut tapes);
    lines + &line(result.map(|()| tapes.concat()))
}
