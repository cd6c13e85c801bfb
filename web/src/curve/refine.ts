// Runs the tension scheme on one edge at a time: `docs/format/curves.md`.
//
// The order of every operation is the crate's, so that the results agree to the last bit.

import type { Contour } from "../file/document.ts";
import { clamp, max, sqrt } from "../numbers.ts";
import { type Unit, unitOf } from "./direction.ts";

export const MAX_LEVEL = 12;

/** Two points are kept beyond each end of the edge: the scheme reaches no further. */
const GUARD = 4;

const MAX_WEIGHT = 0.5;

/** The x and the y of each of the edge's points at the present level, between their guards. */
let points = new Float64Array((2 << MAX_LEVEL) + 10);
let spare = new Float64Array((2 << MAX_LEVEL) + 10);
let level: number;

/** The tensions of the edge before, this edge and the edge after. */
const tensions = new Float64Array(3);
let leave: number;
let arrive: number;

/** The tension one level down: the half-angle formula for cos and cosh. */
const nextTension = (tension: number): number => sqrt((1 + tension) / 2);

const weightOf = (tension: number): number => 1 / (8 * tension * (1 + tension));

/** Sets the point at `ghost` to the image of `neighbour` in the normal to a direction at `end`. */
function mirror(ghost: number, end: number, neighbour: number, direction: number): void {
  const { cosine, sine } = unitOf(direction);
  const x = points[neighbour];
  const y = points[neighbour + 1];
  const twice = 2 * ((x - points[end]) * cosine + (y - points[end + 1]) * sine);
  points[ghost] = x - twice * cosine;
  points[ghost + 1] = y - twice * sine;
}

/** Sets the inner four points to the stencil of an edge, and returns its first level's tension. */
function loadStencil({ edges, origin }: Contour, index: number): number {
  const edge = edges[index];
  const last = edges.length - 1;
  for (let at = 2, node = (index - 1 || last) - 1; at < 10; at += 2) {
    points[at] = origin.x + edges[node].toX;
    points[at + 1] = origin.y + edges[node].toY;
    node = at < 4 ? index - 1 : (node % last) + 1;
  }
  if (edge.leave >= 0) mirror(2, 4, 6, edge.leave);
  if (edge.arrive >= 0) mirror(8, 6, 4, edge.arrive);

  // Each of these sums a product of x and one of y.
  let lever = 0;
  let firstBend = 0;
  let secondBend = 0;
  let leaving = 0;
  let arriving = 0;
  let agreement = 0;
  for (let at = 2; at < 4; at++) {
    const before = points[at];
    const from = points[at + 2];
    const to = points[at + 4];
    const after = points[at + 6];
    const first = to - from - (from - before);
    const second = after - to - (to - from);
    lever += (first + second) * (first + second);
    firstBend += first * first;
    secondBend += second * second;
    leaving += (to - before) * (to - before);
    arriving += (after - from) * (after - from);
    agreement += (to - before) * (after - from);
  }
  // A tension counts steps from the weight that would draw a circle.
  const lengths = sqrt(leaving * arriving);
  const circular = weightOf(nextTension(lengths ? clamp(agreement / lengths, -0.75, 1) : 1));
  const step = 1 / sqrt(max(lever, (firstBend + secondBend) / 2, 16));
  return (sqrt(1 + 1 / (2 * clamp(circular + edge.tension * step, 0, MAX_WEIGHT))) - 1) / 2;
}

/** Turns to a curved edge and refines it so many levels. Returns the tangents at its ends. */
export function beginEdge(contour: Contour, index: number, levels: number): [Unit, Unit] {
  const last = contour.edges.length - 1;
  ({ leave, arrive } = contour.edges[index]);
  if (leave < 0) {
    tensions[0] = loadStencil(contour, index - 1 || last);
    points.copyWithin(0, 2, 4);
  }
  if (arrive < 0) {
    tensions[2] = loadStencil(contour, (index % last) + 1);
    points.copyWithin(10, 8, 10);
  }
  tensions[1] = loadStencil(contour, index);
  level = 0;
  while (level < levels) refine();
  return [
    leave < 0 ? tangentAt(points, GUARD, 0) : unitOf(leave),
    arrive < 0 ? tangentAt(points, GUARD + (2 << level), 0) : unitOf(arrive),
  ];
}

function refine(): void {
  const old = points;
  const end = GUARD + (2 << level++);
  const weight = weightOf(tensions[1]);
  points = spare;
  spare = old;
  // Where the run ends, a mirror image takes the place of the new guard, and the outer one is idle.
  for (let at = 2; at < end + 4; at++) {
    const to = at + (at & ~1) - GUARD;
    points[to] = old[at];
    if (at < GUARD ? leave < 0 : at < end || (arrive < 0 && at < end + 2)) {
      const own = at < GUARD ? weightOf(tensions[0]) : at < end ? weight : weightOf(tensions[2]);
      points[to + 2] = (old[at] + old[at + 2]) * (0.5 + own) - (old[at - 2] + old[at + 4]) * own;
    }
  }
  const newEnd = 2 * end - GUARD;
  if (leave < 0) tensions[0] = nextTension(tensions[0]);
  else mirror(2, GUARD, GUARD + 2, leave);
  if (arrive < 0) tensions[2] = nextTension(tensions[2]);
  else mirror(newEnd + 2, newEnd, newEnd - 2, arrive);
  tensions[1] = nextTension(tensions[1]);
}

/** Copies the points of so many levels on part `index` of the `2 ** depth` into which the edge is cut. */
export function samplePart(depth: number, index: number, levels: number, samples: Float64Array | number[]): void {
  while (level < depth + levels) refine();
  const stride = 2 << (level - depth - levels);
  for (let at = 0, from = GUARD + (index << levels) * stride; at <= 2 << levels; at += 2, from += stride) {
    samples[at] = points[from];
    samples[at + 1] = points[from + 1];
  }
}

/** The derivative of the four-point scheme, which every tension tends to, as a unit vector or zero. */
export function tangentAt(samples: Float64Array | number[], at: number, slack: number): Unit {
  const x = (samples[at + 2] - samples[at - 2]) * 8 - (samples[at + 4] - samples[at - 4]);
  const y = (samples[at + 3] - samples[at - 1]) * 8 - (samples[at + 5] - samples[at - 3]);
  const scale = 1 / (sqrt(x * x + y * y) + slack || 1);
  return { cosine: x * scale, sine: y * scale };
}
