//! Whatever the graph, nothing is drawn on top of anything else.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::Layout;
use crate::session::{Cluster, Picture, PictureEdge, PictureNode};

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn nodes_keep_apart_and_frames_hold_just_their_own(
        kinds in vec((0..5_usize, 0..12_usize), 12),
        pairs in vec((0..12_usize, 0..12_usize), 0..30),
    ) {
        let node = |&(_, notes): &(usize, usize)| {
            PictureNode { name: "x".into(), notes: vec!["Concept".into(); notes], is_marked: false }
        };
        let edge = |&(from, to): &_| PictureEdge { from, to, label: "r".into(), is_dashed: false };
        let members = |cluster| (0..12).filter(|&node| kinds[node].0 == cluster).collect();
        let picture = Picture {
            nodes: kinds.iter().map(node).collect(),
            edges: pairs.iter().map(edge).collect(),
            clusters: (0..2).map(|c| Cluster { label: "bag".into(), nodes: members(c) }).collect(),
        };
        let layout = Layout::of(&picture).unwrap();
        for (index, node) in layout.nodes.iter().enumerate() {
            prop_assert!(layout.nodes[..index].iter().all(|other| !other.overlaps(*node, 0.0)));
            for (cluster, frame) in layout.frames.iter().enumerate() {
                prop_assert_eq!(frame.overlaps(*node, 0.0), kinds[index].0 == cluster);
            }
        }
        let curves = layout.arrows.iter().flat_map(|arrow| arrow.curve);
        prop_assert!(curves.flatten().all(f64::is_finite));
    }
}
