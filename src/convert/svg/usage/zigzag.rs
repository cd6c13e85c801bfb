//! A stand-in for an outline that has its bounding box and spells a number.
//!
//! Each vertex is one of two opposite corners of the box, and so holds one bit.

use kurbo::Rect;

use crate::convert::svg::outline::geometry::Syntax;

/// The first bits of every zigzag. No basic shape starts like this.
const SIGNATURE: [bool; 5] = [false, true, false, false, true];

/// The data of the zigzag for `number`, lowest bit first.
pub(super) fn write(number: usize, bounds: Rect, syntax: Syntax) -> String {
    let [x0, y0, mut x1, y1] = [bounds.x0, bounds.y0, bounds.x1, bounds.y1].map(|v| v as f32);
    if (x0, y0) == (x1, y1) {
        x1 = x0 + x0.abs().max(1e-20) * 1e-6;
    }
    let corners = [format!("{x0:e} {y0:e} "), format!("{x1:e} {y1:e} ")];
    let digits = (0..usize::BITS - number.leading_zeros()).map(|bit| number >> bit & 1 == 1);
    let mut data = String::from(if syntax == Syntax::PathData { "M" } else { "" });
    data.extend(SIGNATURE.into_iter().chain(digits).map(|bit| corners[usize::from(bit)].as_str()));
    data
}

/// The number that `path` spells, if it is a zigzag.
pub(super) fn read(path: &usvg::Path) -> Option<usize> {
    let (head, digits) = path.data().points().split_at_checked(SIGNATURE.len())?;
    let corners = [head[0], head[1]];
    let bit = |point| corners.iter().position(|corner| corner == point);
    if !head.iter().map(bit).eq(SIGNATURE.map(|bit| Some(usize::from(bit)))) {
        return None;
    }
    digits
        .iter()
        .rev()
        .try_fold(0_usize, |number, point| Some(number.checked_mul(2)? + bit(point)?))
}
