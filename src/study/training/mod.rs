//! Makes the built-in statistics from the fonts and icons in the dev-dependency crates:
//!
//! ```text
//! cargo test --lib -- --ignored --nocapture training_dense   # or training_fast
//! ```
//!
//! It writes them to `target/priors/`. Those of a released model are frozen, so new ones are for
//! a new model number.

mod corpus;
mod dense;
mod fast;
mod traces;

use std::collections::BTreeMap;
use std::path::Path;

use crate::curve::outline::Outline;
use crate::file::document::{CharacterMap, Content, Document, Picture, Typeface};
use corpus::Corpus;
use dense::{Lesson, Predictor, Prior};

/// Glyphs in one lesson: about a small font's worth.
const GLYPHS_PER_LESSON: usize = 500;

const ICONS_PER_LESSON: usize = 20;

/// How often each lesson is taught.
const PASSES: usize = 2;

/// The share of a lesson's evidence that the prior keeps. A file must be able to overrule it.
const KEPT_EVIDENCE: f32 = 0.15;

/// How one prior is trained.
struct Course<'a> {
    file: &'static str,
    lessons: Vec<Lesson<'a>>,
    bias_bits: u32,
    /// The share of each lesson's change that is kept, at first and at last.
    pace: [f32; 2],
    /// The most evidence that a trained bias starts with. More makes it slower to adapt.
    firmness: f32,
}

impl Course<'_> {
    /// After each lesson the prior moves part of the way to where the lesson took it. That makes
    /// it a good place to adapt from (Reptile; Nichol, Achiam and Schulman, 2018).
    fn train(&self) -> Vec<u8> {
        let biases = 1 << self.bias_bits;
        let mut parameters = [vec![0.0; biases], vec![0.2; Predictor::WEIGHTS]].concat();
        let mut evidence = vec![0.0f32; biases];
        let (count, mut bytes) = (self.lessons.len(), 0);
        for round in 0..PASSES * count {
            let prior = Predictor::prior_bytes(&parameters, &evidence);
            let before = Predictor::new(Prior(&prior), 0);
            let (after, size) = self.lessons[spread(round, count)].teach(Prior(&prior));
            let progress = round as f32 / (PASSES * count) as f32;
            let pace = self.pace[0] + (self.pace[1] - self.pace[0]) * progress;
            for (own, (before, after)) in
                parameters.iter_mut().zip(before.parameters().zip(after.parameters()))
            {
                *own += pace * (after - before);
            }
            for (own, (before, after)) in
                evidence.iter_mut().zip(before.evidence().zip(after.evidence()))
            {
                *own = (*own + pace * (after - before) * KEPT_EVIDENCE).min(self.firmness);
            }
            bytes = if round % count == 0 { size } else { bytes + size };
        }
        println!("{}: {count} lessons took {bytes} bytes in the last pass", self.file);
        Predictor::prior_bytes(&parameters, &evidence)
    }
}

#[test]
#[ignore = "a tool, not a check: it makes new statistics"]
fn training_dense() {
    let (corpus, folder) =
        (Corpus::gather(), Path::new(env!("CARGO_MANIFEST_DIR")).join("target/priors"));
    let fonts: Vec<_> = corpus.fonts.iter().filter_map(typeface).collect();
    let [icons, traces] = [&corpus.icons, &corpus.traces].map(|documents| {
        let pictures: Vec<&Picture> = documents.iter().filter_map(picture).collect();
        Vec::from_iter((0..pictures.len()).map(|round| pictures[spread(round, pictures.len())]))
    });
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::write(folder.join("glyph-names.txt"), usual_names(&fonts)).unwrap();

    let glyphs = fonts.iter().flat_map(|(font, _)| font.glyphs.chunks(GLYPHS_PER_LESSON));
    let tables = fonts.iter().flat_map(|(font, map)| {
        [Lesson::Tables(&font.tables), Lesson::Characters(map, &font.glyph_names)]
    });
    let markup = icons.iter().step_by(11).map(|picture| Lesson::Markup(&picture.markup));
    let course = |file, lessons, bias_bits, pace, firmness| Course {
        file,
        lessons,
        bias_bits,
        pace,
        firmness,
    };
    let courses = [
        course("glyphs.bin", glyphs.map(Lesson::Glyphs).collect(), 18, [0.7, 0.05], 6.0),
        course(
            "icons.bin",
            icons.chunks(ICONS_PER_LESSON).map(Lesson::Pictures).collect(),
            17,
            [0.8, 0.05],
            6.0,
        ),
        course(
            "traces.bin",
            traces.chunks(1).map(Lesson::Pictures).collect(),
            17,
            [0.8, 0.05],
            6.0,
        ),
        course("tables.bin", tables.collect(), 15, [0.6, 0.05], 4.0),
        course("text.bin", markup.collect(), 14, [0.02, 0.0], 4.0),
    ];
    crate::parallel::map(&courses, |course| {
        std::fs::write(folder.join(course.file), course.train()).unwrap()
    });
}

#[test]
#[ignore = "a tool, not a check: it makes new statistics"]
fn training_fast() {
    let (corpus, folder) =
        (Corpus::gather(), Path::new(env!("CARGO_MANIFEST_DIR")).join("target/priors"));
    let fonts = corpus.fonts.iter().filter_map(typeface);
    let fonts: Vec<_> = fonts.flat_map(|(font, _)| fast::Lesson::of_font(font)).collect();
    let pictures = corpus.icons.iter().chain(&corpus.traces).filter_map(picture);
    let pictures: Vec<_> = pictures.map(fast::Lesson::Picture).collect();
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::write(folder.join("fonts.txt"), fast::train(&fonts)).unwrap();
    std::fs::write(folder.join("pictures.txt"), fast::train(&pictures)).unwrap();
}

/// Visits `count` items in an order that keeps like ones apart, since the stride is a prime.
fn spread(round: usize, count: usize) -> usize {
    round * 7919 % count
}

fn typeface(document: &Document) -> Option<(&Typeface<Outline>, CharacterMap)> {
    match &document.content {
        Content::Font(font) => Some((font, CharacterMap::parse(&font.tables[b"cmap"])?)),
        _ => None,
    }
}

fn picture(document: &Document) -> Option<&Picture> {
    match &document.content {
        Content::Picture(picture) => Some(picture),
        _ => None,
    }
}

/// The name that most fonts give each character, where it is not just the character's number.
fn usual_names(fonts: &[(&Typeface<Outline>, CharacterMap)]) -> String {
    let mut votes: BTreeMap<u32, BTreeMap<&str, u32>> = BTreeMap::new();
    for (font, map) in fonts {
        for &(character, glyph) in
            map.unicode().iter().filter(|pair| !(0xE000..0xF900).contains(&pair.0))
        {
            let name = font.glyph_names.get(usize::from(glyph));
            if let Some(name) = name
                .filter(|name| !name.contains('.') && !name.ends_with(&format!("{character:04X}")))
            {
                *votes.entry(character).or_default().entry(name).or_default() += 1;
            }
        }
    }
    let line = |(character, names): (&u32, &BTreeMap<&str, u32>)| {
        let (name, _) =
            names.iter().filter(|(_, count)| **count >= 3).max_by_key(|(_, count)| **count)?;
        Some(format!("{character:X} {name}\n"))
    };
    votes.iter().filter_map(line).collect()
}
