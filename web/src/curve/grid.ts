import { abs } from "../numbers.ts";

const MAX_INDEX = 480;

/** The grids past the end of the scale divide ten units into this many steps. */
const PARTS_OF_TEN = [3, 6, 7, 9];

export const isGrid = (index: number): boolean => index >= -MAX_INDEX && index <= MAX_INDEX + PARTS_OF_TEN.length;

/** The distance between the lines of a grid, on a scale with eight steps to the octave. */
export function gridStep(index: number): number {
  if (index > MAX_INDEX) return 10 / PARTS_OF_TEN[index - MAX_INDEX - 1];
  const eighths = (8 + (abs(index) & 7)) * 2 ** (abs(index) >> 3);
  return index < 0 ? 8 / eighths : eighths / 8;
}
