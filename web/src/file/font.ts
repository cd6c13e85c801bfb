// The body of a font: `docs/format/fonts.md`.

import { gridStep } from "../curve/grid.ts";
import { check, checkLimit, Limit } from "../errors.ts";
import { FONT_STATISTICS } from "../generated/data.ts";
import { column, max, sum } from "../numbers.ts";
import type { Work } from "../pace.ts";
import { Kind, rest, take, takeList, takeStream, takeVarint, unwrap } from "./container.ts";
import type { Glyph, Tables, Typeface } from "./document.ts";
import { readCharacterMap, readGlyphNames } from "./fast/characters.ts";
import { readGlyph } from "./fast/glyphs.ts";
import { fork, newModel } from "./fast/model.ts";
import { begin } from "./fast/stream.ts";
import { readTables } from "./fast/tables.ts";

/** Tags that take one byte: their place here. Any other byte is followed by a tag. */
const COMMON_TAGS = "headhheaOS/2namepostcmapGDEFGPOSGSUBkernBASEMATHvheavmtxgaspCOLRCPALSVG CBDTCBLCsbixSTATmetaFFTM";

/** What is added to a grid's index, to store it without a sign. */
const GRID_BIAS = 512;

const MOST_MEMORY_BITS = 18;

type Block = [glyphs: number, points: number, stream: Uint8Array];
type Group = [tags: string[], lengths: number[], stream: Uint8Array];

export function* readFont(file: Uint8Array): Work<Typeface> {
  unwrap(file, Kind.Font);
  const [unitsPerEm, grid, prefix, stride, blockCount, groupCount] = takeList(6, takeVarint);
  checkLimit(max(blockCount, groupCount), Limit.Streams);
  const blocks = takeList(1 + blockCount, takeBlock);
  const characters = takeStream();
  const groups = takeList(groupCount, takeGroup);
  const glyphCount = blocks[0][0];
  // These follow if any glyph keeps its points or varies.
  const [controlStep, memoryBits = 0] = rest;
  check(memoryBits <= MOST_MEMORY_BITS && glyphCount && sum(column(blocks, 0)) === 2 * glyphCount);
  checkLimit(glyphCount, Limit.Glyphs);
  checkLimit(sum(column(blocks, 1)), Limit.Points);
  checkLimit(sum(column(groups, 1).flat()), Limit.Bytes);
  checkLimit(column(groups, 1).flat().length, Limit.Tables);

  // The first block is shared: it has glyphs from all over, and the others go on from its model.
  const blank = newModel(FONT_STATISTICS, controlStep, memoryBits);
  const shared = fork(blank);
  const step = gridStep(grid - GRID_BIAS);
  const glyphs: Glyph[] = [];
  let id = 0;
  for (const block of blocks) {
    const [count, points, stream] = block;
    const isShared = block === blocks[0];
    begin(stream, isShared || blockCount < 2 ? shared : fork(shared), points);
    for (const end = id + count; id < end; id++) {
      if (isShared === (id < prefix || id % stride === 0)) glyphs[id] = readGlyph(id, step);
      yield;
    }
    id %= glyphCount;
  }

  const tables: Tables = {};
  for (const [tags, lengths, stream] of groups) {
    begin(stream, fork(blank), 0);
    // A stream as long as its tables is those tables, uncoded.
    const isCoded = stream.length !== sum(lengths);
    const bytes = isCoded ? yield* readTables(sum(lengths.map((length) => length + (length & 1)))) : stream;
    let at = 0;
    lengths.forEach((length, index) => {
      tables[tags[index]] = bytes.subarray(at, at + length);
      // Coded tables are padded to whole words.
      at += length + (length & +isCoded);
    });
  }
  begin(characters, blank, 0);
  const glyphNames = yield* readGlyphNames(glyphCount, yield* readCharacterMap(tables));
  return { unitsPerEm, glyphs, glyphNames, tables };
}

const takeBlock = (): Block => [takeVarint(), takeVarint(), takeStream()];

function takeGroup(): Group {
  const tags: string[] = [];
  const lengths = takeList(takeVarint(), () => {
    const at = 4 * take(1)[0];
    tags.push(COMMON_TAGS.slice(at, at + 4) || String.fromCharCode(...take(4)));
    return takeVarint();
  });
  return [tags, lengths, takeStream()];
}
