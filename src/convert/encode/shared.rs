//! Keeps the weight of thin fills that share a border.
//!
//! The fitter refines a thin fill by itself, but not one side of a border alone. So all the shapes
//! that are joined to it by borders move to a finer grid together.

use rayon::prelude::*;

use super::{Progress, fit_all};
use crate::convert::fit::{self, Fitted, Job, Settings, Shape};

/// The most times that their grid is halved.
const HALVINGS: usize = 4;

/// Fits shapes whose borders have been marked.
pub(super) fn fit(shapes: Vec<(Shape, Settings)>, progress: Progress) -> Vec<Option<Fitted>> {
    let job = |(shape, settings)| Job::new(shape, settings);
    let shares = |(_, (shape, _)): &(usize, &(Shape, Settings))| shape.shares_a_segment();
    let (mut numbers, mut sharing): (Vec<usize>, Vec<(Shape, Settings)>) =
        shapes.iter().enumerate().filter(shares).map(|(number, own)| (number, own.clone())).unzip();
    let jobs: Vec<Job> = shapes.into_par_iter().map(job).collect();
    let mut fits = fit_all(&jobs, progress);
    for _ in 0..HALVINGS {
        let is_spoilt = |&number: &usize| fits[number].as_ref().is_some_and(|f| !f.keeps_weight);
        let moves = fit::joined_to(numbers.iter().map(is_spoilt).collect(), &sharing);
        let moving = numbers.into_iter().zip(sharing).zip(moves).filter(|(_, moves)| *moves);
        (numbers, sharing) = moving.map(|(own, _)| own).unzip();
        sharing.iter_mut().for_each(|(_, settings)| settings.halvings += 1);
        let jobs: Vec<Job> = sharing.par_iter().cloned().map(job).collect();
        let Some(finer) = fit::fit_all(&jobs, || ()).into_iter().collect::<Option<Vec<_>>>() else {
            break;
        };
        numbers.iter().zip(finer).for_each(|(&number, fitted)| fits[number] = Some(fitted));
    }
    fits
}
