//! The line and the circle that fit a run of samples best, from running sums.

use kurbo::{Point, Vec2};

use super::boundary::Sample;
use super::length;

/// Weighted sums over samples, measured from `origin`, where z is x² + y².
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Sums {
    origin: Point,
    weight: f64,
    /// Of x, y, xx, xy, yy, xz, yz and zz.
    terms: [f64; 8],
}

/// Covariances about the centroid, from which z is measured too.
#[derive(Clone, Copy, Debug)]
pub(super) struct Spread {
    centre: Point,
    weight: f64,
    xx: f64,
    xy: f64,
    yy: f64,
    xz: f64,
    yz: f64,
    zz: f64,
}

/// The points p where `bend |q|² + slope·q + offset` is zero, with q = p - centre. The gradient
/// there is a unit vector. Without a bend it is a line.
#[derive(Clone, Copy, Debug)]
pub(super) struct Circle {
    centre: Point,
    bend: f64,
    slope: Vec2,
    offset: f64,
}

/// The point of a circle that is nearest to another.
#[derive(Clone, Copy, Debug)]
pub(super) struct Foot {
    pub point: Point,
    pub tangent: Vec2,
}

impl Sums {
    pub fn at(origin: Point) -> Self {
        Self { origin, ..Self::default() }
    }

    pub fn of(samples: &[Sample]) -> Self {
        let mut sums = Self::at(samples[0].point);
        samples.iter().for_each(|sample| sums.add(sample));
        sums
    }

    #[inline]
    pub fn add(&mut self, sample: &Sample) {
        let Vec2 { x, y } = sample.point - self.origin;
        let z = x * x + y * y;
        let [wx, wy, wz] = [sample.weight * x, sample.weight * y, sample.weight * z];
        let terms = [wx, wy, wx * x, wx * y, wy * y, wx * z, wy * z, wz * z];
        self.terms = std::array::from_fn(|index| self.terms[index] + terms[index]);
        self.weight += sample.weight;
    }

    #[inline]
    pub fn spread(&self) -> Spread {
        let per_weight = 1.0 / self.weight;
        let [x, y, xx, xy, yy, xz, yz, zz] = self.terms.map(|term| term * per_weight);
        let z = xx + yy;
        let (xx, xy, yy) = (xx - x * x, xy - x * y, yy - y * y);
        let (far_xz, far_yz) = (xz - x * z, yz - y * z);
        let (xz, yz) = (far_xz - 2.0 * (x * xx + y * xy), far_yz - 2.0 * (x * xy + y * yy));
        let zz = zz - z * z - 2.0 * (x * (far_xz + xz) + y * (far_yz + yz));
        Spread {
            centre: self.origin + Vec2::new(x, y),
            weight: self.weight,
            xx,
            xy,
            yy,
            xz,
            yz,
            zz,
        }
    }
}

impl Spread {
    /// The squared error of the best level or upright line.
    #[inline]
    pub fn level_error(&self) -> f64 {
        self.weight * self.xx.min(self.yy)
    }

    #[inline]
    pub fn line_error(&self) -> f64 {
        self.weight * self.narrowest()
    }

    /// The squared error of the best circle, and its squared curvature.
    #[inline]
    pub fn circle_error(&self) -> (f64, f64) {
        let variance = self.circle_variance();
        let Self { xx, xy, yy, xz, yz, zz, .. } = *self;
        // The square of an eigenvector's first part is its cofactor's share of all three.
        let quarter = 0.25 / (xx + yy);
        let (a, b, c) = (zz * quarter - variance, xx - variance, yy - variance);
        let cofactor = b * c - xy * xy;
        let share = cofactor / (cofactor + a * (b + c) - (xz * xz + yz * yz) * quarter);
        (self.weight * variance, 4.0 * quarter * share)
    }

    /// The smaller eigenvalue of the covariance of x and y.
    #[inline]
    fn narrowest(&self) -> f64 {
        let half_gap = 0.5 * (self.xx - self.yy);
        0.5 * (self.xx + self.yy) - (half_gap * half_gap + self.xy * self.xy).sqrt()
    }

    /// Taubin's fit (IEEE PAMI 13, 1991): the least eigenvalue of the covariance of x, y and z
    /// over twice the radius of gyration. It is far below the others, so the cubic term is dropped.
    #[inline]
    fn circle_variance(&self) -> f64 {
        let Self { xx, xy, yy, xz, yz, zz, .. } = *self;
        let (size, flat) = (xx + yy, xx * yy - xy * xy);
        let trace = zz + 4.0 * size * size;
        let minors = 4.0 * size * flat + zz * size - xz * xz - yz * yz;
        let determinant = zz * flat - xz * xz * yy - yz * yz * xx + 2.0 * xz * yz * xy;
        let root = (minors * minors - 4.0 * trace * determinant).max(0.0).sqrt();
        (2.0 * determinant / (minors + root)).max(0.0)
    }

    pub fn level(&self) -> Circle {
        self.straight(if self.xx < self.yy { Vec2::new(1.0, 0.0) } else { Vec2::new(0.0, 1.0) })
    }

    pub fn line(&self) -> Circle {
        let least = self.narrowest();
        let normal = match self.xx > self.yy {
            true => Vec2::new(self.xy, least - self.xx),
            false => Vec2::new(least - self.yy, self.xy),
        };
        if length(normal) > 0.0 { self.straight(normal / length(normal)) } else { self.level() }
    }

    fn straight(&self, slope: Vec2) -> Circle {
        Circle { centre: self.centre, bend: 0.0, slope, offset: 0.0 }
    }

    pub fn circle(&self) -> Circle {
        let (size, least) = (self.xx + self.yy, self.circle_variance());
        let unit = 0.5 / size.sqrt();
        let rows = [
            [self.zz * unit * unit - least, self.xz * unit, self.yz * unit],
            [self.xz * unit, self.xx - least, self.xy],
            [self.yz * unit, self.xy, self.yy - least],
        ];
        let cross = |a: [f64; 3], b: [f64; 3]| {
            [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
        };
        let norm = |v: &[f64; 3]| (v[0] * v[0] + v[1] * v[1] + v[2] * v[2]).sqrt();
        let vectors = [(0, 1), (0, 2), (1, 2)].map(|(a, b)| cross(rows[a], rows[b]));
        let longest = vectors.into_iter().max_by(|a, b| norm(a).total_cmp(&norm(b)));
        let Some(vector) = longest.filter(|vector| norm(vector) > 0.0) else {
            return self.line();
        };
        let [z, x, y] = vector.map(|part| part / norm(&vector));
        Circle {
            centre: self.centre,
            bend: z * unit,
            slope: Vec2::new(x, y),
            offset: -z * unit * size,
        }
    }
}

impl Circle {
    pub fn curvature(&self) -> f64 {
        2.0 * self.bend.abs()
    }

    /// How far to go on from a foot with the tangent `from`, until the tangent is `to`.
    pub fn distance_until(&self, from: Vec2, to: Vec2) -> f64 {
        if self.bend == 0.0 { 0.0 } else { from.cross(to) / (2.0 * self.bend) }
    }

    /// The same circle, with tangents that point the way the samples run.
    pub fn following(self, samples: &[Sample]) -> Self {
        let advance = |pair: &[Sample]| {
            self.gradient(pair[0].point).turn_90().dot(pair[1].point - pair[0].point)
        };
        if samples.windows(2).map(advance).sum::<f64>() >= 0.0 {
            return self;
        }
        Self { bend: -self.bend, slope: -self.slope, offset: -self.offset, ..self }
    }

    fn gradient(&self, point: Point) -> Vec2 {
        (point - self.centre) * (2.0 * self.bend) + self.slope
    }

    pub fn foot(&self, point: Point) -> Foot {
        let (from_centre, gradient) = (point - self.centre, self.gradient(point));
        let value = self.bend * from_centre.hypot2() + self.slope.dot(from_centre) + self.offset;
        let steepness = length(gradient).max(1e-12);
        let normal = gradient / steepness;
        Foot {
            point: point - normal * (2.0 * value / (1.0 + steepness)),
            tangent: normal.turn_90(),
        }
    }

    /// Where two circles cross, sought from `near` by following their tangents.
    pub fn crossing(&self, other: &Self, near: Point) -> Option<Point> {
        let step = |point: Point| {
            let (a, b) = (self.foot(point), other.foot(point));
            a.point
                + a.tangent * ((b.point - a.point).cross(b.tangent) / a.tangent.cross(b.tangent))
        };
        let rough = step(step(near));
        let point = step(rough);
        // The last step makes it exact on a line, so that a level one stays level.
        (length(point - rough) < 0.05).then_some(point)
    }
}
