//! What the readers' targets share.

mod check;
mod folder;

pub use check::check;
pub use folder::{could_leave_folder, grammar, write};
