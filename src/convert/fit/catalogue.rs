//! All the stretches of a document, each with the first one like it.
//!
//! Who lends to whom is settled before any fitting, so the order in which threads work cannot
//! change the result.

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

/// Stretches count as the same, or as near, if they agree to so many grid steps.
const PRECISIONS: [f64; 2] = [0.05, 1.5];

pub(super) struct Catalogue<'a> {
    /// Job by job and contour by contour.
    entries: Vec<Entry<'a>>,
    /// The number of each job's first entry.
    firsts: Vec<usize>,
}

struct Entry<'a> {
    cuts: &'a Cuts,
    piece: Range<usize>,
    settings: &'a Settings,
    profile: Profile,
    /// Always an earlier entry.
    lender: Option<u32>,
    /// Its edges, if it lends them.
    lent: Option<Box<OnceLock<Option<Chain>>>>,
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
        // A stretch borrows from the first that is the same, and that one from the first that is near.
        let mut tiers = PRECISIONS.map(|precision| (precision, HashMap::new()));
        for number in 0..entries.len() {
            let Entry { cuts, ref piece, profile, .. } = entries[number];
            // Borrowed edges differ from searched ones, and each side of a border must get the same.
            if cuts.segments[piece.start].shared {
                continue;
            }
            let mut earliest = tiers.iter_mut().map(|(precision, seen)| {
                *seen.entry(profile.key(*precision)).or_insert(number as u32)
            });
            if let Some(lender) = earliest.find(|&earliest| earliest as usize != number) {
                entries[number].lender = Some(lender);
                entries[lender as usize].lent.get_or_insert_default();
            }
        }
        Self { entries, firsts }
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
        match self.entries.get(number) {
            Some(entry) if entry.lent.is_some() => self.lent_by(entry, workspace).cloned(),
            entry => {
                let precedent = entry.and_then(|entry| self.precedent_of(entry, workspace));
                strategy::fit(stretch, precedent, settings, workspace)
            }
        }
    }

    fn precedent_of(&self, entry: &Entry, workspace: &mut Workspace) -> Option<Precedent<'_>> {
        let lender = &self.entries[entry.lender? as usize];
        Some(Precedent { profile: &lender.profile, chain: self.lent_by(lender, workspace)? })
    }

    fn lent_by<'e>(&self, entry: &'e Entry, workspace: &mut Workspace) -> Option<&'e Chain> {
        let fit = || {
            let precedent = self.precedent_of(entry, workspace);
            let stretch = entry.cuts.stretch(entry.piece.clone())?;
            strategy::fit(&stretch, precedent, entry.settings, workspace)
        };
        entry.lent.as_ref()?.get_or_init(fit).as_ref()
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
                lender: None,
                lent: None,
            }));
        }
    }
    entries.shrink_to_fit();
    entries
}
