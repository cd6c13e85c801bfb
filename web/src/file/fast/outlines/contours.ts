// The model of outlines. A contour is a copy of an earlier one, or is read in two passes: its
// points, then its bends.

import { check } from "../../../errors.ts";
import { bits, min } from "../../../numbers.ts";
import type { Contour } from "../../document.ts";
import { Alphabet, BASE, context } from "../alphabets.ts";
import { Field, number, symbol } from "../channel.ts";
import { beginOutline, hasFollower, readReference, ZERO } from "../references.ts";
import { model, spend } from "../stream.ts";
import { readBends } from "./bends.ts";
import { best } from "./history.ts";
import { Expected, readSegment } from "./points.ts";

/** The symbols of `Alphabet.Contour`. */
const enum Next {
  End,
  Closed,
  Open,
  Copy,
  /** A closed contour without edges. */
  Dot,
  /** A change in how often the grid is halved for new contours. Another symbol follows. */
  Halvings,
}

const MAX_HALVINGS = 15;

/** A contour with fewer edges is not worth a reference. */
const SHORTEST_COPY = 3;

/** The contours of one outline, on a grid of this step. */
export function readOutline(step: number): Contour[] {
  const { copies, originals, lastOutline } = model;
  const contours: Contour[] = [];
  beginOutline(copies);
  for (let symbols = 0, edgeCount = 0, hasHalved = false; ; ) {
    const last = symbols & 3;
    const expectsMore = last === Next.Copy ? hasFollower(copies) : best.quality > 2;
    const next: Next = contours.length
      ? symbol(Alphabet.Contour, 4 * min(contours.length, 4) + last, context(0, symbols, +expectsMore, bits(edgeCount)))
      : symbol(Alphabet.Contour, lastOutline & 3, lastOutline * BASE + 99);
    if (next === Next.End) {
      model.lastOutline = symbols;
      return contours;
    }
    if (next === Next.Halvings) {
      model.halvings = number(Field.Count, 0);
      check(model.halvings <= MAX_HALVINGS && !hasHalved);
      hasHalved = true;
      continue;
    }
    const origin = next === Next.Copy ? readReference(copies, originals.length, originals.length - 1) : ZERO;
    const [edges, halvings, isClosed] = origin === ZERO ? readOriginal(next) : originals[origin.id];
    spend(origin === ZERO ? 1 : edges.length);
    contours.push({ edges, origin, step: step / (1 << halvings), isClosed });
    hasHalved = false;
    edgeCount = edges.length - 1;
    symbols = ((symbols << 2) | (next & 3)) & 255;
  }
}

/** A contour where it first stood. */
export type Original = [edges: Contour["edges"], halvings: number, isClosed: boolean];

function readOriginal(next: Next): Original {
  const { segments } = model;
  const first = segments.length;
  const isClosed = next !== Next.Open;
  readSegment(Expected.Move, 0, 0);
  const { toX, toY } = segments[first];
  for (let count = 0, hasEnded = next === Next.Dot; !hasEnded; count++) {
    hasEnded = readSegment(isClosed ? (count < 2 ? Expected.EarlyClosed : Expected.Closed) : Expected.Open, toX, toY);
    if (isClosed || !hasEnded) spend(1);
  }
  const edges = segments.slice(first);
  readBends(edges);
  const original: Original = [edges, model.halvings, isClosed];
  if (edges.length > SHORTEST_COPY) model.originals.push(original);
  return original;
}
