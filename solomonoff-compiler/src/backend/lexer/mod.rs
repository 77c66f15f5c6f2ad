//! A lexer's plan as pieces of Rust, which the macro puts together with the user's own tokens.
//!
//! The pieces name what the macro provides: `__runtime` and `__lexer`, the runtime's modules;
//! `__TABLE_BYTES`; `__bytes`, the input; and `__start` and `__end`, the ends of the token.

mod branches;
mod code;
mod order;
mod statics;

use crate::plan::draft::{Gaze, Layout};
use crate::plan::lexer::{FIRST_VALUE, LexerPlan, Place, SKIPPED};
use crate::program::Block;
use std::fmt;

/// See the module.
#[derive(Debug)]
pub struct LexerSource {
    /// Whether the input is `[u8]`.
    pub over_bytes: bool,
    /// Empty if no piece names it.
    pub table: Vec<u8>,
    /// Items and statements that run once.
    pub setup: String,
    /// The arm that matches at `__start`, and its end. The arm is 0 if there is none.
    pub scan: String,
    /// Whether `scan` is code, and not a call of the table.
    pub is_direct: bool,
    /// The arm of a token that has no value.
    pub skipped: u32,
    /// The other arms.
    pub arms: Vec<ArmSource>,
}

/// An arm that has a value.
#[derive(Debug)]
pub struct ArmSource {
    /// What `scan` gives for it.
    pub number: u32,
    /// Where its block starts in the macro's text.
    pub block_at: usize,
    /// Statements that its captures need.
    pub setup: String,
    /// The name, the start and the end of each capture.
    pub captures: Vec<(String, [Place; 2])>,
}

pub(crate) fn source(plan: &LexerPlan, arms: &[Block], optimize_size: bool) -> LexerSource {
    let lexer = &plan.draft;
    let direct = (!optimize_size).then(|| code::write(plan)).flatten();
    let far = usize::from(lexer.contexts.is_some());
    let scans = direct.is_none() || plan.tags > 0;
    let needs_scanner = scans || plan.runs + far > 0;
    let (mut setup, mut table) = (String::new(), Vec::new());
    if needs_scanner || direct.as_ref().is_some_and(|code| code.asks_classes) {
        // Beside direct code, the rows serve only input that would otherwise take quadratic time.
        let layout = |is_hot| if is_hot && !optimize_size { Layout::Speed } else { Layout::Size };
        table = lexer
            .encode(layout(scans || lexer.tokens.gazes.contains(&Gaze::Behind)), layout(scans));
        setup += "static __TABLE: __runtime::Table<'static> = __runtime::constant::table(__TABLE_BYTES);";
    }
    if needs_scanner {
        let runs = plan.runs;
        setup += &format!(
            "let mut __scanner = __lexer::Scanner::<{runs}, {far}>::new(&__TABLE, __bytes);"
        );
    }
    setup.extend(direct.as_ref().map(|code| &code.statics[..]));
    LexerSource {
        over_bytes: lexer.alphabet.over_bytes,
        table,
        setup,
        is_direct: direct.is_some(),
        scan: direct.map_or("__scanner.token(__start)".to_owned(), |code| code.scan),
        skipped: SKIPPED,
        arms: arms.iter().enumerate().filter_map(|(index, arm)| of_arm(plan, index, arm)).collect(),
    }
}

fn of_arm(plan: &LexerPlan, index: usize, arm: &Block) -> Option<ArmSource> {
    let places = &plan.captures[index];
    let names = arm.captures.iter().map(|(name, _)| name.clone());
    let setup = match places.as_flattened().iter().any(|it| matches!(it, Place::Followed(_))) {
        true => {
            format!("let __tags = __scanner.tags::<{}, {}>(__start, __end);", plan.slots, plan.tags)
        }
        false => String::new(),
    };
    Some(ArmSource {
        number: FIRST_VALUE + index as u32,
        block_at: arm.code?.start as usize,
        setup,
        captures: names.zip(places.iter().copied()).collect(),
    })
}

/// As an expression for its offset in the input.
impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Place::AfterStart(0) => f.write_str("__start"),
            Place::BeforeEnd(0) => f.write_str("__end"),
            Place::AfterStart(bytes) => write!(f, "__start + {bytes}"),
            Place::BeforeEnd(bytes) => write!(f, "__end - {bytes}"),
            Place::Followed(tag) => write!(f, "__tags[{tag}]"),
        }
    }
}
