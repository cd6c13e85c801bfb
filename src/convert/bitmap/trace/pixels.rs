//! Pixel art and codes: every pixel becomes a square of its own colour.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use kurbo::{BezPath, Point};

use super::bitmap::Bitmap;
use super::colour::{Colour, Pixel};
use super::lattice::Lattice;
use super::markup::{Layer, Painting};
use super::paint::Paint;
use super::tones::Tones;
use crate::convert::bitmap::{TraceError, TraceMode, TraceOptions};
use crate::limits;

/// Enlarged art has at least this many cuts each way, and at most this many colours.
const FEWEST_CUTS: usize = 5;
const MOST_COLOURS: usize = 256;

/// The longest side of a code, and of art before it was only doubled. A larger picture of that
/// kind is a scan.
const SMALL: usize = 256;

/// In a code, at least this share of the pixels differ from the next. In small text half as many do.
const CODE_CHANGES: f64 = 0.3;

/// How far compression may move a module, as a share of the contrast. Soft edges lie further in.
const CODE_NOISE: f32 = 0.4;

/// Whether the pixels are meant as squares: in enlarged pixel art, or a code of a pixel a module.
pub(super) fn is_pixel_art(bitmap: &Bitmap) -> bool {
    is_enlarged(bitmap) || is_code(bitmap)
}

/// Whether the colour changes only between a few rows and columns, none next to another.
fn is_enlarged(bitmap: &Bitmap) -> bool {
    let Lattice { width, height } = bitmap.lattice;
    let rows = || bitmap.pixels().chunks(width);
    let (mut cut_columns, mut cut_rows, mut colours) =
        (BTreeSet::new(), BTreeSet::new(), BTreeSet::new());
    for (y, row) in rows().enumerate() {
        if y > 0 && row == &bitmap.pixels()[(y - 1) * width..][..width] {
            continue;
        }
        cut_rows.extend((y > 0).then_some(y));
        colours.insert(row[0]);
        for x in (1..width).filter(|&x| row[x] != row[x - 1]) {
            cut_columns.insert(x);
            colours.insert(row[x]);
        }
        if colours.len() > MOST_COLOURS || (y > 1 && cut_rows.contains(&(y - 1))) {
            return false;
        }
    }
    let is_coarse = |cuts: &BTreeSet<usize>| {
        let least =
            if width.max(height) <= 2 * SMALL && colours.len() <= MOST_COLOURS / 4 { 2 } else { 3 };
        cuts.len() >= FEWEST_CUTS
            && cuts.iter().zip(cuts.iter().skip(1)).all(|(a, b)| b - a >= least)
    };
    is_coarse(&cut_columns) && is_coarse(&cut_rows)
}

/// A code that was saved as a JPEG, in its two tones again.
pub(super) fn mended_code(bitmap: &Bitmap, options: &TraceOptions) -> Option<Bitmap> {
    let lattice = bitmap.lattice;
    let tones =
        (lattice.width.max(lattice.height) <= SMALL).then(|| Tones::measure(bitmap, options))?;
    let reach = CODE_NOISE * tones.ink.distance(tones.ground);
    let nearest = |&pixel: &Pixel| {
        [tones.ground, tones.ink].into_iter().find(|tone| tone.distance(pixel.into()) < reach)
    };
    let pixels: Option<Vec<Pixel>> =
        bitmap.pixels().iter().map(|pixel| nearest(pixel).map(Colour::rounded)).collect();
    Some(Bitmap::new(lattice, pixels?.into_flattened(), false)).filter(is_code)
}

/// Whether it has two colours, which change very often within the box that they change in.
fn is_code(bitmap: &Bitmap) -> bool {
    let (lattice, pixels) = (bitmap.lattice, bitmap.pixels());
    if lattice.width.max(lattice.height) > SMALL || BTreeSet::from_iter(pixels).len() != 2 {
        return false;
    }
    let (mut changes, mut least, mut most) = (0u32, [usize::MAX; 2], [0; 2]);
    for index in 0..pixels.len() {
        let [_, right, _, down] = lattice.sides(index);
        for _ in [right, down].into_iter().filter(|&other| pixels[other] != pixels[index]) {
            let [x, y] = lattice.cell(index);
            (least, most) = ([least[0].min(x), least[1].min(y)], [most[0].max(x), most[1].max(y)]);
            changes += 1;
        }
    }
    let area = (most[0] + 1 - least[0]) * (most[1] + 1 - least[1]);
    area >= 64 && f64::from(changes) >= CODE_CHANGES * 2.0 * area as f64
}

/// One layer for each colour, the commonest first. With `no_background`, the colour that holds
/// most of the border is left out.
pub(super) fn paint(bitmap: &Bitmap, no_background: bool) -> Result<Painting, TraceError> {
    let (lattice, pixels) = (bitmap.lattice, bitmap.pixels());
    let mut owners: BTreeMap<Pixel, Vec<u32>> = BTreeMap::new();
    let mut start = 0;
    for run in pixels.chunk_by(|a, b| a == b) {
        owners.entry(run[0]).or_default().extend(start..start + run.len() as u32);
        start += run.len() as u32;
        limits::check(owners.len(), limits::PIXEL_COLOURS, "colours, pixel by pixel")?;
    }
    let left_out = no_background.then(|| lattice.commonest_on_border(|index| pixels[index]));
    owners.retain(|&pixel, _| pixel[3] > 0 && Some(pixel) != left_out);
    let mut owners = Vec::from_iter(owners);
    owners.sort_by_key(|(_, indexes)| Reverse(indexes.len()));

    let is_opaque = |pixel: &Pixel| pixel[3] == u8::MAX;
    let mut squares = Squares { lattice, marks: vec![0; pixels.len()], sides: 0 };
    let opaque =
        owners.iter().filter(|(pixel, _)| is_opaque(pixel)).flat_map(|(_, indexes)| indexes);
    opaque.for_each(|&index| squares.marks[index as usize] = TO_COME);
    let has_ground = squares.marks.iter().all(|&mark| mark == TO_COME);
    let mut layers = Vec::new();
    for (place, (pixel, mut indexes)) in owners.into_iter().enumerate() {
        indexes.iter().for_each(|&index| squares.marks[index as usize] = 0);
        let paint = Paint::Flat(pixel.into());
        if has_ground && place == 0 {
            layers.push(Layer { paint, path: BezPath::new() });
            continue;
        }
        if is_opaque(&pixel) {
            squares.reach_under_later(&mut indexes);
        }
        layers.push(Layer { paint, path: squares.outline(&indexes)? });
    }
    Ok(Painting {
        ground: has_ground.then(|| layers.remove(0).paint),
        left_out: left_out.map(|pixel| Paint::Flat(Colour::from(pixel))),
        layers,
        mode: TraceMode::Pixels,
    })
}

/// The marks of a pixel: a later opaque layer covers it, the layer in hand holds it, and the walk
/// has passed its top.
const TO_COME: u8 = 1;
const HELD: u8 = 2;
const WALKED: u8 = 4;

struct Squares {
    lattice: Lattice,
    marks: Vec<u8>,
    /// How many have been walked along.
    sides: usize,
}

impl Squares {
    /// Adds the neighbours that will be painted over, so that no seam shows at any size.
    fn reach_under_later(&mut self, indexes: &mut Vec<u32>) {
        for own in 0..indexes.len() {
            for other in self.lattice.ring(indexes[own] as usize) {
                if self.marks[other] == TO_COME {
                    self.marks[other] |= HELD;
                    indexes.push(other as u32);
                }
            }
        }
    }

    fn outline(&mut self, indexes: &[u32]) -> Result<BezPath, TraceError> {
        indexes.iter().for_each(|&index| self.marks[index as usize] |= HELD);
        let mut path = BezPath::new();
        for &index in indexes {
            let [x, y] = self.lattice.cell(index as usize).map(|part| part as isize);
            if self.marks[index as usize] & WALKED == 0 && !self.holds([x, y - 1]) {
                self.walk([x, y], &mut path);
                limits::check(self.sides, limits::EDGE_PIXELS, "pixels along edges")?;
            }
        }
        indexes.iter().for_each(|&index| self.marks[index as usize] &= TO_COME);
        Ok(path)
    }

    fn holds(&self, [x, y]: [isize; 2]) -> bool {
        let Lattice { width, height } = self.lattice;
        (x as usize) < width
            && (y as usize) < height
            && self.marks[y as usize * width + x as usize] & HELD != 0
    }

    /// Goes round from the top left corner of a pixel, with the layer on the right.
    fn walk(&mut self, start: [isize; 2], path: &mut BezPath) {
        let (mut corner, mut heading, mut is_first) = (start, [1, 0], true);
        loop {
            if heading == [1, 0] {
                self.marks[corner[1] as usize * self.lattice.width + corner[0] as usize] |= WALKED;
            }
            let [dx, dy] = heading;
            corner = [corner[0] + dx, corner[1] + dy];
            self.sides += 1;
            // The pixel ahead on the right, or for a `side` of -1 on the left.
            let ahead = |side: isize| {
                [corner[0] + ((dx - side * dy) >> 1), corner[1] + ((dy + side * dx) >> 1)]
            };
            heading = match [1, -1].map(|side| self.holds(ahead(side))) {
                [false, _] => [-dy, dx],
                [true, true] => [dy, -dx],
                [true, false] => heading,
            };
            if heading != [dx, dy] {
                let point = Point::new(corner[0] as f64, corner[1] as f64);
                if std::mem::take(&mut is_first) {
                    path.move_to(point)
                } else {
                    path.line_to(point)
                }
            }
            if (corner, heading) == (start, [1, 0]) {
                return path.close_path();
            }
        }
    }
}
