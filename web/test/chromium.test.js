// The package in a page, under a Content-Security-Policy that allows no `eval`.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, before, describe, test } from "node:test";
import { buildSync } from "esbuild";
import { demoFiles } from "../demo/files.js";
import { chromiumPath, encode, inPackage, serve, startChromium, tautline } from "../scripts/tools.js";
import { assertSameBytes, decodedByCrate, golden, inCrate, sample } from "./common.js";

const POLICY = { "content-security-policy": "default-src 'self'; img-src blob:" };

/** What the page and its worker can call. */
const HELPERS = `
  import * as tautline from "./tautline.js";
  Object.assign(globalThis, tautline, {
    bytesOf: async (url) => new Uint8Array(await (await fetch(url)).arrayBuffer()),
    draw(paint) {
      const pen = new OffscreenCanvas(1600, 400).getContext("2d");
      paint(pen);
      return pen.getImageData(0, 0, 1600, 400).data.filter((_, index) => index % 4 === 3);
    },
    write: (font, text) => draw((pen) => Object.assign(pen, { font }).fillText(text, 20, 300)),
    async show(svg) {
      const image = Object.assign(new Image(), { src: URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" })) });
      await image.decode();
      return draw((pen) => pen.drawImage(image, 0, 0, 400, 400));
    },
    ink: (a) => a.filter((alpha) => alpha > 127).length,
    difference: (a, b) => a.filter((alpha, index) => Math.abs(alpha - b[index]) > 127).length / ink(b),
  });`;

const WORKER = `
  import "./helpers.js";
  loadFont("Body", "sample.taut").then(
    async (face) => postMessage([fonts.has(face), ink(write("300px Body", "Taut")), await decodeSvg(await bytesOf("boat.taut"))]),
    (error) => postMessage(error.message),
  );`;

describe("in Chromium", { skip: !chromiumPath && !process.env.CI && "chromium is not on PATH" }, () => {
  let browser;
  let server;
  let files;

  before(async () => {
    const noto = inCrate("notosans", "fonts/NotoSans-Regular.ttf");
    const bundle = {
      entryPoints: [inPackage("dist/index.js")],
      bundle: true,
      minify: true,
      format: "esm",
      write: false,
    };
    files = {
      "index.html":
        '<!doctype html><link rel="icon" href="blob:"><script type="module" src="helpers.js"></script><p></p>',
      "helpers.js": HELPERS,
      "worker.js": WORKER,
      "tautline.js": buildSync(bundle).outputFiles[0].text,
      "error.html": "<!doctype html><h1>Something went wrong</h1>",
      "sample.ttf": readFileSync(sample("sample.ttf")),
      "sample.taut": encode(sample("sample.ttf")),
      "dense.taut": readFileSync(golden("sample.taut")),
      "large.taut": encode(golden("blocks.taut")),
      "badge.svg": readFileSync(sample("badge.svg")),
      "boat.svg": readFileSync(sample("boat.svg")),
      "badge.taut": encode(sample("badge.svg")),
      "boat.taut": encode(sample("boat.svg")),
      "pack.taut": tautline(["pack", sample("boat.svg"), sample("badge.svg"), "--model", "fast", "-o", "-"]),
      "noto.ttf": readFileSync(noto),
      "subset.taut": encode(noto, "--text", "Hello"),
      "rest.taut": encode(noto, "--unicodes", "20-7E,410-44F"),
    };
    files["cut.taut"] = files["sample.taut"].subarray(0, 1500);
    files["sample.woff2"] = decodedByCrate(files["sample.taut"], "--format", "woff2");
    files["rest.woff2"] = decodedByCrate(files["rest.taut"], "--format", "woff2");
    server = await serve(files, { headers: POLICY });
    browser = await startChromium();
  });

  after(async () => {
    server?.close();
    await browser?.close();
  });

  async function open(context, url = server.url) {
    const page = await browser.newPage();
    context.after(() => page.close());
    server.requests.length = 0;
    await page.goto(url);
    return page;
  }

  test("the whole package arrives in at most 24 KB", async (context) => {
    const page = await open(context);
    const size = await page.evaluate(() => performance.getEntriesByName(`${location}tautline.js`)[0].encodedBodySize);
    assert.ok(size > 10_000 && size <= 24_000, `${size} bytes`);
  });

  test("loadFont adds a face with its descriptors, which draws as the source does", async (context) => {
    const page = await open(context);
    const [face, difference, unlike] = await page.evaluate(async () => {
      const face = await loadFont("Body", new URL("sample.taut", location), { weight: "700", display: "swap" });
      document.fonts.add(await new FontFace("Source", await bytesOf("sample.ttf")).load());
      const [ours, source, other] = ["700 300px Body", "300px Source", "300px serif"].map((font) =>
        write(font, "Taut café"),
      );
      return [
        [document.fonts.has(face), face.status, face.weight, face.display],
        difference(ours, source),
        difference(other, source),
      ];
    });
    assert.deepEqual(face, [true, "loaded", "700", "swap"]);
    assert.ok(difference < 0.01 && unlike > 0.3, `${difference} and ${unlike} of the ink differ`);
  });

  test("loadFont names the address and the cure, and adds nothing", async (context) => {
    const page = await open(context);
    const messageFor = (url, options) =>
      page.evaluate(([url, options]) => loadFont("Body", url, options).catch((error) => error.message), [url, options]);
    assert.match(await messageFor("gone.taut"), /^gone.taut: the server answered 404; check the address/);
    assert.match(await messageFor("error.html"), /^error.html: not a .taut file but HTML/);
    assert.match(await messageFor("dense.taut"), /^dense.taut: .* --model fast/);
    assert.match(await messageFor("cut.taut"), /^cut.taut: .* damaged or cut off/);
    assert.match(await messageFor("gone.taut", { fallback: "gone.woff2" }), /^gone.woff2: the server answered 404/);
    assert.equal(await page.evaluate(() => document.fonts.size), 0);
  });

  test("loadFont falls back to a WOFF2, with a warning, and only if it must", async (context) => {
    const page = await open(context);
    const load = (url) =>
      page.evaluate(async (url) => (await loadFont("Body", url, { fallback: "sample.woff2" })).status, url);
    assert.equal(await load("sample.taut"), "loaded");
    assert.ok(!server.requests.includes("sample.woff2"));
    const warning = page.waitForEvent("console", (message) => message.type() === "warning");
    assert.equal(await load("cut.taut"), "loaded");
    assert.ok(server.requests.includes("sample.woff2"));
    assert.match((await warning).text(), /cut.taut: .* damaged/);
  });

  test("the page runs its other tasks while a large font is decoded", async (context) => {
    const page = await open(context);
    const [turns, digest] = await page.evaluate(async () => {
      const bytes = await bytesOf("large.taut");
      let turns = 0;
      setInterval(() => turns++);
      const font = await decodeFont(bytes);
      return [turns, [...new Uint8Array(await crypto.subtle.digest("SHA-256", font))]];
    });
    assert.ok(turns > 0);
    assertSameBytes(digest, await crypto.subtle.digest("SHA-256", decodedByCrate(files["large.taut"])), "its digest");
  });

  test("a worker loads a font and decodes a picture", async (context) => {
    const page = await open(context);
    const reply = await page.evaluate(
      () =>
        new Promise((resolve) =>
          new Worker("worker.js", { type: "module" }).addEventListener("message", (event) => resolve(event.data)),
        ),
    );
    assert.ok(reply[0] === true && reply[1] > 10_000, `${reply}`);
    assertSameBytes(reply[2], decodedByCrate(files["boat.taut"]), "boat");
  });

  test("decodeSvg gives the crate's text, which an img shows as it shows the source", async (context) => {
    const page = await open(context);
    const [svg, share] = await page.evaluate(async () => {
      const svg = await decodeSvg(await bytesOf("badge.taut"));
      return [svg, difference(await show(svg), await show(await bytesOf("badge.svg")))];
    });
    assertSameBytes(svg, decodedByCrate(files["badge.taut"]), "badge");
    assert.ok(share < 0.005, `${share} of the ink differs`);
  });

  test("openPack lists its pictures, and gives each", async (context) => {
    const page = await open(context);
    const pictures = await page.evaluate(async () => {
      const { names, svg } = await openPack(await bytesOf("pack.taut"));
      const share = async (name) => difference(await show(svg(name)), await show(await bytesOf(`${name}.svg`)));
      return Promise.all(names.map(async (name) => [name, svg(name), await share(name)]));
    });
    assert.deepEqual(
      pictures.map(([name]) => name),
      ["badge", "boat"],
    );
    for (const [name, svg, share] of pictures) {
      assertSameBytes(svg, decodedByCrate(files["pack.taut"], "--name", name), name);
      assert.ok(share < 0.01, `${share} of the ink of ${name} differs`);
    }
  });

  // These two are the recipes of `docs/web.md`.
  const recipes = {
    "rest.woff2": async (unicodeRange) => {
      const subset = await loadFont("Body", "subset.taut", { unicodeRange });
      document.fonts.delete(subset);
      document.fonts.add(new FontFace("Body", "url(rest.woff2)")).add(subset);
    },
    "rest.taut": async (unicodeRange) => {
      const subset = await loadFont("Body", "subset.taut", { unicodeRange });
      const probe = new FontFace("Body", "url(rest.taut)");
      probe.loaded.catch(() => loadFont("Body", "rest.taut"));
      document.fonts.delete(subset);
      document.fonts.add(probe).add(subset);
    },
  };
  for (const [rest, recipe] of Object.entries(recipes)) {
    test(`${rest} is fetched only when a character needs it`, async (context) => {
      const page = await open(context);
      const widthOf = (text, family) =>
        page.evaluate(
          async ([text, family]) => {
            const line = document.querySelector("p");
            line.style.cssText = `font: 300px ${family}, monospace; float: left; white-space: pre`;
            line.textContent = text;
            line.offsetWidth;
            await document.fonts.ready;
            return line.offsetWidth;
          },
          [text, family],
        );
      await page.evaluate(
        async () => void document.fonts.add(await new FontFace("Source", await bytesOf("noto.ttf")).load()),
      );
      const [known, unknown] = [await widthOf("Hello", "Source"), await widthOf("Привет", "Source")];
      assert.notEqual(await widthOf("Привет", "Body"), unknown);
      await widthOf("Hello", "Body");

      await page.evaluate(recipe, "U+48, U+65, U+6C, U+6F");
      assert.equal(await widthOf("Hello", "Body"), known);
      await page.evaluate(() => fetch("boat.svg"));
      assert.ok(!server.requests.includes(rest));
      await widthOf("Привет", "Body");
      await page.waitForFunction((width) => document.querySelector("p").offsetWidth === width, unknown);
      assert.ok(server.requests.includes(rest));
    });
  }

  test("the demo measures all three, and its slider changes the weight", async (context) => {
    const demo = await serve(demoFiles());
    context.after(demo.close);
    const page = await open(context, demo.url);
    await page.waitForSelector("body[data-state]");
    assert.equal(await page.getAttribute("body", "data-state"), "measured", await page.textContent("#verdict"));
    const bytes = (await page.locator(".bytes").allTextContents()).map((text) => Number(text.replace(/\D/g, "")));
    assert.equal(bytes.length, 6);
    for (const row of [0, 2, 4]) assert.ok(bytes[row] > 1000 && bytes[row] < bytes[row + 1], `${bytes}`);
    const widthAt = async (weight) => {
      await page.fill("#weight", weight);
      return (await page.locator("#variable .taut .large").boundingBox()).width;
    };
    assert.ok((await widthAt("200")) < (await widthAt("300")));
  });
});
