//! The shared peers, and those that only this command races.

mod flookup;
mod porter;
mod rustfst;
pub mod toolkits;

pub use porter::porter;
pub use solomonoff_benches::peers::*;

use solomonoff_benches::Result;
use solomonoff_benches::contender::Contender;

pub fn none() -> Result<Vec<Contender>> {
    Ok(Vec::new())
}
