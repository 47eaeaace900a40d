//! A finite part of a blueprint's unravelling, closed by redirected edges.

use std::hash::BuildHasher;

use super::blueprint::{Blueprint, Branch, EDGES_PER_ELEMENT, Plan};
use crate::automaton::{AnchorId, NodeId, ScopeId};
use crate::budget::{Budget, Stop};
use crate::index::{Map, Set, index_type};
use crate::logic::{ElementId, Role, RoleId};

/// How many other targets a redirected edge tries before it gets a child of its own, besides two
/// for each doubling of the structure.
const TRIES: u32 = 2;

/// The regions that an element is in, each named by its opener.
type Regions = Vec<(ScopeId, ElementId)>;

/// The part of a bag under one child of its root, named by that child.
type Bag = (RoleId, ElementId);

/// A copy of a node of the run.
pub(super) struct Element {
    pub(super) node: NodeId,
    parent: Option<ElementId>,
    regions: Regions,
    bag: Option<Bag>,
    entered_by: Option<Role>,
    /// Where its slots begin.
    slots: usize,
}

index_type! {
/// A position in [`Structure::slots`].
SlotId
}

/// One child of one element.
pub struct Slot {
    pub owner: ElementId,
    pub(super) branch: usize,
    pub target: ElementId,
    /// For a redirected edge, when it last got its target.
    pub redirected: Option<usize>,
    tries: u32,
}

/// How an element is reached, as far as bags go.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Entry {
    Anyhow,
    /// By an edge that lies in no bag.
    Outer(Role),
    /// From the root of a bag of this role, which was itself entered by the other. Several roots
    /// may share what lies below, so that bags of different roles need not alternate for ever.
    FromRoot(RoleId, Option<Role>),
    Within(Bag),
}

/// What elements must share to stand in for each other.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Context {
    node: NodeId,
    regions: Regions,
    entry: Entry,
}

/// The elements so far, each with a slot for each child.
pub struct Structure<'a> {
    pub(super) blueprint: &'a Blueprint,
    /// Whether an inner edge stays in its bag, and any other edge leads to the root of one.
    keeps_bags: bool,
    pub(super) elements: Vec<Element>,
    pub slots: Vec<Slot>,
    /// The elements before this have their slots.
    grown: usize,
    alike: Map<Context, Vec<ElementId>>,
    /// The element of each anchor, by the opener of its region.
    anchors: Map<(AnchorId, Option<ElementId>), ElementId>,
    pub(super) members: Vec<ElementId>,

    clock: usize,
    is_repairing: bool,
}

impl<'a> Structure<'a> {
    pub fn new(blueprint: &'a Blueprint, keeps_bags: bool) -> Self {
        let (elements, slots, alike, anchors) = Default::default();
        let mut structure = Self {
            blueprint,
            keeps_bags,
            elements,
            slots,
            grown: 0,
            alike,
            anchors,
            members: Vec::new(),

            clock: 0,
            is_repairing: false,
        };
        let alone = |node| Context { node, regions: Vec::new(), entry: Entry::Anyhow };
        for &(node, first) in &blueprint.members {
            let element = structure
                .members
                .get(first.index())
                .copied()
                .unwrap_or_else(|| structure.create(&alone(node), None));
            structure.members.push(element);
        }
        structure.anchors.extend(
            blueprint
                .homes
                .iter()
                .map(|(&anchor, home)| ((anchor, None), structure.members[home.index()])),
        );
        for context in blueprint.roots.iter().copied().map(alone) {
            if structure.anchor(&context).is_none() {
                structure.create(&context, None);
            }
        }
        structure
    }

    pub fn size(&self) -> usize {
        self.elements.len()
    }

    /// The ends of all links and slots.
    pub fn edges(&self) -> impl Iterator<Item = (ElementId, ElementId)> {
        let links = self
            .blueprint
            .links
            .iter()
            .map(|(from, _, to)| (self.members[from.index()], self.members[to.index()]));
        links.chain(self.slots.iter().map(|slot| (slot.owner, slot.target)))
    }

    fn plan(&self, element: ElementId) -> &'a Plan {
        &self.blueprint.plans[self.elements[element.index()].node.index()]
    }

    pub(super) fn branch(&self, owner: ElementId, branch: usize) -> &'a Branch {
        &self.plan(owner).branches[branch]
    }

    /// A number below the bound that looks random, and is the same on every run.
    fn random(&self, bound: usize) -> usize {
        let hash = |seed: u64| rustc_hash::FxBuildHasher.hash_one(seed);
        (hash(hash(self.clock as u64)) % bound.max(1) as u64) as usize
    }

    fn context(&self, owner: ElementId, branch: &Branch) -> Context {
        let (parent, scopes) =
            (&self.elements[owner.index()], &self.blueprint.plans[branch.target.index()].scopes);
        let regions = parent
            .regions
            .iter()
            .copied()
            .filter(|&(scope, _)| scopes.contains(&(scope, true)))
            .collect();
        let entry = match (branch.inner, parent.bag) {
            _ if !self.keeps_bags => Entry::Anyhow,
            (Some(role), Some(bag)) if bag.0 == role => Entry::Within(bag),
            (Some(role), _) => Entry::FromRoot(role, parent.entered_by),
            (None, _) => branch.roles.first().copied().map_or(Entry::Anyhow, Entry::Outer),
        };
        Context { node: branch.target, regions, entry }
    }

    /// The node's anchors, each with the opener of its region, if that is among the regions.
    fn names(
        &self,
        node: NodeId,
        regions: &Regions,
    ) -> impl Iterator<Item = (AnchorId, Option<ElementId>)> {
        self.blueprint.plans[node.index()].anchors.iter().filter_map(move |&(anchor, scope)| {
            match scope {
                Some(scope) => regions
                    .iter()
                    .find(|region| region.0 == scope)
                    .map(|&(_, opener)| (anchor, Some(opener))),
                None => Some((anchor, None)),
            }
        })
    }

    /// The element that the node's outermost anchor already has.
    fn anchor(&self, context: &Context) -> Option<ElementId> {
        self.anchors
            .get(&self.names(context.node, &context.regions).min_by_key(|&(_, opener)| opener)?)
            .copied()
    }

    fn create(&mut self, context: &Context, parent: Option<ElementId>) -> ElementId {
        let id = ElementId::new(self.elements.len());
        let opened = self.blueprint.plans[context.node.index()]
            .scopes
            .iter()
            .filter(|&&(scope, _)| context.regions.iter().all(|region| region.0 != scope));
        let regions: Regions =
            context.regions.iter().copied().chain(opened.map(|&(scope, _)| (scope, id))).collect();
        for name in self.names(context.node, &regions).collect::<Vec<_>>() {
            self.anchors.entry(name).or_insert(id);
        }
        let (bag, entered_by) = match context.entry {
            Entry::Anyhow => (None, None),
            Entry::Outer(role) => (None, Some(role)),
            Entry::Within(bag) => (Some(bag), None),
            Entry::FromRoot(role, _) => {
                self.alike.insert(
                    Context { entry: Entry::Within((role, id)), ..context.clone() },
                    vec![id],
                );
                (Some((role, id)), None)
            }
        };
        self.elements.push(Element {
            node: context.node,
            parent,
            regions,
            bag,
            entered_by,
            slots: 0,
        });
        if parent.is_some() {
            self.alike.entry(context.clone()).or_default().push(id);
        }
        id
    }

    /// The element with this number among those that can stand in for a child of the owner.
    fn stand_in(&self, owner: ElementId, context: &Context, number: usize) -> Option<ElementId> {
        let counts_parent = |element: &ElementId| self.plan(*element).counts_parent;
        if !self.blueprint.plans[context.node.index()].counts_parent {
            // Once repairs have begun, spread the edges, as a hub is on many short cycles.
            let alike = self.alike.get(context).filter(|alike| number < alike.len())?;
            let is_spread = self.is_repairing
                && self
                    .plan(owner)
                    .branches
                    .iter()
                    .all(|branch| branch.count == 1 && !branch.apart);
            return Some(alike[if is_spread { self.random(alike.len()) } else { number }]);
        }
        // It needs a parent to itself. Where that would never end, close up and let the kernel judge.
        let ancestors =
            std::iter::successors(Some(owner), |element| self.elements[element.index()].parent)
                .take_while(counts_parent);
        ancestors.filter(|element| self.elements[element.index()].node == context.node).nth(number)
    }

    /// Gives every element its children. Says whether the structure stayed within the limit.
    pub fn grow(&mut self, limit: usize, budget: &Budget) -> Result<bool, Stop> {
        while self.grown < self.elements.len() {
            let owner = ElementId::new(self.grown);
            self.elements[self.grown].slots = self.slots.len();
            self.grown += 1;
            let branches = &self.plan(owner).branches;
            for (index, branch) in branches.iter().enumerate() {
                if branch.count >= limit as u64
                    || self.size() > limit
                    || self.slots.len() > limit.saturating_mul(EDGES_PER_ELEMENT)
                {
                    return Ok(false);
                }
                let context = self.context(owner, branch);
                let earlier = branches[..index]
                    .iter()
                    .filter(|other| branch.apart && other.apart && other.target == branch.target);
                let first = earlier.map(|other| other.count as usize).sum::<usize>();
                for number in first..first + branch.count as usize {
                    budget.spend(25)?;
                    let is_anchor = self.names(context.node, &context.regions).next().is_some();
                    let known = if is_anchor {
                        self.anchor(&context)
                    } else {
                        self.stand_in(owner, &context, number)
                    };
                    let target = known.unwrap_or_else(|| self.create(&context, Some(owner)));
                    self.clock += 1;
                    let redirected = (known.is_some() && !is_anchor).then_some(self.clock);
                    self.slots.push(Slot { owner, branch: index, target, redirected, tries: 0 });
                }
            }
        }
        Ok(self.size() <= limit)
    }

    /// Redirects the slot's edge elsewhere or, after some tries, gives it a child of its own.
    /// Says whether it did the latter.
    pub fn redirect(&mut self, id: SlotId) -> bool {
        let Slot { owner, branch, tries, .. } = self.slots[id.index()];
        let context = self.context(owner, self.branch(owner, branch));
        let siblings = self.slots[self.elements[owner.index()].slots..]
            .iter()
            .take_while(|slot| slot.owner == owner);
        let taken: Set<ElementId> = siblings.map(|slot| slot.target).collect();
        let alike = self
            .alike
            .get(&context)
            .filter(|_| !self.blueprint.plans[context.node.index()].counts_parent)
            .map_or(&[][..], Vec::as_slice);
        // The oldest element closes the longest cycle, so it is tried first.
        let start = if tries == 0 { 0 } else { self.random(alike.len()) };
        let mut others =
            alike[start..].iter().chain(&alike[..start]).filter(|element| !taken.contains(element));
        let other = others.next().copied().filter(|_| {
            tries < TRIES + 2 * self.size().ilog2() && (tries as usize) + 1 < alike.len()
        });
        let target = other.unwrap_or_else(|| self.create(&context, Some(owner)));
        self.clock += 1;
        self.is_repairing = true;
        self.slots[id.index()] =
            Slot { owner, branch, target, redirected: other.map(|_| self.clock), tries: tries + 1 };
        other.is_none()
    }
}
