//! What a computation may spend, and why it stopped.
//!
//! Every loop that can run long calls [`Budget::spend`]. Work is counted in *ticks* of about ten
//! nanoseconds. Ticks are the same from run to run, so choices that depend on them are too.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

/// The clock and the interrupt flag are read once in this many ticks.
const POLL_INTERVAL: u64 = 10_000;
const MEMORY_INTERVAL: Duration = Duration::from_millis(20);
/// Fewer bytes than this are granted unseen, so that small things still work at the limit.
const NEGLIGIBLE_BYTES: usize = 4 << 20;

/// The limit that ended a computation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Stop {
    #[error("the time limit was reached")]
    Time,
    #[error("the memory limit was reached")]
    Memory,
    #[error("interrupted")]
    Interrupt,
    #[error("the work limit was reached")]
    Work,
}

/// What a running computation and the shell share across threads.
#[derive(Debug, Default)]
pub struct Monitor {
    /// Set to end the computation.
    pub interrupted: AtomicBool,
    /// The types that the automaton has picked.
    pub types: AtomicU64,
    /// The lemmas that the automaton has learned.
    pub lemmas: AtomicU64,
    /// The domain size that the search is trying.
    pub domain_size: AtomicU64,
}

/// One thread's allowance of time, memory and ticks.
#[derive(Debug)]
pub struct Budget {
    deadline: Option<Instant>,
    memory: Option<usize>,
    monitor: Arc<Monitor>,
    /// The tick limit that another thread may lower.
    cutoff: Arc<AtomicU64>,
    /// The tick limit of the innermost [`Budget::within`].
    limit: Cell<u64>,
    ticks: Cell<u64>,
    next_poll: Cell<u64>,
    memory_read: Cell<Instant>,
}

impl Budget {
    /// A budget that starts now. `memory` bounds the resident bytes of the process.
    pub fn new(time: Option<Duration>, memory: Option<usize>, monitor: Arc<Monitor>) -> Self {
        let now = Instant::now();
        Self {
            deadline: time.and_then(|time| now.checked_add(time)),
            memory,
            monitor,
            cutoff: Arc::new(AtomicU64::new(u64::MAX)),
            limit: Cell::new(u64::MAX),
            ticks: Cell::new(0),
            next_poll: Cell::new(0),
            memory_read: Cell::new(now),
        }
    }

    pub fn unlimited() -> Self {
        Self::new(None, None, Arc::default())
    }

    /// A budget for another thread: the same deadline and interrupt, and ticks of its own.
    pub fn fork(&self) -> Self {
        let mut fork = Self::new(None, self.memory, Arc::clone(&self.monitor));
        fork.deadline = self.deadline;
        fork.limit.set(self.limit.get().saturating_sub(self.ticks()));
        fork
    }

    /// The handle by which another thread lowers this budget's tick limit.
    pub fn cutoff(&self) -> Arc<AtomicU64> {
        Arc::clone(&self.cutoff)
    }

    pub fn monitor(&self) -> &Monitor {
        &self.monitor
    }

    pub fn ticks(&self) -> u64 {
        self.ticks.get()
    }

    /// Counts work, and says whether to stop.
    #[inline]
    pub fn spend(&self, ticks: usize) -> Result<(), Stop> {
        let total = self.ticks.get().saturating_add(ticks as u64);
        self.ticks.set(total);
        if total < self.next_poll.get() { Ok(()) } else { self.poll() }
    }

    /// Says whether about this many more bytes fit, before work that cannot be stopped midway.
    pub fn afford(&self, bytes: usize) -> Result<(), Stop> {
        if bytes < NEGLIGIBLE_BYTES { Ok(()) } else { self.check_memory(bytes) }
    }

    /// Says whether to stop, with the memory read anew.
    pub fn check(&self) -> Result<(), Stop> {
        self.poll().and_then(|()| self.check_memory(0))
    }

    fn check_memory(&self, more: usize) -> Result<(), Stop> {
        let used = || memory_stats::memory_stats().map_or(0, |used| used.physical_mem);
        let is_past = self.memory.is_some_and(|limit| used().saturating_add(more) > limit);
        if is_past { Err(Stop::Memory) } else { Ok(()) }
    }

    /// Runs `work` for at most `ticks` more ticks. `None` means that it needed more.
    pub fn within<T>(
        &self,
        ticks: u64,
        work: impl FnOnce() -> Result<T, Stop>,
    ) -> Result<Option<T>, Stop> {
        let outer = self.limit.get();
        self.limit.set(outer.min(self.ticks().saturating_add(ticks)));
        let outcome = work();
        self.limit.set(outer);
        match outcome {
            Err(Stop::Work) => self.poll().map(|()| None),
            other => other.map(Some),
        }
    }

    #[cold]
    fn poll(&self) -> Result<(), Stop> {
        let now = Instant::now();
        if self.monitor.interrupted.load(Relaxed) {
            return Err(Stop::Interrupt);
        }
        if self.deadline.is_some_and(|deadline| now >= deadline) {
            return Err(Stop::Time);
        }
        if self.ticks() > self.limit.get().min(self.cutoff.load(Relaxed)) {
            return Err(Stop::Work);
        }
        if now >= self.memory_read.get() + MEMORY_INTERVAL {
            self.check_memory(0)?;
            self.memory_read.set(now);
        }
        self.next_poll.set(self.ticks().saturating_add(POLL_INTERVAL));
        Ok(())
    }
}

/// Runs one level of a recursion over user input, on more stack if little is left.
#[inline]
pub fn deeper<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 * 1024, 4 * 1024 * 1024, level)
}
