//! The steps from a bitmap's bytes to its trace.

mod bitmap;
mod blend;
mod colour;
mod edge;
mod field;
mod flats;
mod layers;
mod markup;
mod palette;
mod tones;

use super::{ColourCount, TraceError, TraceMode, TraceOptions, TraceWarning, Traced};
use crate::limits;
use bitmap::Bitmap;
use blend::Blends;
use colour::Colour;
use markup::Layer;
use tones::Tones;

/// The default speckle in a clean picture and in a noisy one.
const TWO_TONE_SPECKLE: [u32; 2] = [0, 2];
const COLOUR_SPECKLE: [u32; 2] = [2, 12];

/// Paints from the bottom up.
struct Painting {
    ground: Option<Colour>,
    layers: Vec<Layer>,
    mode: TraceMode,
}

/// Traces a PNG, JPEG, GIF, BMP, TIFF, WebP or PNM file. The same bytes give the same trace.
pub(crate) fn trace(bytes: &[u8], options: &TraceOptions) -> Result<Traced, TraceError> {
    let (bitmap, mut warnings) = Bitmap::read(bytes)?;
    let size = [bitmap.width, bitmap.height];
    let Painting { ground, mut layers, mode } = match options.mode {
        Some(TraceMode::Colour(most)) => in_colour(bitmap, most, options, &mut warnings)?,
        mode => {
            let tones = Tones::measure(&bitmap, options);
            let is_asked_for = mode.is_some() || options.threshold.is_some() || options.invert;
            if is_asked_for || tones.explain(&bitmap) {
                in_two_tones(bitmap, &tones, options)?
            } else {
                in_colour(bitmap, ColourCount::default(), options, &mut warnings)?
            }
        }
    };
    layers.retain(|layer| !layer.path.is_empty());
    let segments = layers.iter().map(|layer| layer.path.elements().len()).sum();
    limits::check(segments, limits::POINTS, "points")?;
    warnings.extend(layers.is_empty().then_some(TraceWarning::Blank));
    Ok(Traced { cut: markup::write(size, ground, layers), mode, warnings })
}

fn in_two_tones(
    bitmap: Bitmap,
    tones: &Tones,
    options: &TraceOptions,
) -> Result<Painting, TraceError> {
    let is_noisy = bitmap.is_noisy();
    let speckle = options.speckle.unwrap_or(TWO_TONE_SPECKLE[usize::from(is_noisy)]);
    let field = tones.coverage(&bitmap);
    drop(bitmap);
    let style = edge::Style { speckle, keeps_hairlines: options.threshold.is_none(), is_noisy };
    let layers = vec![Layer { colour: tones.ink, path: edge::outline(&field, style)? }];
    let is_bare = tones.ground.is_clear() || (tones.ground == Colour::WHITE);
    Ok(Painting { ground: (!is_bare).then_some(tones.ground), layers, mode: TraceMode::TwoTone })
}

fn in_colour(
    bitmap: Bitmap,
    most: ColourCount,
    options: &TraceOptions,
    warnings: &mut Vec<TraceWarning>,
) -> Result<Painting, TraceError> {
    warnings.extend(bitmap.is_translucent().then_some(TraceWarning::Translucent));
    let is_noisy = bitmap.is_noisy();
    let colours = palette::find(&bitmap, most, is_noisy)?;
    let mut blends = Blends::new(&bitmap, &colours, is_noisy);
    drop(bitmap);
    blends.despeckle(options.speckle.unwrap_or(COLOUR_SPECKLE[usize::from(is_noisy)]));
    let (ground, layers) = layers::stack(&blends, &colours, is_noisy)?;
    let count = layers.len() + usize::from(ground.is_some());
    Ok(Painting { ground, layers, mode: TraceMode::Colour(ColourCount(count.max(1) as u8)) })
}
