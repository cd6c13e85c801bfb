// A typeface to a TrueType file: `docs/format/truetype.md`.

import { check } from "../../errors.ts";
import { codes, pushBytes, pushLongs, pushWords, searchFields, setWords, wordAt } from "../../file/bytes.ts";
import type { Bytes, Tables, Typeface } from "../../file/document.ts";
import { max, min, sum } from "../../numbers.ts";
import type { Work } from "../../pace.ts";
import { addOutlines } from "./glyf.ts";
import { addMetrics, extremes } from "./metrics.ts";
import { addVariations } from "./variable.ts";

/** Offsets in `head`. */
const enum Head {
  Checksum = 8,
  Flags = 16,
  UnitsPerEm = 18,
  Bounds = 36,
  LocaFormat = 50,
}

/** In the first byte of the flags: the font has been through WOFF2. */
const TRANSFORMED = 8;

const POST_HEADER = 32;
const STANDARD_NAMES = 258;

/** What the checksum of a whole font must come to. */
const FONT_CHECKSUM = 0xb1b0afba;

/** The order in which OpenType recommends that tables lie. The others follow by tag. */
const ORDER = "headhheamaxpOS/2hmtxLTSHVDMXhdmxcmapfpgmprepcvt locaglyfkernnamepostgaspPCLT";

export function* toTtf(font: Typeface): Work<Uint8Array<ArrayBuffer>> {
  const { tables, unitsPerEm } = font;
  const { head, hhea, post, vhea, vmtx } = tables;
  check(head && hhea && post && (vhea || !vmtx));
  const [boxes, isLocaLong] = yield* addOutlines(font);
  yield* addVariations(font);
  addMetrics(font, boxes);
  addGlyphNames(font);
  head[Head.Flags] &= ~TRANSFORMED;
  setWords(head, Head.Checksum, [0, 0]);
  setWords(head, Head.UnitsPerEm, [unitsPerEm]);
  setWords(head, Head.Bounds, extremes([min, min, max, max], boxes));
  setWords(head, Head.LocaFormat, [+isLocaLong]);
  return assemble(tables);
}

/** Completes `post` as version 2, or as version 3 if there are no names or 16 bits cannot count them. */
function addGlyphNames({ glyphNames, tables }: Typeface): void {
  const known = new Map<string, number>();
  const strings: number[] = [];
  const indices = glyphNames.map((name) => {
    if (typeof name === "number") return name;
    if (!known.has(name)) {
      strings.push(name.length, ...codes(name));
      known.set(name, STANDARD_NAMES + known.size);
    }
    return known.get(name) as number;
  });
  const hasNames = indices.length && known.size <= 65536 - STANDARD_NAMES;
  const table = [0, hasNames ? 2 : 3, 0, 0, ...tables.post.slice(4, POST_HEADER)];
  tables.post = hasNames ? pushBytes(pushWords(table, [indices.length, ...indices]), strings) : table;
}

/** The tables under a directory, with their checksums. */
function assemble(tables: Tables): Uint8Array<ArrayBuffer> {
  const tags = Object.keys(tables)
    .filter((tag) => tables[tag].length && !/CFF[ 2]|VORG/.test(tag))
    .sort();
  const directoryEnd = 12 + 16 * tags.length;
  const font = new Uint8Array(directoryEnd + sum(tags.map((tag) => (tables[tag].length + 3) & ~3)));
  let offset = directoryEnd;
  let total = FONT_CHECKSUM;
  /** Returns the sum of the 32-bit words, and moves on to the next whole one. */
  const place = (bytes: Bytes): number => {
    let checksum = 0;
    font.set(bytes, offset);
    for (const end = offset + bytes.length; offset < end; offset += 4) {
      checksum = (checksum + ((wordAt(font, offset) << 16) | wordAt(font, offset + 2))) | 0;
    }
    total -= checksum;
    return checksum;
  };
  const records: number[][] = [];
  for (const tag of new Set([...(ORDER.match(/..../g) as string[]), ...tags.filter((tag) => tag !== "DSIG"), "DSIG"])) {
    const start = offset;
    const index = tags.indexOf(tag);
    if (index >= 0) records[index] = pushLongs(codes(tag), [place(tables[tag]), start, tables[tag].length]);
  }
  offset = 0;
  place(pushWords([], [1, 0, tags.length, ...searchFields(tags.length, 16)]).concat(...records));
  // `head` lies first.
  font.set(pushLongs([], [total]), directoryEnd + Head.Checksum);
  return font;
}
