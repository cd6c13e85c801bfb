import { readFont } from "./file/font.ts";
import { paced } from "./pace.ts";
import { toTtf } from "./restore/font/ttf.ts";

/**
 * Decodes a `.taut` font of the fast model to a TTF, which `FontFace` takes as it is.
 *
 * The bytes equal those of `tautline decode`. A large font gives way to other tasks every 30 ms.
 * Rejects with an error that says what to do if the file is damaged or of another kind or model.
 */
export async function decodeFont(bytes: Uint8Array): Promise<Uint8Array<ArrayBuffer>> {
  return paced(toTtf(await paced(readFont(bytes))));
}

/** `FontFace`'s descriptors, such as `weight`, `display` and `unicodeRange`, and a way out. */
export interface LoadFontOptions extends FontFaceDescriptors {
  /** The address of an ordinary font, such as a WOFF2, to load if the `.taut` file fails. */
  fallback?: string | URL;
}

/**
 * Fetches and decodes a `.taut` font, and adds it to the fonts of the document or of the worker.
 *
 * Rejects with an error that names the address, unless `options.fallback` loads instead. That
 * leaves a warning on the console.
 */
export async function loadFont(family: string, url: string | URL, options: LoadFontOptions = {}): Promise<FontFace> {
  const load = async (address: string | URL, decode: typeof decodeFont | typeof unchanged) => {
    try {
      const response = await fetch(address);
      if (!response.ok) throw Error(`the server answered ${response.status}; check the address`);
      return await new FontFace(family, await decode(new Uint8Array(await response.arrayBuffer())), options).load();
    } catch (cause) {
      throw Error(`${address}: ${(cause as Error).message}`, { cause });
    }
  };
  const face = await load(url, decodeFont).catch((error: Error) => {
    if (!options.fallback) throw error;
    console.warn(error);
    return load(options.fallback, unchanged);
  });
  (globalThis.document ?? globalThis).fonts.add(face);
  return face;
}

const unchanged = (bytes: Uint8Array<ArrayBuffer>) => bytes;
