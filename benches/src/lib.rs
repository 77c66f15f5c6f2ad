//! What the benchmark commands share.

pub mod contender;
pub mod foma;
pub mod inputs;
pub mod peers;
pub mod process;
pub mod race;
pub mod report;
pub mod table;

pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;
