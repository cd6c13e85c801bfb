// Arithmetic that every part uses.

export const { abs, floor, imul, max, min, sign, sqrt } = Math;

export const clamp = (value: number, least: number, most: number): number => min(max(value, least), most);

export const sum = (numbers: number[]): number => numbers.reduce((total, number) => total + number, 0);

/** The item at `index` of each row. */
export const column = <Row extends unknown[], Index extends number>(rows: Row[], index: Index): Row[Index][] =>
  rows.map((row) => row[index]);

/** How many binary digits a number has. */
export const bits = (value: number): number => 32 - Math.clz32(value);

/** The low 16 bits as a signed number. */
export const short = (value: number): number => (value << 16) >> 16;

/** Halves go up. `Math.round` differs just below a half. */
export const nearest = (value: number): number => floor(value + 0.5);

/** Keeps a divisor from being zero where a curve stands still. */
export const TINY = 1e-9;

export interface Vector {
  x: number;
  y: number;
}
