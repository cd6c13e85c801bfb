// The model of OpenType tables, which are mostly arrays of 16-bit words. One operation makes each
// word, or copies a run of them.

import { check } from "../../errors.ts";
import { DICTIONARY_TAGS, DICTIONARY_TEXT } from "../../generated/data.ts";
import { bits, min } from "../../numbers.ts";
import type { Work } from "../../pace.ts";
import { Alphabet, context } from "./alphabets.ts";
import { Field, number, symbol, unfolded } from "./channel.ts";

/** The symbols of `Alphabet.Operation`. */
const enum Operation {
  Zero,
  Match,
  LastValue,
  /** The last value in the column of a matrix; elsewhere the second word back. */
  Above,
  FirstPlusOne,
  SecondPlusOne,
  /** The last value that came after the last value, after the second word back, or for the match. */
  AfterValue,
  AfterSecond,
  ForMatch,
  /** These six read a number, in the fields from `Field.Word` on. */
  Word,
  NegativeWord,
  FromFirst,
  FromSecond,
  FromThird,
  FromMatch,
  /** These copy a run, from the same distance as before or from a new one. */
  Repeat,
  Copy,
  /** Begins a matrix, such as the kerning between two sets of classes. */
  Matrix,
}

const SHORTEST_RUN = 2;

/** Words are told apart modulo this in the tables of successors. */
const SUCCESSORS = 4096;

/** The first trained row for words in a matrix. */
const MATRIX_ROWS = 72;

/** So many words are read between two chances to give way. */
const BATCH = 4096;

/** How many of a byte's bits are set. */
const ones = (byte: number): number => byte && (byte & 1) + ones(byte >> 1);

const magnitude = (word: number): number => (word > 0x7fff ? 14 : min(bits(word), 13));

/** Reads so many bytes as a run of words. */
export function* readTables(length: number): Work<Uint8Array> {
  let start = DICTIONARY_TAGS.length / 2 + DICTIONARY_TEXT.length;
  // The dictionary and the tables, and how many of those words are known.
  const words = new Uint16Array(start + ((length + 1) >> 1));
  let count = 0;
  const successors = new Uint16Array(3 * SUCCESSORS);
  // The word this far back is the match.
  let distance = 1;
  // The last word that was not zero.
  let lastValue = 0;
  let lastOperation = 0;
  let earlierOperation = 0;
  // A bit for each recent word that equalled its match, leaving out those where both were zero.
  let hits = 0;
  // A bit for each recent word of a matrix that was not zero.
  let filled = 0;
  // For each column of the matrix: its last value, and a bit for each recent row in which it had one.
  let columnValues: Uint16Array;
  let columnsFilled: Uint8Array;
  let column = 0;
  let matrixEnd = 0;

  /** Where one of the three tables has the successor for the next word. */
  function successorSlot(table: number): number {
    const key = table
      ? words[count - (table > 1 ? distance : 2)]
      : lastValue + (count < matrixEnd ? 37 * columnValues[column] : 0);
    return table * SUCCESSORS + (key & (SUCCESSORS - 1));
  }

  function readOperation(): void {
    const first = words[count - 1];
    const second = words[count - 2];
    const match = words[count - distance];
    const isInMatrix = count < matrixEnd;
    const above = isInMatrix ? columnValues[column] : second;
    let row = match ? 0 : 2;
    let narrow: number;
    if (isInMatrix) {
      const rowsFilled = columnsFilled[column];
      const density = context(0, ones(rowsFilled), rowsFilled & 1, min(ones(filled), 4));
      row += MATRIX_ROWS + 4 * (hits & 7) + (first ? 0 : 1);
      narrow = context(0, density, row & 15, 20 + +(match === above) + 2 * +(match === lastValue));
    } else {
      row += 4 * lastOperation + (first >> 15);
      narrow = context(0, lastOperation, earlierOperation, +(first > words[count - 3]));
    }
    const operation: Operation = symbol(Alphabet.Operation, row, narrow);
    earlierOperation = lastOperation;
    lastOperation = operation;

    if (operation === Operation.Matrix) {
      const width = 1 + number(Field.Count, 1);
      matrixEnd = count + width * (1 + number(Field.Count, 1));
      check(matrixEnd <= words.length);
      columnValues = new Uint16Array(width);
      columnsFilled = new Uint8Array(width);
      column = 0;
    } else if (operation >= Operation.Repeat) {
      if (operation === Operation.Copy) distance = 1 + number(Field.Distance, 0);
      const end = count + SHORTEST_RUN + number(Field.Length, 2 * operation + +isInMatrix);
      check(end <= words.length);
      while (count < end) pushWord(words[count - distance]);
      hits = (hits & 7) * 2 + 1;
    } else {
      let word: number;
      if (operation >= Operation.Word) {
        const magnitudes = isInMatrix ? 256 + magnitude(match || above) : 16 * magnitude(first) + magnitude(second);
        word = number(operation + Field.Word - Operation.Word, magnitudes);
        if (operation === Operation.NegativeWord) word = ~word;
        if (operation > Operation.NegativeWord) {
          word =
            unfolded(word) +
            (operation < Operation.FromMatch ? words[count - operation + Operation.NegativeWord] : match);
        }
      } else if (operation >= Operation.AfterValue) word = successors[successorSlot(operation - Operation.AfterValue)];
      else word = [0, match, lastValue, above, first + 1, second + 1][operation];
      word &= 0xffff;
      if (word | match) hits = (hits & 7) * 2 + +(word === match);
      pushWord(word);
    }
    if (count < matrixEnd && !column) {
      // With no row to resemble, the match is the word before.
      distance = number(Field.RowsBack, 0) * columnValues.length || 1;
    }
  }

  function pushWord(word: number): void {
    if (word)
      lastValue = successors[successorSlot(0)] = successors[successorSlot(1)] = successors[successorSlot(2)] = word;
    if (count < matrixEnd) {
      if (word) columnValues[column] = word;
      columnsFilled[column] = columnsFilled[column] * 2 + (word && 1);
      filled = (filled & 127) * 2 + (word && 1);
      column = (column + 1) % columnValues.length;
    }
    words[count++] = word;
  }

  for (let at = 0; at < DICTIONARY_TAGS.length; )
    words[count++] = (DICTIONARY_TAGS.charCodeAt(at++) << 8) | DICTIONARY_TAGS.charCodeAt(at++);
  for (let at = 0; at < DICTIONARY_TEXT.length; ) words[count++] = DICTIONARY_TEXT.charCodeAt(at++);
  while (count < words.length) {
    for (const end = min(count + BATCH, words.length); count < end; ) readOperation();
    yield;
  }
  const bytes = new Uint8Array(length);
  for (let at = 0; at < length; at += 2) {
    bytes[at] = words[start] >> 8;
    bytes[at + 1] = words[start++];
  }
  return bytes;
}
