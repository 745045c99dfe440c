// The board for hexagons and squares. A drag draws.

const LEAST_VIEW = 4; // cells on each side of the middle that Fit leaves to draw on

class FlatBoard extends Board {
  steps = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
  #stroke = null; // the pointer that draws, and where it was last

  constructor(canvas, owner) {
    super(canvas, owner, Camera);
    this.camera.attach(canvas, () => this.wake(), (event) => event.buttons > 1 || owner.tool === "pan");
    this.#listen();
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

  /** Where a point is on the canvas, by its offset in space from a cell's centre. */
  spot(cell, offset = ORIGIN) {
    return this.camera.toScreen(...along(this.centre(cell), this.turned(offset)));
  }

  /** The cell whose centre is nearest to a point of the canvas. */
  cellAt(left, top) {
    const { x, y, scale, width, height } = this.camera, [[ax, ay], [bx, by]] = this.axes;
    const u = x + (left - width / 2) / scale, v = y - (top - height / 2) / scale, area = ax * by - ay * bx;
    const q = Math.floor((u * by - v * bx) / area), r = Math.floor((v * ax - u * ay) / area);
    const away = (cell) => Math.hypot(this.centre(cell)[0] - u, this.centre(cell)[1] - v);
    return [[q, r], [q + 1, r], [q, r + 1], [q + 1, r + 1]].reduce((a, b) => (away(b) < away(a) ? b : a));
  }

  fit(...layers) {
    this.frame(layers, LEAST_VIEW);
  }

  middleCell() {
    return this.cellAt(this.camera.width / 2, this.camera.height / 2);
  }

  paint(scene, theme) {
    new Marks(cleared(this.canvas, this.camera.width, this.camera.height), this, theme).paint(scene);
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
    on("pointerdown", (event) => {
      if (!event.isPrimary) return abandon(); // a second finger: this is a pinch
      if (event.button !== 0) return;
      this.#stroke = { x: event.offsetX, y: event.offsetY };
      owner.press(this.cellAt(event.offsetX, event.offsetY));
    });
    on("pointermove", (event) => {
      this.point(this.cellAt(event.offsetX, event.offsetY));
      const cells = this.#stroke ? this.#cellsTo(event.offsetX, event.offsetY) : [];
      if (cells.length) owner.drag(cells);
    });
    on("pointerup", () => {
      if (this.#stroke) owner.release();
      this.#stroke = null;
    });
    on("pointercancel", abandon);
  }

  get drawing() {
    return this.#stroke !== null;
  }
}
