//! Makes the statistics of model 1: how often each symbol comes in each trained row.

use std::f64::consts::LOG2_E;

use crate::curve::outline::Outline;
use crate::file::document::{CharacterMap, Glyph, Picture, Typeface};
use crate::file::fast::alphabets::{Alphabet, LAYOUTS, LEVELS, Layout, Statistics};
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
const OBSERVATIONS: f64 = 60.0;

/// The total of a row that has had many observations, and how many give it half of that.
const CONFIDENCE: f64 = 2500.0;
const DOUBT: f64 = 80.0;

/// The statistics must be shipped too. So a row stays flat, and a count stays at the lowest level,
/// unless it saves this many bits over all lessons.
const ROW_BITS: f64 = 80.0;
const COUNT_BITS: f64 = 5.0;

/// Counts the symbols of each trained row.
struct Tally(Vec<Vec<f64>>);

impl Coder for Tally {
    const WRITES: bool = true;

    fn choose(&mut self, known: usize, _: u32, _: impl Iterator<Item = u32>) -> usize {
        known
    }

    fn uniform(&mut self, known: u32, _: u32) -> u32 {
        known
    }

    fn observe(&mut self, alphabet: Alphabet, row: usize, symbol: usize) {
        self.0[alphabet as usize][row * LAYOUTS[alphabet as usize].symbols + symbol] += 1.0;
    }
}

impl Tally {
    fn new() -> Self {
        Self(LAYOUTS.iter().map(|layout| vec![0.0; layout.symbols * layout.trained_rows]).collect())
    }

    fn add(&mut self, lesson: &Self) {
        for ((own, new), layout) in self.0.iter_mut().zip(&lesson.0).zip(LAYOUTS) {
            for (own, new) in own.chunks_mut(layout.symbols).zip(new.chunks(layout.symbols)) {
                let share = OBSERVATIONS / (new.iter().sum::<f64>() + OBSERVATIONS);
                own.iter_mut().zip(new).for_each(|(own, new)| *own += share * new);
            }
        }
    }

    fn to_statistics(&self, alphabets: usize) -> String {
        let line = |(counts, layout): (&Vec<f64>, Layout)| {
            String::from_iter(counts.chunks(layout.symbols).flat_map(letters).chain(['\n']))
        };
        self.0.iter().zip(LAYOUTS).take(alphabets).map(line).collect()
    }
}

fn letters(row: &[f64]) -> impl Iterator<Item = char> {
    let total: f64 = row.iter().sum();
    // The bits lost by expecting another count: the Kullback-Leibler divergence of two Poisson laws.
    let loss = |count: f64, expected: f64| {
        let ratio = if count > 0.0 { count / expected } else { 1.0 };
        count * ratio.log2() + (expected - count) * LOG2_E
    };
    let saving: f64 = row.iter().map(|&count| loss(count, total / row.len() as f64)).sum();
    row.iter().map(move |&count| {
        let cost = |level: usize| {
            let expected = f64::from(LEVELS[level]) * (total + DOUBT) / CONFIDENCE;
            loss(count, expected) + if level > 0 { COUNT_BITS } else { 0.0 }
        };
        let best = (0..LEVELS.len()).min_by(|&a, &b| cost(a).total_cmp(&cost(b)));
        char::from(b'a' + best.filter(|_| saving > ROW_BITS).unwrap_or(0) as u8)
    })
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

    fn teach(self, statistics: Statistics) -> Tally {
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
    let has_markup = matches!(lessons[0], Lesson::Picture(_));
    let alphabets = Alphabet::Vote as usize + usize::from(has_markup);
    (0..2).fold(Tally::new().to_statistics(alphabets), |statistics, _| {
        let mut tally = Tally::new();
        lessons.iter().for_each(|lesson| tally.add(&lesson.teach(Statistics(&statistics))));
        tally.to_statistics(alphabets)
    })
}
