//! The worst ratio and the geometric mean, against their targets.

use crate::job::Cut;
use solomonoff_benches::report::Outcome;
use solomonoff_benches::table::Table;

const MEAN_MUST_REACH: f64 = 2.0;

/// A line for each family, for each size of input, and for all the rows.
pub fn of(outcomes: &[Outcome]) -> Table {
    let mut table =
        Table::new(&["Rows", "Count", "Missed", "Worst", "Best", "Geometric mean", "Result"]);
    let family = |row: &Outcome| row.heading.name.split('/').next().map(str::to_owned);
    for rows in outcomes.chunk_by(|a, b| family(a) == family(b)) {
        push(&mut table, &family(&rows[0]).unwrap_or_default(), rows.iter());
    }
    for cut in Cut::ALL {
        let suffix = format!("/{}", cut.name());
        push(
            &mut table,
            &suffix,
            outcomes.iter().filter(|row| row.heading.name.ends_with(&suffix)),
        );
    }
    push(&mut table, "all", outcomes.iter());
    table
}

fn push<'a>(table: &mut Table, name: &str, rows: impl Iterator<Item = &'a Outcome>) {
    let mut rows: Vec<_> = rows.filter_map(|row| Some((row.ratio()?, row))).collect();
    rows.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (Some(worst), Some(best)) = (rows.first(), rows.last()) else { return };

    let mean = (rows.iter().map(|(ratio, _)| ratio.ln()).sum::<f64>() / rows.len() as f64).exp();
    let missed = rows.iter().filter(|(_, row)| row.missed()).count();
    let named = |(ratio, row): &(f64, &Outcome)| format!("{ratio:.2}× {}", row.heading.name);
    let verdict = |reached| if reached { "reached" } else { "missed" };
    table.push([
        name.to_owned(),
        rows.len().to_string(),
        missed.to_string(),
        named(worst),
        named(best),
        format!("{mean:.2}×"),
        format!(
            "worst {}; mean of {MEAN_MUST_REACH}× {}",
            verdict(missed == 0),
            verdict(mean >= MEAN_MUST_REACH)
        ),
    ]);
}
