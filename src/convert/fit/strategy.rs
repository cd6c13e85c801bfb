//! Chooses how one stretch is fitted: by Algorithm 1, from a precedent, or by the search.

use super::chain::Chain;
use super::precedent::Precedent;
use super::settings::{Method, Settings};
use super::source::Segment;
use super::stretch::Stretch;
use super::workspace::Workspace;
use super::{junctions, search};

/// Fits a stretch, with the edges of a like stretch if they pass. Also gives the number of the
/// precedent that it copied exactly, if any.
pub(super) fn fit(
    stretch: &Stretch,
    precedents: &[Precedent],
    settings: &Settings,
    workspace: &mut Workspace,
) -> Option<(Chain, Option<usize>)> {
    let fit_forwards = |stretch: &Stretch, workspace: &mut Workspace| {
        if settings.method == Method::Junctions {
            return Some((junctions::fit(stretch, settings, workspace)?, None));
        }
        workspace.trail.lay(stretch, settings.tolerance);
        for (number, precedent) in precedents.iter().enumerate() {
            if let Some(chain) = precedent.adapt(true, stretch, settings, workspace) {
                return Some((chain, Some(number)));
            }
        }
        let adapted = precedents
            .first()
            .and_then(|precedent| precedent.adapt(false, stretch, settings, workspace));
        Some((adapted.or_else(|| search::fit(stretch, settings, workspace))?, None))
    };
    if !(stretch.segments[0].shared && stretch.runs_backwards()) {
        return fit_forwards(stretch, workspace);
    }
    // Both sides of a shared border are fitted in one direction, so that they come out alike.
    let mut segments: Vec<Segment> = stretch.segments.iter().rev().map(Segment::reversed).collect();
    for index in (1..segments.len()).rev() {
        segments[index].junction = segments[index - 1].junction;
    }
    let ends = [stretch.ends[1].reversed(), stretch.ends[0].reversed()];
    let segments = &segments;
    fit_forwards(&Stretch { segments, ends }, workspace)
        .map(|(chain, copied)| (chain.reversed(), copied))
}
