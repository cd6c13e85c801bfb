// What the model of deltas knows about each point of a glyph, along one axis.

import { abs, clamp, imul, max, sign } from "../../numbers.ts";
import { context } from "../fast/alphabets.ts";
import { model } from "../fast/stream.ts";
import { startsContour, type Token, type Visit, visitsAlong } from "./order.ts";
import { Flag, readFlag } from "./symbols.ts";

/** The length of a normal. */
const NORMAL = 256;

/** A share of two to this power is the whole way. */
const WHOLE_BITS = 14;

/** What a delta belongs to. */
export const enum Role {
  Anchor,
  /** An anchor with the same coordinate as the one before. */
  Level,
  Control,
  /** A control whose deltas are all coded in whole steps. */
  CoarseControl,
  ContourStart,
  Origin,
  Advance,
  Component,
  Count,
}

/** One point, component or phantom point along one axis, through all of a glyph's sets. */
export interface Track {
  point: number;
  fromAnchor: number;
  toAnchor: number;
  /** How far along the way between its anchors it lies. */
  share: number;
  role: Role;
  /** Mirror images have deltas of opposite signs. */
  way: number;
  /** What its deltas may be proportional to: its distance along the axis, and its normal. */
  geometry: number[];
  /** Keys for points that have the same shape, and the same coordinate, and have moved alike. */
  shape: number;
  place: number;
  /** How its last delta was coded. */
  outcome: number;
}

/** The value that the anchors' `values` suggest for a point between them. */
export const interpolate = (values: number[], from: number, to: number, share: number): number =>
  values[from] + ((imul(values[to] - values[from], share) + (1 << (WHOLE_BITS - 1))) >> WHOLE_BITS);

/**
 * The tracks in the order of coding, with the flags that say which controls are coarse.
 * `along` and `across` end with the two phantom points.
 */
export function readTracks(
  tokens: Token[],
  isComposite: boolean,
  axis: number,
  along: number[],
  across: number[],
): Track[] {
  const { controlStep } = model;
  const origin = tokens.length;
  const pushes = along.map(() => 0);
  let start = 0;
  let rightmost = origin;
  let isCoarse = 0;
  tokens.forEach((token, point) => {
    // Both of a point's edges push it outwards.
    const next = token & 1 ? start : point + 1;
    const rise = across[next] - across[point];
    const push = ((NORMAL * rise) / max(abs(rise) + abs(along[next] - along[point]), 1)) | 0;
    pushes[point] += push;
    pushes[next] += push;
    if (token & 1) start = point + 1;
    if (!axis && !isComposite && (!point || along[point] >= along[rightmost])) rightmost = point;
  });
  const normals = pushes.map((push) => clamp(push, -NORMAL, NORMAL));
  const visits: Visit[] = [
    [origin, origin, origin, origin],
    ...visitsAlong(tokens, axis),
    [origin + 1, rightmost, rightmost, rightmost],
  ];
  return visits.map(([point, from, to, near]) => {
    const share = (((along[point] - along[from]) << WHOLE_BITS) / (along[to] - along[from])) | 0;
    const size = along[point] - along[near];
    let role = size ? Role.Anchor : Role.Level;
    if (point >= origin) role = Role.Origin + point - origin;
    else if (isComposite) role = Role.Component;
    else if (startsContour(tokens, point)) role = Role.ContourStart;
    else if (from !== to) role = Role.Control;
    const shape = context(
      axis,
      role,
      abs(size),
      abs(from !== to ? along[to] - along[from] : across[point] - across[from]),
    );
    if (from !== to && controlStep > 1) role += isCoarse = readFlag(Flag.Coarse + +!(size % controlStep), isCoarse);
    return {
      point,
      fromAnchor: from,
      toAnchor: to,
      share,
      role,
      way: (size >> 31) | 1,
      geometry: [along, normals].map((values) => values[point] - interpolate(values, from, to, share)),
      shape,
      place: context(0, 2 + axis, along[point], point < origin ? sign(normals[point]) : role),
      outcome: 0,
    };
  });
}
