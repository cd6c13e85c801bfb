//! Colours as points of a space in which blending is linear.

use std::ops::{Add, Mul, Sub};

/// Red, green, blue and alpha from 0 to 255, premultiplied.
pub(super) type Pixel = [u8; 4];

/// Like a [`Pixel`], but fractional. It also serves as the difference of two colours.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Colour(pub [f32; 4]);

impl Colour {
    pub const CLEAR: Self = Self([0.0; 4]);
    pub const BLACK: Self = Self([0.0, 0.0, 0.0, 255.0]);
    pub const WHITE: Self = Self([255.0; 4]);

    /// The dot product with this, plus 255, is a colour's grey level over white (ITU-R BT.601).
    pub const GREY: Self = Self([0.299, 0.587, 0.114, -1.0]);

    #[inline]
    pub fn dot(self, other: Self) -> f32 {
        let [a, b] = [self.0, other.0];
        (a[0] * b[0] + a[1] * b[1]) + (a[2] * b[2] + a[3] * b[3])
    }

    #[inline]
    pub fn distance_squared(self, other: Self) -> f32 {
        (self - other).dot(self - other)
    }

    #[inline]
    pub fn distance(self, other: Self) -> f32 {
        (self - other).length()
    }

    #[inline]
    pub fn length(self) -> f32 {
        self.dot(self).sqrt()
    }

    /// The multiple of `axis` that is nearest to this.
    #[inline]
    pub fn along(self, axis: Self) -> f32 {
        self.dot(axis) / axis.dot(axis).max(1.0)
    }

    /// Its grey level over white.
    #[inline]
    pub fn grey(self) -> f32 {
        self.dot(Self::GREY) + 255.0
    }

    pub fn alpha(self) -> f32 {
        self.0[3]
    }

    pub fn is_clear(self) -> bool {
        self.alpha() < 1.0
    }

    /// The same hue at full alpha.
    pub fn opaque(self) -> Self {
        self * (255.0 / self.alpha().max(1.0))
    }

    /// Opaque or clear, whichever it is nearer to.
    pub fn solid(self) -> Self {
        if self.alpha() < 128.0 { Self::CLEAR } else { self.opaque() }
    }

    pub fn in_gamut(self) -> Self {
        Self(self.0.map(|channel| channel.clamp(0.0, 255.0)))
    }

    #[inline]
    pub fn rounded(self) -> Pixel {
        self.0.map(|channel| (channel + 0.5) as u8)
    }

    /// The same brightness, with only `share` of the hue.
    #[inline]
    pub fn muted(self, share: f32) -> Self {
        let level = self.dot(Self::GREY) + self.alpha();
        self * share + Self([level, level, level, self.alpha()]) * (1.0 - share)
    }

    /// The share of `to` in the nearest blend of `from` and `to`, and the distance to that blend.
    pub fn as_blend(self, from: Self, to: Self) -> (f32, f32) {
        let span = to - from;
        let share = (self - from).along(span).clamp(0.0, 1.0);
        (share, self.distance(from + span * share))
    }

    /// Clear, black or white, if no channel is further than `reach` from that.
    pub fn tidied(self, reach: f32) -> Self {
        let is_near = |plain: &Self| (self - *plain).0.iter().all(|gap| gap.abs() <= reach);
        [Self::CLEAR, Self::BLACK, Self::WHITE].into_iter().find(is_near).unwrap_or(self)
    }
}

/// The largest difference in any channel.
#[inline]
pub(super) fn widest_gap(a: Pixel, b: Pixel) -> u8 {
    a.iter().zip(b).fold(0, |widest, (a, b)| widest.max(a.abs_diff(b)))
}

/// The mean of the colours that were added.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Mean {
    sum: [f64; 4],
    pub count: f64,
}

impl Mean {
    pub fn weighted(colour: Colour, count: f64) -> Self {
        Self { sum: colour.0.map(|channel| f64::from(channel) * count), count }
    }

    pub fn add(&mut self, colour: Colour) {
        self.merge(Self::weighted(colour, 1.0));
    }

    pub fn merge(&mut self, other: Self) {
        self.sum = std::array::from_fn(|channel| self.sum[channel] + other.sum[channel]);
        self.count += other.count;
    }

    pub fn colour(&self) -> Colour {
        Colour(self.sum.map(|sum| (sum / self.count.max(1e-9)) as f32))
    }
}

impl From<Pixel> for Colour {
    #[inline]
    fn from(pixel: Pixel) -> Self {
        Self([pixel[0].into(), pixel[1].into(), pixel[2].into(), pixel[3].into()])
    }
}

impl Add for Colour {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self(std::array::from_fn(|channel| self.0[channel] + other.0[channel]))
    }
}

impl Sub for Colour {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self(std::array::from_fn(|channel| self.0[channel] - other.0[channel]))
    }
}

impl Mul<f32> for Colour {
    type Output = Self;

    #[inline]
    fn mul(self, factor: f32) -> Self {
        Self(self.0.map(|channel| channel * factor))
    }
}
