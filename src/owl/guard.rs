//! Keeps the parsing libraries from ending the process: by panic, or by running out of stack.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use super::Error;

/// Enough for [`MOST_NESTING`](super::MOST_NESTING) levels. Only what is used is ever touched.
const STACK: usize = 256 << 20;

thread_local! {
    static IS_CONTAINED: Cell<bool> = const { Cell::new(false) };
}

/// Runs the work on a large stack, and turns a panic into an error without printing it.
pub fn contained<T>(work: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let report = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            if !IS_CONTAINED.get() {
                report(panic);
            }
        }));
    });
    let outer = IS_CONTAINED.replace(true);
    let outcome =
        stacker::maybe_grow(STACK / 2, STACK, || panic::catch_unwind(AssertUnwindSafe(work)));
    IS_CONTAINED.set(outer);
    outcome.unwrap_or_else(|payload| {
        let text = payload.downcast_ref::<String>().map(String::as_str);
        let text = text.or(payload.downcast_ref::<&str>().copied()).unwrap_or("no reason given");
        Err(Error::new(format!("the library that handles this syntax failed: {text}"), None))
    })
}
