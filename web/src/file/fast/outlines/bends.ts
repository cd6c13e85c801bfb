// The second pass over a contour: its directions and tensions, now that its points are known.

import { directionOf, NO_DIRECTION, QUARTER, rounded, TURN, turnTo } from "../../../curve/direction.ts";
import { abs, bits, clamp, imul, max, min } from "../../../numbers.ts";
import { Alphabet, BASE, context } from "../alphabets.ts";
import { classOf, Field, option, small, symbol } from "../channel.ts";
import { model } from "../stream.ts";
import { Likeness, Match, type Segment, SegmentKind } from "./segment.ts";

/** The symbols of `Alphabet.Lattice`. Those from the last on count halvings of the spacing. */
const enum Lattice {
  AsMatched,
  OnAxis,
  RunsThrough,
  UsualSpacing,
}

/** Where a direction is. */
const enum Site {
  SmoothJoin,
  /** A corner of a curve whose other end has no direction yet. */
  FirstCorner,
  SecondCorner,
}

/** Inside a run, the turn from a chord to the curve is taken to be this. */
const TURN_IN_RUN = 256;

/** The length of a chord within 7%, capped so that its products with angles stay within 32 bits. */
const lengthOf = ({ width, height }: Segment): number =>
  min(max(width, height) + ((min(width, height) * 3) >> 3), 1 << 15);

/** Fills in the edges of a contour, which follow its move. */
export function readBends(edges: Segment[]): void {
  const last = edges.length - 1;
  for (let index = 1; index <= last; index++) {
    const edge = edges[index];
    edge.angle = directionOf(edge.x, edge.y);
    if (edge.kind >= SegmentKind.EndsUpright) edge.arrive = edge.y < 0 ? 3 * QUARTER : QUARTER;
    else if (edge.kind >= SegmentKind.EndsLevel) edge.arrive = edge.x < 0 ? 2 * QUARTER : 0;
    else if (!edge.isCurve) edge.leave = edge.arrive = edge.angle;
  }
  // Smooth joins first: two chords foretell them well, and they in turn foretell the corners.
  for (let index = 1; index <= last; index++) {
    if (edges[index].kind & SegmentKind.Smooth) readSmoothJoin(edges[index - 1 || last], edges[index]);
  }
  for (let index = 1; index <= last; index++) {
    const edge = edges[index];
    if (!edge.isCurve) continue;
    const before = edges[index - 1 || last];
    if (!(edge.kind & SegmentKind.Smooth)) edge.leave = readCorner(before, edge, 0);
    if (edge.arrive < 0 && !(edges[(index % last) + 1].kind & SegmentKind.Smooth))
      edge.arrive = readCorner(before, edge, 1);
    edge.tension = readTension(edge);
  }
}

function readSmoothJoin(before: Segment, edge: Segment): void {
  let direction = edge.leave < 0 ? before.arrive : edge.leave;
  if (direction < 0) {
    const turn = turnTo(before.angle, edge.angle);
    const behind = lengthOf(before);
    const ahead = lengthOf(edge);
    const end = before.likeness < edge.likeness ? 0 : 1;
    // The tangent of the circle through the three points.
    const centre = before.angle + (((turn * (behind + 1)) / (behind + ahead + 2)) | 0);
    direction = readDirection(Site.SmoothJoin, end ? before : edge, end, centre, turn, max(behind, ahead));
  }
  before.arrive = edge.leave = direction;
}

function readCorner(before: Segment, edge: Segment, end: number): number {
  const { angle } = edge;
  const far = end ? edge.leave : edge.arrive;
  // The direction that would make the curve symmetric is the centre.
  return far < 0
    ? readDirection(Site.FirstCorner, edge, end, angle, turnTo(angle, before.angle), lengthOf(edge))
    : readDirection(Site.SecondCorner, edge, end, 2 * angle - far, 0 - turnTo(angle, far), lengthOf(edge));
}

/**
 * A direction near `centre`, for which one `end` of the match of `own` is asked. The sign of `turn`
 * is taken as positive, so that mirror images share their statistics.
 */
function readDirection(site: Site, own: Segment, end: number, centre: number, turn: number, length: number): number {
  const like = model.segments[own.like >> 3];
  const theirs = end ^ (own.like & Match.Backward) ? like.arrive : like.leave;
  let matched = NO_DIRECTION;
  if (own.likeness === Likeness.Same && like.isCurve && theirs >= 0) {
    matched = (own.angle + (own.like & Match.Mirrored ? like.angle - theirs : theirs - like.angle)) & (TURN - 1);
  }
  // Rounding to the usual spacing moves the curve by up to about one grid step.
  let shift = bits(clamp(12_000 / length, 1, 256)) - 1;
  const axis = rounded(centre, QUARTER);
  const row = (matched < 0 ? 0 : 12) + 4 * site + min(bits(abs(turnTo(centre, axis)) >> shift), 3);
  const shape = own.kind >> 1;
  const lattice: Lattice = symbol(Alphabet.Lattice, row, context(row, +(matched === axis), 1 << shift, shape));
  if (lattice < Lattice.UsualSpacing) return [matched, axis, NO_DIRECTION][lattice];
  // On a halved lattice only the new directions are possible.
  let phase = 0;
  if (lattice > Lattice.UsualSpacing) {
    shift = max(shift - lattice + Lattice.UsualSpacing, 0);
    phase = 1 << shift++;
  }
  const base = rounded(centre - phase, 1 << shift) + phase;
  const way = turn < 0 ? -1 : 1;
  const size = min(bits(abs(turn) >> shift), 7);
  const quarterSteps = imul(4 * way, turnTo(base, centre)) >> shift;
  const steps = small(Alphabet.Turn, 4 * site + (size >> 1), context(site * BASE + size, quarterSteps + 2, shape, end));
  return (base + (imul(way, steps) << shift)) & (TURN - 1);
}

function readTension(edge: Segment): number {
  const { angle, leave, arrive } = edge;
  const like = model.segments[edge.like >> 3];
  const turning =
    (leave < 0 ? TURN_IN_RUN : abs(turnTo(angle, leave))) + (arrive < 0 ? TURN_IN_RUN : abs(turnTo(angle, arrive)));
  // About how far the curve stands off its chord.
  const bulge = min(classOf((lengthOf(edge) * turning) >> 12), 14);
  const onAxes = +!(leave & (QUARTER - 1)) + +!(arrive & (QUARTER - 1));
  const likeness = like.isCurve ? edge.likeness : Likeness.Unlike;
  if (likeness > Likeness.Near && option(Field.Same, likeness, bulge) === 1) return like.tension;
  const narrow =
    likeness === Likeness.Near ? context(0, like.tension, bulge >> 2, 99) : context(0, bulge, onAxes, turning >> 8);
  return small(Alphabet.Tension, 2 * bulge + (onAxes >> 1), narrow);
}
