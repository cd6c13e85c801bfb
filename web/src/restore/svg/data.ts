// Spells positions as short path data: `docs/format/svg.md`.

import type { Segment } from "../../curve/segments.ts";
import { subtract, times } from "../../curve/vector.ts";
import { abs, max, nearest, type Vector } from "../../numbers.ts";

/** A grid step is at least this many units of the last decimal. */
const UNITS_PER_STEP = 25;

/**
 * Browsers add relative coordinates in 32-bit floats. Once the sizes of the sums add up to this
 * many grid steps, they may be off by 1/32 of a step.
 */
const DRIFT_STEPS = 1 << 19;

/** Of the current contour: its decimals, and the units of the last one in a grid step. */
let decimals: number;
let scale: number;

/** The attribute so far, and the command that more numbers would repeat. */
let text: string;
let implied: string;
/** Whether the last number has a decimal point. */
let hasPoint: boolean;
/** Positions are in whole units of the last decimal, so that no error builds up. */
let start: Vector;
let current: Vector;
/** The first handle that an `s` command would have here, if the last command was a cubic. */
let mirrored: Vector | undefined;
/** The sizes of the sums that a browser has made since it was given a whole position. */
let drift: number;

/** Turns to positions that count grid steps of this size, and returns the decimals that they need. */
export function setPrecision(step: number): number {
  for (decimals = 0, scale = step; scale < UNITS_PER_STEP; scale *= 10) decimals++;
  return decimals;
}

const fixed = ({ x, y }: Vector): Vector => ({ x: nearest(x * scale), y: nearest(y * scale) });

const isSame = (a: Vector, b: Vector | undefined): boolean => a.x === b?.x && a.y === b.y;

/** So many units of the last decimal, without leading or trailing zeros. */
function spellNumber(value: number): string {
  const digits = `${BigInt(abs(value))}`.padStart(decimals, "0");
  const point = digits.length - decimals;
  return `${value < 0 ? "-" : ""}${digits.slice(0, point)}.${digits.slice(point)}`.replace(/\.?0*$/, "") || "0";
}

/** The grammar of point lists lets no separator be left out. */
export const pointList = (points: Vector[]): string =>
  points
    .map(fixed)
    .flatMap(({ x, y }) => [x, y].map(spellNumber))
    .join(" ");

/** The path data that `draw` writes with the commands below. */
export function pathData(draw: () => void): string {
  text = implied = "";
  current = { x: 0, y: 0 };
  drift = 0;
  draw();
  return text;
}

export function moveTo(to: Vector): void {
  command("M", [], [(start = fixed(to))]);
}

export function lineTo(end: Vector): void {
  const to = fixed(end);
  command(to.y === current.y ? "H" : to.x === current.x ? "V" : "L", [], [to]);
}

export function curveTo([exact, sweep, radius]: Segment): void {
  const points = exact.map(fixed);
  const [first, second, to] = points;
  if (to) {
    if (isSame(first, mirrored)) command("S", [], [second, to]);
    else command("C", [], points);
    mirrored = subtract(times(to, 2), second);
  } else {
    const { x, y } = radius ? fixed({ x: radius, y: radius }) : subtract(first, current);
    command("A", [abs(x), abs(y), 0, 0, sweep ? 10 ** decimals : 0], points);
  }
}

export function close(): void {
  text += "z";
  implied = "";
  current = start;
}

/** Writes the absolute command `letter`, or its relative twin where that is safe and no longer. */
function command(letter: string, head: number[], points: Vector[]): void {
  const spell = (own: string, positions: Vector[]): [string, string, boolean] => {
    const coordinates = positions.flatMap(({ x, y }) => (letter === "H" ? x : letter === "V" ? y : [x, y]));
    let spelling = own === implied ? "" : own;
    let followsPoint = hasPoint;
    for (const value of [...head, ...coordinates]) {
      const number = spellNumber(value);
      const standsApart = spelling === own || value < 0 || (followsPoint && number[0] === ".");
      spelling += standsApart ? number : ` ${number}`;
      followsPoint = number.includes(".");
    }
    return [spelling, own, followsPoint];
  };
  const to = points[points.length - 1];
  const size = max(abs(current.x), abs(current.y), abs(to.x), abs(to.y));
  let chosen = spell(letter, points);
  const relative = spell(
    letter.toLowerCase(),
    points.map((point) => subtract(point, current)),
  );
  // A contour that missed its start by a hair would close with a line that points anywhere.
  if (!isSame(to, start) && drift + size <= DRIFT_STEPS * scale && relative[0].length <= chosen[0].length) {
    chosen = relative;
    drift += size;
  } else if (letter !== "H" && letter !== "V") drift = 0;
  text += chosen[0];
  implied = letter === "M" ? "L" : chosen[1];
  hasPoint = chosen[2];
  current = to;
  mirrored = undefined;
}
