//! Finite counter-models: finding them, and making them small enough to read.

mod fold;
mod roles;
mod search;
mod shrink;

pub use fold::{Blueprint, Folded, fold};
pub use roles::close_roles;
pub use search::{Searched, search, search_up_to};
pub use shrink::shrink;
