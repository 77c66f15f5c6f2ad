//! How a command ends.

use solomonoff_compiler::Errors;
use std::fmt::Display;
use std::io::{self, Write};

/// The exit status. Of several, the greatest stands.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    #[default]
    Success = 0,
    Rejected = 1,
    Failed = 2,
}

pub enum Failure {
    Grammar(Errors),
    /// A bad file or call.
    Message(String),
    /// Nobody reads the output any more, which is no error. The status is that of the work so far.
    ClosedPipe(Status),
}

pub type Outcome<T = Status> = Result<T, Failure>;

impl Failure {
    pub fn reading(name: impl Display, error: &io::Error) -> Failure {
        Failure::Message(format!("cannot read {name}: {error}"))
    }

    pub fn writing(name: impl Display, error: &io::Error) -> Failure {
        Failure::Message(format!("cannot write {name}: {error}"))
    }

    /// The same failure after work that had this status, which a closed pipe must not hide.
    pub fn after(self, status: Status) -> Failure {
        match self {
            Failure::ClosedPipe(own) => Failure::ClosedPipe(own.max(status)),
            other => other,
        }
    }

    pub fn printing(error: io::Error) -> Failure {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Failure::ClosedPipe(Status::Success),
            _ => Failure::Message(format!("cannot write the output: {error}")),
        }
    }
}

impl From<Errors> for Failure {
    fn from(errors: Errors) -> Failure {
        Failure::Grammar(errors)
    }
}

/// Writes to standard output at once. Unlike `print!`, it does not panic when that fails.
pub fn print(bytes: impl AsRef<[u8]>) -> Outcome<()> {
    let mut out = io::stdout().lock();
    out.write_all(bytes.as_ref()).and_then(|()| out.flush()).map_err(Failure::printing)
}
