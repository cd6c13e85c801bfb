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
mod raster;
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
use likeness::Original;
use markup::{Layer, Painting};
use paint::Paint;
use tones::Tones;

/// The default speckle of two-tone art, in a clean picture and in a noisy one.
const SPECKLE: [u32; 2] = [0, 2];

/// A bitmap on its way to a painting.
struct Tracer<'a> {
    bitmap: Bitmap,
    options: TraceOptions,
    is_noisy: bool,
    /// Whether it is a photographed page, whose light was evened out.
    is_page: bool,
    warnings: &'a mut Vec<TraceWarning>,
}

/// Traces a PNG, JPEG, GIF, BMP, TIFF, WebP or PNM file. The same bytes give the same trace.
pub(crate) fn trace(bytes: &[u8], options: &TraceOptions) -> Result<Traced, TraceError> {
    let (bitmap, mut warnings) = decode::read(bytes)?;
    let (lattice, is_noisy) = (bitmap.lattice, bitmap.is_noisy());
    let is_two_tone = options.threshold.is_some() || options.invert;
    let mode = options.mode.or(is_two_tone.then_some(TraceMode::TwoTone));
    let options = TraceOptions { mode, ..*options };
    let tracer = Tracer { bitmap, options, is_noisy, is_page: false, warnings: &mut warnings };
    let (mut painting, original) = tracer.paint()?;
    painting.layers.retain(|layer| !layer.path.is_empty());
    let segments = painting.layers.iter().map(|layer| layer.path.elements().len()).sum();
    limits::check(segments, limits::POINTS, "points")?;
    let is_shaded = matches!(painting.ground, Some(Paint::Gradient(_)));
    warnings.extend((painting.layers.is_empty() && !is_shaded).then_some(TraceWarning::Blank));
    let tracing = Tracing { mode: painting.mode, proof: Proof::new(original, &painting) };
    Ok(Traced { cut: markup::write(lattice, painting), tracing, warnings })
}

impl Tracer<'_> {
    fn paint(mut self) -> Result<(Painting, Original), TraceError> {
        let TraceOptions { mode, threshold, speckle, is_for_version_one, .. } = self.options;
        let is_free = mode.is_none() && !is_for_version_one;
        if mode == Some(TraceMode::Pixels)
            || (is_free && speckle.is_none() && pixels::is_pixel_art(&self.bitmap))
        {
            return Ok((pixels::paint(&self.bitmap, self.options.no_background)?, self.original()));
        }
        if is_free
            && self.is_noisy
            && let Some(code) = pixels::mended_code(&self.bitmap, &self.options)
        {
            return Ok((pixels::paint(&code, self.options.no_background)?, self.original()));
        }
        let is_two_tone = mode == Some(TraceMode::TwoTone);
        if (is_two_tone || self.is_noisy)
            && threshold.is_none()
            && !is_for_version_one
            && let Some(light) = Light::estimate(&self.bitmap, is_two_tone)
        {
            light.even_out(&mut self.bitmap);
            self.is_page = true;
        }
        if matches!(mode, Some(TraceMode::Colour(_))) {
            return self.in_colour(None);
        }
        // On a page, a paler stroke is the same ink.
        let tones = Tones::measure(&self.bitmap, &self.options);
        let (pair, tints) = ([tones.ground, tones.ink], !self.is_page);
        if !is_two_tone && tints && !tones.explain(&self.bitmap) {
            self.in_colour(None)
        } else if is_free && second_ink::is_likely(&self.bitmap, pair, tints, self.is_noisy) {
            self.in_colour(Some(tones))
        } else {
            self.in_two_tones(&tones)
        }
    }

    /// Falls back on `tones` if no more colours than those are found.
    fn in_colour(mut self, tones: Option<Tones>) -> Result<(Painting, Original), TraceError> {
        let is_translucent = self.bitmap.is_translucent();
        let unhardened = is_translucent.then(|| self.original());
        if is_translucent {
            self.bitmap.harden_translucent_areas();
            self.warnings.push(TraceWarning::Translucent);
        }
        let separation = Separation::new(&self.bitmap, self.is_noisy, &self.options);
        if let Some(tones) = tones.filter(|_| !is_translucent && separation.is_two_tone()) {
            drop(separation);
            return self.in_two_tones(&tones);
        }
        self.warnings.extend(separation.is_photograph.then_some(TraceWarning::Photograph));
        let original = unhardened.unwrap_or_else(|| self.original());
        drop(self.bitmap);
        Ok((separation.paint(&self.options)?, original))
    }

    fn in_two_tones(self, tones: &Tones) -> Result<(Painting, Original), TraceError> {
        let (options, is_noisy) = (self.options, self.is_page || self.bitmap.has_slight_changes());
        let speckle = options.speckle.unwrap_or(SPECKLE[usize::from(is_noisy)]);
        let (field, original) = (tones.coverage(&self.bitmap), self.original());
        drop(self.bitmap);
        let style = edge::Style { speckle, keeps_hairlines: options.threshold.is_none(), is_noisy };
        let layers =
            vec![Layer { paint: Paint::Flat(tones.ink), path: edge::outline(&field, style)? }];
        let is_bare =
            options.no_background || tones.ground.is_clear() || tones.ground == Colour::WHITE;
        let [ground, left_out] =
            [!is_bare, is_bare].map(|is| is.then_some(Paint::Flat(tones.ground)));
        Ok((Painting { ground, left_out, layers, mode: TraceMode::TwoTone }, original))
    }

    fn original(&self) -> Original {
        Original::keep(&self.bitmap, self.is_noisy, self.is_page)
    }
}
