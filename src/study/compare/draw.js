// Draws figures on canvases.

/**
 * @typedef {{x: number, y: number, zoom: number}} View The point in the middle, and the scale.
 * @typedef {{pen: CanvasRenderingContext2D, pixel: number, figure: Figure, zoom: number, Path: typeof Path2D}} Sheet
 *   A canvas in a figure's units. `pixel` is the size of a CSS pixel in them.
 */

/** The width of the view at no zoom, which leaves room for the comb. */
const VIEW_WIDTH = 32768 * 1.2;

/** No view is flatter than this, so that there is room to zoom in. */
const WIDEST_ASPECT = 2.5;

/** The length of one step of a tooth at no zoom. */
const TOOTH_STEP = 30;

const [SMOOTH, CUT] = [0, 1];

const pageStyle = getComputedStyle(document.documentElement);

/** @type {(name: string) => string} */
const colour = (name) => pageStyle.getPropertyValue(`--${name}`);

/** @type {(figure: Figure) => View} */
const wholeView = ({ size }) => ({ x: size[0] / 2, y: size[1] / 2, zoom: 1 });

/**
 * The width over the height of a view that has the same margin all round a wide picture.
 * @type {(figure: Figure) => number}
 */
const aspectOf = ({ size }) => Math.min(VIEW_WIDTH / (size[1] + VIEW_WIDTH - 32768), WIDEST_ASPECT);

/** @type {(canvas: HTMLCanvasElement, figure: Figure, view: View) => Sheet} */
function blankSheet(canvas, figure, { x, y, zoom }) {
  const width = Math.max(canvas.clientWidth, 1);
  canvas.width = Math.round(width * devicePixelRatio);
  canvas.height = Math.round(Math.max(canvas.clientHeight, 1) * devicePixelRatio);
  const [pen, scale] = [canvas.getContext("2d"), (canvas.width * zoom) / VIEW_WIDTH];
  pen.setTransform(scale, 0, 0, scale, canvas.width / 2 - x * scale, canvas.height / 2 - y * scale);
  Object.assign(pen, { lineJoin: "round", imageSmoothingQuality: "high" });
  return { pen, figure, zoom, Path: Path2D, pixel: VIEW_WIDTH / (width * zoom) };
}

/** @type {(contours: Vertex[][], Path?: typeof Path2D) => Path2D} */
function pathOf(contours, Path = Path2D) {
  const path = new Path();
  for (const contour of contours) {
    path.moveTo(contour[0].x, contour[0].y);
    for (const { x, y } of contour) path.lineTo(x, y);
  }
  return path;
}

/** @type {(sheet: Sheet, path: Path2D, name: string, width: number) => void} */
function stroke({ pen, pixel }, path, name, width) {
  Object.assign(pen, { strokeStyle: colour(name), lineWidth: width * pixel });
  pen.stroke(path);
}

/** @type {(sheet: Sheet, path: Path2D, name: string, rule?: CanvasFillRule) => void} */
function fill({ pen }, path, name, rule = "nonzero") {
  pen.fillStyle = colour(name);
  pen.fill(path, rule);
}

/** @type {(sheet: Sheet, name: string, opacity: number) => void} */
function drawInk(sheet, name, opacity) {
  const { pen, figure } = sheet;
  pen.globalAlpha = opacity;
  if (figure.image) pen.drawImage(figure.image, 0, 0, ...figure.size);
  else fill(sheet, pathOf(contoursOf(figure.reference), sheet.Path), name);
  pen.globalAlpha = 1;
}

/**
 * Draws the source faintly, on a blank sheet. A picture is washed with grey, so that
 * black ink shows on a dark page and white ink on a light one.
 * @type {(sheet: Sheet, opacity: number) => void}
 */
function drawWashed(sheet, opacity) {
  const { pen, figure, pixel } = sheet;
  drawInk(sheet, "source", opacity);
  if (!figure.image || pen instanceof SvgPen) return;
  pen.save();
  Object.assign(pen, { globalCompositeOperation: "source-atop", globalAlpha: 0.72, fillStyle: colour("wash") });
  pen.fillRect(-pixel, -pixel, figure.size[0] + 2 * pixel, figure.size[1] + 2 * pixel);
  pen.restore();
}

/** @type {(sheet: Sheet) => void} */
function drawSource(sheet) {
  drawWashed(sheet, 1);
  stroke(sheet, pathOf(contoursOf(sheet.figure.reference), sheet.Path), "edge", 0.75);
}

/** @type {(sheet: Sheet) => void} */
function drawGhost(sheet) {
  drawWashed(sheet, sheet.figure.image ? 0.4 : 0.6);
}

/** @type {(sheet: Sheet, contours: Vertex[][], weight: number) => void} */
function drawComb(sheet, contours, weight) {
  const [teeth, rim] = [new sheet.Path(), new sheet.Path()];
  // Teeth grow more slowly than the curve, so that their tips stay in view. A picture is more
  // crowded than a glyph.
  const step = (TOOTH_STEP * (sheet.figure.image ? 0.4 : 1)) / sheet.zoom ** 0.6;
  for (const contour of contours) {
    contour.forEach(({ x, y, tooth }, index) => {
      if (!tooth) return;
      const [before, after] = [contour[index - 1] ?? contour.at(-2), contour[index + 1]];
      const [dx, dy] = [after.x - before.x, after.y - before.y];
      const reach = (tooth * step) / (Math.hypot(dx, dy) || 1);
      teeth.moveTo(x, y);
      teeth.lineTo(x + reach * dy, y - reach * dx);
      rim[index && before.tooth ? "lineTo" : "moveTo"](x + reach * dy, y - reach * dx);
    });
  }
  sheet.pen.globalAlpha = 0.5;
  stroke(sheet, teeth, "comb", 0.6 * weight);
  sheet.pen.globalAlpha = 1;
  stroke(sheet, rim, "comb", 0.9 * weight);
}

/** @type {(sheet: Sheet) => void} */
function drawMarks(sheet) {
  const { marks } = sheet.figure;
  const radius = sheet.pixel * (marks.length > 200 * sheet.zoom ? 1.5 : 2.75);
  const [solid, hollow] = [new sheet.Path(), new sheet.Path()];
  for (const [x, y, role] of marks) {
    if (role === CUT) {
      solid.rect(x - radius, y - radius, 2 * radius, 2 * radius);
    } else {
      const path = role === SMOOTH ? solid : hollow;
      path.moveTo(x + radius, y);
      path.arc(x, y, radius, 0, 2 * Math.PI);
    }
  }
  fill(sheet, hollow, "panel");
  stroke(sheet, hollow, "text", 1);
  fill(sheet, solid, "text");
}

/**
 * Fills the area between each contour and its reference, in one colour on each side of that.
 * @type {(sheet: Sheet, contours: Vertex[][], references?: Vertex[][]) => void}
 */
function drawDifference(sheet, contours, references = contoursOf(sheet.figure.reference)) {
  const { pen, figure } = sheet;
  for (const [shape, end] of sums(figure.shapes).entries()) {
    const first = end - figure.shapes[shape];
    const sources = references.slice(first, end);
    const gaps = sources.map((source, index) => pathOf([source, contours[first + index]]));
    for (const gap of gaps) fill(sheet, gap, "outside", "evenodd");
    pen.save();
    pen.clip(pathOf(sources));
    for (const gap of gaps) fill(sheet, gap, "inside", "evenodd");
    pen.restore();
  }
}

/** @type {(sheet: Sheet, place: number[]) => void} */
function drawRing(sheet, [x, y]) {
  const ring = new Path2D();
  ring.arc(x, y, 13 * sheet.pixel, 0, 2 * Math.PI);
  sheet.pen.setLineDash([3 * sheet.pixel]);
  stroke(sheet, ring, "text", 1);
}

