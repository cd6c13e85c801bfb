// A picture to an SVG: `docs/format/svg.md`.

import { followEdge, spanEdges } from "../../curve/segments.ts";
import { type Contour, MARKS, type Picture, POINTS_MARK } from "../../file/document.ts";
import type { Vector } from "../../numbers.ts";
import { close, curveTo, lineTo, moveTo, pathData, pointList, setPrecision } from "./data.ts";

/** With more decimals than this a radius could be under 1e-5, which some renderers take for zero. */
const MOST_DECIMALS_FOR_ARCS = 6;

const PLAN_RADIX = 36;

/** The markup, with lines, arcs and cubics for its outlines. */
export function toSvg({ markup, outlines }: Picture): string {
  let index = 0;
  return markup.replace(MARKS, (slot) => {
    const contours = outlines[index++];
    const [first] = contours;
    if (slot === POINTS_MARK && first) {
      setPrecision(first.step);
      return pointList(nodesOf(first).slice(0, first.isClosed && first.edges[1] ? -1 : undefined));
    }
    // Each digit of the plan says how many curved edges the next segment spans.
    const plan = [...slot].slice(1).reverse();
    return pathData(() => {
      for (const contour of contours) draw(contour, plan);
    });
  });
}

const nodesOf = ({ edges, origin }: Contour): Vector[] =>
  edges.map(({ toX, toY }) => ({ x: origin.x + toX, y: origin.y + toY }));

/** Takes digits from the end of `plan`. */
function draw(contour: Contour, plan: string[]): void {
  const { edges, step, isClosed } = contour;
  const nodes = nodesOf(contour);
  const mayUseArcs = setPrecision(step) <= MOST_DECIMALS_FOR_ARCS;
  moveTo(nodes[0]);
  for (let index = 1; index < edges.length; index++) {
    if (edges[index].isCurve) {
      const count = Number.parseInt(plan.pop() ?? "0", PLAN_RADIX);
      const segment = spanEdges(contour, index, count, mayUseArcs);
      (segment ? [segment] : followEdge(contour, index, mayUseArcs)).forEach(curveTo);
      if (segment) index += count - 1;
    } else if (!isClosed || index + 1 < edges.length) lineTo(nodes[index]);
  }
  if (isClosed) close();
}
