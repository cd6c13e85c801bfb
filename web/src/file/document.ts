// What a file holds.

import type { Vector } from "../numbers.ts";

/** A straight edge, a curved one, or the move to a contour's start. */
export interface Edge {
  toX: number;
  toY: number;
  isCurve: boolean;
  /** The directions at its ends. Each is `NO_DIRECTION` where a run goes on. */
  leave: number;
  arrive: number;
  tension: number;
}

export interface Contour {
  /** The move to its start, and then its edges. Copies of a contour share them. */
  edges: Edge[];
  /** What is added to each of their ends. */
  origin: Vector;
  /** The distance between its grid lines. */
  step: number;
  isClosed: boolean;
}

/** A point of a TrueType contour. */
export interface Point extends Vector {
  onCurve: boolean;
}

/** One glyph placed in another, with its offset. */
export interface Component extends Vector {
  id: number;
  options: ComponentOption;
  /** In 2.14 fixed point. */
  matrix: number[];
}

export const enum ComponentOption {
  GivesMetrics = 1,
  RoundsOffset = 2,
  HasMatrix = 4,
}

/** The 1 of 2.14 fixed point. */
export const FIXED_ONE = 16384;

export interface Glyph {
  advance: number;
  overlaps: boolean;
  contours: Contour[];
  components: Component[];
  /** The contours that keep their source's points. */
  kept: Point[][];
  variations: DeltaSet[];
}

/** A part of the design space. */
export interface Region {
  /** For each axis, the start, peak and end of where it acts. */
  tents: number[][];
  /** Equal regions have equal keys. */
  key: string;
}

/** What one region adds to each point or component, then to the origin and to the advance. */
export type DeltaSet = [region: Region, deltasByAxis: number[][], isInferred: number[]];

/** A name, or its place among the 258 of the standard Macintosh order. */
export type GlyphName = string | number;

/** Only the low eight bits of each number count. */
export type Bytes = number[] | Uint8Array;

export type Tables = Record<string, Bytes>;

export interface Typeface {
  unitsPerEm: number;
  glyphs: Glyph[];
  /** One for each glyph, or none. */
  glyphNames: GlyphName[];
  tables: Tables;
}

/** An SVG, with a mark in place of each outline. */
export interface Picture {
  markup: string;
  outlines: Contour[][];
}

/** The marks of path data, of a list of points, and of path data with its plan. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are marks because XML forbids them
export const MARKS = /[\x01\x02]|\x03[0-9a-z]*/g;
export const POINTS_MARK = "\x02";
