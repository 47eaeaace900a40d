//! From lines to declarations, axioms and assertions.

use super::diagnostic::Diagnostic;
use super::lexer::{Lexer, Mode};
use super::names::is_known;
use super::reader::{Read, Reader, Sort};
use super::script::Line;
use super::token::{Keyword, Kind, Symbol, Token};
use super::tree::{AtomShape, AtomTree, AxiomTree, Node, NodeId, PathTree, Relation, TermTree};
use crate::index::OrderedSet;
use crate::logic::{Axiom, Characteristic, Closure, NameId, NotUnderstood, Query, Role, Statement};

/// The first words of the lines that declare something.
pub const STATEMENTS: [&str; 10] = [
    "axiom",
    "assert",
    "query",
    "concept",
    "role",
    "individual",
    "data",
    "prefix",
    "label",
    "opaque",
];

/// What a statement adds, besides names.
#[derive(Debug)]
pub enum Declaration {
    Statements(Vec<Statement>),
    Query(String, Query),
    Opaque(NotUnderstood),
    Names,
}

impl Reader<'_> {
    /// Reads a line that starts with one of [`STATEMENTS`].
    pub fn statement(&mut self, line: &Line) -> Read<Declaration> {
        let tokens = &line.tokens[..];
        match &*line.word {
            "axiom" => return Ok(Declaration::Statements(vec![self.labelled_axiom(tokens)?])),
            "assert" => return self.assertions(tokens).map(Declaration::Statements),
            "query" => {
                let (tree, nodes) = self.parse(|grammar| &grammar.query, tokens)?;
                let query = self.union(&nodes, &tree.answers, &tree.disjuncts)?;
                return Ok(Declaration::Query(self.script.name(tree.name), query));
            }
            "opaque" => {
                let ((construct, text), _) = self.parse(|grammar| &grammar.annotation, tokens)?;
                let [construct, text] = [construct, text].map(|t| self.script.content(t).into());
                return Ok(Declaration::Opaque(NotUnderstood { construct, text, origin: None }));
            }
            "prefix" => {
                let ((prefix, iri), _) = self.parse(|grammar| &grammar.prefix, tokens)?;
                let prefix = prefix.map(|prefix| self.script.name(prefix)).unwrap_or_default();
                self.names.add_prefix(&prefix, &self.script.content(iri));
            }
            "label" => {
                let ((name, label), _) = self.parse(|grammar| &grammar.annotation, tokens)?;
                let full = self.full(name, Sort::Concept)?;
                self.names.add_label(&full, &self.script.content(label));
            }
            kind => self.declare(kind, tokens)?,
        }
        Ok(Declaration::Names)
    }

    /// Reads a list of concept names.
    pub fn concept_names(&mut self, tokens: &[Token]) -> Read<Vec<NameId>> {
        let (names, _) = self.parse(|grammar| &grammar.names, tokens)?;
        names.into_iter().map(|name| self.concept_name(name)).collect()
    }

    fn declare(&mut self, kind: &str, tokens: &[Token]) -> Read<()> {
        self.allows_puns = true;
        for name in self.parse(|grammar| &grammar.names, tokens)?.0 {
            match kind {
                "concept" => _ = self.concept_name(name)?,
                "individual" => _ = self.individual(TermTree::Name(name))?,
                "role" => _ = self.object_role(bare_role(name))?,
                _ => {
                    let role = self.role(bare_role(name), true)?;
                    if !self.vocabulary.is_data(role.name) {
                        return Err(Diagnostic::new(name.span(), "this is a role already"));
                    }
                }
            }
        }
        self.fresh.clear();
        Ok(())
    }

    fn labelled_axiom(&mut self, tokens: &[Token]) -> Read<Statement> {
        let text = Some(format!("axiom {}", self.script.typed(tokens)).into());
        let (label, axiom) = match tokens {
            [label, colon, rest @ ..]
                if label.kind.is_name() && colon.kind == Kind::Symbol(Symbol::Colon) =>
            {
                (Some(self.script.name(*label)), self.axiom(rest)?)
            }
            [first, ..] if let Some(label) = self.tight_label(*first) => {
                let after = first.span().start + label.len() + 1;
                let mut lexer = Lexer::new(self.script.text, after, Mode::Logic);
                lexer.run()?;
                let message = format!("`{label}:` is read as the label of this axiom");
                let help = "put a space after a label, or declare a prefix with `prefix`";
                self.warnings.push(Diagnostic::new(first.span(), message).with_help(help));
                (Some(label), self.axiom(&lexer.tokens)?)
            }
            _ => (None, self.axiom(tokens)?),
        };
        Ok(Statement { axiom, label: label.map(Into::into), origin: None, text })
    }

    /// The label in `axiom label:A <= B`, where nothing suggests that it is a prefix.
    fn tight_label(&self, token: Token) -> Option<String> {
        let text = token.text(self.script.text);
        let (label, _) = text.split_once(':').filter(|_| token.kind == Kind::Prefixed)?;
        let is_prefix = matches!(label, "" | "_")
            || self.names.namespace(label).is_some()
            || is_known(text, self.vocabulary)
            || self.script.repeats_prefix(label);
        (!is_prefix).then(|| label.to_owned())
    }

    /// Reads what may follow `axiom` and its label.
    pub fn axiom(&mut self, tokens: &[Token]) -> Read<Axiom> {
        let (tree, nodes) = self.parse(|grammar| &grammar.axiom, tokens)?;
        let nodes = &nodes[..];
        Ok(match tree {
            AxiomTree::Concepts(left, relation, right) => {
                if let Some(roles) = self.as_roles(nodes, &[left, right]) {
                    return self.role_axiom(&roles[..1], relation, roles[1]);
                }
                let (left, right) = (self.class(nodes, left)?, self.class(nodes, right)?);
                match relation {
                    Relation::Inclusion => Axiom::Inclusion(left, right),
                    Relation::Equivalence => Axiom::Equivalence(left, right),
                    Relation::Disjointness => Axiom::Disjoint(vec![left, right]),
                }
            }
            AxiomTree::Roles(chain, relation, role) => self.role_axiom(&chain, relation, role)?,
            AxiomTree::Disjoint(parts) => match self.as_roles(nodes, &parts) {
                Some(roles) => Axiom::DisjointRoles(self.alike_roles(&roles)?),
                None => Axiom::Disjoint(self.classes(nodes, &parts)?),
            },
            AxiomTree::DisjointRoles(roles) => Axiom::DisjointRoles(self.alike_roles(&roles)?),
            AxiomTree::DisjointUnion(whole, parts) => {
                Axiom::DisjointUnion(self.class(nodes, whole)?, self.classes(nodes, &parts)?)
            }
            AxiomTree::Types { allowed, names } => self.types(&allowed, names.as_deref())?,
            AxiomTree::Domain(role, class) => {
                Axiom::Domain(self.role(role, false)?, self.class(nodes, class)?)
            }
            AxiomTree::Range(tree, range) => {
                let role = self.role(tree, self.is_data_range(nodes, range))?;
                let is_data = self.vocabulary.is_data(role.name);
                Axiom::Range(role, self.filler(nodes, range, tree, is_data)?)
            }
            AxiomTree::Characteristic(is @ Characteristic::Functional, role) => {
                Axiom::Characteristic(is, self.role(role, false)?)
            }
            AxiomTree::Characteristic(is, role) => {
                Axiom::Characteristic(is, self.object_role(role)?)
            }
        })
    }

    /// The parts as roles, if they are bare names of which one is a role and none a concept.
    fn as_roles(&self, nodes: &[Node], parts: &[NodeId]) -> Option<Vec<PathTree>> {
        let bare = |part: &NodeId| match nodes[part.index()] {
            Node::Name(name) => Some(bare_role(name)),
            _ => None,
        };
        let roles: Vec<PathTree> = parts.iter().map(bare).collect::<Option<_>>()?;
        let is_concept = |role: &PathTree| {
            let full = self.full(role.name, Sort::Concept);
            full.is_ok_and(|full| self.vocabulary.find_name(&full).is_some())
        };
        let has_role = roles.iter().any(|role| self.known_role(role.name).is_some());
        (has_role && !roles.iter().any(is_concept)).then_some(roles)
    }

    /// Roles that are all data properties, or of which none is.
    fn alike_roles(&mut self, trees: &[PathTree]) -> Read<Vec<Role>> {
        let known = trees.iter().find_map(|tree| self.known_role(tree.name));
        let is_data = known.is_some_and(|role| self.vocabulary.is_data(role));
        let alike = |&tree: &PathTree| match self.role(tree, is_data)? {
            role if self.vocabulary.is_data(role.name) == is_data => Ok(role),
            _ => Err(Diagnostic::new(tree.name.span(), "this mixes roles and data properties")),
        };
        trees.iter().map(alike).collect()
    }

    fn role_axiom(
        &mut self,
        chain: &[PathTree],
        relation: Relation,
        last: PathTree,
    ) -> Read<Axiom> {
        if let [only] = *chain {
            let roles = self.alike_roles(&[only, last])?;
            return Ok(match relation {
                Relation::Inclusion => Axiom::RoleInclusion(vec![roles[0]], roles[1]),
                Relation::Equivalence => Axiom::RoleEquivalence(roles[0], roles[1]),
                Relation::Disjointness => Axiom::DisjointRoles(roles),
            });
        }
        if relation != Relation::Inclusion {
            let message = "a chain of roles stands only on the left of `<=`";
            return Err(Diagnostic::new(last.name.span(), message));
        }
        let chain = chain.iter().map(|&role| self.object_role(role)).collect::<Read<_>>()?;
        Ok(Axiom::RoleInclusion(chain, self.object_role(last)?))
    }

    fn types(&mut self, lists: &[Vec<Token>], over: Option<&[Token]>) -> Read<Axiom> {
        let mut names = OrderedSet::default();
        for &name in over.unwrap_or_default() {
            names.insert(self.concept_name(name)?);
        }
        let mut member = |&token: &Token| {
            if matches!(token.kind, Kind::Keyword(Keyword::Top | Keyword::Bottom)) {
                return Err(Diagnostic::new(token.span(), "a type lists concept names only"));
            }
            let name = self.concept_name(token)?;
            if names.insert(name) && over.is_some() {
                return Err(Diagnostic::new(token.span(), "this name is missing after `over`"));
            }
            Ok(name)
        };
        let allowed = lists.iter().map(|list| list.iter().map(&mut member).collect());
        let allowed = allowed.collect::<Read<_>>()?;
        Ok(Axiom::Types { names: names.into_iter().collect(), allowed })
    }

    /// Reads what may follow `assert`, as one statement for each atom.
    pub fn assertions(&mut self, tokens: &[Token]) -> Read<Vec<Statement>> {
        let (atoms, nodes) = self.parse(|grammar| &grammar.atoms, tokens)?;
        let statement = |atom: AtomTree| {
            let text = format!("assert {}", self.script.typed(&tokens[atom.tokens]));
            Ok(Statement { text: Some(text.into()), ..self.assertion(&nodes, atom.shape)?.into() })
        };
        atoms.into_iter().map(statement).collect()
    }

    fn assertion(&mut self, nodes: &[Node], shape: AtomShape) -> Read<Axiom> {
        Ok(match shape {
            AtomShape::Concept(class, term) => {
                Axiom::Member(self.class(nodes, class)?, self.individual(term)?)
            }
            AtomShape::Role(path, from, to) => {
                let (path, from) = (self.path(path, to.is_literal())?, self.individual(from)?);
                if self.vocabulary.is_data(path.role.name) {
                    Axiom::HasValue(path.role.name, from, self.value(to)?)
                } else {
                    Axiom::Related(path, from, self.individual(to)?)
                }
            }
            AtomShape::NotRole(role, from, to) => {
                let (role, from) = (self.role(role, to.is_literal())?, self.individual(from)?);
                if self.vocabulary.is_data(role.name) {
                    Axiom::NotHasValue(role.name, from, self.value(to)?)
                } else {
                    Axiom::NotRelated(role, from, self.individual(to)?)
                }
            }
            AtomShape::Equal(left, right) => {
                Axiom::Same(self.individual(left)?, self.individual(right)?)
            }
            AtomShape::Different(terms) => Axiom::Different(
                terms.into_iter().map(|term| self.individual(term)).collect::<Read<_>>()?,
            ),
        })
    }
}

fn bare_role(name: Token) -> PathTree {
    PathTree { name, inverse: false, closure: Closure::Single }
}
