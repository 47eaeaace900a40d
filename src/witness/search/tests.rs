//! The search against trying every small interpretation, on seeded random problems.

use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};

use super::{Searched, search, search_up_to};
use crate::budget::Budget;
use crate::kernel::{Evaluator, certify};
use crate::logic::{
    Atom, Axiom, Characteristic, Closure, Concept, ConceptId, Datatype, ElementId, IndividualId,
    Interpretation, KnowledgeBase, NameId, Path, Query, Role, RoleId, Term, Value, VariableId,
};
use crate::witness::{close_roles, shrink};

/// Draws problems over one concept name, a few roles and two individuals.
struct Dice {
    random: TestRng,
    kb: KnowledgeBase,
}

impl Dice {
    fn new(seed: u32, roles: usize) -> Self {
        let mut kb =
            KnowledgeBase { unique_names: seed.is_multiple_of(2), ..KnowledgeBase::default() };
        kb.vocabulary.add_name("A");
        for role in &["r", "s"][..roles] {
            kb.vocabulary.add_role(role, false);
        }
        kb.vocabulary.add_individual(if seed.is_multiple_of(4) { "_:a" } else { "a" });
        kb.vocabulary.add_individual("b");
        Self { random: TestRng::from_seed(RngAlgorithm::ChaCha, &seed.to_le_bytes().repeat(8)), kb }
    }

    fn below(&mut self, bound: usize) -> usize {
        self.random.random_range(0..bound)
    }

    fn role(&mut self) -> Role {
        Role {
            name: RoleId::new(self.below(self.kb.vocabulary.roles().len())),
            inverse: self.below(5) == 0,
        }
    }

    fn path(&mut self, closures: usize) -> Path {
        let closure = [Closure::Single, Closure::Star, Closure::Plus][self.below(closures)];
        Path { role: self.role(), closure }
    }

    fn individual(&mut self) -> IndividualId {
        IndividualId::new(self.below(2))
    }

    fn concept(&mut self, depth: usize) -> ConceptId {
        let below = depth.saturating_sub(1);
        let concept = match self.below(if depth == 0 { 5 } else { 14 }) {
            0 | 1 => Concept::Name(NameId::new(0)),
            2 => Concept::Top,
            3 => Concept::OneOf(vec![self.individual()]),
            4 => Concept::HasSelf(self.role()),
            5 | 6 => Concept::Not(self.concept(below)),
            7 => Concept::And(vec![self.concept(below), self.concept(below)]),
            8 => Concept::Or(vec![self.concept(below), self.concept(below)]),
            9 => Concept::Exists(self.path(3), self.concept(below)),
            10 => Concept::Forall(self.path(3), self.concept(below)),
            11 => Concept::AtLeast(self.below(4) as u64, self.path(2), self.concept(below)),
            12 => Concept::AtMost(self.below(3) as u64, self.path(2), self.concept(below)),
            _ => Concept::Exactly(self.below(4) as u64, self.path(2), self.concept(below)),
        };
        self.kb.vocabulary.add_concept(concept)
    }

    fn axiom(&mut self) -> Axiom {
        match self.below(22) {
            0 => Axiom::Equivalence(self.concept(0), self.concept(2)),
            1 => Axiom::Disjoint(vec![self.concept(1), self.concept(1), self.concept(0)]),
            2 => Axiom::DisjointUnion(self.concept(0), vec![self.concept(1), self.concept(1)]),
            3 => Axiom::Domain(self.role(), self.concept(1)),
            4 => Axiom::Range(self.role(), self.concept(1)),
            5 => Axiom::RoleInclusion(
                (0..=self.below(3)).map(|_| self.role()).collect(),
                self.role(),
            ),
            6 => Axiom::DisjointRoles(vec![self.role(), self.role()]),
            7 | 8 => Axiom::Characteristic(Characteristic::ALL[self.below(7)], self.role()),
            9 => Axiom::Related(self.path(3), self.individual(), self.individual()),
            10 => Axiom::NotRelated(self.role(), self.individual(), self.individual()),
            11 => Axiom::Same(self.individual(), self.individual()),
            12 => Axiom::Different(vec![IndividualId::new(0), IndividualId::new(1)]),
            13 => Axiom::Types { names: vec![NameId::new(0)], allowed: vec![vec![NameId::new(0)]] },
            14..18 => Axiom::Member(self.concept(2), self.individual()),
            _ => Axiom::Inclusion(self.concept(1), self.concept(2)),
        }
    }

    fn term(&mut self) -> Term {
        match self.below(10) {
            0 => Term::Individual(self.individual()),
            _ => Term::Variable(VariableId::new(self.below(4))),
        }
    }

    fn query(&mut self, most_atoms: usize) -> Query {
        let mut atoms = Vec::new();
        for _ in 0..=self.below(most_atoms) {
            atoms.push(match self.below(8) {
                0 => Atom::Equal(self.term(), self.term()),
                1 | 2 => Atom::Concept(self.concept(2), self.term()),
                _ => Atom::Role(self.path(3), self.term(), self.term()),
            });
        }
        Query { variables: vec![String::new(); 4], answers: Vec::new(), disjuncts: vec![atoms] }
    }

    /// The interpretation whose choices are the digits of `number`, or `None` past the last one.
    fn interpretation(&self, size: usize, mut number: u128) -> Option<Interpretation> {
        let mut digit = |base: usize| {
            let digit = number % base as u128;
            number /= base as u128;
            digit as usize
        };
        let mut structure = Interpretation { size, ..Interpretation::empty(&self.kb.vocabulary) };
        let elements = structure.elements();
        structure.individuals = vec![ElementId::new(0), ElementId::new(digit(size.min(2)))];
        structure.concepts[0] = elements.clone().filter(|_| digit(2) == 1).collect();
        for edges in &mut structure.roles {
            let pairs =
                elements.clone().flat_map(|from| elements.clone().map(move |to| (from, to)));
            *edges = pairs.filter(|_| digit(2) == 1).collect();
        }
        (number == 0).then_some(structure)
    }
}

#[test]
fn finds_the_size_that_brute_force_finds() {
    let budget = Budget::unlimited();
    for seed in 0..600 {
        let (roles, most) = if seed % 3 == 0 { (1, 3) } else { (2, 2) };
        let mut dice = Dice::new(seed, roles);
        for _ in 0..3 {
            let axiom = dice.axiom();
            dice.kb.statements.push(axiom.into());
        }
        let query = dice.query(4);
        let is_counter_model =
            |structure| certify(&dice.kb, &query, structure, &budget).unwrap().is_ok();
        let smallest = (1..=most).find(|&size| {
            (0..).map_while(|number| dice.interpretation(size, number)).any(is_counter_model)
        });
        let Searched::Found(model) = search_up_to(&dice.kb, &query, most, &budget).unwrap() else {
            assert_eq!(smallest, None, "seed {seed}");
            continue;
        };
        assert_eq!(smallest, Some(model.interpretation().size), "seed {seed}");
        let shrunk = shrink(&dice.kb, &query, model.clone(), &budget);
        assert_eq!(shrunk.interpretation(), model.interpretation(), "seed {seed}");
    }
}

#[test]
fn the_kernel_finds_the_matches_that_brute_force_finds() {
    let budget = Budget::unlimited();
    for seed in 0..1500 {
        let mut dice = Dice::new(seed, 1 + seed as usize % 2);
        let mut query = dice.query(6);
        let bits = (1 << (6 + 25 * dice.kb.vocabulary.roles().len())) - 1;
        let number = (dice.random.random::<u128>() & dice.random.random::<u128>()) & bits;
        let structure = dice.interpretation(5, number).unwrap();
        let mut evaluator = Evaluator::new(&dice.kb.vocabulary, &structure, &budget);
        let terms: Vec<_> = query.disjuncts[0].iter().flat_map(|atom| atom.terms()).collect();
        let is_used = |at: &VariableId| terms.contains(&Term::Variable(*at));
        query.answers =
            (0..4).map(VariableId::new).filter(is_used).take(seed as usize % 5).collect();
        let mut expected = std::collections::BTreeSet::new();
        for binding in 0..625 {
            let element = |term| match term {
                Term::Variable(at) => ElementId::new(binding / 5usize.pow(at.index() as u32) % 5),
                Term::Individual(individual) => structure.individuals[individual.index()],
                Term::Value(_) => unreachable!(),
            };
            if query.disjuncts[0].iter().all(|&atom| match atom {
                Atom::Concept(concept, term) => evaluator.holds(concept, element(term)).unwrap(),
                Atom::Role(path, from, to) => {
                    evaluator.walk(path, element(from), element(to)).unwrap().is_some()
                }
                Atom::Equal(left, right) => element(left) == element(right),
            }) {
                expected.insert(Vec::from_iter(
                    query.answers.iter().map(|&at| element(Term::Variable(at))),
                ));
            }
        }
        assert_eq!(evaluator.scattered_matches(&query, 9).unwrap().is_empty(), expected.is_empty());
        assert_eq!(evaluator.answers(&query).unwrap(), Vec::from_iter(expected), "seed {seed}");
    }
}

#[test]
fn closed_roles_meet_their_inclusions() {
    let budget = Budget::unlimited();
    for seed in 0..200 {
        let mut dice = Dice::new(seed, 2);
        dice.kb.unique_names = false;
        for length in 1..=3 {
            let chain = (0..length).map(|_| dice.role()).collect();
            let axiom = Axiom::RoleInclusion(chain, dice.role());
            dice.kb.statements.push(axiom.into());
        }
        let number = (0..4).fold(0, |bits, _| bits | 1 << dice.below(56));
        let mut structure = dice.interpretation(5, number).unwrap();
        close_roles(&dice.kb, &mut structure, &budget).unwrap();
        let model = certify(&dice.kb, &Query::default(), structure, &budget).unwrap().unwrap();
        assert!(shrink(&dice.kb, &Query::default(), model, &budget).interpretation().size <= 2);
    }
}

#[test]
fn data_values_are_counted_by_their_datatype() {
    for (datatype, least, size) in
        [("boolean", 2, Some(3)), ("boolean", 3, None), ("integer", 5, Some(6))]
    {
        let mut kb = KnowledgeBase::default();
        let datatype =
            Datatype::from_iri(&format!("http://www.w3.org/2001/XMLSchema#{datatype}")).unwrap();
        let (role, subject) =
            (kb.vocabulary.add_role("d", true), kb.vocabulary.add_individual("a"));
        let value =
            kb.vocabulary.add_value(Value::parse("1", datatype).unwrap_or(Value::Boolean(true)));
        let range = kb.vocabulary.add_concept(Concept::Datatype(datatype));
        let many = kb.vocabulary.add_concept(Concept::AtLeast(
            least,
            Path::single(Role::forward(role)),
            range,
        ));
        kb.statements =
            vec![Axiom::Member(many, subject).into(), Axiom::HasValue(role, subject, value).into()];
        let found = match search_up_to(&kb, &Query::default(), 2, &Budget::unlimited()).unwrap() {
            Searched::Found(model) => Some(model.interpretation().size),
            Searched::GaveUp(_) => None,
        };
        assert_eq!(found, size);
    }
}

#[test]
fn gives_up_before_an_encoding_is_too_large() {
    let mut kb = KnowledgeBase::default();
    let path = Path::single(Role::forward(kb.vocabulary.add_role("r", false)));
    let names: Vec<_> =
        (0..5_000).map(|number| kb.vocabulary.add_individual(&format!("a{number}"))).collect();
    kb.statements.push(Axiom::Related(path, names[0], names[1]).into());
    assert!(matches!(
        search(&kb, &Query::default(), &Budget::unlimited()),
        Ok(Searched::GaveUp(4_999))
    ));
}
