// Builds `dist/`: the whole package as one module, its part for fonts as another, and the types.

import "./data.js";
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { bundle } from "./minify.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

rmSync("dist", { recursive: true, force: true });
mkdirSync("dist");
writeFileSync("dist/index.js", await bundle("src/index.ts"));
writeFileSync("dist/font.js", await bundle("src/font.ts"));
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "--noEmit", "false"], { stdio: "inherit" });
for (const licence of ["LICENSE-MIT", "LICENSE-APACHE"]) copyFileSync(`../${licence}`, `dist/${licence}`);
