// Symbols and numbers, read with weights that adapt.

import { bits, min } from "../../numbers.ts";
import { Alphabet, BASE, layouts, slot } from "./alphabets.ts";
import { choose, locate, model, narrow, uniform, weigh } from "./stream.ts";

/** What a number is. Each field has its own trained rows, and its own record of popular values. */
export const enum Field {
  Form,
  Original,
  Component,
  OffsetY,
  OffsetX,
  Setting,
  Advance,
  Glyph,
  Same,
  Count,
  Gap,
  Excess,
  Word,
  NegativeWord,
  FromFirst,
  FromSecond,
  FromThird,
  FromMatch,
  Length,
  Distance,
  RowsBack,
}

/** The trained rows of `Alphabet.Guess` that each field has. */
const CASES = 8;

/** A trained row is halved when its total passes this. */
const TRAINED_MEMORY = 12_000;

/** The size class that is followed by a number's 32 bits. */
const HUGE = 32;

/** A number below this is weighted within its class by how often its field has had it. */
export const POPULAR = 1024;
const UNSEEN_WEIGHT = 3;
const POPULARITY_STEP = 8;
const POPULARITY_LIMIT = 300;

/** The most that being the favourite adds to a weight. */
const MOST_FAVOUR = 1 << 20;

/** The symbol of a small signed number that says that the rest follows as a number. */
const LARGE = 19;

/** A symbol from a trained `row` and the learnt row of a `context`. The favourite's weight grows by so many quarters. */
export function symbol(alphabet: Alphabet, row: number, context: number, favourite = 0, quarters = 0): number {
  const { rows } = model;
  const { symbols, trainedStart, learntStart, learntBits, increment, share, memory } = layouts[alphabet];
  const trained = trainedStart + row * (symbols + 1);
  const learnt = learntStart + slot(context, learntBits) * (symbols + 1);
  const scale = ((rows[trained + symbols] * share) >> 8) + 1;
  const favour = min(((rows[trained + favourite] + scale * rows[learnt + favourite]) * quarters) >> 2, MOST_FAVOUR);
  const target = locate(rows[trained + symbols] + scale * rows[learnt + symbols] + favour);
  for (let own = 0, above = 0; ; own++) {
    let weight = rows[trained + own] + scale * rows[learnt + own];
    if (own === favourite) weight += favour;
    above += weight;
    if (above > target) {
      narrow(above - weight, weight);
      // Rounding up leaves every symbol possible.
      count(rows, trained, own, symbols, increment, TRAINED_MEMORY, 1);
      count(rows, learnt, own, symbols, 1, memory, 0);
      return own;
    }
  }
}

/** Adds to a symbol's count in the row `at` some place, and halves the row if its total passes `memory`. */
function count(
  rows: Uint16Array,
  at: number,
  own: number,
  symbols: number,
  increment: number,
  memory: number,
  rounding: number,
): void {
  rows[at + own] += increment;
  if ((rows[at + symbols] += increment) > memory) rows[at + symbols] = halve(rows, at, symbols, rounding);
}

/** Halves `width` counts, and returns their sum. */
export function halve(counts: Uint16Array, at: number, width: number, rounding: number): number {
  let total = 0;
  for (; width--; at++) total += counts[at] = (counts[at] + rounding) >> 1;
  return total;
}

/** Any number of 32 bits: its size class, then its place in the class. */
export function number(field: Field, narrow: number): number {
  const sizeClass = symbol(Alphabet.Number, field, field * BASE + narrow);
  if (sizeClass < 4) return sizeClass;
  if (sizeClass === HUGE) return uniform(65536) * 65536 + uniform(65536);
  const width = classWidth(sizeClass);
  const first = classStart(sizeClass);
  if (first >= POPULAR) return first + uniform(width);
  const { popularNumbers } = model;
  const at = field * POPULAR + first;
  const place = choose(weigh(popularNumbers, at, 1, width, UNSEEN_WEIGHT));
  if ((popularNumbers[at + place] += POPULARITY_STEP) > POPULARITY_LIMIT) halve(popularNumbers, at, width, 0);
  return first + place;
}

/** A signed number that is seldom far from zero. */
export function small(alphabet: Alphabet, row: number, context: number): number {
  const value = symbol(alphabet, row, context);
  return unfolded(value < LARGE ? value : LARGE + number(Field.Excess, 0));
}

/** One of four alternatives. */
export function option(field: Field, situation: number, narrow: number): number {
  const row = field * CASES + situation;
  return symbol(Alphabet.Guess, row, row * BASE + narrow);
}

/** A number that is likely to be one of three guesses, or else near `base`. */
export function guessed(field: Field, situation: number, narrow: number, guesses: number[], base: number): number {
  const { 0: a, 1: b, 2: c } = guesses;
  const right = option(field, situation, narrow * BASE + +(a === b) + 2 * +(a === c) + 4 * +(b === c));
  return right < 3 ? guesses[right] : (base + unfolded(number(field, situation))) | 0;
}

/** A number's size in half octaves. The classes begin at 0, 1, 2, 3, 4, 6, 8, 12, 16, 24 ... */
export const classOf = (value: number): number =>
  value < 4 ? value : 2 * bits(value) - 4 + (value >> (bits(value) - 2));

/** How many numbers a class from 2 on has, and the first of them. */
export const classWidth = (sizeClass: number): number => 1 << ((sizeClass >> 1) - 1);
export const classStart = (sizeClass: number): number => (2 + (sizeClass & 1)) * classWidth(sizeClass);

/** 0, 1, 2, 3, 4 ... as 0, -1, 1, -2, 2 ... */
export const unfolded = (value: number): number => (value & 1 ? ~(value >>> 1) : value >>> 1);
