//! The types met so far, as a graph, with the indexes by which a cube finds a node to reuse.

use std::rc::Rc;

use super::{DemandId, LemmaId, LimitId};
use crate::index::{Map, index_type};
use crate::sat::{Lit, Var};

/// How many nodes are tried for reuse before the solver is asked.
const CANDIDATES: usize = 24;

index_type! {
    /// A node of the graph of types, or of a run.
    NodeId
}

/// `count` distinct children of one type, which serve these demands.
#[derive(Clone, Debug)]
pub struct Edge {
    pub target: NodeId,
    pub demands: Vec<DemandId>,
    pub count: u64,
    /// Whether they are also distinct from the children of the node's other edges.
    pub apart: bool,
}

/// What the neighbours in the core already do for a member's demands, and take from its limits.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Given {
    pub served: Vec<(DemandId, u64)>,
    pub counted: Vec<(LimitId, u64)>,
}

/// How far a node has come.
#[derive(Clone, Debug)]
pub enum Status {
    /// Its children are not yet chosen.
    Fresh,
    Expanded,
    Refuted(LemmaId),
    /// Its given neighbours leave no room: the clause holds while they stay as they are.
    Crowded(Box<Failure>),
    /// Set aside, as the automaton or the core has changed.
    Retired,
}

/// Why a type has no children.
#[derive(Clone, Debug)]
pub struct Failure {
    pub clause: Vec<Lit>,
    pub demands: Vec<DemandId>,
    pub limits: Vec<LimitId>,
    /// The cubes that no child can have.
    pub refuted: Vec<Vec<Lit>>,
}

/// A type, with the children that were chosen for it.
pub struct Node {
    /// The true variables, sorted.
    pub vars: Rc<[Var]>,
    /// Those among them that ask something of the parent or the core, or that are pinned.
    pub exports: Vec<Var>,
    pub given: Given,
    pub status: Status,
    pub edges: Vec<Edge>,
    pub parents: Vec<NodeId>,
    /// The last pass that reached it.
    pub pass: u32,
    indexed: bool,
}

impl Node {
    pub fn has(&self, lit: Lit) -> bool {
        holds(&self.vars, lit)
    }

    pub fn is_alive(&self) -> bool {
        matches!(self.status, Status::Fresh | Status::Expanded)
    }
}

/// Whether the literal holds in the type with these sorted variables.
pub fn holds(vars: &[Var], lit: Lit) -> bool {
    vars.binary_search(&lit.var()).is_ok() == lit.is_positive()
}

/// The nodes, the refuted ones included.
#[derive(Default)]
pub struct Graph {
    pub nodes: Vec<Node>,
    by_type: Map<(Rc<[Var]>, Given), NodeId>,
    by_cube: Map<Box<[Lit]>, NodeId>,
    /// By variable: the reusable nodes that have it.
    by_var: Vec<Vec<NodeId>>,
}

impl Graph {
    /// The living node of this type.
    pub fn intern(
        &mut self,
        vars: Rc<[Var]>,
        given: Given,
        is_export: impl Fn(Var) -> bool,
    ) -> NodeId {
        let fresh = NodeId::new(self.nodes.len());
        let id = self.by_type.entry((Rc::clone(&vars), given.clone())).or_insert(fresh);
        if self.nodes.get(id.index()).is_some_and(Node::is_alive) {
            return *id;
        }
        *id = fresh;
        self.nodes.push(Node {
            exports: vars.iter().copied().filter(|&var| is_export(var)).collect(),
            vars,
            given,
            status: Status::Fresh,
            edges: Vec::new(),
            parents: Vec::new(),
            pass: 0,
            indexed: false,
        });
        fresh
    }

    /// Offers the node for reuse, first of all to this cube.
    pub fn offer(&mut self, id: NodeId, cube: &[Lit]) {
        self.by_cube.insert(cube.into(), id);
        let node = &mut self.nodes[id.index()];
        if !std::mem::replace(&mut node.indexed, true) {
            let needed = node.vars.last().map_or(0, |var| var.index() + 1);
            self.by_var.resize(needed.max(self.by_var.len()), Vec::new());
            node.vars.iter().for_each(|var| self.by_var[var.index()].push(id));
        }
    }

    /// A living node that satisfies the cube and `fits`, which is told if it was picked for it.
    pub fn find(&self, cube: &[Lit], fits: impl Fn(&Node, bool) -> bool) -> Option<NodeId> {
        if let Some(&id) = self.by_cube.get(cube)
            && self[id].is_alive()
            && fits(&self[id], true)
        {
            return Some(id);
        }
        let wanted =
            cube.iter().filter(|lit| lit.is_positive()).map(|lit| lit.var()).chain([super::TRUE]);
        let lists = wanted.map(|var| self.by_var.get(var.index()).map_or(&[][..], Vec::as_slice));
        let mut candidates =
            lists.min_by_key(|list| list.len())?.iter().rev().take(CANDIDATES).copied();
        candidates.find(|&id| {
            let node = &self[id];
            node.is_alive() && cube.iter().all(|&lit| node.has(lit)) && fits(node, false)
        })
    }

    /// Starts afresh. With `keep`, the old nodes keep their numbers.
    pub fn clear(&mut self, keep: bool) {
        self.by_type.clear();
        self.by_cube.clear();
        self.by_var.iter_mut().for_each(Vec::clear);
        if !keep {
            self.nodes.clear();
        }
        self.nodes
            .iter_mut()
            .filter(|node| node.is_alive())
            .for_each(|node| node.status = Status::Retired);
    }
}

impl std::ops::Index<NodeId> for Graph {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id.index()]
    }
}

impl std::ops::IndexMut<NodeId> for Graph {
    fn index_mut(&mut self, id: NodeId) -> &mut Node {
        &mut self.nodes[id.index()]
    }
}
