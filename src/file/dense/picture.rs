//! The body of a picture: its markup, then an outline for each slot, in one stream.

use std::sync::OnceLock;

use super::bytes::{ByteModel, Markup};
use super::entropy::{BitCoder, Decoder, Encoder, Ledger, Part, Predictor, Prior};
use super::priors::{BUILT_IN, VOCABULARY};
use super::scalars::{Channel, Field};
use super::shapes::ShapeModel;
use super::{Damage, Result, WELL_FORMED};
use crate::curve::outline::{Contour, Grid, Outline};
use crate::file::document::{Picture, Slot};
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

pub(crate) fn write(picture: &Picture) -> (Vec<u8>, Ledger) {
    let mut encoder = Encoder::new();
    code(&mut encoder, picture).expect(WELL_FORMED);
    encoder.finish()
}

pub(crate) fn read(body: &[u8]) -> Result<Picture> {
    code(&mut Decoder::new(body), &Picture::default())
}

fn code(coder: &mut impl BitCoder, known: &Picture) -> Result<Picture> {
    static PRIMED: [OnceLock<MarkupCoder>; 3] = [const { OnceLock::new() }; 3];
    let points = known.outlines.iter().map(Outline::point_count).sum();
    let [text_size, shape_size] = [(0, known.markup.len()), (1, points)].map(|(part, amount)| {
        // Seven pictures in eight are small.
        let exceeds = |size: &usize| {
            coder.code(amount > SIZES[*size][part], if *size == 0 { 1 << 13 } else { 1 << 15 })
        };
        (0..SIZES.len()).take_while(exceeds).count()
    });
    let primed =
        PRIMED[text_size].get_or_init(|| primed(BUILT_IN.text, COUNTER_BITS[text_size][0]));
    let markup = code_markup(coder, &mut primed.clone(), &known.markup)?;
    let count = markup.chars().filter_map(Slot::from_mark).count();
    let mut choice = best_style(&known.outlines, points);
    choice = (0..2).take_while(|&style| coder.code_even(choice > style)).count();
    let mut predictor = predictor(choice, COUNTER_BITS[shape_size][1]);
    let outlines =
        code_outlines(&mut Channel { coder, predictor: &mut predictor }, &known.outlines, count)?;
    Ok(Picture { markup, outlines })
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
        code_outlines(channel, &trial, trial.len()).expect(WELL_FORMED);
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

pub(crate) fn code_outlines(
    channel: &mut Channel<impl BitCoder>,
    known: &[Outline],
    count: usize,
) -> Result<Vec<Outline>> {
    if count > limits::SVG_ELEMENTS {
        return Err(Damage::OutOfRange);
    }
    let (mut model, blank) = (ShapeModel::new(), Outline::default());
    // Paths of one scale share a grid. The first guesses suit icons of 24 and 512 units.
    let mut recent = [-40, -12, 0];
    let mut code_outline = |index: usize| {
        let own = known.get(index).unwrap_or(&blank);
        channel.coder.charge(Part::Structure);
        let grid_index =
            channel.number(Field::Grid, own.grid.index(), recent, index.min(2) as u32, [0; 2]);
        let grid = Grid::from_index(grid_index).ok_or(Damage::OutOfRange)?;
        let is_new_space = grid_index != recent[0];
        if is_new_space {
            recent = [grid_index, recent[0], recent[1]];
        }
        let contours = model.code_outline(channel, &own.contours, grid, is_new_space)?;
        Ok(Outline { grid, contours })
    };
    (0..count).map(&mut code_outline).collect()
}
