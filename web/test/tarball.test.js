// What `npm pack` made installs, runs, bundles and has types in another project.

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { brotliCompressSync } from "node:zlib";
import { buildSync } from "esbuild";
import { encode, inPackage } from "../scripts/tools.js";
import { assertSameBytes, decodedByCrate, sample, scratch } from "./common.js";

const cwd = scratch();
const { version } = JSON.parse(readFileSync(inPackage("package.json")));
writeFileSync(join(cwd, "package.json"), '{ "type": "module" }');
execFileSync("npm", ["install", "--offline", "--no-audit", inPackage(`tautline-${version}.tgz`)], { cwd });

function bundled(exports) {
  const stdin = { contents: `export ${exports} from "tautline"`, resolveDir: cwd };
  return buildSync({ stdin, bundle: true, minify: true, format: "esm", write: false }).outputFiles[0].text;
}

test("Node imports it by name", () => {
  const script = `import { decodeSvg } from "tautline"; import { buffer } from "node:stream/consumers";
    process.stdout.write(await decodeSvg(await buffer(process.stdin)));`;
  const input = encode(sample("boat.svg"));
  const svg = execFileSync(process.execPath, ["--input-type=module", "-e", script], { cwd, input });
  assertSameBytes(svg, decodedByCrate(input), "boat");
});

test("decodeFont bundles to at most 16 KB after Brotli, and still works", async () => {
  const code = bundled("{ decodeFont }");
  const { decodeFont } = await import(`data:text/javascript,${encodeURIComponent(code)}`);
  const file = encode(sample("sample.ttf"));
  assertSameBytes(await decodeFont(file), decodedByCrate(file), "sample");
  const { length } = brotliCompressSync(code);
  assert.ok(length <= 16_000, `${length} bytes`);
});

test("each function leaves out what only the others need", () => {
  const traits = { decodeFont: "headhhea", loadFont: "FontFace", decodeSvg: "xmlns", openPack: "no picture" };
  const holds = (name) => Object.keys(traits).filter((other) => bundled(`{ ${name} }`).includes(traits[other]));
  assert.deepEqual(holds("decodeFont"), ["decodeFont"]);
  assert.deepEqual(holds("loadFont"), ["decodeFont", "loadFont"]);
  assert.deepEqual(holds("decodeSvg"), ["decodeSvg"]);
  assert.deepEqual(holds("openPack"), ["decodeSvg", "openPack"]);
});

test("its types accept right calls and refuse wrong ones", () => {
  writeFileSync(
    join(cwd, "use.ts"),
    `import { decodeFont, decodeSvg, loadFont, openPack } from "tautline";
    import { loadFont as alone } from "tautline/font";
    const bytes = new Uint8Array();
    new FontFace("Body", await decodeFont(bytes));
    export const face: FontFace = await loadFont("Body", new URL(""), { weight: "700", fallback: "body.woff2" });
    export const svgs: string[] = [await decodeSvg(bytes), (await openPack(bytes)).svg("home")];
    // @ts-expect-error
    await alone("Body", bytes);`,
  );
  const flags = ["--strict", "--noEmit", "--module", "nodenext", "--target", "es2022", "use.ts"];
  const { status, stdout } = spawnSync(process.execPath, [inPackage("node_modules/typescript/bin/tsc"), ...flags], {
    cwd,
  });
  assert.equal(status, 0, `${stdout}`);
});
