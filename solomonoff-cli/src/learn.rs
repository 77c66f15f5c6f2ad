//! `solomonoff learn`.

use crate::arguments::Learn;
use crate::outcome::{Outcome, Status, print};
use crate::progress;
use solomonoff_compiler::internal;

pub fn learn(Learn { samples, domain, skip, columns }: &Learn) -> Outcome {
    let learn = || internal::learn(samples, *skip, *columns, domain.as_deref());
    print(progress::during("learning", learn)?).map(|()| Status::Success)
}
