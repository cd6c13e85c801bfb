// The metrics that follow from the outlines: side bearings and their extremes.

import { pushWords, setWords, wordAt } from "../../file/bytes.ts";
import type { Bytes, Typeface } from "../../file/document.ts";
import { clamp, column, max, min, short } from "../../numbers.ts";
import { type Bounds, sides } from "./glyf.ts";

/** Offsets in `hhea` and `vhea`. */
const EXTREMES = 10;
const METRIC_COUNT = 34;

/** One glyph along the direction of writing. The length of its ink is NaN if it has none. */
type Metric = [advance: number, bearing: number, ink: number];

const saturated = (value: number): number => clamp(value, -32768, 32767);

/** For each column, the least or the greatest of its values that are numbers, or 0. */
export const extremes = (picks: (typeof min)[], rows: number[][]): number[] =>
  picks.map((pick, index) => {
    const values = column(rows, index).filter((value) => value < Infinity);
    return values.reduce((a, b) => pick(a, b), values[0]) ?? 0;
  });

/** Builds `hmtx` and `vmtx`, and completes `hhea` and `vhea`. */
export function addMetrics({ glyphs, tables }: Typeface, boxes: Bounds[]): void {
  const { hhea, vhea, vmtx } = tables;
  // A rasteriser slides the outline by the bearing less xMin, so these must be equal.
  tables.hmtx = metricsTable(
    hhea,
    boxes.map((box, id) => [glyphs[id].advance, sides(box)[0], box[2] - box[0]]),
  );
  if (vmtx) {
    // The stored table has each glyph's vertical origin in place of its bearing.
    tables.vmtx = metricsTable(
      vhea,
      boxes.map((box, id) => [
        wordAt(vmtx, 4 * id),
        saturated(short(wordAt(vmtx, 4 * id + 2)) - sides(box)[3]),
        box[3] - box[1],
      ]),
    );
  }
}

function metricsTable(header: Bytes, metrics: Metric[]): number[] {
  // A final run of equal advances is stored once.
  let full = metrics.length;
  while (full > 1 && metrics[full - 1][0] === metrics[full - 2][0]) full--;
  // The advance, the bearings on either side of any ink, and its far end.
  const rows = metrics.map(([advance, bearing, ink]) => [
    advance,
    bearing + 0 * ink,
    saturated(advance - bearing - ink),
    saturated(bearing + ink),
  ]);
  setWords(header, EXTREMES, extremes([max, min, min, max], rows));
  setWords(header, METRIC_COUNT, [full]);
  return pushWords(
    [],
    metrics.flatMap((metric, id) => metric.slice(id < full ? 0 : 1, 2)),
  );
}
