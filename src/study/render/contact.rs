//! Draws a pack as a contact sheet: its pictures in rows, in the order of their names.

use std::num::NonZeroU32;

use rayon::prelude::*;
use resvg::tiny_skia::{Pixmap, PixmapPaint, Transform};

use super::{RenderOptions, picture};
use crate::convert::options::EncodeOptions;
use crate::convert::svg::SvgError;
use crate::convert::warning::Warning;
use crate::error::Error;
use crate::file::document::{Pack, Picture};
use crate::limits;

/// The side of a cell in pixels, while the sheet is no wider than `WIDEST`.
const CELL: f64 = 80.0;
const WIDEST: f64 = 8000.0;

/// The share of a cell's side that its picture may take.
const FILL: f64 = 0.8;

pub(super) fn draw(
    pack: &Pack,
    made_with: &EncodeOptions,
    options: &RenderOptions,
) -> Result<(Pixmap, Vec<Warning>), Error> {
    let count = pack.pictures.len();
    let columns = (count as f64).sqrt().ceil() as usize;
    let width =
        options.width.map_or((CELL * columns as f64).min(WIDEST), |width| width.get().into());
    let cell = width / columns as f64;
    let height = (cell * count.div_ceil(columns) as f64).ceil();
    limits::check((width * height) as usize, limits::PIXELS, "pixels")?;
    let mut sheet = Pixmap::new(width as u32, height as u32)
        .ok_or_else(|| SvgError::Layout("it is too wide for a bitmap".to_owned()))?;

    let draw_cell = |own: &Picture| {
        let size = picture::displayed_size(own)?;
        let width = (FILL * cell * size.width / size.max_side()).round() as u32;
        let width = NonZeroU32::new(width).or(Some(NonZeroU32::MIN));
        picture::draw(own, made_with, &RenderOptions { width, ..options.clone() })
    };
    let named =
        |(name, own): &(String, Picture)| draw_cell(own).map_err(|error| error.in_picture(name));
    let mut warnings = Vec::new();
    for (index, drawn) in
        pack.pictures.par_iter().map(named).collect::<Vec<_>>().into_iter().enumerate()
    {
        let (pixmap, own_warnings) = drawn?;
        let centred =
            |place: usize, side: u32| ((place as f64 + 0.5) * cell - f64::from(side) / 2.0) as i32;
        let (x, y) =
            (centred(index % columns, pixmap.width()), centred(index / columns, pixmap.height()));
        sheet.draw_pixmap(
            x,
            y,
            pixmap.as_ref(),
            &PixmapPaint::default(),
            Transform::identity(),
            None,
        );
        for warning in own_warnings {
            if !warnings.contains(&warning) {
                warnings.push(warning);
            }
        }
    }
    Ok((sheet, warnings))
}
