// The body of a pack: `docs/format/packs.md`.

import { check, checkLimit, Limit } from "../errors.ts";
import { column, floor, min, sum } from "../numbers.ts";
import type { Work } from "../pace.ts";
import { Kind, takeList, takeStream, takeVarint, unwrap } from "./container.ts";
import type { Picture } from "./document.ts";
import { fork, type Model } from "./fast/model.ts";
import { newPictureModel, readPicture } from "./fast/pictures.ts";
import { begin } from "./fast/stream.ts";

/** The names in each list but the last. */
const LIST_NAMES = 256;

/** A line starts with how many characters it shares with the name before, added to this. */
const NONE_SHARED = 48;

/** Stands for the last part of the picture's name. */
const OWN_NAME = "\b";

/** What could lead a name out of a folder that it is joined to, or cannot be written. */
const UNSAFE = /[\p{Cc}\\\ufffe\uffff]|(^|\/)([. ]*($|\/)|[ -.0-~]:)/u;

/** Reads the names and the shared block. Any other block is read when one of its pictures is asked for. */
export function* readPack(file: Uint8Array): Work<[names: string[], pictureAt: (index: number) => Picture]> {
  unwrap(file, Kind.Pack);
  const [count, stride, span] = takeList(3, takeVarint);
  const blockCount = stride > 1 ? 1 + Math.ceil(count / span) : 1;
  check(count * stride * span && count <= Limit.Pictures && blockCount <= Limit.Streams);
  // Only a reader that skips lists needs their keys.
  const lists = takeList(count / LIST_NAMES, () => takeList(2, takeStream)[1]);
  const blocks = takeList(blockCount, (): [points: number, stream: Uint8Array] => [takeVarint(), takeStream()]);
  checkLimit(sum(column(blocks, 0)), Limit.Points);

  const names: string[] = [];
  for (const stream of lists) {
    const end = min(names.length + LIST_NAMES, count);
    let name = "";
    begin(stream, newPictureModel(), 0);
    for (const line of readPicture()
      .markup.split("\n", LIST_NAMES + 1)
      .slice(0, -1)) {
      name = [...name].slice(0, line.charCodeAt(0) - NONE_SHARED).join("") + line.slice(1);
      check(name.length <= Limit.NameBytes && !UNSAFE.test(name));
      names.push(name);
    }
    check(names.length === end);
    yield;
  }
  check(new Set(names).size === count);

  const pictures: Picture[] = [];
  const blockOf = (index: number) => index % stride && 1 + floor(index / span);
  let markupLength = 0;
  function* readBlock(block: number, model: Model): Work<void> {
    const [points, stream] = blocks[block];
    begin(stream, model, points);
    for (let index = 0; index < count; index++) {
      if (blockOf(index) !== block) continue;
      const { markup, outlines } = readPicture();
      const pieces = markup.split(OWN_NAME);
      const name = names[index].split("/").pop() as string;
      checkLimit((markupLength += markup.length + (pieces.length - 1) * name.length), Limit.Bytes);
      pictures[index] = { markup: pieces.join(name), outlines };
      yield;
    }
  }
  const shared = newPictureModel();
  yield* readBlock(0, shared);
  return [
    names,
    (index) => {
      if (!pictures[index]) Array.from(readBlock(blockOf(index), fork(shared)));
      return pictures[index];
    },
  ];
}
