//! What was written against a release keeps working. `README.md` says what is pinned.

mod compiler_api;
mod grammars;
mod recorded;
mod runtime_api;
mod tables;
