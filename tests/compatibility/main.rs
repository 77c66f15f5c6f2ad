//! What was written against a release keeps working. `README.md` says what is pinned.

mod compiler_api;
mod exercise;
mod exported;
mod grammars;
mod recorded;
mod runtime_api;
mod samples;
mod saved;
mod tables;
