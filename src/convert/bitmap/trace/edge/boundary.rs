//! Walks around the ink, and places the edge to a fraction of a pixel.

use kurbo::{Point, Vec2};

use super::Style;
use crate::convert::bitmap::trace::field::Field;
use crate::limits::{self, LimitError};

/// Left, up, right and down. The walk keeps the ink on its right.
const DIRECTIONS: [[isize; 2]; 4] = [[-1, 0], [0, -1], [1, 0], [0, 1]];

/// The marks of a cell: it is ink, and the walk has passed its left side.
const INK: u8 = 1;
const WALKED: u8 = 2;

/// The weight of a sample on the picture's border, where the edge is known exactly.
const BORDER_WEIGHT: f64 = 8.0;

/// A hairline's crest covers this much of its pixel, out of 255, and stands this far above both
/// sides. With its two neighbours it holds this much ink, which is 0.4 of a pixel.
const FAINTEST_CREST: u8 = 56;
const CREST_HEIGHT: i32 = 48;
const THINNEST_LINE: i32 = 100;

/// Four pixels about a corner that hold more ink than this are joined across it.
const JOINED_COVERAGE: f64 = 2.2;

/// The most weight that the samples of one tread of a staircase have together.
const TREAD_WEIGHT: f64 = 3.0;

/// The same for a diagonal run of single steps, whose samples keep at least half their weight.
const DIAGONAL_WEIGHT: f64 = 8.0;

/// A step across a side places the edge only if it is this share of the step along the side.
const LEAST_STEP: f64 = 0.4;

/// How fast trust in a thin line's sample falls with the room that it has in its pixel.
const DOUBT_OF_PLAY: f64 = 30.0;

/// An edge that reaches this far into both of its pixels is blurred.
const BLURRED: f64 = 0.15;

/// A point of the edge, and how far it is trusted.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sample {
    pub point: Point,
    pub weight: f64,
    /// Whether a later layer paints over it.
    pub is_hidden: bool,
}

impl Sample {
    pub fn is_on_border(&self) -> bool {
        self.weight == BORDER_WEIGHT
    }
}

/// One closed edge, of at least three samples.
pub(super) struct Boundary {
    pub samples: Vec<Sample>,
    /// Whether it has no grey levels, and so is known only to half a pixel.
    pub is_hard: bool,
    /// How many corners its staircase has.
    pub turns: usize,
}

/// The side between a pixel of ink and a pixel of ground.
#[derive(Clone, Copy, PartialEq)]
struct Side {
    /// The ink's column and row in the field, frame included.
    cell: [isize; 2],
    /// The direction from the ink to the ground.
    facing: usize,
}

struct Walker<'a> {
    field: &'a Field,
    marks: Vec<u8>,
}

/// The boundaries in the order of their top left pixels.
pub(super) fn find(field: &Field, style: Style) -> Result<Vec<Boundary>, LimitError> {
    let mut walker = Walker { field, marks: ink_marks(field, style.keeps_hairlines) };
    let (mut boundaries, mut sides, mut walked) = (Vec::new(), Vec::new(), 0);
    let mut index = 0;
    let is_start = |pair: &[u8]| pair == [0, INK];
    while let Some(gap) = walker.marks[index..].windows(2).position(is_start) {
        index += gap + 1;
        let cell = [index % field.stride(), index / field.stride()].map(|part| part as isize);
        walker.walk(Side { cell, facing: 0 }, &mut sides)?;
        if enclosed_pixels(&sides) > style.speckle as usize && !walker.is_pinhole(&sides) {
            walked += sides.len();
            limits::check(walked, limits::EDGE_PIXELS, "pixels along edges")?;
            boundaries.extend(walker.boundary(&sides));
        }
    }
    Ok(boundaries)
}

/// Ink is what is more than half covered, but for the crests of thin lines and thin gaps.
fn ink_marks(field: &Field, keeps_hairlines: bool) -> Vec<u8> {
    let cells = &field.cells;
    let mut marks: Vec<u8> = cells.iter().map(|coverage| coverage >> 7).collect();
    // A gap is a line of the ground, so for that `flip` has every bit set.
    let is_crest = |index: usize, step: usize, flip: u8| {
        let at = |place: usize| i32::from(cells[index + place * step - 2 * step] ^ flip);
        let [far_before, before, own, after, far_after] = [0, 1, 2, 3, 4].map(at);
        let foot = before.min(far_before).max(after.min(far_after));
        own > before
            && own >= after
            && own - foot >= CREST_HEIGHT
            && before + own + after >= THINNEST_LINE
    };
    for (index, coverage) in cells.iter().enumerate().filter(|_| keeps_hairlines) {
        if (FAINTEST_CREST..=u8::MAX - FAINTEST_CREST).contains(coverage) {
            let is_on = |flip| is_crest(index, 1, flip) || is_crest(index, field.stride(), flip);
            // Where a line grows faint, it is also a gap along its own length. The line wins.
            let is_ink = match marks[index] {
                INK => !is_on(u8::MAX) || is_on(0),
                _ => is_on(0),
            };
            marks[index] = u8::from(is_ink);
        }
    }
    marks
}

fn enclosed_pixels(sides: &[Side]) -> usize {
    let signed_column = |side: &Side| match side.facing {
        0 => -side.cell[0],
        2 => side.cell[0] + 1,
        _ => 0,
    };
    sides.iter().map(signed_column).sum::<isize>().unsigned_abs()
}

/// A long tread of a staircase says no more about the edge than a short one. But a tread that is
/// far longer than those beside it is no part of a staircase: the edge is level there.
fn tread_weight(treads: &[&[Side]], index: usize) -> f64 {
    let own = treads[index];
    let stair = |[riser, next]: [usize; 2]| {
        let [riser, next] = [riser, next].map(|offset| treads[(index + offset) % treads.len()]);
        if riser.len() == 1 && next[0].facing == own[0].facing { next.len() } else { 1 }
    };
    let beside = stair([1, 2]).max(stair([treads.len() - 1, treads.len() - 2]));
    // The top tread of a circle is less than five times as long as the next.
    let is_level = own.len() > 5 * beside + 2;
    if is_level { 1.0 } else { (TREAD_WEIGHT / own.len() as f64).min(1.0) }
}

impl Side {
    /// The cell that lies so far `out` towards the ground and so far `ahead`.
    #[inline]
    fn moved(self, out: isize, ahead: isize) -> [isize; 2] {
        let [x, y] = DIRECTIONS[self.facing];
        [self.cell[0] + out * x - ahead * y, self.cell[1] + out * y + ahead * x]
    }
}

impl Walker<'_> {
    #[inline]
    fn index(&self, [x, y]: [isize; 2]) -> usize {
        y as usize * self.field.stride() + x as usize
    }

    #[inline]
    fn is_ink(&self, cell: [isize; 2]) -> bool {
        self.marks[self.index(cell)] != 0
    }

    #[inline]
    fn coverage(&self, cell: [isize; 2]) -> f64 {
        f64::from(self.field.cells[self.index(cell)]) * (1.0 / 255.0)
    }

    fn walk(&mut self, start: Side, sides: &mut Vec<Side>) -> Result<(), LimitError> {
        sides.clear();
        let mut side = start;
        while sides.is_empty() || side != start {
            limits::check(sides.len(), limits::EDGE_PIXELS, "pixels along edges")?;
            if side.facing == 0 {
                let index = self.index(side.cell);
                self.marks[index] |= WALKED;
            }
            sides.push(side);
            side = self.next(side);
        }
        Ok(())
    }

    fn next(&self, side: Side) -> Side {
        let (ahead, across) = (side.moved(0, 1), side.moved(1, 1));
        // Where two inks meet at a corner, grey levels may show that they are joined. Otherwise
        // the scarcer tone is a thin line and stays whole.
        let is_joined = || {
            let around = (-1..3).flat_map(|out| (-1..3).map(move |ahead| side.moved(out, ahead)));
            let block = [side.cell, ahead, across, side.moved(1, 0)];
            block.map(|cell| self.coverage(cell)).iter().sum::<f64>() > JOINED_COVERAGE
                || around.map(|cell| u32::from(self.field.cells[self.index(cell)])).sum::<u32>()
                    <= 9 * 255
        };
        match (self.is_ink(ahead), self.is_ink(across)) {
            (straight, true) if straight || is_joined() => {
                Side { cell: across, facing: (side.facing + 3) % 4 }
            }
            (true, _) => Side { cell: ahead, ..side },
            _ => Side { facing: (side.facing + 1) % 4, ..side },
        }
    }

    /// Where two strokes merge, the last pixel or two of their gap can be cut off from the rest.
    fn is_pinhole(&self, sides: &[Side]) -> bool {
        sides.len() <= 6 && sides.iter().all(|side| self.coverage(side.moved(1, 0)) > 0.5)
    }

    fn boundary(&self, sides: &[Side]) -> Option<Boundary> {
        let befores = sides.last().into_iter().chain(sides);
        let bends = befores.zip(sides).filter(|(before, side)| before.facing != side.facing);
        let step = |side: &Side| self.coverage(side.cell) - self.coverage(side.moved(1, 0));
        let (turns, steps) = bends.fold((0, 0.0), |(turns, steps), (before, side)| {
            (turns + 1, steps + step(before).min(step(side)))
        });
        // On a smoothed edge no step at a turn is above three quarters.
        let is_hard = steps > 0.8 * turns as f64;
        let samples = if is_hard { self.hard_samples(sides) } else { self.soft_samples(sides) };
        (samples.len() >= 3).then_some(Boundary { samples, is_hard, turns })
    }

    fn hard_samples(&self, sides: &[Side]) -> Vec<Sample> {
        let first_turn = sides.iter().position(|side| side.facing != sides[0].facing).unwrap_or(0);
        let sides = [&sides[first_turn..], &sides[..first_turn]].concat();
        let treads: Vec<&[Side]> = sides.chunk_by(|a, b| a.facing == b.facing).collect();
        // Nor does a long diagonal say much more than a short one: it is a tread turned by 45°.
        let diagonals = treads.chunk_by(|a, b| a.len() == 1 && b.len() == 1).flat_map(|run| {
            std::iter::repeat_n((DIAGONAL_WEIGHT / run.len() as f64).clamp(0.5, 1.0), run.len())
        });
        let samples =
            treads.iter().zip(diagonals).enumerate().flat_map(|(index, (tread, share))| {
                let weight = share * tread_weight(&treads, index);
                tread.iter().map(move |&side| self.sample(side, 0.5, weight))
            });
        samples.collect()
    }

    fn soft_samples(&self, sides: &[Side]) -> Vec<Sample> {
        sides.iter().filter_map(|&side| self.crossing(side)).collect()
    }

    /// The sample that lies `offset` from the centre of the ink's pixel.
    fn sample(&self, side: Side, offset: f64, weight: f64) -> Sample {
        let margin = Field::MARGIN as isize;
        let [x, y] = side.moved(1, 0).map(|part| (part - margin) as usize);
        let is_border = x >= self.field.width || y >= self.field.height;
        let (offset, weight) = if is_border { (0.5, BORDER_WEIGHT) } else { (offset, weight) };
        let [x, y] = side.cell.map(|part| (part - margin) as f64 + 0.5);
        let [out_x, out_y] = DIRECTIONS[side.facing].map(|part| part as f64);
        // An edge that runs under a later layer keeps its course for a pixel, which closes the joint.
        let is_hidden = !is_border
            && [0, -1, 1].into_iter().all(|ahead| {
                let (own, outside) = (side.moved(0, ahead), side.moved(1, ahead));
                self.field.is_covered(self.index(own)) || !self.is_ink(own) || self.is_ink(outside)
            });
        Sample { point: Point::new(x, y) + Vec2::new(out_x, out_y) * offset, weight, is_hidden }
    }

    /// Where the edge passes between the two pixels, unless it runs too nearly from one to the other.
    fn crossing(&self, side: Side) -> Option<Sample> {
        let [behind, ink, ground, beyond] =
            [-1, 0, 1, 2].map(|out| self.coverage(side.moved(out, 0)));
        let sideways = |out: isize, own: f64| {
            let [a, b] = [-1, 1].map(|ahead| (self.coverage(side.moved(out, ahead)) - own).abs());
            a.max(b)
        };
        let step = ink - ground;
        let (is_line, is_gap) = (!self.is_ink(side.moved(-1, 0)), self.is_ink(side.moved(2, 0)));
        if !is_line && !is_gap && step < LEAST_STEP * sideways(0, ink).max(sideways(1, ground)) {
            return None;
        }
        // A pixel's coverage is the area of ink in it, so a sharp edge lies where the areas say.
        // A pixel that holds both sides of a line lacks its ink mostly on the emptier side.
        let share = |far: f64, near: f64| (far + 0.02) / (far + near + 0.04);
        let lack = (1.0 - ink) * if is_line { share(behind, ground) } else { 1.0 };
        let spill = ground * if is_gap { share(1.0 - beyond, 1.0 - ink) } else { 1.0 };
        let by_area = 0.5 - lack + spill;
        if is_line || is_gap || ink < 0.5 || ground > 0.5 {
            // A line that fits within one pixel may lie anywhere in it.
            let play = if is_line && behind + ground < 0.04 { 1.0 - ink } else { 0.0 };
            return Some(self.sample(side, by_area, 1.0 / (1.0 + DOUBT_OF_PLAY * play * play)));
        }
        // A blurred edge reaches past both pixels, and lies where the coverage is a half.
        let blur = ((1.0 - ink).min(ground) / BLURRED).min(1.0);
        Some(self.sample(side, by_area + blur * ((ink - 0.5) / step - by_area), 1.0))
    }
}
