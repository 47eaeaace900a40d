//! Finite counter-models: finding them, and making them small enough to read.

mod decomposition;
mod fold;

mod roles;
mod search;
mod shrink;

pub use decomposition::{Bag, Decomposition, Entry, Port, Typer, decompose, is_well_connected};
pub use fold::{Blueprint, FoldStep, Folded, fold};

pub use roles::close_roles;
#[cfg(test)]
pub use search::search_up_to;
pub use search::{Searched, search};
pub use shrink::shrink;
