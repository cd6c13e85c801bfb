/** Throws an error whose message says what is wrong with a file, and what to do. */
export function fail(message: string): never {
  throw Error(message);
}

/** Refuses a file that breaks a rule of the format. */
export function check(isSound: unknown): asserts isSound {
  if (!isSound) fail("the .taut file is damaged or cut off; copy or encode it again");
}

/** Refuses a file that is larger than one of the `Limit`s. */
export function checkLimit(count: number, limit: Limit): void {
  if (count > limit) fail("the .taut file holds too much for a page; subset or split it");
}

/** `docs/limits.md` lists these. The first two are below the crate's, to suit a script's heap. */
export const enum Limit {
  Points = 5_000_000,
  Bytes = 1 << 25,
  RestoredPoints = 20_000_000,
  Glyphs = 65_535,
  Streams = 1024,
  Tables = 4000,
  ComponentDepth = 16,
  Components = 2048,
  Axes = 256,
  Regions = 4095,
  Outlines = 1_000_000,
  Pictures = 100_000,
  NameBytes = 1024,
}
