//! Lifts the components of a nested composite into its parent, so that the rounding of their
//! offsets does not add up level by level.

use kurbo::Vec2;

use crate::convert::masters::{Master, Masters};
use crate::file::document::{Body, Component, Region};
use crate::restore::font::FontError;

/// `inner` gives the masters of a glyph that is a composite. A scaled component stays as it is.
pub(super) fn lifted(
    outer: Masters,
    inner: impl Fn(u16) -> Result<Option<Masters>, FontError>,
) -> Result<Masters, FontError> {
    let Body::Composite(own) = &outer.body else { return Ok(outer) };
    let (mut parts, mut base) = (Vec::new(), Vec::new());
    let blank = |set: &Master| Master { deltas: Vec::new(), ..set.clone() };
    let mut sets = Vec::from_iter(outer.sets.iter().map(blank));
    let mut has_changed = false;
    for (index, &part) in own.iter().enumerate() {
        let nested = if part.matrix == Component::IDENTITY { inner(part.glyph)? } else { None };
        let start = parts.len();
        match &nested {
            Some(Masters { body: Body::Composite(leaves), base: offsets, .. }) => {
                let gives_metrics = |leaf: &Component| part.gives_metrics && leaf.gives_metrics;
                parts.extend(
                    leaves
                        .iter()
                        .map(|leaf| Component { gives_metrics: gives_metrics(leaf), ..*leaf }),
                );
                base.extend(offsets.iter().map(|&offset| outer.base[index] + offset));
                has_changed = true;
            }
            _ => {
                parts.push(part);
                base.push(outer.base[index]);
            }
        }
        for (number, set) in sets.iter_mut().enumerate() {
            let delta = outer.sets.get(number).map_or(Vec2::ZERO, |own| own.deltas[index]);
            set.deltas.resize(parts.len(), delta);
        }
        for set in nested.iter().flat_map(|nested| &nested.sets) {
            let sums = &mut set_of(&mut sets, &set.region, parts.len()).deltas[start..];
            sums.iter_mut().zip(&set.deltas).for_each(|(sum, &delta)| *sum += delta);
        }
    }
    let body = Body::Composite(parts);
    Ok(if has_changed { Masters { body, base, sets, exact: None, ..outer } } else { outer })
}

/// The set that has this region. If there is none, one of `count` zeros is added.
pub(super) fn set_of<'a>(
    sets: &'a mut Vec<Master>,
    region: &Region,
    count: usize,
) -> &'a mut Master {
    let number = sets.iter().position(|set| set.region == *region).unwrap_or(sets.len());
    if number == sets.len() {
        let deltas = vec![Vec2::ZERO; count];
        sets.push(Master { region: region.clone(), deltas, phantoms: Default::default() });
    }
    &mut sets[number]
}
