// The 4,096 directions in which a run may end, counted from the x axis towards the y axis.

import { abs, floor, max, min, nearest, sqrt } from "../numbers.ts";

export const TURN = 4096;
export const QUARTER = 1024;

/** Stands for a direction where a run goes on through a point. */
export const NO_DIRECTION = -1;

/** Slopes from 0 to 1 are told apart in this many parts. */
const SLOPES = 4096;

/** A unit vector. It has its own fields, so that engines keep those of points as integers. */
export interface Unit {
  cosine: number;
  sine: number;
}

const units: Unit[] = Array(TURN);

/** The direction of a straight edge. */
export function directionOf(x: number, y: number): number {
  const high = max(abs(x), abs(y), 1);
  const slope = floor((min(abs(x), abs(y)) * SLOPES + (high >> 1)) / high);
  // No slope comes near a half way between directions, so the last bits of `atan` do not matter.
  let angle = nearest((Math.atan(slope / SLOPES) * TURN) / 2 / Math.PI);
  if (abs(y) > abs(x)) angle = QUARTER - angle;
  if (x < 0) angle = TURN / 2 - angle;
  return (y < 0 ? TURN - angle : angle) & (TURN - 1);
}

/** Bisection needs only `sqrt`, which all engines round alike. */
export function unitOf(direction: number): Unit {
  if (!units[direction]) {
    const gap = direction & -direction;
    let cosine = [1, 0, -1, 0][direction >> 10];
    let sine = [0, 1, 0, -1][direction >> 10];
    if (direction % QUARTER) {
      const before = unitOf(direction - gap);
      const after = unitOf((direction + gap) % TURN);
      cosine = before.cosine + after.cosine;
      sine = before.sine + after.sine;
    }
    const length = sqrt(cosine * cosine + sine * sine);
    units[direction] = { cosine: cosine / length, sine: sine / length };
  }
  return units[direction];
}

/** The shorter turn from one direction to another, with its sign. */
export const turnTo = (from: number, to: number): number => ((to - from + TURN / 2) & (TURN - 1)) - TURN / 2;

/** The nearest multiple of `spacing`, which is a power of two. */
export const rounded = (direction: number, spacing: number): number =>
  (direction + (spacing >> 1)) & -spacing & (TURN - 1);
