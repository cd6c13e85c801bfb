//! Contours in the source's units, with directions in degrees and the scheme's own tension v.

use kurbo::Point;
use serde::{Deserialize, Serialize};

use crate::curve::outline::{Contour, Curve, Direction, Edge, Grid, Node, Outline, TensionScale};
use crate::curve::scheme::{next_tension, weight};

const DEGREES_PER_STEP: f64 = 360.0 / Direction::TURN as f64;

/// Stands for an infinite tension, which JSON cannot write.
const INFINITE: f64 = 1e300;

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub(super) struct ContourForm {
    closed: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    #[serde(deserialize_with = "crate::convert::json::whole::deserialize")]
    halvings: u8,
    x: f64,
    y: f64,
    edges: Vec<EdgeForm>,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct EdgeForm {
    x: f64,
    y: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    tension: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    leave: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    arrive: Option<f64>,
}

pub(super) fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

pub(super) fn write(outline: &Outline) -> Vec<ContourForm> {
    outline.contours.iter().map(|contour| ContourForm::new(contour, outline.grid)).collect()
}

pub(super) fn read(forms: &[ContourForm], grid: Grid) -> Result<Outline, String> {
    let read = |(index, form): (usize, &ContourForm)| {
        form.read(grid).map_err(|cause| format!("contour {index} {cause}"))
    };
    Ok(Outline { grid, contours: forms.iter().enumerate().map(read).collect::<Result<_, _>>()? })
}

/// `value` with few decimals, but enough that it is still `same`.
fn shortened(value: f64, same: impl Fn(f64) -> bool) -> f64 {
    // Adding zero takes the sign off a zero.
    let rounded = [1e4, 1e8].into_iter().map(|scale| (value * scale).round() / scale + 0.0);
    rounded.into_iter().find(|&short| short.is_finite() && same(short)).unwrap_or(value)
}

fn steps_of(scale: &TensionScale, tension: f64) -> i32 {
    scale.nearest(weight(next_tension(tension)))
}

impl ContourForm {
    fn new(contour: &Contour, grid: Grid) -> Self {
        let step = contour.step(grid);
        let place = |steps: i32| {
            let exact = f64::from(steps) * step;
            shortened(exact, |short| (short - exact).abs() < step / 100.0)
        };
        let degrees =
            |direction: Option<Direction>| Some(f64::from(direction?.index()) * DEGREES_PER_STEP);
        let edge = |(index, &Edge { to, curve }): (usize, &Edge)| EdgeForm {
            x: place(to.x),
            y: place(to.y),
            tension: curve.map(|curve| {
                let scale = TensionScale::new(contour.stencil(index, curve));
                let tension = (2.0 * scale.first_level(curve.tension).powi(2) - 1.0).min(INFINITE);
                shortened(tension, |short| steps_of(&scale, short) == curve.tension)
            }),
            leave: curve.and_then(|curve| degrees(curve.leave)),
            arrive: curve.and_then(|curve| degrees(curve.arrive)),
        };
        Self {
            closed: contour.closed,
            halvings: contour.halvings,
            x: place(contour.start.x),
            y: place(contour.start.y),
            edges: contour.edges.iter().enumerate().map(edge).collect(),
        }
    }

    fn read(&self, grid: Grid) -> Result<Contour, &'static str> {
        if self.halvings > Contour::MAX_HALVINGS {
            return Err("has more than 15 halvings");
        }
        let mut contour =
            Contour { halvings: self.halvings, closed: self.closed, ..Contour::default() };
        let step = contour.step(grid);
        let node = |x: f64, y: f64| Node::nearest(Point::new(x / step, y / step));
        let direction =
            |degrees: f64| Direction::new((degrees % 360.0 / DEGREES_PER_STEP).round() as i32);
        contour.start = node(self.x, self.y);
        for form in &self.edges {
            let curve = Curve {
                leave: form.leave.map(direction),
                arrive: form.arrive.map(direction),
                tension: 0,
            };
            match form.tension {
                Some(..=-1.0) => return Err("has a tension that is not above -1"),
                None if curve != Curve::default() => {
                    return Err("has a direction on an edge without a tension");
                }
                tension => contour
                    .edges
                    .push(Edge { to: node(form.x, form.y), curve: tension.map(|_| curve) }),
            }
        }
        if !contour.is_well_formed() {
            return Err(
                "has a point out of range, a run without a direction at its end, or is closed but does not end at its start",
            );
        }
        for (index, form) in self.edges.iter().enumerate() {
            contour.edges[index].curve =
                contour.edges[index].curve.zip(form.tension).map(|(curve, tension)| Curve {
                    tension: steps_of(&TensionScale::new(contour.stencil(index, curve)), tension)
                        .clamp(-Node::RANGE, Node::RANGE),
                    ..curve
                });
        }
        Ok(contour)
    }
}
