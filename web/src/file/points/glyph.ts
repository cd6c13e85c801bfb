// The points that glyphs keep, and their deltas: `docs/format/points.md`.

import type { Glyph, Point, Region } from "../document.ts";
import { model, spend } from "../fast/stream.ts";
import { type Past, PLACES, readAxis, readTokens } from "./contours.ts";
import { readInference, readRow } from "./deltas.ts";
import { ALONE, isOnCurve, startsContour } from "./order.ts";
import { readRegion } from "./regions.ts";
import { readTracks, type Track } from "./tracks.ts";

/** What a stream learns about kept points and deltas. */
export interface PointModel {
  /** Controls may lie a multiple of this from where they are expected. 0 if no glyph keeps points. */
  controlStep: number;
  /** Every contour so far. */
  templates: Past[][];
  sizeMemory: Int32Array;
  /** For each axis and coordinate, its popularity and the last glyph that used it. */
  placeUses: Uint16Array;
  placeUsers: Uint16Array;
  glyphCount: number;

  regions: Region[];
  /** For each region's number, the one that last followed it. */
  nextRegions: number[];
  deltaMemory: Int32Array;
  /** By region and axis, then by role and by whether the set has a reference. */
  termWeights: number[];
  /** By region and axis. */
  usualReferences: [distance: number, gain: number][];
}

export const newPointModel = (controlStep: number, memoryBits: number): PointModel => ({
  controlStep,
  templates: [],
  sizeMemory: new Int32Array(1 << memoryBits),
  placeUses: new Uint16Array(2 * PLACES),
  placeUsers: new Uint16Array(2 * PLACES),
  glyphCount: 0,
  regions: [],
  nextRegions: [],
  deltaMemory: new Int32Array(1 << memoryBits),
  termWeights: [],
  usualReferences: [],
});

/** Adds its points and deltas to a glyph that has just been read, and has no fitted contours. */
export function readPoints({ components, advance, kept, variations }: Glyph): void {
  const isComposite = components.length > 0;
  let tokens = components.map(() => ALONE);
  let xs = [...components.map((part) => part.x), 0];
  let ys = [...components.map((part) => part.y), 0];
  if (!isComposite) {
    const points = readTokens();
    tokens = points.map((point) => point.token);
    ys = readAxis(points, tokens, 1, Array(points.length + 1).fill(0));
    xs = readAxis(points, tokens, 0, ys);
    let contour: Point[];
    tokens.forEach((token, point) => {
      if (startsContour(tokens, point)) kept.push((contour = []));
      contour.push({ x: xs[point], y: ys[point], onCurve: isOnCurve(token) });
    });
  }
  xs.push(advance);
  ys.push(0);

  const differences: number[][][] = [[], []];
  let tracks: Track[][] | undefined;
  let isInferred: number[] = [];
  for (let region = readRegion(0); region; region = readRegion(region)) {
    tracks ??= [readTracks(tokens, isComposite, 0, xs, ys), readTracks(tokens, isComposite, 1, ys, xs)];
    const own = model.regions[region - 1];
    spend(2 + (tokens.length >> 2) + (own.tents.length >> 4));
    isInferred = readInference(tokens.length, region, isInferred);
    const deltas = tracks.map((row, axis) => readRow(row, differences[axis], 2 * region + axis, isInferred));
    variations.push([own, deltas, isInferred]);
  }
}
