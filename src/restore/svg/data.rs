//! Spells positions as short path data and point lists.
//!
//! The browser package gives the same text: see `docs/format/svg.md`.

use std::fmt::Write;

use kurbo::{BezPath, PathEl, Point};

/// A grid step is at least this many units of the last decimal.
const UNITS_PER_STEP: f64 = 25.0;

/// Browsers add relative coordinates in `f32`, and each sum may be off by 2^-24 of its size. Once
/// the sizes add up to this many grid steps, that makes 1/32 of a step.
const DRIFT_STEPS: f64 = (1 << 19) as f64;

/// Path data for `path`, with every position rounded to `decimals` places.
pub(crate) fn path_data(path: &BezPath, decimals: u8) -> String {
    let mut pen = Pen::default();
    let precision = Precision::of_decimals(decimals);
    for element in path.iter() {
        match element {
            PathEl::MoveTo(to) => pen.move_to(to, precision),
            PathEl::LineTo(to) => pen.line_to(to),
            PathEl::QuadTo(handle, to) => pen.quad_to([handle, to]),
            PathEl::CurveTo(first, second, to) => pen.curve_to([first, second, to]),
            PathEl::ClosePath => pen.close(),
        }
    }
    pen.finish()
}

/// The grammar of point lists lets no separator be left out.
pub(crate) fn point_list(points: impl Iterator<Item = Point>, precision: Precision) -> String {
    let mut text = String::new();
    for value in points.flat_map(|point| precision.round(point)) {
        push_number(&mut text, value, precision.decimals);
        text.push(' ');
    }
    text.pop();
    text
}

/// A position in whole units of the last decimal. It is rounded before differences are taken, so
/// no error builds up.
type Fixed = [f64; 2];

/// How positions are rounded.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Precision {
    pub decimals: u8,
    /// Units of the last decimal in one unit of the positions that are given.
    scale: f64,
    /// Units of the last decimal in a grid step.
    step: f64,
}

impl Precision {
    /// For positions that count grid steps of this size.
    pub fn of_step(mut step: f64) -> Self {
        let mut decimals = 0;
        while step < UNITS_PER_STEP {
            (step, decimals) = (step * 10.0, decimals + 1);
        }
        Self { decimals, scale: step, step }
    }

    /// For positions in user units.
    pub fn of_decimals(decimals: u8) -> Self {
        Self { decimals, scale: power_of_ten(decimals), step: UNITS_PER_STEP }
    }

    fn round_length(self, length: f64) -> f64 {
        (length * self.scale + 0.5).floor()
    }

    fn round(self, point: Point) -> Fixed {
        [point.x, point.y].map(|value| self.round_length(value))
    }
}

fn power_of_ten(exponent: u8) -> f64 {
    (0..exponent).fold(1.0, |power, _| power * 10.0)
}

/// Appends `value` / 10^`decimals`, without leading or trailing zeros.
fn push_number(text: &mut String, value: f64, decimals: u8) {
    if value == 0.0 {
        return text.push('0');
    }
    let decimals = usize::from(decimals);
    _ = write!(text, "{}{:0>decimals$}", if value < 0.0 { "-" } else { "" }, value.abs() as u128);
    text.insert(text.len() - decimals, '.');
    let trimmed = text.trim_end_matches('0');
    text.truncate(trimmed.strip_suffix('.').unwrap_or(trimmed).len());
}

/// Writes the commands of one attribute.
#[derive(Default)]
pub(super) struct Pen {
    text: String,
    /// The command that more numbers would repeat.
    implied: Option<char>,
    /// Whether the last number has a decimal point.
    has_point: bool,
    precision: Precision,
    start: Fixed,
    current: Fixed,
    /// The first handle that an `s` command would have here. Readers disagree on it unless the
    /// last command was a cubic.
    mirrored: Option<Fixed>,
    /// The sizes of the sums that a browser has made since it was given a whole position.
    drift: f64,
}

impl Pen {
    /// Begins a subpath, whose positions have this precision.
    pub fn move_to(&mut self, to: Point, precision: Precision) {
        (self.precision, self.start) = (precision, precision.round(to));
        self.command('M', &[], &[self.start]);
    }

    pub fn line_to(&mut self, to: Point) {
        let to = self.precision.round(to);
        let letter = match [0, 1].map(|axis| to[axis] == self.current[axis]) {
            [_, true] => 'H',
            [true, _] => 'V',
            _ => 'L',
        };
        self.command(letter, &[], &[to]);
    }

    fn quad_to(&mut self, points: [Point; 2]) {
        self.command('Q', &[], &points.map(|point| self.precision.round(point)));
    }

    pub fn curve_to(&mut self, points: [Point; 3]) {
        let points @ [first, second, to] = points.map(|point| self.precision.round(point));
        if self.mirrored == Some(first) {
            self.command('S', &[], &points[1..]);
        } else {
            self.command('C', &[], &points);
        }
        self.mirrored = Some([0, 1].map(|axis| 2.0 * to[axis] - second[axis]));
    }

    /// The smaller arc of a circle, or without a radius a quarter of an upright ellipse.
    pub fn arc_to(&mut self, to: Point, radius: Option<f64>, sweep: bool) {
        let to = self.precision.round(to);
        let [rx, ry] = match radius {
            Some(radius) => [self.precision.round_length(radius); 2],
            None => [0, 1].map(|axis| (to[axis] - self.current[axis]).abs()),
        };
        let sweep = if sweep { power_of_ten(self.precision.decimals) } else { 0.0 };
        self.command('A', &[rx, ry, 0.0, 0.0, sweep], &[to]);
    }

    pub fn close(&mut self) {
        self.text.push('z');
        (self.implied, self.mirrored, self.current) = (None, None, self.start);
    }

    pub fn finish(self) -> String {
        self.text
    }

    /// Writes the absolute command `letter`, or its relative twin where that is safe and no longer.
    fn command(&mut self, letter: char, head: &[f64], points: &[Fixed]) {
        let to = points[points.len() - 1];
        let size = self.current.iter().chain(&to).fold(0_f64, |size, value| size.max(value.abs()));
        // A contour that missed its start by a hair would close with a line that points anywhere,
        // and its mitre would be a spike.
        let may_be_relative =
            to != self.start && self.drift + size <= DRIFT_STEPS * self.precision.step;
        let absolute = self.spell(letter, head, points, [0.0; 2]);
        let relative = may_be_relative
            .then(|| self.spell(letter.to_ascii_lowercase(), head, points, self.current))
            .filter(|relative| relative.text.len() <= absolute.text.len());
        if relative.is_some() {
            self.drift += size;
        } else if !matches!(letter, 'H' | 'V') {
            self.drift = 0.0;
        }
        let Spelling { letter, text, has_point } = relative.unwrap_or(absolute);
        self.text.push_str(&text);
        self.implied = Some(if letter == 'M' { 'L' } else { letter });
        (self.has_point, self.current, self.mirrored) = (has_point, to, None);
    }

    fn spell(&self, letter: char, head: &[f64], points: &[Fixed], origin: Fixed) -> Spelling {
        let axes = match letter.to_ascii_uppercase() {
            'H' => 0..1,
            'V' => 1..2,
            _ => 0..2,
        };
        let coordinates =
            points.iter().flat_map(|point| axes.clone().map(move |k| point[k] - origin[k]));
        let mut follows_number = self.implied == Some(letter);
        let mut text = String::with_capacity(48);
        text.extend((!follows_number).then_some(letter));
        let mut has_point = self.has_point;
        for value in head.iter().copied().chain(coordinates) {
            let start = text.len();
            push_number(&mut text, value, self.precision.decimals);
            let number = &text[start..];
            let stands_apart = number.starts_with('-') || (has_point && number.starts_with('.'));
            has_point = number.contains('.');
            if std::mem::replace(&mut follows_number, true) && !stands_apart {
                text.insert(start, ' ');
            }
        }
        Spelling { letter, text, has_point }
    }
}

/// One way to write a command.
struct Spelling {
    letter: char,
    /// What has to be added to the data.
    text: String,
    /// Whether its last number has a decimal point.
    has_point: bool,
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn rewritten(data: &str, decimals: u8) -> String {
        path_data(&BezPath::from_svg(data).unwrap(), decimals)
    }

    #[test]
    fn data_takes_its_short_forms() {
        assert_eq!(rewritten("M10 10L20 10L20 20L10.5 20.5Z", 2), "M10 10h10v10l-9.5.5z");
        assert_eq!(rewritten("M100 100L1 2L0.5 -0.004", 2), "M100 100 1 2 .5 0");
        assert_eq!(rewritten("M0 0C1 0 2 1 2 2C2 3 3 4 4 4", 0), "M0 0c1 0 2 1 2 2s1 2 2 2");
        assert_eq!(rewritten("M5 5L5 5M7 7Z", 1), "M5 5H5M7 7z");
        assert_eq!(rewritten("M0.00012 1200L0 0", 5), "M.00012 1200 0 0");
    }

    #[test]
    fn point_lists_keep_their_separators() {
        let points = [Point::new(0.5, -0.5), Point::new(10.0, 0.26)];
        assert_eq!(point_list(points.into_iter(), Precision::of_decimals(1)), ".5 -.5 10 .3");
    }

    #[test]
    fn a_curve_that_closes_a_contour_repeats_its_start() {
        assert_eq!(rewritten("M90 90H91C91 91 90 91 90 90Z", 0), "M90 90h1C91 91 90 91 90 90z");
    }

    #[test]
    fn far_from_the_origin_every_command_is_absolute() {
        let data = "M500000 5400000 500001 5400001H500002";
        assert_eq!(rewritten(data, 2), data);
    }

    fn elements() -> impl Strategy<Value = PathEl> {
        let value = || prop_oneof![-500.0..500.0, (-3..3).prop_map(|n| f64::from(n) / 2.0)];
        let point = move || (value(), value()).prop_map(Point::from);
        prop_oneof![
            point().prop_map(PathEl::MoveTo),
            point().prop_map(PathEl::LineTo),
            (point(), point()).prop_map(|(a, b)| PathEl::QuadTo(a, b)),
            (point(), point(), point()).prop_map(|(a, b, c)| PathEl::CurveTo(a, b, c)),
        ]
    }

    fn points(path: &BezPath) -> Vec<Point> {
        let of = |element| match element {
            PathEl::MoveTo(a) | PathEl::LineTo(a) => vec![a],
            PathEl::QuadTo(a, b) => vec![a, b],
            PathEl::CurveTo(a, b, c) => vec![a, b, c],
            PathEl::ClosePath => vec![],
        };
        path.iter().flat_map(of).collect()
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn another_parser_reads_every_point_to_half_a_decimal(
            tail in prop::collection::vec(elements(), 0..200),
            decimals in 0_u8..5,
        ) {
            let path: BezPath = [PathEl::MoveTo(Point::ZERO)].into_iter().chain(tail).collect();
            let read = points(&BezPath::from_svg(&path_data(&path, decimals)).unwrap());
            prop_assert_eq!(read.len(), points(&path).len());
            let bound = 0.5 / 10_f64.powi(decimals.into()) + 1e-9;
            for (a, b) in points(&path).into_iter().zip(read) {
                prop_assert!((a.x - b.x).abs() <= bound && (a.y - b.y).abs() <= bound);
            }
        }
    }
}
