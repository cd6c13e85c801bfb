import { decodeFont, openPack } from "tautline";

const SHOWN_ICONS = 36;

/** @param {string} selector @returns {HTMLElement} */
const find = (selector) => /** @type {HTMLElement} */ (document.querySelector(selector));

/** @param {number} count @returns {string} */
const bytesText = (count) => `${count.toLocaleString("en")} B`;

/** What a file took on the wire, after any Brotli. @param {string} url @returns {number} */
function wireBytes(url) {
  const [entry] = performance.getEntriesByName(new URL(url, location.href).href);
  return /** @type {PerformanceResourceTiming} */ (entry).encodedBodySize;
}

/** @typedef {(bytes: Uint8Array<ArrayBuffer>, pane: string) => Promise<void>} Use */

/**
 * Fetches a file, and times its way from bytes to being ready to draw.
 * @param {string} pane @param {string} url @param {Use} use @returns {Promise<number>} its size
 */
async function measure(pane, url, use) {
  const bytes = new Uint8Array(await (await fetch(url)).arrayBuffer());
  await new Promise((resolve) => setTimeout(resolve, 50));
  const start = performance.now();
  await use(bytes, pane);
  find(`${pane} .time`).textContent = `${(performance.now() - start).toFixed(1)} ms`;
  find(`${pane} .bytes`).textContent = bytesText(wireBytes(url));
  return wireBytes(url);
}

/** @param {string} id @param {string} rivalType @param {Use} useTaut @param {Use} useRival @returns {Promise<number>} */
async function compare(id, rivalType, useTaut, useRival) {
  const rival = await measure(`#${id} .rival`, `${id}.${rivalType}`, useRival);
  const taut = await measure(`#${id} .taut`, `${id}.taut`, useTaut);
  find(`#${id} .taut .bar`).style.width = `${(100 * taut) / rival}%`;
  find(`#${id} .saving`).textContent = `−${Math.round(100 - (100 * taut) / rival)}%`;
  return rival - taut;
}

/** @param {string} family @param {Uint8Array<ArrayBuffer>} font @param {string} weight @returns {Promise<void>} */
async function addFont(family, font, weight) {
  document.fonts.add(await new FontFace(family, font, { weight }).load());
}

/** @param {string} id @param {string} family @param {string} weight @returns {Promise<number>} */
const compareFonts = (id, family, weight) =>
  compare(
    id,
    "woff2",
    async (bytes) => addFont(`${family}Taut`, await decodeFont(bytes), weight),
    (bytes) => addFont(`${family}Rival`, bytes, weight),
  );

/** An `img` runs no script that its SVG may hold. @param {string} pane @param {import("tautline").Pack} icons */
async function showIcons(pane, { names, svg }) {
  const sorted = [...names].sort();
  const images = Array.from({ length: SHOWN_ICONS }, (_, index) => {
    const name = sorted[Math.floor(((index + 0.5) * sorted.length) / SHOWN_ICONS)];
    const src = URL.createObjectURL(new Blob([svg(name)], { type: "image/svg+xml" }));
    return Object.assign(new Image(), { src, alt: name, title: name });
  });
  await Promise.all(images.map((image) => image.decode()));
  find(`${pane} .specimen`).replaceChildren(...images);
  find("#icon-count").textContent = `${names.length}`;
}

const slider = /** @type {HTMLInputElement} */ (find("#weight"));
slider.addEventListener("input", () => {
  find("#variable").style.setProperty("--weight", slider.value);
  find("#variable output").textContent = slider.value;
});

// What is typed on one side appears on the other.
for (const line of document.querySelectorAll("[contenteditable]")) {
  line.addEventListener("input", () => {
    for (const twin of line.closest("section")?.querySelectorAll("[contenteditable]") ?? []) {
      if (twin !== line) twin.textContent = line.textContent;
    }
  });
}

try {
  const saved =
    (await compareFonts("text", "Text", "400")) +
    (await compareFonts("variable", "Variable", "100 900")) +
    (await compare(
      "icons",
      "json",
      async (bytes, pane) => showIcons(pane, await openPack(bytes)),
      (bytes, pane) => {
        const icons = JSON.parse(new TextDecoder().decode(bytes));
        return showIcons(pane, { names: Object.keys(icons), svg: (name) => icons[name] });
      },
    ));
  const decoder = wireBytes("tautline.js");
  find("#saved").textContent = bytesText(saved);
  find("#decoder").textContent = bytesText(decoder);
  find("#net").textContent = bytesText(saved - decoder);
  document.body.dataset.state = "measured";
} catch (error) {
  find("#verdict").textContent = `${error}`;
  document.body.dataset.state = "failed";
}
