//! The model of a glyph's deltas: set by set, every x and then every y.
//!
//! What is coded is a *difference*: the delta less what its anchors' deltas suggest. It is one of
//! two remembered values, or lies near a weighted sum whose weights are learnt for each region.

use super::references::{GAIN_BITS, Reference};
use super::regions::{NO_REGION, RegionModel};
use super::rivals::{RIVALS, Rivals};
use super::symbols::{Memory, Symbols, agreement, class, digits, folded, key, unfolded};
use super::tracks::{self, Role, Track};
use super::{Budget, Settings, counts, flags};
use crate::file::document::{DeltaSet, Glyph};
use crate::file::error::{Damage, Result};

/// The terms of the weighted sum. They are counted in eighths of a unit.
const TERMS: usize = 7;

/// A weight of 1 is two to this power.
const WEIGHT_BITS: u32 = 14;

/// Only the reference counts at first.
const FIRST_WEIGHTS: [i32; TERMS] = [0, 0, 0, 0, 0, 0, 1 << WEIGHT_BITS];

/// A set may name a reference if so many come before it.
const SETS_BEFORE_REFERENCES: usize = 2;

/// What has been learnt about one region along one axis.
#[derive(Clone, Debug)]
struct Habits {
    /// By role, and by whether the set has a reference.
    weights: [[[i32; TERMS]; 2]; Role::COUNT],
    reference: Reference,
}

#[derive(Clone, Debug)]
pub(super) struct DeltaModel {
    step: i32,
    regions: RegionModel,
    /// By region number and axis.
    habits: Vec<[Habits; 2]>,
    memory: Memory,
    /// For rival guesses. The fast model has none.
    rough: Option<Memory>,
}

/// One set along one axis.
struct Row<'a> {
    region: usize,
    axis: usize,
    tracks: &'a mut [Track],
    /// For each earlier set, its difference on each track. This set's are added.
    differences: &'a mut Vec<i32>,
    /// By point: the deltas to be written, and whether each is inferred.
    known: &'a [i32],
    is_inferred: &'a [bool],
}

impl DeltaModel {
    pub fn new(settings: Settings, mixes: bool) -> Self {
        Self {
            step: settings.step.into(),
            regions: RegionModel::new(),
            habits: Vec::new(),
            memory: Memory::new(settings.memory_bits.into()),
            rough: mixes.then(|| Memory::new(settings.memory_bits.into())),
        }
    }

    /// Codes the sets of `glyph`, whose body and advance have been coded.
    pub fn code<O>(
        &mut self,
        coder: &mut impl Symbols,
        glyph: &Glyph<O>,
        known: &[DeltaSet],
        budget: &mut Budget,
    ) -> Result<Vec<DeltaSet>> {
        let (mut sets, mut last) = (Vec::new(), NO_REGION);
        let (mut tracks, mut differences) =
            (<[Vec<Track>; 2]>::default(), [Vec::new(), Vec::new()]);
        loop {
            let own = known.get(sets.len());
            let Some((number, region)) =
                self.regions.code(coder, own.map(|set| &set.region), last)?
            else {
                return Ok(sets);
            };
            if sets.is_empty() {
                tracks = tracks::of(glyph);
                self.code_coarseness(coder, &mut tracks, known);
            }
            let count = tracks[0].len() - 2;
            budget.spend(coder, DeltaSet::weight(count, &region))?;
            let is_inferred = code_inference(coder, own, count, number, sets.last());
            let [xs, ys] = [0, 1].map(|axis| {
                let row = Row {
                    region: number,
                    axis,
                    tracks: &mut tracks[axis],
                    differences: &mut differences[axis],
                    known: &own.map(|set| column(set, axis)).unwrap_or_default(),
                    is_inferred: &is_inferred,
                };
                self.code_row(coder, row)
            });
            let (xs, ys) = (xs?, ys?);
            let delta = |point: usize| [xs[point] as i16, ys[point] as i16];
            let deltas = (0..count).map(|point| (!is_inferred[point]).then(|| delta(point)));
            sets.push(DeltaSet {
                region,
                deltas: deltas.collect(),
                phantoms: [count, count + 1].map(delta),
            });
            last = number;
        }
    }

    /// Says for each control whether all its differences are whole steps.
    fn code_coarseness(
        &self,
        coder: &mut impl Symbols,
        tracks: &mut [Vec<Track>; 2],
        known: &[DeltaSet],
    ) {
        let is_whole = known.iter().all(|set| !set.deltas.contains(&None));
        for (axis, tracks) in tracks.iter_mut().enumerate().filter(|_| self.step > 1) {
            let columns: Vec<_> = known.iter().map(|set| column(set, axis)).collect();
            let mut last = false;
            for track in tracks.iter_mut().filter(|track| track.role == Role::Control) {
                let fits = |column: &Vec<i32>| difference(track, column) % self.step == 0;
                let broad = flags::COARSE + u32::from(track.size % self.step == 0);
                last = coder.flag(is_whole && columns.iter().all(fits), broad, last.into());
                track.role = if last { Role::CoarseControl } else { Role::Control };
            }
        }
    }

    /// Returns the delta of each point.
    fn code_row<S: Symbols>(&mut self, coder: &mut S, row: Row) -> Result<Vec<i32>> {
        let Row { region, axis, tracks, differences, known, is_inferred } = row;
        let (length, start, context) =
            (tracks.len(), differences.len(), (2 * region + axis) as u32);
        let mut deltas = vec![0; length];
        differences.resize(start + length, 0);
        let is_composite = tracks[1].role == Role::Component;
        let is_still = known.iter().all(|&delta| delta == 0);
        if coder.flag(is_still, flags::STILL + u32::from(is_composite), context) {
            return Ok(deltas);
        }
        let (earlier, differences) = differences.split_at_mut(start);
        if self.habits.len() <= region {
            let weights = [[FIRST_WEIGHTS; 2]; Role::COUNT];
            let fresh = Habits { weights, reference: Reference::default() };
            self.habits.resize(region + 1, [fresh.clone(), fresh]);
        }
        let habits = &mut self.habits[region][axis];
        let mut reference = Reference::default();
        if start >= SETS_BEFORE_REFERENCES * length {
            if S::WRITES {
                let row: Vec<_> = tracks.iter().map(|track| difference(track, known)).collect();
                reference = Reference::best(&row, earlier, habits.reference.distance);
            }
            reference = code_reference(coder, reference, &mut habits.reference, context);
        }
        let row_back = |distance: usize| earlier.rchunks(length).nth(distance.checked_sub(1)?);
        let (previous, referred) = (row_back(1), row_back(reference.distance));
        if referred.is_none() && reference.distance > 0 {
            return Err(Damage::OutOfRange);
        }

        // For anchors and for controls: the usual size of a miss, times 4, and the last miss.
        let (mut usual_miss, mut last_miss, mut outcomes) = ([16; 2], [0; 2], 0);
        let mut rivals = Rivals::default();
        for (index, track) in tracks.iter_mut().enumerate() {
            let (visit, role, sign) = (track.visit, track.role, track.sign());
            let (point, kind) = (visit.point, usize::from(visit.is_control()));
            let suggested = visit.interpolate(track.share, &deltas);
            let stretch = (deltas[visit.to] - deltas[visit.from]).unsigned_abs();
            if S::MIXES {
                rivals.turn_to(track, context, stretch, previous.map(|row| row[index]));
            }
            let shape = key([track.shape, context, stretch]);
            let place = key([track.place, context]);
            let guesses = [
                self.memory.get(shape).map(|difference| difference * sign),
                if kind == 0 {
                    self.memory.get(place).map(|delta| delta - suggested)
                } else {
                    None
                },
            ];
            let weights = &mut habits.weights[role as usize][usize::from(referred.is_some())];
            let terms = || {
                let [along, normal] = track.geometry;
                let earlier = previous.map_or(0, |row| row[index]);
                let anchor = if kind == 0 { suggested } else { 0 };
                let scaled = referred
                    .map_or(0, |row| row[index].wrapping_mul(reference.gain) >> (GAIN_BITS - 3));
                let guess = guesses[0].unwrap_or(0);
                [along, normal, 8 * last_miss[kind], 8 * anchor, 8 * guess, 8 * earlier, scaled]
            };

            let mut miss = 0;
            let mut symbol = 0;
            let difference = if is_inferred[point] {
                0
            } else {
                let step = if role == Role::CoarseControl { self.step } else { 1 };
                let in_steps = |estimate: i32| (estimate + step / 2).div_euclid(step);
                let mut rest = 0;
                if S::WRITES {
                    let own = known[point] - suggested;
                    rest = folded((own / step - in_steps(estimate(weights, &terms()))) * sign);
                    let hit = guesses.iter().position(|&guess| guess == Some(own));
                    symbol = hit.map_or(2 + class(rest), |hit| hit as u32);
                }
                let situation = 5 * role as u32 + agreement(guesses);
                let spread = digits(usual_miss[kind] / 4).min(7);
                let guess = guesses[0].or(guesses[1]);
                let broad = 8 * situation + spread;
                let narrow = key([
                    situation,
                    digits(guess.unwrap_or(0)).min(3),
                    track.outcomes & 3,
                    outcomes & 3,
                ]);
                // The guesses and their rivals, each as the number that would be coded for it.
                let (mut offers, mut others) = ([None; 2], [None; RIVALS]);
                if let Some(memory) = self.rough.as_ref().filter(|_| S::MIXES) {
                    let centre = in_steps(estimate(weights, &terms()));
                    let as_miss =
                        |guess: Option<i32>| Some(folded((in_steps(guess?) - centre) * sign));
                    offers = guesses.map(as_miss);
                    others = rivals.guesses(memory, track, suggested).map(as_miss);
                }
                symbol = coder.delta(symbol, broad, narrow, || {
                    let estimate = estimate(weights, &terms());
                    let doubt = guess.map_or(0, |guess| 1 + digits(guess - estimate).min(5));
                    let [a, b, c, d, e] = others.map(|rival| {
                        let offered = offers.iter().position(|&offer| offer == rival);
                        let symbol =
                            rival.map(|rival| offered.map_or(2 + class(rival), |hit| hit as u32));
                        key([situation, symbol.unwrap_or(99)])
                    });
                    let own = [
                        key([situation, doubt, spread]),
                        key([situation, context, digits(estimate)]),
                        key([situation, class(folded(estimate * sign)), digits(track.size) / 2]),
                        key([situation, axis as u32, outcomes & 15, track.outcomes & 15]),
                    ];
                    [own[0], own[1], own[2], own[3], a, b, c, d, e]
                });
                match symbol.checked_sub(2) {
                    None => guesses[symbol as usize].unwrap_or(0),
                    Some(class) => {
                        let terms = terms();
                        let estimate = estimate(weights, &terms);
                        miss = unfolded(coder.near_rivals(rest, class, others)) * sign;
                        let difference = (in_steps(estimate) + miss) * step;
                        learn(weights, &terms, difference - estimate);
                        difference
                    }
                }
            };

            deltas[point] = ((suggested + difference) as i16).into();
            let difference = deltas[point] - suggested;
            differences[index] = difference;
            if let Some(memory) = self.rough.as_mut().filter(|_| S::MIXES) {
                rivals.learn(memory, track, deltas[point], difference);
            }
            self.memory.set(shape, difference * sign);
            if kind == 0 {
                self.memory.set(place, deltas[point]);
            }
            track.shape = key([track.shape, (difference * sign) as u32]);
            track.place = key([track.place, deltas[point] as u32]);
            track.outcomes = track.outcomes << 2 | symbol.min(3);
            outcomes = outcomes << 2 | symbol.min(3);
            if symbol >= 2 {
                usual_miss[kind] += miss.abs() - usual_miss[kind] / 4;
            }
            last_miss[kind] = miss;
        }
        Ok(deltas)
    }
}

/// A set's deltas along one axis, phantom points included. Inferred ones count as zero.
fn column(set: &DeltaSet, axis: usize) -> Vec<i32> {
    let deltas = set.deltas.iter().map(|delta| delta.unwrap_or_default()).chain(set.phantoms);
    deltas.map(|delta| delta[axis].into()).collect()
}

fn difference(track: &Track, deltas: &[i32]) -> i32 {
    deltas[track.visit.point] - track.visit.interpolate(track.share, deltas)
}

/// Which of `count` points, and of the phantom points, have no delta of their own.
fn code_inference(
    coder: &mut impl Symbols,
    known: Option<&DeltaSet>,
    count: usize,
    region: usize,
    previous: Option<&DeltaSet>,
) -> Vec<bool> {
    let mut is_inferred = vec![false; count + 2];
    let lacks =
        |set: Option<&DeltaSet>, point: usize| set.is_some_and(|set| set.deltas[point].is_none());
    if coder.flag(known.is_some_and(|set| set.deltas.contains(&None)), flags::SPARSE, region as u32)
    {
        let mut recent = 0;
        for (point, flag) in is_inferred[..count].iter_mut().enumerate() {
            let broad = flags::INFERRED + 4 * u32::from(lacks(previous, point)) + (recent & 3);
            *flag = coder.flag(lacks(known, point), broad, recent & 31);
            recent = recent << 1 | u32::from(*flag);
        }
    }
    is_inferred
}

/// Codes a reference by how it differs from the `usual` one, and then makes it the usual one.
fn code_reference(
    coder: &mut impl Symbols,
    known: Reference,
    usual: &mut Reference,
    context: u32,
) -> Reference {
    if !coder.flag(known.distance > 0, flags::HAS_REFERENCE, context) {
        return Reference::default();
    }
    let mut change = |known: i32, usual: i32, broad| {
        usual.wrapping_add(unfolded(coder.count(folded(known - usual), broad, context))) as i16
    };
    let distance = change(known.distance as i32, usual.distance as i32, counts::DISTANCE) as usize;
    let gain = change(known.gain, usual.gain, counts::GAIN);
    *usual = Reference { distance, gain: gain.into() };
    *usual
}

#[inline]
fn estimate(weights: &[i32; TERMS], terms: &[i32; TERMS]) -> i32 {
    dot(weights, terms).wrapping_add(1 << (WEIGHT_BITS + 2)) >> (WEIGHT_BITS + 3)
}

/// Normalised least mean squares, at a rate of 1/16.
#[inline]
fn learn(weights: &mut [i32; TERMS], terms: &[i32; TERMS], error: i32) {
    let energy = (dot(terms, terms) as u32 >> 6) as i32 + 1024;
    let pull = (error.clamp(-2000, 2000) << 20) / energy;
    for (weight, term) in weights.iter_mut().zip(terms) {
        *weight = weight.wrapping_add(term.wrapping_mul(pull).wrapping_add(1 << 12) >> 13);
    }
}

#[inline]
fn dot(a: &[i32; TERMS], b: &[i32; TERMS]) -> i32 {
    a.iter().zip(b).fold(0, |sum: i32, (a, b)| sum.wrapping_add(a.wrapping_mul(*b)))
}
