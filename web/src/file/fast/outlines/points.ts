// The first pass over a contour: the chord and the kind of each segment.

import { abs, clamp, imul, min, sign } from "../../../numbers.ts";
import { Alphabet, BASE, context } from "../alphabets.ts";
import { classOf, Field, number, symbol } from "../channel.ts";
import { model } from "../stream.ts";
import { forgetRecent, note, REACH, readLength } from "./coordinates.ts";
import { best, foretoldKind, forgetGuesses, type Guess, pushSegment, second } from "./history.ts";
import { headingOf, isCurveKind, Match, newSegment, SegmentKind } from "./segment.ts";
import type { WholeUnits } from "./units.ts";

/** The symbols of `Alphabet.Source`. The last closes a contour, or ends an open one. */
const enum Source {
  Spelt,
  BestGuess,
  SecondGuess,
  Last,
}

/** What the next segment is to be. */
export const enum Expected {
  Move,
  Open,
  /** One of the first two edges of a closed contour, or a later one. */
  EarlyClosed,
  Closed,
}

/** The size class that stands for all sides from `REACH` on. */
const LONG = 20;

/** How much the best guess's heading is favoured, by its quality. */
const HEADING_FAVOUR = [0, 1, 1, 9, 30, 50];

/** How much a guess's kind and size class are favoured, by the trust in it. */
const KIND_FAVOUR = [0, 2, 24];
const SIDE_FAVOUR = [0, 5, 23, 30];

/** The second guess's quality, in fewer classes. */
const SECOND_QUALITY = [0, 1, 1, 2, 2, 3];

/** Tokens are below this. */
const TOKENS = 81;

let penX: number;
let penY: number;

/** The segment that is being read, and the guess that helps with it. */
let chordX: number;
let chordY: number;
let kind: number;
let guess: Guess;

/** Says that the next outline is not drawn beside the last. */
export function beginSpace(units?: WholeUnits): void {
  forgetRecent(units);
  forgetGuesses();
  penX = penY = 0;
}

const foretells = (own: Guess, x: number, y: number): boolean => own.score > 0 && own.x === x && own.y === y;

/** Reads a segment of the contour that began at a start, and tells whether it has ended. */
export function readSegment(expected: Expected, startX: number, startY: number): boolean {
  const { segments, hits } = model;
  const { token } = segments[segments.length - 1];
  const homeX = expected > Expected.Open ? startX - penX : 0;
  const homeY = expected > Expected.Open ? startY - penY : 0;
  const secondIsHome = foretells(second, homeX, homeY);
  let situation: number = expected;
  if (expected === Expected.Closed && !secondIsHome && !foretells(best, homeX, homeY))
    situation = homeX && homeY ? 4 : 5;
  const trust = 8 * best.quality + 2 * SECOND_QUALITY[second.quality] + (hits && 1);
  const narrow = context(token, headingOf(homeX, homeY), best.quality >> 1, situation);
  const source: Source = symbol(Alphabet.Source, 6 * trust + situation, narrow);
  const isLast = source === Source.Last;
  if (isLast && expected === Expected.Open) {
    forgetGuesses();
    return true;
  }
  kind = SegmentKind.Move;
  if (source) {
    guess = source === Source.SecondGuess || (isLast && secondIsHome) ? second : best;
    chordX = isLast ? homeX : guess.x;
    chordY = isLast ? homeY : guess.y;
    if (expected && foretells(guess, chordX, chordY)) {
      const row = TOKENS + 2 * foretoldKind(guess.source) + (guess.source & Match.Backward);
      kind = symbol(Alphabet.Kind, row, context(0, row, token, headingOf(chordX, chordY)));
    } else if (expected) readKind(0, 0);
  } else spell(expected);
  penX += chordX;
  penY += chordY;
  if (chordX || !expected) note(0, penX);
  if (chordY || !expected) note(1, penY);
  pushSegment(newSegment(chordX, chordY, penX, penY, kind), guess, isLast && expected > Expected.Move);
  return isLast;
}

/** Along an axis an edge stands still, goes on as the last one did, or sets out anew. */
const change = (own: number, last: number): number => own && (sign(own) === sign(last) ? 1 : 2);

/** Reads the kind of an edge, once the signs of its chord are known. */
function readKind(favourite: number, quarters: number): void {
  const { segments } = model;
  const last = segments[segments.length - 1];
  const row = 9 * last.kind + 3 * change(chordX, last.x) + change(chordY, last.y);
  const narrow = context(0, segments[segments.length - 2].token, last.token, headingOf(chordX, chordY));
  kind = symbol(Alphabet.Kind, row, narrow, favourite, quarters);
}

/** Reads a chord that no guess foretold: its heading, the kind, and its two sides. */
function spell(expected: Expected): void {
  const { segments } = model;
  const last = segments[segments.length - 1].token;
  // The first move in a space is made from the origin.
  const isFirst = !penX && !penY;
  const bestHeading = headingOf(best.x, best.y);
  // No edge has an empty chord in practice, so a later move takes that row.
  const row = expected ? last : isFirst ? TOKENS : 4;
  const narrow = expected ? segments[segments.length - 2].token * BASE + last : isFirst ? TOKENS : last * BASE + TOKENS;
  const heading = symbol(Alphabet.Heading, row, narrow, bestHeading, HEADING_FAVOUR[best.quality]);
  chordX = heading < 3 ? -1 : heading < 6 ? 0 : 1;
  chordY = (heading % 3) - 1;
  let trust = 0;
  guess = best;
  if (best.score && heading === bestHeading) trust = best.quality > 2 ? 2 : 1;
  else if (second.score && heading === headingOf(second.x, second.y)) {
    guess = second;
    trust = 1;
  }
  if (expected) {
    const foretold = foretoldKind(guess.source);
    readKind(foretold, KIND_FAVOUR[trust]);
    if (isCurveKind(foretold) !== isCurveKind(kind)) trust = 0;
  }

  // The side across an extreme is the surer one, so it goes first.
  const firstAxis = kind >> 1 === SegmentKind.EndsUpright >> 1 ? 0 : 1;
  const isSlanted = chordX && chordY;
  for (let turn = 0, other = 0; turn < 2; turn++) {
    const axis = firstAxis ^ turn;
    const way = axis ? chordY : chordX;
    if (!way) continue;
    let role = kind;
    if (!expected) role = isFirst ? 7 : 6;
    else if (kind >= SegmentKind.EndsLevel) role = 5 - turn;
    else if (kind < SegmentKind.Curve) role = isSlanted ? 1 : 0;
    const company = other ? clamp((other + 1) >> 1, 2, 9) : isSlanted ? 0 : 1;
    const hint = other ? TOKENS + other : axis ? context(0, 0, penY >>> 3, way + 1) : last;
    const guessed = abs(axis ? guess.y : guess.x);
    const sizeClass = symbol(
      Alphabet.Side,
      10 * role + company,
      context(0, hint, role, axis),
      min(classOf(guessed), LONG),
      SIDE_FAVOUR[trust],
    );
    const length =
      sizeClass < LONG
        ? readLength(sizeClass, axis, axis ? penY : penX, way, guessed, trust)
        : REACH + number(Field.Excess, 1);
    // The other side's guess is as good as this one proved.
    trust &&= abs(length - guessed) < 4 ? 3 : 1;
    other = classOf(length);
    if (axis) chordY = imul(way, length);
    else chordX = imul(way, length);
  }
}
