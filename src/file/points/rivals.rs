//! Further guesses at a difference, from points that were only roughly alike. The dense model mixes
//! them in as contexts.

use super::symbols::{Memory, class, digits, key};
use super::tracks::{Role, Track};

pub(crate) const RIVALS: usize = 5;

/// For an anchor, so many of the keys stand for a place, and remember a whole delta.
const PLACES: usize = 2;

/// What one row has to go by.
#[derive(Default)]
pub(super) struct Rivals {
    keys: [u32; RIVALS],
    /// The last anchor's difference and the last control's, times their signs.
    last: [i32; 2],
}

impl Rivals {
    /// `stretch` is how far the track's anchors move apart, and `earlier` its difference in the
    /// set before.
    pub fn turn_to(&mut self, track: &Track, context: u32, stretch: u32, earlier: Option<i32>) {
        let (role, sign, size) = (track.role as u32, track.sign(), track.size.unsigned_abs());
        let ([at, normal], is_control) = (track.place_and_normal, track.visit.is_control());
        let [after_anchor, after_control] = self.last.map(i32::cast_unsigned);
        let earlier = earlier.map_or(self.last[usize::from(is_control)], |own| own * sign);
        let [first, second] = match is_control {
            false => [[(at >> 5) as u32, normal.signum() as u32], [(at >> 2) as u32, 0]],
            true => [[after_control, class(size) / 2], [after_anchor, digits(track.size)]],
        };
        let parts = [
            first,
            second,
            [class(size), ((track.geometry[1] * sign) >> 6) as u32],
            [earlier as u32, digits(track.size)],
            [size / 4, stretch / 4],
        ];
        self.keys = std::array::from_fn(|index| {
            let kind = if index < PLACES { is_control.into() } else { role };
            key([index as u32, kind, context, parts[index][0], parts[index][1]])
        });
    }

    pub fn guesses(&self, memory: &Memory, track: &Track, suggested: i32) -> [Option<i32>; RIVALS] {
        std::array::from_fn(|index| {
            let found = memory.get(self.keys[index])?;
            Some(if is_place(index, track) { found - suggested } else { found * track.sign() })
        })
    }

    pub fn learn(&mut self, memory: &mut Memory, track: &Track, delta: i32, difference: i32) {
        let outwards = difference * track.sign();
        for (index, &key) in self.keys.iter().enumerate() {
            memory.set(key, if is_place(index, track) { delta } else { outwards });
        }
        if track.role != Role::Level {
            self.last[usize::from(track.visit.is_control())] = outwards;
        }
    }
}

fn is_place(index: usize, track: &Track) -> bool {
    index < PLACES && !track.visit.is_control()
}
