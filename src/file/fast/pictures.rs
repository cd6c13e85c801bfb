//! The model of pictures: the markup, then an outline for each slot.

use std::sync::LazyLock;

use super::alphabets::Statistics;
use super::channel::{Channel, Counts, Field};
use super::outlines::Outlines;
use super::range::Coder;
use super::series::Series;
use super::statistics::VOCABULARY;
use super::text::Text;
use crate::curve::outline::{Grid, Outline};
use crate::file::document::{Picture, Slot};
use crate::file::error::{Damage, Result};
use crate::file::ledger::Part;
use crate::limits;

/// The cases of [`Field::Setting`] for the grid of a picture's first outline, and of a later one.
const GRID: u32 = 3;

static PRIMED: LazyLock<Text> = LazyLock::new(|| {
    Text::new(VOCABULARY.bytes().map(|byte| match byte {
        b'@' => Slot::PathData as u8,
        b'^' => Slot::Points as u8,
        b'~' => Slot::PlannedPathData as u8,
        b'$' => Text::END,
        _ => byte,
    }))
});

#[derive(Clone, Debug)]
pub(crate) struct Pictures {
    counts: Counts,
    markup: Text,
    outlines: Outlines,
    /// The indices of the last three different grids. Paths of one scale share one.
    grids: [i32; 3],
}

impl Pictures {
    pub fn new(statistics: Statistics) -> Self {
        // The first guesses suit icons of 24 and 512 units.
        let (counts, grids) = (Counts::new(statistics), [-40, -12, 0]);
        Self { counts, markup: PRIMED.clone(), outlines: Outlines::new(), grids }
    }
}

impl Series for Pictures {
    type Item = Picture;

    fn allow(&mut self, points: usize) {
        self.outlines.budget = points;
    }

    fn code(
        &mut self,
        coder: &mut impl Coder,
        _: usize,
        known: Option<&Picture>,
    ) -> Result<Picture> {
        coder.charge(Part::Markup);
        let (channel, blank) =
            (&mut Channel { coder, counts: &mut self.counts }, Picture::default());
        let known = known.unwrap_or(&blank);
        let markup = self.markup.code(channel, &known.markup)?;
        let count = markup.chars().filter_map(Slot::from_mark).count();
        if count > limits::SVG_ELEMENTS || markup.contains('\0') {
            return Err(Damage::OutOfRange);
        }
        let code_outline = |index: usize| {
            channel.coder.charge(Part::Structure);
            let (own, [last, earlier, _]) = (known.outlines.get(index), self.grids);
            let situation = (Field::Setting, GRID + u32::from(index > 0), 0);
            let number =
                channel.guessed(situation, self.grids, last, own.map_or(0, |own| own.grid.index()));
            let grid = Grid::from_index(number).ok_or(Damage::OutOfRange)?;
            if number != last {
                self.grids = [number, last, earlier];
            }
            if number != last || index == 0 {
                let steps = 1.0 / grid.step();
                let unit = (2..256).find(|&unit| f64::from(unit) == steps);
                self.outlines.begin_space(unit.unwrap_or(0));
            }
            let contours = self.outlines.code(channel, own.map_or(&[], |own| &own.contours))?;
            Ok(Outline { grid, contours })
        };
        Ok(Picture { outlines: (0..count).map(code_outline).collect::<Result<_>>()?, markup })
    }
}
