//! Chains of rules, as one grammar: what it costs to compile, and how it runs beside its stages.

use crate::Options;
use crate::cost::{self, race};
use crate::row::{Amount::*, Row};
use solomonoff_benches::contender::Contender;
use solomonoff_benches::process::{home, scratch, stdout};
use solomonoff_benches::{Result, inputs, race};
use solomonoff_compiler::{Compiled, Grammar};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// Each file in `grammars/`, its input, and whether `opencc` has a conversion of the same name.
const CASCADES: [(&str, &str, bool); 9] = [
    ("cascades/lower-typos", "misspelt.txt", false),
    ("cascades/typos-numbers", "misspelt.txt", false),
    ("cascades/cjk-then-letter", "chinese.txt", false),
    ("cascades/lower-typos-phones", "misspelt.txt", false),
    ("cascades/s2t", "chinese.txt", true),
    ("cascades/s2tw", "chinese.txt", true),
    ("cascades/s2hk", "chinese.txt", true),
    ("cascades/t2s", "traditional.txt", true),
    ("s2twp", "chinese.txt", true),
];

pub fn rows(options: &Options) -> Result<Vec<Row>> {
    let mut rows = Vec::new();
    for (file, input, in_opencc) in CASCADES.into_iter().filter(|(file, ..)| options.wants(file)) {
        let name = file.trim_start_matches("cascades/");
        let cascade = Cascade { name, file: home().join(format!("grammars/{file}.solo")), input };
        rows.extend(cascade.rows(in_opencc, options).map_err(|error| format!("{name}: {error}"))?);
    }
    Ok(rows)
}

struct Cascade {
    name: &'static str,
    file: PathBuf,
    input: &'static str,
}

impl Cascade {
    fn rows(&self, in_opencc: bool, options: &Options) -> Result<Vec<Row>> {
        let (name, tool) = (self.name, options.tool()?);
        if let Some(refusal) = tool.refusal(&self.file)? {
            return Ok(vec![Row::failed(name, refusal)]);
        }
        let [cost] = race(options.rounds(), [&|| tool.compile(&self.file)])?;
        let time = Row::alone(&format!("{name}: compiling"), Seconds(cost.seconds));
        let memory = Row::alone(&format!("{name}: peak memory"), Bytes(cost.peak_bytes));
        let mut rows = vec![
            time.against("limit", Seconds(2.0), 1.0),
            memory.against("limit", Bytes(500_000_000), 1.0),
            self.beside_its_stages(options)?,
        ];
        if in_opencc {
            rows.extend(self.beside_opencc(options)?);
        }
        Ok(rows)
    }

    /// Both are whole commands, so ours includes compiling, and OpenCC's loading its tables.
    fn beside_opencc(&self, options: &Options) -> Result<[Row; 2]> {
        let (name, input) = (self.name, inputs::path(self.input)?);
        let (mut ours, mut opencc) = (options.tool()?.command(), Command::new("opencc"));
        ours.args(["run", "--whole"]).arg(&self.file).arg(&input);
        opencc.args(["-c", name, "-i"]).arg(&input);
        race::same(&stdout(&mut ours)?, "opencc", &stdout(&mut opencc)?)?;

        let [ours, opencc] =
            race(options.rounds(), [&|| cost::once(&ours), &|| cost::once(&opencc)])?;
        let row = |what, ours| Row::alone(&format!("{name}: compiling and running, {what}"), ours);
        Ok([
            row("time", Seconds(ours.seconds)).against("opencc", Seconds(opencc.seconds), 1.0),
            row("memory", Bytes(ours.peak_bytes)).against("limit", Bytes(500_000_000), 1.0),
        ])
    }

    /// This uses the compiler that is linked in, whichever command is measured.
    fn beside_its_stages(&self, options: &Options) -> Result<Row> {
        let job = format!("{}: running", self.name);
        let whole = match Grammar::from_file(&self.file).compile() {
            Ok(whole) => whole,
            Err(_) => return Ok(Row::failed(&job, "refused by the linked compiler")),
        };
        let mut ours = in_turn("solomonoff", vec![whole]);
        let mut by_hand = [in_turn("its stages by hand", stages(&self.file)?)];
        let inputs = [inputs::read(self.input)?];
        race::check(&inputs, &mut ours, &mut by_hand)?;

        let [by_hand] = by_hand;
        let rounds = race::Rounds::new(3 * options.rounds());
        let times = race::best_times(&inputs, &mut [ours, by_hand], rounds)?;
        let [ours, by_hand] = [times[0], times[1]].map(|time| Seconds(time.as_secs_f64()));
        Ok(Row::alone(&job, ours).against("its stages by hand", by_hand, 1.1))
    }
}

fn in_turn(name: &'static str, stages: Vec<Compiled>) -> Contender {
    Contender::new(name, move |input, out| {
        for (place, stage) in stages.iter().enumerate() {
            let input = if place == 0 { input } else { out.as_str() };
            *out = stage.apply(input).expect("each stage accepts any text");
        }
    })
}

/// Compiles each stage alone. In the file, each has a line, and all but the first start with `>>`.
fn stages(file: &Path) -> Result<Vec<Compiled>> {
    // The copies are in another folder, from which relative paths would miss.
    let folder = file.parent().ok_or("the grammar has no folder")?.display();
    let source = fs::read_to_string(file)?.replace("\"../", &format!("\"{folder}/../"));
    let (head, rest) = source.split_once("\n    >> ").ok_or("the grammar has one stage")?;
    let (definitions, first) = head.rsplit_once('\n').unwrap_or(("", head));
    let compile = |stage| {
        let copy = scratch("stage.solo")?;
        fs::write(&copy, format!("{definitions}\n{stage}"))?;
        Ok(Grammar::from_file(copy).compile()?)
    };
    std::iter::once(first).chain(rest.split("\n    >> ")).map(compile).collect()
}
