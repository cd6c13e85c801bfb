//! The readable form of a document. `docs/json.md` describes it.

mod contour;
mod font;
mod layout;
mod pack;
mod points;
pub(crate) mod whole;

use serde::{Deserialize, Serialize};

use crate::convert::text;
use crate::curve::outline::{Grid, Outline};
use crate::error::Error;
use crate::file::DecodeError;
use crate::file::document::{Content, Document, Model, Picture, Slot, Version};
use crate::limits;
use contour::ContourForm;
use font::FontForm;
use pack::PackForm;

const VERSION: u8 = 1;

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct DocumentForm {
    #[serde(deserialize_with = "crate::convert::json::whole::deserialize")]
    tautline: u8,
    /// The format version, unless that is 1.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    format: Option<serde_json::Number>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    options: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    font: Option<FontForm>,
    #[serde(skip_serializing_if = "Option::is_none")]
    picture: Option<PictureForm>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pack: Option<PackForm>,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct PictureForm {
    /// The text before, between and after the outlines.
    markup: Vec<String>,
    outlines: Vec<OutlineForm>,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct OutlineForm {
    attribute: Attribute,
    grid: f64,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    plan: String,
    contours: Vec<ContourForm>,
}

#[derive(Clone, Copy, Deserialize, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
enum Attribute {
    D,
    Points,
}

/// Whether the bytes begin as a JSON object does, in any Unicode encoding.
pub(crate) fn is_json(bytes: &[u8]) -> bool {
    let is_padding = |byte: &&u8| {
        byte.is_ascii_whitespace() || matches!(byte, 0 | 0xBB | 0xBF | 0xEF | 0xFE | 0xFF)
    };
    bytes.iter().find(|byte| !is_padding(byte)) == Some(&b'{')
}

fn invalid(cause: impl ToString) -> Error {
    Error::Json(cause.to_string())
}

fn read_version(format: &serde_json::Number) -> Result<Version, Error> {
    match (1..=u8::MAX).find(|&number| format.as_f64() == Some(number.into())) {
        Some(number) => Version::from_number(number)
            .ok_or(DecodeError::Newer { feature: "format", number }.into()),
        None => Err(invalid(format_args!("there is no format {format}"))),
    }
}

fn read_grid(step: f64) -> Result<Grid, Error> {
    let grid = Grid::with_step(step);
    grid.ok_or_else(|| {
        invalid(format_args!(
            "{step} is not a grid step; a step or its reciprocal is 8 to 15 times a power of two, \
             or the step is 10 over 3, 6, 7 or 9"
        ))
    })
}

impl Document {
    /// The whole document as readable points and tensions.
    pub fn to_json(&self) -> String {
        let (font, picture, pack) = match &self.content {
            Content::Font(font) => (Some(FontForm::new(font)), None, None),
            Content::Picture(picture) => (None, Some(PictureForm::new(picture)), None),
            Content::Pack(pack) => (None, None, Some(PackForm::new(pack))),
        };
        let options = self.recipe.lines().map(str::to_owned).collect();
        let format = (self.version > Version::One).then(|| (self.version as u8).into());
        layout::to_string(&DocumentForm { tautline: VERSION, format, options, font, picture, pack })
    }

    /// Reads what [`Document::to_json`] wrote, in any Unicode encoding. Points, directions and
    /// tensions that were edited move to the nearest that can be stored.
    pub fn from_json(json: impl AsRef<[u8]>) -> Result<Self, Error> {
        #[derive(Deserialize)]
        struct Header {
            #[serde(deserialize_with = "crate::convert::json::whole::deserialize")]
            tautline: u8,
        }
        let json = json.as_ref();
        limits::check(json.len(), limits::INPUT_BYTES, "bytes")?;
        let json = text::decode(json)?;
        let version = serde_json::from_str::<Header>(&json).map_err(invalid)?.tautline;
        if version > VERSION {
            return Err(DecodeError::Newer { feature: "JSON form", number: version }.into());
        } else if version == 0 {
            return Err(invalid("there is no version 0"));
        }
        let form: DocumentForm = serde_json::from_str(&json).map_err(invalid)?;
        let version = form.format.as_ref().map_or(Ok(Version::One), read_version)?;
        let content = match (form.font, form.picture, form.pack) {
            (Some(font), None, None) => Content::Font(font.read(version)?),
            (None, Some(picture), None) => Content::Picture(picture.read()?),
            (None, None, Some(pack)) if version > Version::One => pack.read()?,
            (None, None, Some(_)) => return Err(invalid("a pack needs `\"format\": 2`")),
            _ => return Err(invalid("it must have either `font` or `picture`, or else `pack`")),
        };
        limits::check(content.weight(), limits::POINTS, "points")?;
        let lines =
            form.options.iter().flat_map(|line| line.split('\n')).filter(|line| !line.is_empty());
        let recipe = lines.flat_map(|line| [line, "\n"]).collect();
        Ok(Self { version, model: Model::default(), recipe, content })
    }
}

impl OutlineForm {
    /// `after` is the markup that follows it.
    fn read(&self, grid: Grid, after: &str) -> Result<Outline, String> {
        let can_have_plan = self.attribute == Attribute::D && after.starts_with(['"', '\'']);
        if !self.plan.chars().all(|letter| can_have_plan && Slot::is_plan_digit(letter)) {
            return Err(
                "a `plan` is 0 to 9 and a to z, for a `d` that its quote follows".to_owned()
            );
        }
        let outline = contour::read(&self.contours, grid)?;
        let is_polygon = outline.contours.len() == 1 && outline.tension_count() == 0;
        if self.attribute == Attribute::Points && !is_polygon {
            return Err("`points` holds one contour of straight edges".to_owned());
        }
        Ok(outline)
    }
}

impl PictureForm {
    fn new(picture: &Picture) -> Self {
        let outline = |(outline, (slot, plan)): (&Outline, (Slot, &str))| OutlineForm {
            attribute: if slot == Slot::Points { Attribute::Points } else { Attribute::D },
            plan: plan.to_owned(),
            grid: outline.grid.step(),
            contours: contour::write(outline),
        };
        Self {
            markup: picture.pieces().map(str::to_owned).collect(),
            outlines: picture.outlines.iter().zip(picture.slots()).map(outline).collect(),
        }
    }

    fn read(self) -> Result<Picture, Error> {
        limits::check(self.outlines.len(), limits::SVG_ELEMENTS, "elements")?;
        if self.markup.len() != self.outlines.len() + 1 {
            return Err(invalid(format_args!(
                "{} outlines need {} pieces of markup, not {}",
                self.outlines.len(),
                self.outlines.len() + 1,
                self.markup.len()
            )));
        }
        if self.markup.iter().any(|piece| piece.contains(|letter| letter < '\t')) {
            return Err(invalid("the markup holds a control character"));
        }
        let mut picture = Picture { markup: self.markup[0].clone(), outlines: Vec::new() };
        for (index, (form, after)) in self.outlines.iter().zip(&self.markup[1..]).enumerate() {
            let outline = form.read(read_grid(form.grid)?, after);
            let outline =
                outline.map_err(|cause| invalid(format_args!("outline {index}: {cause}")))?;
            let slot = if form.attribute == Attribute::D { Slot::PathData } else { Slot::Points };
            picture.push(outline, slot, &form.plan);
            picture.markup += after;
        }
        Ok(picture)
    }
}
