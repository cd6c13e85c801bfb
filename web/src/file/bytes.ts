// OpenType's big-endian fields.

import { bits } from "../numbers.ts";
import type { Bytes } from "./document.ts";

/** Appends 16-bit fields. */
export function pushWords(bytes: number[], words: Iterable<number>): number[] {
  for (const word of words) bytes.push(word >> 8, word & 255);
  return bytes;
}

/** Appends 32-bit fields. */
export function pushLongs(bytes: number[], longs: number[]): number[] {
  for (const long of longs) pushWords(bytes, [long >> 16, long]);
  return bytes;
}

export function pushBytes(bytes: number[], more: Bytes): number[] {
  for (let at = 0; at < more.length; at++) bytes.push(more[at]);
  return bytes;
}

/** Overwrites 16-bit fields. */
export function setWords(bytes: Bytes, at: number, words: number[]): void {
  for (const byte of pushWords([], words)) bytes[at++] = byte;
}

/** What OpenType puts before so many records of a size, to help a binary search. */
export function searchFields(count: number, size: number): number[] {
  const selector = bits(count) - 1;
  return [size << selector, selector, size * count - (size << selector)];
}

export const wordAt = (bytes: Bytes, at: number): number => (bytes[at] << 8) | bytes[at + 1];

/** Each character as one number. */
export const codes = (text: string): number[] => [...text].map((letter) => letter.charCodeAt(0));
