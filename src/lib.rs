//! String rewriting that the compiler proves unambiguous.
#![no_std]
