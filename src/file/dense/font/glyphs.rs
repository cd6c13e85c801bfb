//! The model of glyphs: an outline or components, then an advance.

use std::collections::HashMap;

use super::points::PointCoder;
use crate::curve::outline::{Grid, Node, Outline};
use crate::file::coding::Reference;
use crate::file::coding::{SeriesReader, SeriesWriter, Stream};
use crate::file::dense::entropy::{BitCoder, Decoder, Encoder, Part, Predictor, Prior, hash};
use crate::file::dense::scalars::{Channel, Field};
use crate::file::dense::shapes::{References, ShapeModel};
use crate::file::document::{Body, Component, Glyph};
use crate::file::error::{Damage, Result, WELL_FORMED};
use crate::file::ledger::Ledger;
use crate::file::points::Settings;

const COUNTER_BITS: u32 = 18;

/// Codes glyphs one after another. A clone goes on from the same knowledge.
#[derive(Clone, Debug)]
pub(crate) struct GlyphCoder {
    pub predictor: Predictor,
    model: GlyphModel,
    points: Option<PointCoder>,
}

#[derive(Clone, Debug)]
struct GlyphModel {
    grid: Grid,
    shapes: ShapeModel,
    components: References,
    /// The advance of each glyph so far, and of the glyph that each original contour is from.
    advances: HashMap<u16, u16>,
    contour_advances: Vec<u16>,
    /// The last two different advances, and the gap from the last outline's ink to its advance.
    recent_advances: [i32; 2],
    right_bearing: i32,
    /// A bit for each recent glyph that was a composite, and that overlapped.
    composites: u32,
    overlaps: u32,
    /// The flags and matrix of the last component in the first place, and in a later place.
    last_flags: [i32; 2],
    last_matrix: [i16; 4],
}

impl GlyphCoder {
    pub fn new(prior: Prior, grid: Grid) -> Self {
        let model = GlyphModel {
            grid,
            shapes: ShapeModel::new(),
            components: References::of_components(),
            advances: HashMap::new(),
            contour_advances: Vec::new(),
            recent_advances: [0; 2],
            right_bearing: 0,
            composites: 0,
            overlaps: 0,
            last_flags: [0; 2],
            last_matrix: Component::IDENTITY,
        };
        Self { predictor: Predictor::new(prior, COUNTER_BITS), model, points: None }
    }

    /// For a font in which glyphs keep their points or vary.
    pub fn with_points(self, settings: Option<Settings>) -> Self {
        Self { points: settings.map(PointCoder::new), ..self }
    }

    fn allow(&mut self, points: usize) {
        self.model.shapes.budget = points;
        self.points.iter_mut().for_each(|coder| coder.model.allow(points));
    }

    /// Codes glyph `id`. A decoder passes `None`.
    pub fn code(
        &mut self,
        coder: &mut impl BitCoder,
        id: usize,
        known: Option<&Glyph<Outline>>,
    ) -> Result<Glyph<Outline>> {
        coder.charge(Part::Structure);
        let (channel, model) =
            (&mut Channel { coder, predictor: &mut self.predictor }, &mut self.model);
        let (contours, components) = match known.map(|glyph| &glyph.body) {
            Some(Body::Outline(outline)) => (&outline.contours[..], &[][..]),
            Some(Body::Composite(components)) => (&[][..], &components[..]),
            Some(Body::Points(_)) | None => (&[][..], &[][..]),
        };
        let recent = model.composites;
        let is_composite = channel.flag(
            Field::IsComposite,
            !components.is_empty(),
            [recent & 3, (recent & 255).count_ones()],
            recent & 255,
        );
        model.composites = recent << 1 | u32::from(is_composite);
        let body = if is_composite {
            Body::Composite(model.code_components(channel, id, components)?)
        } else {
            let contours = model.shapes.code_outline(channel, contours, model.grid, true)?;
            Body::Outline(Outline { grid: model.grid, contours })
        };
        let overlaps = channel.flag(
            Field::Overlaps,
            known.is_some_and(|glyph| glyph.overlaps),
            [model.overlaps & 3, is_composite.into()],
            0,
        );
        model.overlaps = model.overlaps << 1 | u32::from(overlaps);
        let advance = model.code_advance(channel, &body, known.map_or(0, |glyph| glyph.advance))?;
        model.advances.insert(id as u16, advance);
        if channel.coder.is_overrun() {
            return Err(Damage::EndsEarly);
        }
        let mut glyph = Glyph { advance, overlaps, body, variations: Vec::new() };
        if let Some(points) = &mut self.points {
            coder.charge(Part::Coordinates);
            points.code(coder, &mut glyph, known)?;
        }
        Ok(glyph)
    }
}

impl SeriesReader<Glyph<Outline>> for GlyphCoder {
    fn begin<'a>(&mut self, bytes: &'a [u8], points: usize) -> Stream<'a> {
        self.allow(points);
        Decoder::new(bytes).0
    }

    fn read(&mut self, stream: &mut Stream, id: usize) -> Result<Glyph<Outline>> {
        let mut decoder = Decoder(*stream);
        let read = self.code(&mut decoder, id, None);
        *stream = decoder.0;
        read
    }

    fn fork(&self) -> Box<dyn SeriesReader<Glyph<Outline>>> {
        Box::new(self.clone())
    }
}

impl SeriesWriter<Glyph<Outline>> for GlyphCoder {
    fn write(&mut self, items: &[(usize, &Glyph<Outline>)]) -> (Vec<u8>, Ledger) {
        self.allow(crate::limits::POINTS);
        let mut encoder = Encoder::new();
        for &(id, item) in items {
            self.code(&mut encoder, id, Some(item)).expect(WELL_FORMED);
        }
        encoder.finish()
    }

    fn fork(&self) -> Box<dyn SeriesWriter<Glyph<Outline>>> {
        Box::new(self.clone())
    }
}

impl GlyphModel {
    fn code_components(
        &mut self,
        channel: &mut Channel<impl BitCoder>,
        id: usize,
        known: &[Component],
    ) -> Result<Vec<Component>> {
        self.components.begin_outline();
        let mut components: Vec<Component> = Vec::new();
        loop {
            self.shapes.spend(1)?;
            let component =
                self.code_component(channel, id, known.get(components.len()), components.len())?;
            components.push(component);
            let count = components.len().min(4) as u32;
            let situation = [
                hash([count, self.components.expects_more()]),
                hash([count, component.gives_metrics.into()]),
            ];
            if channel.coder.is_overrun()
                || !channel.flag(
                    Field::MoreComponents,
                    components.len() < known.len(),
                    situation,
                    component.glyph.into(),
                )
            {
                return Ok(components);
            }
        }
    }

    fn code_component(
        &mut self,
        channel: &mut Channel<impl BitCoder>,
        id: usize,
        known: Option<&Component>,
        slot: usize,
    ) -> Result<Component> {
        let reference = known.map_or(Reference::default(), |known| Reference {
            id: known.glyph.into(),
            offset: Node::new(known.offset[0].into(), known.offset[1].into()),
        });
        let Reference { id, offset } =
            self.components.code(channel, reference, id as i32).ok_or(Damage::OutOfRange)?;
        let flags = known.map_or(0, |known| {
            i32::from(known.gives_metrics)
                | i32::from(known.rounds_offset) << 1
                | i32::from(known.matrix != Component::IDENTITY) << 2
        });
        let last = &mut self.last_flags[slot.min(1)];
        let kind = slot.min(1) as u32 + 2 * u32::from(offset == Node::default());
        let flags = channel.number(
            Field::ComponentFlags,
            flags,
            [*last, *last ^ 1, *last ^ 4],
            kind,
            [id as u32, *last as u32],
        );
        *last = flags & 7;
        let short = |value: i32| i16::try_from(value).map_err(|_| Damage::OutOfRange);
        let mut matrix = Component::IDENTITY;
        if flags & 4 != 0 {
            for index in 0..4 {
                let guesses = [
                    self.last_matrix[index],
                    if index == 3 { matrix[0] } else { matrix[index] },
                    matrix[index].wrapping_neg(),
                ];
                let entry = known.map_or(0, |known| known.matrix[index]).into();
                matrix[index] = short(channel.number(
                    Field::Matrix,
                    entry,
                    guesses.map(i32::from),
                    index as u32,
                    [matrix[0] as u32, matrix[1] as u32],
                ))?;
            }
            self.last_matrix = matrix;
        }
        Ok(Component {
            glyph: u16::try_from(id).map_err(|_| Damage::OutOfRange)?,
            offset: [short(offset.x)?, short(offset.y)?],
            matrix,
            gives_metrics: flags & 1 != 0,
            rounds_offset: flags & 2 != 0,
        })
    }

    fn code_advance(
        &mut self,
        channel: &mut Channel<impl BitCoder>,
        body: &Body<Outline>,
        known: u16,
    ) -> Result<u16> {
        channel.coder.charge(Part::Structure);
        let (copied, originals) = self.shapes.provenance();
        let (lent, ink) = match body {
            Body::Composite(components) => {
                let lender =
                    components.iter().find(|part| part.gives_metrics).or(components.first());
                (lender.and_then(|part| self.advances.get(&part.glyph)), None)
            }
            Body::Outline(outline) => {
                (copied.and_then(|number| self.contour_advances.get(number)), self.ink(outline))
            }
            Body::Points(_) => (None, None),
        };
        let [last, before_last] = self.recent_advances;
        let guesses = match (lent, ink) {
            (Some(&lent), _) => [lent.into(), last, before_last],
            (None, Some([left, right])) => [last, left + right, right + self.right_bearing],
            (None, None) => [last, before_last, 0],
        };
        let overhangs = ink.is_some_and(|[_, right]| right > last);
        let kind = u32::from(lent.is_some())
            + 2 * u32::from(ink.is_some())
            + 4 * (self.composites & 1)
            + 8 * u32::from(overhangs);
        let narrow = [
            ink.map_or(guesses[0], |[_, right]| right) as u32,
            ink.map_or(last, |[_, right]| right >> 5) as u32,
        ];
        let advance = channel.number(Field::Advance, known.into(), guesses, kind, narrow);
        if advance != last {
            self.recent_advances = [advance, last];
        }
        let advance = u16::try_from(advance).map_err(|_| Damage::OutOfRange)?;
        self.right_bearing =
            ink.map_or(self.right_bearing, |[_, right]| i32::from(advance) - right);
        self.contour_advances.resize(originals, advance);
        Ok(advance)
    }

    /// The least and the greatest x of an outline's points, in font units.
    fn ink(&self, outline: &Outline) -> Option<[i32; 2]> {
        let usual = outline.contours.iter().filter(|contour| contour.halvings == 0);
        let xs = usual.flat_map(|contour| &contour.edges).map(|edge| edge.to.x);
        Some(
            [xs.clone().min()?, xs.max()?].map(|x| self.grid.whole_units(x).clamp(-0xFFFF, 0xFFFF)),
        )
    }
}
