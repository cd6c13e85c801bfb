//! Predicts the next edge from earlier edges that followed like ones: serifs, radicals, and the
//! other half of a symmetric shape. A match may run backwards, be mirrored or be turned.

use super::kind::{Axis, Joint, PolygonEdge, bits};
use crate::curve::outline::Node;
use crate::file::dense::entropy::hash;

/// How many edges back a candidate is compared.
const DEPTH: usize = 4;

const INDEX_BITS: u32 = 14;

/// A pointer that has been right this often in a row is followed without a search.
const SURE_RUN: u32 = 2;

/// How many earlier edges are tried under the exact key, and under the rough one.
const EXACT_TRIES: usize = 2;
const ROUGH_TRIES: usize = 3;

/// The score of a shape's own mirror image, and the bonus for a match at the same height.
const MIRROR_SCORE: i32 = 24;
const LEVEL_BONUS: i32 = 8;

/// An edge that has been coded, or the gap before a contour.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct HistoryEntry {
    pub edge: PolygonEdge,
    /// Where it ends; for a gap, where the contour after it starts.
    pub to: Node,
    pub is_gap: bool,
    /// Whether the turn from the chord to each end's direction, and the tension, are known yet.
    pub is_complete: bool,
    pub turns: [i16; 2],
    pub tension: i16,
    /// The entry before it under each of its two keys.
    earlier: [u32; 2],
}

/// A place in the history, and the way it is read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Pointer {
    index: u32,
    backwards: bool,
    /// Exchanges x and y.
    swapped: bool,
    /// Negates x and y, after the exchange.
    flipped: [bool; 2],
}

impl Pointer {
    /// Whether it reads backwards, is turned, and is mirrored, as a number below 8.
    pub fn manner(self) -> u32 {
        u32::from(self.backwards)
            + 2 * u32::from(self.swapped)
            + 4 * u32::from(self.flipped[0] | self.flipped[1])
    }
}

/// A prediction of the next edge.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Guess {
    pub pointer: Pointer,
    pub edge: PolygonEdge,
    /// Where the predicted edge ended, in its own outline.
    pub to: Node,
    /// From 0, for no guess, to 7.
    pub quality: u32,
    score: i32,
    /// How many edges in a row this pointer has foretold exactly.
    pub run: u32,
}

#[derive(Clone, Debug)]
pub(super) struct Matcher {
    /// Begins with [`DEPTH`] gaps, so that no comparison runs off its start.
    history: Vec<HistoryEntry>,
    /// The latest entry under each exact key and each rough key.
    latest: [Vec<u32>; 2],
    /// The two best guesses, the better first.
    pub guesses: [Guess; 2],
    /// The edges of the present contour so far.
    edges: usize,
    /// The gap before the previous contour, and an entry that the previous contour matched.
    previous: [u32; 2],
}

impl Matcher {
    pub fn new() -> Self {
        let gap = HistoryEntry { is_gap: true, ..HistoryEntry::default() };
        Self {
            history: vec![gap; DEPTH + 1],
            latest: [0; 2].map(|_| vec![0; 1 << INDEX_BITS]),
            guesses: [Guess::default(); 2],
            edges: 0,
            previous: [0; 2],
        }
    }

    /// The entries of the last `count` edges.
    pub fn recent(&mut self, count: usize) -> &mut [HistoryEntry] {
        let first = self.history.len() - count;
        &mut self.history[first..]
    }

    /// The gap after the contour that the last one resembled: what followed then may follow now.
    fn sequel(&self) -> Option<usize> {
        let from = self.previous[1] as usize;
        let ahead = self.history[from..].iter().take(256).position(|entry| entry.is_gap)?;
        (from > 0).then_some(from + ahead)
    }

    /// Where the next contour starts if history repeats itself.
    pub fn likely_start(&self) -> Option<Node> {
        let (then, now) = (&self.history[self.previous[1] as usize], self.history.last()?);
        Some(self.history[self.sequel()?].to + (now.to - then.to))
    }

    pub fn begin_contour(&mut self, start: Node) {
        let gap = self.history.len() as u32;
        let slot = slot(hash([start.y as u32, (start.x >> 3) as u32]));
        let same_start = std::mem::replace(&mut self.latest[0][slot], gap);
        let sources =
            [(self.sequel().unwrap_or(0) as u32, 2), (same_start, 3), (self.previous[0], 1)];
        self.history.push(HistoryEntry { to: start, is_gap: true, ..HistoryEntry::default() });
        (self.guesses, self.edges, self.previous) = ([Guess::default(); 2], 0, [gap, 0]);
        for (gap, score) in sources {
            if self.history[gap as usize].is_gap {
                self.offer(Pointer { index: gap + 1, ..Pointer::default() }, score, 0);
            }
        }
        self.guesses.iter_mut().for_each(|guess| guess.quality = guess.score as u32);
    }

    /// Records an edge and guesses the next. Returns the pointer that foretold it best, and how well.
    pub fn push(&mut self, edge: PolygonEdge, to: Node) -> (Pointer, u32) {
        let index = self.history.len() as u32;
        let before = self.history[index as usize - 1].edge;
        let keys = [exact_key(&edge), hash([rough_key(&before), rough_key(&edge)])];
        let earlier = [0, 1]
            .map(|table| std::mem::replace(&mut self.latest[table][slot(keys[table])], index));
        self.history.push(HistoryEntry { edge, to, earlier, ..HistoryEntry::default() });
        self.edges += 1;

        let old = std::mem::take(&mut self.guesses);
        let closeness = old.map(|guess| closeness(&guess, &edge));
        let best = usize::from(closeness[1] > closeness[0]);
        if edge.last {
            let pointer = old[best].pointer;
            self.previous[1] =
                if closeness[best] > 0 && !pointer.backwards { pointer.index } else { 0 };
        } else {
            self.guess_next(&old, earlier);
        }
        (old[best].pointer, closeness[best])
    }

    fn guess_next(&mut self, old: &[Guess; 2], earlier: [u32; 2]) {
        let index = self.history.len() as u32 - 1;
        let edge = self.history[index as usize].edge;
        for guess in old.iter().filter(|guess| guess.quality > 0) {
            let Pointer { index, backwards, swapped, .. } = guess.pointer;
            let run = if guess.edge.chord == edge.chord { guess.run + 1 } else { 0 };
            self.consider(index, backwards, swapped, run);
        }
        if self.guesses[0].run >= SURE_RUN {
            return;
        }
        // The shape may be symmetric about the middle of this edge, or about its end.
        self.consider(index, true, false, 0);
        self.consider(index + 1, true, false, 0);
        let [mut exact, mut rough] = earlier;
        for _ in 0..EXACT_TRIES {
            let entry = self.history[exact as usize];
            if entry.is_gap {
                break;
            }
            let swapped = entry.edge.chord.x.abs() != edge.chord.x.abs();
            self.consider(exact, false, swapped, 0);
            self.consider(exact, true, swapped, 0);
            exact = entry.earlier[0];
        }
        for _ in 0..ROUGH_TRIES {
            if rough == 0 {
                break;
            }
            self.consider(rough, false, false, 0);
            rough = self.history[rough as usize].earlier[1];
        }
    }

    /// Scores the idea that the entry `aligned` corresponds to the latest edge.
    fn consider(&mut self, aligned: u32, backwards: bool, swapped: bool, run: u32) {
        let (history, step) = (&self.history, if backwards { -1 } else { 1 });
        let next = aligned.wrapping_add_signed(step);
        if history.get(next as usize).is_none_or(|entry| entry.is_gap) {
            return;
        }
        let (mut score, mut agreement) = (4 * run.min(8) as i32, [0; 2]);
        for age in 0..DEPTH.min(self.edges) {
            let own = &history[history.len() - 1 - age].edge;
            let index = aligned.wrapping_add_signed(-step * age as i32) as usize;
            let Some(other) = history.get(index).filter(|entry| !entry.is_gap) else {
                break;
            };
            let chord = other.edge.chord;
            let chord = if swapped { [chord.y, chord.x] } else { [chord.x, chord.y] };
            let mut likeness = if own.curved == other.edge.curved { 0 } else { -6 };
            for (axis, (a, b)) in [own.chord.x, own.chord.y].into_iter().zip(chord).enumerate() {
                let sign = a.signum() * b.signum();
                agreement[axis] = if agreement[axis] == 0 { sign } else { agreement[axis] };
                let miss =
                    if sign * agreement[axis] < 0 { a.abs() + b.abs() } else { a.abs() - b.abs() };
                likeness += bits(a.abs() + b.abs()) as i32 - bits(miss) as i32 - 1
                    + 2 * i32::from(miss == 0);
            }
            score += likeness * [4, 3, 2, 2][age];
        }
        let is_own_mirror = aligned as usize + 1 >= history.len();
        let now = &history[history.len() - 1];
        if is_own_mirror {
            // An edge is always like itself, which proves nothing.
            score = MIRROR_SCORE;
            let chord = now.edge.chord;
            let across_x = if aligned as usize == history.len() {
                now.edge.axis != Axis::Y
            } else {
                chord.y == 0
            };
            agreement = if across_x { [1, -1] } else { [-1, 1] };
        } else if !backwards && !swapped && history[aligned as usize].to.y == now.to.y {
            score += LEVEL_BONUS;
        }
        // With no evidence, a backward match is taken for a mirror image and a forward one for a copy.
        let handedness = if backwards == swapped { 1 } else { -1 };
        let flipped = [0, 1].map(|axis| match agreement[axis] {
            0 => agreement[1 - axis] * handedness < 0,
            sign => sign < 0,
        });
        self.offer(Pointer { index: next, backwards, swapped, flipped }, score, run);
    }

    /// Keeps a pointer if it is one of the best two that guess differently.
    fn offer(&mut self, pointer: Pointer, score: i32, run: u32) {
        if score <= self.guesses[1].score {
            return;
        }
        let Some(entry) = self.read(pointer) else {
            return;
        };
        let quality =
            [25, 45, 65, 90, 120, 160].iter().filter(|&&bar| score >= bar).count() as u32 + 1;
        let guess = Guess { pointer, edge: entry.edge, to: entry.to, quality, score, run };
        let repeats_best =
            self.guesses[0].quality > 0 && self.guesses[0].edge.chord == guess.edge.chord;
        match (score > self.guesses[0].score, repeats_best) {
            (true, true) => self.guesses[0] = guess,
            (true, false) => self.guesses = [guess, self.guesses[0]],
            (false, false) => self.guesses[1] = guess,
            (false, true) => {}
        }
    }

    /// The edge under a pointer, as that pointer sees it.
    pub fn read(&self, pointer: Pointer) -> Option<HistoryEntry> {
        let index = pointer.index as usize;
        let mut entry = *self.history.get(index).filter(|entry| !entry.is_gap)?;
        let edge = &mut entry.edge;
        if pointer.backwards {
            let (before, after) = (&self.history[index - 1], self.history.get(index + 1));
            let level_line = Axis::of(
                Some(crate::curve::outline::Direction::of_chord(before.edge.chord)),
                before.edge.chord,
            );
            let start_axis = if before.edge.curved { before.edge.axis } else { level_line };
            let keeps_axis = edge.curved && edge.joint == Joint::Smooth && !before.is_gap;
            edge.axis = if keeps_axis { start_axis } else { Axis::Neither };
            edge.joint = after.map_or(Joint::Smooth, |after| after.edge.joint);
            edge.last = false;
            entry.to = before.to;
            entry.turns.reverse();
        }
        if pointer.swapped {
            edge.chord = Node::new(edge.chord.y, edge.chord.x);
            edge.axis = edge.axis.swapped();
        }
        let [x, y] = pointer.flipped.map(|flipped| if flipped { -1 } else { 1 });
        edge.chord = Node::new(x * edge.chord.x, y * edge.chord.y);
        if pointer.swapped ^ pointer.flipped[0] ^ pointer.flipped[1] {
            entry.turns = entry.turns.map(|turn| -turn);
        }
        Some(entry)
    }
}

/// How well a guess foretold an edge: 0 not at all, 3 exactly.
fn closeness(guess: &Guess, edge: &PolygonEdge) -> u32 {
    let miss = (guess.edge.chord - edge.chord).length();
    match miss {
        _ if guess.quality == 0 || guess.edge.curved != edge.curved => 0,
        0 => 3,
        1..=2 => 2,
        _ => u32::from(miss < edge.chord.length() / 2),
    }
}

fn slot(key: u32) -> usize {
    (key >> (32 - INDEX_BITS)) as usize
}

/// The same for an edge however it is mirrored, turned or reversed.
fn exact_key(edge: &PolygonEdge) -> u32 {
    let (x, y) = (edge.chord.x.unsigned_abs(), edge.chord.y.unsigned_abs());
    hash([x.min(y), x.max(y), edge.curved.into()])
}

/// The same for edges of a kind whose sides are within a factor of two or so.
fn rough_key(edge: &PolygonEdge) -> u32 {
    edge.token() + 256 * bits(edge.chord.x).max(2) + 8192 * bits(edge.chord.y).max(2)
}
