//! The engines behind the `solomonoff` crate.
#![no_std]
