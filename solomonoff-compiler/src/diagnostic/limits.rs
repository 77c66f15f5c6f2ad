//! Every limit of the compiler. They count things, never time, so they are the same on every
//! machine. `docs/limits.md` states them for users.

/// Brackets and calls open at once in one file.
pub(crate) const NESTING: usize = 256;
/// Depth of an expression once its definitions are substituted.
pub(crate) const DEPTH: u32 = 4096;
/// Nodes and operands that calls of definitions and repeated uses of rules may add.
pub(crate) const EXPANSION: usize = 1_000_000;
/// Errors, and warnings, that reading a grammar reports.
pub(crate) const DIAGNOSTICS: usize = 100;
/// Files that include one another in a chain.
pub(crate) const INCLUDE_DEPTH: usize = 64;
/// Size of a grammar or table file.
pub(crate) const FILE_BYTES: u64 = 256 << 20;
/// Magnitude of a written weight. Sums at one place are checked against `i32`.
pub(crate) const WEIGHT: i32 = 1_000_000_000;
/// Default of `#![limit(states = N)]`.
pub(crate) const STATES: u64 = 1_000_000;
/// The largest value of `#![limit(states = N)]`; state ids are `u32`.
pub(crate) const MOST_STATES: u64 = 1_000_000_000;
/// Each symbol written out in a literal or a table is granted a state on top of the limit, so that
/// a grammar is never refused only for having a large lexicon. The first ones are granted this many.
pub(crate) const STATES_PER_EARLY_SYMBOL: u64 = 16;
/// There is one such symbol for this many states of the limit. If all were, a large lexicon would
/// buy minutes of work for a product that is bound to be refused.
pub(crate) const STATES_PER_EARLY_GRANT: u64 = 12;
/// Steps of work, over all passes, for each state granted.
pub(crate) const STEPS_PER_STATE: u64 = 24;
/// Edges that one automaton may have beyond its limit of states. A large lexicon is granted a lot
/// of work, and this keeps one product from spending it all on memory.
pub(crate) const EXTRA_EDGES: u64 = 12_000_000;
/// Steps of merging in one `learn`, for each state of the limit. Its work is quadratic by nature.
pub(crate) const LEARNING_STEPS_PER_STATE: u64 = 1000;
/// Offsets that a lexer keeps on the stack while it follows the captures of a token.
pub(crate) const CAPTURE_PLACES: usize = 4096;
/// Failed tries that a lexer remembers, to stay linear.
pub(crate) const FAILED_TRIES: usize = 256;
/// Stack of the thread that compiles, enough for [`DEPTH`] in an unoptimised build.
pub(crate) const STACK_BYTES: usize = 128 << 20;
