//! The model of which regions a glyph has sets for. A region is spelt out when it is first used.

use std::collections::HashMap;

use super::symbols::Symbols;
use super::{counts, flags};
use crate::file::document::{Region, Tent};
use crate::file::error::{Damage, Result};
use crate::limits;

/// Regions are numbered from 1. This number stands for the start and the end of a glyph's sets.
pub(super) const NO_REGION: usize = 0;

#[derive(Clone, Debug)]
pub(super) struct RegionModel {
    regions: Vec<Region>,
    /// For each number, the one that last followed it.
    successors: Vec<usize>,
    /// For an encoder, the number of each region.
    numbers: HashMap<Region, usize>,
}

impl RegionModel {
    pub fn new() -> Self {
        Self { regions: Vec::new(), successors: vec![NO_REGION], numbers: HashMap::new() }
    }

    /// The region that follows number `last`, with its own number, unless the sets end here.
    pub fn code<S: Symbols>(
        &mut self,
        coder: &mut S,
        known: Option<&Region>,
        last: usize,
    ) -> Result<Option<(usize, Region)>> {
        let new = self.regions.len() + 1;
        let mut number = match known.filter(|_| S::WRITES) {
            Some(region) => *self.numbers.entry(region.clone()).or_insert(new),
            None => NO_REGION,
        };
        number = match coder.flag(number == self.successors[last], flags::SAME_REGION, last as u32)
        {
            true => self.successors[last],
            false => coder.count(number as u32, counts::REGION, last as u32) as usize,
        };
        if number > new.min(limits::REGIONS) {
            return Err(Damage::OutOfRange);
        }
        if number == new {
            self.regions.push(code_tents(coder, known.map_or(&[], |region| region))?);
            self.successors.push(NO_REGION);
        }
        self.successors[last] = number;
        Ok(number.checked_sub(1).map(|index| (number, self.regions[index].clone())))
    }
}

fn code_tents(coder: &mut impl Symbols, known: &[Tent]) -> Result<Region> {
    let axes = coder.count(known.len() as u32, counts::AXES, 0) as usize;
    if axes > limits::AXES {
        return Err(Damage::OutOfRange);
    }
    let tent = |axis: usize| {
        // Rotated, the usual coordinates of 0, 1 and -1 are the numbers 0, 1 and 3.
        let mut code = |known: i16, usual: i16, context: u32| {
            let known = ((known ^ usual) as u16).rotate_left(2);
            (coder.count(known.into(), context, axis as u32) as u16).rotate_right(2) as i16 ^ usual
        };
        let known = known.get(axis).copied().unwrap_or_default();
        let peak = code(known.peak, 0, counts::PEAK);
        let start = code(known.start, peak.min(0), counts::EDGE);
        Tent { start, peak, end: code(known.end, peak.max(0), counts::EDGE) }
    };
    Ok((0..axes).map(tent).collect())
}
