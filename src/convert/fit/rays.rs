//! Finds where a short ray crosses the boundary of a shape.

use std::ops::Range;

use kurbo::{Point, Rect, Vec2};

/// So many edges in a row share the smallest boxes.
const LEAF: usize = 4;

/// How many boxes may be opened for each edge, and besides. Only edges that cross each other
/// everywhere need more, and rays then find nothing.
const WORK_PER_EDGE: usize = 512;
const LEAST_WORK: usize = 1 << 18;

/// The edges of some polylines, under a binary tree of boxes.
pub(super) struct Boundary {
    edges: Vec<Edge>,
    /// Box 1 is the root, and the children of box i are 2i and 2i + 1.
    boxes: Vec<Rect>,
    work_left: usize,
}

struct Edge {
    contour: usize,
    from: Point,
    chord: Vec2,
}

/// Where a ray crosses an edge.
#[derive(Clone, Copy)]
pub(super) struct Hit {
    pub contour: usize,
    /// Along the ray, with a sign.
    pub distance: f64,
    /// The edge's unit direction.
    pub heading: Vec2,
}

impl Boundary {
    pub fn new(contours: &[Vec<Point>]) -> Self {
        let mut edges = Vec::with_capacity(contours.iter().map(Vec::len).sum());
        for (contour, points) in contours.iter().enumerate() {
            let edge = |ends: &[Point]| Edge { contour, from: ends[0], chord: ends[1] - ends[0] };
            edges.extend(points.windows(2).map(edge));
        }
        let leaves = edges.len().div_ceil(LEAF).next_power_of_two();
        let nothing = Rect::new(f64::MAX, f64::MAX, f64::MIN, f64::MIN);
        let mut boxes = vec![nothing; 2 * leaves];
        for (rect, edges) in boxes[leaves..].iter_mut().zip(edges.chunks(LEAF)) {
            for edge in edges {
                *rect = rect.union_pt(edge.from).union_pt(edge.from + edge.chord);
            }
        }
        for node in (1..leaves).rev() {
            boxes[node] = boxes[2 * node].union(boxes[2 * node + 1]);
        }
        Self { work_left: LEAST_WORK + WORK_PER_EDGE * edges.len(), edges, boxes }
    }

    /// The crossing nearest to `origin` within `reach` along `unit`, of those whose heading `suits`.
    pub fn nearest(
        &mut self,
        origin: Point,
        unit: Vec2,
        reach: Range<f64>,
        suits: impl Fn(Vec2) -> bool,
    ) -> Option<Hit> {
        let ray = Rect::from_points(origin + unit * reach.start, origin + unit * reach.end);
        let (leaves, mut node, mut best) = (self.boxes.len() / 2, 1usize, None::<Hit>);
        loop {
            self.work_left = self.work_left.checked_sub(1)?;
            if self.boxes[node].overlaps(ray) {
                if node < leaves {
                    node *= 2;
                    continue;
                }
                for edge in self.edges.iter().skip((node - leaves) * LEAF).take(LEAF) {
                    let (offset, turn) = (edge.from - origin, unit.cross(edge.chord));
                    let (distance, share) =
                        (offset.cross(edge.chord) / turn, offset.cross(unit) / turn);
                    if (0.0..=1.0).contains(&share)
                        && reach.contains(&distance)
                        && best.is_none_or(|best| distance.abs() < best.distance.abs())
                    {
                        let heading = edge.chord / edge.chord.hypot2().sqrt();
                        let hit = Hit { contour: edge.contour, distance, heading };
                        best = suits(heading).then_some(hit).or(best);
                    }
                }
            }
            // On to the next sibling of the nearest ancestor that has one.
            node >>= node.trailing_ones();
            if node == 0 {
                return best;
            }
            node += 1;
        }
    }
}
