//! The body of a picture: its markup, then an outline for each slot, in one stream.

use std::sync::OnceLock;

use super::bytes::{ByteModel, Markup};
use super::entropy::{BitCoder, Decoder, Encoder, Part, Predictor, Prior};
use super::priors::{BUILT_IN, VOCABULARY};
use super::scalars::{Channel, Field};
use super::shapes::ShapeModel;
use super::{Damage, Result, WELL_FORMED};
use crate::curve::outline::{Contour, Grid, Outline};
use crate::file::coding::{SeriesReader, SeriesWriter, Stream};
use crate::file::document::{Picture, Slot};
use crate::file::ledger::Ledger;
use crate::limits;

/// Ends the markup, which cannot hold it.
const END: u8 = 0;

/// A picture is small, medium or large. These are the bits of counters in each, for its markup
/// and for its outlines.
const COUNTER_BITS: [[u32; 2]; 3] = [[18, 14], [20, 18], [22, 20]];

/// The most markup bytes and points in a small picture, and in a medium one.
const SIZES: [[usize; 2]; 2] = [[4 << 10, 300], [64 << 10, 20_000]];

/// An eighth of the points are coded in each style to choose one, but at least and at most these.
const TRIAL_POINTS: [usize; 2] = [100, 1000];

/// A small picture with a finer grid than this is drawn in a few units, as only icons are.
const ICON_STEP: f64 = 1.0 / 12.0;

pub(crate) type MarkupCoder = (ByteModel<Markup, { Markup::CONTEXTS }>, Predictor);

pub(super) fn code(coder: &mut impl BitCoder, known: &Picture) -> Result<Picture> {
    let points: usize = known.outlines.iter().map(Outline::point_count).sum();
    let [text_size, shape_size] = [(0, known.markup.len()), (1, points)].map(|(part, amount)| {
        // Seven pictures in eight are small.
        let exceeds = |size: &usize| {
            coder.code(amount > SIZES[*size][part], if *size == 0 { 1 << 13 } else { 1 << 15 })
        };
        (0..SIZES.len()).take_while(exceeds).count()
    });
    let markup = code_markup(coder, &mut markup_coder(text_size), &known.markup)?;
    let count = markup.chars().filter_map(Slot::from_mark).count();
    let mut predictor = code_style(coder, &known.outlines, shape_size);
    let channel = &mut Channel { coder, predictor: &mut predictor };
    Ok(Picture { markup, outlines: Paths::new().code(channel, &known.outlines, count)? })
}

/// Codes the pictures of a pack, with the counters of a medium picture.
#[derive(Clone, Debug)]
pub(super) struct Series {
    markup: MarkupCoder,
    paths: Paths,
    /// The first picture that has outlines chooses its style.
    predictor: Option<Predictor>,
}

impl Series {
    const SIZE: usize = 1;

    pub fn new() -> Self {
        Self { markup: markup_coder(Self::SIZE), paths: Paths::new(), predictor: None }
    }

    /// Without the vocabulary, which takes as long to read as 30 icons, and with few counters for markup.
    pub fn light() -> Self {
        let counter_bits = COUNTER_BITS[0][0];
        let model = ByteModel::new(Markup::default(), counter_bits - 3);
        let markup = (model, Predictor::new(BUILT_IN.text, counter_bits));
        Self { markup, paths: Paths::new(), predictor: None }
    }

    fn code(&mut self, coder: &mut impl BitCoder, known: &Picture) -> Result<Picture> {
        let markup = code_markup(coder, &mut self.markup, &known.markup)?;
        let count = markup.chars().filter_map(Slot::from_mark).count();
        if count == 0 {
            return Ok(Picture { markup, outlines: Vec::new() });
        }
        let predictor =
            self.predictor.get_or_insert_with(|| code_style(coder, &known.outlines, Self::SIZE));
        let outlines =
            self.paths.code(&mut Channel { coder, predictor }, &known.outlines, count)?;
        Ok(Picture { markup, outlines })
    }
}

impl SeriesReader<Picture> for Series {
    fn begin<'a>(&mut self, bytes: &'a [u8], points: usize) -> Stream<'a> {
        self.paths.model.budget = points;
        Decoder::new(bytes).0
    }

    fn read(&mut self, stream: &mut Stream, _: usize) -> Result<Picture> {
        let mut decoder = Decoder(*stream);
        let read = self.code(&mut decoder, &Picture::default());
        *stream = decoder.0;
        read
    }

    fn fork(&self) -> Box<dyn SeriesReader<Picture>> {
        Box::new(self.clone())
    }
}

impl SeriesWriter<Picture> for Series {
    fn write(&mut self, items: &[(usize, &Picture)]) -> (Vec<u8>, Ledger) {
        self.paths.model.budget = crate::limits::POINTS;
        let mut encoder = Encoder::new();
        for &(_, item) in items {
            self.code(&mut encoder, item).expect(WELL_FORMED);
        }
        encoder.finish()
    }

    fn fork(&self) -> Box<dyn SeriesWriter<Picture>> {
        Box::new(self.clone())
    }
}

fn markup_coder(size: usize) -> MarkupCoder {
    static PRIMED: [OnceLock<MarkupCoder>; 3] = [const { OnceLock::new() }; 3];
    PRIMED[size].get_or_init(|| primed(BUILT_IN.text, COUNTER_BITS[size][0])).clone()
}

/// Codes which statistics suit the outlines, and returns a predictor that starts from them.
fn code_style(coder: &mut impl BitCoder, known: &[Outline], size: usize) -> Predictor {
    let best = best_style(known, known.iter().map(Outline::point_count).sum());
    predictor(
        (0..2).take_while(|&style| coder.code_even(best > style)).count(),
        COUNTER_BITS[size][1],
    )
}

/// A predictor for outlines in the style of icons, of traces or of glyphs.
fn predictor(style: usize, counter_bits: u32) -> Predictor {
    static UNPACKED: [OnceLock<Predictor>; 3] = [const { OnceLock::new() }; 3];
    let prior = [BUILT_IN.icons, BUILT_IN.traces, BUILT_IN.glyphs][style];
    UNPACKED[style].get_or_init(|| Predictor::new(prior, 0)).with_counters(counter_bits)
}

/// The style in which the first outlines take the fewest bits.
fn best_style(outlines: &[Outline], points: usize) -> usize {
    // A trial would take longer than all the rest of an icon's coding.
    if points <= SIZES[0][1] && outlines.iter().all(|outline| outline.grid.step() < ICON_STEP) {
        return 0;
    }
    let mut room = (points / 8).clamp(TRIAL_POINTS[0], TRIAL_POINTS[1]);
    let mut start_of = |outline: &Outline| {
        let has_room = |contour: &&Contour| {
            let before = room;
            room = room.saturating_sub(contour.edges.len() + 1);
            before > 0
        };
        let contours: Vec<Contour> =
            outline.contours.iter().take_while(has_room).cloned().collect();
        (!contours.is_empty()).then_some(Outline { grid: outline.grid, contours })
    };
    let trial: Vec<Outline> = outlines.iter().map_while(&mut start_of).collect();
    let length = |style: &usize| {
        let (mut coder, mut predictor) = (Encoder::new(), predictor(*style, COUNTER_BITS[0][1]));
        let channel = &mut Channel { coder: &mut coder, predictor: &mut predictor };
        Paths::new().code(channel, &trial, trial.len()).expect(WELL_FORMED);
        coder.finish().0.len()
    };
    (0..3).min_by_key(length).unwrap_or(0)
}

/// A markup model that has read the vocabulary.
pub(crate) fn primed(prior: Prior, counter_bits: u32) -> MarkupCoder {
    let mut model = ByteModel::new(Markup::default(), counter_bits - 3);
    let mut predictor = Predictor::new(prior, counter_bits);
    model.prime(
        &mut predictor,
        VOCABULARY.replace('§', "\u{1}").replace('¶', "\u{2}").replace('¤', "\0").as_bytes(),
    );
    (model, predictor)
}

pub(crate) fn code_markup(
    coder: &mut impl BitCoder,
    (model, predictor): &mut MarkupCoder,
    known: &str,
) -> Result<String> {
    coder.charge(Part::Markup);
    let mut channel = Channel { coder, predictor };
    let mut markup = Vec::new();
    loop {
        match model.code(&mut channel, known.as_bytes().get(markup.len()).copied().unwrap_or(END)) {
            END => return String::from_utf8(markup).map_err(|_| Damage::BadText),
            _ if channel.coder.is_overrun() => return Err(Damage::EndsEarly),
            _ if markup.len() == limits::INPUT_BYTES => return Err(Damage::OutOfRange),
            byte => markup.push(byte),
        }
    }
}

/// What is remembered from one outline of a picture to the next.
#[derive(Clone, Debug)]
pub(crate) struct Paths {
    model: ShapeModel,
    /// The last three different grids. Paths of one scale share one.
    recent_grids: [i32; 3],
}

impl Paths {
    pub fn new() -> Self {
        // The first guesses suit icons of 24 and 512 units.
        Self { model: ShapeModel::new(), recent_grids: [-40, -12, 0] }
    }

    pub fn code(
        &mut self,
        channel: &mut Channel<impl BitCoder>,
        known: &[Outline],
        count: usize,
    ) -> Result<Vec<Outline>> {
        if count > limits::SVG_ELEMENTS {
            return Err(Damage::OutOfRange);
        }
        let (Self { model, recent_grids: recent }, blank) = (self, Outline::default());
        let mut code_outline = |index: usize| {
            let own = known.get(index).unwrap_or(&blank);
            channel.coder.charge(Part::Structure);
            let grid_index =
                channel.number(Field::Grid, own.grid.index(), *recent, index.min(2) as u32, [0; 2]);
            let grid = Grid::from_index(grid_index).ok_or(Damage::OutOfRange)?;
            let is_new_space = grid_index != recent[0];
            if is_new_space {
                *recent = [grid_index, recent[0], recent[1]];
            }
            let contours =
                model.code_outline(channel, &own.contours, grid, is_new_space || index == 0)?;
            Ok(Outline { grid, contours })
        };
        (0..count).map(&mut code_outline).collect()
    }
}
