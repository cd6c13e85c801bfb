// All that a stream learns, in a form that is quick to copy.

import { newPointModel, type PointModel } from "../points/glyph.ts";
import { Alphabet, newRows } from "./alphabets.ts";
import { Field, POPULAR } from "./channel.ts";
import type { Original } from "./outlines/contours.ts";
import { AXIS_LENGTH, RECENT } from "./outlines/coordinates.ts";
import { TABLE_BITS } from "./outlines/history.ts";
import { newSegment, type Segment, SegmentKind } from "./outlines/segment.ts";
import { newReferences, type References } from "./references.ts";

export interface Model extends PointModel {
  /** The counts of every alphabet. */
  rows: Uint16Array;
  popularNumbers: Uint16Array;

  /** It begins with two empty moves, so that every segment has two before it. */
  segments: Segment[];
  /** The latest segment of each exact size, and of each rough size, height and pair of tokens. */
  bySize: Int32Array;
  byOutline: Int32Array;
  /** How many segments in a row a guess was right about. */
  hits: number;

  /** For each coordinate: its popularity, and that or more if it is recent. */
  popularity: Uint16Array;
  recentWeights: Uint16Array;
  /** The places of the recent coordinates, as a ring. */
  recent: Uint16Array;
  newest: number;

  /** The contours that may be copied. */
  originals: Original[];
  copies: References;
  halvings: number;
  /** The last four symbols of the last outline, two bits each. */
  lastOutline: number;

  /** The last four forms of glyphs, two bits each. */
  forms: number;
  componentReferences: References;
  /** The options of the last first component, and of the last later one. */
  lastOptions: number[];
  glyphAdvances: number[];
  /** That of the glyph in which each original first stood. */
  originalAdvances: number[];
  /** The last two that differ. */
  recentAdvances: number[];
  /** From the right of the last outline to its advance. */
  bearing: number;
}

export function newModel(statistics: string, controlStep = 0, memoryBits = 0): Model {
  const move = newSegment(0, 0, 0, 0, SegmentKind.Move);
  return {
    ...newPointModel(controlStep, memoryBits),
    rows: newRows(statistics, controlStep ? Alphabet.Delta : Alphabet.Vote),
    popularNumbers: new Uint16Array((Field.RowsBack + 1) * POPULAR),
    segments: [move, move],
    bySize: new Int32Array(1 << TABLE_BITS),
    byOutline: new Int32Array(1 << TABLE_BITS),
    hits: 0,
    popularity: new Uint16Array(2 * AXIS_LENGTH),
    recentWeights: new Uint16Array(2 * AXIS_LENGTH),
    recent: new Uint16Array(RECENT),
    newest: 0,
    originals: [],
    copies: newReferences(Field.Original),
    halvings: 0,
    lastOutline: 0,
    forms: 0,
    componentReferences: newReferences(Field.Component),
    lastOptions: [0, 0],
    glyphAdvances: [],
    originalAdvances: [],
    recentAdvances: [0, 0],
    bearing: 0,
  };
}

/** A copy that learns on by itself. The two share the items of their arrays, which never change. */
export function fork<T extends object>(state: T): T {
  const copy = { ...state };
  for (const key in copy) {
    const field = copy[key] as T[typeof key] & { slice?(): T[typeof key] };
    if (typeof field === "object") copy[key] = field.slice ? field.slice() : fork(field);
  }
  return copy;
}
