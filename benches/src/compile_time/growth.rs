//! What ten times the dictionary costs, wherever it stands in a grammar.

use crate::Options;
use crate::cost::race;
use crate::grammar::Grammar;
use crate::row::{Amount::*, Row};
use solomonoff_benches::Result;

/// Each file in `grammars/`, and its table.
const GRAMMARS: [(&str, &str); 7] = [
    ("words", "typos.tsv"),
    ("lookup", "cmu.tsv"),
    ("growth/in-a-union", "typos.tsv"),
    ("growth/under-contexts", "typos.tsv"),
    ("growth/any-case", "typos.tsv"),
    ("growth/over-cjk", "STPhrases.tsv"),
    ("growth/before-a-stage", "typos.tsv"),
];

pub fn rows(options: &Options) -> Result<Vec<Row>> {
    let tool = options.tool()?;
    let mut rows = Vec::new();
    for (file, table) in GRAMMARS.into_iter().filter(|(file, _)| options.wants(file)) {
        let name = file.trim_start_matches("growth/");
        let (tenth, whole) = (Grammar::new(file, table, 10)?, Grammar::new(file, table, 1)?);
        if let Some(refusal) = tool.refusal(&whole.file)? {
            rows.push(Row::failed(&format!("{name}, whole table"), refusal));
            continue;
        }
        // The budget grows with the tables, so the smaller grammar may be the one that is refused.
        if let Some(refusal) = tool.refusal(&tenth.file)? {
            rows.push(Row::failed(&format!("{name}, a tenth of the table"), refusal));
            continue;
        }
        let [small, large] =
            race(options.rounds(), [&|| tool.compile(&tenth.file), &|| tool.compile(&whole.file)])?;
        let row = |what, large, small| {
            Row::alone(&format!("{name}, whole table: {what}"), large).against(
                "a tenth of it",
                small,
                13.0,
            )
        };
        rows.push(row("time", Seconds(large.seconds), Seconds(small.seconds)));
        rows.push(row("memory", Bytes(large.peak_bytes), Bytes(small.peak_bytes)));
    }
    Ok(rows)
}
