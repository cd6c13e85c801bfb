// References to something stored elsewhere, with an offset: a repeated contour or a component.

import { check } from "../../errors.ts";
import { short, type Vector } from "../../numbers.ts";
import { Field, guessed } from "./channel.ts";

export interface Reference extends Vector {
  id: number;
}

export interface References {
  field: Field;
  /** Those of this outline, and of the last one that had any. */
  current: Reference[];
  earlier: Reference[];
  /** By referent: its last use, and what came after it in the same outline. */
  lastUses: Reference[];
  followers: number[];
  /** By referent: what last stood in its place in the next outline, if that was another. */
  below: number[];
  /** By referent. An accent's offset is often an anchor of its base plus an anchor of its own. */
  asBase: Vector[];
  asAccent: Vector[];
}

export const ZERO: Reference = { id: 0, x: 0, y: 0 };

export const newReferences = (field: Field): References => ({
  field,
  current: [],
  earlier: [],
  lastUses: [],
  followers: [],
  below: [],
  asBase: [],
  asAccent: [],
});

export function beginOutline(references: References): void {
  if (references.current.length) references.earlier = references.current;
  references.current = [];
}

/** Whether anything followed the latest referent when it was last used. */
export const hasFollower = ({ followers, current }: References): boolean =>
  followers[current[current.length - 1].id] >= 0;

/** A reference to one of `count` things, of which `newest` is nearest at hand. */
export function readReference(references: References, count: number, newest: number): Reference {
  const { field, current, earlier, lastUses, followers, below, asBase, asAccent } = references;
  const above = earlier[current.length] ?? ZERO;
  const [base] = current;
  const before = base ? current[current.length - 1] : above;
  const guesses = base
    ? [followers[before.id] ?? above.id, above.id, below[above.id] ?? before.id + 1]
    : [above.id, above.id + 1, below[above.id] ?? newest];
  const id = guessed(field, base ? 1 : 0, 0, guesses, above.id);
  if (id !== above.id) below[above.id] = id;
  check(id >= 0 && id < count);

  const last = lastUses[id] ?? ZERO;
  const anchor = base && asBase[base.id];
  const accent = asAccent[id];
  const situation = base ? 1 + +!!anchor + 2 * +!!accent : 0;
  const anchoredX = base ? base.x + (anchor ?? ZERO).x + (accent ?? last).x : 0;
  const anchoredY = base ? base.y + (anchor ?? ZERO).y + (accent ?? last).y : 0;
  const y = guessed(Field.OffsetY, situation, field, [anchoredY, before.y, last.y], 0);
  const x = guessed(Field.OffsetX, situation, 2 * field + +(y === anchoredY), [anchoredX, before.x, last.x], anchoredX);

  if (base) {
    const less = (other: Vector) => ({ id, x: short(x - base.x - other.x), y: short(y - base.y - other.y) });
    followers[before.id] = id;
    if (anchor && !accent) asAccent[id] = less(anchor);
    else asBase[base.id] = less((asAccent[id] ??= ZERO));
  }
  current.push((lastUses[id] = { id, x, y }));
  return lastUses[id];
}
