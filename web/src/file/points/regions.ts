// The model of which regions a glyph has sets for. A region is spelt out when it is first used.

import { check, Limit } from "../../errors.ts";
import { max, min, short } from "../../numbers.ts";
import { model } from "../fast/stream.ts";
import { Count, Flag, readFlag, readNumber } from "./symbols.ts";

/** The number of the region that follows number `last`. 0 stands for the start and the end of a glyph's sets. */
export function readRegion(last: number): number {
  const { regions, nextRegions } = model;
  const number = readFlag(Flag.SameRegion, last) ? (nextRegions[last] ?? 0) : readNumber(Count.Region, last);
  check(number <= min(regions.length + 1, Limit.Regions));
  if (number > regions.length) {
    const tents = [];
    const axes = readNumber(Count.Axes, 0);
    check(axes <= Limit.Axes);
    for (let axis = 0; axis < axes; axis++) {
      // Rotated, the usual coordinates of 0, 1 and -1 are the numbers 0, 1 and 3.
      const read = (broad: Count) => short(((readNumber(broad, axis) & 0xffff) * 0x10001) >> 2);
      const peak = read(Count.Peak);
      tents.push([read(Count.Edge) ^ min(peak, 0), peak, read(Count.Edge) ^ max(peak, 0)]);
    }
    regions.push({ tents, key: `${tents}` });
  }
  return (nextRegions[last] = number);
}
