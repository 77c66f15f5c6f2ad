//! The procedural macros behind the `solomonoff` crate.
