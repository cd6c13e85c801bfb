//! The model of glyphs: an outline or components, then an advance.

use super::alphabets::{Statistics, context};
use super::channel::{Channel, Counts, Field};
use super::outlines::Outlines;
use super::range::Coder;
use super::references::References;
use super::series::Series;
use crate::curve::outline::{Grid, Node, Outline};
use crate::file::coding::Reference;
use crate::file::document::{Body, Component, Glyph};
use crate::file::error::{Damage, Result};
use crate::file::ledger::Part;

/// The cases of [`Field::Form`].
const GLYPH: u32 = 0;
const MORE_COMPONENTS: u32 = 4;

/// The cases of [`Field::Setting`]: the flags of the first component, those of a later one, and
/// an entry of a matrix.
const FLAGS: u32 = 0;
const MATRIX: u32 = 2;

/// A component's flags.
const GIVES_METRICS: i32 = 1;
const ROUNDS_OFFSET: i32 = 2;
const HAS_MATRIX: i32 = 4;

#[derive(Clone, Debug)]
pub(crate) struct Glyphs {
    counts: Counts,
    outlines: Outlines,
    composites: Composites,
    advances: Advances,
    grid: Grid,
    /// The last four forms, two bits each.
    forms: u32,
}

#[derive(Clone, Debug)]
struct Composites {
    references: References,
    /// The flags of the last first component, and of the last later one.
    flags: [i32; 2],
}

#[derive(Clone, Debug, Default)]
struct Advances {
    of_glyphs: Vec<Option<u16>>,
    /// That of the glyph in which each original contour first stood.
    of_originals: Vec<u16>,
    /// The last two that differ.
    recent: [i32; 2],
    /// From the right of the last outline to its advance.
    bearing: i32,
}

impl Glyphs {
    pub fn new(statistics: Statistics, grid: Grid) -> Self {
        Self {
            counts: Counts::new(statistics),
            outlines: Outlines::new(),
            composites: Composites { references: References::new(Field::Component), flags: [0; 2] },
            advances: Advances::default(),
            grid,
            forms: 0,
        }
    }
}

impl Series for Glyphs {
    type Item = Glyph<Outline>;

    fn allow(&mut self, points: usize) {
        self.outlines.budget = points;
    }

    fn code(
        &mut self,
        coder: &mut impl Coder,
        id: usize,
        known: Option<&Self::Item>,
    ) -> Result<Self::Item> {
        coder.charge(Part::Structure);
        let channel = &mut Channel { coder, counts: &mut self.counts };
        let (contours, components) = match known.map(|glyph| &glyph.body) {
            Some(Body::Outline(outline)) => (&outline.contours[..], &[][..]),
            Some(Body::Composite(components)) => (&[][..], &components[..]),
            Some(Body::Points(_)) | None => (&[][..], &[][..]),
        };
        let form = usize::from(!components.is_empty())
            + 2 * usize::from(known.is_some_and(|glyph| glyph.overlaps));
        let form = channel.option(Field::Form, GLYPH + self.forms % 4, self.forms, form);
        self.forms = (self.forms << 2 | form as u32) & 255;

        let (body, lent, ink) = if form & 1 == 1 {
            let components = self.composites.code(channel, &mut self.outlines, id, components)?;
            let lender =
                components.iter().find(|part| part.gives_metrics).unwrap_or(&components[0]);
            let lent = self.advances.of_glyphs.get(usize::from(lender.glyph)).copied().flatten();
            (Body::Composite(components), lent, None)
        } else {
            self.outlines.begin_space(0);
            let outline =
                Outline { grid: self.grid, contours: self.outlines.code(channel, contours)? };
            let copied = self.outlines.copies.current.first();
            let lent = copied.and_then(|copy| self.advances.of_originals.get(copy.id as usize));
            let ink = ink(&outline);
            (Body::Outline(outline), lent.copied(), ink)
        };
        channel.coder.charge(Part::Structure);
        let advance =
            self.advances.code(channel, lent, ink, known.map_or(0, |glyph| glyph.advance))?;
        let Advances { of_glyphs, of_originals, .. } = &mut self.advances;
        of_originals.resize(self.outlines.originals(), advance);
        of_glyphs.resize(of_glyphs.len().max(id + 1), None);
        of_glyphs[id] = Some(advance);
        channel.coder.check().map(|()| Glyph {
            advance,
            overlaps: form & 2 != 0,
            body,
            variations: Vec::new(),
        })
    }
}

impl Composites {
    fn code(
        &mut self,
        channel: &mut Channel<impl Coder>,
        outlines: &mut Outlines,
        id: usize,
        known: &[Component],
    ) -> Result<Vec<Component>> {
        self.references.begin_outline();
        let mut components = Vec::new();
        loop {
            outlines.spend(1)?;
            channel.coder.check()?;
            let slot = components.len().min(1);
            components.push(self.code_component(channel, id, slot, known.get(components.len()))?);
            let narrow =
                context([components.len() as u32, self.references.follower().is_some().into()]);
            let has_more = usize::from(components.len() < known.len());
            if channel.option(Field::Form, MORE_COMPONENTS + slot as u32, narrow, has_more) == 0 {
                return Ok(components);
            }
        }
    }

    fn code_component(
        &mut self,
        channel: &mut Channel<impl Coder>,
        id: usize,
        slot: usize,
        known: Option<&Component>,
    ) -> Result<Component> {
        let (reference, flags, entries) = known.map_or(Default::default(), |known| {
            let offset = Node::new(known.offset[0].into(), known.offset[1].into());
            let flags = i32::from(known.gives_metrics) * GIVES_METRICS
                + i32::from(known.rounds_offset) * ROUNDS_OFFSET
                + i32::from(known.matrix != Component::IDENTITY) * HAS_MATRIX;
            (Reference { id: known.glyph.into(), offset }, flags, known.matrix)
        });
        let Reference { id, offset } =
            self.references.code(channel, 1 << 16, id as i32, reference)?;
        let last = self.flags[slot];
        let situation = (Field::Setting, FLAGS + slot as u32, last as u32);
        let flags =
            channel.guessed(situation, [last, last ^ GIVES_METRICS, last ^ HAS_MATRIX], 0, flags)
                & 7;
        self.flags[slot] = flags;
        let short = |value: i32| i16::try_from(value).map_err(|_| Damage::OutOfRange);
        let mut matrix = Component::IDENTITY;
        for index in (0..4).filter(|_| flags & HAS_MATRIX != 0) {
            let guesses = [0, matrix[0].into(), -i32::from(matrix[0])];
            let situation = (Field::Setting, MATRIX, index as u32);
            matrix[index] = short(channel.guessed(situation, guesses, 0, entries[index].into()))?;
        }
        Ok(Component {
            glyph: id as u16,
            offset: [short(offset.x)?, short(offset.y)?],
            matrix,
            gives_metrics: flags & GIVES_METRICS != 0,
            rounds_offset: flags & ROUNDS_OFFSET != 0,
        })
    }
}

impl Advances {
    /// `lent` is the advance of the glyph that this one is made from.
    fn code(
        &mut self,
        channel: &mut Channel<impl Coder>,
        lent: Option<u16>,
        ink: Option<[i32; 2]>,
        known: u16,
    ) -> Result<u16> {
        let [last, earlier] = self.recent;
        let (case, guesses, near) = match (lent.map(i32::from), ink) {
            (Some(lent), _) => (ink.is_some().into(), [lent, last, earlier], lent),
            (None, Some([left, right])) => {
                (2 + u32::from(right > last), [last, left + right, right + self.bearing], right)
            }
            (None, None) => (4, [last, earlier, 0], 0),
        };
        let advance = channel.guessed((Field::Advance, case, 0), guesses, near, known.into());
        let checked = u16::try_from(advance).map_err(|_| Damage::OutOfRange)?;
        if advance != last {
            self.recent = [advance, last];
        }
        self.bearing = ink.map_or(self.bearing, |[_, right]| advance - right);
        Ok(checked)
    }
}

/// The least and the greatest x of an outline's points, in whole font units of 16 bits.
fn ink(outline: &Outline) -> Option<[i32; 2]> {
    let mut range: Option<[f64; 2]> = None;
    for contour in &outline.contours {
        let step = contour.step(outline.grid);
        for x in contour.edges.iter().map(|edge| f64::from(edge.to.x) * step) {
            range = Some(range.map_or([x, x], |[left, right]| [left.min(x), right.max(x)]));
        }
    }
    range.map(|range| range.map(|x| (x as i16).into()))
}
