// The sets of symbols, and where their counts lie.
//
// A symbol's weight comes from two rows of counts. A trained row starts from the built-in
// statistics. A learnt row starts empty, is found by hashing a narrower context, and forgets soon.

import { LAYOUTS, LEVELS } from "../../generated/data.ts";
import { imul } from "../../numbers.ts";

/** What a symbol says. */
export const enum Alphabet {
  Contour,
  Source,
  Heading,
  Kind,
  Side,
  Lattice,
  Turn,
  Tension,
  Guess,
  Number,
  Operation,
  Vote,
  /** These are for kept points and deltas. */
  Template,
  Token,
  Anchor,
  ControlForm,
  Control,
  Count,
  Flag,
  Delta,
}

interface Layout {
  symbols: number;
  /** Where its rows begin. A row is a count for each symbol, then their total. */
  trainedStart: number;
  learntStart: number;
  learntEnd: number;
  learntBits: number;
  /** What a symbol adds to its trained row. */
  increment: number;
  /** What one count of a learnt row weighs, in 256ths of the trained row's total. */
  share: number;
  /** A learnt row is halved when its total passes this. */
  memory: number;
}

/** The symbols and trained rows of the alphabets of kept points. They have no statistics, and start flat. */
const POINT_LAYOUTS = [
  [25, 2],
  [36, 19],
  [25, 20],
  [3, 6],
  [23, 36],
  [23, 6],
  [2, 16],
  [25, 320, 12],
];

/** By the three bits that stand for a count. Past the end of the statistics, every count is 1. */
const COUNTS = [1, ...LEVELS];

let size = 0;

export const layouts = [...LAYOUTS, ...POINT_LAYOUTS].map(
  ([symbols, trainedRows, learntBits = 10, increment = 12, share = 10, memory = 36]): Layout => ({
    symbols,
    trainedStart: size,
    learntStart: (size += (symbols + 1) * trainedRows),
    learntEnd: (size += (symbols + 1) << learntBits),
    learntBits,
    increment,
    share,
    memory,
  }),
);

/** The rows of the alphabets up to the `last`. `statistics` has a character for each two counts of the trained rows. */
export function newRows(statistics: string, last: Alphabet): Uint16Array {
  const rows = new Uint16Array(layouts[last].learntEnd);
  let index = 0;
  for (const { symbols, trainedStart, learntStart } of layouts.slice(0, last + 1)) {
    for (let at = trainedStart; at < learntStart; at++) {
      for (const total = at + symbols; at < total; at++) {
        rows[total] += rows[at] = COUNTS[(statistics.charCodeAt(index >> 1) >> (3 * (index++ & 1))) & 7];
      }
    }
  }
  return rows;
}

/** The base in which the parts of a context are the digits. */
export const BASE = 1021;

/** Four numbers as one. Zeros at the start change nothing. */
export const context = (a: number, b: number, c: number, d: number): number =>
  ((((a * BASE + b) | 0) * BASE + c) * BASE + d) | 0;

/** A context's place among `2 ** bits`, by Fibonacci hashing. */
export const slot = (context: number, bits: number): number => imul(context, 0x9e3779b1) >>> (32 - bits);
