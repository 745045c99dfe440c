// The canvas on which the user draws. It turns pointers and keys into cells, and leaves their meaning to its
// owner: press(cell), drag(cells), release(), abandon(), hover(), pans(), and scene() for what to paint.

const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
const LEAST_VIEW = 4; // cells on each side of the middle that Fit leaves to draw on

class Board {
  /** The cell under the pointer, or chosen by the arrow keys. */
  cursor = null;
  #frame = 0;
  #stroke = null; // the pointer that draws, and where it was last

  constructor(canvas, owner) {
    Object.assign(this, { canvas, owner, ground: new Box().add(0, 0) });
    this.camera = new Camera(this);
    this.camera.attach(canvas, () => this.wake(), (event) => event.buttons > 1 || owner.pans());
    new ResizeObserver(() => this.#resize()).observe(canvas);
    this.#listen();
  }

  /** With `ground`, what the camera asks of a film. */
  bounds() {
    return this.ground;
  }

  setLattice({ axis, ring, polygon }, rotation) {
    this.angle = (rotation * Math.PI) / 180;
    this.ring = ring;
    this.axes = [this.turned(axis), this.turned([0, 1])];
    this.polygon = polygon.map((corner) => this.turned(corner));
  }

  turned([x, y]) {
    const cos = Math.cos(this.angle), sin = Math.sin(this.angle);
    return [x * cos - y * sin, x * sin + y * cos];
  }

  centre([x, y]) {
    const [[ax, ay], [bx, by]] = this.axes;
    return [x * ax + y * bx, x * ay + y * by];
  }

  /** The cell whose centre is nearest to a point of the canvas. */
  cellAt(left, top) {
    const { x, y, scale, width, height } = this.camera, [[ax, ay], [bx, by]] = this.axes;
    const u = x + (left - width / 2) / scale, v = y - (top - height / 2) / scale, area = ax * by - ay * bx;
    const q = Math.floor((u * by - v * bx) / area), r = Math.floor((v * ax - u * ay) / area);
    const away = (cell) => Math.hypot(this.centre(cell)[0] - u, this.centre(cell)[1] - v);
    return [[q, r], [q + 1, r], [q, r + 1], [q + 1, r + 1]].reduce((a, b) => (away(b) < away(a) ? b : a));
  }

  /** Keeps the layers in view, whatever the canvas's size, until the user pans or zooms. */
  fit(...layers) {
    const box = new Box();
    for (const layer of layers) for (const key of layer.keys()) box.add(...this.centre(cellOf(key)));
    const x = (box.left + box.right) / 2 || 0, y = (box.bottom + box.top) / 2 || 0;
    const least = box.left > box.right ? 1.5 * LEAST_VIEW : LEAST_VIEW;
    box.add(x - least, y - least).add(x + least, y + least);
    this.ground = box.add(box.left - 0.5, box.bottom - 1).add(box.right + 0.5, box.top + 0.5);
    this.camera.setMode("all");
    this.#resize();
  }

  zoom(factor) {
    this.camera.zoom(factor);
    this.wake();
  }

  wake() {
    this.#frame ||= requestAnimationFrame(() => this.draw());
  }

  draw() {
    this.#frame = 0;
    if (!this.axes || !this.canvas.clientWidth) return;
    const style = getComputedStyle(this.canvas);
    const names = "paper ink line accent module mover fixed target wanted fault good pocket pattern".split(" ");
    const theme = Object.fromEntries(names.map((name) => [name, style.getPropertyValue(`--${name}`).trim()]));
    new Marks(cleared(this.canvas, this.camera.width, this.camera.height), this, theme).paint(this.owner.scene());
  }

  #resize() {
    if (!this.canvas.clientWidth) return;
    this.camera.resize(this.canvas.clientWidth, this.canvas.clientHeight);
    this.camera.update([], Infinity);
    this.draw();
  }

  #point(cell) {
    if (String(cell) === String(this.cursor)) return;
    this.cursor = cell;
    this.owner.hover();
    this.wake();
  }

  /** The cells on the way to a point, so that a quick stroke has no gaps and no diagonal steps. */
  #cellsTo(x, y) {
    const { x: fromX, y: fromY } = this.#stroke, cells = [];
    const steps = Math.ceil((4 * Math.hypot(x - fromX, y - fromY)) / this.camera.scale);
    for (let i = 1, last = this.cellAt(fromX, fromY); i <= steps; i++) {
      const cell = this.cellAt(fromX + ((x - fromX) * i) / steps, fromY + ((y - fromY) * i) / steps);
      const dx = cell[0] - last[0], dy = cell[1] - last[1];
      if (!dx && !dy) continue;
      if (!this.ring.some(([u, v]) => u === dx && v === dy)) cells.push([cell[0], last[1]]);
      cells.push((last = cell));
    }
    Object.assign(this.#stroke, { x, y });
    return cells;
  }

  #listen() {
    const { canvas, owner } = this, on = (type, handler) => canvas.addEventListener(type, handler);
    const abandon = () => {
      if (this.#stroke) owner.abandon();
      this.#stroke = null;
    };
    on("contextmenu", (event) => event.preventDefault());
    on("pointerdown", (event) => {
      if (!event.isPrimary) return abandon(); // a second finger: this is a pinch
      if (event.button !== 0) return;
      this.#stroke = { x: event.offsetX, y: event.offsetY };
      owner.press(this.cellAt(event.offsetX, event.offsetY));
    });
    on("pointermove", (event) => {
      this.#point(this.cellAt(event.offsetX, event.offsetY));
      const cells = this.#stroke ? this.#cellsTo(event.offsetX, event.offsetY) : [];
      if (cells.length) owner.drag(cells);
    });
    on("pointerup", () => {
      if (this.#stroke) owner.release();
      this.#stroke = null;
    });
    on("pointercancel", abandon);
    on("pointerleave", () => this.#point(null));
    on("keydown", (event) => {
      if (event.ctrlKey || event.metaKey || event.altKey || this.#stroke) return;
      const { width, height } = this.camera, [x, y] = this.cursor ?? this.cellAt(width / 2, height / 2);
      if (event.shiftKey && event.key in PANS) {
        this.camera.pan(...PANS[event.key]);
        this.wake();
      } else if (event.key in ARROWS) {
        this.#point([x + ARROWS[event.key][0], y + ARROWS[event.key][1]]);
      } else if (event.key === "Enter" || event.key === " ") {
        owner.press([x, y]);
        owner.release();
      } else return;
      event.preventDefault();
    });
  }
}
