// Vectors, with each operation in the crate's order, so that the results agree to the last bit.

import { sqrt, type Vector } from "../numbers.ts";

export const add = (a: Vector, b: Vector): Vector => ({ x: a.x + b.x, y: a.y + b.y });

export const subtract = (a: Vector, b: Vector): Vector => ({ x: a.x - b.x, y: a.y - b.y });

export const times = (a: Vector, factor: number): Vector => ({ x: a.x * factor, y: a.y * factor });

/** A quarter turn from x towards y. */
export const turned = (a: Vector): Vector => ({ x: -a.y, y: a.x });

export const dot = (a: Vector, b: Vector): number => a.x * b.x + a.y * b.y;

export const cross = (a: Vector, b: Vector): number => a.x * b.y - a.y * b.x;

export const length = (a: Vector): number => sqrt(dot(a, a));
