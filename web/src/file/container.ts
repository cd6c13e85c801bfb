// The wrapping of a file, and the fields of its directory: `docs/format.md`.

import { check, fail } from "../errors.ts";
import { wordAt } from "./bytes.ts";

export const enum Kind {
  Picture,
  Font,
  Pack,
}

const MAGIC = 0xf754;
const LATEST_VERSION = 2;
const FAST_MODEL = 1;

/** A file up to this size ends in a CRC-16, and a longer one in a CRC-32. */
const SHORT_FILE = 1024;

/** What is still to be read of the file that was last unwrapped. */
export let rest: Uint8Array;

/** Checks that `file` is whole and of this kind, and turns to its body. */
export function unwrap(file: Uint8Array, kind: Kind): void {
  // This takes an `ArrayBuffer` too, and leaves the caller free to reuse its bytes.
  rest = new Uint8Array(file).slice();
  const header = rest[2];
  const model = (header >> 3) & 3;
  const reader = ["decodeSvg", "decodeFont", "openPack"][(header >> 1) & 3];
  if (wordAt(rest, 0) !== MAGIC)
    fail(`not a .taut file${rest[0] === 0x3c ? " but HTML or SVG" : ""}; check its address`);
  // A later version may end in another checksum.
  const isLater = header >> 5 > LATEST_VERSION;
  check(isLater || takeChecksum());
  if (isLater || model > FAST_MODEL || !reader)
    fail("the .taut file is of a newer format; update the tautline package");
  if (!model) fail("the .taut file is of the dense model; encode it with --model fast");
  if (((header >> 1) & 3) !== kind) fail(`the .taut file is of another kind; use ${reader}`);
  take(3);
  // The recipe says how the source was read, which only `verify` needs.
  if (header & 1) takeStream();
}

/** Removes the checksum from the end, and tells whether it matches: the CRC-16 of IBM 3740, or the CRC-32 of zlib. */
function takeChecksum(): boolean {
  const isShort = rest.length <= SHORT_FILE;
  const body = take(rest.length - (isShort ? 2 : 4));
  const stated = rest.reduce((sum, byte) => (sum << 8) | byte, 0);
  // What one byte does to the sum.
  const steps = new Int32Array(256).map((_, byte) => {
    let sum = isShort ? byte << 8 : byte;
    for (let bit = 0; bit < 8; bit++) {
      sum = isShort ? (sum << 1) ^ (sum & 0x8000 && 0x1021) : (sum >>> 1) ^ (sum & 1 && 0xedb88320);
    }
    return sum;
  });
  let sum = -1;
  for (let at = 0; at < body.length; at++) {
    sum = isShort ? (sum << 8) ^ steps[((sum >> 8) ^ body[at]) & 255] : (sum >>> 8) ^ steps[(sum ^ body[at]) & 255];
  }
  rest = body;
  return stated === (isShort ? sum & 0xffff : ~sum);
}

export function take(count: number): Uint8Array {
  check(count <= rest.length);
  const taken = rest.subarray(0, count);
  rest = rest.subarray(count);
  return taken;
}

/** Seven bits to a byte, the lowest first; the top bit says that more follow. */
export function takeVarint(): number {
  for (let value = 0, scale = 1; ; scale *= 128) {
    const [byte] = take(1);
    value += (byte & 127) * scale;
    check(value < 1 << 30);
    if (byte < 128) return value;
  }
}

export const takeStream = (): Uint8Array => take(takeVarint());

/** Takes so many items, one after another. */
export function takeList<T>(count: number, takeItem: () => T): T[] {
  const items = [];
  while (items.length < count) items.push(takeItem());
  return items;
}
