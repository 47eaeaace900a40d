//! The variables of an interpretation of one size, and the order imposed on its elements.

use std::rc::Rc;

use super::circuit::{Circuit, FALSE, Halt, TRUE};
use super::matrix::{Matrix, Table};
use super::survey::{Survey, is_fixed};
use crate::index::{Map, OrderedMap};
use crate::logic::{
    Closure, ConceptId, ElementId, Interpretation, NameId, Path, Role, RoleId, Value,
};
use crate::sat::{Lit, Solver};

/// A formula whose models are the models of a knowledge base with `size` objects.
///
/// The objects are numbered first, and the data values after them.
pub struct Encoding<'a> {
    pub survey: &'a Survey<'a>,
    pub circuit: Circuit<'a>,
    pub size: usize,
    pub values: Vec<Value>,
    pub value_numbers: Map<Value, usize>,
    /// By individual, the elements that it may denote, and when it does.
    pub places: Vec<Rc<[(usize, Lit)]>>,
    /// Assumed to leave few of the numberings of each model.
    pub ordered: Lit,
    /// Literals that imply that a concept has a truth value.
    pub concepts: Map<(ConceptId, bool), Table>,
    names: OrderedMap<NameId, Table>,
    roles: OrderedMap<RoleId, Matrix>,
    closures: Map<(RoleId, bool), Matrix>,
}

impl<'a> Encoding<'a> {
    pub fn build(
        survey: &'a Survey<'a>,
        size: usize,
        mut circuit: Circuit<'a>,
    ) -> Result<Self, Halt> {
        let values = survey.values(size);
        circuit.reserve(100 * values.len())?;
        let mut encoding = Self {
            survey,
            ordered: circuit.fresh()?,
            circuit,
            size,
            value_numbers: values.iter().cloned().zip(size..).collect(),
            values,
            places: Vec::new(),
            concepts: Map::default(),
            names: OrderedMap::default(),
            roles: OrderedMap::default(),
            closures: Map::default(),
        };
        let named = encoding.place_individuals()?;
        for (_, axiom) in survey.kb.axioms() {
            encoding.require(axiom)?;
        }
        encoding.forbid_easy_matches()?;
        encoding.order_breadth_first(&named)?;
        Ok(encoding)
    }

    /// Puts the individuals on the first elements, in order of first use. Returns, for each
    /// element, whether an individual denotes it.
    fn place_individuals(&mut self) -> Result<Vec<Lit>, Halt> {
        let (kb, fixed) = (self.survey.kb, self.survey.fixed);
        let mut named: Vec<_> =
            (0..self.size).map(|at| if at < fixed { TRUE } else { FALSE }).collect();
        let mut next_fixed = 0;
        for individual in kb.vocabulary.individuals() {
            if is_fixed(kb, individual) {
                self.places.push(Rc::new([(next_fixed, TRUE)]));
                next_fixed += 1;
                continue;
            }
            let count = self.size.min(1 + named.iter().take_while(|&&lit| lit != FALSE).count());
            let choices = if count == 1 { vec![TRUE] } else { self.circuit.facts(count)? };
            self.circuit.clause(choices.iter().copied())?;
            self.circuit.require_at_most_one(&choices)?;
            for at in (fixed..count).rev() {
                if at > fixed {
                    self.circuit.clause([!choices[at], named[at - 1]])?;
                }
                named[at] = self.circuit.exactly_any(&[named[at], choices[at]])?;
            }
            self.places.push(choices.into_iter().enumerate().collect());
        }
        named[0] = TRUE;
        Ok(named)
    }

    /// Numbers the unnamed objects breadth-first from the named ones.
    ///
    /// What they do not reach could be dropped, so a smallest counter-model has nothing else.
    fn order_breadth_first(&mut self, named: &[Lit]) -> Result<(), Halt> {
        let mut previous: Vec<Lit> = Vec::new();
        for element in (1..self.size).filter(|&element| named[element] != TRUE) {
            // For each earlier element: whether it, or one before it, has an edge to this one.
            let mut linked = Vec::new();
            for earlier in 0..element {
                let mut edges = Vec::from_iter(linked.last().copied());
                for role in self.roles.values() {
                    edges.push(role.at(earlier, element));
                    edges.extend(self.survey.has_inverses.then(|| role.at(element, earlier)));
                }
                linked.push(self.circuit.exactly_any(&edges)?);
            }
            self.circuit.clause([!self.ordered, named[element], linked[element - 1]])?;
            for (&mine, &before) in linked.iter().zip(&previous) {
                self.circuit.clause([!self.ordered, named[element - 1], !mine, before])?;
            }
            previous = linked;
        }
        Ok(())
    }

    pub fn name(&mut self, name: NameId) -> Result<Table, Halt> {
        if !self.names.contains_key(&name) {
            self.names.insert(name, self.circuit.facts(self.size)?.into());
        }
        Ok(Rc::clone(&self.names[&name]))
    }

    pub fn role(&mut self, role: Role) -> Result<Matrix, Halt> {
        if !self.roles.contains_key(&role.name) {
            let is_data = self.survey.kb.vocabulary.is_data(role.name);
            let targets =
                if is_data { self.size..self.size + self.values.len() } else { 0..self.size };
            let cells = self.circuit.facts(self.size.saturating_mul(targets.len()))?;
            self.roles.insert(role.name, Matrix::new(cells, 0..self.size, targets));
        }
        Ok(self.roles[&role.name].along(Path::single(role)))
    }

    /// Literals that imply that the path links two elements if `surely`, and else are implied by it.
    pub fn path(&mut self, path: Path, surely: bool) -> Result<Matrix, Halt> {
        let name = path.role.name;
        if path.closure == Closure::Single || self.survey.kb.vocabulary.is_data(name) {
            return self.role(path.role);
        }
        if !self.closures.contains_key(&(name, surely)) {
            let edges = self.role(Role::forward(name))?;
            let closure = if surely { self.walks(&edges)? } else { self.closed_superset(&edges)? };
            self.closures.insert((name, surely), closure);
        }
        Ok(self.closures[&(name, surely)].along(path))
    }

    /// Warshall's algorithm, as gates.
    fn walks(&mut self, edges: &Matrix) -> Result<Matrix, Halt> {
        let size = self.size;
        self.circuit.expect_variables((size - 1).saturating_pow(3))?;
        let mut cells = edges.cells.to_vec();
        for via in 0..size {
            for (from, to) in edges.pairs().filter(|&(from, to)| from != via && to != via) {
                let (direct, either) = (cells[from * size + to], self.circuit.fresh()?);
                self.circuit.clause([!either, direct, cells[from * size + via]])?;
                self.circuit.clause([!either, direct, cells[via * size + to]])?;
                cells[from * size + to] = either;
            }
        }
        Ok(Matrix::new(cells, 0..size, 0..size))
    }

    fn closed_superset(&mut self, edges: &Matrix) -> Result<Matrix, Halt> {
        let cells = self.circuit.facts(edges.cells.len())?;
        let closure = Matrix::new(cells, 0..self.size, 0..self.size);
        for (from, to) in edges.pairs() {
            self.circuit.clause([!edges.at(from, to), closure.at(from, to)])?;
        }
        self.require_composition(&closure, edges, &closure)?;
        Ok(closure)
    }

    /// The variables of all memberships and edges.
    pub fn facts(&self) -> impl Iterator<Item = Lit> {
        let tables = self.names.values().chain(self.roles.values().map(|role| &role.cells));
        tables.flat_map(|table| table.iter().copied())
    }

    /// The interpretation in the solver's model.
    pub fn read(&self) -> Result<Interpretation, Halt> {
        let mut structure = Interpretation::empty(&self.survey.kb.vocabulary);
        self.circuit.budget.spend(self.facts().count() + 5 * self.values.len())?;
        let holds = |lit| self.circuit.value(lit);
        structure.size = self.size + self.values.len();
        structure.values =
            (self.size..).map(ElementId::new).zip(self.values.iter().cloned()).collect();
        let places =
            self.places.iter().filter_map(|places| places.iter().find(|place| holds(place.1)));
        structure.individuals = places.map(|&(element, _)| ElementId::new(element)).collect();
        for (name, table) in &self.names {
            let members = (0..self.size).filter(|&element| holds(table[element]));
            structure.concepts[name.index()] = members.map(ElementId::new).collect();
        }
        for (name, role) in &self.roles {
            let edges = role.pairs().filter(|&(from, to)| holds(role.at(from, to)));
            structure.roles[name.index()] =
                edges.map(|(from, to)| (ElementId::new(from), ElementId::new(to))).collect();
        }
        Ok(structure)
    }
}
