// What the tests, the demo and the benchmark share: the command, a server and Chromium.

import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { createServer } from "node:http";
import { delimiter, extname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { brotliCompressSync } from "node:zlib";

/** A path below `web/`. @param {string} path @returns {string} */
export const inPackage = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

/** @type {string | undefined} */
let command = process.env.TAUTLINE && resolve(process.env.INIT_CWD ?? "", process.env.TAUTLINE);

/**
 * Runs the command that `TAUTLINE` names, or else a release build of the crate.
 * @param {string[]} args @param {Uint8Array} [input] @returns {Buffer} its standard output
 */
export function tautline(args, input) {
  if (!command) {
    const build = ["build", "--release", "--locked", "--target-dir", "target"];
    execFileSync("cargo", build, { cwd: inPackage(".."), stdio: "inherit" });
    command = inPackage("../target/release/tautline");
  }
  return execFileSync(command, args, { input, maxBuffer: 1 << 28, stdio: "pipe" });
}

/** @param {string} source @param {string[]} flags @returns {Buffer} */
export const encode = (source, ...flags) => tautline(["encode", source, "--model", "fast", ...flags, "-o", "-"]);

/** The types of text, which is sent with Brotli. @type {Record<string, string>} */
const TEXT_TYPES = {
  ".html": "text/html; charset=utf-8",
  ".css": "text/css",
  ".js": "text/javascript",
  ".json": "application/json",
};

/**
 * Serves files from memory, to this machine only. Port 0 takes any that is free.
 * @param {Record<string, string | Uint8Array>} files by name
 * @param {{ port?: number, headers?: Record<string, string> }} [options]
 * @returns {Promise<{ url: string, requests: string[], close(): void }>}
 */
export async function serve(files, { port = 0, headers = {} } = {}) {
  const bodies = new Map(
    Object.entries(files).map(([name, body]) => [name, TEXT_TYPES[extname(name)] ? brotliCompressSync(body) : body]),
  );
  /** @type {string[]} */
  const requests = [];
  const server = createServer((request, response) => {
    const name = request.url?.split("?")[0].slice(1) || "index.html";
    const type = TEXT_TYPES[extname(name)];
    const form = type ? { "content-type": type, "content-encoding": "br" } : {};
    requests.push(name);
    if (bodies.has(name)) response.writeHead(200, { ...headers, ...form, "cache-control": "no-store" });
    else response.writeHead(404);
    response.end(bodies.get(name));
  });
  await new Promise((resolve, reject) => server.once("error", reject).listen(port, "127.0.0.1", () => resolve(port)));
  const address = /** @type {import("node:net").AddressInfo} */ (server.address());
  return { url: `http://127.0.0.1:${address.port}/`, requests, close: () => server.close().closeAllConnections() };
}

/** The first Chromium on `PATH`, if there is one. */
export const chromiumPath = ["chromium", "chromium-browser", "google-chrome"]
  .flatMap((name) => (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name)))
  .find((path) => existsSync(path));

/** @returns {Promise<import("playwright-core").Browser>} */
export async function startChromium() {
  if (!chromiumPath) throw Error("chromium is not on PATH");
  const { chromium } = await import("playwright-core");
  return chromium.launch({ executablePath: chromiumPath, args: ["--disable-gpu", "--disable-quic"] });
}
