//! Bounds a quantity that varies as a glyph does, over the whole design space.
//!
//! The starts, peaks and ends of the regions cut the space into boxes. Within a box the quantity is
//! linear along each axis, so its length is greatest at a vertex. Axes that share no region are
//! independent, and are searched apart.

use std::collections::{BTreeMap, BTreeSet};

use kurbo::Vec2;

use crate::file::document::{Region, Tent};

/// Sets are searched together while their number times that of their vertices is at most this.
const MOST_WORK: usize = 1 << 16;

/// The layers that act at one place, each with its scalar. Layer 0 is the base, and the sets follow.
pub(super) type Scalars = Vec<(usize, f64)>;

#[derive(Debug)]
pub(super) struct Space {
    /// For each group of sets, the vertices of its grid.
    groups: Vec<Vec<Scalars>>,
}

impl Space {
    pub fn new(regions: &[&Region]) -> Self {
        let mut groups = Vec::new();
        for linked in linked_sets(regions) {
            if let Some(vertices) = vertices(regions, &linked) {
                groups.push(vertices);
                continue;
            }
            // Smaller groups give a bound that is looser, and still true.
            let mut by_axes = BTreeMap::<Vec<usize>, Vec<usize>>::new();
            for set in linked {
                by_axes.entry(axes_of(regions[set]).collect()).or_default().push(set);
            }
            for sets in by_axes.into_values() {
                match vertices(regions, &sets) {
                    Some(vertices) => groups.push(vertices),
                    None => {
                        groups.extend(sets.iter().map(|set| vec![vec![], vec![(set + 1, 1.0)]]))
                    }
                }
            }
        }
        Self { groups }
    }

    /// Whether all the sets are searched together.
    pub fn is_whole(&self) -> bool {
        self.groups.len() <= 1
    }

    /// The greatest length that a vector can have, given its value in each layer.
    pub fn bound(&self, layers: &[Vec2]) -> f64 {
        let base = layers[0];
        if layers[1..].iter().all(|&layer| layer == Vec2::ZERO) {
            return base.length();
        }
        let sum = |vertex: &Scalars| {
            vertex.iter().fold(Vec2::ZERO, |sum, &(layer, scalar)| sum + scalar * layers[layer])
        };
        if let [only] = &self.groups[..] {
            let squares = only.iter().map(|vertex| (base + sum(vertex)).length_squared());
            return squares.fold(base.length_squared(), f64::max).sqrt();
        }
        // The extremes of the groups add up in each direction, and make an octagon.
        let mut extents = extents_of(base);
        for group in &self.groups {
            let furthest =
                group.iter().map(|vertex| extents_of(sum(vertex))).fold([0.0; 8], |a, b| {
                    std::array::from_fn(|direction| b[direction].max(a[direction]))
                });
            extents.iter_mut().zip(furthest).for_each(|(extent, more)| *extent += more);
        }
        let corner = |side: usize, diagonal: usize| {
            Vec2::new(extents[side], extents[diagonal] - extents[side])
        };
        let corners = (0..8)
            .step_by(2)
            .flat_map(|side| [corner(side, side + 1), corner(side, (side + 7) % 8)]);
        corners.map(Vec2::length_squared).fold(0.0, f64::max).sqrt()
    }
}

/// How far a vector reaches in eight directions, in turn. The diagonal ones have the length √2.
fn extents_of(Vec2 { x, y }: Vec2) -> [f64; 8] {
    [x, x + y, y, y - x, -x, -x - y, -y, x - y]
}

fn axes_of(region: &Region) -> impl Iterator<Item = usize> {
    (0..region.len()).filter(|&axis| region[axis].peak != 0)
}

/// The sets, in groups that have no axis in common.
fn linked_sets(regions: &[&Region]) -> Vec<Vec<usize>> {
    let mut labels = Vec::from_iter(0..regions.first().map_or(0, |region| region.len()));
    for region in regions {
        let joined = Vec::from_iter(axes_of(region).map(|axis| labels[axis]));
        labels
            .iter_mut()
            .filter(|label| joined.contains(label))
            .for_each(|label| *label = joined[0]);
    }
    let mut groups = BTreeMap::<_, Vec<usize>>::new();
    for (set, region) in regions.iter().enumerate() {
        groups.entry(axes_of(region).next().map(|axis| labels[axis])).or_default().push(set);
    }
    groups.into_values().collect()
}

/// The vertices of the grid that some `sets` make, unless they are too many.
fn vertices(regions: &[&Region], sets: &[usize]) -> Option<Vec<Scalars>> {
    let mut vertices: Vec<Scalars> = vec![sets.iter().map(|set| (set + 1, 1.0)).collect()];
    let mut work = sets.len();
    for axis in BTreeSet::from_iter(sets.iter().flat_map(|&set| axes_of(regions[set]))) {
        let tents = sets.iter().map(|&set| regions[set][axis]);
        let stops = BTreeSet::from_iter(tents.flat_map(stops));
        work = Some(work * stops.len()).filter(|&work| work <= MOST_WORK)?;
        let at = |vertex: &Scalars, stop: i16| -> Scalars {
            let scaled = |&(layer, scalar): &(usize, f64)| {
                (layer, scalar * regions[layer - 1][axis].height(stop))
            };
            vertex.iter().map(scaled).filter(|&(_, scalar)| scalar != 0.0).collect()
        };
        let all = vertices.iter().flat_map(|vertex| stops.iter().map(|&stop| at(vertex, stop)));
        vertices = all.filter(|vertex| !vertex.is_empty()).collect();
    }
    Some(vertices)
}

/// The coordinates between which a tent is linear. Coordinates are whole numbers, so a sheer side
/// ends one further out.
fn stops(Tent { start, peak, end }: Tent) -> [i16; 4] {
    let stops = [0, start.min(peak.saturating_sub(1)), peak, end.max(peak.saturating_add(1))];
    if peak == 0 { [0; 4] } else { stops.map(|stop| stop.clamp(-Tent::ONE, Tent::ONE)) }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::file::document::scalar;

    fn tent() -> impl Strategy<Value = Tent> {
        let sided = ([0..5i16, 0..5, 0..5], any::<bool>()).prop_map(|(stops, is_negative)| {
            let mut stops = stops.map(|stop| if is_negative { -4096 * stop } else { 4096 * stop });
            stops.sort();
            Tent::new(stops[0], stops[1], stops[2])
        });
        prop_oneof![Just(Tent::default()), sided]
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(200))]

        #[test]
        fn no_place_exceeds_the_bound(
            sets in prop::collection::vec((prop::collection::vec(tent(), 6), -3.0..3.0, -3.0..3.0), 1..12),
            places in prop::collection::vec(prop::collection::vec((-4..=4i16, -1..=1i16), 6), 200),
        ) {
            let regions: Vec<Region> = sets.iter().map(|set| set.0.clone().into()).collect();
            let deltas = sets.iter().map(|&(_, x, y)| Vec2::new(x, y));
            let layers = Vec::from_iter([Vec2::new(0.5, -1.0)].into_iter().chain(deltas));
            let bound = Space::new(&Vec::from_iter(&regions)).bound(&layers);
            for place in places {
                let near = |(stop, off): &(i16, i16)| (4096 * stop + off).clamp(-Tent::ONE, Tent::ONE);
                let place = Vec::from_iter(place.iter().map(near));
                let sets = regions.iter().zip(&layers[1..]);
                let sum = sets.fold(layers[0], |sum, (region, &delta)| sum + scalar(region, &place) * delta);
                prop_assert!(sum.length() <= bound + 1e-9);
            }
        }
    }

    #[test]
    fn errors_of_two_axes_add_up_and_those_of_two_ends_do_not() {
        let [none, up, down] = [0, Tent::ONE, -Tent::ONE].map(Tent::up_to);
        let bound = |second: [Tent; 2]| {
            let regions: [Region; 2] = [[up, none].into(), second.into()];
            Space::new(&regions.each_ref()).bound(&[
                Vec2::ZERO,
                (1.0, 0.0).into(),
                (1.0, 0.0).into(),
            ])
        };
        assert_eq!((bound([none, up]), bound([down, none])), (2.0, 1.0));
    }
}
