//! From named JSON values to a scheme's typed parameters.

use std::fmt;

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
#[derive(Clone, Debug, Default)]
pub(crate) struct Parameters(Map<String, Value>);

pub(crate) fn names(scheme: &Scheme) -> &'static [&'static str] {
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

/// The name of each of a scheme's parameters, and its range and default in words.
pub fn parameters_of(scheme: &Scheme) -> impl Iterator<Item = (&'static str, &'static str)> {
    names(scheme).iter().map(move |&name| (name, range(scheme, name)))
}

fn range(scheme: &Scheme, name: &str) -> &'static str {
    match (scheme, name) {
        (Scheme::Tension(_), "v") => "per edge; above -1, or infinity for a straight edge [1]",
        (_, "u" | "v") => "from 0 to 1 [0.5]",
        (_, "beta") => "per edge; at least -2, and not -1 [2]",
        (Scheme::Interproximate(_), "ends") => "reflect or repeat [reflect]",
        (_, "ends") => "reflect, parabola, mirror or given [reflect]",
        (_, "directions") => "for mirror ends, two vectors such as [[0,1],[-1,0]]",
        (_, "labels") => "a letter per point: I to interpolate, A to approximate [all I]",
        (Scheme::Interproximate(_), "w") => "per edge; any number [0.125]",
        (_, "w") => "per edge; above 0 [1/12]",
        (_, "delta") => "per point; between 0 and 1 [0.5]",
        (_, "safety") => "between 0 and 1 [0.9]",
        (_, "threshold") => "from 0 to 0.5 [0.25]",
        (_, "rho") => "per edge; between 0 and 1 [0.5]",
        (_, "rho_later") => "between 0 and 1, after the first level [as rho]",
        (_, "tangents") => "bisector, catmull, bessel, weighted, or an [x,y] per point [bisector]",
        (_, "m") => "above 0, for weighted tangents [2]",
        (_, "inflexion") => "mirror or perpendicular [mirror]",
        (_, "update") => "true or false [false]",
        (_, "omega") => "from 0 to 0.125 [0.0625]",
        (_, "mu") => "any number; C2 between 1/15 and 1/9 [1/11]",
        _ => unreachable!("{name} is in no list of names"),
    }
}

impl fmt::Display for Parameters {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let each = self.0.iter().map(|(name, value)| format!("{name} = {value}"));
        f.write_str(&Vec::from_iter(each).join(", "))
    }
}

impl Parameters {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn new(values: Map<String, Value>) -> Self {
        Self(values)
    }

    /// Takes `text` as JSON or, failing that, as a number such as `.5` or `1/12`, or as a word.
    pub fn set(&mut self, name: &str, text: &str) {
        let (above, below) = text.split_once('/').unwrap_or((text, "1"));
        let number = || Some(above.parse::<f64>().ok()? / below.parse::<f64>().ok()?);
        let value = serde_json::from_str(text).unwrap_or_else(|_| match number() {
            Some(number) if number.is_finite() => number.into(),
            _ => text.into(),
        });
        self.0.insert(name.to_owned(), value);
    }

    /// Keeps the parameters that mean the same in two different schemes.
    pub fn carry_over(&mut self, from: &Scheme, to: &Scheme) {
        self.0.retain(|name, _| Self::carries(name, from, to));
    }

    /// Whether a parameter means the same in two different schemes.
    pub fn carries(name: &str, from: &Scheme, to: &Scheme) -> bool {
        let own_ends = [from, to].iter().any(|scheme| matches!(scheme, Scheme::Interproximate(_)));
        match name {
            // A tension in one scheme, and a share in the other.
            "v" => false,
            "ends" if own_ends => false,
            name => names(to).contains(&name),
        }
    }

    /// `scheme` with these parameters in place of its own.
    pub fn apply(&self, scheme: Scheme, closed: bool) -> Result<Scheme> {
        self.check_names(&scheme)?;
        Ok(match scheme {
            Scheme::Tension(s) => {
                let s = set(s, self.values("v")?, |s, v| s.with_v(v))?;
                Scheme::Tension(set(s, self.ends(closed)?, |s, ends| Ok(s.with_ends(ends)))?)
            }
            Scheme::Ternary(s) => {
                let s = set(s, self.values("beta")?, |s, beta| s.with_beta(beta))?;
                Scheme::Ternary(set(s, self.ends(closed)?, |s, ends| Ok(s.with_ends(ends)))?)
            }
            Scheme::Interproximate(s) => Scheme::Interproximate(self.interproximate(s)?),
            Scheme::Convex(_) => Scheme::Convex(self.convex()?),
            Scheme::Relaxed(_) => {
                let s = Relaxed::new(self.convex()?);
                Scheme::Relaxed(set(s, self.number("threshold")?, Relaxed::with_threshold)?)
            }
            Scheme::Incenter(s) => Scheme::Incenter(self.incenter(s)?),
            Scheme::FivePoint(s) => {
                let s = set(s, self.number("u")?, |s, u| s.with_u(u))?;
                Scheme::FivePoint(set(s, self.number("v")?, |s, v| s.with_v(v))?)
            }
            Scheme::FourPoint(s) => {
                let s = set(s, self.number("omega")?, |s, omega| s.with_omega(omega))?;
                Scheme::FourPoint(set(s, self.ends(closed)?, |s, ends| Ok(s.with_ends(ends)))?)
            }
            Scheme::TernaryStationary(s) => {
                let s = set(s, self.number("mu")?, |s, mu| s.with_mu(mu))?;
                Scheme::TernaryStationary(set(s, self.ends(closed)?, |s, ends| {
                    Ok(s.with_ends(ends))
                })?)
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

    fn interproximate(&self, scheme: Interproximate) -> Result<Interproximate> {
        let rules =
            [("reflect", InterproximateEnds::Reflect), ("repeat", InterproximateEnds::Repeat)];
        let scheme = scheme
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

    fn incenter(&self, mut scheme: Incenter) -> Result<Incenter> {
        let rules = [("mirror", Inflexion::Mirror), ("perpendicular", Inflexion::Perpendicular)];
        let update = self.get("update", "true or false", Value::as_bool)?;
        let rho = self.values("rho")?;
        // A fitted scheme holds its later levels to a half, which would undo a `rho` that is set.
        scheme.rho_later = scheme.rho_later.filter(|_| rho.is_none());
        let scheme = set(scheme, self.tangents()?, |s, tangents| Ok(s.with_tangents(tangents)))?
            .with_inflexion(self.word("inflexion", &rules)?.unwrap_or_default())
            .with_update(update.unwrap_or_default());
        let scheme = set(scheme, rho, Incenter::with_rho)?;
        set(scheme, self.number("rho_later")?, Incenter::with_rho_later)
    }

    fn tangents(&self) -> Result<Option<Tangents>> {
        let weighted = Tangents::weighted(self.number("m")?.unwrap_or(DEFAULT_M))?;
        let expected = "bisector, catmull, bessel, weighted, or a list with an [x, y] per point";
        self.get("tangents", expected, |value| match value.as_str() {
            Some("bisector") => Some(Tangents::BISECTOR),
            Some("catmull") => Some(Tangents::CATMULL),
            Some("bessel") => Some(Tangents::BESSEL),
            Some("weighted") => Some(weighted),
            _ => Tangents::given(vectors(value)?).ok(),
        })
    }

    fn ends(&self, closed: bool) -> Result<Option<Ends>> {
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
            ends => Ok(ends.flatten()),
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
