// The `glyf`, `loca` and `maxp` tables: `docs/format/truetype.md`.

import { followOutline } from "../../curve/quadratic.ts";
import { check, checkLimit, Limit } from "../../errors.ts";
import { pushBytes, pushLongs, pushWords } from "../../file/bytes.ts";
import { type Component, ComponentOption, FIXED_ONE, type Point, type Typeface } from "../../file/document.ts";
import { abs, max, min, nearest } from "../../numbers.ts";
import type { Work } from "../../pace.ts";

/** The flags of a point. Those of y are twice those of x. */
const enum PointFlag {
  ShortVector = 0x02,
  Repeat = 0x08,
  SameOrPositive = 0x10,
  OverlapSimple = 0x40,
}

const enum PartFlag {
  ArgsAreWords = 0x0001,
  ArgsAreXyValues = 0x0002,
  RoundXyToGrid = 0x0004,
  HasScale = 0x0008,
  MoreComponents = 0x0020,
  HasXAndYScale = 0x0040,
  HasTwoByTwo = 0x0080,
  UseMyMetrics = 0x0200,
  OverlapCompound = 0x0400,
  UnscaledComponentOffset = 0x1000,
}

/** Left, bottom, right and top. A glyph without points has none. */
export type Bounds = number[];

/** Adds the three tables. Returns each glyph's box, and whether `loca` has long offsets. */
export function* addOutlines({ glyphs, tables }: Typeface): Work<[Bounds[], boolean]> {
  // A component may turn the other way on purpose, to cut a hole in its neighbour.
  const outlines: Point[][][] = [];
  for (const { components } of glyphs) for (const { id } of components) outlines[id] = [];
  const glyf: number[] = [];
  const offsets = [0];
  const boxes: Bounds[] = [];
  // Points and contours of a simple glyph and of a composite one, then components and depth.
  const maxima = [0, 0, 0, 0, 0, 0];
  let total = 0;

  for (const { components, overlaps } of glyphs) {
    const exact = [Infinity, Infinity, -Infinity, -Infinity];
    let points = 0;
    let contours = 0;
    let parts = 0;
    let deepest = 0;
    const measure = (id: number, map: number[], depth: number): Point[][] => {
      check(glyphs[id] && depth <= Limit.ComponentDepth);
      const { contours: fitted, components, kept } = glyphs[id];
      deepest = max(deepest, depth);
      for (const { id: part, x, y, matrix } of components) {
        const [a, b, c, d, e, f] = map;
        const [g, h, i, j] = matrix.map((entry) => entry / FIXED_ONE);
        checkLimit(++parts, Limit.Components);
        measure(
          part,
          [a * g + c * h, b * g + d * h, a * i + c * j, b * i + d * j, a * x + c * y + e, b * x + d * y + f],
          depth + 1,
        );
      }
      const outline = outlines[id]?.length ? outlines[id] : kept.length ? kept : followOutline(fitted);
      if (outlines[id]) outlines[id] = outline;
      else if (!kept.length) turnClockwise(outline);
      for (const contour of outline) {
        contours++;
        points += contour.length;
        widen(exact, contour, map);
      }
      return outline;
    };
    const outline = measure(boxes.length, [1, 0, 0, 1, 0, 0], 0);
    const box = points ? exact.map(nearest) : [];
    checkLimit((total += points + parts), Limit.RestoredPoints);
    (parts ? [0, 0, points, contours, components.length, deepest] : [points, contours]).forEach((value, index) => {
      maxima[index] = max(maxima[index], value);
    });
    if (parts || points) pushWords(glyf, [parts ? -1 : contours, ...sides(box)]);
    if (parts) pushComponents(glyf, components, overlaps);
    else if (points) pushPoints(glyf, outline, overlaps);
    if (glyf.length & 1) glyf.push(0);
    offsets.push(glyf.length);
    boxes.push(box);
    yield;
  }
  const isLong = glyf.length > 2 * 0xffff;
  // Browsers refuse an empty table.
  tables.glyf = glyf.length ? glyf : [0];
  tables.loca = isLong
    ? pushLongs([], offsets)
    : pushWords(
        [],
        offsets.map((offset) => offset / 2),
      );
  // One zone, and a stack for as many values as `prep` could push.
  maxima.splice(4, 0, 1, 0, 0, 0, 0, min(tables.prep?.length ?? 0, 0xffff), 0);
  tables.maxp = pushWords([], [1, 0, glyphs.length, ...maxima]);
  return [boxes, isLong];
}

/** A box, or zeros for none. */
export const sides = (box: Bounds): number[] => (box.length ? box : [0, 0, 0, 0]);

/** Takes the points into a box, where x' = a x + c y + e and y' = b x + d y + f. */
function widen(box: Bounds, points: Point[], { 0: a, 1: b, 2: c, 3: d, 4: e, 5: f }: number[]): void {
  for (let index = 0; index < points.length; index++) {
    const point = points[index];
    const x = a * point.x + c * point.y + e;
    const y = b * point.x + d * point.y + f;
    if (x < box[0]) box[0] = x;
    if (y < box[1]) box[1] = y;
    if (x > box[2]) box[2] = x;
    if (y > box[3]) box[3] = y;
  }
}

/** Outer contours enclose the most, so the sign of the whole area tells which way they turn. */
function turnClockwise(outline: Point[][]): void {
  let twiceArea = 0;
  for (const points of outline) {
    let before = points[points.length - 1];
    for (let index = 0; index < points.length; index++) {
      const point = points[index];
      twiceArea += before.x * point.y - before.y * point.x;
      before = point;
    }
  }
  if (twiceArea > 0) for (const points of outline) points.reverse().unshift(points.pop() as Point);
}

function pushPoints(glyf: number[], outline: Point[][], overlaps: boolean): void {
  const xs: number[] = [];
  const ys: number[] = [];
  let x = 0;
  let y = 0;
  let end = -1;
  let lastFlag = -1;
  let repeats = 0;
  // The ends of the contours, then the length of the instructions.
  pushWords(glyf, [...outline.map((points) => (end += points.length)), 0]);
  for (const points of outline) {
    for (let index = 0; index < points.length; index++) {
      const point = points[index];
      let flag = pushStep(xs, point.x - x) + 2 * pushStep(ys, point.y - y) + +point.onCurve;
      if (overlaps && lastFlag < 0) flag += PointFlag.OverlapSimple;
      repeats = flag === lastFlag ? (repeats + 1) & 255 : 0;
      if (!repeats) glyf.push(flag);
      else if (repeats > 1) glyf[glyf.length - 1]++;
      else glyf[glyf.push(1) - 2] += PointFlag.Repeat;
      ({ x, y } = point);
      lastFlag = flag;
    }
  }
  pushBytes(pushBytes(glyf, xs), ys);
}

/** Appends a step along one axis in its shortest form, and returns the flags that name the form. */
function pushStep(bytes: number[], step: number): number {
  if (!step) return PointFlag.SameOrPositive;
  if (abs(step) < 256) {
    bytes.push(abs(step));
    return step > 0 ? PointFlag.ShortVector | PointFlag.SameOrPositive : PointFlag.ShortVector;
  }
  bytes.push(step >> 8, step);
  return 0;
}

function pushComponents(glyf: number[], components: Component[], overlaps: boolean): void {
  components.forEach(({ id, x, y, options, matrix }, index) => {
    const [a, b, c, d] = matrix;
    const isSmall = min(x, y) >= -128 && max(x, y) < 128;
    const entries = b || c ? matrix : a !== d ? [a, d] : a !== FIXED_ONE ? [a] : [];
    const flags =
      PartFlag.ArgsAreXyValues +
      (isSmall ? 0 : PartFlag.ArgsAreWords) +
      (options & ComponentOption.RoundsOffset && PartFlag.RoundXyToGrid) +
      (options & ComponentOption.GivesMetrics && PartFlag.UseMyMetrics) +
      (index + 1 < components.length ? PartFlag.MoreComponents : 0) +
      (overlaps && !index ? PartFlag.OverlapCompound : 0) +
      // Rasterisers differ on whether the matrix scales the offset, unless this is said.
      (entries.length &&
        PartFlag.UnscaledComponentOffset +
          [PartFlag.HasScale, PartFlag.HasXAndYScale, PartFlag.HasTwoByTwo][entries.length >> 1]);
    pushWords(glyf, [flags, id, ...(isSmall ? [(x << 8) | (y & 255)] : [x, y]), ...entries]);
  });
}
