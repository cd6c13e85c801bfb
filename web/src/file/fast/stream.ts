// The stream that is being read: its range decoder and its model.
//
// They are variables of the module, not fields of an object, because a page runs this code only
// once, mostly in the interpreter, where each look-up counts.

import { check } from "../../errors.ts";
import type { Model } from "./model.ts";

const FULL_RANGE = 1 << 30;

/** A byte is shifted in whenever the range falls below this. */
const MIN_RANGE = 1 << 22;

/** The offset is this many bytes wide. No encoder leaves out more from the end of a stream. */
const WINDOW = 4;

export let model: Model;
/** The stream, and the zeros that follow it. */
let bytes: Uint8Array;
let position: number;
/** How far the coded number lies above the bottom of the range. */
let offset: number;
let range: number;
/** The part of the range that a weight of 1 has. */
let unit: number;
/** How many more points the stream may hold. */
let budget: number;

/** The weights that `choose` picks among. */
export const weights = new Int32Array(256);

/** Turns to a stream that may hold so many points. */
export function begin(stream: Uint8Array, own: Model, points: number): void {
  [bytes, model, budget, position, offset, range] = [
    new Uint8Array(stream.length + WINDOW),
    own,
    points,
    0,
    0,
    FULL_RANGE,
  ];
  bytes.set(stream);
  while (position < WINDOW) shiftIn();
}

/** Returns a function that turns back to this place in this stream. */
export function suspend(): () => void {
  const saved = [bytes, model, budget, position, offset, range] as const;
  return () => {
    [bytes, model, budget, position, offset, range] = saved;
  };
}

export function spend(points: number): void {
  budget -= points;
  check(budget >= 0);
}

function shiftIn(): void {
  check(position < bytes.length);
  offset = (offset << 8) | bytes[position++];
}

/** Where the coded number lies among weights whose sum is `total`. `narrow` must follow. */
export function locate(total: number): number {
  unit = (range / total) | 0;
  const target = ((offset >>> 0) / unit) | 0;
  if (target >= total) check(false);
  return target;
}

/** Takes the symbol that has this weight, above those whose weights sum to `below`. */
export function narrow(below: number, weight: number): void {
  offset -= below * unit;
  for (range = weight * unit; range < MIN_RANGE; range <<= 8) shiftIn();
}

/** A number below `count`, all being equally likely. */
export function uniform(count: number): number {
  const value = locate(count);
  narrow(value, 1);
  return value;
}

/** Sets so many `weights` to `least` plus the counts from `at` on, or back. Returns their sum. */
export function weigh(counts: Uint16Array, at: number, way: number, width: number, least: number): number {
  let total = 0;
  for (let place = 0; place < width; place++, at += way) total += weights[place] = least + counts[at];
  return total;
}

/** A place in `weights`, whose sum is `total`. */
export function choose(total: number): number {
  const target = locate(total);
  let place = 0;
  let above = weights[0];
  while (above <= target) above += weights[++place];
  narrow(above - weights[place], weights[place]);
  return place;
}
