//! Paths as Type 2 charstrings (Adobe Technical Note 5177).

use kurbo::{BezPath, CubicBez, ParamCurveExtrema, PathEl, Point, QuadBez, Rect};

use crate::restore::font::contours::{OUT_OF_RANGE, on_grid, step};
use crate::restore::font::metrics::Bounds;

/// The most operands before one operator.
const STACK: usize = 48;

/// The most bytes in a charstring.
const LONGEST: usize = 65_535;

const VMOVETO: u8 = 4;
const RLINETO: u8 = 5;
const HLINETO: u8 = 6;
const VLINETO: u8 = 7;
const RRCURVETO: u8 = 8;
const ENDCHAR: u8 = 14;
const RMOVETO: u8 = 21;
const HMOVETO: u8 = 22;
const RCURVELINE: u8 = 24;
const RLINECURVE: u8 = 25;
const VVCURVETO: u8 = 26;
const HHCURVETO: u8 = 27;
const VHCURVETO: u8 = 30;
const HVCURVETO: u8 = 31;

/// The charstring of `path` and the box of its ink. `width` is the operand for its advance, if any.
pub(super) fn encode(
    path: &BezPath,
    width: Option<i16>,
) -> Result<(Vec<u8>, Option<Bounds>), &'static str> {
    let mut pen = Pen {
        program: Program { operands: Vec::from_iter(width), ..Program::default() },
        ..Pen::default()
    };
    pen.draw(path).ok_or(OUT_OF_RANGE)?;
    let bounds = pen.ink.map(Rect::expand).and_then(|ink| {
        Bounds::of(
            [Point::new(ink.x0, ink.y0), Point::new(ink.x1, ink.y1)]
                .into_iter()
                .filter_map(on_grid),
        )
    });
    let bytes = pen.program.finish();
    if bytes.len() > LONGEST {
        return Err("has more points than a CFF charstring can hold");
    }
    Ok((bytes, bounds))
}

/// Appends an integer in the form that charstrings and dictionaries share.
pub(super) fn push_number(bytes: &mut Vec<u8>, value: i16) {
    match value {
        -107..=107 => bytes.push((value + 139) as u8),
        108..=1131 => bytes.extend((0xF700 + (value - 108) as u16).to_be_bytes()),
        -1131..=-108 => bytes.extend((0xFB00 + (-value - 108) as u16).to_be_bytes()),
        _ => bytes.extend([28].into_iter().chain(value.to_be_bytes())),
    }
}

/// Rounds absolute points and hands the steps between them to a program.
#[derive(Default)]
struct Pen {
    program: Program,
    position: [i16; 2],
    /// The start of a contour that has drawn nothing yet.
    pending_start: Option<[i16; 2]>,
    ink: Option<Rect>,
}

impl Pen {
    fn draw(&mut self, path: &BezPath) -> Option<()> {
        let (mut start, mut current) = (Point::ZERO, Point::ZERO);
        self.pending_start = Some([0, 0]);
        let mut elements = path.elements().iter().peekable();
        while let Some(element) = elements.next() {
            let is_last =
                matches!(elements.peek(), None | Some(PathEl::ClosePath | PathEl::MoveTo(_)));
            match *element {
                PathEl::MoveTo(to) => (start, self.pending_start) = (to, Some(on_grid(to)?)),
                // The line that closes a contour is implied.
                PathEl::LineTo(to) if is_last && on_grid(to)? == on_grid(start)? => {}
                PathEl::LineTo(to) => self.line(on_grid(to)?)?,
                PathEl::QuadTo(control, to) => {
                    self.curve(QuadBez::new(current, control, to).raise())?
                }
                PathEl::CurveTo(first, second, to) => {
                    self.curve(CubicBez::new(current, first, second, to))?
                }
                PathEl::ClosePath => self.pending_start = Some(on_grid(start)?),
            }
            current = element.end_point().unwrap_or(start);
        }
        Some(())
    }

    fn step_to(&mut self, to: [i16; 2]) -> Option<[i16; 2]> {
        step(std::mem::replace(&mut self.position, to), to)
    }

    fn begin(&mut self) -> Option<Point> {
        if let Some(start) = self.pending_start.take() {
            let step = self.step_to(start)?;
            self.program.move_by(step);
        }
        Some(point(self.position))
    }

    fn cover(&mut self, ink: Rect) {
        self.ink = Some(self.ink.map_or(ink, |before| before.union(ink)));
    }

    fn line(&mut self, to: [i16; 2]) -> Option<()> {
        if to != self.pending_start.unwrap_or(self.position) {
            let from = self.begin()?;
            let step = self.step_to(to)?;
            self.program.line(step);
            self.cover(Rect::from_points(from, point(to)));
        }
        Some(())
    }

    fn curve(&mut self, curve: CubicBez) -> Option<()> {
        let [a, b, c] = [on_grid(curve.p1)?, on_grid(curve.p2)?, on_grid(curve.p3)?];
        let from = self.begin()?;
        let steps = [self.step_to(a)?, self.step_to(b)?, self.step_to(c)?];
        self.program.curve(steps);
        self.cover(CubicBez::new(from, point(a), point(b), point(c)).bounding_box());
        Some(())
    }
}

fn point([x, y]: [i16; 2]) -> Point {
    Point::new(x.into(), y.into())
}

/// Chooses the shortest operator for each step, and lets one operator take several steps.
#[derive(Default)]
struct Program {
    bytes: Vec<u8>,
    operands: Vec<i16>,
    /// The operator that will take `operands`.
    operator: Option<u8>,
    /// The operator that a further step would have on its own, if this one can take it too.
    continues_with: Option<u8>,
}

impl Program {
    fn move_by(&mut self, step: [i16; 2]) {
        match step {
            [dx, 0] => self.push(HMOVETO, &[dx], None),
            [0, dy] => self.push(VMOVETO, &[dy], None),
            _ => self.push(RMOVETO, &step, None),
        }
    }

    fn line(&mut self, step: [i16; 2]) {
        match step {
            [dx, 0] => self.push(HLINETO, &[dx], Some(VLINETO)),
            [0, dy] => self.push(VLINETO, &[dy], Some(HLINETO)),
            _ if self.can_take(RRCURVETO, 2) => self.end_with(RCURVELINE, &step),
            _ => self.push(RLINETO, &step, Some(RLINETO)),
        }
    }

    fn curve(&mut self, steps: [[i16; 2]; 3]) {
        let [[x1, y1], [x2, y2], [x3, y3]] = steps;
        match (x1, y1, x3, y3) {
            (_, 0, 0, _) => self.push(HVCURVETO, &[x1, x2, y2, y3], Some(VHCURVETO)),
            (0, _, _, 0) => self.push(VHCURVETO, &[y1, x2, y2, x3], Some(HVCURVETO)),
            (_, 0, _, 0) => self.push(HHCURVETO, &[x1, x2, y2, x3], Some(HHCURVETO)),
            (0, _, 0, _) => self.push(VVCURVETO, &[y1, x2, y2, y3], Some(VVCURVETO)),
            // A slanted end is allowed on an operator's last curve, a slanted start on its first.
            (_, 0, _, _) => self.push(HVCURVETO, &[x1, x2, y2, y3, x3], None),
            (0, _, _, _) => self.push(VHCURVETO, &[y1, x2, y2, x3, y3], None),
            (_, _, _, 0) => self.restart(HHCURVETO, &[y1, x1, x2, y2, x3]),
            (_, _, 0, _) => self.restart(VVCURVETO, &[x1, y1, x2, y2, y3]),
            _ if self.can_take(RLINETO, 6) => self.end_with(RLINECURVE, steps.as_flattened()),
            _ => self.push(RRCURVETO, steps.as_flattened(), Some(RRCURVETO)),
        }
    }

    fn can_take(&self, operator: u8, operands: usize) -> bool {
        self.continues_with == Some(operator) && self.operands.len() + operands <= STACK
    }

    fn push(&mut self, operator: u8, operands: &[i16], continues_with: Option<u8>) {
        if !self.can_take(operator, operands.len()) {
            self.flush();
            self.operator = Some(operator);
        }
        self.operands.extend(operands);
        self.continues_with = continues_with;
    }

    fn restart(&mut self, operator: u8, operands: &[i16]) {
        self.continues_with = None;
        self.push(operator, operands, Some(operator));
    }

    /// Replaces the waiting operator by one that takes its steps and one more.
    fn end_with(&mut self, operator: u8, operands: &[i16]) {
        self.operands.extend(operands);
        (self.operator, self.continues_with) = (Some(operator), None);
    }

    fn flush(&mut self) {
        for operand in self.operands.drain(..) {
            push_number(&mut self.bytes, operand);
        }
        self.bytes.extend(self.operator.take());
    }

    fn finish(mut self) -> Vec<u8> {
        self.flush();
        self.bytes.push(ENDCHAR);
        self.bytes
    }
}
