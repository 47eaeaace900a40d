//! The normal and the sticky form as a knowledge base again, so that they can be saved and loaded.
//!
//! Data ranges stay as the user wrote them, since a script has no concept names for values.

use fixedbitset::FixedBitSet;

use super::fresh::{FreshNames, add_variable, names_of_values};
use crate::automaton::{MemberId, TRUE};
use crate::index::Map;
use crate::logic::{
    Atom, Axiom, Characteristic, Closure, Concept, ConceptId, IndividualId, KnowledgeBase, Path,
    Query, Role, Term, VariableId,
};
use crate::reduce::normalise::{Assertion, Conjunction, Member, Normal, Place};
use crate::reduce::rule::{Derived, Meaning, Rule, Source, Symbols};
use crate::sat::{Lit, Var};
use crate::syntax::Names;

/// Builds the knowledge base that some rules stand for.
pub struct Writer<'a> {
    pub kb: KnowledgeBase,
    pub(super) fresh: FreshNames<'a>,
    pub(super) normal: &'a Normal,
    pub(super) symbols: &'a Symbols,
    of_values: FixedBitSet,
    /// The concept name of each fresh variable.
    pub(super) concepts: Map<Var, ConceptId>,
}

impl<'a> Writer<'a> {
    /// Starts from the statements about roles, which no reduction rewrites.
    pub fn new(
        original: &KnowledgeBase,
        normal: &'a Normal,
        symbols: &'a Symbols,
        names: &'a Names,
    ) -> Self {
        use Characteristic::{Asymmetric, Irreflexive, Symmetric, Transitive};
        let kept = original.statements.iter().filter(|statement| {
            matches!(
                statement.axiom,
                Axiom::RoleInclusion(..)
                    | Axiom::RoleEquivalence(..)
                    | Axiom::DisjointRoles(_)
                    | Axiom::Characteristic(Asymmetric | Irreflexive | Symmetric | Transitive, _)
            )
        });
        let mut writer = Self {
            kb: KnowledgeBase {
                vocabulary: normal.vocabulary.clone(),
                statements: kept.cloned().collect(),
                unique_names: original.unique_names,
                not_understood: original.not_understood.clone(),
            },
            fresh: FreshNames::new(&normal.vocabulary, names),
            normal,
            symbols,
            of_values: names_of_values(normal, symbols),
            concepts: Map::default(),
        };
        for (var, alias) in writer.fresh.aliases(normal, symbols) {
            let concept = writer.named(&alias);
            writer.concepts.insert(var, concept);
        }
        writer
    }

    pub(super) fn intern(&mut self, concept: Concept) -> ConceptId {
        self.kb.vocabulary.add_concept(concept)
    }

    pub(super) fn named(&mut self, name: &str) -> ConceptId {
        let name = self.kb.vocabulary.add_name(name);
        self.intern(Concept::Name(name))
    }

    pub(super) fn state(&mut self, axiom: Axiom) {
        self.kb.statements.push(axiom.into());
    }

    pub(super) fn include(&mut self, left: ConceptId, right: Concept) {
        let right = self.intern(right);
        self.state(Axiom::Inclusion(left, right));
    }

    pub(super) fn concept(&mut self, lit: Lit) -> ConceptId {
        let known = self.concepts.get(&lit.var()).copied();
        let (concept, sign) = match (known, &self.symbols.meanings[lit.var().index()]) {
            (Some(known), _) => (known, true),
            (_, &Meaning::Concept(concept, sign)) => (concept, sign),
            (_, &Meaning::Name(name)) => (self.intern(Concept::Name(name)), true),
            (_, &Meaning::Nominal(member)) => {
                (self.intern(Concept::OneOf(vec![individual(member)])), true)
            }
            _ if lit.is_positive() => (self.intern(Concept::Top), true),
            _ => (self.intern(Concept::Bottom), false),
        };
        self.signed(concept, sign == lit.is_positive())
    }

    fn signed(&mut self, concept: ConceptId, sign: bool) -> ConceptId {
        if sign { concept } else { self.intern(Concept::Not(concept)) }
    }

    fn filler(&mut self, role: Role, lit: Lit) -> ConceptId {
        match self.symbols.meanings[lit.var().index()] {
            Meaning::Concept(range, sign) if self.normal.leads_to_values(role) => {
                self.signed(range, sign == lit.is_positive())
            }
            _ => self.concept(lit),
        }
    }

    /// The names on one side of the clause, joined.
    fn side(&mut self, clause: &[Lit], is_right: bool) -> ConceptId {
        let object = self.normal.object();
        let names = clause.iter().filter(|lit| lit.is_positive() == is_right);
        let names = names.map(|lit| lit.var()).filter(|&var| var != object && var != TRUE);
        let parts: Vec<ConceptId> = names.map(|var| self.concept(var.positive())).collect();
        match parts[..] {
            [only] => only,
            _ => self.intern(if is_right { Concept::Or(parts) } else { Concept::And(parts) }),
        }
    }

    /// Adds the rules as inclusions, and what the names of loops mean.
    pub fn add_rules<'r>(&mut self, rules: impl Iterator<Item = &'r Derived>) {
        for derived in rules.filter(|derived| derived.source != Source::Semantics) {
            self.add_rule(&derived.rule);
        }
        for (index, meaning) in self.symbols.meanings.iter().enumerate() {
            if let &Meaning::Concept(concept, sign) = meaning
                && matches!(self.normal.vocabulary[concept], Concept::HasSelf(_))
            {
                let name = self.concept(Var::new(index).positive());
                let meant = self.signed(concept, sign);
                self.state(Axiom::Inclusion(name, meant));
            }
        }
    }

    fn add_rule(&mut self, rule: &Rule) {
        let (trigger, restriction) = match *rule {
            Rule::Clause(ref clause) => {
                if !clause.iter().any(|lit| self.of_values.contains(lit.var().index())) {
                    let (left, right) = (self.side(clause, false), self.side(clause, true));
                    self.state(Axiom::Inclusion(left, right));
                }
                return;
            }
            Rule::Forall { trigger, role, filler, .. } => {
                (trigger, Concept::Forall(Path::single(role), self.filler(role, filler)))
            }
            Rule::AtLeast { trigger, count: 1, path, filler } => {
                (trigger.positive(), Concept::Exists(path, self.filler(path.role, filler)))
            }
            Rule::AtLeast { trigger, count, path, filler } => {
                (trigger.positive(), Concept::AtLeast(count, path, self.filler(path.role, filler)))
            }
            Rule::AtMost { trigger, count, path, filler } => {
                (trigger.positive(), Concept::AtMost(count, path, self.filler(path.role, filler)))
            }
        };
        let left = self.concept(trigger);
        self.include(left, restriction);
    }

    /// Adds the assertions. A literal that is no concept name gets a name that implies it.
    pub fn add_assertions(&mut self, original: &KnowledgeBase) {
        let mut stand_ins: Map<Lit, ConceptId> = Map::default();
        let facts = self.normal.facts.iter();
        for &(member, lit, _) in facts.filter(|fact| fact.2 != Source::Semantics) {
            let mut concept = self.concept(lit);
            if !matches!(self.kb.vocabulary[concept], Concept::Name(_)) {
                let meant = concept;
                concept = *stand_ins.entry(lit).or_insert_with(|| {
                    let name = self.fresh.numbered("X");
                    let name = self.named(&name);
                    self.state(Axiom::Inclusion(name, meant));
                    name
                });
            }
            self.state(Axiom::Member(concept, individual(member)));
        }
        for &Assertion { role, from, to, .. } in &self.normal.edges {
            let (path, from) = (Path::single(Role::forward(role)), individual(from));
            self.state(match self.normal.members[to.index()] {
                Member::Value(value) => Axiom::HasValue(role, from, value),
                _ => Axiom::Related(path, from, individual(to)),
            });
        }
        let identities = original.statements.iter();
        self.kb.statements.extend(
            identities
                .filter(|it| matches!(it.axiom, Axiom::Same(..) | Axiom::Different(_)))
                .cloned(),
        );
    }

    /// The normal form of a query whose first disjunct had the number `first` in the problem.
    pub fn query(&mut self, original: &Query, first: usize) -> Query {
        let mut query = Query { disjuncts: Vec::new(), ..original.clone() };
        let numbers = first..first + original.disjuncts.len();
        for conjunction in &self.normal.forbidden {
            if matches!(conjunction.source, Source::Query(number) if numbers.contains(&number)) {
                let atoms = self.atoms(conjunction, original.variables.len(), &mut query);
                query.disjuncts.push(atoms);
            }
        }
        query
    }

    /// The atoms of the conjunction. Variables from `known` on are added to the query.
    fn atoms(&mut self, conjunction: &Conjunction, known: usize, query: &mut Query) -> Vec<Atom> {
        let mut added: Map<usize, Term> = Map::default();
        let mut term = |writer: &mut Self, place| match place {
            Place::Variable(number) if number < known => Term::Variable(VariableId::new(number)),
            Place::Variable(number) => *added.entry(number).or_insert_with(|| add_variable(query)),
            Place::Constant(name) => writer.constant(name),
        };
        let mut atoms = Vec::new();
        for &(name, place) in &conjunction.concepts {
            let (concept, term) = (self.concept(name.positive()), term(self, place));
            atoms.push(match &self.kb.vocabulary[concept] {
                Concept::OneOf(one) => Atom::Equal(term, Term::Individual(one[0])),
                _ => Atom::Concept(concept, term),
            });
        }
        for &(role, is_star, from, to) in &conjunction.roles {
            let closure = if is_star { Closure::Star } else { Closure::Single };
            let path = Path { role: Role::forward(role), closure };
            atoms.push(Atom::Role(path, term(self, from), term(self, to)));
        }
        for &(left, right) in &conjunction.equalities {
            atoms.push(Atom::Equal(term(self, left), term(self, right)));
        }
        atoms
    }

    fn constant(&mut self, name: Var) -> Term {
        if let Meaning::Nominal(member) = self.symbols.meanings[name.index()] {
            return Term::Individual(individual(member));
        }
        let mut regions = self.normal.sorts.iter().flat_map(|sorts| &sorts.regions);
        let value = regions.find(|(var, _)| *var == name).and_then(|(_, it)| it.values().next());
        Term::Value(self.kb.vocabulary.add_value(value.expect("a constant's region has its value")))
    }
}

/// Individuals are the first members, in their order.
fn individual(member: MemberId) -> IndividualId {
    IndividualId::new(member.index())
}
