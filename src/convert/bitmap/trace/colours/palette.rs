//! The paints of a picture, and which pixels are known to have which.

use std::ops::Range;

use crate::convert::bitmap::trace::colour::{Colour, Mean};
use crate::convert::bitmap::trace::lattice::{Lattice, Place};
use crate::convert::bitmap::trace::paint::Paint;

/// A place in the palette.
pub(super) type Label = u8;

/// The label of what is transparent, and that of a pixel whose paint is not known.
pub(super) const CLEAR: Label = 0;
pub(super) const UNKNOWN: Label = Label::MAX;

/// Colours nearer than this are one colour.
pub(super) const ALIKE: f32 = 14.0;

pub(super) struct Palette {
    pub paints: Vec<Paint>,
    /// For each pixel.
    pub labels: Vec<Label>,
    /// The labels that were added for bands of shading.
    pub bands: Range<Label>,
}

impl Palette {
    pub fn new(pixels: usize) -> Self {
        Self {
            paints: vec![Paint::Flat(Colour::CLEAR)],
            labels: vec![UNKNOWN; pixels],
            bands: 0..0,
        }
    }

    #[inline]
    pub fn colour(&self, label: Label, place: Place) -> Colour {
        self.paints[usize::from(label)].at(place)
    }

    pub fn entries(&self) -> impl Iterator<Item = (Label, &Paint)> {
        (0..UNKNOWN).zip(&self.paints)
    }

    /// Adds a paint, if there is room.
    pub fn push(&mut self, paint: Paint) -> Option<Label> {
        let label = Label::try_from(self.paints.len()).ok().filter(|&label| label != UNKNOWN)?;
        self.paints.push(paint);
        Some(label)
    }

    /// The flat colour at the least `distance`, and that distance.
    pub fn nearest(&self, distance: impl Fn(Colour) -> f32) -> (Label, f32) {
        let flats =
            self.entries().filter_map(|(label, paint)| Some((label, distance(paint.flat()?))));
        flats.min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or((CLEAR, f32::MAX))
    }

    /// The label of a flat colour, which is added unless one like it is there.
    pub fn flat(&mut self, colour: Colour) -> Label {
        let (nearest, distance) = self.nearest(|other| other.distance(colour));
        if distance < ALIKE { nearest } else { self.push(Paint::Flat(colour)).unwrap_or(nearest) }
    }

    /// Joins flat colours until at most `most` are left, drops the paints that no pixel has, and
    /// puts the ground first and then the commonest. Clear stays where it is.
    pub fn reduce(&mut self, most: usize, lattice: Lattice) {
        let mut counts = [0usize; 256];
        self.labels.iter().for_each(|&label| counts[usize::from(label)] += 1);
        let (mut flats, mut kept) = (Vec::new(), Vec::new());
        for (label, paint) in self.entries().skip(1) {
            match (counts[usize::from(label)] as f64, paint.flat()) {
                (0.0, _) => {}
                (count, Some(colour)) => flats.push((Mean::weighted(colour, count), vec![label])),
                (count, None) => kept.push((count, paint.clone(), vec![label])),
            }
        }
        merge(&mut flats, most);
        kept.extend(
            flats
                .into_iter()
                .map(|(mean, labels)| (mean.count, Paint::Flat(mean.colour().tidied(4.0)), labels)),
        );
        let ground = lattice.commonest_on_border(|index| self.labels[index]);
        kept.sort_by(|a, b| b.0.total_cmp(&a.0));
        kept.sort_by_key(|(.., labels)| !labels.contains(&ground));
        let mut renamed = [UNKNOWN; 256];
        renamed[usize::from(CLEAR)] = CLEAR;
        self.paints.truncate(1);
        for (label, (_, paint, old)) in (1..).zip(kept) {
            self.paints.push(paint);
            old.into_iter().for_each(|old| renamed[usize::from(old)] = label);
        }
        self.labels.iter_mut().for_each(|label| *label = renamed[usize::from(*label)]);
    }
}

/// Joins the colours that add the least error (Ward, 1963). Areas count by their root, so that
/// small lettering keeps its colour beside wide bands.
fn merge(flats: &mut Vec<(Mean, Vec<Label>)>, most: usize) {
    while flats.len() > most {
        let colours =
            Vec::from_iter(flats.iter().map(|(mean, _)| (mean.colour(), mean.count.sqrt())));
        let cost = |(a, b): (usize, usize)| {
            let ((first, p), (second, q)) = (colours[a], colours[b]);
            (p * q / (p + q) * f64::from(first.distance_squared(second)), a, b)
        };
        let pairs = (0..flats.len()).flat_map(|b| (0..b).map(move |a| (a, b))).map(cost);
        let Some((_, a, b)) = pairs.min_by(|p, q| p.0.total_cmp(&q.0)) else { return };
        let (mean, labels) = flats.swap_remove(b);
        flats[a].0.merge(mean);
        flats[a].1.extend(labels);
    }
}
