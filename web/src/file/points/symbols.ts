// How the numbers of kept points and deltas become symbols.

import { bits, min, short } from "../../numbers.ts";
import { Alphabet, BASE, slot } from "../fast/alphabets.ts";
import { classOf, classStart, classWidth, symbol } from "../fast/channel.ts";
import { uniform } from "../fast/stream.ts";

/** The broad contexts of `Alphabet.Flag`. */
export const enum Flag {
  SameRegion = 0,
  Sparse = 1,
  HasReference = 2,
  Still = 4,
  Coarse = 6,
  Inferred = 8,
}

/** The broad contexts of `Alphabet.Count`. */
export const enum Count {
  Region,
  Axes,
  Peak,
  Edge,
  Distance,
  Gain,
}

/** The class of all numbers from 2048 on. */
const LARGE = 22;

export const cappedClass = (value: number): number => min(classOf(value), LARGE);

/** The rest of a number whose class has been read. */
export const withinClass = (sizeClass: number): number =>
  sizeClass < 4
    ? sizeClass
    : sizeClass < LARGE
      ? classStart(sizeClass) + uniform(classWidth(sizeClass))
      : uniform(1024) * 1024 + uniform(1024);

export const readFlag = (broad: Flag, narrow: number): number => symbol(Alphabet.Flag, broad, broad * BASE + narrow);

export const readNumber = (broad: Count, narrow: number): number =>
  withinClass(symbol(Alphabet.Count, broad, broad * BASE + narrow));

export type Remembered = number | undefined;

/** The number that last went with a key, unless another key has taken its place. */
export function recall(memory: Int32Array, key: number): Remembered {
  const entry = memory[slot(key, bits(memory.length - 1))];
  return entry >> 16 === short((key << 1) | 1) ? short(entry) : undefined;
}

export function remember(memory: Int32Array, key: number, value: number): void {
  memory[slot(key, bits(memory.length - 1))] = (((key << 1) | 1) << 16) | (value & 0xffff);
}

/** 0 for no guess, 1 or 2 for only the first or the second, 3 if they differ and 4 if they agree. */
export const agreementOf = (first: Remembered, second: Remembered): number =>
  second === undefined ? +(first !== undefined) : first === undefined ? 2 : 3 + +(first === second);
