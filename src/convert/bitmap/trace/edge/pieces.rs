//! Divides a boundary into the lines and arcs that describe it most briefly.
//!
//! A division costs its squared error plus a price for each piece. The cheapest is found by
//! dynamic programming, pruned as in PELT (Killick, Fearnhead and Eckley, JASA 107, 2012).

use std::ops::Range;

use super::boundary::Sample;
use super::circle::{Circle, Sums};
use super::length;

/// The most places at which the last piece may have begun. This keeps the search linear.
const OPEN_PIECES: usize = 10;

/// The fewest samples that are evidence of an arc.
const ARC_SAMPLES: usize = 4;

/// Prices beside that of a slanted line. They follow the bits that each takes to store.
const LEVEL_PRICE: f64 = 0.7;
const ARC_PRICE: f64 = 1.68;

/// The price of leaving a sample out between two pieces.
const SKIP_PRICE: f64 = 0.5;

/// A shorter piece has no direction to speak of, and would leave a notch.
const SHORTEST_PIECE: f64 = 0.8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Level,
    Line,
    Arc,
}

/// A run of samples. A few that round a corner off may lie between it and the next.
#[derive(Clone, Debug)]
pub(super) struct Piece {
    pub samples: Range<usize>,
    pub kind: Kind,
    pub circle: Circle,
    pub length: f64,
    /// Whether it is the first after the edge has gone under a later layer, or come out.
    pub starts_run: bool,
}

/// The cheapest division whose last piece ends before some sample.
#[derive(Clone, Copy)]
struct Division {
    cost: f64,
    kind: Kind,
    start: usize,
    /// Where the piece before the last one ends.
    previous: usize,
}

/// A piece that may still grow.
struct Open {
    /// The division that it would end, without its own cost.
    before: Division,
    sums: Sums,
    length: f64,
    /// With its own cost.
    cost: f64,
}

/// Prices in squared pixels.
struct Prices {
    level: f64,
    line: f64,
    arc: f64,
    skip: f64,
}

/// Divides each run by itself, so that what is hidden has no say in what shows.
pub(super) fn divide(samples: &[Sample], grain: f64) -> Option<Vec<Piece>> {
    let runs: Vec<&[Sample]> = samples.chunk_by(|a, b| a.is_hidden == b.is_hidden).collect();
    let (mut all, mut start) = (Vec::new(), 0);
    for run in &runs {
        // The ends of a hidden run lie along the edge of the layer above, and could show beside it.
        let trim = usize::from(runs.len() > 1 && run[0].is_hidden);
        let mut pieces = divide_run(&run[trim..run.len() - trim], grain)?;
        for Piece { samples, .. } in &mut pieces {
            *samples = samples.start + start + trim..samples.end + start + trim;
        }
        pieces[0].starts_run = runs.len() > 1;
        all.append(&mut pieces);
        start += run.len();
    }
    Some(all)
}

fn divide_run(samples: &[Sample], grain: f64) -> Option<Vec<Piece>> {
    let unit = grain * grain;
    let prices = Prices {
        level: LEVEL_PRICE * unit,
        line: unit,
        arc: ARC_PRICE * unit,
        skip: SKIP_PRICE * unit,
    };
    let mut best = Vec::with_capacity(samples.len() + 1);
    best.push(Division { cost: 0.0, kind: Kind::Line, start: 0, previous: 0 });
    let mut open: Vec<Open> = Vec::with_capacity(OPEN_PIECES + 1);
    for (index, sample) in samples.iter().enumerate() {
        let step = length(sample.point - samples[index.saturating_sub(1)].point);
        let mut cheapest = Division { cost: f64::INFINITY, ..best[0] };
        for piece in &mut open {
            piece.sums.add(sample);
            piece.length += step;
            let (cost, kind) = piece.price(&samples[piece.before.start..=index], &prices);
            piece.cost = piece.before.cost + cost;
            if piece.cost < cheapest.cost {
                cheapest = Division { cost: piece.cost, kind, ..piece.before };
            }
        }
        // A piece that a fresh start already beats can never win.
        open.retain(|piece| {
            piece.cost <= cheapest.cost + prices.arc || index < piece.before.start + ARC_SAMPLES
        });
        thin_out(&mut open, index);
        let (cost, previous) = cheapest_start(&best, prices.skip);
        let before = Division { cost, kind: Kind::Line, start: index, previous };
        let mut sums = Sums::at(sample.point);
        sums.add(sample);
        open.push(Open { before, sums, length: 0.0, cost });
        best.push(cheapest);
    }
    let (cost, mut end) = cheapest_start(&best, prices.skip);
    let mut pieces = Vec::new();
    while end > 0 && cost.is_finite() {
        pieces.push(Piece::new(samples, best[end].start..end, best[end].kind));
        end = best[end].previous;
    }
    pieces.reverse();
    let has_direction = |piece: &Piece| piece.length >= SHORTEST_PIECE;
    if pieces.iter().filter(|piece| has_direction(piece)).count() >= 2 {
        pieces.retain(has_direction);
    }
    (!pieces.is_empty()).then_some(pieces)
}

/// The cost of starting a piece after these divisions, and where the piece before it ends.
fn cheapest_start(best: &[Division], skip: f64) -> (f64, usize) {
    let ends = (0..best.len()).rev().take(3).zip([0.0, skip, 2.0 * skip]);
    let starts = ends.map(|(end, skipped)| (best[end].cost + skipped, end));
    starts.fold((f64::INFINITY, 0), |best, other| if other.0 < best.0 { other } else { best })
}

/// Keeps the starts dense near `now` and sparse further back, dropping the dearer of a close pair.
fn thin_out(open: &mut Vec<Open>, now: usize) {
    if open.len() < OPEN_PIECES {
        return;
    }
    let crowding = |index: usize| {
        let [earlier, later] = [index, index + 1].map(|index| open[index].before.start);
        ((later - earlier) as f32 / (now - earlier) as f32, index)
    };
    let closest = (0..open.len() - 1).map(crowding).min_by(|a, b| a.0.total_cmp(&b.0));
    if let Some((_, index)) = closest {
        open.remove(index + usize::from(open[index + 1].cost >= open[index].cost));
    }
}

impl Open {
    #[inline]
    fn price(&self, samples: &[Sample], prices: &Prices) -> (f64, Kind) {
        let spread = self.sums.spread();
        let chord = (samples[samples.len() - 1].point - samples[0].point).hypot2();
        // The two sides of a thin stroke lie near one line, but they are not one piece.
        let reach = 0.7 * self.length * self.length;
        let mut best = (f64::INFINITY, Kind::Line);
        if chord > reach {
            best = (spread.level_error() + prices.level, Kind::Level);
        }
        if chord > reach && best.0 > prices.line {
            let line = spread.line_error() + prices.line;
            best = if line < best.0 { (line, Kind::Line) } else { best };
        }
        if samples.len() >= ARC_SAMPLES && best.0 > prices.arc {
            let (error, curvature_squared) = spread.circle_error();
            // An arc's squared chord is at least 1 - turn² / 12 of its squared length.
            let shortening = 1.0 - curvature_squared * self.length * self.length / 12.0;
            if error + prices.arc < best.0 && chord > reach * shortening {
                best = (error + prices.arc, Kind::Arc);
            }
        }
        best
    }
}

impl Piece {
    fn new(all: &[Sample], range: Range<usize>, kind: Kind) -> Self {
        let samples = &all[range.clone()];
        let spread = Sums::of(samples).spread();
        let circle = match kind {
            Kind::Level => spread.level(),
            Kind::Line => spread.line(),
            Kind::Arc => spread.circle(),
        };
        let length = samples.windows(2).map(|pair| length(pair[1].point - pair[0].point)).sum();
        Self { samples: range, kind, circle: circle.following(samples), length, starts_run: false }
    }
}
