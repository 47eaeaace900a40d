//! The guesses of section 3 written out: their choices, and the paper's instance for each.
//!
//! The decision procedure leaves this choice to a solver and builds no instance. An instance has one
//! individual and no nominal. Each member of the core is a concept name in it, and all elements
//! with that name stand for the member, so the query gets a disjunct for each way in which a match
//! can come apart there.

use super::problem::{Writer, add_variable};
use crate::automaton::{MemberId, TRUE};
use crate::budget::{Budget, Stop};
use crate::index::{OrderedSet, Set};
use crate::logic::{
    Atom, Axiom, Closure, Concept, ConceptId, IndividualId, KnowledgeBase, Path, Query, Role, Term,
    Vocabulary,
};
use crate::reduce::labels::as_flow;
use crate::reduce::nominals::Anchored;
use crate::reduce::normalise::{Member, Normal};
use crate::reduce::profile::Profile;
use crate::reduce::rule::{Meaning, Rule};
use crate::sat::{Lit, Solver, Sparse, Var};
use crate::syntax::Names;

/// For each shared member, the guessed names that it has.
pub type Choice = Vec<Vec<Var>>;

/// What is guessed about the members that several elements of an instance may stand for.
pub struct Guesses<'a> {
    anchored: &'a Anchored,
    /// The anchors that are individuals, and the targets of asserted edges.
    pub members: Vec<MemberId>,
    /// The concept names that a restriction or the query reads.
    pub names: Vec<Var>,
}

impl<'a> Guesses<'a> {
    pub fn new(anchored: &'a Anchored) -> Self {
        let normal = anchored.normal();
        let homes = anchored.anchors.iter().filter_map(|anchor| anchor.home);
        let mut members: OrderedSet<MemberId> =
            homes.chain(normal.edges.iter().map(|edge| edge.to)).collect();
        members.retain(|member| matches!(normal.members[member.index()], Member::Individual(_)));
        members.sort_unstable();
        let restricted = anchored.sticky.rules().flat_map(|derived| match derived.rule {
            Rule::Clause(_) => [TRUE; 2],
            Rule::Forall { trigger, filler, .. } => [trigger.var(), filler.var()],
            Rule::AtLeast { trigger, filler, .. } | Rule::AtMost { trigger, filler, .. } => {
                [trigger, filler.var()]
            }
        });
        let asked = normal.forbidden.iter().flat_map(|it| &it.concepts).map(|&(name, _)| name);
        let mut names: OrderedSet<Var> = restricted.chain(asked).collect();
        names.retain(|name| {
            !matches!(anchored.symbols.meanings[name.index()], Meaning::Top | Meaning::Nominal(_))
        });
        names.sort_unstable();
        Self { anchored, members: Vec::from_iter(members), names: Vec::from_iter(names) }
    }

    /// The first `limit` choices that agree with the assertions and the role-free inclusions.
    pub fn choices(&self, limit: usize, budget: &Budget) -> Result<Vec<Choice>, Stop> {
        let width = self.anchored.sticky.symbols.meanings.len();
        let mut solver = self.solver(width, budget)?;
        let mut choices = Vec::new();
        while choices.len() < limit && solver.solve(&[], budget)? {
            budget.spend(self.members.len() * self.names.len())?;
            let (mut choice, mut other) = (vec![Vec::new(); self.members.len()], Vec::new());
            for (position, held) in choice.iter_mut().enumerate() {
                for &name in &self.names {
                    let lit = copied(name.positive(), position, width);
                    held.extend(solver.value(lit).then_some(name));
                    other.push(if solver.value(lit) { !lit } else { lit });
                }
            }
            solver.add_clause(&other);
            choices.push(choice);
        }
        Ok(choices)
    }

    /// A solver with a copy of all `width` names for each shared member.
    fn solver(&self, width: usize, budget: &Budget) -> Result<Sparse, Stop> {
        let (normal, mut solver) = (self.anchored.normal(), Sparse::default());
        for (position, &member) in self.members.iter().enumerate() {
            budget.spend(10 * (width + normal.rules.len()) + normal.facts.len())?;
            (0..width).for_each(|_| _ = solver.new_var());
            let facts = normal.facts.iter().filter(|fact| fact.0 == member).map(|fact| fact.1);
            let own = normal.nominals.get(&member).map(|marker| marker.positive());
            let groups = normal.apart.iter().filter(|group| group.contains(&member));
            let others = groups.flatten().filter(|&&other| other != member);
            let others = others.filter_map(|other| Some(normal.nominals.get(other)?.negative()));
            let at = |lit| copied(lit, position, width);
            for lit in facts.chain(own).chain(others).chain([TRUE.positive()]) {
                solver.add_clause(&[at(lit)]);
            }
            for derived in self.anchored.sticky.rules() {
                if let Rule::Clause(clause) = &derived.rule {
                    solver.add_clause(&clause.iter().copied().map(at).collect::<Vec<Lit>>());
                }
            }
        }
        for edge in &normal.edges {
            budget.spend(normal.rules.len())?;
            let ends = [edge.from, edge.to].map(|end| self.members.binary_search(&end));
            let [Ok(from), Ok(to)] = ends else { continue };
            let flows = self.anchored.sticky.rules().filter_map(|derived| as_flow(&derived.rule));
            for (trigger, role, _, filler) in flows.filter(|flow| flow.1.name == edge.role) {
                let (from, to) = role.oriented(from, to);
                let clause = [copied(trigger.negative(), from, width), copied(filler, to, width)];
                solver.add_clause(&clause);
            }
        }
        Ok(solver)
    }

    /// Whether a counter-model of an instance always gives one of the problem.
    pub fn are_instances_exact(&self, kb: &KnowledgeBase) -> bool {
        let normal = self.anchored.normal();
        let profile = Profile::new(kb, normal);
        let counts_walks = !profile.eventualities.is_empty() || !profile.bounded.is_empty();
        profile.departures().is_empty()
            && (profile.counting.is_empty() || !counts_walks)
            && normal.same.is_empty()
            && (normal.members.len() == 1 || normal.apart[0].len() == normal.members.len())
    }

    /// The nominal-free instance with one individual, for a problem without data properties.
    pub fn instance(
        &self,
        (kb, query): (&KnowledgeBase, &Query),
        choice: &Choice,
        names: &Names,
        budget: &Budget,
    ) -> Result<(KnowledgeBase, Query), Stop> {
        let (sticky, normal) = (&self.anchored.sticky, self.anchored.normal());
        let mut writer = Writer::new(kb, normal, &sticky.symbols, names);
        let query = writer.query(query, 0);
        let markers: Vec<ConceptId> = (0..normal.members.len())
            .map(|member| {
                let name = writer.fresh.marker(normal, MemberId::new(member));
                writer.named(&name)
            })
            .collect();
        let nominals = normal.nominals.iter();
        writer.concepts.extend(nominals.map(|(member, &var)| (var, markers[member.index()])));
        writer.add_rules(sticky.rules());
        writer.add_core(&markers, budget)?;
        let counted = sticky.rules().filter_map(|derived| match derived.rule {
            Rule::AtLeast { count: 2.., path, .. } => Some(path),
            _ => None,
        });
        let counted: OrderedSet<Path> = counted.collect();
        for (member, held) in self.members.iter().zip(choice) {
            let (marker, top) = (markers[member.index()], writer.intern(Concept::Top));
            for name in &self.names {
                let lit = name.signed(held.contains(name));
                let guessed = writer.concept(lit);
                writer.state(Axiom::Inclusion(marker, guessed));
            }
            for &path in counted.iter().filter(|path| path.closure == Closure::Single) {
                writer.include(top, Concept::AtMost(1, path, marker));
            }
        }
        let mut cutter = Cutter { guesses: self, markers: &markers, query: query.clone(), budget };
        cutter.query.answers.clear();
        cutter.query.disjuncts.clear();
        query.disjuncts.iter().try_for_each(|atoms| cutter.add_disjunct(atoms))?;
        let first = normal.vocabulary.individuals().next();
        let first =
            first.map_or_else(|| writer.fresh.like("a".into()), |it| kb.vocabulary[it].into());
        writer.state(Axiom::Member(markers[0], IndividualId::new(0)));
        writer.kb.vocabulary = with_one_individual(&writer.kb.vocabulary, &first);
        Ok((writer.kb, cutter.query))
    }
}

fn copied(lit: Lit, position: usize, width: usize) -> Lit {
    let var = Var::new(position * width + lit.var().index());
    var.signed(lit.is_positive())
}

/// The same names and concepts at the same indices, but only this individual.
fn with_one_individual(old: &Vocabulary, individual: &str) -> Vocabulary {
    let mut new = Vocabulary::default();
    old.names().for_each(|name| _ = new.add_name(&old[name]));
    old.roles().for_each(|role| _ = new.add_role(&old[role], old.is_data(role)));
    (0..old.concept_count()).for_each(|at| _ = new.add_concept(old[ConceptId::new(at)].clone()));
    new.add_individual(individual);
    new
}

impl Writer<'_> {
    /// States the ABox as inclusions. A fresh role leads from the first member to the others.
    fn add_core(&mut self, markers: &[ConceptId], budget: &Budget) -> Result<(), Stop> {
        let (normal, marker) = (self.normal, |member: MemberId| markers[member.index()]);
        for &(member, lit, _) in &normal.facts {
            let concept = self.concept(lit);
            self.state(Axiom::Inclusion(marker(member), concept));
        }
        for edge in &normal.edges {
            let path = Path::single(Role::forward(edge.role));
            self.include(marker(edge.from), Concept::Exists(path, marker(edge.to)));
        }
        if markers.len() > 1 {
            let name = self.fresh.like("core".into());
            let path = Path::single(Role::forward(self.kb.vocabulary.add_role(&name, false)));
            markers[1..].iter().for_each(|&it| self.include(markers[0], Concept::Exists(path, it)));
        }
        for &(one, other) in &normal.same {
            self.state(Axiom::Equivalence(marker(one), marker(other)));
        }
        for group in &normal.apart {
            for (index, &one) in group.iter().enumerate() {
                budget.spend(50 * index)?;
                for &other in &group[..index] {
                    let both = self.intern(Concept::And(vec![marker(other), marker(one)]));
                    self.include(both, Concept::Bottom);
                }
            }
        }
        Ok(())
    }
}

/// Rewrites a query so that it finds the matches that merging the shared members would close.
struct Cutter<'a> {
    guesses: &'a Guesses<'a>,
    markers: &'a [ConceptId],
    query: Query,
    budget: &'a Budget,
}

impl Cutter<'_> {
    fn shared(&self) -> impl Iterator<Item = Term> {
        self.guesses.members.iter().map(|it| Term::Individual(IndividualId::new(it.index())))
    }

    /// Adds a disjunct for each way to put variables, and stops on paths, at shared members.
    fn add_disjunct(&mut self, atoms: &[Atom]) -> Result<(), Stop> {
        let binary = atoms.iter().filter(|atom| !matches!(atom, Atom::Concept(..)));
        let mut seen = Set::default();
        let ends = binary.flat_map(|atom| atom.terms());
        let joints: OrderedSet<Term> =
            ends.filter(|&term| matches!(term, Term::Variable(_)) && !seen.insert(term)).collect();
        let mut variants = vec![atoms.to_vec()];
        for joint in joints {
            for index in 0..variants.len() {
                for member in self.shared() {
                    self.budget.spend(20 * atoms.len())?;
                    let put = |term| if term == joint { member } else { term };
                    variants.push(variants[index].iter().map(|it| it.map_terms(put)).collect());
                }
            }
        }
        for walk in (0..atoms.len()).rev() {
            // Each variant with the stops that the walk has so far. Its rest stays at `walk`.
            let mut pending: Vec<_> = variants.drain(..).rev().map(|it| (it, Vec::new())).collect();
            while let Some((variant, stops)) = pending.pop() {
                if let Atom::Role(path @ Path { closure: Closure::Star, .. }, from, to) =
                    variant[walk]
                {
                    for stop in self.shared().filter(|stop| !stops.contains(stop)) {
                        self.budget.spend(20 * variant.len())?;
                        let mut longer = variant.clone();
                        longer[walk] = Atom::Role(path, stop, to);
                        longer.push(Atom::Role(path, from, stop));
                        pending.push((longer, [&stops[..], &[stop]].concat()));
                    }
                }
                variants.push(variant);
            }
        }
        let own = self.query.variables.len();
        let mut spare: Vec<Term> = Vec::new();
        for variant in variants {
            self.budget.spend(50 * variant.len() + own)?;
            let detached = self.detached(&variant, &mut spare);
            self.query.disjuncts.push(detached);
        }
        Ok(())
    }

    /// The atoms with a variable of its own, and the marker, for each use of an individual.
    fn detached(&mut self, atoms: &[Atom], spare: &mut Vec<Term>) -> Vec<Atom> {
        let (mut detached, mut used) = (Vec::new(), 0);
        for atom in atoms {
            let mut marked = Vec::new();
            detached.push(atom.map_terms(|term| {
                let Term::Individual(individual) = term else { return term };
                spare.extend((used == spare.len()).then(|| add_variable(&mut self.query)));
                used += 1;
                let marker = self.markers[Normal::member(individual).index()];
                marked.push(Atom::Concept(marker, spare[used - 1]));
                spare[used - 1]
            }));
            detached.append(&mut marked);
        }
        detached
    }
}
