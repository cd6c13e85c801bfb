//! The masters of a glyph in [`CFF2`](https://learn.microsoft.com/typography/opentype/spec/cff2).
//!
//! A charstring is run once for each region that it blends. In the copy of the table that is run,
//! each region acts at one coordinate of the first axis and nowhere else, so that it acts alone.

use std::collections::BTreeSet;

use kurbo::Vec2;
use skrifa::Font;
use skrifa::raw::ps::cff::CffFontRef;
use skrifa::raw::ps::charstring::CommandSink;
use skrifa::raw::types::{F2Dot14, Fixed};

use super::nesting::set_of;
use crate::convert::font::read::font_matrix;
use crate::convert::masters::{Master, Masters};
use crate::curve::outline::Outline;
use crate::file::document::{Body, Contours, GridPoint, Region, Tag};
use crate::limits;
use crate::restore::font::FontError;
use crate::restore::font::fields::{Tables, set, u32_at, words};
use crate::restore::font::variable::store::{ADVANCE_MAP, METRICS_STORE, Store, item, linked};

/// Where `VVAR` has the offset of its map for vertical origins.
const ORIGIN_MAP: usize = 20;

/// A blend is exact to 16 binary places, and these may add up along a contour.
const SAME_POINT: f64 = 0.02;

const DAMAGED: &str = "has damaged variations in the 'CFF2' table";

pub(super) struct Charstrings {
    /// The table with its regions set apart.
    table: Vec<u8>,
    /// The regions that charstrings may blend, each with the coordinate at which it now acts.
    regions: Vec<(Region, i16)>,
    /// The source's `HVAR` and `VVAR`.
    metrics: Tables,
}

impl Charstrings {
    pub fn new(cff2: &[u8], tables: &Tables, axis_count: usize) -> Result<Self, FontError> {
        let metrics = [*b"HVAR", *b"VVAR"].map(|tag| Some((tag, tables.get(&tag)?.clone())));
        let metrics = metrics.into_iter().flatten().collect();
        Self::set_apart(cff2, axis_count, metrics).ok_or(FontError::damaged(b"CFF2"))
    }

    fn set_apart(cff2: &[u8], axis_count: usize, metrics: Tables) -> Option<Self> {
        let mut table = cff2.to_vec();
        let font = CffFontRef::new_cff2(cff2, None).ok()?;
        let Some(data) = font.var_store().map(|store| store.offset_data().as_bytes()) else {
            return Some(Self { table, regions: Vec::new(), metrics });
        };
        let store = Store::parse(data)?;
        let list = data.as_ptr().addr() - cff2.as_ptr().addr() + u32_at(data, 2)? as usize + 4;
        let used =
            BTreeSet::from_iter(store.subtables.iter().flat_map(|subtable| subtable.regions()));
        let mut regions = Vec::new();
        for number in used {
            let region = store.regions.get(number).filter(|region| region.len() == axis_count)?;
            let peak = 1 + number as u16;
            let tents = [peak - 1, peak, peak + 1].into_iter().chain(std::iter::repeat(0));
            set(&mut table, list + 6 * axis_count * number, &words(tents.take(3 * axis_count)));
            regions.push((region.clone(), peak as i16));
        }
        Some(Self { table, regions, metrics })
    }

    pub fn masters(&self, font: &Font, id: u16) -> Result<Masters, FontError> {
        let damaged = || FontError::glyph(id.into(), DAMAGED);
        let cff2 = CffFontRef::new_cff2(&self.table, Some(font.units_per_em().into()))
            .map_err(|_| damaged())?;
        let subfont = cff2.subfont_index(id.into()).and_then(|index| cff2.subfont(index, &[]).ok());
        let subfont = subfont.ok_or_else(damaged)?;
        let matrix = font_matrix(cff2.transform(&subfont, None));
        let run = |coordinate: i16| {
            let mut drawing = Drawing::default();
            let place = [F2Dot14::from_bits(coordinate)];
            cff2.evaluate_charstring(&subfont, id.into(), &place, &mut drawing)
                .map_err(|_| damaged())?;
            drawing.at.iter_mut().for_each(|at| *at = (matrix * at.to_point()).to_vec2());
            Ok::<_, FontError>(drawing)
        };
        let base = run(0)?;
        limits::check(
            base.at.len() * self.regions.len(),
            limits::GLYPH_DELTAS,
            "deltas in a glyph",
        )?;
        let mut sets = Vec::new();
        for (region, coordinate) in &self.regions {
            let master =
                Some(run(*coordinate)?).filter(|master| master.is_on_curve == base.is_on_curve);
            let deltas = master
                .ok_or_else(damaged)?
                .at
                .into_iter()
                .zip(&base.at)
                .map(|(at, &base)| at - base);
            sets.push(Master {
                region: region.clone(),
                deltas: deltas.collect(),
                phantoms: Default::default(),
            });
        }
        add_phantoms(font, &self.metrics, id, base.at.len(), &mut sets)?;
        sets.retain(|set| set.deltas.iter().chain(&set.phantoms).any(|&delta| delta != Vec2::ZERO));

        let (order, ends) = base.truetype_order(&sets);
        let in_order = |all: &[Vec2]| Vec::from_iter(order.iter().map(|&point| all[point]));
        sets.iter_mut().for_each(|set| set.deltas = in_order(&set.deltas));
        let points =
            order.iter().map(|&point| GridPoint { at: [0; 2], on_curve: base.is_on_curve[point] });
        let body = match order.is_empty() {
            true => Body::Outline(Outline::default()),
            false => Body::Points(Contours { points: points.collect(), ends }),
        };
        Ok(Masters {
            body,
            is_cubic: true,
            base: in_order(&base.at),
            sets,
            exact: None,
            slack: 0.0,
        })
    }
}

/// `gvar` repeats what `HVAR` and `VVAR` say, for the programs that look only there.
fn add_phantoms(
    font: &Font,
    tables: &Tables,
    id: u16,
    count: usize,
    sets: &mut Vec<Master>,
) -> Result<(), FontError> {
    let (right, up) = (Vec2::new(1.0, 0.0), Vec2::new(0.0, 1.0));
    let metrics: [(&Tag, usize, [Vec2; 2]); 3] = [
        (b"HVAR", ADVANCE_MAP, [Vec2::ZERO, right]),
        (b"VVAR", ADVANCE_MAP, [Vec2::ZERO, -up]),
        (b"VVAR", ORIGIN_MAP, [up, up]),
    ];
    for (tag, field, directions) in metrics {
        let Some(table) = tables.get(tag).filter(|table| !table.is_empty()) else { continue };
        let map = linked(table, field);
        if map.is_none() && field == ORIGIN_MAP {
            continue;
        }
        let store = linked(table, METRICS_STORE).and_then(Store::parse);
        let (store, item) = store.zip(item(map, id.into())).ok_or(FontError::damaged(tag))?;
        for (region, delta) in store.deltas(item).filter(|&(_, delta)| delta != 0) {
            if region.len() != font.axes().len() as usize {
                return Err(FontError::damaged(tag));
            }
            let phantoms = &mut set_of(sets, region, count).phantoms;
            *phantoms = [0, 1].map(|end| phantoms[end] + f64::from(delta) * directions[end]);
        }
    }
    Ok(())
}

/// Every point that a charstring names.
#[derive(Default)]
struct Drawing {
    at: Vec<Vec2>,
    is_on_curve: Vec<bool>,
    starts: Vec<usize>,
}

impl Drawing {
    fn push(&mut self, x: Fixed, y: Fixed, is_on_curve: bool) {
        self.at.push(Vec2::new(x.to_f64(), y.to_f64()));
        self.is_on_curve.push(is_on_curve);
    }

    /// The numbers of the points with each contour turned round, and where the contours end.
    fn truetype_order(&self, sets: &[Master]) -> (Vec<usize>, Vec<usize>) {
        let (mut order, mut ends) = (Vec::new(), Vec::new());
        let limits = self.starts.iter().copied().skip(1).chain([self.at.len()]);
        for (first, mut end) in self.starts.iter().copied().zip(limits) {
            let layers = || std::iter::once(&self.at).chain(sets.iter().map(|set| &set.deltas));
            let is_first = |point: usize| {
                layers().all(|layer| (layer[point] - layer[first]).length() < SAME_POINT)
            };
            // A contour may come back to its start in a curve, and then again in a line.
            while end > first + 1 && self.is_on_curve[end - 1] && is_first(end - 1) {
                end -= 1;
            }
            if end > first + 1 {
                order.extend(std::iter::once(first).chain((first + 1..end).rev()));
                ends.push(order.len());
            }
        }
        (order, ends)
    }
}

impl CommandSink for Drawing {
    fn move_to(&mut self, x: Fixed, y: Fixed) {
        self.starts.push(self.at.len());
        self.push(x, y, true);
    }

    fn line_to(&mut self, x: Fixed, y: Fixed) {
        self.push(x, y, true);
    }

    fn curve_to(&mut self, x1: Fixed, y1: Fixed, x2: Fixed, y2: Fixed, x: Fixed, y: Fixed) {
        self.push(x1, y1, false);
        self.push(x2, y2, false);
        self.push(x, y, true);
    }

    fn close(&mut self) {}
}
