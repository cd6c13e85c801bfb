//! Holds the pattern tiles of a laid-out picture to the limit on pixels.

use resvg::tiny_skia::Transform;
use usvg::{Fill, Group, Node, Paint, Path, Stroke};

use crate::limits::{self, LimitError};

/// Checks everything that `group` draws. `transform` is that of its parent, to pixels.
pub(super) fn check(group: &Group, transform: Transform) -> Result<(), LimitError> {
    let transform = transform.pre_concat(group.transform());
    group.children().iter().try_for_each(|node| match node {
        Node::Path(path) => check_path(path, transform),
        Node::Group(child) => {
            check(child, transform)?;
            check_subroots(node, transform.pre_concat(child.transform()))
        }
        Node::Image(_) | Node::Text(_) => check_subroots(node, transform),
    })
}

fn check_subroots(node: &Node, transform: Transform) -> Result<(), LimitError> {
    let mut result = Ok(());
    node.subroots(|root| {
        if result.is_ok() {
            result = check(root, transform);
        }
    });
    result
}

fn check_path(path: &Path, transform: Transform) -> Result<(), LimitError> {
    for paint in [path.fill().map(Fill::paint), path.stroke().map(Stroke::paint)] {
        // Each tile is drawn whole, however little of it shows.
        if let Some(Paint::Pattern(pattern)) = paint {
            let (x, y) = transform.pre_concat(pattern.transform()).get_scale();
            let pixels = (pattern.rect().width() * x).ceil() * (pattern.rect().height() * y).ceil();
            limits::check(pixels as usize, limits::PIXELS, "pixels in a pattern tile")?;
            check(pattern.root(), Transform::from_scale(x, y))?;
        }
    }
    Ok(())
}
