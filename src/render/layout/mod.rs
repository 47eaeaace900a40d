//! Places the nodes of a picture, and bends its arrows around them.
//!
//! Each cluster, and each strongly connected component outside the clusters, is a ring. The rings
//! hang in a spanning tree, so that a counter-model looks like the tree of bags that it is.

mod arrows;
mod geometry;
mod rings;

use unicode_width::UnicodeWidthStr;

use super::lines::wrapped;
use crate::session::{Picture, PictureNode};
use crate::syntax::printable;
use arrows::route;
pub use geometry::{Point, Rectangle};
use geometry::{along, dot_at};
use rings::{arrange_ring, hang, rings};

const NODE_LIMIT: usize = 300;
const EDGE_LIMIT: usize = 1500;
pub const LINE_HEIGHT: f64 = 16.0;
const CHARACTER_WIDTH: f64 = 7.6;
const GAP: f64 = 56.0;
const PADDING: f64 = 16.0;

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

#[cfg(test)]
mod tests;
