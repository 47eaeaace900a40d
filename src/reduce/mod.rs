//! The paper's reductions, each a function from one stage's type to the next.
//!
//! ```text
//! KnowledgeBase ─normalise→ Normal ─stickify→ Sticky ─eliminate_nominals→ Anchored
//!               ─eliminate_roles→ Labelled ─localize→ Localized
//! ```

mod departures;
mod describe;
mod forms;
mod fragment;
mod hierarchy;
mod labels;
mod localize;
mod nominals;
mod normalise;
mod profile;
mod rule;
mod stickify;

pub use describe::{Describer, FreshNames, Guesses, Writer};
pub use forms::{count_walks, fragments, localizations, normalized, without_plus};
pub use fragment::Fragment;
pub use labels::{Labelled, as_flow, eliminate_roles};
pub use localize::{Ending, Localized, localize};
pub use nominals::{Anchored, Precision, eliminate_nominals};
pub use normalise::{Member, Normal, normalise};
pub use profile::Profile;
pub use rule::{Derived, Meaning, RegionId, Rule, Source, Symbols};
pub use stickify::{Sticky, stickify};
