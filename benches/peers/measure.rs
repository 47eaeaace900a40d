//! The time and peak memory of a whole process.

use std::fmt;
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::time::{Duration, Instant};

use wait4::Wait4;

/// A command is repeated until it has taken this long, or this many times.
const ENOUGH: Duration = Duration::from_secs(2);
const RUNS: usize = 11;
const LIMIT: Duration = Duration::from_secs(30);

#[derive(Clone, Copy)]
pub struct Cost {
    pub time: Duration,
    bytes: u64,
}

impl fmt::Display for Cost {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{:.3} s, {} MB", self.time.as_secs_f64(), self.bytes >> 20)
    }
}

/// Kills the process unless the returned value is dropped in time.
fn watchdog(process: u32) -> mpsc::Sender<()> {
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || {
        if receiver.recv_timeout(LIMIT) == Err(mpsc::RecvTimeoutError::Timeout) {
            _ = Command::new("kill").args(["-9", &process.to_string()]).status();
        }
    });
    sender
}

/// The run of median time, or `None` if the program is missing, fails or hangs.
pub fn measure(command: &mut Command) -> Option<Cost> {
    let mut costs: Vec<Cost> = Vec::new();
    while costs.len() < RUNS && costs.iter().map(|cost| cost.time).sum::<Duration>() < ENOUGH {
        let start = Instant::now();
        let child = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().ok()?;
        let _watchdog = watchdog(child.id());
        let used = child.wait4().ok()?;
        costs.push(
            used.status
                .success()
                .then(|| Cost { time: start.elapsed(), bytes: used.rusage.maxrss })?,
        );
    }
    costs.sort_by_key(|cost| cost.time);
    Some(costs[costs.len() / 2])
}
