//! Documents at and past the limits.

use super::files::gzip;
use super::{cut_text, document, drawn};
use crate::convert::svg::{SvgError, cut, displayed_size, draw, plain_paths};
use crate::limits;

/// Every entry point refuses `text` with a limit whose unit holds `words`.
#[track_caller]
fn assert_refused(text: &str, words: &str) {
    let errors = [
        cut(text.as_bytes(), false).err(),
        cut(text.as_bytes(), true).err(),
        draw(text, None, None).err(),
        displayed_size(text).err(),
        plain_paths(text, None).err(),
    ];
    for error in errors {
        let is_named =
            matches!(&error, Some(SvgError::Limit(limit)) if limit.to_string().contains(words));
        assert!(is_named, "{error:?}");
    }
}

fn nested(levels: usize) -> String {
    document(&format!("{}<path D/>{}", "<g opacity='.99'>".repeat(levels), "</g>".repeat(levels)))
}

/// `levels` elements, each made from `template` with `THIS` as its id and `NEXT` as the next one's.
fn chain(levels: usize, template: &str) -> String {
    let link = |i: usize| {
        template.replace("THIS", &format!("n{i}")).replace("NEXT", &format!("n{}", i + 1))
    };
    (0..levels).map(link).collect()
}

#[test]
fn the_deepest_documents_fit_a_small_stack() {
    let uses = chain(250, "<g id='THIS'><use href='#NEXT'/></g>") + "<path id='n250' D/>";
    let masks = chain(250, "<mask id='THIS'><path D mask='url(#NEXT)'/></mask>")
        + "<path D mask='url(#n0)'/>";
    let texts = [nested(20), nested(limits::XML_DEPTH - 2), document(&uses), document(&masks)];
    let check = move || {
        for text in texts {
            assert_eq!(drawn(&text).scale, 1.0);
            assert_eq!(draw(&text, Some(8), None).unwrap().0.width(), 8);
        }
    };
    std::thread::Builder::new().stack_size(1 << 20).spawn(check).unwrap().join().unwrap();
}

#[test]
fn deep_nesting_is_refused() {
    assert_refused(&nested(limits::XML_DEPTH - 1), "nested elements");
    assert_refused(&nested(100_000), "nested elements");
    assert_refused(&document(&chain(5000, "<use id='THIS' href='#NEXT'/>")), "nested references");
    assert_refused(
        &document(&chain(5000, "<clipPath id='THIS' clip-path='url(#NEXT)'/>")),
        "nested references",
    );
}

#[test]
fn runaway_references_are_refused() {
    let doubling = |template| document(&chain(60, template));
    assert_refused(
        &doubling("<g id='THIS'><use href='#NEXT'/><use href='#NEXT'/></g>"),
        "each `use`",
    );
    for template in [
        "<marker id='THIS'><path D marker-mid='url(#NEXT)'/></marker>",
        "<g marker-mid='url(#NEXT)'><marker id='THIS'><path D/></marker></g>",
        "<pattern id='THIS'><g fill='url(#NEXT)'><rect/><rect/></g></pattern>",
    ] {
        assert_refused(&doubling(template), "once references are expanded");
    }
    let long = format!("<path id='p' d='M0 0{}'/>", "h1".repeat(100_000));
    assert_refused(&document(&(long + &"<use href='#p'/>".repeat(201))), "points");
}

#[test]
fn an_inherited_pattern_nests_below_the_shape_that_takes_it() {
    let (open, close) = ("<g>".repeat(200), "</g>".repeat(200));
    let pattern = format!("<pattern id='THIS' fill='url(#NEXT)'>{open}<rect/>{close}</pattern>");
    assert_refused(&document(&chain(3, &pattern)), "nested references");
}

#[test]
fn arcs_that_would_become_endless_cubics_are_refused() {
    assert_refused(&document("<path d='M0 0a5 5 0 0 1 1 1e38'/>"), "points");
    assert_refused(&document(&"<circle r='1e38'/>".repeat(100)), "points");
}

#[test]
fn an_overflow_in_the_renderer_is_contained() {
    let text = document(
        "<mask id='m'/><g mask='url(#m)'><path D/><rect x='3e38' width='1e37' height='1'/></g>",
    );
    assert_eq!(cut_text(&text).warnings.len(), 1);
    assert!(matches!(draw(&text, None, None), Err(SvgError::Layout(_))));
}

#[test]
fn a_crowd_of_attributes_is_refused() {
    assert_refused(&format!("<svg{}/>", chain(70_000, " THIS=''")), "attributes");
}

#[test]
fn a_huge_pattern_tile_is_refused() {
    let content = "<pattern id='p' width='9999' height='9999'><path D/></pattern>\
        <mask id='m'><path D fill='url(#p)'/></mask><path D mask='url(#m)'/>";
    let error = draw(&document(content), None, None).unwrap_err();
    assert!(error.to_string().contains("pattern tile"));
}

#[test]
fn circular_references_end() {
    for content in [
        "<path D/><g id='a'><use href='#a'/></g>",
        "<path D/><g id='a'><use href='#b'/></g><g id='b'><use href='#c'/></g><g id='c'><use href='#a'/></g>",
        "<mask id='m'><rect width='5' height='5' mask='url(#m)'/></mask><path D mask='url(#m)'/>",
    ] {
        assert_eq!(cut_text(&document(content)).slots.len(), 1);
    }
}

#[test]
fn runaway_entities_are_refused() {
    let tenfold = chain(9, &format!("<!ENTITY THIS '{}'>", "&NEXT;".repeat(10)));
    assert_refused(
        &format!("<!DOCTYPE svg [{tenfold}<!ENTITY n9 'ha'>]><svg>&n0;</svg>"),
        "entity expansion",
    );
    let (long, many) = ("a".repeat(100_000), "&a;".repeat(1000));
    assert_refused(
        &format!("<!DOCTYPE svg [<!ENTITY a '{long}'>]><svg>{many}</svg>"),
        "entity expansion",
    );
    let crowd = chain(limits::XML_ENTITIES + 1, "<!ENTITY THIS ''>");
    assert_refused(&format!("<!DOCTYPE svg [{crowd}]><svg/>"), "XML entities");
}

#[test]
fn a_selector_that_would_backtrack_for_ever_is_refused() {
    let style = format!("<style>a {}{{fill:red}}</style></svg>", "g ".repeat(20));
    assert_refused(&nested(100).replace("</svg>", &style), "CSS matching");
}

#[test]
fn a_gzip_bomb_is_refused() {
    let bomb = gzip(&vec![b' '; 1 << 20]).repeat((limits::INPUT_BYTES >> 20) + 1);
    assert!(cut(&bomb, false).unwrap_err().to_string().contains("once inflated"));
}

#[test]
fn too_many_pixels_are_refused() {
    let error = draw(&document(""), Some(20_000), None).unwrap_err();
    assert_eq!(error.to_string(), format!("over the limit of {} pixels", limits::PIXELS));
}
