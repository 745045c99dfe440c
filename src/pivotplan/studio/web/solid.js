// The board for cubes and the fcc lattice. A drag turns the view, and a click acts on the face under it.
// It is the film of the player's Orbit. Points are measured from `origin`, as WebGL's numbers are coarse.

const LEAST_SOLID_VIEW = 3; // as LEAST_VIEW
const MOST_CLICK_PIXELS = 5; // a pointer that goes further is a drag
const STEP_KEYS = [["ArrowRight", "ArrowLeft"], ["ArrowUp", "ArrowDown"], ["PageUp", "PageDown"]];
const FCC_STEPS = [[1, 1, 0], [-1, 1, 0], [0, 1, 1]]; // between them they reach every cell

class SolidBoard extends Board {
  origin = ORIGIN;
  /** The highest z that is shown. */
  ceiling = Infinity;
  #pressed = null; // where the pointer went down, until it turns out to be a drag

  constructor([under, glass, over], owner, view) {
    super(over, owner, Orbit);
    Object.assign(this, { under, glass, data: { view } });
    this.look(view.yaw, view.pitch + 8); // higher than in figures, for the sake of top faces and the floor
    this.camera.attach(over, () => this.wake());
    this.#listen();
  }

  setLattice({ ring, faces }) {
    if (faces === this.faces && this.blocks) return;
    const filling = ring.length === 6, axes = filling ? UPRIGHT : FCC_STEPS;
    Object.assign(this, { ring, faces, filling, ceiling: Infinity, cursor: null });
    this.steps = Object.fromEntries(STEP_KEYS.flatMap(([on, back], i) => [[on, axes[i]], [back, along(ORIGIN, axes[i], -1)]]));
    // A painter knows one solid, and gives up its canvas's context for good.
    this.blocks?.painter.destroy();
    this.glass.replaceWith((this.glass = document.createElement("canvas")));
    this.blocks = new Blocks(this);
  }

  // ---- The view

  /** Looks from so many degrees round from the x axis, and above the ground. */
  look(yaw, pitch) {
    const [round, above] = [yaw, pitch].map((degrees) => (degrees * Math.PI) / 180);
    const right = rotated(UPRIGHT[1], UPRIGHT[2], round), up = rotated(UPRIGHT[2], right, -above);
    Object.assign(this, { yaw, pitch, right, up, toward: cross(right, up) });
  }

  seen(point) {
    return [inner(point, this.right), inner(point, this.up)];
  }

  centre(cell) {
    return this.seen(along(cell, this.origin, -1));
  }

  spot(cell, offset = ORIGIN) {
    return this.camera.toScreen(...this.centre(along(cell, offset)));
  }

  fit(...layers) {
    const { low, high } = extentOf(layers);
    this.origin = low.map((least, axis) => Math.round((least + high[axis]) / 2));
    this.blocks.forget();
    this.frame(layers, LEAST_SOLID_VIEW);
  }

  /** The point about which the view turns. */
  middle() {
    return ORIGIN;
  }

  middleCell() {
    return this.#onFloor(this.origin);
  }

  paint(scene, theme) {
    this.blocks.paint(scene, theme);
  }

  // ---- What is under the pointer

  /** A point of the line of sight through a point of the canvas. */
  #sight(left, top) {
    const { x, y, scale, width, height } = this.camera;
    const across = along(this.origin, this.right, x + (left - width / 2) / scale);
    return along(across, this.up, y - (top - height / 2) / scale);
  }

  /** Of the solids on these cells, the nearest that the line meets, and the step out of the face that it meets. */
  #hit(sight, cells) {
    const { right, up, toward, faces } = this, [u, v] = [inner(sight, right), inner(sight, up)];
    let nearest = null;
    for (const cell of cells) {
      if (Math.abs(inner(cell, right) - u) > 1 || Math.abs(inner(cell, up) - v) > 1) continue; // no solid is wider
      // Each face's plane cuts off one end of the line.
      const from = along(sight, cell, -1), hit = { cell, depth: Infinity };
      let leaves = -Infinity;
      for (const { normal, corners, neighbour } of faces) {
        const slope = inner(normal, toward), depth = (inner(normal, corners[0]) - inner(normal, from)) / slope;
        if (slope < 0) leaves = Math.max(leaves, depth);
        else if (depth < hit.depth) Object.assign(hit, { depth, step: neighbour });
      }
      if (leaves < hit.depth && !(nearest?.depth >= hit.depth)) nearest = hit;
    }
    return nearest;
  }

  /** The cell of the floor that is over or under a point. On the fcc lattice every other one is missing. */
  #onFloor([x, y]) {
    const { floor, parity } = this.blocks;
    if (this.filling) return [Math.round(x), Math.round(y), floor];
    const odd = (parity + floor) & 1, nearest = (value) => 2 * Math.round((value - odd) / 2) + odd;
    const [sum, difference] = [nearest(x + y), nearest(x - y)];
    return [(sum + difference) / 2, (sum - difference) / 2, floor];
  }

  /** The height at which the floor is drawn: under cubes, and through the middle of other solids. */
  get floorHeight() {
    return this.blocks.floor - (this.filling ? 0.5 : 0);
  }

  #floorCell(sight) {
    const cell = this.#onFloor(along(sight, this.toward, (this.floorHeight - sight[2]) / this.toward[2]));
    return this.blocks.isFloor(cell) ? cell : null;
  }

  /** The cell on which a click would act, the tool that would act, and the step out of the face that is hit. */
  #aim({ offsetX, offsetY, shiftKey }) {
    const { modules, blocked, ghosts, landings } = this.blocks, sight = this.#sight(offsetX, offsetY);
    const { tool: chosen } = this.owner, tool = shiftKey && chosen !== "hand" ? "erase" : chosen;
    const others = { hand: landings, blocked, erase: blocked }[tool] ?? [];
    const hit = this.#hit(sight, modules.concat(others)), beside = hit && along(hit.cell, hit.step);
    if (tool === "blocked") return { tool, cell: hit ? (blocked.includes(hit.cell) ? hit.cell : beside) : this.#floorCell(sight) };
    if (tool !== "module") return { tool, cell: hit?.cell, step: hit?.step };
    // Only a shape's first module may stand alone: on a cell of the other shape, or else on the floor.
    const first = modules.length ? null : this.#hit(sight, ghosts)?.cell ?? this.#floorCell(sight);
    return { tool: "build", cell: beside ?? first };
  }

  #click(event) {
    const { tool, cell, step } = this.#aim(event);
    if (!cell) return;
    this.ceiling = Math.max(this.ceiling, cell[2]);
    if (tool === "shift") return this.owner.shift(step);
    this.owner.press(cell, tool);
    this.owner.release();
  }

  #listen() {
    const on = (type, handler) => this.canvas.addEventListener(type, handler);
    on("pointerdown", (event) => {
      this.#pressed = event.isPrimary && event.button === 0 ? [event.offsetX, event.offsetY] : null;
    });
    on("pointermove", (event) => {
      const [x, y] = this.#pressed ?? [];
      if (Math.hypot(event.offsetX - x, event.offsetY - y) > MOST_CLICK_PIXELS) this.#pressed = null;
      this.point(event.buttons ? null : this.#aim(event).cell ?? null);
    });
    on("pointerup", (event) => {
      if (!this.#pressed) return;
      this.#pressed = null;
      this.#click(event);
      this.point(null);
    });
  }
}

/** The least and the greatest of each coordinate in the layers, or the origin if they are empty. */
function extentOf(layers) {
  let low, high;
  for (const cell of layers.flatMap((layer) => Array.from(layer.keys(), cellOf))) {
    low = cell.map((value, axis) => Math.min(value, low?.[axis] ?? value));
    high = cell.map((value, axis) => Math.max(value, high?.[axis] ?? value));
  }
  return { low: low ?? ORIGIN, high: high ?? ORIGIN };
}
