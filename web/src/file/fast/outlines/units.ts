// The points of a picture often lie on whole units, which are several steps of its grid apart.

import { weights } from "../stream.ts";

/** The belief that they do begins at this, and tends to the most or to 0. */
export const FIRST_BELIEF = 24;
const MOST_BELIEF = 107;

/** Weighs the lengths of a side. Fonts do without it, so their decoder holds none of this code. */
export interface WholeUnits {
  /** Adds to the `weights` of a class in which place `whole` is on a whole unit. Returns the sum that was added. */
  favour: (whole: number, width: number) => number;
  learn: (place: number) => void;
}

/** For a grid that has so many steps in a unit. */
export function wholeUnits(unit: number, believer: { belief: number }): WholeUnits {
  let first: number;
  let total: number;
  return {
    favour(whole, width) {
      first = ((whole % unit) + unit) % unit;
      total = 0;
      for (let place = first; place < width; place += unit) {
        weights[place] += believer.belief * unit;
        total += believer.belief * unit;
      }
      return total;
    },
    learn(place) {
      const { belief } = believer;
      if (total)
        believer.belief = place % unit === first ? belief + ((MOST_BELIEF - belief) >> 3) : ((belief * 5) >> 3) + 1;
    },
  };
}
