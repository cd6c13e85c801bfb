//! The model of a glyph's points: every token, then every y, then every x.

use super::order::{Token, Visit, starts_contour, visits_along};
use super::symbols::{Field, Memory, Symbols, agreement, class, digits, folded, key, unfolded};
use super::templates::Templates;
use super::{Budget, Settings};
use crate::file::document::{Contours, GridPoint};
use crate::file::error::{Damage, Result};
use crate::file::fast::channel::members;

/// The symbols of [`Field::Contour`]. From `TEMPLATE` on they give the class of a template's distance.
const NO_MORE: u32 = 0;
const NO_TEMPLATE: u32 = 1;
const TEMPLATE: u32 = 2;

/// The symbols of [`Field::ControlForm`].
const AS_GUESSED: u32 = 0;
const IN_UNITS: u32 = 1;
const IN_STEPS: u32 = 2;

/// Coordinates that differ by this share their popularity.
const PLACES: usize = 4096;

/// What each use adds to the weight of an x and of a y, and the most that they come to.
const POPULARITY: [u16; 2] = [4, 20];
const MOST_POPULAR: u16 = 2000;

/// The weight of any coordinate, and what the same glyph's use adds.
const UNUSED_WEIGHT: u32 = 16;
const OWN_WEIGHT: u32 = 200;

/// From this class on there are too many coordinates to weigh.
const WIDE: u32 = 20;

/// A point that has been coded.
#[derive(Clone, Copy, Debug)]
struct Past {
    token: Token,
    /// The point that it was foretold by.
    template: Option<u32>,
    /// For each axis, the size that was coded, and the distance between a control's anchors.
    size: [u16; 2],
    span: [u16; 2],
}

#[derive(Clone, Debug)]
pub(super) struct ContourModel {
    step: i32,
    past: Vec<Past>,
    /// Where each contour starts in `past`.
    starts: Vec<usize>,
    sizes: Memory,
    /// For each axis and coordinate, its popularity and the last glyph that used it.
    places: [Vec<(u16, u16)>; 2],
    glyph_count: u16,
    templates: Templates,
}

/// One glyph along one axis.
struct Pass<'a> {
    axis: usize,
    tokens: &'a [Token],
    /// Where the glyph starts in the model's `past`.
    first: usize,
    known: &'a [GridPoint],
    /// The coordinates so far, then the origin. While y is coded, `across` is all zeros.
    along: Vec<i32>,
    across: &'a [i32],
    /// The last anchor's size, and two bits for how each recent one was coded.
    last_size: u32,
    outcomes: u32,
    last_form: u32,
    contour_start: i32,
}

impl ContourModel {
    pub fn new(settings: Settings) -> Self {
        Self {
            step: settings.step.into(),
            past: Vec::new(),
            starts: Vec::new(),
            sizes: Memory::new(settings.memory_bits.into()),
            places: [(); 2].map(|()| vec![(0, 0); PLACES]),
            glyph_count: 0,
            templates: Templates::default(),
        }
    }

    pub fn code(
        &mut self,
        coder: &mut impl Symbols,
        known: &Contours,
        budget: &mut Budget,
    ) -> Result<Contours> {
        let first = self.past.len();
        let ends = self.code_tokens(coder, known, budget)?;
        let tokens: Vec<Token> = self.past[first..].iter().map(|point| point.token).collect();
        self.glyph_count = self.glyph_count.wrapping_add(1);
        let mut code_axis = |axis, across: &[i32]| {
            let mut pass = Pass {
                axis,
                tokens: &tokens,
                first,
                known: &known.points,
                along: vec![0; across.len()],
                across,
                last_size: 0,
                outcomes: 0,
                last_form: 0,
                contour_start: 0,
            };
            for visit in visits_along(&tokens, axis) {
                let coordinate = match visit.is_control() {
                    true => self.code_control(coder, &mut pass, visit),
                    false => self.code_anchor(coder, &mut pass, visit),
                };
                pass.along[visit.point] = (coordinate as i16).into();
            }
            pass.along
        };
        let ys = code_axis(1, &vec![0; tokens.len() + 1]);
        let xs = code_axis(0, &ys);
        let point = |(index, token): (usize, &Token)| GridPoint {
            at: [xs[index] as i16, ys[index] as i16],
            on_curve: token.is_on_curve(),
        };
        Ok(Contours { points: tokens.iter().enumerate().map(point).collect(), ends })
    }

    /// Adds the glyph's points to `past`, and returns where its contours end.
    fn code_tokens<S: Symbols>(
        &mut self,
        coder: &mut S,
        known: &Contours,
        budget: &mut Budget,
    ) -> Result<Vec<usize>> {
        let (first, tokens) = (self.past.len(), Token::all_of(known));
        let (mut ranges, mut ends) = (known.ranges(), Vec::new());
        loop {
            let choice = ranges
                .next()
                .filter(|_| S::WRITES)
                .map(|range| self.templates.add(&tokens[range.clone()], &known.points[range]));
            let Some(mut template) = self.code_template(coder, choice, ends.is_empty())? else {
                return Ok(ends);
            };
            self.starts.push(self.past.len());
            // Five bits for each of the last six tokens.
            let (mut recent, mut length) = (18, 0);
            loop {
                budget.spend(coder, 1)?;
                let own = tokens.get(self.past.len() - first).map_or(0, |token| token.0);
                let token = match template.filter(|_| length > 0) {
                    Some(point) => self.past[point as usize].token,
                    None => Token(coder.symbol(
                        Field::Token,
                        own,
                        recent & 31,
                        key([recent & 0x7FFF]),
                        || {
                            [
                                recent & 0x3FF,
                                recent & 0x1FF_FFFF,
                                recent,
                                key([recent & 31, length]),
                            ]
                        },
                    )),
                };
                self.past.push(Past { token, template, size: [0; 2], span: [0; 2] });
                if token.is_last() {
                    break;
                }
                template = template.map(|point| point + 1);
                (recent, length) = (recent << 5 | token.0 >> 1, length + 1);
            }
            ends.push(self.past.len() - first);
        }
    }

    /// `None` if there are no more contours. Else where the next one's template starts, if it has one.
    fn code_template(
        &mut self,
        coder: &mut impl Symbols,
        known: Option<Option<usize>>,
        is_first: bool,
    ) -> Result<Option<Option<u32>>> {
        let (count, first) = (self.starts.len(), u32::from(is_first));
        let distance = known.flatten().map_or(0, |contour| (count - 1 - contour) as u32);
        let symbol = match known {
            None => NO_MORE,
            Some(Some(_)) if distance < 1 << 20 => TEMPLATE + class(distance),
            Some(_) => NO_TEMPLATE,
        };
        let last_length = self.starts.last().map_or(0, |start| self.past.len() - start) as u32;
        let further = || [key([first, last_length]), first, first, first];
        Ok(match coder.symbol(Field::Contour, symbol, first, first, further) {
            NO_MORE => None,
            NO_TEMPLATE => Some(None),
            symbol => {
                let distance = coder.within_class(distance, symbol - TEMPLATE) as usize;
                let contour = count.checked_sub(1 + distance).ok_or(Damage::MissingContour)?;
                Some(Some(self.starts[contour] as u32))
            }
        })
    }

    fn code_anchor(&mut self, coder: &mut impl Symbols, pass: &mut Pass, visit: Visit) -> i32 {
        let Visit { point, from, .. } = visit;
        let (axis, token, at) = (pass.axis, pass.tokens[point], pass.along[from]);
        let (heading, is_start) = (token.heading(axis), starts_contour(pass.tokens, point));
        if heading == 0 {
            pass.contour_start = if is_start { at } else { pass.contour_start };
            return at;
        }
        let known = pass.known_size(visit);
        let run = point.saturating_sub(from) as u32;
        let rise = pass.across[point].abs_diff(pass.across[from]);
        let last = pass.last_size;
        let keys = [
            match axis {
                1 => key([0, at as u32, token.0, run]),
                _ => key([2, rise, run]),
            },
            key([3 + axis as u32, last, run]),
        ];
        let foretold = self.template_of(pass, point).filter(|_| !is_start);
        let foretold = foretold.map(|template| i32::from(template.size[axis]));
        let guesses = match foretold {
            Some(_) => [foretold, self.sizes.get(keys[0])],
            None => keys.map(|key| self.sizes.get(key)),
        };
        let hit = guesses.iter().position(|&guess| guess == Some(known as i32));
        let situation = agreement(guesses) + 5 * axis as u32 + 10 * u32::from(foretold.is_some());
        let shape = run.min(3) + 4 * u32::from(token.heading(1 - axis) != 0) + 8 * axis as u32;
        let narrow = match foretold {
            Some(size) => key([0, class(size as u32)]),
            None => {
                let scale = digits(if rise > 0 { rise } else { last } as i32);
                key([1 + agreement(guesses).min(1), shape, scale])
            }
        };
        let further = || {
            let next = pass.tokens.get(point + 1).map_or(0, |next| next.0);
            let guess = class(guesses[0].or(guesses[1]).unwrap_or(0) as u32);
            let home = (pass.contour_start - at) * heading;
            let home = if home < 0 { 99 } else { class(home as u32) };
            [
                key([situation, pass.outcomes & 63, shape]),
                key([shape, token.0, next, if axis == 1 { at as u32 } else { class(rise) }]),
                key([shape, class(last), guess]),
                key([axis as u32, heading as u32, home, token.0 & 1, (at >> 6) as u32]),
            ]
        };
        let symbol = hit.map_or(2 + class(known), |hit| hit as u32);
        let symbol = coder.symbol(Field::Anchor, symbol, situation, narrow, further);
        let size = match symbol.checked_sub(2) {
            None => guesses[symbol as usize].unwrap_or(0) as u32,
            Some(class @ 4..WIDE) => {
                let (least, width) = members(class as usize);
                let mut weights = [0; 256];
                let weights = &mut weights[..width as usize];
                for (size, weight) in (least as i32..).zip(weights.iter_mut()) {
                    let (popularity, user) =
                        self.places[axis][(at + heading * size) as usize % PLACES];
                    *weight = UNUSED_WEIGHT
                        + u32::from(popularity)
                        + OWN_WEIGHT * u32::from(user == self.glyph_count);
                }
                least + coder.weighted(known.wrapping_sub(least), weights)
            }
            Some(class) => coder.within_class(known, class),
        } as u16;

        let coordinate = at + heading * i32::from(size);
        let place = &mut self.places[axis][coordinate as usize % PLACES];
        *place = ((place.0 + POPULARITY[axis]).min(MOST_POPULAR), self.glyph_count);
        keys.into_iter().for_each(|key| self.sizes.set(key, size.into()));
        self.past[pass.first + point].size[axis] = size;
        (pass.last_size, pass.outcomes) = (size.into(), pass.outcomes << 2 | symbol.min(2));
        pass.contour_start = if is_start { coordinate } else { pass.contour_start };
        coordinate
    }

    fn code_control(&mut self, coder: &mut impl Symbols, pass: &mut Pass, visit: Visit) -> i32 {
        let Visit { point, from, to, near } = visit;
        let (axis, tokens) = (pass.axis, pass.tokens);
        let known = pass.known_size(visit) as i32;
        let span = (pass.along[to] - pass.along[from]).abs().max(1);
        let (run, rank) = ((to - from) as u32, point.abs_diff(near) as u32);
        let is_level = (point..point + 2).any(|end| tokens[end].heading(1 - axis) == 0);
        let on_curve = |anchor: usize| u32::from(tokens[anchor].is_on_curve());
        let same_span = key([5, span as u32, run, rank, on_curve(near)]);
        let kind = key([6, run, rank, on_curve(from) + on_curve(to), is_level.into()]);
        // What part of the span such controls take, in 256ths.
        let part = self.sizes.get(kind).unwrap_or((256 * rank / run) as i32) & 255;

        let template = self.template_of(pass, point).filter(|template| template.span[axis] > 0);
        let template = template.map(|past| [past.size[axis], past.span[axis]].map(i32::from));
        let copy = template.filter(|&[_, other]| other == span).map(|[size, _]| size);
        let guess = copy.or(self.sizes.get(same_span));
        let part_here = template.map_or(part, |[size, span]| (256 * size / span).min(256));
        let estimate = (part_here * span + 128) >> 8;

        let trust = u32::from(guess.is_some()) + u32::from(copy.is_some());
        let situation = 2 * trust + u32::from(is_level);
        let form = match guess == Some(known) {
            true => AS_GUESSED,
            false if known % self.step == 0 => IN_STEPS,
            false => IN_UNITS,
        };
        let (outcomes, last_form) = (pass.outcomes, pass.last_form);
        let narrow = key([situation, axis as u32, last_form]);
        let form = coder.symbol(Field::ControlForm, form, situation, narrow, || {
            let history = key([trust, outcomes & 15, last_form]);
            [history, key([trust, kind]), key([situation, digits(span)]), outcomes & 3]
        });
        let step = if form == IN_STEPS { self.step } else { 1 };
        let size = if form == AS_GUESSED {
            guess.unwrap_or(0)
        } else {
            let (steps, estimate) = (span / step, (estimate + step / 2) / step);
            let broad = 2 * digits(steps) + u32::from(template.is_some());
            let miss = folded(known / step - estimate);
            let class =
                coder.symbol(Field::Control, class(miss), broad, key([kind, broad]), || {
                    let rise = class(pass.across[point].abs_diff(pass.across[near]));
                    let scale = class(steps as u32);
                    [key([scale, run]), key([kind, scale, broad]), key([kind, rise, broad]), broad]
                });
            (estimate + unfolded(coder.within_class(miss, class))) * step
        } as u16;

        let past = &mut self.past[pass.first + point];
        (past.size[axis], past.span[axis], pass.last_form) = (size, span as u16, form);
        let size = i32::from(size);
        self.sizes.set(same_span, size);
        self.sizes.set(kind, part + ((256 * size / span - part) >> 2));
        let way = if near == from { 1 } else { -1 };
        pass.along[near] + way * tokens[point].heading(axis) * size
    }

    fn template_of(&self, pass: &Pass, point: usize) -> Option<Past> {
        Some(self.past[self.past[pass.first + point].template? as usize])
    }
}

impl Pass<'_> {
    /// For an encoder, the distance from the point to the anchor that it is measured from.
    fn known_size(&self, visit: Visit) -> u32 {
        let own = self.known.get(visit.point).map(|point| i32::from(point.at[self.axis]));
        own.map_or(0, |own| own.abs_diff(self.along[visit.near]))
    }
}
