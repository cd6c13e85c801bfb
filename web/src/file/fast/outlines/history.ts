// Every segment so far, and the two that most likely foretell the next.
//
// Outlines repeat themselves: serifs, stems, and the two halves of a bowl. No pointer is stored.
// Both ends try the same few earlier places, and score each by the last two segments.

import { abs, bits, imul, max, min, sign } from "../../../numbers.ts";
import { context, slot } from "../alphabets.ts";
import { model } from "../stream.ts";
import { headingOf, Likeness, Match, type Segment, SegmentKind } from "./segment.ts";

export const TABLE_BITS = 13;

/**
 * What a place scores before it is compared: any place, each of the first four segments in a row
 * that a match got right, and mirror images about the last edge and about its end.
 */
const ANY_PLACE = 2;
const EACH_HIT = 6;
const MIRROR_IN_EDGE = 18;
const MIRROR_IN_POINT = 30;

/** What a bit of agreement scores in the last segment, and in the one before. */
const LAST_AGREES = 4;
const EARLIER_AGREES = 3;

/** The bits of agreement that a line loses against a curve. */
const OTHER_SHAPE = 10;

/** The score for standing at the same height, as the serifs of a font do. */
const SAME_HEIGHT = 18;

/** A chord that a match foretells. Until `addSigns`, it is only a size. */
export interface Guess {
  source: number;
  x: number;
  y: number;
  score: number;
  /** From 0, for no guess, to 5. */
  quality: number;
}

const NO_GUESS: Guess = { source: 0, x: 0, y: 0, score: 0, quality: 0 };

/** The best guess and the second best, whose sizes differ. */
export let best: Guess;
export let second: Guess;

export function forgetGuesses(): void {
  best = second = NO_GUESS;
}

/** Adds a segment that was read with the help of `guess`, and guesses the next: a move if this one `closes`. */
export function pushSegment(segment: Segment, guess: Guess, closes: boolean): void {
  const { segments, bySize, byOutline } = model;
  const { x, y, width, height } = segment;
  const index = segments.push(segment) - 1;
  const token = (segment.token = 9 * segment.kind + headingOf(x, y));
  let at = slot(context(0, min(width, height), max(width, height), +segment.isCurve), TABLE_BITS);
  const twin = bySize[at];
  bySize[at] = index;
  at = slot(context(segments[index - 1].token, token, 32 * bits(width) + bits(height), segment.toY), TABLE_BITS);
  const cousin = byOutline[at];
  byOutline[at] = index;
  const swapped = segments[twin].width === width ? 0 : Match.Swapped;
  const hasTwin = twin && !distance(segment, segments[twin], swapped);

  const miss = guess.score ? abs(x - guess.x) + abs(y - guess.y) : 1 << 29;
  segment.like = miss && hasTwin ? 8 * twin : guess.source;
  if (!miss) segment.likeness = Likeness.Same;
  else if (hasTwin) segment.likeness = Likeness.SameSize;
  else if (miss < (width + height) >> 1) segment.likeness = Likeness.Near;
  const hits = (model.hits = miss ? 0 : model.hits + 1);

  forgetGuesses();
  if (guess.score) consider(guess.source >> 3, guess.source & 3, ANY_PLACE + EACH_HIT * min(hits, 4), closes);
  // A match that has just been right is trusted, which saves most of the work in a repeat.
  if (!hits || !best.score) {
    consider(index, Match.Backward, MIRROR_IN_EDGE, closes);
    consider(index + 1, Match.Backward, MIRROR_IN_POINT, closes);
    if (hasTwin) {
      consider(twin, swapped, ANY_PLACE, closes);
      consider(twin, swapped | Match.Backward, ANY_PLACE, closes);
    }
    consider(cousin, 0, ANY_PLACE, closes);
  }
  if (best.score) addSigns(best);
  if (second.score) addSigns(second);
}

/** How far apart two sizes are, along the axes. */
const distance = ({ width, height }: Segment, other: Segment, swapped: number): number =>
  swapped
    ? abs(width - other.height) + abs(height - other.width)
    : abs(width - other.width) + abs(height - other.height);

function agreement(own: Segment, other: Segment, swapped: number): number {
  const miss = distance(own, other, swapped);
  return bits(own.width + own.height) - (miss ? bits(miss) : -1) - (own.isCurve === other.isCurve ? 0 : OTHER_SHAPE);
}

/** Tries the segment that follows, or precedes, the one `aligned` with the newest. */
function consider(aligned: number, turn: Match | 0, score: number, closes: boolean): void {
  if (aligned < 2) return;
  const { segments } = model;
  const newest = segments.length - 1;
  const way = turn & Match.Backward ? -1 : 1;
  const swapped = turn & Match.Swapped;
  const next = segments[aligned + way];
  if ((next.kind === SegmentKind.Move) !== closes) return;
  if (aligned < newest) {
    const last = segments[newest];
    score += LAST_AGREES * agreement(last, segments[aligned], swapped);
    if (last.kind < SegmentKind.Move)
      score += EARLIER_AGREES * agreement(segments[newest - 1], segments[aligned - way], swapped);
    if (!turn && last.toY === segments[aligned].toY) score += SAME_HEIGHT;
  }
  if (score > second.score) {
    const x = swapped ? next.height : next.width;
    const y = swapped ? next.width : next.height;
    const quality = score > 30 ? (score > 64 ? 5 : score > 44 ? 4 : 3) : score > 16 ? 2 : 1;
    const guess = { source: 8 * (aligned + way) + turn, x, y, score, quality };
    if (!best.score || x !== best.x || y !== best.y) second = score > best.score ? best : guess;
    if (score > best.score) best = guess;
  }
}

/** Flips a guess as the last two segments are flipped against those that they match. */
function addSigns(guess: Guess): void {
  const { segments } = model;
  const { source } = guess;
  const newest = segments.length - 1;
  const last = segments[newest];
  const way = source & Match.Backward ? -1 : 1;
  const swapped = source & Match.Swapped;
  const aligned = (source >> 3) - way;
  let x: number;
  let y: number;
  if (aligned >= newest) {
    x = (aligned > newest ? (last.kind & ~SegmentKind.Smooth) !== SegmentKind.EndsUpright : !last.y) ? 1 : -1;
    y = -x;
  } else {
    const before = segments[newest - 1];
    const first = segments[aligned];
    const other = segments[aligned - way];
    x = sign(imul(sign(last.x), swapped ? first.y : first.x) || imul(sign(before.x), swapped ? other.y : other.x));
    y = sign(imul(sign(last.y), swapped ? first.x : first.y) || imul(sign(before.y), swapped ? other.x : other.y));
    // Where a sign is unknown, the contour is taken to turn the way that its match does.
    const hand = swapped ? -way : way;
    x ||= imul(y, hand) || 1;
    y ||= x * hand;
  }
  const match = segments[source >> 3];
  // `imul` never gives -0, which would make engines store these fields as floats.
  guess.x = imul(x, swapped ? match.y : match.x);
  guess.y = imul(y, swapped ? match.x : match.y);
  if ((x === y) === !!swapped) guess.source += Match.Mirrored;
}

/** The kind of edge that a match foretells. A move counts as a line. */
export function foretoldKind(source: number): number {
  const { segments } = model;
  const index = source >> 3;
  const { kind } = segments[index];
  let shape = kind & SegmentKind.EndsUpright;
  let smooth = kind & SegmentKind.Smooth;
  if (source & Match.Backward) {
    // It ends where its match began, and begins where its match ended.
    const before = segments[index - 1];
    if (shape && smooth && before.kind < SegmentKind.Move) {
      shape =
        before.kind & SegmentKind.EndsUpright ||
        (before.y ? (before.x ? SegmentKind.Curve : SegmentKind.EndsUpright) : SegmentKind.EndsLevel);
    } else shape &&= SegmentKind.Curve;
    smooth = index + 1 < segments.length ? segments[index + 1].kind & SegmentKind.Smooth : SegmentKind.Smooth;
  }
  if (source & Match.Swapped && shape > SegmentKind.Curve) shape ^= SegmentKind.EndsLevel ^ SegmentKind.EndsUpright;
  return shape + smooth;
}
