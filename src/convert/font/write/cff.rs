//! The `CFF` table (Adobe Technical Note 5176), without hints or subroutines.

use std::collections::{HashMap, HashSet};

use kurbo::{BezPath, Shape};
use skrifa::raw::ps::Sid;
use ttf_parser::name_id;

use super::charstring::{self, push_number};
use super::commonest;
use crate::convert::font::names;
use crate::convert::font::read::Notices;
use crate::file::document::{Body, Glyph, Typeface};
use crate::restore::font::composite::{self, Node};
use crate::restore::font::error::FontError;
use crate::restore::font::fields::words;
use crate::restore::font::metrics::Bounds;
use crate::restore::font::parallel::each_glyph;
use crate::restore::font::post::name_bytes;

const STANDARD_STRINGS: u16 = 391;
const LAST_STRING_ID: usize = 64_999;

const NOTICE: &[u8] = &[1];
const FONT_BBOX: &[u8] = &[5];
const CHARSET: &[u8] = &[15];
const CHARSTRINGS: &[u8] = &[17];
const PRIVATE: &[u8] = &[18];
const DEFAULT_WIDTH: &[u8] = &[20];
const NOMINAL_WIDTH: &[u8] = &[21];
const COPYRIGHT: &[u8] = &[12, 0];
const FONT_MATRIX: &[u8] = &[12, 7];
const ROS: &[u8] = &[12, 30];
const CID_COUNT: &[u8] = &[12, 34];
const FD_ARRAY: &[u8] = &[12, 36];
const FD_SELECT: &[u8] = &[12, 37];

/// The table, and the box of each glyph's ink. Components are written out.
pub(super) fn build(font: &Typeface<BezPath>) -> Result<(Vec<u8>, Vec<Option<Bounds>>), FontError> {
    let count = font.glyphs.len();
    let node = |glyph: &Glyph<BezPath>| match &glyph.body {
        Body::Outline(path) => Node::of(&glyph.body, path.elements().len(), 0),
        Body::Composite(_) | Body::Points(_) => Node::of(&glyph.body, 0, 0),
    };
    composite::expansions(&font.glyphs.iter().map(node).collect::<Vec<_>>())?;

    let widths = Widths::of(font);
    let glyphs = each_glyph(count, |id| {
        let parts = composite::flattened(font, id)?;
        let path = parts
            .iter()
            .flat_map(|&(transform, path)| path.iter().map(move |element| transform * element));
        charstring::encode(
            &turned_anticlockwise(path.collect()),
            widths.operand(font.glyphs[id].advance),
        )
        .map_err(|problem| FontError::glyph(id, problem))
    })?;
    let (charstrings, bounds): (Vec<_>, Vec<_>) = glyphs.into_iter().unzip();
    let name = names::string(&font.tables, name_id::POST_SCRIPT_NAME).unwrap_or_default();
    let mut charset = Charset::of(&font.glyph_names, count)?;
    let Notices { notice, copyright } = Notices::of(&font.tables);
    let mut notices = Vec::new();
    let copyright = if copyright == notice { String::new() } else { copyright };
    for (text, operator) in [(notice, NOTICE), (copyright, COPYRIGHT)] {
        let id = usize::from(STANDARD_STRINGS) + charset.strings.len();
        if !text.is_empty() && id <= LAST_STRING_ID {
            notices.extend(numbers(&[id as i32], operator));
            charset.strings.push(text.into_bytes());
        }
    }
    let parts = Parts {
        name: names::postscript_name(&name),
        units_per_em: font.units_per_em,
        bounds: Bounds::around(&bounds).unwrap_or_default(),
        charset,
        notices,
        charstrings: index(&charstrings),
        private: widths.dictionary(),
    };
    Ok((parts.assemble(), bounds))
}

/// The path with its outer contours turning as PostScript expects. They enclose the most, so the
/// sign of the whole area tells which way they turn.
fn turned_anticlockwise(path: BezPath) -> BezPath {
    if path.area() < 0.0 { path.reverse_subpaths() } else { path }
}

/// A charstring gives its advance as a difference from `nominal`, or not at all for `default`.
struct Widths {
    default: i32,
    nominal: i32,
}

impl Widths {
    fn of<O>(font: &Typeface<O>) -> Self {
        let advances = || font.glyphs.iter().map(|glyph| glyph.advance);
        let default = i32::from(commonest(advances()));
        let widest = i32::from(advances().max().unwrap_or(0));
        // Every difference must fit in 16 bits.
        let nominal = default.clamp(widest - i32::from(i16::MAX), -i32::from(i16::MIN));
        Self { default, nominal }
    }

    fn operand(&self, advance: u16) -> Option<i16> {
        let advance = i32::from(advance);
        (advance != self.default).then_some((advance - self.nominal) as i16)
    }

    fn dictionary(&self) -> Vec<u8> {
        [numbers(&[self.default], DEFAULT_WIDTH), numbers(&[self.nominal], NOMINAL_WIDTH)].concat()
    }
}

/// What each glyph after `.notdef` is called.
struct Charset {
    /// CIDs or string ids.
    ids: Vec<u16>,
    strings: Vec<Vec<u8>>,
    cid_keyed: bool,
}

impl Charset {
    fn of(names: &[String], glyph_count: usize) -> Result<Self, FontError> {
        let by_cid =
            |ids| Self { ids, strings: vec![b"Adobe".into(), b"Identity".into()], cid_keyed: true };
        if let Some(cids) = cids(names) {
            return Ok(by_cid(cids));
        }
        if names.is_empty() || names.len() + usize::from(STANDARD_STRINGS) > LAST_STRING_ID {
            return Ok(by_cid((1..glyph_count as u16).collect()));
        }
        let standard = |id| Some((Sid::new(id).resolve_standard().ok()?.to_vec(), id));
        let mut known: HashMap<_, _> = (0..STANDARD_STRINGS).filter_map(standard).collect();
        let mut charset = Self { ids: Vec::new(), strings: Vec::new(), cid_keyed: false };
        for (glyph, name) in names.iter().enumerate().skip(1) {
            // Unlike `post`, a charset must tell all glyphs apart.
            let mut name = name_bytes(glyph, name)?;
            let is_taken = |id: &u16| *id == 0;
            while name.is_empty() || known.get(&name).is_some_and(is_taken) {
                name.extend(format!("_{glyph}").bytes());
            }
            let id = known.insert(name.clone(), 0).unwrap_or_else(|| {
                charset.strings.push(name);
                STANDARD_STRINGS + charset.strings.len() as u16 - 1
            });
            charset.ids.push(id);
        }
        Ok(charset)
    }

    /// The shorter of a plain list (format 0) and a list of ranges (format 2).
    fn to_bytes(&self) -> Vec<u8> {
        let ranges: Vec<_> = self.ids.chunk_by(|a, b| a.checked_add(1) == Some(*b)).collect();
        if 2 * ranges.len() < self.ids.len() {
            [vec![2], words(ranges.iter().flat_map(|range| [range[0], range.len() as u16 - 1]))]
                .concat()
        } else {
            [vec![0], words(self.ids.iter().copied())].concat()
        }
    }
}

/// The CIDs, if every glyph after the first has a different name like `cid00042`.
fn cids(names: &[String]) -> Option<Vec<u16>> {
    let mut seen = HashSet::from([0]);
    let cid = |name: &String| {
        let cid: u16 = name.strip_prefix("cid")?.parse().ok()?;
        (*name == format!("cid{cid:05}") && seen.insert(cid)).then_some(cid)
    };
    names.get(1..).filter(|rest| !rest.is_empty())?.iter().map(cid).collect()
}

/// The pieces of the table, before their offsets are known.
struct Parts {
    name: String,
    units_per_em: u16,
    bounds: Bounds,
    charset: Charset,
    /// Entries of the top dictionary.
    notices: Vec<u8>,
    charstrings: Vec<u8>,
    private: Vec<u8>,
}

impl Parts {
    fn assemble(&self) -> Vec<u8> {
        // Offsets have a fixed width, so a trial with any start gives the true one.
        let start = self.lay_out(0).0.len();
        let (front, back) = self.lay_out(start);
        [front, back].concat()
    }

    /// The header and its four indexes, and the data that they point to, which begins at `start`.
    fn lay_out(&self, start: usize) -> (Vec<u8>, Vec<u8>) {
        let mut back = Vec::new();
        let mut append = |data: &[u8]| {
            back.extend_from_slice(data);
            start + back.len() - data.len()
        };
        let mut top = self.description();
        top.extend(offsets(&[append(&self.charset.to_bytes())], CHARSET));
        top.extend(offsets(&[append(&self.charstrings)], CHARSTRINGS));
        let private = offsets(&[self.private.len(), append(&self.private)], PRIVATE);
        if self.charset.cid_keyed {
            // Format 3, with one range that gives every glyph the only font dictionary.
            let [high, low] = (self.charset.ids.len() as u16 + 1).to_be_bytes();
            top.extend(offsets(&[append(&[3, 0, 1, 0, 0, 0, high, low])], FD_SELECT));
            top.extend(offsets(&[append(&index(&[private]))], FD_ARRAY));
        } else {
            top.extend(private);
        }
        let header = vec![1, 0, 4, 4];
        let global_subroutines = index::<&[u8]>(&[]);
        let front = [
            header,
            index(&[&self.name]),
            index(&[top]),
            index(&self.charset.strings),
            global_subroutines,
        ];
        (front.concat(), back)
    }

    /// The entries of the top dictionary that hold no offset.
    fn description(&self) -> Vec<u8> {
        let mut top = Vec::new();
        if self.charset.cid_keyed {
            let registry = i32::from(STANDARD_STRINGS);
            let highest = self.charset.ids.iter().copied().max().unwrap_or(0);
            top.extend(numbers(&[registry, registry + 1, 0], ROS));
            top.extend(numbers(&[i32::from(highest) + 1], CID_COUNT));
        }
        top.extend(&self.notices);
        if self.units_per_em != 1000 {
            let scale = 1.0 / f64::from(self.units_per_em);
            top.extend([scale, 0.0, 0.0, scale, 0.0, 0.0].into_iter().flat_map(real));
            top.extend(FONT_MATRIX);
        }
        top.extend(numbers(&self.bounds.sides().map(i32::from), FONT_BBOX));
        top
    }
}

/// A dictionary entry of integers in their shortest form.
fn numbers(operands: &[i32], operator: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::new();
    for &operand in operands {
        match i16::try_from(operand) {
            Ok(short) => push_number(&mut bytes, short),
            Err(_) => bytes.extend(long(operand as u32)),
        }
    }
    [&bytes, operator].concat()
}

/// A dictionary entry of integers in their five-byte form.
fn offsets(operands: &[usize], operator: &[u8]) -> Vec<u8> {
    operands
        .iter()
        .flat_map(|&operand| long(operand as u32))
        .chain(operator.iter().copied())
        .collect()
}

fn long(value: u32) -> impl Iterator<Item = u8> {
    [29].into_iter().chain(value.to_be_bytes())
}

/// A number from 0 to 1 as decimal digits, two to a byte.
fn real(value: f64) -> Vec<u8> {
    const POINT: u8 = 0xA;
    const END: u8 = 0xF;
    let text = format!("{value:.12}");
    let digits = text.trim_end_matches('0').trim_end_matches('.').bytes();
    let mut nibbles: Vec<_> = digits.map(|c| if c == b'.' { POINT } else { c - b'0' }).collect();
    nibbles.resize((nibbles.len() + 1).next_multiple_of(2), END);
    [30].into_iter().chain(nibbles.chunks(2).map(|pair| pair[0] << 4 | pair[1])).collect()
}

/// An INDEX: a count, the offsets of the items, and the items.
fn index<T: AsRef<[u8]>>(items: &[T]) -> Vec<u8> {
    let mut bytes = words([items.len() as u16]);
    if items.is_empty() {
        return bytes;
    }
    let mut offsets = vec![1u32];
    let mut end = 1;
    for item in items {
        end += item.as_ref().len() as u32;
        offsets.push(end);
    }
    let unused = end.leading_zeros() as usize / 8;
    bytes.push(4 - unused as u8);
    bytes.extend(offsets.iter().flat_map(|offset| offset.to_be_bytes().into_iter().skip(unused)));
    bytes.extend(items.iter().flat_map(AsRef::as_ref));
    bytes
}
