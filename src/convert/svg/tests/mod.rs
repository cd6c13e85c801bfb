//! Tests of whole documents.

mod drawing;
mod files;
mod limits;
mod pictures;
mod scales;
mod verbatim;

use super::outline::reason::Reason;
use super::{Cut, Placement, Usage, cut};

/// A curve in a box of 10 by 10 units.
const CURVE: &str = r#"d="M0 0Q10 0 10 10H0z""#;

/// A picture of 100 by 100 pixels and units, with `CURVE` in place of each `D`.
fn document(content: &str) -> String {
    let content =
        content.replace(" D ", &format!(" {CURVE} ")).replace(" D/", &format!(" {CURVE}/"));
    format!(r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 100 100">{content}</svg>"#)
}

fn cut_text(text: &str) -> Cut {
    cut(text.as_bytes(), false).unwrap_or_else(|error| panic!("{error} in {text}"))
}

/// The placement of the first outline, which must be fit for fitting.
fn drawn(text: &str) -> Placement {
    match cut_text(text).slots[0].usage {
        Usage::Drawn(placement) => placement,
        other => panic!("{other:?} in {text}"),
    }
}

fn reasons(text: &str) -> Vec<Option<Reason>> {
    cut_text(text).slots.iter().map(|slot| slot.usage.reason()).collect()
}
