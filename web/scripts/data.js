// Writes `src/generated/data.ts` from the crate's files, so that the built-in data is kept once.

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";

/** @param {string} path @returns {string} */
const read = (path) => readFileSync(new URL(`../../src/file/${path}`, import.meta.url), "utf8");

/** @param {string} text @returns {number[]} */
const numbers = (text) => (text.match(/\d+/g) ?? []).map(Number);

/** The part of a Rust file between the `=` of a constant and its `;`. @param {string} source @param {string} name */
function constant(source, name) {
  const found = new RegExp(`const ${name}:[^=]*=([^;]*);`).exec(source.replace(/\/\/.*/g, ""));
  if (!found) throw Error(`the crate has no constant ${name}`);
  return found[1];
}

/** Two letters to a character, three bits each, which Brotli packs better. @param {string} letters @returns {string} */
const paired = (letters) =>
  letters
    .replaceAll("\n", "")
    .replace(/..?/g, (pair) => String.fromCharCode(64 + (pair.charCodeAt(0) & 7) + 8 * (pair.charCodeAt(1) & 7)));

const alphabets = read("fast/alphabets.rs");
const [tags, ...text] = read("fast/statistics/dictionary.txt").split("\n");
const data = {
  LAYOUTS: constant(alphabets, "LAYOUTS").split("layout").slice(1).map(numbers),
  LEVELS: numbers(constant(alphabets, "LEVELS")),
  FONT_STATISTICS: paired(read("fast/statistics/fonts.txt")),
  PICTURE_STATISTICS: paired(read("fast/statistics/pictures.txt")),
  VOCABULARY: read("fast/statistics/vocabulary.txt"),
  DICTIONARY_TAGS: tags,
  DICTIONARY_TEXT: text.join("\n"),
};

const lines = Object.entries(data).map(([name, value]) => {
  const type = typeof value === "string" ? ": string" : "";
  return `export const ${name}${type} = ${JSON.stringify(value)};\n`;
});
mkdirSync(new URL("../src/generated/", import.meta.url), { recursive: true });
writeFileSync(new URL("../src/generated/data.ts", import.meta.url), `// Made by scripts/data.js.\n${lines.join("")}`);
