// Curved edges as the arcs and cubics of SVG path data. All lengths are in grid steps.

import type { Contour } from "../file/document.ts";
import { abs, TINY, type Vector } from "../numbers.ts";
import { ACCURACY, fitCubic, type Piece, SURE_ROUNDS } from "./cubic.ts";
import type { Unit } from "./direction.ts";
import { beginEdge, MAX_LEVEL, samplePart, tangentAt } from "./refine.ts";
import { add, cross, dot, length, subtract, times, turned } from "./vector.ts";

/** A piece is compared with its segment at the points of this many levels. */
const SAMPLE_LEVELS = 4;
const SAMPLES = 1 << SAMPLE_LEVELS;

/** How far a segment that the encoder has checked against the source may be from the stored curve. */
const PLANNED_ACCURACY = 3;

/** Such a segment is fitted to the points of this many levels. */
const PLANNED_LEVELS = 3;

/** The share of the accuracy that an arc may use: rounding moves it further than a cubic. */
const ARC_SHARE = 0.45;

/** The chords of arcs, in radii. Rounding shifts the centre of a flatter or a fuller one too far. */
const SHORTEST_CHORD = 0.1;
const LONGEST_CHORD = 1.75;

/** The most that an end of a segment turns from the stored direction, in radians. */
const SWING = 0.01;

/**
 * A cubic's handles and end, or the end of an arc that turns from x towards y if `sweep`. An arc
 * without a radius is a quarter of an upright ellipse.
 */
export type Segment = [points: Vector[], sweep?: boolean, radius?: number];

const vectorOf = ({ cosine, sine }: Unit): Vector => ({ x: cosine, y: sine });

/** Part `index` of the `2 ** depth` into which the current edge is cut, and the tangent at its middle. */
function samplesOf(depth: number, index: number, levels: number): [Vector[], Vector] {
  const flat: number[] = [];
  const samples = [];
  samplePart(depth, index, levels, flat);
  for (let at = 0; at < flat.length; at += 2) samples.push({ x: flat[at], y: flat[at + 1] });
  return [samples, vectorOf(tangentAt(flat, 1 << levels, TINY))];
}

/** So many edges from `index` on, unless there are none such or one is straight. */
function pieceOf(contour: Contour, index: number, count: number, levels: number): Piece | undefined {
  let piece: Piece | undefined;
  for (; count--; index++) {
    if (!contour.edges[index]?.isCurve) return;
    const [leave, arrive] = beginEdge(contour, index, levels).map(vectorOf);
    const [samples] = samplesOf(0, 0, levels);
    piece = piece ? [[...piece[0], ...samples.slice(1)], piece[1], arrive] : [samples, leave, arrive];
  }
  return piece;
}

/** Segments that follow a curved edge closely. */
export function followEdge(contour: Contour, index: number, mayUseArcs: boolean): Segment[] {
  const piece = pieceOf(contour, index, 1, SAMPLE_LEVELS) as Piece;
  const [samples, leave, arrive] = piece;
  const edge = contour.edges[index];
  const chord = subtract(samples[SAMPLES], samples[0]);
  // The predicted tension draws a quarter of an upright ellipse exactly.
  const isQuarter =
    !edge.tension &&
    (edge.leave | edge.arrive) >= 0 &&
    !(leave.x * leave.y || dot(leave, arrive)) &&
    dot(chord, leave) > 0 &&
    dot(chord, arrive) > 0;
  const arc: Segment | false = isQuarter ? [[samples[SAMPLES]], cross(leave, arrive) > 0] : circular(piece, ACCURACY);
  return mayUseArcs && arc ? [arc] : followPart(0, 0, leave, arrive);
}

function followPart(depth: number, index: number, leave: Vector, arrive: Vector): Segment[] {
  const [samples, middle] = samplesOf(depth, index, SAMPLE_LEVELS);
  const [points, error] = fitCubic([samples, leave, arrive], 2, SURE_ROUNDS);
  return error <= ACCURACY || depth + SAMPLE_LEVELS >= MAX_LEVEL
    ? [[points]]
    : [...followPart(depth + 1, 2 * index, leave, middle), ...followPart(depth + 1, 2 * index + 1, middle, arrive)];
}

/** One segment that follows so many edges loosely, if they are curved and there is one. */
export function spanEdges(contour: Contour, index: number, count: number, mayUseArcs: boolean): Segment | undefined {
  const piece = pieceOf(contour, index, count, PLANNED_LEVELS);
  if (!piece) return;
  const arc = circular(piece, PLANNED_ACCURACY);
  if (mayUseArcs && arc) return arc;
  const [samples, leave, arrive] = piece;
  const [points, error] = fitCubic(piece, 4, 12);
  const keeps = (handle: Vector, unit: Vector) => abs(cross(handle, unit)) / length(handle) <= SWING;
  if (error <= PLANNED_ACCURACY && keeps(subtract(points[0], samples[0]), leave)) {
    if (keeps(subtract(points[2], points[1]), arrive)) return [points];
  }
}

/** The arc through the ends and the middle sample of a piece, if it is close enough. */
function circular([samples, leave, arrive]: Piece, accuracy: number): Segment | false {
  const from = samples[0];
  const to = samples[samples.length - 1];
  const middle = samples[samples.length >> 1];
  const chord = subtract(to, from);
  const power = dot(subtract(middle, from), subtract(middle, to));
  const height = cross(chord, subtract(middle, from));
  const centre = add(add(from, times(chord, 0.5)), times(turned(chord), power / (2 * height)));
  const radius = length(subtract(from, centre));
  const radii = length(chord) / radius;
  return (
    power < 0 &&
    radii >= SHORTEST_CHORD &&
    radii < LONGEST_CHORD &&
    abs(dot(subtract(from, centre), leave)) <= SWING * radius &&
    abs(dot(subtract(to, centre), arrive)) <= SWING * radius &&
    samples.every((sample) => abs(length(subtract(sample, centre)) - radius) <= ARC_SHARE * accuracy) && [
      [to],
      height < 0,
      radius,
    ]
  );
}
