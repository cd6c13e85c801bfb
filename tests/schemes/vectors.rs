//! Reference outputs from a separate implementation of the same rules.

use std::collections::BTreeSet;

use kurbo::Point;
use serde_json::Value;
use tautline::{polygon::Polygon, scheme::Scheme};

use crate::common::assert_same;

fn read_points(list: &Value) -> Vec<Point> {
    let pairs: Vec<(f64, f64)> = serde_json::from_value(list.clone()).unwrap();
    crate::common::points(&pairs)
}

#[test]
fn every_scheme_matches_its_reference_vectors() {
    let file: Value = serde_json::from_str(include_str!("../data/schemes.json")).unwrap();
    let mut covered = BTreeSet::new();
    for case in file["cases"].as_array().unwrap() {
        let name = case["name"].as_str().unwrap();
        let curve = Polygon::from_json(case.to_string()).unwrap().refine().unwrap();
        assert_same(curve.points(), &read_points(&case["expected"]), 1e-9, name);

        let written: Value = serde_json::from_str(&curve.to_json()).unwrap();
        assert_eq!(read_points(&written["points"]), curve.points(), "{name} loses digits");
        covered.insert(case["scheme"].as_str().unwrap());
    }
    assert_eq!(covered, Scheme::all().iter().map(Scheme::name).collect());
}
