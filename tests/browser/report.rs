//! The page that `compare` writes, as a reader uses it.

use std::collections::HashSet;

use serde_json::{Value, json};
use tautline::kurbo::{BezPath, Shape};
use tautline::{CompareOptions, Comparison, compare};

use crate::chromium::Chromium;

const DESKTOP: u32 = 1280;
const PHONE: u32 = 360;

const DISC: &str = r#"<svg xmlns="http://www.w3.org/2000/svg" width="240" height="240">
  <circle id="&lt;/script>" cx="120" cy="120" r="100" fill="gold"/></svg>"#;

const NEXT_FRAME: &str = "await new Promise(requestAnimationFrame);";

fn of_text() -> Comparison {
    let mut options = CompareOptions::default();
    options.text = Some("Sag".to_owned());
    compare(dejavu::serif::regular(), &options).unwrap()
}

fn of_disc() -> Comparison {
    compare(DISC.as_bytes(), &CompareOptions::default()).unwrap()
}

fn open(browser: &mut Chromium, page: &str, width: u32) {
    browser.open(page, width);
    browser.run(&format!(
        "while (!('ready' in document.body.dataset)) {{
            if (performance.now() > 60000) throw new Error('the script did not finish');
            {NEXT_FRAME}
        }}"
    ));
}

fn assert_quiet_and_offline(browser: &Chromium) {
    assert!(browser.complaints().is_empty(), "{:#?}", browser.complaints());
    assert!(
        matches!(browser.requests()[..], [page] if page.starts_with("file:")),
        "{:?}",
        browser.requests()
    );
}

fn drawing(browser: &mut Chromium, canvas: &str) -> Value {
    browser.run(&format!("{NEXT_FRAME} return document.getElementById('{canvas}').toDataURL();"))
}

fn press_on(browser: &mut Chromium, selector: &str, key: &str) {
    browser.run(&format!("document.querySelector('{selector}').focus();"));
    browser.press(key);
}

#[test]
fn each_scheme_has_its_own_drawing_and_difference() {
    let Some(mut browser) = Chromium::start() else { return };
    open(&mut browser, &of_text().to_html("font"), DESKTOP);
    let mut seen = HashSet::new();
    for _ in 0..13 {
        seen.extend(["overlay", "difference"].map(|canvas| drawing(&mut browser, canvas)));
        press_on(&mut browser, "#gallery :checked", "ArrowRight");
    }
    // `relaxed` is `convex` wherever it need not let go of a point.
    assert!(seen.len() >= 2 * 12, "only {} drawings differ", seen.len());
    assert_quiet_and_offline(&browser);
}

#[test]
fn every_control_works_from_the_keyboard() {
    let Some(mut browser) = Chromium::start() else { return };
    open(&mut browser, &of_text().to_html("font"), DESKTOP);
    let mut seen = HashSet::from([drawing(&mut browser, "overlay")]);
    for (control, key) in [
        ("tbody tr:last-child a", "Enter"),
        ("#scheme", "i"),
        ("#rival", "c"),
        ("#figures :checked", "ArrowRight"),
        ("#level", "ArrowLeft"),
        ("#points", " "),
        ("#comb", " "),
        ("#zoom", "ArrowRight"),
        ("#overlay", "+"),
        ("#difference", "ArrowLeft"),
        ("#worst", "Enter"),
    ] {
        press_on(&mut browser, control, key);
        assert!(seen.insert(drawing(&mut browser, "overlay")), "{key:?} on {control} does nothing");
    }
    assert_quiet_and_offline(&browser);
}

#[test]
fn the_table_sorts_both_ways() {
    let Some(mut browser) = Chromium::start() else { return };
    let mut comparison = of_text();
    open(&mut browser, &comparison.to_html("font"), DESKTOP);
    for sign in [1.0, -1.0] {
        press_on(&mut browser, "thead th:nth-child(3) button", "Enter");
        comparison.schemes.sort_by(|a, b| {
            (sign * a.measures.mean_error).total_cmp(&(sign * b.measures.mean_error))
        });
        let expected: Vec<_> = comparison.schemes.iter().map(|row| row.scheme).collect();
        let names = "return [...document.querySelectorAll('tbody a')].map((link) => link.text);";
        assert_eq!(browser.run(names), json!(expected));
    }
}

#[test]
fn the_difference_picture_shows_the_area_that_a_scheme_loses() {
    let Some(mut browser) = Chromium::start() else { return };
    open(&mut browser, &of_disc().to_html("disc"), DESKTOP);
    press_on(&mut browser, "tbody tr:last-child a", "Enter");
    let share = browser.run(&format!(
        "{NEXT_FRAME}
        const canvas = document.getElementById('difference');
        const pixels = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
        const opacities = pixels.data.filter((_, index) => index % 4 == 3);
        const above = (least) => opacities.filter((opacity) => opacity > least).length;
        return above(140) / above(15);"
    ));
    // The cubic B-spline of an inscribed square keeps 61/90 of the square.
    let lost = 1.0 - 61.0 / 90.0 * std::f64::consts::FRAC_2_PI;
    assert!((share.as_f64().unwrap() - lost).abs() < 0.01, "{share} of the disc, not {lost}");
}

#[test]
fn a_name_stays_text_and_the_page_fits_a_phone() {
    let Some(mut browser) = Chromium::start() else { return };
    let name = "</title><img src=x>{{data}}&amp;<!--\"'_and_a_long_name_without_a_space.svg";
    let flat = br#"<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>"#;
    for comparison in [of_disc(), compare(flat, &CompareOptions::default()).unwrap()] {
        open(&mut browser, &comparison.to_html(name), PHONE);
        let facts = browser.run(
            "const {scrollWidth, clientWidth} = document.documentElement;
            return [document.getElementById('title').textContent, document.images.length, scrollWidth - clientWidth];",
        );
        assert_eq!(facts, json!([name, 0, 0]));
        assert_quiet_and_offline(&browser);
    }
}

#[test]
fn the_first_screen_has_the_verdict_and_a_picture() {
    let Some(mut browser) = Chromium::start() else { return };
    let comparison = of_text();
    for width in [DESKTOP, PHONE] {
        open(&mut browser, &comparison.to_html("font"), width);
        let facts = browser.run(
            "const top = (selector) => document.querySelector(selector).getBoundingClientRect().top;
            return [document.getElementById('verdict').textContent, top('#overlay') < 350,
                top('table') > innerHeight, document.querySelectorAll('.traits')[1].textContent];",
        );
        assert_eq!(facts, json!([comparison.verdict(), true, true, "ternary, C2, interpolates"]));
        let hint = browser.run("return document.getElementById('keys').textContent;");
        assert!(
            hint.as_str().unwrap().starts_with("T is the tolerance, 2.05 font units"),
            "{hint}"
        );
    }
    let errors = comparison.schemes.iter().map(|row| (row.measures.worst_error, row.scheme));
    let (_, best) = errors.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
    assert!(comparison.verdict().starts_with(&format!("{best} stays nearest the source")));
}

#[test]
fn the_address_keeps_the_view() {
    let Some(mut browser) = Chromium::start() else { return };
    let page = of_text().to_html("font");
    let order = "return document.querySelector('tbody').textContent;";
    open(&mut browser, &page, DESKTOP);
    let first = drawing(&mut browser, "overlay");
    for (control, key) in [
        ("#scheme", "i"),
        ("#rival", "b"),
        ("#figures :checked", "ArrowRight"),
        ("#level", "ArrowLeft"),
        ("#overlay", "+"),
        ("thead th:nth-child(3) button", "Enter"),
        ("#comb", " "),
    ] {
        press_on(&mut browser, control, key);
    }
    let fragment = browser.run(&format!(
        "while (!location.hash.includes('comb=0')) {{ {NEXT_FRAME} }} return location.hash;"
    ));
    let seen = (drawing(&mut browser, "overlay"), browser.run(order));

    let mut open_at = |fragment: &Value| {
        let script = format!("<script>location.hash = {fragment}</script></head>");
        open(&mut browser, &page.replace("</head>", &script), DESKTOP);
        assert!(browser.complaints().is_empty(), "{:#?}", browser.complaints());
        (drawing(&mut browser, "overlay"), browser.run(order))
    };
    assert!(open_at(&fragment) == seen, "{fragment} shows another view");
    assert!(open_at(&json!("#scheme=x&overlay=y&glyph=99&level=z&zoom=-1&sort=50")).0 == first);
}

#[test]
fn the_saved_view_is_an_svg_of_both_schemes() {
    let Some(mut browser) = Chromium::start() else { return };
    let square = br#"{"points": [[1, 0], [0, 1], [-1, 0], [0, -1]]}"#;
    open(&mut browser, &compare(square, &CompareOptions::default()).unwrap().to_html("a"), DESKTOP);
    browser.run(
        "URL.createObjectURL = (blob) => { window.saved = blob; return '#'; };
        HTMLAnchorElement.prototype.click = () => {};",
    );
    for (control, key) in [("#scheme", "b"), ("#rival", "f"), ("#comb", " "), ("#points", " ")] {
        press_on(&mut browser, control, key);
    }
    press_on(&mut browser, "#save", "Enter");
    let svg = browser.run("return await saved.text();");
    let svg = svg.as_str().unwrap();
    usvg::Tree::from_data(svg.as_bytes(), &Default::default(), &Default::default()).unwrap();
    assert!(svg.contains("<title>The polygon through bspline and five-point</title>"));
    let data = svg.split(" d=\"").skip(1).map(|rest| rest.split('"').next().unwrap());
    let areas = Vec::from_iter(data.map(|data| BezPath::from_svg(data).unwrap().area()));
    // The source is filled and stroked, and the chosen scheme lies on top.
    let [square, _, _, bspline] = areas[..] else { panic!("{} paths", areas.len()) };
    assert!((bspline / square - 61.0 / 90.0).abs() < 0.002);
}
