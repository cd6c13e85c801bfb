// Prints the tables of "In a page" in `docs/benchmarks.md`, for the WOFF2 files that are named or else for five.

import { readFileSync } from "node:fs";
import { basename, resolve } from "node:path";
import { brotliCompressSync } from "node:zlib";
import { buildSync } from "esbuild";
import { encode, inPackage, serve, startChromium } from "./tools.js";

const RUNS = 5;

/** A new window keeps Chromium's other processes busy for about this long. */
const SETTLING_MS = 2000;

const USUAL_FONTS = [
  "@fontsource/work-sans/files/work-sans-latin-400-normal.woff2",
  "@fontsource/newsreader/files/newsreader-latin-400-normal.woff2",
  "@fontsource/eb-garamond/files/eb-garamond-latin-400-normal.woff2",
  "@fontsource-variable/inter/files/inter-latin-wght-normal.woff2",
  "@fontsource-variable/inter/files/inter-latin-ext-wght-normal.woff2",
];

/** @param {string} exports @returns {string} */
function bundled(exports) {
  const stdin = { contents: `export ${exports} from "./dist/index.js"`, resolveDir: inPackage("") };
  return buildSync({ stdin, bundle: true, minify: true, format: "esm", write: false }).outputFiles[0].text;
}

/**
 * Runs in a new page. The first time includes compiling and starting the decoder, but not fetching it.
 * @param {string} url @returns {Promise<number[]>}
 */
async function timeLoads(url) {
  const decoder = URL.createObjectURL(await (await fetch("decoder.js")).blob());
  const bytes = new Uint8Array(await (await fetch(url)).arrayBuffer());
  const times = [];
  for (let load = 0; load < 4; load++) {
    const start = performance.now();
    const font = url.endsWith(".taut") ? await (await import(decoder)).decodeFont(bytes) : bytes;
    await new FontFace("Timed", font).load();
    times.push(performance.now() - start);
  }
  return [times[0], times[3]];
}

/** @param {number[]} values @returns {number} */
const median = (values) => values.sort((a, b) => a - b)[values.length >> 1];

/** @param {(string | number)[]} cells */
const printRow = (...cells) => console.log(`| ${cells.map((cell) => cell.toLocaleString("en")).join(" | ")} |`);

printRow("Imported", "Bytes after Brotli");
console.log("|---|--:|");
for (const exports of ["{ decodeFont }", "{ loadFont }", "{ decodeSvg }", "{ openPack }", "*"]) {
  printRow(exports === "*" ? "All four" : `\`${exports.slice(2, -2)}\``, brotliCompressSync(bundled(exports)).length);
}

const named = process.argv.slice(2).map((path) => resolve(process.env.INIT_CWD ?? "", path));
const browser = await startChromium();
console.log();
printRow("Font", "WOFF2", ".taut", "Ratio", "WOFF2 ms", "First ms", "Fourth ms", "Sooner below, Mbit/s");
console.log("|---|--:|--:|--:|--:|--:|--:|--:|");
for (const path of named.length ? named : USUAL_FONTS.map((font) => inPackage(`node_modules/${font}`))) {
  const [woff2, taut] = [readFileSync(path), encode(path, "--keep-axes")];
  const files = { "index.html": "", "decoder.js": bundled("{ decodeFont }"), "font.woff2": woff2, "font.taut": taut };
  const server = await serve(files);
  /** @type {number[][]} */
  const runs = [];
  while (runs.length < 2 * RUNS) {
    const page = await browser.newPage();
    await page.goto(server.url);
    await page.waitForTimeout(SETTLING_MS);
    runs.push(await page.evaluate(timeLoads, runs.length % 2 ? "font.taut" : "font.woff2"));
    await page.close();
  }
  server.close();
  const [rival, first, fourth] = [
    [0, 0],
    [1, 0],
    [1, 1],
  ].map(([side, load]) => median(runs.filter((_, run) => run % 2 === side).map((times) => times[load])));
  // At this speed the bytes that are saved take as long as the decoding that is added.
  const speed = (8 * (woff2.length - taut.length)) / (first - rival) / 1000;
  const figures = [rival, first, fourth, speed].map((figure) => figure.toFixed(1));
  printRow(basename(path, ".woff2"), woff2.length, taut.length, (taut.length / woff2.length).toFixed(3), ...figures);
}
await browser.close();
