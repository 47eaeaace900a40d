//! Where a problem leaves the decided fragment, and where an accepting run then proves nothing.
//!
//! The *decided fragment* is ALCOI⁺, and ALCOQ⁺ with at-most bounds over the closure of one role.

use super::nominals::Anchored;
use super::profile::{Profile, Sources};
use super::rule::Source;
use crate::logic::StatementId;

const TWO_BOUNDS: &str = "at-most restrictions over the closures of two roles";

const INVERSE_COUNTS: &str = "inverse roles together with counting";

fn statements(mut sources: Sources) -> Vec<StatementId> {
    sources.sort_unstable();
    sources
        .into_iter()
        .filter_map(|source| if let Source::Statement(id) = source { Some(id) } else { None })
        .collect()
}

impl Profile {
    /// The statements that use inverses together with counting, or bound the closures of two roles.
    pub fn undecidable(&self) -> Vec<StatementId> {
        let reasons = self
            .departures()
            .into_iter()
            .filter(|(reason, _)| [TWO_BOUNDS, INVERSE_COUNTS].contains(reason));
        statements(reasons.flat_map(|(_, sources)| sources).collect())
    }

    /// Each reason why the problem lies outside the decided fragment, with the statements to blame.
    pub fn departures(&self) -> Vec<(&'static str, Vec<Source>)> {
        let together = |one: &Sources, other: &Sources| {
            if one.is_empty() || other.is_empty() {
                Vec::new()
            } else {
                one.union(other).copied().collect()
            }
        };
        let listed = |sources: &Sources| sources.iter().copied().collect();
        let bounded =
            self.bounded.values().flatten().copied().filter(|_| self.bounded.len() > 1).collect();
        let mut reasons = vec![
            (TWO_BOUNDS, bounded),
            (INVERSE_COUNTS, together(&self.inverses, &self.counting)),
            ("role inclusions", listed(&self.hierarchy)),
            ("transitive roles", listed(&self.transitivity)),
            ("role chains, loops or forbidden edges", listed(&self.role_axioms)),
            ("data properties", listed(&self.data)),
        ];
        reasons.retain(|(_, sources)| !sources.is_empty());
        reasons.iter_mut().for_each(|(_, sources)| sources.sort_unstable());
        reasons
    }

    /// The statements because of which an accepted tree, with nothing weakened, may stand for no
    /// counter-model. This is `None` in more cases than the decided fragment has.
    pub fn gaps(
        &self,
        anchored: &Anchored,
        is_finite: bool,
        crowds_anchors: bool,
    ) -> Option<Vec<StatementId>> {
        let is_cyclic = anchored.has_cyclic_query();
        let counts_inverses = !self.inverses.is_empty() && !self.counting.is_empty();
        let counts_closures = !self.counted_closures.is_empty();
        let mixes = crowds_anchors
            || counts_inverses && (is_finite || !self.eventualities.is_empty() || counts_closures);
        let mut blamed = Sources::default();
        let mut blame =
            |applies: bool, sources: &Sources| blamed.extend(sources.iter().filter(|_| applies));
        blame(true, &self.role_axioms);
        blame(true, &self.counted_chains);
        blame(true, &self.data_joins);
        blame(true, &anchored.normal().rounded);
        blame(mixes, &self.inverses);
        blame(mixes, &self.counting);
        blame(is_cyclic || counts_closures, &self.hierarchy);
        blame(is_cyclic || counts_closures, &self.transitivity);
        self.bounded
            .values()
            .for_each(|sources| blame(is_finite && self.bounded.len() > 1, sources));
        (crowds_anchors || !blamed.is_empty()).then(|| statements(blamed))
    }
}
