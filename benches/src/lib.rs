//! What the two benchmark commands share.

pub mod foma;
pub mod inputs;
pub mod process;
pub mod table;

pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;
