// The character map, as mappings rather than bytes, and the glyph names.

import { check, Limit } from "../../errors.ts";
import { max, min } from "../../numbers.ts";
import type { Work } from "../../pace.ts";
import { pushBytes, pushLongs, pushWords, wordAt } from "../bytes.ts";
import { type Pair, toSubtable } from "../cmap.ts";
import type { GlyphName, Tables } from "../document.ts";
import { BASE } from "./alphabets.ts";
import { Field, guessed, number, option } from "./channel.ts";
import { uniform } from "./stream.ts";
import { readTables } from "./tables.ts";

const MAX_RECORDS = 64;

/** The most pairs and bytes in all subtables together. */
const MAX_ENTRIES = 1 << 21;

const LAST_CHARACTER = 0x10ffff;

/** The cases of `Field.Same` for a name, without and with a character. */
const NAME = 4;

const enum NameForm {
  Spelt,
  FromCharacter,
  CountedOn,
  Standard,
}

function readCount(most: number): number {
  const count = number(Field.Count, 0);
  check(count <= most);
  return count;
}

/** Adds `cmap` to the tables, if it is stored here. Returns its largest Unicode mapping. */
export function* readCharacterMap(tables: Tables): Work<Pair[]> {
  const records = readCount(MAX_RECORDS + 1) - 1;
  const header = pushWords([], [0, records]);
  const body: number[] = [];
  const offsets: number[] = [];
  const mappings: Pair[][] = [];
  let unicode: Pair[] = [];
  let latest: Pair[] = [];
  for (let record = 0, room = MAX_ENTRIES; record < records; record++) {
    const [platform, encoding, index] = [0xffff, 0xffff, record].map(readCount);
    // A subtable follows the first record that names it.
    if (index === offsets.length) {
      const [format, length] = [2, room].map(readCount);
      room -= length;
      offsets.push(4 + 8 * records + body.length);
      if (format) mappings[index] = latest = readPairs(length, latest);
      pushBytes(body, format ? toSubtable(latest, format > 1) : yield* readTables(length));
    }
    pushLongs(pushWords(header, [platform, encoding]), [offsets[index]]);
    const isUnicode = !platform || (platform === 3 && (encoding === 1 || encoding === 10));
    if (isUnicode && mappings[index]?.length >= unicode.length) unicode = mappings[index];
  }
  if (records >= 0) tables.cmap = header.concat(body);
  return unicode;
}

/** Characters in rising order, each with its glyph. */
function readPairs(length: number, earlier: Pair[]): Pair[] {
  // A subtable for all planes repeats the one for the first plane.
  const pairs = earlier.slice(0, readCount(length));
  let [character, last] = pairs[pairs.length - 1] ?? [-1, 0];
  // `gaps` and `jumps` have a bit for each recent gap between characters, and jump between glyphs.
  for (let gaps = 0, jumps = 0, highest = 0, beforeJump = 0; pairs.length < length; ) {
    const gap = number(Field.Gap, gaps * BASE + (jumps & 1));
    const glyph = guessed(
      Field.Glyph,
      2 * (jumps & 3) + min(gap, 1),
      jumps,
      [last + 1, beforeJump + 1, highest + 1],
      last,
    );
    character += 1 + gap;
    check(character <= LAST_CHARACTER);
    pairs.push([character, glyph]);
    gaps = (2 * gaps + min(gap, 1)) & 7;
    jumps = (2 * jumps + +(glyph !== last + 1)) & 31;
    if (jumps & 1) beforeJump = last;
    highest = max(highest, glyph);
    last = glyph;
  }
  return pairs;
}

/** A name for each of so many glyphs, or none at all. */
export function* readGlyphNames(glyphs: number, unicode: Pair[]): Work<GlyphName[]> {
  const names: GlyphName[] = [];
  if (!uniform(2)) return names;
  const fromCharacter: string[] = [];
  for (const [character, glyph] of unicode) {
    fromCharacter[glyph] ??= (character >> 16 ? "u" : "uni") + character.toString(16).toUpperCase().padStart(4, "0");
  }
  // The spelt names come first, as words that hold a byte each. The word 0 ends a name.
  const words = yield* readTables(2 * readCount(Limit.Bytes / 2));
  const decoder = new TextDecoder();
  let at = 0;
  for (let id = 0, forms = 0, last = 0, highest = 0; id < glyphs; id++) {
    const form: NameForm = option(Field.Same, NAME + +!!fromCharacter[id], forms);
    forms = (4 * forms + form) & 63;
    if (form === NameForm.Spelt) {
      const bytes = [];
      for (; wordAt(words, at); at += 2) check(bytes.push(words[at + 1]) < Limit.NameBytes);
      names[id] = decoder.decode(new Uint8Array(bytes));
      at += 2;
    } else if (form === NameForm.Standard) {
      names[id] = last = guessed(Field.Glyph, 0, 99, [last + 1, last + 2, highest + 1], last);
      highest = max(highest, last);
    } else check((names[id] = form === NameForm.FromCharacter ? fromCharacter[id] : countedOn(`${names[id - 1]}`)));
    yield;
  }
  return names;
}

/** The name with the number at its end, of up to nine digits, raised by one at the same width. */
const countedOn = (name: string): string =>
  name.replace(/\d{1,9}$/, (digits) => `${+digits + 1}`.padStart(digits.length, "0"));
