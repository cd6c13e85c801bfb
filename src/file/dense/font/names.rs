//! Glyph names. Most follow from the glyph's character, or from the name before.

use std::collections::HashMap;
use std::sync::LazyLock;

use crate::file::dense::bytes::{ByteModel, Names};
use crate::file::dense::entropy::{BitCoder, Predictor, Prior};
use crate::file::dense::priors::GLYPH_NAMES;
use crate::file::dense::scalars::{Channel, Field};
use crate::file::document::CharacterMap;
use crate::file::error::{Damage, Result};

/// The most bytes in a name. A font's have up to 255 characters, of up to four bytes.
const LONGEST: usize = 1023;

/// Goes before a line end or itself inside a name, which then has its top bit set.
const ESCAPE: u8 = 0;

/// The speller first reads this many of the usual names.
const PRIMING_NAMES: usize = 500;

static USUAL: LazyLock<HashMap<u32, &str>> = LazyLock::new(|| {
    let entry = |line: &'static str| {
        let (character, name) = line.split_once(' ')?;
        Some((u32::from_str_radix(character, 16).ok()?, name))
    };
    GLYPH_NAMES.lines().filter_map(entry).collect()
});

/// Codes a name for each of `count` glyphs, or none at all.
pub(crate) fn code_names(
    channel: &mut Channel<impl BitCoder>,
    prior: Prior,
    known: &[String],
    count: usize,
    map: Option<&CharacterMap>,
) -> Result<Vec<String>> {
    if !channel.coder.code_even(!known.is_empty()) {
        return Ok(Vec::new());
    }
    let mut characters = vec![None; count];
    for &(character, glyph) in map.map(CharacterMap::unicode).unwrap_or_default().iter().rev() {
        if let Some(slot) = characters.get_mut(usize::from(glyph)) {
            *slot = Some(character);
        }
    }
    let mut speller = Speller::new(prior);
    let (mut names, mut forms) = (Vec::<String>::new(), 0u32);
    for (id, character) in characters.into_iter().enumerate() {
        let known = known.get(id).map_or("", String::as_str);
        let candidates = [
            character.and_then(|character| USUAL.get(&character)).map(|&name| name.to_owned()),
            character.map(|character| {
                if character > 0xFFFF {
                    format!("u{character:X}")
                } else {
                    format!("uni{character:04X}")
                }
            }),
            names.last().map_or(Some(".notdef".to_owned()), |last| counted_on(last)),
        ];
        let mut offers = (0..).zip(candidates).filter_map(|(form, name)| Some((form, name?)));
        let taken = offers.find(|(form, name)| {
            let situation = [4 * (forms & 15) + form, 2 * form + u32::from(character.is_some())];
            channel.flag(
                Field::NameForm,
                name == known,
                situation,
                4 * (character.unwrap_or(0) >> 7) + form,
            )
        });
        forms = forms << 2 | taken.as_ref().map_or(3, |taken| taken.0);
        let name = match taken {
            Some((_, name)) => {
                name.bytes().chain([Names::END]).for_each(|byte| speller.model.push(byte));
                name
            }
            None => speller.code(channel.coder, known)?,
        };
        if channel.coder.is_overrun() {
            return Err(Damage::EndsEarly);
        }
        names.push(name);
    }
    Ok(names)
}

/// The name with its last number raised by one, at the same width.
fn counted_on(name: &str) -> Option<String> {
    let end = name.rfind(|letter: char| letter.is_ascii_digit())? + 1;
    let stem = name[..end].trim_end_matches(|letter: char| letter.is_ascii_digit());
    let (width, number) = (end - stem.len(), name[stem.len()..end].parse::<u32>().ok()?);
    Some(format!("{stem}{:0width$}{}", u64::from(number) + 1, &name[end..]))
}

struct Speller<'a> {
    model: ByteModel<Names, { Names::CONTEXTS }>,
    prior: Prior<'a>,
    /// Made when the first name has to be spelt out, which in many fonts is never.
    predictor: Option<Predictor>,
}

impl<'a> Speller<'a> {
    fn new(prior: Prior<'a>) -> Self {
        Self { model: ByteModel::new(Names::default(), 15), prior, predictor: None }
    }

    fn code(&mut self, coder: &mut impl BitCoder, known: &str) -> Result<String> {
        let predictor = self.predictor.get_or_insert_with(|| {
            let mut predictor = Predictor::new(self.prior, 18);
            for line in GLYPH_NAMES.split_inclusive('\n').take(PRIMING_NAMES) {
                self.model
                    .prime(&mut predictor, line.split_once(' ').unwrap_or_default().1.as_bytes());
            }
            predictor
        });
        let escape = |byte: u8| {
            if matches!(byte, ESCAPE | Names::END) { vec![ESCAPE, byte | 128] } else { vec![byte] }
        };
        let mut known = known.bytes().flat_map(escape);
        let mut channel = Channel { coder, predictor };
        let mut next = || self.model.code(&mut channel, known.next().unwrap_or(Names::END));
        let mut name = Vec::new();
        while name.len() <= LONGEST {
            match next() {
                Names::END => return String::from_utf8(name).map_err(|_| Damage::BadText),
                ESCAPE => name.push(next() & 127),
                byte => name.push(byte),
            }
        }
        Err(Damage::OutOfRange)
    }
}
