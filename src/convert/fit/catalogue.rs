//! All the stretches of a document, in families that can lend each other their edges.
//!
//! The coder charges little for an edge that it has seen, and the less the more often. So each
//! family is fitted together, in a fixed order that no thread can change: the commonest shapes
//! first, and each of the rest with the most used edges that pass.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::OnceLock;

use super::chain::Chain;
use super::cuts::Cuts;
use super::precedent::{Precedent, Profile};
use super::settings::{Method, Settings};
use super::strategy;
use super::stretch::Stretch;
use super::workspace::Workspace;
use crate::parallel;

/// Stretches count as the same if they agree to so many grid steps.
const SAME: f64 = 0.05;

/// A stretch tries the edges of so many others, of those within so many grid steps of it.
const TRIES: usize = 4;
const NEAR: f64 = 2.0;

/// A family remembers at most so many different fits, which keeps its work linear.
const REMEMBERED: usize = 256;

pub(super) struct Catalogue<'a> {
    /// Job by job and contour by contour.
    entries: Vec<Entry<'a>>,
    /// The number of each job's first entry.
    firsts: Vec<usize>,
    families: Vec<Family>,
}

struct Entry<'a> {
    cuts: &'a Cuts,
    piece: Range<usize>,
    settings: &'a Settings,
    profile: Profile,
    /// The number of its family, and of its shape within that.
    place: Option<(u32, u32)>,
}

/// Stretches whose chords are the same, once they are turned or mirrored.
#[derive(Default)]
struct Family {
    /// The first entry of each shape, and how many have that shape.
    shapes: Vec<(usize, u32)>,
    /// The edges of each of those.
    chains: OnceLock<Vec<Option<Chain>>>,
}

impl<'a> Catalogue<'a> {
    /// Each job is given as its contours, with `None` for one that could not be cut.
    pub fn new(jobs: &[&'a [Option<(Cuts, Settings)>]]) -> Self {
        let lists = parallel::map(jobs, |&job| entries_of(job));
        let firsts = lists
            .iter()
            .scan(0, |next, list| Some(std::mem::replace(next, *next + list.len())))
            .collect();
        let mut entries: Vec<Entry> = Vec::with_capacity(lists.iter().map(Vec::len).sum());
        entries.extend(lists.into_iter().flatten());
        let mut families: Vec<Family> = Vec::new();
        let (mut by_chord, mut by_shape) = (HashMap::new(), HashMap::new());
        for (number, entry) in entries.iter_mut().enumerate() {
            // Borrowed edges differ from searched ones, and each side of a border must get the same.
            if entry.cuts.segments[entry.piece.start].shared {
                continue;
            }
            let key @ [short, long, ..] = entry.profile.key(SAME);
            let (family, shape) = *by_shape.entry(key).or_insert_with(|| {
                let family = *by_chord.entry([short, long]).or_insert(families.len());
                families.resize_with(families.len().max(family + 1), Family::default);
                families[family].shapes.push((number, 0));
                (family as u32, families[family].shapes.len() as u32 - 1)
            });
            families[family as usize].shapes[shape as usize].1 += 1;
            entry.place = Some((family, shape));
        }
        Self { entries, firsts, families }
    }

    /// The number of the first stretch of a job.
    pub fn first_of(&self, job: usize) -> usize {
        self.firsts[job]
    }

    /// Fits `stretch`, which has this number.
    pub fn fit(
        &self,
        number: usize,
        stretch: &Stretch,
        settings: &Settings,
        workspace: &mut Workspace,
    ) -> Option<Chain> {
        let Some((family, shape)) = self.entries.get(number).and_then(|entry| entry.place) else {
            return strategy::fit(stretch, &[], settings, workspace).map(|(chain, _)| chain);
        };
        let family = &self.families[family as usize];
        let chain =
            &family.chains.get_or_init(|| self.fit_family(family, workspace))[shape as usize];
        let (first, _) = family.shapes[shape as usize];
        let Entry { cuts, piece, profile, settings: own, .. } = &self.entries[first];
        let is_copy = cuts.stretch(piece.clone()).is_some_and(|first| stretch.is_copy_of(&first));
        if is_copy && (own.tolerance, own.stroke) == (settings.tolerance, settings.stroke) {
            return chain.clone();
        }
        let precedent = chain.as_ref().map(|chain| Precedent { profile, chain });
        strategy::fit(stretch, precedent.as_slice(), settings, workspace).map(|(chain, _)| chain)
    }

    fn fit_family(&self, family: &Family, workspace: &mut Workspace) -> Vec<Option<Chain>> {
        let entry = |shape: usize| &self.entries[family.shapes[shape].0];
        let mut order = Vec::from_iter(0..family.shapes.len());
        order.sort_by_key(|&shape| std::cmp::Reverse(family.shapes[shape].1));
        let mut chains = vec![None; order.len()];
        // The shapes whose edges are their own, each with the number of stretches that use them.
        let mut lenders: Vec<(usize, u32)> = Vec::new();
        for shape in order {
            let Entry { cuts, piece, settings, profile, .. } = entry(shape);
            let is_near = |&lender: &usize| entry(lenders[lender].0).profile.is_near(profile, NEAR);
            let asked = Vec::from_iter((0..lenders.len()).filter(is_near).take(TRIES));
            let precedent = |&lender: &usize| {
                let (shape, _) = lenders[lender];
                Some(Precedent { profile: &entry(shape).profile, chain: chains[shape].as_ref()? })
            };
            let precedents = Vec::from_iter(asked.iter().filter_map(precedent));
            let stretch = cuts.stretch(piece.clone());
            let fit = stretch.and_then(|own| strategy::fit(&own, &precedents, settings, workspace));
            let Some((chain, copied)) = fit else { continue };
            let uses = family.shapes[shape].1;
            match copied {
                Some(precedent) => lenders[asked[precedent]].1 += uses,
                None if lenders.len() < REMEMBERED => lenders.push((shape, uses)),
                None => {}
            }
            lenders.sort_by_key(|&(_, uses)| std::cmp::Reverse(uses));
            chains[shape] = Some(chain);
        }
        chains
    }
}

fn entries_of(contours: &[Option<(Cuts, Settings)>]) -> Vec<Entry<'_>> {
    let mut entries = Vec::new();
    // Algorithm 1 takes each curve's own junctions.
    for (cuts, settings) in
        contours.iter().flatten().filter(|(_, settings)| settings.method != Method::Junctions)
    {
        for piece in cuts.pieces() {
            let profile = cuts.stretch(piece.clone()).as_ref().map(Profile::of);
            entries.extend(profile.map(|profile| Entry {
                cuts,
                piece,
                settings,
                profile,
                place: None,
            }));
        }
    }
    entries.shrink_to_fit();
    entries
}
