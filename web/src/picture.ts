import { fail, Limit } from "./errors.ts";
import { Kind, rest, unwrap } from "./file/container.ts";
import { newPictureModel, readPicture } from "./file/fast/pictures.ts";
import { begin } from "./file/fast/stream.ts";
import { readPack } from "./file/pack.ts";
import { paced } from "./pace.ts";
import { toSvg } from "./restore/svg/outline.ts";

/**
 * Decodes a `.taut` picture of the fast model to the SVG that `tautline decode` gives.
 *
 * The SVG is as trusted as its source: its scripts are kept. Show it through `<img>`, which runs none.
 * Rejects with an error that says what to do if the file is damaged or of another kind or model.
 */
export async function decodeSvg(bytes: Uint8Array): Promise<string> {
  unwrap(bytes, Kind.Picture);
  begin(rest, newPictureModel(), Limit.Points);
  return toSvg(readPicture());
}

/** The pictures of a `.taut` pack. */
export interface Pack {
  /** In the order of their code points. Each is a relative path, with `/` between its parts. */
  names: string[];
  /** Decodes one picture, and keeps those that are stored beside it. Throws if there is none of this name. */
  svg(name: string): string;
}

/**
 * Opens a `.taut` pack of the fast model. Its pictures are decoded when they are asked for.
 *
 * What is said of {@link decodeSvg}'s results and errors holds here too.
 */
export async function openPack(bytes: Uint8Array): Promise<Pack> {
  const [names, pictureAt] = await paced(readPack(bytes));
  const indices = new Map(names.map((name, index) => [name, index]));
  return {
    names: [...names],
    svg: (name) => toSvg(pictureAt(indices.get(name) ?? fail(`the pack has no picture "${name}"; see its names`))),
  };
}
