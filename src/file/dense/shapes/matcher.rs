//! Predicts the next edge from earlier edges that followed like ones: serifs, radicals, and the
//! other half of a symmetric shape. A match may run backwards, be mirrored or be turned.

use super::edge::{Axis, PolygonEdge, bits};
use super::history::{HistoryEntry, Pointer};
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

// A score is about four times the bits that the last few edges would have saved by the match.

/// How much each edge counts, the latest first.
const AGE_WEIGHTS: [i32; DEPTH] = [4, 3, 2, 2];

/// For each edge of a run of exact predictions, up to the longest that counts.
const RUN_BONUS: i32 = 4;
const LONGEST_RUN: u32 = 8;

/// For a line that is matched with a curve, before it is weighted.
const OTHER_KIND_PENALTY: i32 = 6;

/// For a match at the same height, as the serifs of two letters are.
const LEVEL_BONUS: i32 = 8;

/// The score of a shape's own mirror image: just short of a quality of 2.
const MIRROR_SCORE: i32 = 24;

/// The least score of each quality from 2 up.
const QUALITY_BARS: [i32; 6] = [25, 45, 65, 90, 120, 160];

/// How far ahead the end of a matched contour is sought, in entries.
const LONGEST_SEQUEL: usize = 256;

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
    /// The gap before the previous contour.
    last_gap: u32,
    /// An entry that the previous contour's last edge matched, or 0.
    resembled: u32,
}

impl Matcher {
    pub fn new() -> Self {
        let gap = HistoryEntry { is_gap: true, ..HistoryEntry::default() };
        Self {
            history: vec![gap; DEPTH + 1],
            latest: [0; 2].map(|_| vec![0; 1 << INDEX_BITS]),
            guesses: [Guess::default(); 2],
            edges: 0,
            last_gap: 0,
            resembled: 0,
        }
    }

    /// The entries of the last `count` edges.
    pub fn recent(&mut self, count: usize) -> &mut [HistoryEntry] {
        let first = self.history.len() - count;
        &mut self.history[first..]
    }

    /// The gap after the contour that the last one resembled: what followed then may follow now.
    fn sequel(&self) -> Option<usize> {
        let from = self.resembled as usize;
        let ahead =
            self.history[from..].iter().take(LONGEST_SEQUEL).position(|entry| entry.is_gap)?;
        (from > 0).then_some(from + ahead)
    }

    /// Where the next contour starts if history repeats itself.
    pub fn likely_start(&self) -> Option<Node> {
        let (then, now) = (&self.history[self.resembled as usize], self.history.last()?);
        Some(self.history[self.sequel()?].to + (now.to - then.to))
    }

    pub fn begin_contour(&mut self, start: Node) {
        let gap = self.history.len() as u32;
        let slot = slot(hash([start.y as u32, (start.x >> 3) as u32]));
        let same_start = std::mem::replace(&mut self.latest[0][slot], gap);
        // With no edge to compare yet, each source of a guess has a fixed quality.
        let sources = [(self.sequel().unwrap_or(0) as u32, 2), (same_start, 3), (self.last_gap, 1)];
        self.history.push(HistoryEntry { to: start, is_gap: true, ..HistoryEntry::default() });
        (self.guesses, self.edges) = ([Guess::default(); 2], 0);
        (self.last_gap, self.resembled) = (gap, 0);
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
            self.resembled =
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
        // `agreement` is -1 on an axis that the match mirrors, 1 on one that it keeps, else 0.
        let (mut score, mut agreement) = (RUN_BONUS * run.min(LONGEST_RUN) as i32, [0; 2]);
        for age in 0..DEPTH.min(self.edges) {
            let own = &history[history.len() - 1 - age].edge;
            let index = aligned.wrapping_add_signed(-step * age as i32) as usize;
            let Some(other) = history.get(index).filter(|entry| !entry.is_gap) else {
                break;
            };
            let chord = other.edge.chord;
            let chord = if swapped { [chord.y, chord.x] } else { [chord.x, chord.y] };
            let mut likeness =
                if own.curved == other.edge.curved { 0 } else { -OTHER_KIND_PENALTY };
            for (axis, (a, b)) in [own.chord.x, own.chord.y].into_iter().zip(chord).enumerate() {
                let sign = a.signum() * b.signum();
                agreement[axis] = if agreement[axis] == 0 { sign } else { agreement[axis] };
                let miss =
                    if sign * agreement[axis] < 0 { a.abs() + b.abs() } else { a.abs() - b.abs() };
                // The leading bits that the two sides share, and more if they are equal.
                likeness += bits(a.abs() + b.abs()) as i32 - bits(miss) as i32 - 1
                    + 2 * i32::from(miss == 0);
            }
            score += likeness * AGE_WEIGHTS[age];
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
        let quality = QUALITY_BARS.iter().filter(|&&bar| score >= bar).count() as u32 + 1;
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
        pointer.read(&self.history)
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
