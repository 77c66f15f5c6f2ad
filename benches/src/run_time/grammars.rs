//! The grammars under test, compiled by the macro.

use solomonoff::{Transducer, transducer};

pub static ESCAPE: Transducer = transducer!(include("grammars/escape.solo"));
pub static TRANSLIT: Transducer = transducer!(include("grammars/translit.solo"));
pub static SUBSTRINGS: Transducer = transducer!(include("grammars/substrings.solo"));
pub static WORDS: Transducer = transducer!(include("grammars/words.solo"));
pub static DATES: Transducer = transducer!(include("grammars/dates.solo"));
pub static REORDER_DATES: Transducer = transducer!(include("grammars/reorder-dates.solo"));
pub static THOUSANDS: Transducer = transducer!(include("grammars/thousands.solo"));
pub static LOOKUP: Transducer = transducer!(include("grammars/lookup.solo"));

pub static ESCAPE_WEIGHTS: Transducer = transducer!(include("grammars/escape-weights.solo"));
pub static TRANSLIT_WEIGHTS: Transducer = transducer!(include("grammars/translit-weights.solo"));
pub static THOUSANDS_PLAIN: Transducer = transducer!(include("grammars/thousands-plain.solo"));

pub static NUMBERS: Transducer = transducer!(include("../examples/grammars/numbers.solo"));
pub static PORTER: Transducer = transducer!(include("../examples/grammars/porter.solo"));
