//! `tautline info`

use serde_json::{Value, json};

use crate::common::*;

fn info(folder: &Folder, name: &str) -> Value {
    let json = folder.run(&format!("info {name} --json")).succeeds().stdout;
    let info = serde_json::from_str::<Value>(&json).unwrap()[0].take();
    let parts = info["breakdown"].as_object().unwrap().values().map(|part| part.as_u64().unwrap());
    assert_eq!(parts.sum::<u64>(), folder.read(name).len() as u64);
    info
}

#[test]
fn a_font_is_described_as_another_parser_sees_its_source() {
    let face = ttf_parser::Face::parse(FONT, 0).unwrap();
    let family = face.names().into_iter().find(|name| name.name_id == 1 && name.is_unicode());
    let family = family.unwrap().to_string().unwrap();
    let folder = Folder::new();
    for model in ["dense", "fast"] {
        folder.run(&format!("encode font.ttf -o a.taut -t 0.2% --model {model}")).succeeds();
        let info = info(&folder, "a.taut");
        assert_eq!([&info["kind"], &info["model"]], ["font", model]);
        assert_eq!(info["tolerance"], 0.002 * f64::from(face.units_per_em()));
        assert_eq!(info["font"]["glyphs"], face.number_of_glyphs());
        assert_eq!(info["font"]["family"], family);
        let text = folder.run("info a.taut").succeeds().stdout;
        assert_holds(&text, &["a.taut: a font", model, &family, "2 font units", "coordinates"]);
    }
}

#[test]
fn a_picture_and_a_pack_give_their_sizes_and_names() {
    let folder = Folder::new();
    let wedge = |side| format!(r#"<svg width="{side}" height="20"><path d="M1 1H9V9Z"/></svg>"#);
    folder.write("icons/a.svg", wedge(24));
    folder.write("icons/more/b.svg", wedge(48));
    folder.run("encode icons/a.svg -o a.taut").succeeds();
    assert_eq!(info(&folder, "a.taut")["tolerance"], 0.024);
    folder.run("pack icons -o icons.taut").succeeds();
    let pack = info(&folder, "icons.taut");
    assert_eq!(pack["kind"], "pack");
    assert_eq!(
        pack["pictures"][1],
        json!({"name": "more/b", "width": 48.0, "height": 20.0, "paths": 1})
    );
    assert_holds(&folder.run("info icons.taut").succeeds().stdout, &["more/b: 48 x 20 px"]);
}

#[test]
fn a_file_of_version_1_is_described_and_a_bad_one_does_not_stop_it() {
    let folder = Folder::new();
    folder.write("old.taut", include_bytes!("../golden/quarter.taut"));
    let run = folder.run("info boat.svg old.taut").fails(1, &["boat.svg", "not a .taut file"]);
    assert_holds(&run.stdout, &["old.taut: a picture, 13 bytes", "version 1", "3 points, 1 curve"]);
}
