//! Makes the statistics of model 1: how often each symbol comes in each trained row.

use crate::curve::outline::Outline;
use crate::file::document::{CharacterMap, Glyph, Picture, Typeface};
use crate::file::fast::alphabets::{Alphabet, LAYOUTS, LEVELS, Statistics};
use crate::file::fast::channel::{Channel, Counts};
use crate::file::fast::glyphs::Glyphs;
use crate::file::fast::pictures::Pictures;
use crate::file::fast::range::Coder;
use crate::file::fast::series::Series;
use crate::file::fast::{characters, tables};

/// Glyphs in one lesson: about a web font's worth.
const GLYPHS_PER_LESSON: usize = 400;

/// A lesson gives a row at most this many observations. Trained rows matter only until a file has
/// taught them better, and no large file should outvote the rest.
const OBSERVATIONS: f64 = 60.0; // tune

/// The total of a row that has had many observations.
const CONFIDENCE: f64 = 3000.0; // tune

/// Counts the symbols of each trained row, and the bits that they take.
pub(super) struct Tally {
    counts: Vec<Vec<f64>>,
    pub bits: f64,
}

impl Coder for Tally {
    const WRITES: bool = true;

    fn choose(
        &mut self,
        known: usize,
        total: u32,
        mut weights: impl Iterator<Item = u32>,
    ) -> usize {
        self.bits += (f64::from(total) / f64::from(weights.nth(known).unwrap())).log2();
        known
    }

    fn uniform(&mut self, known: u32, count: u32) -> u32 {
        self.bits += f64::from(count).log2();
        known
    }

    fn observe(&mut self, alphabet: Alphabet, row: usize, symbol: usize) {
        self.counts[alphabet as usize][row * LAYOUTS[alphabet as usize].symbols + symbol] += 1.0;
    }
}

impl Tally {
    pub fn new() -> Self {
        let counts = LAYOUTS.iter().map(|layout| vec![0.0; layout.symbols * layout.trained_rows]);
        Self { counts: counts.collect(), bits: 0.0 }
    }

    pub fn add(&mut self, lesson: &Self) {
        self.bits += lesson.bits;
        for ((own, new), layout) in self.counts.iter_mut().zip(&lesson.counts).zip(LAYOUTS) {
            for (own, new) in own.chunks_mut(layout.symbols).zip(new.chunks(layout.symbols)) {
                let share = OBSERVATIONS / (new.iter().sum::<f64>() + OBSERVATIONS);
                own.iter_mut().zip(new).for_each(|(own, new)| *own += share * new);
            }
        }
    }

    pub fn to_statistics(&self) -> String {
        let mut text = String::new();
        for (counts, layout) in self.counts.iter().zip(LAYOUTS) {
            for row in counts.chunks(layout.symbols) {
                let total: f64 = row.iter().sum();
                // A row that was hardly met is left flat, which also costs nothing to ship.
                let scale = if total < 12.0 { 0.0 } else { CONFIDENCE / (total + 40.0) };
                let letter = |count: &f64| {
                    let below = |pair: &&[u16]| {
                        f64::from(pair[0]) * f64::from(pair[1]) < (count * scale).powi(2)
                    };
                    char::from(b'a' + LEVELS.windows(2).take_while(below).count() as u8)
                };
                text.extend(row.iter().map(letter));
            }
            text.push('\n');
        }
        text
    }
}

/// What is coded from fresh statistics at one time.
#[derive(Clone, Copy)]
pub(super) enum Lesson<'a> {
    Glyphs(&'a Typeface<Outline>, usize),
    Tables(&'a Typeface<Outline>),
    Characters(&'a Typeface<Outline>),
    Picture(&'a Picture),
}

impl<'a> Lesson<'a> {
    pub fn of_font(font: &'a Typeface<Outline>) -> impl Iterator<Item = Self> {
        let firsts = (0..font.glyphs.len()).step_by(GLYPHS_PER_LESSON).take(4);
        firsts
            .map(|first| Self::Glyphs(font, first))
            .chain([Self::Tables(font), Self::Characters(font)])
    }

    pub fn teach(self, statistics: Statistics) -> Tally {
        let mut tally = Tally::new();
        match self {
            Self::Glyphs(font, first) => {
                let grid = font.glyphs.iter().find_map(Glyph::outline).unwrap().grid;
                let mut model = Glyphs::new(statistics, grid);
                for (id, glyph) in
                    font.glyphs.iter().enumerate().skip(first).take(GLYPHS_PER_LESSON)
                {
                    model.code(&mut tally, id, Some(glyph)).unwrap();
                }
            }
            Self::Tables(font) => {
                for group in crate::file::font::tables::groups(&font.tables, true) {
                    let (sizes, known): (Vec<_>, Vec<_>) =
                        group.iter().map(|&(tag, data)| ((tag, data.len()), data)).unzip();
                    let channel =
                        &mut Channel { coder: &mut tally, counts: &mut Counts::new(statistics) };
                    tables::code(channel, &sizes, &known).unwrap();
                }
            }
            Self::Characters(font) => {
                let map = CharacterMap::parse(&font.tables[b"cmap"]);
                let channel =
                    &mut Channel { coder: &mut tally, counts: &mut Counts::new(statistics) };
                characters::code_map(channel, map.as_ref()).unwrap();
                characters::code_names(channel, &font.glyph_names, font.glyphs.len(), map.as_ref())
                    .unwrap();
            }
            Self::Picture(picture) => {
                Pictures::new(statistics).code(&mut tally, 0, Some(picture)).unwrap();
            }
        }
        tally
    }
}

/// Statistics for the lessons. The second pass is for tables, whose encoder follows the statistics.
pub(super) fn train(lessons: &[Lesson]) -> String {
    (0..2).fold(Tally::new().to_statistics(), |statistics, _| {
        let mut tally = Tally::new();
        lessons.iter().for_each(|lesson| tally.add(&lesson.teach(Statistics(&statistics))));
        tally.to_statistics()
    })
}
