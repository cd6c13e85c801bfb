//! From named JSON values to a scheme's typed parameters.

use kurbo::Vec2;
use serde_json::{Map, Value};

use super::error::PolygonError;
use crate::curve::scheme::{
    Convex, Directions, Ends, Incenter, Inflexion, Interproximate, InterproximateEnds, Labels,
    Relaxed, Scheme, SchemeError, Tangents, Values,
};

type Result<T, E = PolygonError> = std::result::Result<T, E>;

/// The `m` of the `weighted` tangents, unless it is given.
const DEFAULT_M: f64 = 2.0;

/// Parameters by name, not yet checked.
#[derive(Clone, Debug)]
pub(super) struct Parameters(Map<String, Value>);

fn names(scheme: &Scheme) -> &'static [&'static str] {
    match scheme {
        Scheme::Tension(_) => &["v", "ends", "directions"],
        Scheme::Ternary(_) => &["beta", "ends", "directions"],
        Scheme::Interproximate(_) => &["labels", "w", "delta", "ends"],
        Scheme::Convex(_) => &["labels", "w", "safety"],
        Scheme::Relaxed(_) => &["labels", "w", "safety", "threshold"],
        Scheme::Incenter(_) => &["rho", "rho_later", "tangents", "m", "inflexion", "update"],
        Scheme::FivePoint(_) => &["u", "v"],
        Scheme::FourPoint(_) => &["omega", "ends", "directions"],
        Scheme::TernaryStationary(_) => &["mu", "ends", "directions"],
        Scheme::ShapePreserving | Scheme::DualFourPoint | Scheme::Chaikin | Scheme::BSpline => &[],
    }
}

impl Parameters {
    pub fn new(values: Map<String, Value>) -> Self {
        Self(values)
    }

    /// Takes `text` as JSON or, failing that, as a number such as `.5` or as a word.
    pub fn set(&mut self, name: &str, text: &str) {
        let value = serde_json::from_str(text).unwrap_or_else(|_| match text.parse::<f64>() {
            Ok(number) if number.is_finite() => number.into(),
            _ => text.into(),
        });
        self.0.insert(name.to_owned(), value);
    }

    /// Keeps the parameters that mean the same in two different schemes.
    pub fn carry_over(&mut self, from: &Scheme, to: &Scheme) {
        let own_ends = [from, to].iter().any(|scheme| matches!(scheme, Scheme::Interproximate(_)));
        self.0.retain(|name, _| match name.as_str() {
            // A tension in one scheme, and a share in the other.
            "v" => false,
            "ends" if own_ends => false,
            name => names(to).contains(&name),
        });
    }

    pub fn apply(&self, scheme: Scheme, closed: bool) -> Result<Scheme> {
        self.check_names(&scheme)?;
        Ok(match scheme {
            Scheme::Tension(s) => {
                let s = set(s, self.values("v")?, |s, v| s.with_v(v))?;
                Scheme::Tension(s.with_ends(self.ends(closed)?))
            }
            Scheme::Ternary(s) => {
                let s = set(s, self.values("beta")?, |s, beta| s.with_beta(beta))?;
                Scheme::Ternary(s.with_ends(self.ends(closed)?))
            }
            Scheme::Interproximate(_) => Scheme::Interproximate(self.interproximate()?),
            Scheme::Convex(_) => Scheme::Convex(self.convex()?),
            Scheme::Relaxed(_) => {
                let s = Relaxed::new(self.convex()?);
                Scheme::Relaxed(set(s, self.number("threshold")?, Relaxed::with_threshold)?)
            }
            Scheme::Incenter(_) => Scheme::Incenter(self.incenter()?),
            Scheme::FivePoint(s) => {
                let s = set(s, self.number("u")?, |s, u| s.with_u(u))?;
                Scheme::FivePoint(set(s, self.number("v")?, |s, v| s.with_v(v))?)
            }
            Scheme::FourPoint(s) => {
                let s = set(s, self.number("omega")?, |s, omega| s.with_omega(omega))?;
                Scheme::FourPoint(s.with_ends(self.ends(closed)?))
            }
            Scheme::TernaryStationary(s) => {
                let s = set(s, self.number("mu")?, |s, mu| s.with_mu(mu))?;
                Scheme::TernaryStationary(s.with_ends(self.ends(closed)?))
            }
            Scheme::ShapePreserving | Scheme::DualFourPoint | Scheme::Chaikin | Scheme::BSpline => {
                scheme
            }
        })
    }

    fn check_names(&self, scheme: &Scheme) -> Result<()> {
        let valid = names(scheme);
        match self.0.keys().find(|name| !valid.contains(&name.as_str())) {
            Some(name) => Err(PolygonError::UnknownParameter {
                name: name.clone(),
                scheme: scheme.name(),
                valid,
            }),
            None => Ok(()),
        }
    }

    fn interproximate(&self) -> Result<Interproximate> {
        let rules =
            [("reflect", InterproximateEnds::Reflect), ("repeat", InterproximateEnds::Repeat)];
        let scheme = Interproximate::default()
            .with_labels(self.labels()?)
            .with_ends(self.word("ends", &rules)?.unwrap_or_default());
        let scheme = set(scheme, self.values("w")?, Interproximate::with_w)?;
        set(scheme, self.values("delta")?, Interproximate::with_delta)
    }

    fn convex(&self) -> Result<Convex> {
        let scheme = Convex::default().with_labels(self.labels()?);
        let scheme = set(scheme, self.values("w")?, Convex::with_w)?;
        set(scheme, self.number("safety")?, Convex::with_safety)
    }

    fn incenter(&self) -> Result<Incenter> {
        let rules = [("mirror", Inflexion::Mirror), ("perpendicular", Inflexion::Perpendicular)];
        let update = self.get("update", "true or false", Value::as_bool)?;
        let scheme = Incenter::default()
            .with_tangents(self.tangents()?)
            .with_inflexion(self.word("inflexion", &rules)?.unwrap_or_default())
            .with_update(update.unwrap_or_default());
        let scheme = set(scheme, self.values("rho")?, Incenter::with_rho)?;
        set(scheme, self.number("rho_later")?, Incenter::with_rho_later)
    }

    fn tangents(&self) -> Result<Tangents> {
        let weighted = Tangents::weighted(self.number("m")?.unwrap_or(DEFAULT_M))?;
        let expected = "bisector, catmull, bessel, weighted, or a list with an [x, y] per point";
        let tangents = self.get("tangents", expected, |value| match value.as_str() {
            Some("bisector") => Some(Tangents::BISECTOR),
            Some("catmull") => Some(Tangents::CATMULL),
            Some("bessel") => Some(Tangents::BESSEL),
            Some("weighted") => Some(weighted),
            _ => Tangents::given(vectors(value)?).ok(),
        })?;
        Ok(tangents.unwrap_or_default())
    }

    fn ends(&self, closed: bool) -> Result<Ends> {
        let pair = |value: &Value| <[Vec2; 2]>::try_from(vectors(value)?).ok();
        let directions = self.get("directions", "two vectors, such as [[0, 1], [-1, 0]]", pair)?;
        let directions = directions.map(|[start, end]| Directions::new(start, end)).transpose()?;
        let rules = [
            ("reflect", Some(Ends::Reflect)),
            ("parabola", Some(Ends::Parabola)),
            ("mirror", directions.map(Ends::Mirror)),
            ("given", Some(Ends::Given)),
        ];
        match self.word("ends", &rules)? {
            Some(None) if !closed => Err(PolygonError::MissingDirections),
            ends => Ok(ends.flatten().unwrap_or_default()),
        }
    }

    fn labels(&self) -> Result<Labels> {
        let letters = self.get("labels", "a letter per point, such as \"IIAI\"", Value::as_str)?;
        Ok(letters.map(str::parse).transpose()?.unwrap_or_default())
    }

    fn number(&self, name: &'static str) -> Result<Option<f64>> {
        self.get(name, "a number", number)
    }

    fn values(&self, name: &'static str) -> Result<Option<Values>> {
        self.get(name, "a number or a list of numbers", |value| match value {
            Value::Array(list) => list.iter().map(number).collect::<Option<_>>().map(Values::Each),
            _ => number(value).map(Values::All),
        })
    }

    fn word<T: Copy>(&self, name: &'static str, choices: &[(&str, T)]) -> Result<Option<T>> {
        let words: Vec<&str> = choices.iter().map(|&(word, _)| word).collect();
        self.get(name, &format!("one of {}", words.join(", ")), |value| {
            choices.iter().find(|(word, _)| value == word).map(|&(_, choice)| choice)
        })
    }

    /// Reads a parameter, unless it is absent or null.
    fn get<'a, T>(
        &'a self,
        parameter: &'static str,
        expected: &str,
        read: impl FnOnce(&'a Value) -> Option<T>,
    ) -> Result<Option<T>> {
        let malformed = || PolygonError::Malformed { parameter, expected: expected.to_owned() };
        let value = self.0.get(parameter).filter(|value| !value.is_null());
        value.map(|value| read(value).ok_or_else(malformed)).transpose()
    }
}

/// Passes `value` to a scheme's setter, if there is a value.
fn set<S, T>(
    scheme: S,
    value: Option<T>,
    setter: impl FnOnce(S, T) -> Result<S, SchemeError>,
) -> Result<S> {
    match value {
        Some(value) => Ok(setter(scheme, value)?),
        None => Ok(scheme),
    }
}

/// JSON has no number for the infinite tension of a straight edge, so a word stands for it.
fn number(value: &Value) -> Option<f64> {
    if value == "infinity" { Some(f64::INFINITY) } else { value.as_f64() }
}

fn vectors(value: &Value) -> Option<Vec<Vec2>> {
    let vector = |pair: &Value| match pair.as_array()?.as_slice() {
        [x, y] => Some(Vec2::new(x.as_f64()?, y.as_f64()?)),
        _ => None,
    };
    value.as_array()?.iter().map(vector).collect()
}
