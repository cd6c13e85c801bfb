// An edge, or the move to a contour's start, as the model sees it.

import { NO_DIRECTION } from "../../../curve/direction.ts";
import { abs } from "../../../numbers.ts";
import type { Edge } from "../../document.ts";

/** What a segment draws. Its kind is one of these, plus `Smooth` if it goes on as the last edge ended. */
export const enum SegmentKind {
  Line = 0,
  Smooth = 1,
  Curve = 2,
  EndsLevel = 4,
  EndsUpright = 6,
  Move = 8,
}

/** An earlier segment is matched by `8 * index`, plus these for how it is turned. */
export const enum Match {
  Backward = 1,
  Swapped = 2,
  Mirrored = 4,
}

/** How well a segment's match foretold its chord. */
export const enum Likeness {
  Unlike,
  Near,
  SameSize,
  Same,
}

export interface Segment extends Edge {
  /** Its chord, and that without its signs. */
  x: number;
  y: number;
  width: number;
  height: number;
  kind: number;
  /** Its kind and heading as one number below 81. */
  token: number;
  like: number;
  likeness: Likeness;
  /** The direction of its chord. */
  angle: number;
}

export const newSegment = (x: number, y: number, toX: number, toY: number, kind: number): Segment => ({
  x,
  y,
  width: abs(x),
  height: abs(y),
  toX,
  toY,
  kind,
  isCurve: isCurveKind(kind),
  token: 0,
  like: 0,
  likeness: Likeness.Unlike,
  angle: 0,
  leave: NO_DIRECTION,
  arrive: NO_DIRECTION,
  tension: 0,
});

export const isCurveKind = (kind: number): boolean => (kind & SegmentKind.EndsUpright) > 0;

/** The signs of a chord as a number below 9. */
export const headingOf = (x: number, y: number): number => (x > 0 ? 6 : x ? 0 : 3) + (y > 0 ? 2 : y ? 0 : 1);
