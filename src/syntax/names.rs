//! Short names for IRIs: prefixes, local names and labels, to be shown and to be typed.

use std::borrow::Cow;
use std::sync::Arc;

use super::spelling::{is_iri, is_local, is_plain, normalised, spell};
use crate::index::{Map, OrderedMap};
use crate::logic::namespace::STANDARD_PREFIXES;
use crate::logic::{Vocabulary, composed};

/// The prefixes and labels of a session.
///
/// A loader of ontologies calls [`Names::add_prefix`] and [`Names::add_label`], and at the end
/// indexes all names.
#[derive(Clone, Debug, Default)]
pub struct Names {
    /// A later entry hides an earlier one.
    prefixes: Vec<(String, String)>,
    labels: OrderedMap<Arc<str>, Arc<str>>,
    /// The full names that a local name or a label may stand for, or once stood for.
    aliases: Map<Box<str>, Vec<Arc<str>>>,
}

impl Names {
    pub fn add_prefix(&mut self, prefix: &str, namespace: &str) {
        let (prefix, namespace) = (&*composed(prefix), &*composed(namespace));
        if self.namespace(prefix) != Some(namespace) && (prefix.is_empty() || is_plain(prefix)) {
            self.prefixes.push((prefix.into(), namespace.into()));
        }
    }

    /// Gives a name a label, unless it has one.
    pub fn add_label(&mut self, full: &str, label: &str) {
        let full = &*composed(full);
        if !label.is_empty() && !self.labels.contains_key(full) {
            self.labels.insert(full.into(), normalised(label).into());
            self.add_alias(label, full);
        }
    }

    /// Lets the local name of an IRI stand for it.
    pub fn index(&mut self, full: &str) {
        if let Some(local) = local_name(full) {
            self.add_alias(local, full);
        }
    }

    #[cfg(feature = "owl")]
    pub fn index_all(&mut self, vocabulary: &Vocabulary) {
        all_names(vocabulary).for_each(|full| self.index(full));
    }

    fn add_alias(&mut self, alias: &str, full: &str) {
        let meanings = self.aliases.entry(normalised(alias).into()).or_default();
        // A few meanings are enough to tell that an alias is ambiguous.
        if meanings.len() < 16 && !meanings.iter().any(|known| **known == *full) {
            meanings.push(full.into());
        }
    }

    pub fn prefixes(&self) -> impl ExactSizeIterator<Item = (&str, &str)> {
        self.prefixes.iter().map(|(prefix, namespace)| (&**prefix, &**namespace))
    }

    /// Each full name that has a label, with the label.
    pub fn labels(&self) -> impl ExactSizeIterator<Item = (&str, &str)> {
        self.labels.iter().map(|(full, label)| (&**full, &**label))
    }

    /// Keeps only the first so many prefixes and labels.
    pub fn truncate(&mut self, prefixes: usize, labels: usize) {
        self.prefixes.truncate(prefixes);
        self.labels.truncate(labels);
    }

    pub fn namespace(&self, prefix: &str) -> Option<&str> {
        let declared = self.prefixes.iter().rev().map(|(known, iri)| (&**known, &**iri));
        declared.chain(STANDARD_PREFIXES).find(|&(known, _)| known == prefix).map(|(_, iri)| iri)
    }

    /// The names of the vocabulary that have this local name or label.
    pub fn meanings<'a>(
        &'a self,
        alias: &'a str,
        vocabulary: &'a Vocabulary,
    ) -> impl Iterator<Item = &'a str> {
        let candidates = self.aliases.get(alias).into_iter().flatten().map(|full| &**full);
        candidates.filter(move |full| {
            is_known(full, vocabulary)
                && (local_name(full).is_some_and(|local| normalised(local) == alias)
                    || self.labels.get(*full).is_some_and(|label| **label == *alias))
        })
    }

    /// The local name or the label, if it stands for `full` alone. A label comes first only where
    /// the local name is a serial number.
    pub fn alias<'a>(&'a self, full: &'a str, vocabulary: &Vocabulary) -> Option<&'a str> {
        let mut candidates = [local_name(full), self.labels.get(full).map(|label| &**label)];
        if candidates[0].is_some_and(|local| local.matches(char::is_numeric).count() >= 4) {
            candidates.reverse();
        }
        candidates.into_iter().flatten().find(|alias| {
            let alias = normalised(alias);
            !is_known(&alias, vocabulary) && self.meanings(&alias, vocabulary).eq([full])
        })
    }

    /// `prefix:name`, if some prefix fits.
    pub fn prefixed(&self, full: &str) -> Option<String> {
        self.prefixes().chain(STANDARD_PREFIXES).find_map(|(prefix, namespace)| {
            let local = full.strip_prefix(namespace).filter(|local| is_local(local))?;
            (self.namespace(prefix) == Some(namespace)).then(|| format!("{prefix}:{local}"))
        })
    }

    /// The shortest way to type a name.
    pub fn short<'a>(&'a self, full: &'a str, vocabulary: &Vocabulary) -> Cow<'a, str> {
        match self.alias(full, vocabulary) {
            Some(alias) => spell(alias),
            None => self.prefixed(full).map_or_else(|| spell(full), Cow::Owned),
        }
    }
}

/// The full spelling of every concept name, role and individual.
pub fn all_names(vocabulary: &Vocabulary) -> impl Iterator<Item = &str> {
    let concepts = vocabulary.names().map(|name| &vocabulary[name]);
    let roles = vocabulary.roles().map(|role| &vocabulary[role]);
    concepts.chain(roles).chain(vocabulary.individuals().map(|name| &vocabulary[name]))
}

/// Whether the vocabulary has the name, of whatever kind.
pub fn is_known(full: &str, vocabulary: &Vocabulary) -> bool {
    vocabulary.find_name(full).is_some()
        || vocabulary.find_role(full).is_some()
        || vocabulary.find_individual(full).is_some()
}

fn local_name(full: &str) -> Option<&str> {
    let local = full.rsplit(['#', '/', ':']).next()?;
    (local.len() < full.len() && !local.is_empty() && is_iri(full)).then_some(local)
}
