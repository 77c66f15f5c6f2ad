//! rustfst, used as OpenFst is: compose the input with the grammar, and take the best path.

use crate::Result;
use rustfst::algorithms::compose::compose;
use rustfst::algorithms::shortest_path;
use rustfst::prelude::{CoreFst, EPS_LABEL, Label, Semiring, TropicalWeight, Trs, VectorFst};

pub type Graph = VectorFst<TropicalWeight>;

/// The grammar's labels are bytes, and its arcs must be sorted by their input.
pub fn rewrite(grammar: &Graph, input: &str) -> Result<String> {
    let labels: Vec<_> = input.bytes().map(Label::from).collect();
    let input: Graph = rustfst::utils::acceptor(&labels, TropicalWeight::one());
    let lattice: Graph = compose::<_, Graph, Graph, _, _, _>(&input, grammar)?;
    let path: Graph = shortest_path(&lattice)?;
    let (mut state, mut output) = (path.start().ok_or("rejected")?, Vec::new());
    while let Some(step) = path.get_trs(state)?.trs().first() {
        output.extend((step.olabel != EPS_LABEL).then_some(step.olabel as u8));
        state = step.nextstate;
    }
    Ok(String::from_utf8(output)?)
}
