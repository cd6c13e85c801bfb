//! What an instance says about itself: line metrics, weight, width, slant and names.

use skrifa::raw::TableProvider;
use skrifa::raw::types::Fixed;
use ttf_parser::name_id;

use super::{Instance, axis_name};
use crate::convert::font::container::name_string;
use crate::convert::font::fields::{hhea, os2, post};
use crate::convert::font::names::{self, Style};
use crate::file::document::{Glyph, Tag};
use crate::restore::font::error::FontError;
use crate::restore::font::fields::{Tables, round, set, set_u16, u16_at, words};

/// Each [`MVAR` tag](https://learn.microsoft.com/typography/opentype/spec/mvar#value-tags), with
/// the table and the offset of the field that it varies. Shapers apply the first three to `hhea` too.
#[rustfmt::skip]
const METRICS: [(&Tag, &Tag, usize); 31] = [
    (b"hasc", b"hhea", 4), (b"hdsc", b"hhea", 6), (b"hlgp", b"hhea", 8),
    (b"hcrs", b"hhea", 18), (b"hcrn", b"hhea", 20), (b"hcof", b"hhea", 22),
    (b"vasc", b"vhea", 4), (b"vdsc", b"vhea", 6), (b"vlgp", b"vhea", 8),
    (b"vcrs", b"vhea", 18), (b"vcrn", b"vhea", 20), (b"vcof", b"vhea", 22),
    (b"sbxs", b"OS/2", 10), (b"sbys", b"OS/2", 12), (b"sbxo", b"OS/2", 14), (b"sbyo", b"OS/2", 16),
    (b"spxs", b"OS/2", 18), (b"spys", b"OS/2", 20), (b"spxo", b"OS/2", 22), (b"spyo", b"OS/2", 24),
    (b"strs", b"OS/2", 26), (b"stro", b"OS/2", 28),
    (b"hasc", b"OS/2", 68), (b"hdsc", b"OS/2", 70), (b"hlgp", b"OS/2", 72),
    (b"hcla", b"OS/2", 74), (b"hcld", b"OS/2", 76), (b"xhgt", b"OS/2", 86), (b"cpht", b"OS/2", 88),
    (b"undo", b"post", 8), (b"unds", b"post", 10),
];

/// The `wdth` value of each width class, from 1.
const WIDTH_CLASSES: [f32; 9] = [50.0, 62.5, 75.0, 87.5, 100.0, 112.5, 125.0, 150.0, 200.0];

/// Describes an instance other than the default one.
pub(super) fn fix<O>(instance: &Instance, glyphs: &[Glyph<O>], tables: &mut Tables) {
    vary_metrics(instance, tables);
    if let Some(table) = tables.get_mut(b"OS/2") {
        set(table, os2::AVERAGE_WIDTH, &average_width(glyphs).to_be_bytes());
        if let Some(weight) = instance.value(b"wght") {
            set_u16(table, os2::WEIGHT, weight.round().clamp(1.0, 1000.0) as u16);
        }
        if let Some(width) = instance.value(b"wdth") {
            let passed = WIDTH_CLASSES.windows(2).filter(|pair| width >= pair[0].midpoint(pair[1]));
            set_u16(table, os2::WIDTH, 1 + passed.count() as u16);
        }
    }
    if let Some((table, slant)) = tables.get_mut(b"post").zip(instance.value(b"slnt")) {
        set(
            table,
            post::ITALIC_ANGLE,
            &Fixed::from_f64(slant.clamp(-90.0, 90.0).into()).to_be_bytes(),
        );
    }
    if let Some(slant) = instance.value(b"slnt") {
        slant_caret(slant, instance.font.units_per_em(), tables);
    }
}

/// The mean of the advances that are not zero.
pub(in crate::convert::font) fn average_width<O>(glyphs: &[Glyph<O>]) -> i16 {
    let advances =
        || glyphs.iter().map(|glyph| f64::from(glyph.advance)).filter(|&advance| advance > 0.0);
    round(advances().sum::<f64>() / advances().count().max(1) as f64) as i16
}

fn vary_metrics(instance: &Instance, tables: &mut Tables) {
    let Ok(mvar) = instance.font.tables().mvar() else {
        return;
    };
    for (metric, tag, at) in METRICS {
        let delta = mvar.metric_delta(skrifa::Tag::new(metric), instance.font.normalized_coords());
        if let Some((table, delta)) = tables.get_mut(tag).zip(delta) {
            let value = u16_at(table, at).unwrap_or(0);
            set_u16(table, at, value.wrapping_add_signed(round(delta.to_f64()) as i16));
        }
    }
}

/// Leans the caret with the glyphs, unless the font has done so itself.
fn slant_caret(degrees: f32, units_per_em: u16, tables: &mut Tables) {
    let run = libm::tan(f64::from(-degrees).to_radians()) * f64::from(units_per_em);
    if let Some(table) = tables.get_mut(b"hhea")
        && u16_at(table, hhea::CARET_SLOPE + 2) == Some(0)
        && round(run) != 0.0
    {
        set(table, hhea::CARET_SLOPE, &words([units_per_em, (round(run) as i16).cast_unsigned()]));
    }
}

/// The font's name for the instance, or else its settings, such as `wght450 Italic`.
fn style(instance: &Instance, tables: &Tables) -> Style {
    let named = instance.named().and_then(|own| name_string(&instance.font, own.subfamily_name()));
    let settings = instance.moved_axes().map(|(axis, value)| format!("{}{value}", axis_name(axis)));
    let italic = match (instance.value(b"ital"), instance.value(b"slnt")) {
        (Some(value), _) => value >= 0.5,
        (None, Some(0.0)) => false,
        _ => names::is_italic(tables),
    };
    Style::parse(&named.unwrap_or_else(|| Vec::from_iter(settings).join(" ")), italic)
}

/// Names the instance, so that it can be installed beside others of its family.
pub(super) fn rename(instance: &Instance, tables: &mut Tables) -> Result<(), FontError> {
    let Some(family) = names::family_name(tables) else {
        return Ok(());
    };
    let style = style(instance, tables);
    let own_postscript =
        instance.named().and_then(|named| name_string(&instance.font, named.postscript_name()?));
    let postscript =
        names::postscript_name(&own_postscript.unwrap_or_else(|| format!("{family}-{style}")));
    let version = names::string(tables, name_id::VERSION).unwrap_or_default();
    let strings = [
        (name_id::UNIQUE_ID, Some(format!("{version};{postscript}"))),
        (name_id::FULL_NAME, Some(format!("{family} {style}"))),
        (name_id::POST_SCRIPT_NAME, Some(postscript)),
        (name_id::VARIATIONS_POST_SCRIPT_NAME_PREFIX, None),
    ];
    names::replace(tables, &strings)?;
    style.name(&family, tables)
}
