//! What a layer is filled with: a flat colour or a gradient.

use super::colour::Colour;
use super::lattice::Place;

#[derive(Clone, Debug)]
pub(super) enum Paint {
    Flat(Colour),
    Gradient(Gradient),
}

/// Colours that change along a sweep, and stay as they are past the first and the last stop.
#[derive(Clone, Debug)]
pub(super) struct Gradient {
    pub sweep: Sweep,
    /// At least two, by rising distance.
    pub stops: Vec<Stop>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Stop {
    pub distance: f32,
    pub colour: Colour,
}

/// Gives each place a distance in pixels. Places at one distance have one colour.
#[derive(Clone, Copy, Debug)]
pub(super) enum Sweep {
    /// From the origin, along a unit vector.
    Linear { direction: [f32; 2] },
    /// From a focus. The rings are `aspect` times as high as wide, and their centres `drift` away
    /// from the focus by these shares of their radii, as the shading of a ball does.
    Radial { focus: Place, aspect: f32, drift: [f32; 2] },
}

impl Paint {
    #[inline]
    pub fn at(&self, place: Place) -> Colour {
        match self {
            Self::Flat(colour) => *colour,
            Self::Gradient(gradient) => gradient.at(place),
        }
    }

    pub fn flat(&self) -> Option<Colour> {
        match self {
            Self::Flat(colour) => Some(*colour),
            Self::Gradient(_) => None,
        }
    }
}

impl Gradient {
    pub fn at(&self, place: Place) -> Colour {
        let distance = self.sweep.distance(place);
        let inner = &self.stops[1..self.stops.len() - 1];
        let before = inner.partition_point(|stop| stop.distance < distance);
        self.stops[before].towards(self.stops[before + 1], distance)
    }

    /// The distances at which the offsets of SVG's stops are 0 and 1.
    pub fn span(&self) -> [f32; 2] {
        let last = self.stops[self.stops.len() - 1].distance;
        match self.sweep {
            Sweep::Linear { .. } => [self.stops[0].distance, last],
            Sweep::Radial { .. } => [0.0, last],
        }
    }

    /// Each stop's offset and colour.
    pub fn offsets(&self) -> impl Iterator<Item = (f32, Colour)> {
        let [from, to] = self.span();
        self.stops.iter().map(move |stop| ((stop.distance - from) / (to - from), stop.colour))
    }
}

impl Stop {
    /// The colour at `distance`, on the way to the `next` stop.
    pub fn towards(self, next: Self, distance: f32) -> Colour {
        let share = (distance - self.distance) / (next.distance - self.distance);
        self.colour + (next.colour - self.colour) * share.clamp(0.0, 1.0)
    }
}

impl Sweep {
    #[inline]
    pub fn distance(self, [x, y]: Place) -> f32 {
        match self {
            Self::Linear { direction } => direction[0] * x + direction[1] * y,
            Self::Radial { focus, aspect, drift: [u, v] } => {
                // The positive root r of |place - r drift| = r.
                let [across, down] = [x - focus[0], (y - focus[1]) / aspect];
                let (along, room) = (across * u + down * v, 1.0 - u * u - v * v);
                ((along * along + room * (across * across + down * down)).sqrt() - along) / room
            }
        }
    }
}
