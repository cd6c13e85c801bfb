// Which coordinates are likely: those met often, those met just now, and whole units.

import { classOf, classStart, classWidth } from "../channel.ts";
import { choose, model, weigh, weights } from "../stream.ts";
import type { WholeUnits } from "./units.ts";

/** A side below this is weighted by where it would end. */
export const REACH = 1024;

/**
 * Coordinates are told apart modulo this. A side's reach is spare at each end, so that the
 * coordinates of a class always lie side by side.
 */
const PERIOD = 4096;
export const AXIS_LENGTH = PERIOD + 2 * REACH;

/** The weight of a coordinate that has not been met. */
const UNSEEN = 24;

/** What the popularity of an x, and of a y, tends to. Heights recur from glyph to glyph. */
const MOST_POPULAR_X = 68;
const MOST_POPULAR_Y = 218;

/** One of the last few coordinates weighs so many times its popularity, and so much more. */
export const RECENT = 32;
const RECENT_FACTOR = 9;
const RECENT_BONUS = 62;

/**
 * By how far a guess is trusted: the quarters by which the weight of the guessed side grows, and
 * the eighths for its neighbours. Sides two away get half of that.
 */
const GUESSED = [0, 5, 34, 42];
const NEXT_TO_GUESSED = [0, 21, 42, 96];

let units: WholeUnits | undefined;

const placeOf = (axis: number, coordinate: number): number =>
  axis * AXIS_LENGTH + REACH + ((coordinate + REACH) & (PERIOD - 1));

export function note(axis: number, coordinate: number): void {
  const { popularity, recentWeights, recent } = model;
  const place = placeOf(axis, coordinate);
  if (recentWeights[place] === popularity[place]) {
    const newest = (model.newest = (model.newest + 1) % RECENT);
    recentWeights[recent[newest]] = popularity[recent[newest]];
    recent[newest] = place;
  }
  popularity[place] += ((axis ? MOST_POPULAR_Y : MOST_POPULAR_X) - popularity[place]) >> 4;
  recentWeights[place] = RECENT_FACTOR * popularity[place] + RECENT_BONUS;
}

export function forgetRecent(own?: WholeUnits): void {
  const { popularity, recentWeights, recent } = model;
  for (let index = 0; index < RECENT; index++) recentWeights[recent[index]] = popularity[recent[index]];
  recent.fill(0);
  units = own;
}

/** The length of a side in this size class, which goes one `way` from a coordinate. */
export function readLength(
  sizeClass: number,
  axis: number,
  from: number,
  way: number,
  guess: number,
  trust: number,
): number {
  if (sizeClass < 4) return sizeClass;
  const width = classWidth(sizeClass);
  const first = classStart(sizeClass);
  let total = weigh(model.recentWeights, placeOf(axis, from) + way * first, way, width, UNSEEN);
  if (units) total += units.favour(-way * from - first, width);
  if (trust && classOf(guess) === sizeClass) {
    for (let away = -2, place = guess - first - 2; away < 3; away++, place++) {
      if (place < 0 || place >= width) continue;
      const eighths = away ? NEXT_TO_GUESSED[trust] >> (~away & 1) : 2 * GUESSED[trust];
      const bonus = (weights[place] * eighths) >> 3;
      weights[place] += bonus;
      total += bonus;
    }
  }
  const place = choose(total);
  units?.learn(place);
  return first + place;
}
