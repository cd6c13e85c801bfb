// Follows a contour with few quadratic arcs on a font's grid: `docs/format/truetype.md`.

import { check } from "../errors.ts";
import type { Contour, Point } from "../file/document.ts";
import { abs, clamp, max, nearest, short, sqrt, TINY } from "../numbers.ts";
import type { Unit } from "./direction.ts";
import { beginEdge, MAX_LEVEL, samplePart, tangentAt } from "./refine.ts";

/** A piece is compared with its arcs at the points of this many levels. */
const SAMPLE_LEVELS = 3;

/** The samples may miss by this many font units, and this share of a grid step. */
const ROUNDING_ERROR = 0.72;
const ERROR_PER_STEP = 0.125;

/** A chord whose square is no larger has no room for two controls. */
const CRAMPED = 8;

/** A rounded handle that turns by less than this many radians is as good as straight. */
const TRUE_ENOUGH = 0.02;

/** No glyph can hold more points, even after some are left out. */
const LONGEST_SPLINE = 1 << 18;

/** The x and the y of the piece's nine samples, in font units from its rounded start. */
const samples = new Float64Array(18);

/** The contour that is being followed, and its grid's step. */
let spline: Point[];
let step: number;

/** How many more points the glyph may have. */
let room: number;

/** The points of each contour, less its repeated ones and those that TrueType implies. */
export function followOutline(contours: Contour[]): Point[][] {
  room = LONGEST_SPLINE;
  return contours.map((contour) => {
    const { edges, origin } = contour;
    spline = [];
    step = contour.step;
    edges.forEach(({ isCurve, toX, toY }, index) => {
      if (isCurve) {
        const tangents = beginEdge(contour, index, SAMPLE_LEVELS);
        follow(0, 0, tangents[0], tangents[1]);
      } else pushPoint(nearest((origin.x + toX) * step), nearest((origin.y + toY) * step), true);
    });
    const points = spline.filter(isNeeded);
    const { x, y, onCurve } = points[points.length - 1];
    if (points.length > 1 && onCurve && x === points[0].x && y === points[0].y) points.pop();
    return points;
  });
}

function isNeeded({ x, y, onCurve }: Point, index: number): boolean {
  if (!onCurve || !index) return true;
  const before = spline[index - 1];
  if (before.onCurve) return x !== before.x || y !== before.y;
  const after = spline[(index + 1) % spline.length];
  return after.onCurve || 2 * x !== before.x + after.x || 2 * y !== before.y + after.y;
}

function pushPoint(x: number, y: number, onCurve: boolean): void {
  check(room--);
  spline.push({ x: short(x), y: short(y), onCurve });
}

/** Follows part `index` of the `2 ** depth` into which the edge is cut, halving it if need be. */
function follow(depth: number, index: number, leave: Unit, arrive: Unit): void {
  samplePart(depth, index, SAMPLE_LEVELS, samples);
  const startX = nearest(samples[0] * step);
  const startY = nearest(samples[1] * step);
  const x = nearest(samples[16] * step) - startX;
  const y = nearest(samples[17] * step) - startY;
  for (let at = 2; at < 16; at++) samples[at] = samples[at] * step - (at & 1 ? startY : startX);
  const controls = oneArc(x, y, leave, arrive) || twoArcs(x, y, leave, arrive);
  if (controls) {
    for (let at = 0; at < controls.length; at += 2) pushPoint(startX + controls[at], startY + controls[at + 1], false);
  } else if (!isNear(0, 0, x * 0.5, y * 0.5, x, y, 0, 8) && depth + SAMPLE_LEVELS < MAX_LEVEL) {
    const middle = tangentAt(samples, 8, TINY);
    follow(depth + 1, 2 * index, leave, middle);
    follow(depth + 1, 2 * index + 1, middle, arrive);
    return;
  }
  pushPoint(startX + x, startY + y, true);
}

/** The control where the end tangents cross, if an arc along the chord (x, y) turns little enough. */
function oneArc(x: number, y: number, leave: Unit, arrive: Unit): number[] | false {
  const turn = leave.cosine * arrive.sine - leave.sine * arrive.cosine;
  const ahead = (x * arrive.sine - y * arrive.cosine) / turn;
  const behind = (leave.cosine * y - leave.sine * x) / turn;
  const controlX = whole(leave.cosine * ahead);
  const controlY = whole(leave.sine * ahead);
  return (
    ahead > 0 &&
    behind > 0 &&
    (ahead + behind) * (ahead + behind) < 4 * (x * x + y * y) &&
    (controlX !== 0 || controlY !== 0) &&
    (controlX !== x || controlY !== y) &&
    isNear(0, 0, controlX, controlY, x, y, 0, 8) && [controlX, controlY]
  );
}

/** The controls of two arcs that meet at an implied point. */
function twoArcs(x: number, y: number, leave: Unit, arrive: Unit): number[] | false {
  if (x * x + y * y <= CRAMPED) return false;
  const middleX = samples[8];
  const middleY = samples[9];
  // Each half alone would have the control that takes an arc through its own middle.
  const ahead = (samples[4] * 2 - middleX * 0.5) * leave.cosine + (samples[5] * 2 - middleY * 0.5) * leave.sine;
  const behind =
    (x * 1.5 - samples[12] * 2 + middleX * 0.5) * arrive.cosine +
    (y * 1.5 - samples[13] * 2 + middleY * 0.5) * arrive.sine;
  // The least change of the two that puts the implied point on the curve.
  const alongX = samples[10] - samples[6];
  const alongY = samples[11] - samples[7];
  const first = alongX * leave.sine - alongY * leave.cosine;
  const second = arrive.cosine * alongY - arrive.sine * alongX;
  const gap = alongX * (middleY * 2 - y) - alongY * (middleX * 2 - x) - ahead * first - behind * second;
  const pull = gap / (first * first + second * second + 0.01 * (alongX * alongX + alongY * alongY) + TINY);
  const length = sqrt(x * x + y * y);
  const out = handleScale(leave, clamp(ahead + pull * first, length / 16, length));
  const back = handleScale(arrive, clamp(behind + pull * second, length / 16, length));
  const firstX = whole(leave.cosine * out);
  const firstY = whole(leave.sine * out);
  const secondX = x - whole(arrive.cosine * back);
  const secondY = y - whole(arrive.sine * back);
  const impliedX = (firstX + secondX) * 0.5;
  const impliedY = (firstY + secondY) * 0.5;
  return (
    isNear(0, 0, firstX, firstY, impliedX, impliedY, 0, 4) &&
    isNear(impliedX, impliedY, secondX, secondY, x, y, 4, 4) && [firstX, firstY, secondX, secondY]
  );
}

/** About `length`, and such that a unit vector times it keeps its direction best when it is rounded. */
function handleScale({ cosine, sine }: Unit, length: number): number {
  const major = max(abs(cosine), abs(sine)) + TINY;
  const usual = max(whole(length * major), 1);
  let best = 0;
  for (let attempt = 0, least = Infinity; attempt < 3 && least >= TRUE_ENOUGH; attempt++) {
    const count = attempt > 1 ? usual + 1 : max(usual - attempt, 1);
    const scale = count / major;
    const turn = abs(whole(cosine * scale) * sine - whole(sine * scale) * cosine) / count;
    if (turn < least) {
      best = scale;
      least = turn;
    }
  }
  return best;
}

/** Whether an arc that spans `width` samples from `start` is near them. Two Newton steps find each one's nearest point. */
function isNear(
  fromX: number,
  fromY: number,
  controlX: number,
  controlY: number,
  toX: number,
  toY: number,
  start: number,
  width: number,
): boolean {
  const speedX = controlX - fromX;
  const speedY = controlY - fromY;
  const bendX = toX - controlX - speedX;
  const bendY = toY - controlY - speedY;
  const limit = ROUNDING_ERROR + ERROR_PER_STEP * step;
  for (let index = 1; index <= width && start + index < 8; index++) {
    const x = samples[2 * (start + index)] - fromX;
    const y = samples[2 * (start + index) + 1] - fromY;
    for (let t = index / width, round = 0; ; round++) {
      const missX = x - (speedX * 2 + bendX * t) * t;
      const missY = y - (speedY * 2 + bendY * t) * t;
      if (round > 1) {
        if (missX * missX + missY * missY > limit * limit) return false;
        break;
      }
      const tangentX = speedX + bendX * t;
      const tangentY = speedY + bendY * t;
      t += (missX * tangentX + missY * tangentY) / (2 * (tangentX * tangentX + tangentY * tangentY) + TINY);
      t = clamp(t, 0, 1);
    }
  }
  return true;
}

/** Halves go away from zero, so that mirrored edges get mirrored arcs. */
const whole = (value: number): number => (value < 0 ? value - 0.5 : value + 0.5) | 0;
