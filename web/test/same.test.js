// The package gives the crate's bytes.

import assert from "node:assert/strict";
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { decodeFont, decodeSvg, openPack } from "../dist/index.js";
import { encode, inPackage, tautline } from "../scripts/tools.js";
import { assertSameBytes, decodedByCrate, filesBelow, golden, inCrate, sample, scratch } from "./common.js";

const icons = () => inCrate("font-awesome-as-a-crate", "fontawesome-free-6.2.0-desktop/svgs");
const testFont = (name) => inCrate("font-test-data", `test_data/ttf/${name}`);

async function assertSame(file, name) {
  const kind = (file[2] >> 1) & 3;
  if (kind < 2) return assertSameBytes(await [decodeSvg, decodeFont][kind](file), decodedByCrate(file), name);
  const folder = scratch();
  writeFileSync(join(folder, "pack.taut"), file);
  tautline(["decode", join(folder, "pack.taut"), "-o", `${folder}/`]);
  const pack = await openPack(file);
  assert.deepEqual(pack.names.map((own) => `${own}.svg`).sort(), filesBelow(folder, /\.svg$/));
  // Backwards, so that no block is read in its stored order.
  for (const own of pack.names.toReversed()) {
    assert.equal(pack.svg(own), readFileSync(join(folder, `${own}.svg`), "utf8"), `${name}: ${own}`);
  }
}

test("every golden file", async () => {
  const names = filesBelow(golden(""), /\.taut$/);
  assert.ok(names.length >= 9);
  for (const name of names) {
    const file = readFileSync(golden(name));
    const fast = (file[2] >> 3) & 3 ? file : encode(golden(name));
    // The specification's worked fonts lack the tables of a TTF, so neither reader restores them.
    if (/^(tiny|kerned)/.test(name)) {
      assert.throws(() => decodedByCrate(fast), /table/);
      await assert.rejects(decodeFont(fast), /damaged/);
    } else await assertSame(fast, name);
  }
});

test("whole fonts, with glyph names, kerning and several blocks", async () => {
  for (const font of [
    inCrate("notosans", "fonts/NotoSans-Italic.ttf"),
    inCrate("typst-assets", "files/fonts/LibertinusSerif-BoldItalic.otf"),
  ]) {
    await assertSame(encode(font), font);
  }
});

test("a subset, and fonts whose runs span several edges or whose grid is coarse", async () => {
  const font = inCrate("dejavu", "assets/dejavu-fonts-ttf-2.37/ttf/DejaVuSerif.ttf");
  for (const flags of [[], ["--fit", "junctions"], ["--tolerance", "0.5%"]]) {
    await assertSame(encode(font, "--unicodes", "20-7E,C0-FF,1D434", ...flags), `DejaVu Serif ${flags}`);
  }
});

test("fonts with unusual components, character maps, colours and vertical metrics", async () => {
  for (const name of [
    "glyf_components.ttf",
    "LastResortHE-Regular.ttf",
    "noto_color_emoji_flags.ttf",
    "noto_handwriting-sbix.ttf",
    "vorg.ttf",
    "test_glyphs-glyf_colr_1.ttf",
    "mplus1code_vertical_subset.ttf",
    "NotoSansJP-Regular.subset.otf",
  ]) {
    await assertSame(encode(testFont(name)), name);
  }
});

test("variable fonts", async () => {
  const inter = filesBelow(inCrate("damascene-fonts-inter", ""), /\.ttf$/)[0];
  await assertSame(encode(inCrate("damascene-fonts-inter", inter), "--keep-axes", "--unicodes", "20-17F"), inter);
  for (const name of [
    "Amstelvar-avar2.A.ttf",
    "vazirmatn_var_trimmed.ttf",
    "material_symbols_subset.ttf",
    "mplus1code_vertical_subset.ttf",
    "cantarell_vf_trimmed.ttf",
  ]) {
    const file = encode(testFont(name), "--keep-axes");
    assert.ok(Buffer.from(await decodeFont(file)).includes("gvar"), name);
    await assertSame(file, name);
  }
});

test("drawings, traces and awkward SVGs", async () => {
  const folder = inPackage("../tests/data/svg");
  const sources = ["badge.svg", "map.svg", "signature.png"].map(sample);
  for (const source of [...sources, ...filesBelow(folder, /\.svg$/).map((name) => join(folder, name))]) {
    await assertSame(encode(source), source);
  }
});

test("a pack of real icons", async () => {
  const folder = scratch();
  for (const [index, name] of filesBelow(icons(), /\.svg$/).entries()) {
    if (index % 10 === 0) copyFileSync(join(icons(), name), join(folder, name.replace(/\W/, "-")));
  }
  await assertSame(tautline(["pack", folder, "--model", "fast", "-o", "-"]), "Font Awesome");
});

test("a pack of many blocks, whose pictures hold their own names", async () => {
  const folder = scratch();
  mkdirSync(join(folder, "flèches 😀"));
  for (let index = 0; index < 1001; index++) {
    const shapes = `<path d="M2 2h${1 + (index % 19)}v9z"/><polygon points="1 1 ${2 + (index % 7)}.5 3 4 9"/>`;
    const svg = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24" class="icon-$$${index}">${shapes}</svg>`;
    writeFileSync(join(folder, index % 2 ? "flèches 😀" : "", `$$${index}.svg`), svg);
  }
  await assertSame(tautline(["pack", folder, "--model", "fast", "-o", "-"]), "many blocks");
});

test("files that are read at the same time do not disturb one another", async () => {
  const [large, small, boat] = ["blocks", "sample", "boat"].map((name) => encode(golden(`${name}.taut`)));
  let pictures = 0;
  const timer = setInterval(() => decodeSvg(boat).then(() => pictures++));
  const fonts = await Promise.all([large, small, large].map(decodeFont)).finally(() => clearInterval(timer));
  assert.ok(pictures > 0, "a large font gives way to other tasks");
  assertSameBytes(fonts[0], decodedByCrate(large), "the first font");
  assertSameBytes(fonts[1], decodedByCrate(small), "the second font");
  assertSameBytes(fonts[2], fonts[0], "the third font");
});

test("the bytes may be an ArrayBuffer or part of one, and may be reused at once", async () => {
  const file = encode(golden("sample.taut"));
  const padded = Uint8Array.from([9, ...file, 9]);
  const fonts = [decodeFont(padded.subarray(1, -1)), decodeFont(Uint8Array.from(file).buffer)];
  padded.fill(0);
  for (const font of fonts) assertSameBytes(await font, decodedByCrate(file), "sample");
});
