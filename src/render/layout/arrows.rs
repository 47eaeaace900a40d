//! The curves of arrows, and the places of their labels.

use super::geometry::{Point, Rectangle, along, between, dot_at};
use super::{Arrow, LINE_HEIGHT, text_width};
use crate::session::{Picture, PictureEdge};

/// How far out the arrow from a node to itself is pulled.
const LOOP: f64 = 48.0;

fn label_at(centre: Point, text: &str) -> Rectangle {
    Rectangle { centre, size: [text_width(text) + 4.0, LINE_HEIGHT] }
}

/// An arrow from a node to itself, outside the `earlier` ones.
pub fn looped(node: Rectangle, text: &str, earlier: usize) -> Arrow {
    let ([x, y], reach) =
        ([node.corner(1.0)[0], node.centre[1]], LOOP * (1.0 + earlier as f64 / 2.0));
    let rise = 24.0 + 16.0 * earlier as f64;
    let curve = [[x, y - 7.0], [x + reach, y - rise], [x + reach, y + rise], [x + 1.0, y + 7.0]];
    let centre =
        [x + 0.75 * reach + text_width(text) / 2.0 + 6.0, y + LINE_HEIGHT * earlier as f64];
    Arrow { curve, label: label_at(centre, text) }
}

/// The least bent arrow among those that cross the fewest nodes and labels.
pub fn route(
    picture: &Picture,
    edge: &PictureEdge,
    nodes: &[Rectangle],
    earlier: &[Arrow],
) -> Arrow {
    let (from, to) = (nodes[edge.from], nodes[edge.to]);
    if edge.from == edge.to {
        let is_twin = |other: &&PictureEdge| (other.from, other.to) == (edge.from, edge.to);
        return looped(
            from,
            &edge.label,
            picture.edges[..earlier.len()].iter().filter(is_twin).count(),
        );
    }
    let normal = [to.centre[1] - from.centre[1], from.centre[0] - to.centre[0]];
    let is_mutual =
        picture.edges.iter().any(|other| (other.to, other.from) == (edge.from, edge.to));
    let bends: &[f64] =
        if is_mutual { &[0.25, 0.45, 0.7] } else { &[0.0, 0.25, -0.25, 0.45, -0.45, 0.7, -0.7] };
    let candidate = |&bend: &f64| {
        let middle = between(from.centre, to.centre, 0.5);
        let pull = [0, 1].map(|axis| middle[axis] + bend * normal[axis]);
        let (start, end) = (from.exit(pull), to.exit(pull));
        let curve = [start, between(start, pull, 2.0 / 3.0), between(end, pull, 2.0 / 3.0), end];
        let points: Vec<_> =
            (1..24).map(|step| dot_at(along(curve, f64::from(step) / 24.0))).collect();
        let others =
            nodes.iter().enumerate().filter(|&(node, _)| node != edge.from && node != edge.to);
        let crossed =
            others.filter(|(_, node)| points.iter().any(|point| node.overlaps(*point, 6.0)));
        let covered = |label: Rectangle| {
            let obstacles = earlier.iter().map(|arrow| &arrow.label).chain(nodes);
            obstacles.filter(|other| other.overlaps(label, 0.0)).count()
        };
        let labels = [0.5, 0.35, 0.65].map(|share| label_at(along(curve, share), &edge.label));
        let label = labels.into_iter().min_by_key(|&label| covered(label)).unwrap_or_default();
        (2 * crossed.count() + covered(label), Arrow { curve, label })
    };
    let mut best = candidate(&bends[0]);
    for bend in &bends[1..] {
        if best.0 > 0 {
            best = std::cmp::min_by_key(best, candidate(bend), |(cost, _)| *cost);
        }
    }
    best.1
}
