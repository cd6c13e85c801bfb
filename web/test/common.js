import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { inPackage, tautline } from "../scripts/tools.js";

export const sample = (name) => inPackage(`../samples/${name}`);

export const golden = (name) => inPackage(`../tests/golden/${name}`);

/** A folder that lasts as long as the process. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "tautline-"));
  process.on("exit", () => rmSync(folder, { recursive: true }));
  return folder;
}

export const filesBelow = (folder, pattern) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => pattern.test(name))
    .sort();

let crates;

/** A path in one of the crate's dev-dependencies, which hold real fonts and icons. */
export function inCrate(name, path) {
  const metadata = ["metadata", "--locked", "--format-version=1", "--filter-platform=x86_64-unknown-linux-gnu"];
  crates ??= JSON.parse(execFileSync("cargo", metadata, { cwd: inPackage(".."), maxBuffer: 1 << 26 })).packages;
  return join(dirname(crates.find((own) => own.name === name).manifest_path), path);
}

export const decodedByCrate = (file, ...flags) => tautline(["decode", "-", ...flags, "-o", "-"], file);

export function assertSameBytes(actual, expected, name) {
  const [ours, theirs] = [Buffer.from(actual), Buffer.from(expected)];
  if (ours.equals(theirs)) return;
  // A font's directory differs whenever a table does, so the last difference says more than the first.
  const at = ours.findLastIndex((byte, index) => byte !== theirs[index]);
  assert.fail(`${name}: ${ours.length} bytes for the crate's ${theirs.length}; the last difference is at ${at}`);
}

/** `body` with the checksum that the format asks for, so that a reader goes on to read it. */
export function sealed(body) {
  const isShort = body.length + 2 <= 1024;
  let sum = -1;
  for (const byte of body) {
    sum ^= isShort ? byte << 8 : byte;
    for (let bit = 0; bit < 8; bit++) {
      if (isShort) sum = sum & 0x8000 ? (sum << 1) ^ 0x1021 : sum << 1;
      else sum = sum & 1 ? (sum >>> 1) ^ 0xedb88320 : sum >>> 1;
    }
  }
  const checksum = Buffer.alloc(4);
  checksum.writeInt32BE(isShort ? sum : ~sum);
  return Buffer.concat([Buffer.from(body), checksum.subarray(isShort ? 2 : 0)]);
}

export const unsealed = (file) => Buffer.from(file.subarray(0, file.length <= 1024 ? -2 : -4));
