// The `gvar` and `HVAR` tables: `docs/format/truetype.md`.

import { checkLimit, Limit } from "../../errors.ts";
import { pushBytes, pushLongs, pushWords, wordAt } from "../../file/bytes.ts";
import type { Region, Typeface } from "../../file/document.ts";
import { column, max, min } from "../../numbers.ts";
import type { Work } from "../../pace.ts";

/** An offset in `fvar`. */
const AXIS_COUNT = 8;

const HEADER_BYTES = 20;
const STORE_HEADER_BYTES = 12;

const LONG_OFFSETS = 1;
const INTERMEDIATE_REGION = 0x4000;
const PRIVATE_POINT_NUMBERS = 0x2000;

/** The control bytes of runs of packed numbers. Their low bits count the numbers after the first. */
const enum Run {
  Bytes = 0,
  PointsAreWords = 0x80,
  DeltasAreZero = 0x80,
  DeltasAreWords = 0x40,
  Full = 63,
}

/** Adds `gvar` to a font that has axes. An empty `HVAR` stands for the one that its deltas give. */
export function* addVariations({ glyphs, tables }: Typeface): Work<void> {
  if (!tables.fvar) return;
  const axes = wordAt(tables.fvar, AXIS_COUNT);
  // Regions are numbered in order of first use.
  const numbers = new Map<string, number>();
  const regions: Region["tents"][] = [];
  const records: number[] = [];
  const offsets = [0];
  const advances: number[][] = [];
  for (const { variations } of glyphs) {
    const headers: number[] = [];
    const data: number[] = [];
    const advanceDeltas: number[] = [];
    for (const [{ tents, key }, [xs, ys], isInferred] of variations) {
      if (!numbers.has(key)) numbers.set(key, regions.push(tents) - 1);
      const number = numbers.get(key) as number;
      const start = data.length;
      const [origin, advance] = xs.slice(-2);
      pushSet(data, [...xs, 0, 0], [...ys.slice(0, -2), 0, 0, ...ys.slice(-2)], isInferred);
      advanceDeltas[number] = (advanceDeltas[number] ?? 0) + advance - origin;
      headers.push(data.length - start, PRIVATE_POINT_NUMBERS + number);
      if (tents.some(([start, peak, end]) => start !== min(peak, 0) || end !== max(peak, 0))) {
        headers[headers.length - 1] += INTERMEDIATE_REGION;
        headers.push(...column(tents, 0), ...column(tents, 2));
      }
      checkLimit(records.length + headers.length, Limit.Bytes);
    }
    if (variations.length) pushBytes(pushWords(records, [variations.length, 4 + 2 * headers.length, ...headers]), data);
    if (records.length & 1) records.push(0);
    offsets.push(records.length);
    advances.push(advanceDeltas);
    yield;
  }

  const peaksAt = HEADER_BYTES + 4 * offsets.length;
  const columns = regions.length;
  const gvar = pushLongs(pushWords([], [1, 0, axes, columns]), [peaksAt]);
  pushLongs(pushWords(gvar, [glyphs.length, LONG_OFFSETS]), [peaksAt + 2 * axes * columns, ...offsets]);
  tables.gvar = pushWords(gvar, column(regions.flat(), 1)).concat(records);

  if (tables.HVAR?.length === 0) {
    checkLimit(2 * glyphs.length * columns, Limit.Bytes);
    // An item variation store with a row for each glyph and a column for each region.
    const hvar = pushWords([], [1, 0, 0, HEADER_BYTES, 0, 0, 0, 0, 0, 0, 1, 0, STORE_HEADER_BYTES, 1]);
    pushLongs(hvar, [STORE_HEADER_BYTES + 4 + 6 * axes * columns]);
    tables.HVAR = pushWords(hvar, [
      axes,
      columns,
      ...regions.flat(2),
      glyphs.length,
      columns,
      columns,
      ...regions.keys(),
    ]);
    // Holes are written as zeros.
    for (const row of advances)
      pushWords(
        hvar,
        regions.map((_, number) => row[number]),
      );
  }
}

/** Appends the numbers of the points that have deltas, and then those deltas. */
function pushSet(data: number[], xs: number[], ys: number[], isInferred: number[]): void {
  const given = <T>(values: T[]) => values.filter((_, point) => !isInferred[point]);
  const points = isInferred.includes(1) ? given([...xs.keys()]) : [];
  if (points.length < 128) data.push(points.length);
  else pushWords(data, [points.length + 0x8000]);
  pushRuns(
    data,
    points.map((point, index) => point - (index && points[index - 1])),
    true,
  );
  pushRuns(data, given(xs), false);
  pushRuns(data, given(ys), false);
}

/** Packs the gaps between point numbers, or deltas, in runs of one width. */
function pushRuns(data: number[], values: number[], areGaps: boolean): void {
  let control = 0;
  let lastWidth = -1;
  for (const value of values) {
    const width = areGaps ? (value < 256 ? 1 : 2) : value >= -128 && value < 128 ? value && 1 : 2;
    if (width === lastWidth && ~data[control] & Run.Full) data[control]++;
    else
      control = data.push([Run.DeltasAreZero, Run.Bytes, areGaps ? Run.PointsAreWords : Run.DeltasAreWords][width]) - 1;
    if (width > 1) data.push(value >> 8);
    if (width) data.push(value);
    lastWidth = width;
  }
}
