//! Signs of life on a terminal. A quick job shows none.

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};
use std::io::{IsTerminal, stderr, stdout};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

const PATIENCE: Duration = Duration::from_millis(500);
const TICK: Duration = Duration::from_millis(100);

fn styled(bar: ProgressBar, template: &str) -> ProgressBar {
    let style = ProgressStyle::with_template(template).unwrap_or_else(|_| bar.style());
    bar.with_style(style).with_finish(ProgressFinish::AndClear)
}

/// Shows a spinner while `work` runs.
pub fn during<T>(activity: &'static str, work: impl FnOnce() -> T) -> T {
    if !stderr().is_terminal() {
        return work();
    }
    std::thread::scope(|scope| {
        let (_working, done) = mpsc::channel::<()>();
        scope.spawn(move || {
            let spinner = styled(ProgressBar::new_spinner(), "{spinner} {msg} {elapsed}");
            let (spinner, mut wait) = (spinner.with_message(activity), PATIENCE);
            while done.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
                spinner.tick();
                wait = TICK;
            }
        });
        work()
    })
}

/// How much of a file has been read. It stays hidden where it would mix with the output.
pub struct Meter {
    bar: ProgressBar,
    /// Whether it is yet to be shown.
    waiting: bool,
}

impl Meter {
    /// `size` is unknown for a pipe, whose pace is somebody else's.
    pub fn new(name: &str, size: Option<u64>) -> Meter {
        let bar = ProgressBar::with_draw_target(size, ProgressDrawTarget::hidden());
        let bar = styled(bar, "{msg} {wide_bar} {bytes}/{total_bytes} {eta}");
        let waiting = size.is_some() && stderr().is_terminal() && !stdout().is_terminal();
        Meter { bar: bar.with_message(name.to_owned()), waiting }
    }

    pub fn advance(&mut self, bytes: usize) {
        self.bar.inc(bytes as u64);
        if self.waiting && self.bar.elapsed() > PATIENCE {
            self.waiting = false;
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
        }
    }

    /// Takes the bar off the screen while `write` writes there.
    pub fn suspend(&self, write: impl FnOnce()) {
        self.bar.suspend(write);
    }
}
