//! The `solomonoff` command.

fn main() {}
