//! A conjunctive query as a graph of nodes, each with the elements that it may denote.

use fixedbitset::FixedBitSet;
use petgraph::unionfind::UnionFind;

use super::Evaluator;
use super::graph::Components;
use crate::budget::Stop;
use crate::index::{Map, OrderedSet, index_type};
use crate::logic::{Atom, Closure, ElementId, Path, RoleId, Term, Value, VariableId};

index_type! {
    /// A class of terms that the query makes equal.
    NodeId
}

/// A role atom between two nodes.
#[derive(Clone, Copy)]
pub struct Link {
    pub path: Path,
    pub from: NodeId,
    pub to: NodeId,
    /// Whether it lies on a directed cycle of atoms of its role. Then any match puts both ends in
    /// one strongly connected component, and for a closure that is all there is to check.
    pub on_cycle: bool,
}

impl Link {
    /// The same atom, read from `node`, which is one of its ends.
    pub fn leaving(self, node: NodeId) -> Self {
        if self.from == node {
            return self;
        }
        Self { path: self.path.inverted(), from: self.to, to: self.from, ..self }
    }
}

/// One disjunct, ready to be matched.
pub struct Pattern {
    /// By node, the elements that meet its atoms of one term.
    pub domains: Vec<FixedBitSet>,
    /// The atoms between distinct nodes.
    pub links: Vec<Link>,
    pub variables: Vec<(VariableId, NodeId)>,
}

/// What the atoms say of one node.
#[derive(Clone, Default)]
struct Demands {
    terms: Vec<Term>,
    atoms: Vec<Atom>,
}

impl Demands {
    /// Whether the node is just one value, which exists even where no element carries it.
    fn is_lone_value(&self) -> bool {
        let mut constants = self.terms.iter().filter(|term| !matches!(term, Term::Variable(_)));
        self.atoms.is_empty()
            && matches!((constants.next(), constants.next()), (Some(Term::Value(_)), None))
    }
}

impl Evaluator<'_> {
    /// The pattern of a disjunct, or `None` if it plainly has no match.
    pub(super) fn pattern(&mut self, atoms: &[Atom]) -> Result<Option<Pattern>, Stop> {
        self.budget.spend(30 * atoms.len())?;
        let terms: OrderedSet<Term> = atoms.iter().flat_map(|atom| atom.terms()).collect();
        let position = |term| terms.get_index_of(&term).unwrap_or_default();
        let mut equal = UnionFind::new(terms.len());
        for atom in atoms {
            if let Atom::Equal(left, right) = *atom {
                equal.union(position(left), position(right));
            }
        }
        let mut classes = vec![Demands::default(); terms.len()];
        for (index, &term) in terms.iter().enumerate() {
            classes[equal.find_mut(index)].terms.push(term);
        }
        for &atom in atoms.iter().filter(|atom| !matches!(atom, Atom::Equal(..))) {
            atom.terms().for_each(|term| classes[equal.find_mut(position(term))].atoms.push(atom));
        }

        let mut nodes = Map::default();
        let mut pattern = Pattern { domains: Vec::new(), links: Vec::new(), variables: Vec::new() };
        for class in classes.iter().filter(|class| !class.terms.is_empty()) {
            let domain = self.domain(class)?;
            if domain.is_clear() {
                if class.is_lone_value() {
                    continue;
                }
                return Ok(None);
            }
            let node = NodeId::new(pattern.domains.len());
            pattern.domains.push(domain);
            for &term in &class.terms {
                nodes.insert(term, node);
                if let Term::Variable(variable) = term {
                    pattern.variables.push((variable, node));
                }
            }
        }
        for atom in atoms {
            if let Atom::Role(path, from, to) = *atom
                && nodes[&from] != nodes[&to]
            {
                let link = Link { path, from: nodes[&from], to: nodes[&to], on_cycle: false };
                pattern.links.push(if path.role.inverse { link.leaving(link.to) } else { link });
            }
        }
        mark_cycles(&mut pattern);
        Ok(Some(pattern))
    }

    /// The elements that meet what is demanded of one node alone.
    fn domain(&mut self, class: &Demands) -> Result<FixedBitSet, Stop> {
        let (vocabulary, interpretation) = (self.vocabulary, self.interpretation);
        let is_here = |term| class.terms.contains(&term);
        let leads_here = |atom: &Atom| match *atom {
            Atom::Role(Path { role, .. }, from, to) => {
                vocabulary.is_data(role.name) && is_here(role.oriented(from, to).1)
            }
            _ => false,
        };
        let is_data = class.terms.iter().any(|term| matches!(term, Term::Value(_)))
            || class.atoms.iter().any(leads_here);
        if is_data && !class.atoms.iter().all(leads_here) {
            return Ok(FixedBitSet::new());
        }
        self.budget.spend(10 + interpretation.size / 64 + interpretation.values.len())?;
        let mut domain = self.objects.clone();
        if is_data {
            domain.toggle_range(..);
        }
        for &term in &class.terms {
            let element = match term {
                Term::Variable(_) => continue,
                Term::Individual(individual) => interpretation.element_of(individual),
                Term::Value(value) => self.carrier(&vocabulary[value]),
            };
            let element = element.filter(|element| domain.contains(element.index()));
            domain.clear();
            domain.extend(element.map(ElementId::index));
        }
        for &atom in &class.atoms {
            match atom {
                Atom::Concept(concept, _) if domain.count_ones(..) > 1 => {
                    domain.intersect_with(&self.extension(concept)?);
                }
                Atom::Concept(concept, _) => {
                    self.retain(&mut domain, |this, element| this.holds(concept, element))?;
                }
                Atom::Role(path, from, to) if is_here(from) && is_here(to) => {
                    self.retain(&mut domain, |this, element| {
                        this.connects(path, element, element)
                    })?;
                }
                _ => {}
            }
        }
        Ok(domain)
    }

    fn carrier(&self, value: &Value) -> Option<ElementId> {
        let mut values = self.interpretation.values.iter();
        values.find(|(_, carried)| *carried == value).map(|(&element, _)| element)
    }

    pub(super) fn retain(
        &mut self,
        domain: &mut FixedBitSet,
        mut keep: impl FnMut(&mut Self, ElementId) -> Result<bool, Stop>,
    ) -> Result<(), Stop> {
        for element in domain.clone().ones() {
            self.budget.spend(1)?;
            domain.set(element, keep(self, ElementId::new(element))?);
        }
        Ok(())
    }
}

/// Sets [`Link::on_cycle`]. All links point forward.
fn mark_cycles(pattern: &mut Pattern) {
    let as_element = |node: NodeId| ElementId::new(node.index());
    let closures = pattern.links.iter().filter(|link| link.path.closure != Closure::Single);
    let mut roles: OrderedSet<RoleId> = closures.map(|link| link.path.role.name).collect();
    if pattern.links.len() >= pattern.domains.len() {
        roles.extend(pattern.links.iter().map(|link| link.path.role.name));
    }
    for role in roles {
        let links = pattern.links.iter().filter(|link| link.path.role.name == role);
        let edges = links.map(|link| (as_element(link.from), as_element(link.to)));
        let components = Components::new(pattern.domains.len(), edges);
        for link in pattern.links.iter_mut().filter(|link| link.path.role.name == role) {
            link.on_cycle =
                components.of(as_element(link.from)) == components.of(as_element(link.to));
        }
    }
}
