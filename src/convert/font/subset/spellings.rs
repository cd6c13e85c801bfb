//! The characters that a shaper may look up in place of those in a text.
//!
//! Substitutions between glyphs are followed later, in the font's own tables. These happen before,
//! by the rules of Unicode and of HarfBuzz.

use std::collections::{BTreeSet, HashMap};

use skrifa::raw::tables::gsub::Gsub;
use skrifa::raw::{FontData, FontRead};
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::{compose, is_combining_mark};

use super::Subset;

/// Stands in for the base of a mark that has none.
const DOTTED_CIRCLE: char = '\u{25CC}';

/// The forms that a font's `GSUB` does not give. A shaper takes them from compatibility code points.
pub(super) struct Fallbacks {
    arabic: bool,
    thai: bool,
    vertical: bool,
}

impl Fallbacks {
    pub fn of(gsub: Option<&Vec<u8>>) -> Self {
        let gsub = gsub.and_then(|table| Gsub::read(FontData::new(table)).ok());
        let scripts = gsub.as_ref().and_then(|gsub| gsub.script_list().ok());
        let features = gsub.as_ref().and_then(|gsub| gsub.feature_list().ok());
        let scripts = scripts.as_ref().map_or(&[][..], |list| list.script_records());
        let features = features.as_ref().map_or(&[][..], |list| list.feature_records());
        let lacks_script = |tag: &str| scripts.iter().all(|own| own.script_tag() != tag);
        let lacks_feature = |tag: &str| features.iter().all(|own| own.feature_tag() != tag);
        Self {
            arabic: lacks_script("arab") || lacks_feature("fina"),
            thai: lacks_script("thai"),
            vertical: lacks_feature("vert"),
        }
    }

    /// Whether a shaper may put `form` in place of some of `letters`.
    fn stands_for(&self, form: char, letters: &BTreeSet<char>) -> bool {
        let parts = |letter: char| std::iter::once(letter).nfkd();
        match form {
            '\u{FB50}'..='\u{FDFF}' | '\u{FE70}'..='\u{FEFC}' if self.arabic => {
                parts(form).all(|part| part == ' ' || letters.contains(&part))
            }
            // Letters and marks that are moved out of each other's way.
            '\u{F700}'..='\u{F71A}' | '\u{F884}'..='\u{F89E}' if self.thai => {
                letters.range('\u{E01}'..='\u{E5B}').next().is_some()
            }
            // Dashes, and the punctuation of East Asia.
            '\u{FE10}'..='\u{FE19}' | '\u{FE30}'..='\u{FE48}' if self.vertical => {
                let punctuation = ['\u{2013}'..='\u{3017}', '\u{FE4F}'..='\u{FF5D}'];
                let mut level = punctuation.into_iter().flat_map(|range| letters.range(range));
                level.any(|&letter| parts(letter).eq(parts(form)))
            }
            _ => false,
        }
    }
}

/// The characters of `font` that can be needed to shape any text made of `subset`.
pub(super) fn needed(
    subset: &Subset,
    font: &BTreeSet<char>,
    fallbacks: &Fallbacks,
) -> BTreeSet<char> {
    let mut needed = BTreeSet::<char>::new();
    // For each base letter, the marks of each accented form of it that was asked for.
    let mut accents: HashMap<char, Vec<Vec<char>>> = HashMap::new();
    for letter in subset.characters() {
        needed.extend(stand_ins(letter, font.contains(&letter)).iter().chain([&letter]));
        // A shaper takes a Hangul syllable apart only if the font lacks it.
        if !(is_hangul_syllable(letter) && font.contains(&letter)) {
            let parts = decomposed(letter);
            needed.extend(&parts);
            if let [base, marks @ ..] = &parts[..]
                && !marks.is_empty()
            {
                accents.entry(*base).or_default().push(marks.to_vec());
            }
        }
    }
    // A base composes with any of its own marks, and with any mark that was asked for alone.
    let can_be_composed = |letter: char| {
        let parts = decomposed(letter);
        let [base, marks @ ..] = &parts[..] else { return false };
        let suffice = |own: &[char]| marks.iter().all(|m| own.contains(m) || subset.contains(*m));
        let mut accents = accents.get(base).into_iter().flatten();
        !marks.is_empty()
            && (needed.contains(base) && suffice(&[]) || accents.any(|own| suffice(own)))
    };
    let is_needed = |&letter: &char| {
        needed.contains(&letter) || can_be_composed(letter) || fallbacks.stands_for(letter, &needed)
    };
    font.iter().copied().filter(is_needed).collect()
}

/// The accents that any text made of `subset` has only as parts of letters that the font has whole.
///
/// A shaper composes these before it applies any feature. Following them through the font's
/// lookups would bring in an anchor on every letter, and often every accented letter as well.
pub(super) fn absorbed_marks(subset: &Subset, font: &BTreeSet<char>) -> BTreeSet<char> {
    // The shaper for Korean composes nothing else that is in its run.
    if subset.characters().any(is_hangul_syllable) {
        return BTreeSet::new();
    }
    // The shapers of other scripts, such as the Indic ones, leave their marks apart.
    let is_accent = |mark: &char| matches!(mark, '\u{300}'..='\u{36F}' | '\u{653}'..='\u{655}' | '\u{3099}' | '\u{309A}');
    let free: Vec<char> = subset.characters().filter(is_accent).collect();
    let (mut absorbed, mut apart) = (BTreeSet::new(), BTreeSet::from_iter(free.clone()));
    for parts in subset.characters().map(decomposed) {
        let [base, marks @ ..] = &parts[..] else { continue };
        let step = |letter: char, &mark: &char| {
            // Another mark could take the letter first.
            let is_contested = free.iter().any(|&other| compose(letter, other).is_some());
            compose(letter, mark).filter(|whole| font.contains(whole) && !is_contested)
        };
        let is_whole = marks.iter().try_fold(*base, step).is_some();
        let fate = if is_whole { &mut absorbed } else { &mut apart };
        fate.extend(marks.iter().copied().filter(is_accent));
    }
    &(&absorbed - &apart) & font
}

/// Whether text with this character can be set in `font`, whole or in parts, or draws nothing.
pub(super) fn is_covered(letter: char, font: &BTreeSet<char>) -> bool {
    font.contains(&letter)
        || letter.is_control()
        || is_invisible(letter)
        || decomposed(letter).iter().all(|part| font.contains(part))
}

fn decomposed(letter: char) -> Vec<char> {
    std::iter::once(letter).nfd().collect()
}

/// What a shaper looks up for `letter` besides its canonical parts.
fn stand_ins(letter: char, is_in_font: bool) -> &'static [char] {
    match letter {
        // Thai and Lao SARA AM, and Khmer's split vowels.
        '\u{E33}' => &['\u{E4D}', '\u{E32}'],
        '\u{EB3}' => &['\u{ECD}', '\u{EB2}'],
        '\u{17BE}'..='\u{17C0}' | '\u{17C4}' | '\u{17C5}' => &['\u{17C1}', DOTTED_CIRCLE],
        // A soft hyphen shows as a hyphen at the end of a line.
        '\u{AD}' => &[' ', '-', '\u{2010}'],
        // An invisible character becomes a space of no width.
        _ if is_invisible(letter) => &[' '],
        _ if is_combining_mark(letter) => &[DOTTED_CIRCLE],
        _ if is_in_font => &[],
        '\u{2011}' => &['\u{2010}'],
        // These two spaces are as wide as a digit and as a full stop.
        '\u{2007}' => &[' ', '0'],
        '\u{2008}' => &[' ', '.'],
        _ if letter.is_whitespace() => &[' '],
        _ => &[],
    }
}

fn is_hangul_syllable(letter: char) -> bool {
    ('\u{AC00}'..='\u{D7A3}').contains(&letter)
}

/// Unicode's `Default_Ignorable_Code_Point`, less the fillers that fonts draw.
fn is_invisible(letter: char) -> bool {
    matches!(
        u32::from(letter),
        0xAD | 0x34F
            | 0x61C
            | 0x17B4..=0x17B5
            | 0x180B..=0x180F
            | 0x200B..=0x200F
            | 0x202A..=0x202E
            | 0x2060..=0x206F
            | 0xFE00..=0xFE0F
            | 0xFEFF
            | 0xFFF0..=0xFFF8
            | 0x1D173..=0x1D17A
            | 0xE0000..=0xE0FFF
    )
}
