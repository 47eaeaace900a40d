//! Pictures as DOT, SVG and TikZ.

use super::layout::{LINE_HEIGHT, Layout, Point, Rectangle, lines};
use crate::session::Picture;
use crate::syntax::{latex_text, printable};

pub fn dot(picture: &Picture) -> String {
    let escaped = |text: &str| {
        printable(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
    };
    let mut text = vec!["digraph {".to_owned(), "  node [shape=box, style=rounded];".to_owned()];
    for (index, node) in picture.nodes.iter().enumerate() {
        let label = lines(node).iter().map(|line| escaped(line)).collect::<Vec<_>>().join("\\n");
        let mark = if node.is_marked { ", penwidth=2" } else { "" };
        text.push(format!("  n{index} [label=\"{label}\"{mark}];"));
    }
    for (index, cluster) in picture.clusters.iter().enumerate() {
        let members: String = cluster.nodes.iter().map(|node| format!(" n{node};")).collect();
        let label = escaped(&cluster.label);
        text.push(format!("  subgraph cluster{index} {{ label=\"{label}\";{members} }}"));
    }
    for edge in &picture.edges {
        let (label, dash) =
            (escaped(&edge.label), if edge.is_dashed { ", style=dashed" } else { "" });
        text.push(format!("  n{} -> n{} [label=\"{label}\"{dash}];", edge.from, edge.to));
    }
    text.join("\n") + "\n}\n"
}

/// A coordinate to a tenth of a pixel, without a negative zero.
fn rounded(coordinate: f64) -> f64 {
    (coordinate * 10.0).round() / 10.0 + 0.0
}

/// Where the label of a cluster stands.
fn caption_of(frame: Rectangle) -> Point {
    [frame.centre[0], frame.corner(-1.0)[1] + LINE_HEIGHT]
}

fn svg_rectangle(rectangle: Rectangle, style: &str) -> String {
    let ([x, y], [width, height]) =
        (rectangle.corner(-1.0).map(rounded), rectangle.size.map(rounded));
    format!(r#"<rect x="{x}" y="{y}" width="{width}" height="{height}" {style}/>"#)
}

fn svg_text([x, y]: Point, text: &str, style: &str) -> String {
    let text = printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    let text = text.replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    format!(r#"<text x="{}" y="{}" {style}>{text}</text>"#, rounded(x), rounded(y + 4.0))
}

pub fn svg(picture: &Picture, layout: &Layout) -> String {
    let ([x, y], [width, height]) =
        (layout.bounds.corner(-1.0).map(rounded), layout.bounds.size.map(rounded));
    let mut parts = vec![
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"{x} {y} {width} {height}\" font-family=\"sans-serif\" font-size=\"12\" \
             text-anchor=\"middle\">"
        ),
        "<defs><marker id=\"tip\" markerWidth=\"8\" markerHeight=\"7\" refX=\"8\" refY=\"3.5\" \
         orient=\"auto\"><path d=\"M0 0L8 3.5L0 7z\" fill=\"#444\"/></marker></defs>"
            .to_owned(),
        svg_rectangle(layout.bounds, r#"fill="white""#),
    ];
    for (cluster, &frame) in picture.clusters.iter().zip(&layout.frames) {
        parts.push(svg_rectangle(frame, r##"rx="12" fill="#f7f5ee" stroke="#b9b29a""##));
        parts.push(svg_text(caption_of(frame), &cluster.label, r##"fill="#6b6550""##));
    }
    for (edge, arrow) in picture.edges.iter().zip(&layout.arrows) {
        let [a, b, c, d] = arrow.curve.map(|[x, y]| format!("{} {}", rounded(x), rounded(y)));
        let dash = if edge.is_dashed { r#" stroke-dasharray="5 3""# } else { "" };
        let style = r##"fill="none" stroke="#444" marker-end="url(#tip)""##;
        parts.push(format!(r#"<path d="M{a}C{b} {c} {d}" {style}{dash}/>"#));
    }
    for (edge, arrow) in picture.edges.iter().zip(&layout.arrows) {
        parts.push(svg_rectangle(arrow.label, r#"rx="4" fill="white" opacity="0.9""#));
        parts.push(svg_text(arrow.label.centre, &edge.label, r#"font-style="italic""#));
    }
    for (node, &place) in picture.nodes.iter().zip(&layout.nodes) {
        let (fill, stroke) =
            if node.is_marked { ("#dceafc", "#2a5da8") } else { ("white", "#777") };
        parts.push(svg_rectangle(place, &format!(r#"rx="7" fill="{fill}" stroke="{stroke}""#)));
        let lines = lines(node);
        for (index, line) in lines.iter().enumerate() {
            let y = place.centre[1] + (index as f64 - (lines.len() - 1) as f64 / 2.0) * LINE_HEIGHT;
            let weight = if index == 0 { r#"font-weight="bold""# } else { r##"fill="#333""## };
            parts.push(svg_text([place.centre[0], y], line, weight));
        }
    }
    parts.join("\n") + "\n</svg>\n"
}

pub fn tikz(picture: &Picture, layout: &Layout) -> String {
    let at = |[x, y]: Point| format!("({}, {})", rounded(x), rounded(-y));
    let outline =
        |it: Rectangle| format!("{} rectangle {}", at(it.corner(-1.0)), at(it.corner(1.0)));
    let mut parts = vec![
        "% Needs \\usepackage{tikz}".to_owned(),
        "\\begin{tikzpicture}[x=0.75pt, y=0.75pt, >=stealth, font=\\sffamily\\small]".to_owned(),
    ];
    for (cluster, &frame) in picture.clusters.iter().zip(&layout.frames) {
        parts.push(format!("  \\draw[gray, rounded corners=8pt] {};", outline(frame)));
        parts.push(format!(
            "  \\node at {} {{{}}};",
            at(caption_of(frame)),
            latex_text(&cluster.label)
        ));
    }
    for (edge, arrow) in picture.edges.iter().zip(&layout.arrows) {
        let ([a, b, c, d], dash) =
            (arrow.curve.map(at), if edge.is_dashed { ", dashed" } else { "" });
        parts.push(format!("  \\draw[->{dash}] {a} .. controls {b} and {c} .. {d};"));
        let (place, label) = (at(arrow.label.centre), latex_text(&edge.label));
        parts.push(format!("  \\node[fill=white, inner sep=1pt] at {place} {{{label}}};"));
    }
    for (node, &place) in picture.nodes.iter().zip(&layout.nodes) {
        let fill = if node.is_marked { "blue!12" } else { "white" };
        parts.push(format!("  \\draw[rounded corners=5pt, fill={fill}] {};", outline(place)));
        let lines: Vec<String> =
            lines(node).iter().map(|line| format!("{{{}}}", latex_text(line))).collect();
        let label = lines.join("\\\\");
        parts.push(format!("  \\node[align=center] at {} {{\\textbf{label}}};", at(place.centre)));
    }
    parts.join("\n") + "\n\\end{tikzpicture}\n"
}
