//! Fixes some axes of a design space, and leaves the rest.

use std::collections::HashMap;

use crate::convert::masters::{Master, Masters};
use crate::file::document::{DeltaSet, Region, Tent};

/// For each axis, the normalised coordinate that it is pinned at, if it is.
#[derive(Clone, Debug)]
pub(in crate::convert::font) struct Pins(pub Vec<Option<i16>>);

/// What pinning leaves of a region.
pub(in crate::convert::font) enum Pinned {
    /// It no longer acts anywhere.
    Nowhere,
    /// So much of it acts everywhere.
    Everywhere(f64),
    /// So much of it acts in a region of the axes that are left.
    Within(Region, f64),
}

impl Pins {
    pub fn axis_count(&self) -> usize {
        self.0.len()
    }

    pub fn are_none(&self) -> bool {
        self.0.iter().all(Option::is_none)
    }

    pub fn are_at_defaults(&self) -> bool {
        self.0.iter().flatten().all(|&coordinate| coordinate == 0)
    }

    /// The items of the axes that are left, from an item for each axis.
    pub fn left<T>(&self, items: impl IntoIterator<Item = T>) -> impl Iterator<Item = T> {
        items.into_iter().zip(&self.0).filter(|(_, pin)| pin.is_none()).map(|(item, _)| item)
    }

    pub fn region(&self, region: &[Tent]) -> Pinned {
        let heights = region.iter().zip(&self.0).filter_map(|(tent, &pin)| Some(tent.height(pin?)));
        let (share, left): (f64, Region) =
            (heights.product(), self.left(region).copied().collect());
        let is_constant = |region: &[Tent]| region.iter().all(|tent| tent.peak == 0);
        match share {
            0.0 => Pinned::Nowhere,
            _ if is_constant(&left) && !is_constant(region) => Pinned::Everywhere(share),
            _ => Pinned::Within(left, share),
        }
    }

    /// Sets that come to have the same region are added up. The origin has been moved already.
    pub(super) fn apply(&self, mut masters: Masters) -> Masters {
        if self.are_none() {
            return masters;
        }
        let exact = masters.exact.take().filter(|_| self.are_at_defaults());
        let mut numbers = HashMap::new();
        for set in std::mem::take(&mut masters.sets) {
            let (sums, share) = match self.region(&set.region) {
                Pinned::Nowhere => continue,
                Pinned::Everywhere(share) => (&mut masters.base, share),
                Pinned::Within(region, share) => {
                    // At the defaults no two regions become one, and each set stays as it is.
                    let new = masters.sets.len();
                    let number = if exact.is_some() {
                        new
                    } else {
                        *numbers.entry(region.clone()).or_insert(new)
                    };
                    if number == new {
                        let deltas = vec![Default::default(); set.deltas.len()];
                        masters.sets.push(Master { region, deltas, phantoms: Default::default() });
                    }
                    let sum = &mut masters.sets[number];
                    sum.phantoms = [0, 1].map(|end| sum.phantoms[end] + share * set.phantoms[end]);
                    (&mut sum.deltas, share)
                }
            };
            sums.iter_mut().zip(set.deltas).for_each(|(sum, delta)| *sum += share * delta);
        }
        let pinned = |set: DeltaSet| match self.region(&set.region) {
            Pinned::Within(region, _) => Some(DeltaSet { region, ..set }),
            Pinned::Nowhere | Pinned::Everywhere(_) => None,
        };
        Masters {
            exact: exact.map(|sets| sets.into_iter().filter_map(pinned).collect()),
            ..masters
        }
    }
}
