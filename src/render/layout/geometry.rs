//! Points, rectangles and curves.

/// Coordinates are in pixels, and grow rightwards and downwards.
pub type Point = [f64; 2];

#[derive(Clone, Copy, Debug, Default)]
pub struct Rectangle {
    pub centre: Point,
    pub size: Point,
}

impl Rectangle {
    /// The upper left corner for -1, and the lower right one for 1.
    pub fn corner(self, side: f64) -> Point {
        [0, 1].map(|axis| self.centre[axis] + side * self.size[axis] / 2.0)
    }

    pub(super) fn overlaps(self, other: Self, margin: f64) -> bool {
        [0, 1].iter().all(|&axis| {
            let reach = (self.size[axis] + other.size[axis]) / 2.0 + margin;
            (self.centre[axis] - other.centre[axis]).abs() < reach
        })
    }

    pub(super) fn around(parts: impl Iterator<Item = Self>, margin: f64) -> Self {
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
    pub(super) fn exit(self, target: Point) -> Point {
        let share =
            |axis: usize| (self.size[axis] / 2.0 + 1.0) / (target[axis] - self.centre[axis]).abs();
        between(self.centre, target, share(0).min(share(1)).min(1.0))
    }
}

/// The point that lies this share of the way from one to the other.
pub(super) fn between(from: Point, to: Point, share: f64) -> Point {
    [0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis]))
}

/// The point at this parameter of a cubic curve.
pub(super) fn along([a, b, c, d]: [Point; 4], share: f64) -> Point {
    let [e, f, g] = [(a, b), (b, c), (c, d)].map(|(from, to)| between(from, to, share));
    between(between(e, f, share), between(f, g, share), share)
}

/// A rectangle without extent.
pub(super) fn dot_at(centre: Point) -> Rectangle {
    Rectangle { centre, size: [0.0; 2] }
}
