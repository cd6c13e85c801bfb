// The model of a glyph's kept points: every token, then every y, then every x.

import { abs, bits, max, min, short } from "../../numbers.ts";
import { Alphabet, BASE, context } from "../fast/alphabets.ts";
import { classStart, classWidth, symbol, unfolded } from "../fast/channel.ts";
import { choose, model, spend, weights } from "../fast/stream.ts";
import { headingAlong, isOnCurve, type Token, visitsAlong } from "./order.ts";
import { agreementOf, cappedClass, recall, remember, withinClass } from "./symbols.ts";

/** The symbols of `Alphabet.Template`. Those from the last on give the class of a distance. */
const enum Template {
  NoMore,
  None,
  Earlier,
}

/** The symbols of `Alphabet.ControlForm`. */
const enum ControlForm {
  AsGuessed,
  InUnits,
  InSteps,
}

/** Coordinates that differ by this share their popularity. */
export const PLACES = 4096;

/** What each use adds to the weight of an x and of a y, and the most that they come to. */
const POPULARITY_OF_X = 4;
const POPULARITY_OF_Y = 20;
const MOST_POPULAR = 2000;

/** The weight of any coordinate, and what the same glyph's use adds. */
const UNUSED_WEIGHT = 16;
const OWN_WEIGHT = 200;

/** From this class on there are too many coordinates to weigh. */
const WIDE = 20;

/** A point that has been read. */
export interface Past {
  token: Token;
  /** The point that it was foretold by. */
  template?: Past;
  /** For each axis, the size that was read, and the distance between a control's anchors. */
  sizes: number[];
  spans: number[];
}

/** The points of a glyph, without their coordinates. */
export function readTokens(): Past[] {
  const { templates } = model;
  const points: Past[] = [];
  model.glyphCount = (model.glyphCount + 1) & 0xffff;
  for (;;) {
    const isFirst = +!points.length;
    const choice: Template = symbol(Alphabet.Template, isFirst, isFirst);
    if (choice === Template.NoMore) return points;
    const others =
      choice > Template.None ? templates[templates.length - 1 - withinClass(choice - Template.Earlier)] : [];
    const contour: Past[] = [];
    // `recent` has five bits for each of the last three tokens.
    for (let recent = 18, token = 0; !(token & 1); recent = ((recent << 5) | (token >> 1)) & 0x7fff) {
      spend(1);
      const template = contour.length ? others?.[contour.length] : undefined;
      token = template?.token ?? symbol(Alphabet.Token, recent & 31, recent);
      const point = { token, template, sizes: [0, 0], spans: [0, 0] };
      contour.push(point);
      points.push(point);
    }
    templates.push(contour);
  }
}

/** The points' coordinates along one axis, then the origin's. While y is read, `across` is all zeros. */
export function readAxis(points: Past[], tokens: Token[], axis: number, across: number[]): number[] {
  const { sizeMemory, placeUses, placeUsers, glyphCount, controlStep } = model;
  const along = across.map(() => 0);
  // The last anchor's size, and how the last control was coded.
  let last = 0;
  let lastForm = ControlForm.AsGuessed;

  function readAnchor(point: number, from: number, heading: number): number {
    const token = tokens[point];
    const run = max(point - from, 0);
    const rise = abs(across[point] - across[from]);
    const placeOf = (size: number) => axis * PLACES + ((along[from] + heading * size) & (PLACES - 1));
    const firstKey = axis ? context(0, along[from], token, run) : context(0, 2, rise, run);
    const secondKey = context(0, 3 + axis, last, run);
    const foretold = points[point].template?.sizes[axis];
    const isForetold = foretold !== undefined;
    const first = foretold ?? recall(sizeMemory, firstKey);
    const second = recall(sizeMemory, isForetold ? firstKey : secondKey);
    const agreement = agreementOf(first, second);
    const shape = min(run, 3) + 4 * abs(headingAlong(token, 1 - axis)) + 8 * axis;
    const narrow = isForetold ? cappedClass(foretold) : context(0, 1 + min(agreement, 1), shape, bits(rise || last));
    const sizeClass = symbol(Alphabet.Anchor, agreement + 5 * axis + 10 * +isForetold, narrow) - 2;
    let size: number;
    if (sizeClass < 0) size = (sizeClass < -1 ? first : second) ?? 0;
    else if (sizeClass < 4 || sizeClass >= WIDE) size = withinClass(sizeClass);
    else {
      let total = 0;
      size = classStart(sizeClass);
      for (let index = classWidth(sizeClass); index--; ) {
        const place = placeOf(size + index);
        total += weights[index] =
          UNUSED_WEIGHT + placeUses[place] + (placeUsers[place] === glyphCount ? OWN_WEIGHT : 0);
      }
      size += choose(total);
    }
    const place = placeOf(size);
    placeUses[place] = min(placeUses[place] + (axis ? POPULARITY_OF_Y : POPULARITY_OF_X), MOST_POPULAR);
    placeUsers[place] = glyphCount;
    remember(sizeMemory, firstKey, size);
    remember(sizeMemory, secondKey, size);
    return (last = size & 0xffff);
  }

  function readControl(point: number, from: number, to: number, near: number): number {
    const { template, spans } = points[point];
    const span = (spans[axis] = max(abs(along[to] - along[from]), 1));
    const run = to - from;
    const rank = abs(point - near);
    const isLevel = +!(headingAlong(tokens[point], 1 - axis) * headingAlong(tokens[point + 1], 1 - axis));
    const sameSpan = context(5 * BASE + span, run, rank, +isOnCurve(tokens[near]));
    const kind = context(6 * BASE + run, rank, +isOnCurve(tokens[from]) + +isOnCurve(tokens[to]), isLevel);
    // What part of the span such controls take, in 256ths.
    const part = (recall(sizeMemory, kind) ?? (256 * rank) / run) & 255;
    const theirSpan = template?.spans[axis] ?? 0;
    const theirSize = template?.sizes[axis] ?? 0;
    const guess = theirSpan === span ? theirSize : recall(sizeMemory, sameSpan);
    const situation = 2 * (+(guess !== undefined) + +(theirSpan === span)) + isLevel;
    lastForm = symbol(Alphabet.ControlForm, situation, context(0, situation, axis, lastForm));
    let size = guess ?? 0;
    if (lastForm !== ControlForm.AsGuessed) {
      const step = lastForm === ControlForm.InSteps ? controlStep : 1;
      const estimate = ((theirSpan ? min((256 * theirSize) / theirSpan, 256) | 0 : part) * span + 128) >> 8;
      const broad = 2 * bits(span / step) + (theirSpan && 1);
      const miss = unfolded(withinClass(symbol(Alphabet.Control, broad, context(0, 0, kind, broad))));
      size = ((((estimate + (step >> 1)) / step) | 0) + miss) * step;
    }
    size &= 0xffff;
    remember(sizeMemory, sameSpan, size);
    remember(sizeMemory, kind, part + (((((256 * size) / span) | 0) - part) >> 2));
    return size;
  }

  for (const [point, from, to, near] of visitsAlong(tokens, axis)) {
    const heading = headingAlong(tokens[point], axis);
    const size = from !== to ? readControl(point, from, to, near) : heading && readAnchor(point, from, heading);
    points[point].sizes[axis] = size;
    along[point] = short(along[near] + (near === from ? heading : -heading) * size);
  }
  return along;
}
