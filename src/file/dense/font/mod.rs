//! The models of a font's streams.

mod characters;
pub(crate) mod glyphs;
mod names;
mod points;
pub(crate) mod tables;

use super::entropy::{BitCoder, Predictor};
use super::priors::BUILT_IN;
use super::scalars::Channel;
use crate::file::coding::Characters;
use crate::file::document::CharacterMap;
use crate::file::error::{Damage, Result};

/// Codes the character map, and then the glyph names if they and the glyph count are given.
pub(super) fn code_characters(
    coder: &mut impl BitCoder,
    map: Option<&CharacterMap>,
    names: Option<(&[String], usize)>,
) -> Result<Characters> {
    code_characters_with(coder, &mut Predictor::new(BUILT_IN.tables, 16), map, names)
}

pub(crate) fn code_characters_with(
    coder: &mut impl BitCoder,
    predictor: &mut Predictor,
    map: Option<&CharacterMap>,
    names: Option<(&[String], usize)>,
) -> Result<Characters> {
    let channel = &mut Channel { coder, predictor };
    let map = characters::code_map(channel, BUILT_IN.tables, map)?;
    let names = names.map(|(known, count)| {
        names::code_names(channel, BUILT_IN.text, known, count, map.as_ref())
    });
    if channel.coder.is_overrun() {
        return Err(Damage::EndsEarly);
    }
    Ok((map, names.transpose()?.unwrap_or_default()))
}
