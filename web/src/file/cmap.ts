// The one way in which mappings are laid out as `cmap` subtables: `docs/format/fonts.md`.

import { column } from "../numbers.ts";
import { pushLongs, pushWords, searchFields } from "./bytes.ts";

export type Pair = [character: number, glyph: number];

/** Characters and glyphs that count up together. */
type Run = [first: number, last: number, glyph: number];

/** A segment costs as much as four listed glyphs, so short runs that lie close share a list. */
const SHORT = 4;

const LAST_CHARACTER = 0xffff;

/** A subtable of format 12 if it is for all planes, and else of format 4. */
export function toSubtable(pairs: Pair[], isForAllPlanes: boolean): number[] {
  const runs: Run[] = [];
  let run: Run | undefined;
  for (const [character, glyph] of pairs) {
    if (run && run[1] + 1 === character && run[2] + character - run[0] === glyph) run[1]++;
    else runs.push((run = [character, character, glyph]));
  }
  if (isForAllPlanes) return pushLongs([], [12 << 16, 16 + 12 * runs.length, 0, runs.length, ...runs.flat()]);

  // Each segment is a first character and the glyphs from it on, with holes. A lone run needs no list.
  const segments: [first: number, glyphs: number[], isListed?: boolean][] = [];
  let lastShort = -Infinity;
  for (let [character, last, glyph] of runs) {
    const isShort = last - character < SHORT;
    if (isShort && character - lastShort <= SHORT) segments[segments.length - 1][2] = true;
    else segments.push([character, []]);
    const [first, glyphs] = segments[segments.length - 1];
    while (character <= last) glyphs[character++ - first] = glyph++;
    lastShort = isShort ? last : -Infinity;
  }
  const count = segments.push([LAST_CHARACTER, [0]]);
  const list: number[] = [];
  const columns = [
    ...segments.map(([first, glyphs]) => first + glyphs.length - 1),
    0,
    ...column(segments, 0),
    ...segments.map(([first, glyphs, isListed]) => (isListed ? 0 : glyphs[0] - first)),
    ...segments.map(([, glyphs, isListed], index) =>
      isListed ? 2 * (count - index - glyphs.length) + pushWords(list, glyphs).length : 0,
    ),
  ];
  return pushWords([], [4, 16 + 8 * count + list.length, 0, 2 * count, ...searchFields(count, 2), ...columns]).concat(
    list,
  );
}
