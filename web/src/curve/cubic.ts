// Fits a cubic Bézier to part of a limit curve: `docs/format/svg.md`.

import { clamp, max, sqrt, TINY, type Vector } from "../numbers.ts";
import { add, cross, dot, length, subtract, times, turned } from "./vector.ts";

/** A quarter of the smallest tolerance that a grid can have, less what rounding to decimals takes. */
export const ACCURACY = 0.138;

/** How much larger than at the samples the error may be between them. */
const SAMPLING_ALLOWANCE = 1.1;

/** After so many steps, a fit ends when one leaves more than this share of its error. */
export const SURE_ROUNDS = 3;
const SETTLED = 0.97;

/** The share of their equations' trace by which changes to the handles' lengths are damped. */
const DAMPING = 1e-3;

/** A handle may turn freely on a piece that is much longer than this many grid steps. */
const FREE_LENGTH = 100;

/** Part of a limit curve: points on it, both ends included, and the unit directions of travel at its ends. */
export type Piece = [samples: Vector[], leave: Vector, arrive: Vector];

/**
 * The handles and the end of a close cubic, and its error, after up to `rounds` Gauss-Newton steps.
 * The first two of the `count` unknowns are the handles' lengths. Two more move them sideways.
 */
export function fitCubic([samples, leave, arrive]: Piece, count: number, rounds: number): [Vector[], number] {
  const from = samples[0];
  const to = samples[samples.length - 1];
  let total = 0;
  const params = samples
    .slice(1)
    .map((sample, index) => (total += length(subtract(sample, samples[index]))))
    .slice(0, -1)
    .map((distance) => distance / (total + TINY));
  const axes = [leave, times(arrive, -1), turned(leave), turned(times(arrive, -1))];
  const unknowns = [total / 3, total / 3, 0, 0];
  for (let round = 0, lastError = Infinity; ; round++) {
    const [first, second] = [from, to].map((end, k) =>
      add(end, add(times(axes[k], unknowns[k]), times(axes[k + 2], unknowns[k + 2]))),
    );
    // The cubic in powers of t, relative to its start.
    const [a, b] = [subtract(first, from), subtract(second, first)];
    const linear = times(a, 3);
    const square = times(subtract(b, a), 3);
    const cube = add(subtract(a, times(b, 2)), subtract(to, second));
    // The normal equations. Each row ends in its right side.
    const system = unknowns.slice(0, count).map(() => Array<number>(count + 1).fill(0));
    let worst = 0;
    params.forEach((t, index) => {
      // Two Newton steps find the point that is nearest the sample.
      for (let step = 0; ; step++) {
        const at = times(add(linear, times(add(square, times(cube, t)), t)), t);
        const miss = subtract(subtract(samples[index + 1], from), at);
        const tangent = add(linear, times(add(times(square, 2), times(times(cube, 3), t)), t));
        const speed = dot(tangent, tangent) + TINY;
        if (step > 1) {
          const row = system.map((_, k) => 3 * t * (1 - t) * (k & 1 ? t : 1 - t) * cross(tangent, axes[k]));
          row.push(cross(tangent, miss));
          for (let j = 0; j < count; j++) {
            for (let k = 0; k <= count; k++) system[j][k] += row[j] * (1 / speed) * row[k];
          }
          worst = max(worst, dot(miss, miss));
          params[index] = t;
          return;
        }
        t = clamp(t + dot(miss, tangent) / speed, 0, 1);
      }
    });
    const error = SAMPLING_ALLOWANCE * sqrt(worst);
    const hasSettled = round >= SURE_ROUNDS && error > SETTLED * lastError;
    if (error <= ACCURACY || round === rounds || hasSettled) return [[first, second, to], error];
    lastError = error;

    // Changes of length are damped, and sideways moves are pulled back to zero.
    const stiffness = samples.length * (FREE_LENGTH / total) * (FREE_LENGTH / total);
    const damping = DAMPING * (system[0][0] + system[1][1]) + TINY;
    system.forEach((row, j) => {
      row[j] += j < 2 ? damping : stiffness;
      if (j > 1) row[count] -= stiffness * unknowns[j];
    });
    // Gauss-Jordan elimination. The matrix is positive definite, so it needs no pivoting.
    system.forEach((pivot, j) => {
      for (const row of system) {
        const factor = row[j] / pivot[j];
        for (let k = 0; k <= count && row !== pivot; k++) row[k] -= factor * pivot[k];
      }
    });
    system.forEach((row, j) => {
      unknowns[j] += row[count] / row[j];
      // A handle that pointed backwards would show as a spike under a stroke.
      if (j < 2) unknowns[j] = clamp(unknowns[j], total / 20, total);
    });
  }
}
