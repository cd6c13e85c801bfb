//! The steps from a bitmap's bytes to its trace.

mod bitmap;
mod colour;
mod colours;
mod decode;
mod edge;
mod field;
mod flats;
mod lattice;
mod light;
mod likeness;
mod markup;
mod paint;
mod pixels;
mod second_ink;
mod tiff;
mod tones;

pub(crate) use likeness::Proof;

use super::{TraceError, TraceMode, TraceOptions, TraceWarning, Traced, Tracing};
use crate::limits;
use bitmap::Bitmap;
use colour::Colour;
use colours::Separation;
use light::Light;
use markup::{Layer, Painting};
use paint::Paint;
use tones::Tones;

/// The default speckle of two-tone art, in a clean picture and in a noisy one.
const SPECKLE: [u32; 2] = [0, 2];

/// Traces a PNG, JPEG, GIF, BMP, TIFF, WebP or PNM file. The same bytes give the same trace.
pub(crate) fn trace(bytes: &[u8], options: &TraceOptions) -> Result<Traced, TraceError> {
    let (mut bitmap, mut warnings) = decode::read(bytes)?;
    let lattice = bitmap.lattice;
    let is_two_tone = options.threshold.is_some() || options.invert;
    let mode = options.mode.or(is_two_tone.then_some(TraceMode::TwoTone));
    let is_free = mode.is_none() && options.speckle.is_none() && !options.is_for_version_one;
    let (mut light, is_noisy) = (None, bitmap.is_noisy());
    let mut painting =
        if mode == Some(TraceMode::Pixels) || (is_free && pixels::is_pixel_art(&bitmap)) {
            pixels::paint(&bitmap, options.no_background)?
        } else {
            let is_page = mode == Some(TraceMode::TwoTone);
            if options.threshold.is_none() && !options.is_for_version_one && (is_page || is_noisy) {
                light = Light::estimate(&bitmap, is_page);
            }
            light.iter().for_each(|light| light.even_out(&mut bitmap));
            in_curves(
                bitmap,
                is_noisy,
                light.is_some(),
                &TraceOptions { mode, ..*options },
                &mut warnings,
            )?
        };
    painting.layers.retain(|layer| !layer.path.is_empty());
    let segments = painting.layers.iter().map(|layer| layer.path.elements().len()).sum();
    limits::check(segments, limits::POINTS, "points")?;
    let is_shaded = matches!(painting.ground, Some(Paint::Gradient(_)));
    warnings.extend((painting.layers.is_empty() && !is_shaded).then_some(TraceWarning::Blank));
    let tracing = Tracing { mode: painting.mode, proof: Proof::new(&painting, light, is_noisy) };
    Ok(Traced { cut: markup::write(lattice, painting), tracing, warnings })
}

/// Traces in two tones or in colour. On a photographed page, a paler stroke is the same ink.
fn in_curves(
    mut bitmap: Bitmap,
    is_noisy: bool,
    is_page: bool,
    options: &TraceOptions,
    warnings: &mut Vec<TraceWarning>,
) -> Result<Painting, TraceError> {
    let is_colour = matches!(options.mode, Some(TraceMode::Colour(_)));
    let tones = (!is_colour).then(|| Tones::measure(&bitmap, options));
    let tones = tones.filter(|tones| options.mode.is_some() || is_page || tones.explain(&bitmap));
    if let Some(tones) = &tones
        && (options.mode.is_some()
            || options.is_for_version_one
            || !second_ink::is_likely(&bitmap, [tones.ground, tones.ink], !is_page, is_noisy))
    {
        return in_two_tones(bitmap, tones, options);
    }
    let is_translucent = bitmap.is_translucent();
    if is_translucent {
        bitmap.harden_translucent_areas();
    }
    let separation = Separation::new(&bitmap, is_noisy, options);
    if let Some(tones) = tones.filter(|_| !is_translucent && separation.is_two_tone()) {
        drop(separation);
        return in_two_tones(bitmap, &tones, options);
    }
    drop(bitmap);
    warnings.extend(is_translucent.then_some(TraceWarning::Translucent));
    warnings.extend(separation.is_photograph.then_some(TraceWarning::Photograph));
    separation.paint(options)
}

fn in_two_tones(
    bitmap: Bitmap,
    tones: &Tones,
    options: &TraceOptions,
) -> Result<Painting, TraceError> {
    let is_noisy = bitmap.has_slight_changes();
    let speckle = options.speckle.unwrap_or(SPECKLE[usize::from(is_noisy)]);
    let field = tones.coverage(&bitmap);
    drop(bitmap);
    let style = edge::Style { speckle, keeps_hairlines: options.threshold.is_none(), is_noisy };
    let layers = vec![Layer { paint: Paint::Flat(tones.ink), path: edge::outline(&field, style)? }];
    let is_bare = options.no_background || tones.ground.is_clear() || tones.ground == Colour::WHITE;
    let [ground, left_out] = [!is_bare, is_bare].map(|is| is.then_some(Paint::Flat(tones.ground)));
    Ok(Painting { ground, left_out, layers, mode: TraceMode::TwoTone })
}
