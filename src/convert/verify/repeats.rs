//! An outline that repeats an earlier one is measured once, as the encoder fits it once.

use std::collections::HashMap;

use rayon::prelude::*;

use super::Pair;
use crate::error::Error;

/// What `measure` gives for each pair. It must depend only on their curves and scale.
pub(super) fn measure_each<T: Copy + Send>(
    pairs: &[Pair],
    measure: impl Fn(&Pair) -> Result<T, Error> + Sync,
) -> Result<Vec<T>, Error> {
    let (mut distinct, mut seen) = (Vec::<&Pair>::new(), HashMap::new());
    let mut number_of = |pair| {
        let number = seen.entry(fingerprint(pair)).or_insert(distinct.len());
        if !distinct.get(*number).is_some_and(|earlier| is_alike(earlier, pair)) {
            *number = distinct.len();
            distinct.push(pair);
        }
        *number
    };
    let numbers = Vec::from_iter(pairs.iter().map(&mut number_of));
    let results: Vec<T> =
        distinct.par_iter().map(|pair| measure(pair)).collect::<Result<_, _>>()?;
    Ok(numbers.into_iter().map(|number| results[number]).collect())
}

/// Equal for equal sources, and seldom for others.
fn fingerprint(pair: &Pair) -> [u64; 3] {
    let ends = pair.source.iter().filter_map(|element| element.end_point());
    let sum: kurbo::Vec2 = ends.map(kurbo::Point::to_vec2).sum();
    [pair.source.elements().len() as u64, sum.x.to_bits(), sum.y.to_bits()]
}

fn is_alike(a: &Pair, b: &Pair) -> bool {
    a.scale == b.scale && a.source == b.source && a.stored == b.stored
}
