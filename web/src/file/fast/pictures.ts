// The model of pictures: the markup, then an outline for each slot.

import { gridStep, isGrid } from "../../curve/grid.ts";
import { check, Limit } from "../../errors.ts";
import { PICTURE_STATISTICS, VOCABULARY } from "../../generated/data.ts";
import { codes } from "../bytes.ts";
import { MARKS, type Picture } from "../document.ts";
import { Field, guessed } from "./channel.ts";
import { fork, type Model, newModel } from "./model.ts";
import { readOutline } from "./outlines/contours.ts";
import { beginSpace } from "./outlines/points.ts";
import { FIRST_BELIEF, wholeUnits } from "./outlines/units.ts";
import { model } from "./stream.ts";
import { newText, readText, type Text } from "./text.ts";

/** The cases of `Field.Setting` for the grid of a picture's first outline, and of a later one. */
const GRID = 3;

/** In the vocabulary, `@`, `^` and `~` stand for the three marks, and `$` for the end of a picture. */
const SPELLINGS: Record<number, number> = { 64: 1, 94: 2, 126: 3, 36: 0xff };

interface PictureModel extends Model {
  markupText: Text;
  /** The indices of the last three different grids. Paths of one scale share one. */
  grids: number[];
  /** How strongly points are thought to lie on whole units. */
  belief: number;
}

let primed: PictureModel | undefined;

export function newPictureModel(): Model {
  // The first guesses suit icons of 24 and 512 units.
  primed ??= {
    ...newModel(PICTURE_STATISTICS),
    markupText: newText(codes(VOCABULARY).map((byte) => SPELLINGS[byte] ?? byte)),
    grids: [-40, -12, 0],
    belief: FIRST_BELIEF,
  };
  return fork(primed);
}

/** The next picture of a stream that was begun with such a model. */
export function readPicture(): Picture {
  const own = model as PictureModel;
  const markup = readText(own.markupText);
  const marks = markup.match(MARKS) ?? [];
  check(marks.length <= Limit.Outlines);
  const outlines = marks.map((_, index) => {
    const [last, earlier] = own.grids;
    const grid = guessed(Field.Setting, GRID + (index && 1), 0, own.grids, last);
    check(isGrid(grid));
    const step = gridStep(grid);
    const steps = 1 / step;
    if (grid !== last) own.grids = [grid, last, earlier];
    if (grid !== last || !index) beginSpace(steps % 1 || steps < 2 || steps > 255 ? undefined : wholeUnits(steps, own));
    return readOutline(step);
  });
  return { markup, outlines };
}
