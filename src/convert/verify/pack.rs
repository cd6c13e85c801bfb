//! Measures each picture of a pack against its source.

use std::collections::HashMap;

use rayon::prelude::*;

use super::{Verification, mismatch, verify};
use crate::convert::pack::check_names;
use crate::error::Error;
use crate::file::document::Document;
use crate::file::{DecodeError, Kind};

/// Measures a pack against the named SVGs and bitmaps that it was made from.
///
/// The result is that of the worst picture, but the verdict and the mean and restored errors are
/// over all pictures.
/// Fails with [`Error::Mismatch`] if a name is in one and not in the other, and with
/// [`Error::InPicture`] if [`verify`] fails on a picture.
pub fn verify_pack(
    sources: &[(impl AsRef<str>, impl AsRef<[u8]>)],
    pack: &Document,
) -> Result<Verification, Error> {
    if pack.kind() != Kind::Pack {
        return Err(DecodeError::NotAPack.into());
    }
    check_names(sources.iter().map(|(name, _)| name.as_ref()))?;
    let mut sources: HashMap<&str, &[u8]> =
        sources.iter().map(|(name, bytes)| (name.as_ref(), bytes.as_ref())).collect();
    let mut pairs = Vec::new();
    for (name, picture) in pack.pictures() {
        let source =
            sources.remove(name).ok_or_else(|| mismatch(format!("{name:?} has no source")))?;
        pairs.push((name, source, picture));
    }
    if let Some(name) = sources.keys().min() {
        return Err(mismatch(format!("{name:?} is not in the pack")));
    }
    let measure = |(name, source, picture): &(&str, &[u8], Document)| {
        let mut verification = verify(source, picture).map_err(|error| error.in_picture(name))?;
        verification.worst_at.iter_mut().for_each(|place| place.picture = Some(name.to_string()));
        Ok(verification)
    };
    let outcomes: Vec<Result<Verification, Error>> = pairs.par_iter().map(measure).collect();
    let all: Vec<Verification> = outcomes.into_iter().collect::<Result<_, _>>()?;
    let mean_error = all.iter().map(|each| each.mean_error).sum::<f64>() / all.len() as f64;
    let within_bound = all.iter().all(|each| each.within_bound);
    let restored = |each: &Verification| each.restored_error;
    let restored_error = all.iter().map(restored).fold(0.0, f64::max);
    let worst = all.into_iter().max_by(|a, b| a.worst_error.total_cmp(&b.worst_error));
    Ok(Verification {
        within_bound,
        mean_error,
        restored_error,
        ..worst.ok_or(DecodeError::NotAPack)?
    })
}
