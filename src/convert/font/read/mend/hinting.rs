//! The settings that tell a rasteriser how to treat a font's instructions.

use crate::convert::font::fields::head;
use crate::restore::font::fields::{Tables, set_bits, words};

/// The flags of `head` that say: instructions depend on the size, sizes must be whole numbers of
/// pixels, and instructions may change advances.
const INSTRUCTED: u16 = 0b1_1100;

/// Flags of a [`gasp`](https://learn.microsoft.com/typography/opentype/spec/gasp) range.
const GRAYSCALE: u16 = 0x2;
const SYMMETRIC_SMOOTHING: u16 = 0x8;
/// Both kinds of grid fitting. Without them `prep` is not run.
const GRID_FIT: u16 = 0x5;

/// Removes `prep` and returns it, if all that it does is to turn dropout control on or off.
/// Unhinted fonts have such a program, and it names no point.
pub(in crate::convert::font::read) fn take_dropout_control(tables: &mut Tables) -> Option<Vec<u8>> {
    const NPUSHB: u8 = 0x40;
    const NPUSHW: u8 = 0x41;
    const SCANCTRL: u8 = 0x85;
    const SCANTYPE: u8 = 0x8D;
    const PUSHB: u8 = 0xB0;
    const PUSHW: u8 = 0xB8;
    let mut program = &tables.get(b"prep").filter(|prep| !prep.is_empty())?[..];
    while let [opcode, rest @ ..] = program {
        let operand_bytes = match *opcode {
            SCANCTRL | SCANTYPE => 0,
            NPUSHB => 1 + usize::from(*rest.first()?),
            NPUSHW => 1 + 2 * usize::from(*rest.first()?),
            PUSHB..PUSHW => usize::from(opcode - PUSHB + 1),
            PUSHW..0xC0 => 2 * usize::from(opcode - PUSHW + 1),
            _ => return None,
        };
        program = rest.get(operand_bytes..)?;
    }
    tables.remove(b"prep")
}

/// A hinted font may ask for black and white at the sizes that its hints were made for. Without
/// them it needs smoothing at every size.
pub(super) fn clear_settings(tables: &mut Tables, was_hinted: bool) {
    if let Some(table) = tables.get_mut(b"head") {
        set_bits(table, head::FLAGS, INSTRUCTED, 0);
    }
    let grid_fit = if tables.contains_key(b"prep") { GRID_FIT } else { 0 };
    if let Some(table) = tables.get_mut(b"gasp") {
        let is_smooth = |range: &[u8]| u16::from(range[3]) & GRAYSCALE != 0;
        if was_hinted || !table.chunks_exact(4).skip(1).all(is_smooth) {
            let (version, ranges) = (1, 1);
            *table = words([version, ranges, u16::MAX, GRAYSCALE | SYMMETRIC_SMOOTHING | grid_fit]);
        }
    }
}
