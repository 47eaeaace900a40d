//! A line on standard error that tells how a long command is getting on.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::budget::Monitor;
use crate::session::count;

const DELAY: Duration = Duration::from_millis(500);
const INTERVAL: Duration = Duration::from_millis(100);

/// Shows progress from half a second after its start until it is dropped.
pub struct Progress {
    bar: ProgressBar,
    /// The thread that draws, and the channel whose closing stops it.
    worker: Option<(mpsc::Sender<()>, JoinHandle<()>)>,
}

impl Progress {
    pub fn start(command: &'static str, monitor: Arc<Monitor>) -> Option<Self> {
        let style = ProgressStyle::with_template("{wide_msg}").ok()?;
        let bar = ProgressBar::hidden().with_style(style);
        let (alive, stopped) = mpsc::channel();
        let (drawn, start) = (bar.clone(), Instant::now());
        let draw = move || {
            if stopped.recv_timeout(DELAY) == Err(RecvTimeoutError::Timeout) {
                drawn.set_draw_target(ProgressDrawTarget::stderr());
                drawn.set_message(status(command, start.elapsed(), &monitor));
                while stopped.recv_timeout(INTERVAL) == Err(RecvTimeoutError::Timeout) {
                    drawn.set_message(status(command, start.elapsed(), &monitor));
                }
                drawn.finish_and_clear();
            }
        };
        Some(Self { bar, worker: Some((alive, std::thread::Builder::new().spawn(draw).ok()?)) })
    }

    /// Takes the line away while something else is written.
    pub fn suspend(&self, write: impl FnOnce()) {
        self.bar.suspend(write);
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((alive, thread)) = self.worker.take() {
            drop(alive);
            _ = thread.join();
        }
    }
}

fn status(command: &str, elapsed: Duration, monitor: &Monitor) -> String {
    let mut parts = vec![format!("{command}: {:.1} s", elapsed.as_secs_f64())];
    for (counter, noun) in [(&monitor.types, "type"), (&monitor.lemmas, "lemma")] {
        let number = counter.load(Relaxed);
        parts.extend((number > 0).then(|| count(number as usize, noun)));
    }
    let size = monitor.domain_size.load(Relaxed);
    parts.extend((size > 0).then(|| format!("models of size {size}")));
    parts.join(", ") + " (Ctrl-C stops)"
}
