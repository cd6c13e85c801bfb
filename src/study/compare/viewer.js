// The viewer's state and controls.

const DEEPEST_ZOOM = 32;

/** With more points than this at no zoom, a comb would hide the curve in a tile. */
const TILE_COMB_POINTS = 100;

/** @type {(id: string) => any} */
const byId = (id) => document.getElementById(id);

/** @type {(tag: string, properties?: object, ...children: (Node | string)[]) => any} */
function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** @type {(value: number, least: number, most: number) => number} */
const clamp = (value, least, most) => Math.min(Math.max(value, least), most);

/** @type {(value: number) => string} */
function figureText(value) {
  const digits = value < 10 ? 2 : value < 100 ? 1 : 0;
  return value.toLocaleString("en", { minimumFractionDigits: digits, maximumFractionDigits: digits });
}

/** @type {(group: string, label: string, choose: () => void) => HTMLLabelElement} */
function radioTile(group, label, choose) {
  const input = element("input", { type: "radio", name: group, onchange: choose });
  input.setAttribute("aria-label", label);
  return element("label", { className: "tile", title: label }, input, element("canvas"));
}

class Viewer {
  /** @param {Figure[]} figures */
  constructor(figures) {
    this.figures = figures;
    this.names = rows.map((row) => row.querySelector("a").textContent);
    // A level of Infinity is the deepest, whichever that is for the scheme. A rival of -1 is none.
    this.state = { figure: figures[0], scheme: 0, rival: -1, level: Infinity, view: wholeView(figures[0]) };
    this.frame = 0;
    this.chips = figures.map((figure) =>
      radioTile("figure", figure.label, () => this.set({ figure, view: wholeView(figure) })));
    this.tiles = this.names.map((name, scheme) => radioTile("scheme", name, () => this.set({ scheme })));
    this.build();
    this.listen();
    for (const id of ["overlay", "difference"]) this.steerBy(byId(id));
    this.restore();
    this.drawAll();
  }

  build() {
    byId("figures").append(...this.chips);
    byId("figures").hidden = this.chips.length < 2;
    this.names.forEach((name, scheme) => {
      this.tiles[scheme].append(element("span", {}, name), element("small"));
      for (const id of ["scheme", "rival"]) byId(id).add(new Option(name));
    });
    byId("gallery").append(...this.tiles);
    // Glyphs share one square view, so that the page keeps still as they are switched.
    const { figure } = this.state;
    const aspect = figure.image ? aspectOf(figure) : 1;
    byId("viewer").style.setProperty("--aspect", aspect);
    byId("viewer").classList.toggle("wide", aspect > 1.75);
    byId("viewer").classList.toggle("picture", Boolean(figure.image));
    byId("viewer").hidden = false;
  }

  listen() {
    rows.forEach((row, scheme) => (row.querySelector("a").onclick = () => this.set({ scheme })));
    byId("scheme").onchange = ({ target }) => this.set({ scheme: target.selectedIndex });
    byId("rival").onchange = ({ target }) => this.set({ rival: target.selectedIndex - 1 });
    byId("save").onclick = () => this.save();
    document.querySelector("thead").addEventListener("click", () => this.remember());
    addEventListener("hashchange", () => (readAddress() ? this.restore() : this.remember()));
    byId("level").oninput = ({ target }) =>
      this.set({ level: target.value === target.max ? Infinity : target.valueAsNumber });
    byId("zoom").oninput = ({ target }) => this.look({ zoom: 2 ** target.valueAsNumber });
    byId("points").onchange = byId("comb").onchange = () => this.set({});
    byId("worst").onclick = () => {
      const [x, y] = this.trial.worst_at;
      // Both curves stay in view, however far apart they are.
      const { width, height } = byId("overlay");
      const fitting = (VIEW_WIDTH * height) / width / (4 * worstGap(this.state.figure, this.trial));
      this.look({ x, y, zoom: clamp(fitting, 1.25, Math.max(this.state.view.zoom, 8)) });
    };
    addEventListener("resize", () => this.drawAll());
    matchMedia("(prefers-color-scheme: dark)").onchange = () => this.drawAll();
  }

  /** @param {HTMLCanvasElement} canvas */
  steerBy(canvas) {
    const pixel = () => VIEW_WIDTH / (canvas.clientWidth * this.state.view.zoom);
    let last = { clientX: 0, clientY: 0 };
    canvas.onpointerdown = (event) => {
      canvas.setPointerCapture(event.pointerId);
      last = event;
    };
    canvas.onpointermove = (event) => {
      if (!canvas.hasPointerCapture(event.pointerId)) return;
      this.move((last.clientX - event.clientX) * pixel(), (last.clientY - event.clientY) * pixel(), 1);
      last = event;
    };
    /** @type {(event: MouseEvent, factor: number) => void} */
    const zoomAt = ({ offsetX, offsetY }, factor) => {
      const { zoom } = this.state.view;
      const share = (1 - zoom / clamp(zoom * factor, 1, DEEPEST_ZOOM)) * pixel();
      this.move((offsetX - canvas.clientWidth / 2) * share, (offsetY - canvas.clientHeight / 2) * share, factor);
    };
    canvas.ondblclick = (event) => zoomAt(event, event.shiftKey ? 0.5 : 2);
    // A pinch on a touchpad arrives as the wheel with Ctrl held.
    canvas.onwheel = (event) => {
      if (!event.ctrlKey) return;
      event.preventDefault();
      zoomAt(event, 2 ** clamp(-event.deltaY / 60, -0.5, 0.5));
    };
    canvas.onkeydown = (event) => this.press(event, 40 * pixel());
  }

  /**
   * @param {KeyboardEvent} event
   * @param {number} step
   */
  press(event, step) {
    const move = {
      ArrowLeft: [-step, 0, 1], ArrowRight: [step, 0, 1], ArrowUp: [0, -step, 1], ArrowDown: [0, step, 1],
      "+": [0, 0, 2], "=": [0, 0, 2], "-": [0, 0, 0.5], 0: [0, 0, 0],
    }[event.key];
    if (!move || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    this.move(...move);
  }

  /** @type {(dx: number, dy: number, factor: number) => void} */
  move(dx, dy, factor) {
    const { x, y, zoom } = this.state.view;
    this.look({ x: x + dx, y: y + dy, zoom: zoom * factor });
  }

  /** @param {Partial<View>} change */
  look(change) {
    const { figure, view } = this.state;
    const { x, y, zoom } = { ...view, ...change };
    const [width, height] = figure.size;
    // Rounded, so that the address stays short.
    const near = {
      x: Math.round(clamp(x, 0, width)),
      y: Math.round(clamp(y, 0, height)),
      zoom: Number(Math.min(zoom, DEEPEST_ZOOM).toPrecision(4)),
    };
    this.set({ view: zoom > 1 ? near : wholeView(figure) });
  }

  /** @param {object} change */
  set(change) {
    Object.assign(this.state, change);
    cancelAnimationFrame(this.frame);
    this.frame = requestAnimationFrame(() => this.draw());
    this.remember();
  }

  /** Puts what differs from the first view in the address. */
  remember() {
    const { figure, scheme, rival, level, view } = this.state;
    const sorted = document.querySelector("[aria-sort]");
    const off = (id) => (byId(id).checked ? undefined : 0);
    writeAddress({
      scheme: this.names[scheme],
      overlay: this.names[rival],
      glyph: this.figures.indexOf(figure) || undefined,
      level: Number.isFinite(level) ? level : undefined,
      ...(view.zoom > 1 && view),
      points: off("points"),
      comb: off("comb"),
      sort: sorted?.cellIndex,
      order: sorted?.getAttribute("aria-sort"),
    });
  }

  /** Takes the state from the address. Whatever is missing or wrong there takes its default. */
  restore() {
    const address = readAddress();
    if (!address) return;
    const { text, number } = address;
    const figure = this.figures[number("glyph", 0)] ?? this.figures[0];
    for (const id of ["points", "comb"]) byId(id).checked = text(id) !== "0";
    const heading = document.querySelector("thead tr").cells[number("sort", -1)];
    if (heading) sortBy(heading, text("order") === "descending" ? -1 : 1);
    Object.assign(this.state, {
      figure,
      scheme: Math.max(this.names.indexOf(text("scheme")), 0),
      rival: this.names.indexOf(text("overlay")),
      level: Math.max(Math.floor(number("level", Infinity)), 0),
    });
    const { x, y } = wholeView(figure);
    this.look({ x: number("x", x), y: number("y", y), zoom: number("zoom", 1) });
  }

  save() {
    const { figure, scheme, rival, view } = this.state;
    const names = [this.names[scheme], this.names[rival]].filter(Boolean);
    const title = `${figure.label} through ${names.join(" and ")}`;
    download(svgOf(byId("overlay"), figure, view, title, (sheet) => this.drawOverSource(sheet)), `${names.join("_")}.svg`);
  }

  /** @returns {Vertex[][] | undefined} The curves of the overlaid scheme. */
  get rivalContours() {
    const trial = this.state.figure.trials[this.state.rival];
    return trial && this.contours(trial);
  }

  /** @returns {Trial} */
  get trial() {
    return this.state.figure.trials[this.state.scheme];
  }

  /** @type {(trial: Trial) => Vertex[][]} */
  contours({ levels }) {
    return contoursOf(levels[this.state.level] ?? levels.at(-1));
  }

  drawAll() {
    this.figures.forEach((figure, index) =>
      drawInk(blankSheet(this.chips[index].querySelector("canvas"), figure, wholeView(figure)), "text", 1));
    this.draw();
  }

  draw() {
    this.describe();
    this.drawOverSource(this.sheet(byId("overlay")));
    const difference = this.sheet(byId("difference"));
    drawGhost(difference);
    drawDifference(difference, this.contours(this.trial), this.rivalContours);
    if (!this.rivalContours && this.trial.measures.worst_error > 0) drawRing(difference, this.trial.worst_at);
    drawInk(this.sheet(byId("source")), "text", 1);
    this.state.figure.trials.forEach((trial, scheme) => this.drawTile(this.tiles[scheme], trial));
  }

  /** @type {(canvas: HTMLCanvasElement) => Sheet} */
  sheet(canvas) {
    return blankSheet(canvas, this.state.figure, this.state.view);
  }

  /** @param {Sheet} sheet */
  drawOverSource(sheet) {
    const contours = this.contours(this.trial);
    drawSource(sheet);
    if (byId("comb").checked) drawComb(sheet, contours, 1);
    if (this.rivalContours) stroke(sheet, pathOf(this.rivalContours, sheet.Path), "rival", 1.75);
    stroke(sheet, pathOf(contours, sheet.Path), "curve", 1.75);
    if (byId("points").checked) drawMarks(sheet);
  }

  /** @type {(tile: HTMLLabelElement, trial: Trial) => void} */
  drawTile(tile, trial) {
    const [sheet, contours] = [this.sheet(tile.querySelector("canvas")), this.contours(trial)];
    drawGhost(sheet);
    const hasRoom = sheet.figure.marks.length <= TILE_COMB_POINTS * sheet.zoom;
    if (byId("comb").checked && hasRoom) drawComb(sheet, contours, 0.5);
    drawDifference(sheet, contours);
    stroke(sheet, pathOf(contours), "text", 0.6);
    tile.querySelector("small").textContent = `${figureText(trial.measures.worst_error)} T`;
  }

  /** Brings the controls and the text into line with the state. */
  describe() {
    const { figure, scheme, rival, level, view } = this.state;
    const { measures, levels } = this.trial;
    rows.forEach((row, index) => row.classList.toggle("chosen", index === scheme));
    this.tiles[scheme].control.checked = true;
    this.chips[this.figures.indexOf(figure)].control.checked = true;
    byId("scheme").selectedIndex = scheme;
    byId("rival").selectedIndex = rival + 1;
    byId("scheme-key").textContent = this.names[scheme];
    Object.assign(byId("rival-key"), { textContent: this.names[rival] ?? "", hidden: rival < 0 });
    byId("outside-key").textContent = `outside ${this.names[rival] ?? "the source"}`;
    byId("worst-key").hidden = rival >= 0;
    byId("level").max = levels.length - 1;
    byId("level").value = byId("level-text").value = Math.min(level, levels.length - 1);
    byId("zoom").value = Math.log2(view.zoom);
    byId("zoom").ariaValueText = byId("zoom-text").value = `${Number(view.zoom.toPrecision(2))}×`;
    byId("viewer").classList.toggle("zoomed", view.zoom > 1);
    const readout = `${figure.label}: worst ${figureText(measures.worst_error)} T, ` +
      `mean ${figureText(measures.mean_error)} T, pixels ${measures.differing_pixels.toLocaleString("en")}, ` +
      `inflexions ${measures.spurious_inflexions}, jump ${figureText(measures.curvature_jump)}`;
    // A screen reader announces every assignment.
    if (byId("readout").textContent !== readout) byId("readout").textContent = readout;
  }
}

const figures = await loadFigures();
if (figures.length) new Viewer(figures);
document.body.dataset.ready = "";
