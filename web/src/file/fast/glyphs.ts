// The model of glyphs: an outline or components, then an advance.

import { max, min } from "../../numbers.ts";
import { type Component, ComponentOption, FIXED_ONE, type Glyph } from "../document.ts";
import { readPoints } from "../points/glyph.ts";
import { BASE } from "./alphabets.ts";
import { Field, guessed, option } from "./channel.ts";
import { readOutline } from "./outlines/contours.ts";
import { beginSpace } from "./outlines/points.ts";
import { beginOutline, hasFollower, readReference } from "./references.ts";
import { model, spend } from "./stream.ts";

/** The cases of `Field.Form`. */
const GLYPH = 0;
const MORE_COMPONENTS = 4;

/** The cases of `Field.Setting`. */
const FLAGS = 0;
const MATRIX = 2;

const IS_COMPOSITE = 1;
const OVERLAPS = 2;

/** `step` is that of the font's grid. */
export function readGlyph(id: number, step: number): Glyph {
  const { forms, glyphAdvances, originalAdvances } = model;
  const form = option(Field.Form, GLYPH + (forms & 3), forms);
  model.forms = ((forms << 2) | form) & 255;
  const glyph: Glyph = {
    advance: 0,
    overlaps: form >= OVERLAPS,
    contours: [],
    components: [],
    kept: [],
    variations: [],
  };
  let lent: number | undefined;
  if (form & IS_COMPOSITE) {
    const parts = (glyph.components = readComponents(id));
    lent = glyphAdvances[(parts.find((part) => part.options & ComponentOption.GivesMetrics) ?? parts[0]).id];
  } else {
    beginSpace();
    glyph.contours = readOutline(step);
    const [copy] = model.copies.current;
    lent = copy && originalAdvances[copy.id];
  }
  glyph.advance = glyphAdvances[id] = readAdvance(glyph, lent);
  while (originalAdvances.length < model.originals.length) originalAdvances.push(glyph.advance);
  if (model.controlStep && !glyph.contours.length) readPoints(glyph);
  return glyph;
}

function readComponents(glyph: number): Component[] {
  const { componentReferences, lastOptions } = model;
  const components: Component[] = [];
  beginOutline(componentReferences);
  for (let slot = 0; ; slot = 1) {
    spend(1);
    const { id, x, y } = readReference(componentReferences, 65536, glyph);
    const last = lastOptions[slot];
    const guesses = [last, last ^ ComponentOption.GivesMetrics, last ^ ComponentOption.HasMatrix];
    const options = (lastOptions[slot] = guessed(Field.Setting, FLAGS + slot, last, guesses, 0) & 7);
    const matrix = [FIXED_ONE, 0, 0, FIXED_ONE];
    for (let index = 0; index < 4 && options & ComponentOption.HasMatrix; index++) {
      matrix[index] = guessed(Field.Setting, MATRIX, index, [0, matrix[0], -matrix[0]], 0);
    }
    const count = components.push({ id, x, y, options, matrix });
    if (!option(Field.Form, MORE_COMPONENTS + slot, count * BASE + +hasFollower(componentReferences)))
      return components;
  }
}

/** `lent` is the advance of the glyph that this one is made from. */
function readAdvance({ contours }: Glyph, lent: number | undefined): number {
  let left = Infinity;
  let right = -Infinity;
  for (const { edges, origin, step } of contours) {
    for (let index = 1; index < edges.length; index++) {
      const x = (origin.x + edges[index].toX) * step;
      left = min(left, x);
      right = max(right, x);
    }
  }
  const hasInk = left <= right;
  left |= 0;
  right |= 0;
  const [last, earlier] = model.recentAdvances;
  const advance =
    lent !== undefined
      ? guessed(Field.Advance, +hasInk, 0, [lent, last, earlier], lent)
      : hasInk
        ? guessed(Field.Advance, 2 + +(right > last), 0, [last, left + right, right + model.bearing], right)
        : guessed(Field.Advance, 4, 0, [last, earlier, 0], 0);
  if (advance !== last) model.recentAdvances = [advance, last];
  if (hasInk) model.bearing = advance - right;
  return advance;
}
