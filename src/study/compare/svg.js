// Saves a view as SVG, by standing in for the parts of a canvas that draw.js uses.

/** @type {(tag: string, attributes: Record<string, string | number>) => SVGElement} */
function svgElement(tag, attributes) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  return made;
}

class SvgPath {
  data = "";

  /** @type {(command: string, ...numbers: number[]) => void} */
  add(command, ...numbers) {
    this.data += command + numbers.map((number) => Number(number.toFixed(1))).join(" ");
  }

  /** @type {(x: number, y: number) => void} */
  moveTo(x, y) {
    this.add("M", x, y);
  }

  /** @type {(x: number, y: number) => void} */
  lineTo(x, y) {
    this.add("L", x, y);
  }

  /** @type {(x: number, y: number, width: number, height: number) => void} */
  rect(x, y, width, height) {
    this.add("M", x, y, x + width, y, x + width, y + height, x, y + height);
    this.add("Z");
  }

  /**
   * A whole circle, from its rightmost point.
   * @type {(x: number, y: number, radius: number) => void}
   */
  arc(x, y, radius) {
    for (const end of [x - radius, x + radius]) this.add("A", radius, radius, 0, 0, 1, end, y);
  }
}

class SvgPen {
  globalAlpha = 1;

  /**
   * @param {SVGElement} root
   * @param {Figure} figure
   */
  constructor(root, figure) {
    Object.assign(this, { root, figure });
  }

  /** @type {(path: SvgPath, paint: Record<string, string | number>) => void} */
  paint({ data }, paint) {
    if (data) this.root.append(svgElement("path", { ...paint, opacity: this.globalAlpha, d: data }));
  }

  /** @param {SvgPath} path */
  stroke(path) {
    this.paint(path, { fill: "none", stroke: this.strokeStyle, "stroke-width": this.lineWidth });
  }

  /** @type {(path: SvgPath, rule: CanvasFillRule) => void} */
  fill(path, rule) {
    this.paint(path, { fill: this.fillStyle, "fill-rule": rule });
  }

  /** Draws the figure's backdrop, faintly. */
  drawImage() {
    const { size: [width, height], backdrop } = this.figure;
    const href = `data:image/png;base64,${backdrop}`;
    this.root.append(svgElement("image", { width, height, href, opacity: 0.25, preserveAspectRatio: "none" }));
  }
}

/**
 * What `draw` would put on the canvas, as the text of an SVG.
 * @type {(canvas: HTMLCanvasElement, figure: Figure, view: View, title: string, draw: (sheet: Sheet) => void) => string}
 */
function svgOf({ clientWidth, clientHeight }, figure, { x, y, zoom }, title, draw) {
  const pixel = VIEW_WIDTH / (clientWidth * zoom);
  const [width, height] = [clientWidth * pixel, clientHeight * pixel];
  const box = { x: x - width / 2, y: y - height / 2, width, height };
  const viewBox = Object.values(box).join(" ");
  const root = svgElement("svg", { width: clientWidth, height: clientHeight, viewBox, "stroke-linejoin": "round" });
  const heading = svgElement("title", {});
  // XML has no way to write a control character, which a glyph's name may hold.
  heading.textContent = title.replace(/[\p{Cc}\uFFFE\uFFFF]/gu, "\uFFFD");
  root.append(heading, svgElement("rect", { ...box, fill: colour("panel") }));
  draw({ pen: new SvgPen(root, figure), figure, zoom, pixel, Path: SvgPath });
  return new XMLSerializer().serializeToString(root);
}

/** @type {(svg: string, name: string) => void} */
function download(svg, name) {
  const href = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

