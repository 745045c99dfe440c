// What the flat board and the solid one share. A board turns pointers and keys into cells, and leaves their
// meaning to its owner: press(cell, tool), drag(cells), release(), abandon(), shift(step) and hover(). It asks
// the owner for its `tool`, and for the scene() to paint.

const BOARD_PAINTS = "paper ink line accent module mover fixed target wanted fault good pocket pattern".split(" ");
const BLOCK_PAINTS = ["accent", "mover", "good", "pattern"];

/** A subclass has setLattice(), centre(cell), spot(cell, offset), fit(), middleCell(), paint() and `steps`. */
class Board {
  /** The cell under the pointer, or chosen by the arrow keys. */
  cursor = null;
  #frame = 0;

  constructor(canvas, owner, Lens) {
    Object.assign(this, { canvas, owner, ground: new Box().add(0, 0) });
    this.camera = new Lens(this);
    new ResizeObserver(() => this.#resize()).observe(canvas);
    canvas.addEventListener("contextmenu", (event) => event.preventDefault());
    canvas.addEventListener("pointerleave", () => this.point(null));
    canvas.addEventListener("keydown", (event) => this.#press(event));
  }

  /** With `ground`, what the camera asks of a film. */
  bounds() {
    return this.ground;
  }

  /** Keeps the layers in view, and `room` cells on each side of their middle, until the user moves the view. */
  frame(layers, room) {
    const box = new Box();
    for (const layer of layers) for (const key of layer.keys()) box.add(...this.centre(cellOf(key)));
    const x = (box.left + box.right) / 2 || 0, y = (box.bottom + box.top) / 2 || 0;
    const least = box.left > box.right ? 1.5 * room : room;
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
    if (this.owner.board !== this || !this.canvas.clientWidth) return;
    const style = getComputedStyle(this.canvas);
    const theme = Object.fromEntries(BOARD_PAINTS.map((name) => [name, style.getPropertyValue(`--${name}`).trim()]));
    this.paint(this.owner.scene(), theme);
  }

  point(cell) {
    if (String(cell) === String(this.cursor)) return;
    this.cursor = cell;
    this.owner.hover();
    this.wake();
  }

  #resize() {
    if (!this.canvas.clientWidth) return;
    this.camera.resize(this.canvas.clientWidth, this.canvas.clientHeight);
    this.camera.update([], Infinity);
    this.draw();
  }

  #press(event) {
    if (event.ctrlKey || event.metaKey || event.altKey || this.drawing) return;
    const cell = this.cursor ?? this.middleCell(), step = this.steps[event.key];
    if (event.shiftKey && event.key in PANS) {
      this.camera.drag(...PANS[event.key]);
      this.wake();
    } else if (step && this.owner.tool === "shift") {
      this.owner.shift(step);
    } else if (step) {
      this.point(along(cell, step));
    } else if (event.key === "Enter" || event.key === " ") {
      this.owner.press(cell);
      this.owner.release();
    } else return;
    event.preventDefault();
  }
}

/** An arrow along the way of the mover's centre, and a dot on each pivot. */
function drawWay(pen, board, cell, { way, pivots }, paint) {
  const { scale } = board.camera, points = way.map((offset) => board.spot(cell, offset));
  const [x, y] = points.at(-1), [lastX, lastY] = points.at(-3), back = Math.atan2(lastY - y, lastX - x);
  Object.assign(pen, { strokeStyle: paint, fillStyle: paint, lineWidth: Math.max(0.04 * scale, 1) });
  pen.setLineDash([]);
  pen.beginPath();
  for (const point of points) pen.lineTo(...point);
  for (const barb of [-0.5, 0.5]) {
    pen.moveTo(x, y);
    pen.lineTo(x + 0.2 * scale * Math.cos(back + barb), y + 0.2 * scale * Math.sin(back + barb));
  }
  pen.stroke();
  for (const pivot of pivots) {
    pen.beginPath();
    pen.arc(...board.spot(cell, pivot), 0.07 * scale, 0, 2 * Math.PI);
    pen.fill();
  }
}
