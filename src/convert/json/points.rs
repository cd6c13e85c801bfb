//! The points that a glyph keeps, and its deltas.

use std::collections::HashSet;

use serde::{Deserialize, Serialize};

use super::contour::is_default;
use super::invalid;
use super::whole::Short;
use crate::curve::outline::Outline;
use crate::error::Error;
use crate::file::document::{Body, Contours, DeltaSet, GridPoint, Tent, Typeface};
use crate::limits;
use crate::restore::font::variable::axes;

/// One contour.
#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub(super) struct KeptForm {
    points: Vec<PointForm>,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct PointForm {
    x: Short,
    y: Short,
    #[serde(default, skip_serializing_if = "is_default")]
    off_curve: bool,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub(super) struct SetForm {
    /// The start, the peak and the end on each axis, from -1 to 1.
    region: Vec<[f64; 3]>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    deltas: Vec<Option<[Short; 2]>>,
    #[serde(default, skip_serializing_if = "is_default")]
    phantoms: [[Short; 2]; 2],
}

pub(super) fn write(contours: &Contours) -> Vec<KeptForm> {
    let point = |&GridPoint { at: [x, y], on_curve }: &GridPoint| PointForm {
        x: Short(x),
        y: Short(y),
        off_curve: !on_curve,
    };
    contours
        .ranges()
        .map(|range| KeptForm { points: contours.points[range].iter().map(point).collect() })
        .collect()
}

pub(super) fn read(forms: &[KeptForm]) -> Result<Contours, String> {
    let mut contours = Contours::default();
    for (index, KeptForm { points }) in forms.iter().enumerate() {
        if points.is_empty() {
            return Err(format!("kept contour {index} has no points"));
        }
        let point =
            |form: &PointForm| GridPoint { at: [form.x.0, form.y.0], on_curve: !form.off_curve };
        contours.points.extend(points.iter().map(point));
        contours.ends.push(contours.points.len());
    }
    Ok(contours)
}

pub(super) fn read_sets(forms: &[SetForm], body: &Body<Outline>) -> Result<Vec<DeltaSet>, String> {
    let count = match body {
        Body::Points(contours) => contours.points.len(),
        Body::Composite(parts) => parts.len(),
        Body::Outline(outline) if outline.contours.is_empty() || forms.is_empty() => 0,
        Body::Outline(_) => return Err("`contours` cannot vary; only `kept` ones can".to_owned()),
    };
    let set = |(index, form): (usize, &SetForm)| {
        form.read(count).map_err(|cause| format!("variation {index}: {cause}"))
    };
    forms.iter().enumerate().map(set).collect()
}

/// Every region must have the axes of `fvar`.
pub(super) fn check_regions(font: &Typeface<Outline>) -> Result<(), Error> {
    let mut regions = HashSet::new();
    for (id, glyph) in font.glyphs.iter().enumerate().filter(|(_, own)| !own.variations.is_empty())
    {
        let axes = axes::of(&font.tables)?.len();
        if axes == 0 || glyph.variations.iter().any(|set| set.region.len() != axes) {
            return Err(invalid(format_args!(
                "glyph {id}: its regions do not suit the {axes} axes of `fvar`"
            )));
        }
        regions.extend(glyph.variations.iter().map(|set| &set.region));
        limits::check(regions.len().max(glyph.variations.len()), limits::REGIONS, "regions")?;
    }
    Ok(())
}

impl SetForm {
    pub fn new(set: &DeltaSet) -> Self {
        let tent = |tent: &Tent| {
            [tent.start, tent.peak, tent.end].map(|at| f64::from(at) / f64::from(Tent::ONE))
        };
        Self {
            region: set.region.iter().map(tent).collect(),
            deltas: set.deltas.iter().map(|delta| delta.map(|delta| delta.map(Short))).collect(),
            phantoms: set.phantoms.map(|delta| delta.map(Short)),
        }
    }

    fn read(&self, count: usize) -> Result<DeltaSet, String> {
        if self.deltas.len() != count {
            return Err(format!(
                "it has {} deltas for {count} points or components",
                self.deltas.len()
            ));
        }
        let tent = |form: &[f64; 3]| {
            let [start, peak, end] = form.map(|at| (at * f64::from(Tent::ONE)).round() as i16);
            let tent = Tent::new(start, peak, end);
            let is_sound =
                tent == Tent { start, peak, end } && form.iter().all(|at| (-2.0..2.0).contains(at));
            is_sound.then_some(tent).ok_or(format!(
                "{form:?} is not a start, a peak and an end in order on one side of 0"
            ))
        };
        let pair = |pair: [Short; 2]| pair.map(|number| number.0);
        Ok(DeltaSet {
            region: self.region.iter().map(tent).collect::<Result<_, _>>()?,
            deltas: self.deltas.iter().map(|delta| delta.map(pair)).collect(),
            phantoms: self.phantoms.map(pair),
        })
    }
}
