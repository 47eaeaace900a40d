//! The paper's reductions, each a function from one stage's type to the next.
//!
//! ```text
//! KnowledgeBase ─normalise→ Normal ─stickify→ Sticky ─eliminate_nominals→ Anchored
//!               ─eliminate_roles→ Labelled ─localize→ Localized
//! ```

mod describe;
mod fragment;
mod hierarchy;
mod labels;
mod localize;
mod nominals;
mod normalise;
mod profile;
mod rule;
mod stickify;

pub use describe::Describer;
pub use describe::{FreshNames, Guesses, Writer, add_variable};
pub use fragment::Fragment;
pub use labels::Labelled;
pub use labels::as_flow;
pub use labels::eliminate_roles;
pub use localize::Ending;
pub use localize::{Localized, localize};
pub use nominals::Anchored;
pub use nominals::{Precision, eliminate_nominals};
pub use normalise::{Member, Normal, normalise};
pub use profile::Profile;
pub use rule::Meaning;
pub use rule::Source;
pub use rule::{Derived, Rule, Symbols};
pub use stickify::{Sticky, stickify};
