//! `solomonoff learn`.

use crate::arguments::Learn;
use crate::outcome::{Outcome, Status, print};
use crate::{progress, report};
use solomonoff_compiler::internal::{self, TableOptions};

pub fn learn(arguments: &Learn) -> Outcome {
    let options = TableOptions {
        skip: arguments.skip,
        columns: arguments.columns,
        separator: arguments.separator.clone(),
        comment: arguments.comment.clone(),
        value_separator: arguments.value_separator.clone(),
        quotes: arguments.quotes,
        trim: arguments.trim,
    };
    let learn = || internal::learn_with(&arguments.samples, options, arguments.domain.as_deref());
    let (grammar, warnings) = progress::during("learning", learn)?;
    report::warnings(&warnings);
    print(grammar).map(|()| Status::Success)
}
