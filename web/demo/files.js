// Everything that the demo page asks for.

import { readdirSync, readFileSync } from "node:fs";
import { encode, inPackage, tautline } from "../scripts/tools.js";

const TEXT_FONT = inPackage("node_modules/@fontsource/newsreader/files/newsreader-latin-400-normal.woff2");
const VARIABLE_FONT = inPackage("node_modules/@fontsource-variable/inter/files/inter-latin-wght-normal.woff2");
const ICONS = inPackage("node_modules/heroicons/24/outline");

/** @returns {Record<string, string | Uint8Array>} */
export function demoFiles() {
  const icons = readdirSync(ICONS).map((file) => [
    file.replace(/\.svg$/, ""),
    readFileSync(`${ICONS}/${file}`, "utf8"),
  ]);
  const page = ["index.html", "style.css", "page.js"].map((name) => [name, readFileSync(inPackage(`demo/${name}`))]);
  return {
    ...Object.fromEntries(page),
    "tautline.js": readFileSync(inPackage("dist/index.js")),
    "text.taut": encode(TEXT_FONT),
    "text.woff2": readFileSync(TEXT_FONT),
    "variable.taut": encode(VARIABLE_FONT, "--keep-axes"),
    "variable.woff2": readFileSync(VARIABLE_FONT),
    "icons.taut": tautline(["pack", ICONS, "--model", "fast", "-o", "-"]),
    "icons.json": JSON.stringify(Object.fromEntries(icons)),
  };
}
