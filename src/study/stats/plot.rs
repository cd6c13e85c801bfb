//! A sweep as a picture: size against tolerance.

use kurbo::{Point, Rect};
use svg::Document;
use svg::node::element::{Circle, Group, Line, Polyline, Rectangle, Text, Title};

use super::{Fits, SourceKind, Stats, SweepStep};

const SIZE: (u32, u32) = (720, 460);
/// The part of the picture that the data fills.
const FIELD: Rect = Rect::new(92.0, 88.0, 684.0, 396.0);
const LEGEND_Y: f64 = 60.0;
const LEGEND_SPACING: f64 = 152.0;
const LONGEST_TITLE: usize = 64;
const MOST_GRID_LINES: usize = 6;

const INK: &str = "#2b3442";
const GRID_INK: &str = "#e2e6ec";
const RIVAL_INK: &str = "#6b7585";
const SOLID: &str = "none";

/// One line of the plot. The dashes tell lines apart where colour cannot.
struct Series {
    name: &'static str,
    ink: &'static str,
    dashes: &'static str,
    bytes: fn(&Fits) -> usize,
}

const SERIES: [Series; 3] = [
    Series { name: "compact", ink: "#14427e", dashes: SOLID, bytes: |fits| fits.compact.bytes },
    Series { name: "junctions", ink: "#2a9d8f", dashes: "8 4", bytes: |fits| fits.junctions.bytes },
    Series {
        name: "Bézier control",
        ink: "#e0662d",
        dashes: "3 3",
        bytes: |fits| fits.bezier_control.bytes,
    },
];

/// Each step of a sweep doubles the tolerance, so even spacing makes that axis logarithmic.
/// Sizes start at zero.
struct Axes {
    steps: usize,
    grid_spacing: usize,
    most_bytes: usize,
}

impl Axes {
    fn around(stats: &Stats) -> Self {
        let sizes = stats.sweep.iter().flat_map(|step| SERIES.map(|line| (line.bytes)(&step.fits)));
        let largest = sizes.fold(stats.rivals.smallest, usize::max);
        let mut round_numbers = (0..).flat_map(|power| [1, 2, 5].map(|n| n * 10usize.pow(power)));
        let grid_spacing =
            round_numbers.find(|spacing| spacing * MOST_GRID_LINES > largest).unwrap_or(1);
        let most_bytes = (largest + 1).next_multiple_of(grid_spacing);
        Self { steps: stats.sweep.len(), grid_spacing, most_bytes }
    }

    fn x(&self, step: usize) -> f64 {
        (FIELD.x0 + FIELD.width() * step as f64 / (self.steps - 1) as f64).round()
    }

    fn y(&self, bytes: usize) -> f64 {
        (10.0 * (FIELD.y1 - FIELD.height() * bytes as f64 / self.most_bytes as f64)).round() / 10.0
    }
}

pub(super) fn draw(stats: &Stats, title: &str) -> String {
    let (axes, title) = (Axes::around(stats), fitted_title(title));
    let mut page = Document::new()
        .set("viewBox", (0, 0, SIZE.0, SIZE.1))
        .set("width", SIZE.0)
        .set("height", SIZE.1)
        .set("font-family", "sans-serif")
        .set("font-size", 13)
        .set("fill", INK)
        .add(Title::new(format!("Size against tolerance: {title}")))
        .add(Rectangle::new().set("width", SIZE.0).set("height", SIZE.1).set("fill", "#fff"))
        .add(label(title, (FIELD.x0, 32.0), "start").set("font-size", 17))
        .add(size_axis(&axes))
        .add(tolerance_axis(stats, &axes))
        .add(rival(stats, &axes));
    for (place, series) in SERIES.iter().enumerate() {
        page = page.add(curve(series, &stats.sweep, &axes));
        page = page.add(legend(place, series.name, series.ink, series.dashes));
    }
    format!("{page}\n")
}

/// The end of a long title, without the characters that XML forbids.
fn fitted_title(title: &str) -> String {
    let is_allowed = |c: &char| !c.is_control() && !matches!(c, '\u{FFFE}' | '\u{FFFF}');
    let letters: Vec<char> = title.chars().filter(is_allowed).collect();
    let cut = letters.len().saturating_sub(LONGEST_TITLE);
    (cut > 0).then_some(&'…').into_iter().chain(&letters[cut..]).collect()
}

fn size_axis(axes: &Axes) -> Group {
    let name = label("bytes", (0.0, 0.0), "middle")
        .set("transform", format!("translate(22 {}) rotate(-90)", FIELD.center().y));
    (0..=axes.most_bytes).step_by(axes.grid_spacing).fold(Group::new().add(name), |axis, bytes| {
        let (y, ink) = (axes.y(bytes), if bytes == 0 { INK } else { GRID_INK });
        let number = label(bytes.to_string(), (FIELD.x0 - 10.0, y.round() + 4.0), "end");
        axis.add(line((FIELD.x0, y), (FIELD.x1, y), ink)).add(number)
    })
}

fn tolerance_axis(stats: &Stats, axes: &Axes) -> Group {
    let name = match (stats.tolerance, stats.kind) {
        (None, _) => "tolerance, as a multiple of each file's own",
        (_, Some(SourceKind::Font)) => "tolerance in font units",
        _ => "tolerance in pixels",
    };
    let name = label(name, (FIELD.center().x, FIELD.y1 + 46.0), "middle");
    stats.sweep.iter().enumerate().fold(Group::new().add(name), |axis, (index, step)| {
        let (x, value) = (axes.x(index), step.tolerance.unwrap_or(step.multiple));
        let weight = if step.multiple == 1.0 { "bold" } else { "normal" };
        axis.add(line((x, FIELD.y1), (x, FIELD.y1 + 5.0), INK)).add(
            label(value.to_string(), (x, FIELD.y1 + 21.0), "middle").set("font-weight", weight),
        )
    })
}

fn rival(stats: &Stats, axes: &Axes) -> Group {
    let (name, y) = (stats.rivals.smallest_name(), axes.y(stats.rivals.smallest));
    Group::new()
        .add(line((FIELD.x0, y), (FIELD.x1, y), RIVAL_INK).set("stroke-width", 2))
        .add(legend(SERIES.len(), name, RIVAL_INK, SOLID))
}

fn curve(series: &Series, sweep: &[SweepStep], axes: &Axes) -> Group {
    let place = |(index, step): (usize, &SweepStep)| {
        Point::new(axes.x(index), axes.y((series.bytes)(&step.fits)))
    };
    let points: Vec<Point> = sweep.iter().enumerate().map(place).collect();
    let path = Polyline::new()
        .set("points", points.iter().flat_map(|point| [point.x, point.y]).collect::<Vec<_>>())
        .set("fill", "none")
        .set("stroke", series.ink)
        .set("stroke-width", 2)
        .set("stroke-dasharray", series.dashes);
    let dot = |point: &Point| Circle::new().set("cx", point.x).set("cy", point.y).set("r", 3.5);
    points.iter().map(dot).fold(Group::new().set("fill", series.ink).add(path), Group::add)
}

fn legend(place: usize, name: &str, ink: &str, dashes: &str) -> Group {
    let x = FIELD.x0 + LEGEND_SPACING * place as f64;
    let sample = line((x, LEGEND_Y), (x + 28.0, LEGEND_Y), ink);
    Group::new().add(sample.set("stroke-width", 2).set("stroke-dasharray", dashes)).add(label(
        name,
        (x + 35.0, LEGEND_Y + 4.0),
        "start",
    ))
}

fn line(from: (f64, f64), to: (f64, f64), ink: &str) -> Line {
    let line = Line::new().set("x1", from.0).set("y1", from.1);
    line.set("x2", to.0).set("y2", to.1).set("stroke", ink)
}

fn label(text: impl Into<String>, (x, y): (f64, f64), anchor: &str) -> Text {
    Text::new(text).set("x", x).set("y", y).set("text-anchor", anchor)
}
