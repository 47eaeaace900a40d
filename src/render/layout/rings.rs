//! Puts each group of nodes on a ring, and hangs the rings in a forest.

use std::f64::consts::{PI, SQRT_2};

use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;
use petgraph::visit::Dfs;

use super::arrows::looped;
use super::geometry::{Point, Rectangle};
use super::{GAP, LINE_HEIGHT, PADDING, text_width};
use crate::session::Picture;

/// The clusters and then the other components, each in an order that follows its arrows.
pub(super) fn rings(picture: &Picture) -> Vec<Vec<usize>> {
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
pub(super) fn arrange_ring(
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
pub(super) fn hang(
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
