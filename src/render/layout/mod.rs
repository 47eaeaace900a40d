//! Places the nodes of a picture, and bends its arrows around them.
//!
//! Each cluster, and each strongly connected component outside the clusters, is a ring. The rings
//! hang in a spanning tree, so that a counter-model looks like the tree of bags that it is.

mod arrows;

use std::f64::consts::{PI, SQRT_2};

use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;
use petgraph::visit::Dfs;
use unicode_width::UnicodeWidthStr;

use self::arrows::{looped, route};
use super::text::wrapped;
use crate::session::{Picture, PictureNode};
use crate::syntax::printable;

const NODE_LIMIT: usize = 300;
const EDGE_LIMIT: usize = 1500;
pub const LINE_HEIGHT: f64 = 16.0;
const CHARACTER_WIDTH: f64 = 7.6;
const GAP: f64 = 56.0;
const PADDING: f64 = 16.0;

/// Coordinates are in pixels, and grow rightwards and downwards.
pub type Point = [f64; 2];

#[derive(Clone, Copy, Debug, Default)]
pub struct Rectangle {
    pub centre: Point,
    pub size: Point,
}

/// A cubic curve with the place of its label.
pub struct Arrow {
    pub curve: [Point; 4],
    pub label: Rectangle,
}

/// The places of a picture's parts, each in the order that the picture has them.
pub struct Layout {
    pub nodes: Vec<Rectangle>,
    pub arrows: Vec<Arrow>,
    pub frames: Vec<Rectangle>,
    pub bounds: Rectangle,
}

impl Rectangle {
    /// The upper left corner for -1, and the lower right one for 1.
    pub fn corner(self, side: f64) -> Point {
        [0, 1].map(|axis| self.centre[axis] + side * self.size[axis] / 2.0)
    }

    fn overlaps(self, other: Self, margin: f64) -> bool {
        [0, 1].iter().all(|&axis| {
            let reach = (self.size[axis] + other.size[axis]) / 2.0 + margin;
            (self.centre[axis] - other.centre[axis]).abs() < reach
        })
    }

    fn around(parts: impl Iterator<Item = Self>, margin: f64) -> Self {
        let hull = |(low, high): (Point, Point), (from, to): (Point, Point)| {
            (
                [0, 1].map(|axis| low[axis].min(from[axis])),
                [0, 1].map(|axis| high[axis].max(to[axis])),
            )
        };
        let (low, high) = parts
            .map(|part| (part.corner(-1.0), part.corner(1.0)))
            .reduce(hull)
            .unwrap_or_default();
        let size = [0, 1].map(|axis| high[axis] - low[axis] + 2.0 * margin);
        Self { centre: between(low, high, 0.5), size }
    }

    /// Where the ray from the centre towards `target` leaves the rectangle.
    fn exit(self, target: Point) -> Point {
        let share =
            |axis: usize| (self.size[axis] / 2.0 + 1.0) / (target[axis] - self.centre[axis]).abs();
        between(self.centre, target, share(0).min(share(1)).min(1.0))
    }
}

fn between(from: Point, to: Point, share: f64) -> Point {
    [0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis]))
}

fn along([a, b, c, d]: [Point; 4], share: f64) -> Point {
    let [e, f, g] = [(a, b), (b, c), (c, d)].map(|(from, to)| between(from, to, share));
    between(between(e, f, share), between(f, g, share), share)
}

fn text_width(text: &str) -> f64 {
    printable(text).width() as f64 * CHARACTER_WIDTH
}

/// The name of a node, and then its notes in a few short lines.
pub fn lines(node: &PictureNode) -> Vec<String> {
    let notes = wrapped(&printable(&node.notes.join(", ")), 28);
    std::iter::once(&*printable(&node.name)).chain(notes.lines()).map(String::from).collect()
}

impl Layout {
    pub fn of(picture: &Picture) -> Result<Self, String> {
        if picture.nodes.len() > NODE_LIMIT || picture.edges.len() > EDGE_LIMIT {
            return Err(format!(
                "a drawing takes {NODE_LIMIT} nodes and {EDGE_LIMIT} arrows, and this has {} and \
                 {}; DOT and JSON take any number",
                picture.nodes.len(),
                picture.edges.len()
            ));
        }
        let measure = |node| {
            let lines = lines(node);
            let width = lines.iter().map(|line| text_width(line)).fold(20.0, f64::max);
            Rectangle {
                centre: [0.0; 2],
                size: [width + 20.0, lines.len() as f64 * LINE_HEIGHT + 12.0],
            }
        };
        let mut nodes: Vec<Rectangle> = picture.nodes.iter().map(measure).collect();
        let rings = rings(picture);
        let label_room =
            picture.edges.iter().map(|edge| text_width(&edge.label)).fold(0.0, f64::max);
        let arrange = |(index, ring): (usize, &Vec<usize>)| {
            arrange_ring(picture, ring, &mut nodes, GAP + label_room, index)
        };
        let mut boxes: Vec<Rectangle> = rings.iter().enumerate().map(arrange).collect();
        for (index, centre) in hang(picture, &rings, &boxes, label_room).into_iter().enumerate() {
            for &node in &rings[index] {
                let old = nodes[node].centre;
                nodes[node].centre = [0, 1].map(|i| old[i] + centre[i] - boxes[index].centre[i]);
            }
            boxes[index].centre = centre;
        }
        let mut arrows: Vec<Arrow> = Vec::new();
        for edge in &picture.edges {
            arrows.push(route(picture, edge, &nodes, &arrows));
        }
        boxes.truncate(picture.clusters.len());
        let tips = arrows.iter().flat_map(|arrow| [arrow.label, dot_at(along(arrow.curve, 0.5))]);
        let bounds = Rectangle::around(nodes.iter().chain(&boxes).copied().chain(tips), PADDING);
        Ok(Self { nodes, arrows, frames: boxes, bounds })
    }
}

fn dot_at(centre: Point) -> Rectangle {
    Rectangle { centre, size: [0.0; 2] }
}

/// The clusters and then the other components, each in an order that follows its arrows.
fn rings(picture: &Picture) -> Vec<Vec<usize>> {
    let graph_of = |members: &[usize]| {
        let mut graph = DiGraphMap::<usize, ()>::new();
        members.iter().for_each(|&node| _ = graph.add_node(node));
        for edge in &picture.edges {
            if graph.contains_node(edge.from) && graph.contains_node(edge.to) {
                graph.add_edge(edge.from, edge.to, ());
            }
        }
        graph
    };
    let mut is_free = vec![true; picture.nodes.len()];
    let mut claim = |nodes: &[usize]| -> Vec<usize> {
        nodes.iter().copied().filter(|&node| std::mem::take(&mut is_free[node])).collect()
    };
    let mut groups: Vec<_> = picture.clusters.iter().map(|cluster| claim(&cluster.nodes)).collect();
    let mut components = kosaraju_scc(&graph_of(&claim(&Vec::from_iter(0..picture.nodes.len()))));
    components.iter_mut().for_each(|component| component.sort_unstable());
    components.sort();
    groups.append(&mut components);
    let ordered = |members: &Vec<usize>| {
        let graph = graph_of(members);
        let (mut search, mut order) = (Dfs::empty(&graph), Vec::new());
        for &start in members {
            search.move_to(start);
            order.extend(std::iter::from_fn(|| search.next(&graph)));
        }
        order
    };
    groups.iter().map(ordered).collect()
}

/// Puts the nodes on a circle, and returns the room that they take with their loops and frame.
fn arrange_ring(
    picture: &Picture,
    ring: &[usize],
    nodes: &mut [Rectangle],
    gap: f64,
    index: usize,
) -> Rectangle {
    let largest = |axis: usize| ring.iter().map(|&node| nodes[node].size[axis]).fold(0.0, f64::max);
    let step = 2.0 * PI / ring.len() as f64;
    let radius = |chord: f64| if ring.len() < 2 { 0.0 } else { chord / 2.0 / (step / 2.0).sin() };
    // Neighbours that lie diagonally to each other are closer along each axis.
    let slant = if ring.len() > 2 { SQRT_2 } else { 1.0 };
    let radii = [radius(slant * largest(0) + gap), radius(slant * largest(1) + GAP)];
    let first = if ring.len() == 2 { PI } else { -PI / 2.0 };
    for (position, &node) in ring.iter().enumerate() {
        let (sine, cosine) = (first + step * position as f64).sin_cos();
        nodes[node].centre = [radii[0] * cosine, radii[1] * sine];
    }
    let loops =
        picture.edges.iter().filter(|edge| edge.from == edge.to && ring.contains(&edge.from));
    let loops = loops.map(|edge| looped(nodes[edge.from], &edge.label, 0).label);
    let mut room = Rectangle::around(ring.iter().map(|&node| nodes[node]).chain(loops), 0.0);
    if let Some(cluster) = picture.clusters.get(index) {
        let width = room.size[0].max(text_width(&cluster.label)) + 2.0 * PADDING;
        room.size = [width, room.size[1] + 2.0 * PADDING + LINE_HEIGHT];
        room.centre[1] -= LINE_HEIGHT / 2.0;
    }
    room
}

/// The centre of each ring in a forest that is searched breadth first, from the sources on.
fn hang(
    picture: &Picture,
    rings: &[Vec<usize>],
    boxes: &[Rectangle],
    label_room: f64,
) -> Vec<Point> {
    let mut ring_of = vec![0; picture.nodes.len()];
    for (index, ring) in rings.iter().enumerate() {
        ring.iter().for_each(|&node| ring_of[node] = index);
    }
    let links = picture.edges.iter().map(|edge| (ring_of[edge.from], ring_of[edge.to]));
    let links: Vec<_> = links.filter(|(from, to)| from != to).collect();
    let mut starts: Vec<usize> = (0..rings.len()).collect();
    starts.sort_by_key(|&ring| links.iter().any(|&(_, to)| to == ring));
    // The last entry stands for the page, whose children are the roots.
    let page = rings.len();
    let (mut children, mut depths) = (vec![Vec::new(); page + 1], vec![None; page]);
    let mut order = Vec::new();
    for start in starts {
        let mut queue = std::collections::VecDeque::from([(page, start, 0)]);
        while let Some((parent, ring, depth)) = queue.pop_front() {
            if depths[ring].is_none() {
                depths[ring] = Some(depth);
                children[parent].push(ring);
                order.push(ring);
                queue.extend(links.iter().filter(|l| l.0 == ring).map(|l| (ring, l.1, depth + 1)));
            }
        }
    }
    let total =
        |widths: &[f64], rings: &[usize]| rings.iter().map(|&ring| widths[ring]).sum::<f64>();
    let (mut widths, mut heights) = (vec![0.0; page], vec![0.0_f64; page]);
    for &ring in order.iter().rev() {
        let own = boxes[ring].size[0].max(label_room) + GAP / 2.0;
        widths[ring] = own.max(total(&widths, &children[ring]));
        let height = &mut heights[depths[ring].unwrap_or_default()];
        *height = height.max(boxes[ring].size[1] + GAP);
    }
    let mut centres = vec![[0.0; 2]; page + 1];
    for parent in std::iter::once(page).chain(order) {
        let mut left = centres[parent][0] - total(&widths, &children[parent]) / 2.0;
        for &ring in &children[parent] {
            let depth = depths[ring].unwrap_or_default();
            let top: f64 = heights[..depth].iter().sum();
            centres[ring] = [left + widths[ring] / 2.0, top + heights[depth] / 2.0];
            left += widths[ring];
        }
    }
    centres.truncate(page);
    centres
}

#[cfg(test)]
mod tests;
