//! An SVG bar chart of our speed over the fastest peer's.

use solomonoff_benches::report::Outcome;
use std::fmt::{self, Display};

const WIDTH: f64 = 760.0;
const ROW: f64 = 22.0;
const TOP: f64 = 44.0;
/// Where the bars start, after the workloads' names.
const LEFT: f64 = 150.0;
/// The longest bar, which leaves room for a label after it.
const SPAN: f64 = 400.0;

pub struct Chart<'a>(pub &'a [Outcome]);

impl Display for Chart<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bars: Vec<_> = (self.0.iter())
            .filter_map(|row| Some((&row.heading.name, row.ratio()?, row.fastest_peer()?.name)))
            .collect();
        let unit = SPAN / bars.iter().map(|&(_, ratio, _)| ratio).fold(1.0, f64::max);
        let bottom = TOP + ROW * bars.len() as f64;
        let (height, level) = (bottom + ROW, LEFT + unit);

        writeln!(
            f,
            r##"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" font-family="sans-serif" font-size="13">
<rect width="100%" height="100%" fill="#fff"/>
<text x="{LEFT}" y="24" font-weight="bold">Speed relative to the fastest peer (longer is better)</text>
<path d="M{level:.1} {TOP}V{bottom}" stroke="#999" stroke-dasharray="3"/>
<text x="{level:.1}" y="{bottom}" dy="14" text-anchor="middle">1×</text>"##
        )?;
        for (row, (name, ratio, peer)) in bars.into_iter().enumerate() {
            let (y, length) = (TOP + ROW * row as f64, ratio * unit);
            let label = level.max(LEFT + length);
            let colour = if ratio >= 1.0 { "#2b7bba" } else { "#e08a2e" };
            writeln!(
                f,
                r#"<text x="{LEFT}" y="{y}" dx="-8" dy="12" text-anchor="end">{name}</text>
<rect x="{LEFT}" y="{y}" width="{length:.1}" height="16" fill="{colour}"/>
<text x="{label:.1}" y="{y}" dx="6" dy="12">{ratio:.2}× {peer}</text>"#
            )?;
        }
        writeln!(f, "</svg>")
    }
}
