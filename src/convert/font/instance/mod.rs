//! Fixes a variable font at one instance, or pins some of its axes.
//!
//! `skrifa` varies the outlines and advances. The modules here do the same for the kept tables.

mod axis_tables;
mod colour;
mod features;
mod offsets;
mod partial;
mod patch;
mod positions;
mod stored;
mod style;

use skrifa::font::variation::{Axis, NamedInstance};
use skrifa::{Font, Tag};

use self::patch::Variations;
pub(super) use self::positions::drop_point_numbers;
pub(super) use self::style::average_width;
use super::container::name_string;
use super::variable::Pins;
use crate::convert::font::FontWarning;
use crate::file::document::Glyph;
use crate::restore::font::error::{FontError, tag_name};
use crate::restore::font::fields::Tables;

/// Which face of a collection, and which instance of a variable font, to read.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct FontSelection {
    /// The face, counted from 0. Default: the first.
    pub face: Option<u32>,
    /// A named instance such as `Bold Italic`, in any case. Default: the font's default instance.
    pub instance: Option<String>,
    /// Axis tags with values, such as `("wght", 700.0)`. They override those of `instance`.
    pub axes: Vec<(String, f32)>,
    /// Keeps a variable font variable. Only the axes that `axes` names are pinned, and all of them if
    /// there is an `instance`. Default: the font is fixed at one instance.
    pub keep_axes: bool,
    /// Reads the tables as files of version 1 hold them, to verify one.
    pub(crate) as_in_version_1: bool,
}

/// A font at one value of each of its axes. A static font has no axes.
pub(super) struct Instance {
    font: Font,
    location: Vec<(Axis, f32)>,
    /// Whether each axis stays. One that does is at its default in `location`.
    is_kept: Vec<bool>,
}

/// The tables that only a variable font has, besides those of its outlines.
const AXIS_TABLES: [&[u8; 4]; 5] = [b"fvar", b"avar", b"HVAR", b"VVAR", b"MVAR"];

impl Instance {
    pub fn select(font: &Font, selection: &FontSelection) -> Result<Self, FontError> {
        let mut location: Vec<_> =
            font.axes().iter().map(|axis| (axis, axis.default_value())).collect();
        if let Some(name) = &selection.instance {
            for ((_, value), named) in
                location.iter_mut().zip(find_instance(font, name)?.user_coords())
            {
                *value = named;
            }
        }
        for (tag, value) in &selection.axes {
            set_axis(&mut location, tag, *value)?;
        }
        let variations = location.iter().map(|(axis, value)| (axis.tag(), *value));
        let is_kept = location.iter().map(|(axis, _)| {
            let is_named = selection.axes.iter().any(|(tag, _)| *tag == axis_name(axis));
            selection.keep_axes && selection.instance.is_none() && !is_named
        });
        let font = font.instance_builder().variations(variations).build();
        Ok(Self { font, is_kept: is_kept.collect(), location })
    }

    /// `None` unless some axis stays.
    pub fn pins(&self) -> Option<Pins> {
        let coordinates = self.font.normalized_coords().iter().map(|own| own.to_bits());
        self.is_kept.contains(&true).then(|| self.pins_at(coordinates))
    }

    /// Coordinates that are left out are zero.
    fn pins_at(&self, coordinates: impl IntoIterator<Item = i16>) -> Pins {
        let axes = coordinates.into_iter().chain(std::iter::repeat(0)).zip(&self.is_kept);
        Pins(axes.map(|(coordinate, &is_kept)| (!is_kept).then_some(coordinate)).collect())
    }

    pub fn font(&self) -> &Font {
        &self.font
    }

    /// Writes the instance's values into `tables`, and removes the variation data of the axes that do
    /// not stay.
    pub fn apply<O>(
        &self,
        glyphs: &[Glyph<O>],
        tables: &mut Tables,
    ) -> Result<Vec<FontWarning>, FontError> {
        if let Some(pins) = self.pins() {
            return Ok(Vec::from_iter(partial::pin(self, &pins, glyphs, tables)?));
        }
        tables.retain(|tag, _| !AXIS_TABLES.contains(&tag));
        if self.location.is_empty() {
            return Ok(Vec::new());
        }
        let setting = |(axis, value): &(Axis, f32)| format!("{}={value}", axis_name(axis));
        let mut warnings = vec![FontWarning::AxesNotKept {
            location: self.location.iter().map(setting).collect(),
        }];
        positions::fix(tables, self.font.normalized_coords(), Variations::Go)?;
        features::fix(tables, self.font.feature_variations())?;
        warnings.extend(colour::fix(tables, self.font.normalized_coords(), Variations::Go)?);
        // It lists the styles along axes that a static font lacks.
        tables.remove(b"STAT");
        if self.moved_axes().next().is_some() {
            style::fix(self, glyphs, tables);
            style::rename(self, tables)?;
        }
        Ok(warnings)
    }

    /// The axes that are away from their defaults.
    fn moved_axes(&self) -> impl Iterator<Item = &(Axis, f32)> {
        self.location.iter().filter(|(axis, value)| *value != axis.default_value())
    }

    fn value(&self, tag: &[u8; 4]) -> Option<f32> {
        self.location.iter().find(|(axis, _)| axis.tag() == Tag::new(tag)).map(|&(_, value)| value)
    }

    /// The font's own name for this location, if it has one.
    fn named(&self) -> Option<NamedInstance<'_>> {
        let values = || self.location.iter().map(|&(_, value)| value);
        self.font.named_instances().iter().find(|named| named.user_coords().eq(values()))
    }
}

fn axis_name(axis: &Axis) -> String {
    tag_name(&axis.tag().to_be_bytes())
}

/// The instance with this style name or PostScript name, ignoring case and spaces.
fn find_instance<'a>(font: &'a Font, name: &str) -> Result<NamedInstance<'a>, FontError> {
    let key = |name: &str| name.to_lowercase().replace(' ', "");
    let wanted = key(name);
    let matches = |named: &NamedInstance| {
        let ids = [Some(named.subfamily_name()), named.postscript_name()];
        ids.into_iter().filter_map(|id| name_string(font, id?)).any(|own| key(&own) == wanted)
    };
    font.named_instances().iter().find(matches).ok_or_else(|| FontError::UnknownInstance {
        name: name.to_owned(),
        valid: font
            .named_instances()
            .iter()
            .filter_map(|named| name_string(font, named.subfamily_name()))
            .collect(),
    })
}

fn set_axis(location: &mut [(Axis, f32)], tag: &str, value: f32) -> Result<(), FontError> {
    if !location.iter().any(|(axis, _)| axis_name(axis) == tag) {
        let describe = |(axis, _): &(Axis, f32)| {
            format!("{} ({} to {})", axis_name(axis), axis.min_value(), axis.max_value())
        };
        return Err(FontError::UnknownAxis {
            axis: tag.to_owned(),
            valid: location.iter().map(describe).collect(),
        });
    }
    for (axis, setting) in location.iter_mut().filter(|(axis, _)| axis_name(axis) == tag) {
        let (min, max) = (axis.min_value(), axis.max_value());
        if !(min..=max).contains(&value) {
            return Err(FontError::AxisRange { axis: tag.to_owned(), value, min, max });
        }
        *setting = value;
    }
    Ok(())
}
