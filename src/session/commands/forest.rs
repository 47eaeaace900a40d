//! Classes drawn as a tree, one line each.

use crate::index::{Map, Set};
use crate::logic::NameId;
use crate::session::{Call, Report, count};
use crate::syntax::Style;

/// A forest whose nodes may have several parents.
pub(super) struct Forest {
    pub(super) roots: Vec<NameId>,
    pub(super) children: Map<NameId, Vec<NameId>>,
    pub(super) labels: Map<NameId, String>,
}

impl Forest {
    /// One line for each place of a node. Its children are shown under the first.
    pub(super) fn show(mut self, top: Option<String>, call: &Call, report: &mut Report) {
        let is_plain = call.session.settings.style() == Style::Portable;
        let [fork, corner, bar] =
            if is_plain { ["|- ", "`- ", "|  "] } else { ["├─ ", "└─ ", "│  "] };
        for names in self.children.values_mut().chain([&mut self.roots]) {
            names.sort_by(|one, other| self.labels[one].cmp(&self.labels[other]));
        }
        let places = |names: &[NameId], indent: Option<String>| -> Vec<_> {
            names
                .iter()
                .rev()
                .enumerate()
                .map(|(from_end, &name)| (name, indent.clone(), from_end == 0))
                .collect()
        };
        let mut pending = places(&self.roots, top.as_ref().map(|_| String::new()));
        let (mut lines, mut shown, mut omitted) = (Vec::from_iter(top), Set::default(), 0);
        let limit = call
            .session
            .settings
            .rows
            .filter(|_| !call.has("all"))
            .map_or(usize::MAX, |rows| rows.saturating_mul(4));
        while let Some((name, indent, is_last)) = pending.pop() {
            let children = self.children.get(&name).map_or(&[][..], Vec::as_slice);
            let is_again = !shown.insert(name) && !children.is_empty();
            let stem = indent
                .as_ref()
                .map(|indent| format!("{indent}{}", if is_last { corner } else { fork }))
                .unwrap_or_default();
            if lines.len() < limit {
                lines.push(format!(
                    "{stem}{}{}",
                    self.labels[&name],
                    if is_again { " (as above)" } else { "" }
                ));
            } else {
                omitted += 1;
            }
            let below = indent
                .filter(|_| omitted == 0)
                .map(|indent| indent + if is_last { "   " } else { bar })
                .unwrap_or_default();
            pending.extend(places(if is_again { &[] } else { children }, Some(below)));
        }
        if !lines.is_empty() {
            report.verbatim(lines.join("\n"));
        }
        if omitted > 0 {
            report.say(format!("{} more; `--all` shows them.", count(omitted, "line")));
        }
    }
}
