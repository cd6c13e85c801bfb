//! The metrics that follow from the outlines: boxes, side bearings and their extremes.

use crate::file::document::{Tag, Typeface};
use crate::restore::font::fields::{Tables, hhea, i16_at, saturate, set, set_u16, u16_at, words};

/// A box on the font's grid.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Bounds {
    pub min: [i16; 2],
    pub max: [i16; 2],
}

impl Bounds {
    /// The box around `points`, if there are any.
    pub fn of(points: impl IntoIterator<Item = [i16; 2]>) -> Option<Self> {
        let boxes = points.into_iter().map(|point| Self { min: point, max: point });
        boxes.reduce(|a, b| Self {
            min: [0, 1].map(|axis| a.min[axis].min(b.min[axis])),
            max: [0, 1].map(|axis| a.max[axis].max(b.max[axis])),
        })
    }

    /// The box around the glyphs that have one.
    pub fn around(glyphs: &[Option<Self>]) -> Option<Self> {
        Self::of(glyphs.iter().flatten().flat_map(|bounds| [bounds.min, bounds.max]))
    }

    /// Left, bottom, right and top.
    pub fn sides(self) -> [i16; 4] {
        [self.min[0], self.min[1], self.max[0], self.max[1]]
    }

    pub fn to_bytes(self) -> Vec<u8> {
        words(self.sides().map(i16::cast_unsigned))
    }

    fn size(self, axis: usize) -> i32 {
        i32::from(self.max[axis]) - i32::from(self.min[axis])
    }
}

/// One glyph along the direction of writing.
struct Metric {
    advance: u16,
    bearing: i16,
    /// The length of the ink, if there is any.
    ink: Option<i32>,
}

/// Builds `hmtx` and `vmtx`, and completes `hhea` and `vhea`.
pub(crate) fn add<O>(font: &Typeface<O>, bounds: &[Option<Bounds>], tables: &mut Tables) {
    // A rasteriser slides the outline by the bearing less xMin, so these must be equal.
    let horizontal = font.glyphs.iter().zip(bounds).map(|(glyph, bounds)| Metric {
        advance: glyph.advance,
        bearing: bounds.unwrap_or_default().min[0],
        ink: bounds.map(|bounds| bounds.size(0)),
    });
    add_direction(tables, b"hhea", b"hmtx", &horizontal.collect::<Vec<_>>());
    if let Some(vertical) = vertical_metrics(font) {
        let vertical = vertical.zip(bounds).map(|((advance, origin), bounds)| Metric {
            advance,
            bearing: saturate(i32::from(origin) - i32::from(bounds.unwrap_or_default().max[1])),
            ink: bounds.map(|bounds| bounds.size(1)),
        });
        add_direction(tables, b"vhea", b"vmtx", &vertical.collect::<Vec<_>>());
    }
}

/// Each glyph's advance height and vertical origin.
pub(crate) fn vertical_metrics<O>(font: &Typeface<O>) -> Option<impl Iterator<Item = (u16, i16)>> {
    let records = font.tables.get(b"vmtx")?.chunks_exact(4).take(font.glyphs.len());
    Some(records.filter_map(|record| u16_at(record, 0).zip(i16_at(record, 2))))
}

fn add_direction(tables: &mut Tables, header: &Tag, body: &Tag, metrics: &[Metric]) {
    // A final run of equal advances is stored once.
    let last_change = metrics.windows(2).rposition(|pair| pair[0].advance != pair[1].advance);
    let full = last_change.map_or(1, |index| index + 2);
    let mut table = Vec::with_capacity(4 * metrics.len());
    for (index, metric) in metrics.iter().enumerate() {
        if index < full {
            table.extend(metric.advance.to_be_bytes());
        }
        table.extend(metric.bearing.to_be_bytes());
    }
    tables.insert(*body, table);
    if let Some(header) = tables.get_mut(header) {
        set(header, hhea::EXTREMES, &words(extremes(metrics)));
        set_u16(header, hhea::METRIC_COUNT, full as u16);
    }
}

/// The largest advance, the smallest bearing on either side and the furthest ink.
fn extremes(metrics: &[Metric]) -> [u16; 4] {
    let inked = || {
        metrics.iter().filter_map(|metric| Some((metric, i32::from(metric.bearing) + metric.ink?)))
    };
    let field = |value: Option<i32>| saturate(value.unwrap_or(0)).cast_unsigned();
    [
        metrics.iter().map(|metric| metric.advance).max().unwrap_or(0),
        field(inked().map(|(metric, _)| metric.bearing.into()).min()),
        field(inked().map(|(metric, extent)| i32::from(metric.advance) - extent).min()),
        field(inked().map(|(_, extent)| extent).max()),
    ]
}
