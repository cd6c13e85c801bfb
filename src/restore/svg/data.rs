//! Writes Bézier paths as short path data and point lists.

use kurbo::{BezPath, PathEl, Point};

/// A position in units of the last decimal. Differences between such are exact.
type Fixed = [i128; 2];

/// Path data for `path`, with every position rounded to `decimals` places.
///
/// Positions are rounded before differences are taken, so no error builds up.
pub(crate) fn path_data(path: &BezPath, decimals: u8) -> String {
    let mut writer = Writer { decimals, ..Writer::default() };
    for element in path.iter() {
        writer.element(element);
    }
    writer.out.text
}

/// The `points` of a `polygon` or `polyline` through the end points of the elements of `path`.
pub(crate) fn points_data(path: &BezPath, decimals: u8) -> String {
    let mut text = String::new();
    for point in path.iter().filter_map(|element| element.end_point()) {
        for value in round(point, decimals) {
            // The grammar of point lists lets no separator be left out.
            if !text.is_empty() {
                text.push(' ');
            }
            text.push_str(&number(value, decimals));
        }
    }
    text
}

fn round(point: Point, decimals: u8) -> Fixed {
    // Leaves room for the sums and differences of positions.
    const LARGEST: f64 = 1e37;
    let factor = libm::pow(10.0, decimals.into());
    [point.x, point.y].map(|value| (value * factor).round().clamp(-LARGEST, LARGEST) as i128)
}

/// `value` / 10^`decimals`, without leading or trailing zeros.
fn number(value: i128, decimals: u8) -> String {
    if value == 0 {
        return "0".to_owned();
    }
    let decimals = usize::from(decimals);
    let digits = format!("{:0>decimals$}", value.unsigned_abs());
    let (whole, fraction) = digits.split_at(digits.len() - decimals);
    let fraction = fraction.trim_end_matches('0');
    let sign = if value < 0 { "-" } else { "" };
    [sign, whole, if fraction.is_empty() { "" } else { "." }, fraction].concat()
}

/// Text, and what decides the separator before the next number.
#[derive(Clone, Default)]
struct Tokens {
    text: String,
    /// The command that more numbers would repeat.
    implied: Option<char>,
    /// Whether the text ends with a number that has a decimal point; `None` after a letter.
    has_point: Option<bool>,
}

impl Tokens {
    /// The tokens of one more command. Their text is only what has to be added.
    fn followed_by(&self, letter: char, values: impl Iterator<Item = i128>, decimals: u8) -> Self {
        let mut text = String::new();
        let mut has_point = self.has_point;
        if self.implied != Some(letter) {
            text.push(letter);
            has_point = None;
        }
        for value in values {
            let number = number(value, decimals);
            let needs_space =
                |point| !(number.starts_with('-') || (point && number.starts_with('.')));
            if has_point.is_some_and(needs_space) {
                text.push(' ');
            }
            text.push_str(&number);
            has_point = Some(number.contains('.'));
        }
        let implied = match letter {
            'M' => Some('L'),
            'm' => Some('l'),
            'z' => None,
            _ => Some(letter),
        };
        Self { text, implied, has_point }
    }

    fn append(&mut self, next: Self) {
        self.text.push_str(&next.text);
        (self.implied, self.has_point) = (next.implied, next.has_point);
    }
}

#[derive(Default)]
struct Writer {
    decimals: u8,
    out: Tokens,
    start: Fixed,
    current: Fixed,
    /// The first handle that an `s` command would have here. Readers disagree on it unless the
    /// last command was a cubic.
    mirrored: Option<Fixed>,
}

impl Writer {
    fn element(&mut self, element: PathEl) {
        let decimals = self.decimals;
        let fixed = |point| round(point, decimals);
        let mirrored = self.mirrored.take();
        match element {
            PathEl::MoveTo(to) => {
                self.start = fixed(to);
                self.command('M', &[self.start]);
            }
            PathEl::LineTo(to) => self.line(fixed(to)),
            PathEl::QuadTo(handle, to) => self.command('Q', &[fixed(handle), fixed(to)]),
            PathEl::CurveTo(first, second, to) => {
                let points @ [first, second, to] = [first, second, to].map(fixed);
                if mirrored == Some(first) {
                    self.command('S', &points[1..]);
                } else {
                    self.command('C', &points);
                }
                self.mirrored = Some([0, 1].map(|axis| 2 * to[axis] - second[axis]));
            }
            PathEl::ClosePath => {
                self.out.append(self.out.followed_by('z', std::iter::empty(), decimals));
                self.current = self.start;
            }
        }
    }

    fn line(&mut self, to: Fixed) {
        let letter = match [0, 1].map(|axis| to[axis] == self.current[axis]) {
            [_, true] => 'H',
            [true, _] => 'V',
            _ => 'L',
        };
        self.command(letter, &[to]);
    }

    /// Writes the absolute command `letter` or its relative twin, whichever is shorter.
    fn command(&mut self, letter: char, points: &[Fixed]) {
        let axes = match letter {
            'H' => 0..1,
            'V' => 1..2,
            _ => 0..2,
        };
        let spell = |letter, origin: Fixed| {
            let values = points
                .iter()
                .flat_map(|point| axes.clone().map(move |axis| point[axis] - origin[axis]));
            self.out.followed_by(letter, values, self.decimals)
        };
        let (absolute, relative) =
            (spell(letter, [0, 0]), spell(letter.to_ascii_lowercase(), self.current));
        let use_absolute = self.out.text.is_empty() || absolute.text.len() < relative.text.len();
        self.out.append(if use_absolute { absolute } else { relative });
        self.current = points[points.len() - 1];
    }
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
        assert_eq!(rewritten("M5 5L5 5M7 7Z", 1), "M5 5h0m2 2z");
        assert_eq!(rewritten("M0.00012 1200L0 0", 5), "M.00012 1200 0 0");
    }

    #[test]
    fn point_lists_keep_their_separators() {
        let path = BezPath::from_svg("M0.5 -0.5L10 0.26Z").unwrap();
        assert_eq!(points_data(&path, 1), ".5 -.5 10 .3");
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
