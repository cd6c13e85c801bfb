// Bundles the source as tightly as is safe. It does what a user's bundler could not know is safe.

import { readdirSync, readFileSync } from "node:fs";
import { parse } from "acorn";
import { build } from "esbuild";
import { minify } from "terser";

/** Names for fields, the commonest letters first. `x` and `y` are taken. */
const LETTERS = "etnirlaosfhcupdgmbkjvwqzABCDEFGHIJKLMNOPQRSTUVWXYZ";

/**
 * A letter for each field of the package's own interfaces. Those of one interface differ, and others
 * share letters, which compresses well. The public interfaces stand directly in `src/`, and are left alone.
 * @returns {Record<string, string>}
 */
function shortFields() {
  const files = readdirSync("src", { recursive: true, encoding: "utf8" }).filter((file) => /[/\\].*\.ts$/.test(file));
  const source = files
    .sort()
    .map((file) => readFileSync(`src/${file}`, "utf8"))
    .join("");
  const declarations = [...source.matchAll(/interface (\w+)(?: extends (\w+))? \{$(.*?)^\}/gms)];
  /** @param {string | undefined} name @returns {string[]} */
  const fieldsOf = (name) =>
    declarations
      .filter((declaration) => declaration[1] === name)
      .flatMap(([, , parent, body]) => [...fieldsOf(parent), ...(body.match(/(?<=^ {2})\w{2,}(?=\??:)/gm) ?? [])]);
  const groups = declarations.map((declaration) => fieldsOf(declaration[1]));
  const builtIn = [Math, Object, "", [], new Map(), new Uint8Array(), new DataView(new ArrayBuffer(0))];
  const fields = [...new Set(groups.flat())].filter((field) => !builtIn.some((object) => field in Object(object)));
  /** @param {string} field @returns {number} */
  const uses = (field) => source.split(RegExp(`\\.${field}\\b`)).length;
  /** @type {Record<string, string>} */
  const letters = {};
  for (const field of fields.sort((a, b) => uses(b) - uses(a))) {
    const taken = groups.flatMap((group) => (group.includes(field) ? group.map((other) => letters[other]) : []));
    letters[field] = [...LETTERS].find((letter) => !taken.includes(letter)) ?? field;
  }
  return letters;
}

/** @param {string} code @returns {import("acorn").Program["body"]} */
const statementsOf = (code) => parse(code, { ecmaVersion: 2022, sourceType: "module" }).body;

/**
 * Turns top-level functions into arrows, which are shorter. No module calls one while it loads.
 * @param {string} code @returns {string}
 */
function withArrows(code) {
  for (const node of statementsOf(code).reverse()) {
    if (node.type !== "FunctionDeclaration" || node.generator || node.async) continue;
    const arrow = `${code.slice(node.id.end, node.body.start)}=>${code.slice(node.body.start, node.end)}`;
    code = `${code.slice(0, node.start)}var ${node.id.name}=${arrow};${code.slice(node.end)}`;
  }
  return code;
}

/**
 * Puts top-level arrows in brackets. V8 then compiles them while the module downloads, on another
 * thread, instead of each at its first call.
 * @param {string} code @returns {string}
 */
function withEagerArrows(code) {
  const declarations = statementsOf(code).flatMap((node) =>
    node.type === "VariableDeclaration" ? node.declarations : [],
  );
  for (const { init } of declarations.reverse()) {
    if (init?.type !== "ArrowFunctionExpression") continue;
    code = `${code.slice(0, init.start)}(${code.slice(init.start, init.end)})${code.slice(init.end)}`;
  }
  return code;
}

/** @param {string} entry @returns {Promise<string>} */
export async function bundle(entry) {
  const mangleCache = shortFields();
  const { outputFiles } = await build({
    entryPoints: [entry],
    bundle: true,
    format: "esm",
    target: "es2022",
    minifySyntax: true,
    mangleProps: RegExp(`^(${Object.keys(mangleCache).join("|")})$`),
    mangleCache,
    write: false,
  });
  const { code = "" } = await minify(withArrows(outputFiles[0].text), {
    module: true,
    ecma: 2020,
    // A function that is moved into its caller is made anew on each call, which is slow.
    compress: { passes: 2, reduce_funcs: false, inline: 1, unsafe_arrows: true, pure_getters: true },
    // A user's bundler needs these to leave out what a page does not call.
    format: { preserve_annotations: true },
  });
  return withEagerArrows(code);
}
