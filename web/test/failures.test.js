// A bad file is refused with an error that says what to do.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { decodeFont, decodeSvg, openPack } from "../dist/index.js";
import { encode, tautline } from "../scripts/tools.js";
import { golden, inCrate, sample, sealed, unsealed } from "./common.js";

const font = encode(golden("sample.taut"));
const picture = encode(sample("badge.svg"));
const pack = tautline(["pack", sample("boat.svg"), sample("badge.svg"), "--model", "fast", "-o", "-"]);

async function readWholePack(file) {
  const { names, svg } = await openPack(file);
  return names.map(svg);
}

const readers = [
  [decodeFont, font],
  [decodeSvg, picture],
  [readWholePack, pack],
];

const varint = (value) => (value < 128 ? [value] : [128 + (value % 128), ...varint(Math.floor(value / 128))]);

test("what is no .taut file", async () => {
  for (const [read] of readers) {
    await assert.rejects(read(Buffer.from("<!doctype html><h1>Not found")), /not a .taut file but HTML.*its address/);
    await assert.rejects(read(readFileSync(sample("sample.ttf"))), /not a .taut file; check its address/);
    await assert.rejects(read(new Uint8Array()), /not a .taut file/);
  }
});

test("a file of the dense model", async () => {
  await assert.rejects(decodeFont(readFileSync(golden("sample.taut"))), /dense model; encode it with --model fast/);
  await assert.rejects(decodeSvg(readFileSync(golden("boat.taut"))), /dense model; encode it with --model fast/);
});

test("a file of another kind", async () => {
  await assert.rejects(decodeFont(picture), /use decodeSvg/);
  await assert.rejects(decodeSvg(pack), /use openPack/);
  await assert.rejects(openPack(font), /use decodeFont/);
});

test("a later version, model or kind", async () => {
  for (const header of [0b011_01_01_0, 0b010_10_01_0, 0b010_01_11_0]) {
    await assert.rejects(decodeFont(sealed([0xf7, 0x54, header, 0])), /newer format; update the tautline package/);
  }
});

test("a file that is cut off or has a wrong byte", async () => {
  for (const [read, file] of readers) {
    for (let at = 3; at < file.length; at += 7) {
      await assert.rejects(read(file.subarray(0, at)), /damaged or cut off/);
      await assert.rejects(read(Uint8Array.from(file).fill(file[at] ^ 16, at, at + 1)), /damaged or cut off/);
    }
  }
});

test("a few bytes that promise more than the limits allow", async () => {
  const directory = (glyphs, points, table) =>
    sealed([
      0xf7,
      0x54,
      0b010_01_01_0,
      ...[1000, 512, 0, 0, 1, 1, glyphs, 0, 0, glyphs, points, 0, 0, 1, 0, table, 0].flatMap(varint),
    ]);
  for (const file of [directory(70_000, 0, 0), directory(1, 1 << 29, 0), directory(1, 0, 1 << 29)]) {
    await assert.rejects(decodeFont(file), /holds too much for a page; subset or split it/);
  }
  await assert.rejects(openPack(sealed([0xf7, 0x54, 0b010_01_10_0, ...varint(1 << 29), 1, 1])), /damaged/);
});

test("a name that a pack lacks", async () => {
  const { svg } = await openPack(pack);
  for (const name of ["ship", "constructor"]) assert.throws(() => svg(name), RegExp(`no picture "${name}"`));
});

test("changed bytes under a right checksum give a result or one of the package's own errors", async () => {
  const variable = encode(inCrate("font-test-data", "test_data/ttf/vazirmatn_var_trimmed.ttf"), "--keep-axes");
  let seed = 1;
  const random = (count) => (seed = (seed * 48271) % 2147483647) % count;
  for (const [read, file] of [...readers, [decodeFont, variable]]) {
    await read(sealed(unsealed(file)));
    let refused = 0;
    for (let round = 0; round < Number(process.env.MUTATIONS ?? 250); round++) {
      const body = unsealed(file);
      // Half of the changes fall in the directory.
      const at = 3 + random(round % 2 ? body.length - 3 : 24);
      body[at] = random(256);
      await read(sealed(body)).catch((error) => {
        assert.match(error.message, /^the .taut file/, `byte ${at} set to ${body[at]}: ${error.stack}`);
        refused++;
      });
    }
    assert.ok(refused > 50, `only ${refused} were refused`);
  }
});
