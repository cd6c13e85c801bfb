//! A stored outline as the value of an attribute. `docs/format/svg.md` specifies it.

use super::data::{Pen, Precision, point_list};
use crate::curve::outline::{Contour, Grid, Outline, Segment, Segmenter};
use crate::file::document::Slot;

/// With more decimals than this a radius could be under 1e-5, which some renderers take for zero.
const MOST_DECIMALS_FOR_ARCS: u8 = 6;

/// The text that stands for `outline` in a slot.
pub(crate) fn outline_data(outline: &Outline, slot: Slot, plan: &str) -> String {
    match (slot, outline.contours.first()) {
        (Slot::Points, Some(contour)) => {
            let ends = contour.edges[..contour.point_count() - 1].iter().map(|edge| edge.to);
            let points = [contour.start].into_iter().chain(ends).map(|node| node.point());
            point_list(points, Precision::of_step(contour.step(outline.grid)))
        }
        _ => {
            let mut pen = Pen::default();
            let mut plan = plan.chars().filter_map(|digit| digit.to_digit(Slot::PLAN_RADIX));
            for contour in &outline.contours {
                draw(contour, outline.grid, &mut plan, &mut pen);
            }
            pen.finish()
        }
    }
}

/// What turns the edges of this contour into the segments that are written.
pub(crate) fn segmenter_for(contour: &Contour, grid: Grid) -> Segmenter {
    Segmenter::new(Precision::of_step(contour.step(grid)).decimals <= MOST_DECIMALS_FOR_ARCS)
}

fn draw(contour: &Contour, grid: Grid, plan: &mut impl Iterator<Item = u32>, pen: &mut Pen) {
    let mut segmenter = segmenter_for(contour, grid);
    pen.move_to(contour.start.point(), Precision::of_step(contour.step(grid)));
    let mut index = 0;
    while let Some(edge) = contour.edges.get(index) {
        let mut end = index + 1;
        if edge.curve.is_some() {
            let planned = index..index + plan.next().unwrap_or(0) as usize;
            if let Some(segment) = segmenter.span(contour, planned.clone()) {
                draw_segment(segment, pen);
                end = planned.end;
            } else {
                segmenter.follow(contour, index).into_iter().for_each(|own| draw_segment(own, pen));
            }
        } else if !(contour.closed && end == contour.edges.len()) {
            pen.line_to(edge.to.point());
        }
        index = end;
    }
    if contour.closed {
        pen.close();
    }
}

fn draw_segment(segment: Segment, pen: &mut Pen) {
    match segment {
        Segment::Cubic(points) => pen.curve_to(points),
        Segment::Arc { to, radius, sweep } => pen.arc_to(to, radius, sweep),
    }
}
