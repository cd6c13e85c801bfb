// Unpacks what viewer.rs packed. A figure's longer side is 32,768 units, with y downwards.

/**
 * @typedef {{counts: number[], x: number[], y: number[], teeth: number[]}} Curves
 * @typedef {{x: number, y: number, tooth: number}} Vertex
 * @typedef {{measures: Record<string, number>, worst_at: number[], levels: Curves[]}} Trial
 * @typedef {object} Figure
 * @property {string} label
 * @property {number[]} size
 * @property {?string} backdrop A PNG in base64.
 * @property {ImageBitmap} [image] The same, decoded.
 * @property {number[]} shapes How many contours each shape has.
 * @property {Curves} reference
 * @property {number[][]} marks The x, y and role of each point of the polygons.
 * @property {Trial[]} trials
 */

/** @type {(base64: string) => Blob} */
const blobOf = (base64) => new Blob([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))]);

/** @type {() => Promise<Figure[]>} */
async function loadFigures() {
  const packed = blobOf(document.getElementById("data").textContent).stream();
  const figures = await new Response(packed.pipeThrough(new DecompressionStream("gzip"))).json();
  for (const figure of figures) {
    if (figure.backdrop) figure.image = await createImageBitmap(blobOf(figure.backdrop));
  }
  return figures;
}

/** @type {(differences: number[]) => number[]} */
function sums(differences) {
  let sum = 0;
  return differences.map((difference) => (sum += difference));
}

/** @type {WeakMap<Curves, Vertex[][]>} */
const unpacked = new WeakMap();

/** @type {(curves: Curves) => Vertex[][]} */
function contoursOf(curves) {
  if (!unpacked.has(curves)) {
    const [xs, ys, teeth] = [sums(sums(curves.x)), sums(sums(curves.y)), sums(curves.teeth)];
    const vertices = xs.map((x, index) => ({ x, y: ys[index], tooth: teeth[index] ?? 0 }));
    const ends = sums(curves.counts);
    unpacked.set(curves, ends.map((end, index) => vertices.slice(end - curves.counts[index], end)));
  }
  return unpacked.get(curves);
}

/** @type {(contour: Vertex[], place: number[]) => number} */
function distanceTo(contour, [x, y]) {
  return contour.reduce((least, to, index) => {
    const from = contour[index - 1] ?? to;
    const [dx, dy] = [to.x - from.x, to.y - from.y];
    const along = ((x - from.x) * dx + (y - from.y) * dy) / (dx * dx + dy * dy || 1);
    const share = Math.min(Math.max(along, 0), 1);
    return Math.min(least, Math.hypot(from.x + share * dx - x, from.y + share * dy - y));
  }, Infinity);
}

/**
 * A trial's worst distance in the figure's units. Its place lies on a contour or on that contour's source.
 * @type {(figure: Figure, trial: Trial) => number}
 */
function worstGap({ reference }, { levels, worst_at }) {
  const curves = contoursOf(levels.at(-1));
  const pairs = contoursOf(reference).map((source, index) =>
    [source, curves[index]].map((contour) => distanceTo(contour, worst_at)));
  return Math.max(...pairs.reduce((a, b) => (Math.min(...b) < Math.min(...a) ? b : a)));
}

