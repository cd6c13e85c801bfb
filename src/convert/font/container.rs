//! The file around a font: its format, its compression, its faces and its table directory.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::panic::{UnwindSafe, catch_unwind};

use skrifa::Font;
use skrifa::font::Format;
use skrifa::font::name::NameId;
use ttf_parser::RawFace;

use crate::convert::font::FontWarning;
use crate::limits;
use crate::restore::font::error::FontError;
use crate::restore::font::fields::{Tables, set, u16_at, u32_at};

/// How many faces an error message names.
const LISTED_FACES: u32 = 100;

/// How a Type 1 font begins. Some begin as a document does instead, which is then a version.
const FONT_HEADER: &[u8] = b"%!PS-AdobeFont";
const DOCUMENT_HEADER: &[u8] = b"%!PS-Adobe-";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Container {
    Sfnt,
    Woff,
    Woff2,
    Type1,
    Cff,
}

impl Container {
    fn of(bytes: &[u8]) -> Option<Self> {
        const TYPE1: [&[u8]; 2] = [FONT_HEADER, b"%!FontType"];
        match bytes.first_chunk::<4>()? {
            [0, 1, 0, 0] | b"true" | b"OTTO" | b"ttcf" => Some(Self::Sfnt),
            b"wOFF" => Some(Self::Woff),
            b"wOF2" => Some(Self::Woff2),
            [1, 0, 4, 1..=4] => Some(Self::Cff),
            start => {
                // A PFB file has a six-byte segment header before its text.
                let text = bytes.get(if start.starts_with(&[0x80, 1]) { 6 } else { 0 }..)?;
                (TYPE1.iter().any(|magic| text.starts_with(magic)) || is_font_resource(text))
                    .then_some(Self::Type1)
            }
        }
    }

    fn damaged(self) -> FontError {
        FontError::Damaged(match self {
            Self::Sfnt => "OpenType",
            Self::Woff => "WOFF",
            Self::Woff2 => "WOFF2",
            Self::Type1 => "Type 1",
            Self::Cff => "CFF",
        })
    }
}

/// Whether a PostScript file with the header of a document holds a Type 1 font and no page.
fn is_font_resource(text: &[u8]) -> bool {
    let holds = |word: &[u8]| text.windows(word.len()).any(|own| own == word);
    text.starts_with(DOCUMENT_HEADER) && holds(b"/FontType 1") && !holds(b"showpage")
}

/// Whether a WOFF or WOFF2 file has a block of metadata or of private data.
pub(super) fn has_metadata(bytes: &[u8]) -> bool {
    let lengths = match bytes.first_chunk() {
        Some(b"wOFF") => [28, 40],
        Some(b"wOF2") => [32, 44],
        _ => return false,
    };
    lengths.into_iter().any(|at| u32_at(bytes, at).is_some_and(|length| length > 0))
}

/// Whether `bytes` start like a font that [`read`](super::read()) supports.
pub(crate) fn is_font(bytes: &[u8]) -> bool {
    Container::of(bytes).is_some()
}

/// One face of a font file.
pub(super) struct Face {
    pub font: Font,
    /// Empty for Type 1 and bare CFF.
    pub tables: Tables,
    /// Set if the face was one of several and was not chosen.
    pub warning: Option<FontWarning>,
}

/// Opens face number `face`, or the first.
pub(super) fn open(bytes: &[u8], face: Option<u32>) -> Result<Face, FontError> {
    limits::check(bytes.len(), limits::INPUT_BYTES, "bytes")?;
    let container = Container::of(bytes).ok_or(FontError::Damaged("font"))?;
    let data = unpack(container, bytes)?;
    let faces = Format::new(&data).ok_or(container.damaged())?.num_fonts();
    let blob = skrifa::font::Blob::from(data.to_vec());
    let load = |index| Font::new(blob.clone(), index);

    let index = face.unwrap_or(0);
    if index >= faces {
        let describe = |index| format!("{index} ({})", face_name(load(index).as_ref()));
        let valid = (0..faces.min(LISTED_FACES)).map(describe).collect();
        return Err(FontError::UnknownFace { face: index, valid });
    }
    let tables = match container {
        Container::Type1 | Container::Cff => Tables::new(),
        _ => sfnt_tables(&data, index)?,
    };
    let font = load(index).ok_or(container.damaged())?;
    let warning = (face.is_none() && faces > 1)
        .then(|| FontWarning::FirstFaceUsed { faces, name: face_name(Some(&font)) });
    Ok(Face { font, tables, warning })
}

/// A name string in English, or else in the first language it has.
pub(super) fn name_string(font: &Font, id: NameId) -> Option<String> {
    let name = font.names().get(id)?.english_or_first()?.name();
    Some(name.chars().filter(|c| !c.is_control()).collect())
}

fn face_name(font: Option<&Font>) -> String {
    [NameId::FULL_NAME, NameId::POSTSCRIPT_NAME, NameId::FAMILY_NAME]
        .into_iter()
        .find_map(|id| name_string(font?, id))
        .unwrap_or_else(|| "unnamed".to_owned())
}

/// Undoes WOFF compression, and checks that the file is whole.
fn unpack(container: Container, bytes: &[u8]) -> Result<Cow<'_, [u8]>, FontError> {
    let inflated = match container {
        Container::Woff => {
            check_woff_length(bytes)?;
            check_woff_tables(bytes)?;
            guarded(|| wuff::decompress_woff1(bytes))
        }
        Container::Woff2 => {
            check_woff_length(bytes)?;
            guarded(|| wuff::decompress_woff2(bytes))
        }
        Container::Type1 if !type1_is_whole(bytes) => return Err(FontError::CutOff),
        Container::Type1 => Some(as_the_parser_expects(bytes)),
        _ => return Ok(Cow::Borrowed(bytes)),
    };
    inflated.map(Cow::Owned).ok_or(container.damaged())
}

fn as_the_parser_expects(type1: &[u8]) -> Vec<u8> {
    let mut bytes = type1.to_vec();
    // It loses the start of the hexadecimal part if lines end in a bare CR.
    if bytes.is_ascii() {
        bytes.iter_mut().filter(|byte| **byte == b'\r').for_each(|byte| *byte = b'\n');
    }
    // With its version, a document's header is as long as a font's.
    if let Some(start) = [0, 6].into_iter().find(|&at| bytes[at..].starts_with(DOCUMENT_HEADER)) {
        set(&mut bytes, start, FONT_HEADER);
    }
    bytes
}

/// Runs a WOFF coder, for which a panic is one more way to fail.
pub(super) fn guarded<E>(
    step: impl FnOnce() -> Result<Vec<u8>, E> + UnwindSafe,
) -> Option<Vec<u8>> {
    catch_unwind(step).ok()?.ok()
}

/// Checks the file length and the inflated size, which WOFF and WOFF2 declare alike.
fn check_woff_length(bytes: &[u8]) -> Result<(), FontError> {
    let field = |at| u32_at(bytes, at).map(|value| value as usize).ok_or(FontError::CutOff);
    if field(8)? > bytes.len() {
        return Err(FontError::CutOff);
    }
    Ok(limits::check(field(16)?, limits::INPUT_BYTES, "bytes once inflated")?)
}

/// The WOFF decoder reserves what each table declares, so the sum is checked first.
fn check_woff_tables(bytes: &[u8]) -> Result<(), FontError> {
    const HEADER: usize = 44;
    const ENTRY: usize = 20;
    let mut total = 0usize;
    for table in 0..usize::from(u16_at(bytes, 12).ok_or(FontError::CutOff)?) {
        let field = |at| u32_at(bytes, HEADER + table * ENTRY + at).ok_or(FontError::CutOff);
        let (packed, inflated) = (field(8)?, field(12)?);
        if packed > inflated {
            return Err(Container::Woff.damaged());
        }
        total = total.saturating_add(inflated as usize);
    }
    Ok(limits::check(total, limits::INPUT_BYTES, "bytes once inflated")?)
}

/// The Type 1 parser stops quietly where its data ends, so look for the font's last operator.
fn type1_is_whole(bytes: &[u8]) -> bool {
    const END: &[u8] = b"cleartomark";
    bytes.windows(END.len()).rev().any(|word| word == END)
}

fn sfnt_tables(data: &[u8], index: u32) -> Result<Tables, FontError> {
    let face = RawFace::parse(data, index).map_err(|_| FontError::CutOff)?;
    let mut tables = BTreeMap::new();
    let mut total = 0;
    for record in face.table_records {
        let table = data
            .get(record.offset as usize..)
            .and_then(|rest| rest.get(..record.length as usize))
            .ok_or(FontError::CutOff)?;
        // Records may overlap, so the sum can exceed the file.
        total += table.len();
        limits::check(total, limits::INPUT_BYTES, "bytes of tables")?;
        tables.entry(record.tag.to_bytes()).or_insert_with(|| table.to_vec());
    }
    Ok(tables)
}
