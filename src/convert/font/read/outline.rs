//! One glyph's outline as a Bézier path.

use kurbo::{Affine, BezPath, PathEl, Point};
use skrifa::font::glyph::outline::{DrawOptions, OutlineGlyph};
use skrifa::raw::ps::Transform;
use skrifa::raw::ps::charstring::{CommandSink, NopFilterSink};
use skrifa::raw::types::Fixed;
use skrifa::{DrawMemory, PathSink};

/// A glyph with any components written out.
#[derive(Default)]
pub(super) struct Drawing {
    /// Closed contours in font units.
    pub path: BezPath,
    pub overlaps: bool,
    /// Whether a charstring declared stems.
    pub hinted: bool,
}

/// Draws `glyph`, or returns `None` if it is damaged.
pub(super) fn draw(glyph: &OutlineGlyph) -> Option<Drawing> {
    // `OutlineGlyph::draw` cuts a charstring's coordinates to whole units, as FreeType does.
    // Running the charstring keeps their fractions.
    let mut charstring = Charstring::default();
    let mut sink = NopFilterSink::new(&mut charstring);
    let transform = match glyph {
        OutlineGlyph::Cff(glyph) => {
            let (font, subfont) = (glyph.cff_font(), glyph.subfont());
            font.evaluate_charstring(subfont, glyph.glyph(), glyph.normalized_coords(), &mut sink)
                .ok()?;
            font.transform(subfont, None)
        }
        OutlineGlyph::Type1(glyph) if glyph.type1_font().multiple_master().is_none() => {
            let font = glyph.type1_font();
            font.evaluate_charstring(glyph.glyph(), &mut sink).ok()?;
            font.subfont(font.subfont_index(glyph.glyph())?)?.transform(None, font.upem())
        }
        _ => {
            let mut pen = Pen::default();
            let metrics = glyph.draw(&DrawOptions::new(), DrawMemory::Scratch, &mut pen).ok()?;
            return Some(Drawing {
                path: pen.finish(),
                overlaps: metrics.has_overlaps,
                hinted: false,
            });
        }
    };
    let path = font_matrix(transform) * charstring.pen.finish();
    Some(Drawing { path, overlaps: false, hinted: charstring.hinted })
}

/// The map from charstring coordinates to font units.
pub(in crate::convert::font) fn font_matrix(Transform { matrix, scale }: Transform) -> Affine {
    // As in FreeType, the offset holds whole units and the scale leads to 64ths of a unit.
    let [a, b, c, d] = [matrix.xx, matrix.yx, matrix.xy, matrix.yy].map(Fixed::to_f64);
    let [x, y] = [matrix.dx, matrix.dy].map(|offset| f64::from(offset.to_bits()));
    Affine::scale(scale.map_or(1.0, |scale| scale.to_f64() / 64.0))
        * Affine::new([a, b, c, d, x, y])
}

/// Collects contours, and closes each whether or not the font says so.
#[derive(Default)]
struct Pen {
    elements: Vec<PathEl>,
    position: Point,
    open: bool,
}

impl Pen {
    fn start(&mut self, at: Point) {
        self.end();
        self.elements.push(PathEl::MoveTo(at));
        (self.position, self.open) = (at, true);
    }

    fn extend(&mut self, element: PathEl) {
        if !self.open {
            self.start(self.position);
        }
        self.position = element.end_point().unwrap_or(self.position);
        self.elements.push(element);
    }

    fn end(&mut self) {
        if std::mem::take(&mut self.open) {
            self.elements.push(PathEl::ClosePath);
        }
    }

    fn finish(mut self) -> BezPath {
        self.end();
        self.elements.shrink_to_fit();
        BezPath::from_vec(self.elements)
    }
}

fn point(x: f32, y: f32) -> Point {
    Point::new(x.into(), y.into())
}

impl PathSink for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.start(point(x, y));
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.extend(PathEl::LineTo(point(x, y)));
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.extend(PathEl::QuadTo(point(x1, y1), point(x, y)));
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.extend(PathEl::CurveTo(point(x1, y1), point(x2, y2), point(x, y)));
    }

    fn close(&mut self) {
        self.end();
    }
}

/// Receives a charstring's path in full precision, and notes its hints.
#[derive(Default)]
struct Charstring {
    pen: Pen,
    hinted: bool,
}

fn exact(x: Fixed, y: Fixed) -> Point {
    Point::new(x.to_f64(), y.to_f64())
}

impl CommandSink for Charstring {
    fn move_to(&mut self, x: Fixed, y: Fixed) {
        self.pen.start(exact(x, y));
    }

    fn line_to(&mut self, x: Fixed, y: Fixed) {
        self.pen.extend(PathEl::LineTo(exact(x, y)));
    }

    fn curve_to(&mut self, x1: Fixed, y1: Fixed, x2: Fixed, y2: Fixed, x: Fixed, y: Fixed) {
        self.pen.extend(PathEl::CurveTo(exact(x1, y1), exact(x2, y2), exact(x, y)));
    }

    fn close(&mut self) {
        self.pen.end();
    }

    fn hstem(&mut self, _: Fixed, _: Fixed) {
        self.hinted = true;
    }

    fn vstem(&mut self, _: Fixed, _: Fixed) {
        self.hinted = true;
    }
}
