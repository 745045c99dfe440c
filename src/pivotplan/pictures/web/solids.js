// Paints a robot of solids. The modules at rest are sent to WebGL once a step, without those that are buried.

const MOST_SLOTS = 1 << 24; // in a larger bounding box, buried modules are not looked for
const HINGE_WIDTH = 0.07;
const scaled = (size) => UPRIGHT.map((axis) => along(ORIGIN, axis, size));

class SolidStage extends Stage {
  /** How many layers are cut away. */
  cut = 0;
  #side = null; // the axis and the sign of the side from which they are
  #built = {};

  constructor(canvases, film, camera) {
    super(canvases, film, camera);
    this.painter = new Painter(this.lower, film.data.faces);
    [this.still, this.movers, this.hinges, this.ghosts] = [0, 1, 2, 3].map(() => new Batch());
    this.extent = film.extent(film.groundCells);
    this.reach = Math.hypot(...along(this.extent.high, this.extent.low, -1)) + 4;
    this.neighbours = film.data.faces.map((face) => face.neighbour).filter(Boolean);
    this.wanted = new Map(film.data.wanted.map(([cell, paint]) => [cell.join(), paintOf(paint)]));
    this.own = new Int32Array(film.modules).fill(-1);
    for (const [module, paint] of this.paints) this.own[module] = paintOf(paint);
  }

  destroy() {
    this.painter.destroy();
  }

  /** A cut begins on the side that faces the viewer, and stays there while the view turns. */
  #cutSide() {
    if (this.cut) return this.#side;
    const { toward } = this.film, sizes = toward.map(Math.abs), axis = sizes.indexOf(Math.max(...sizes));
    return { axis, sign: Math.sign(toward[axis]) };
  }

  get deepest() {
    const { axis } = this.#cutSide();
    return this.extent.high[axis] - this.extent.low[axis];
  }

  setCut(layers) {
    this.#side = this.#cutSide();
    this.cut = clamp(layers, 0, this.deepest);
  }

  /** Whether the cell at an index of an array of coordinates is left by the cut. */
  #keeper() {
    const { axis, sign } = this.#cutSide();
    const last = sign * this.extent[sign > 0 ? "high" : "low"][axis] - this.cut;
    return (cells, i = 0) => sign * cells[i + axis] <= last;
  }

  /** Of the cells with these numbers, those that can be seen from some side. */
  #exposed(cells, numbers) {
    const { low, high } = this.film.extent(cells), [wide, deep, tall] = high.map((most, axis) => most - low[axis] + 3);
    if (!numbers.length || wide * deep * tall > MOST_SLOTS) return numbers;
    const slot = (x, y, z) => (x * deep + y) * tall + z;
    const slots = numbers.map((n) => slot(cells[3 * n] - low[0] + 1, cells[3 * n + 1] - low[1] + 1, cells[3 * n + 2] - low[2] + 1));
    const steps = this.neighbours.map((step) => slot(...step));
    // Each slot counts the layers round it. Catoms leave gaps, so it takes more to bury one.
    const depths = new Uint8Array(wide * deep * tall), layers = this.neighbours.length < this.film.data.faces.length ? 3 : 1;
    for (const at of slots) depths[at] = 1;
    for (let layer = 1; layer <= layers; layer++) {
      for (const at of slots) {
        let step = 0;
        while (step < steps.length && depths[at + steps[step]] >= layer) step++;
        if (step === steps.length) depths[at] = layer + 1;
      }
    }
    return numbers.filter((_, i) => depths[slots[i]] <= layers);
  }

  /** Calls `visit` with the number and the point of each cell that `shown` allows, and that can be seen. */
  #eachSeen(cells, shown, visit) {
    const kept = this.#keeper(), numbers = [], [ox, oy, oz] = this.film.origin;
    for (let n = 0; 3 * n < cells.length; n++) if (kept(cells, 3 * n) && shown(n)) numbers.push(n);
    for (const n of this.#exposed(cells, numbers)) visit(n, cells[3 * n] - ox, cells[3 * n + 1] - oy, cells[3 * n + 2] - oz);
  }

  #buildStill(poses, theme) {
    const { film, still } = this, kept = this.#keeper(), moving = new Set(poses.map((pose) => pose.module));
    const [plain, grey] = [theme.module, theme.fixed].map(paintOf), wants = this.showTarget && this.wanted.size;
    still.clear();
    this.#eachSeen(film.cells, (module) => !moving.has(module), (module, x, y, z) => {
      const fixed = this.fixed.has(module), paint = this.own[module] < 0 ? (fixed ? grey : plain) : this.own[module];
      const wanted = wants ? this.wanted.get(film.cellOf(module).join()) : -1;
      still.add(x, y, z, fixed ? LOOKS.fixed : LOOKS.plain, paint, wanted);
    });
    const [blocked, small] = [scaled(0.6), scaled(0.34)];
    for (const cell of film.data.blocked) {
      if (kept(cell)) still.add(...film.pointOf(cell), LOOKS.blocked, paintOf(theme.line), -1, blocked);
    }
    for (const [cell, paint] of wants ? film.data.wanted : []) {
      if (kept(cell)) still.add(...film.pointOf(cell), LOOKS.plain, paintOf(paint), -1, small);
    }
  }

  #buildGhosts(theme) {
    // A little larger than a module, so that it shows on one that is in place.
    const axes = scaled(1.01), paint = paintOf(theme.target);
    this.ghosts.clear();
    this.#eachSeen(this.film.targetCells, () => this.showTarget, (_, x, y, z) => {
      this.ghosts.add(x, y, z, LOOKS.wire, paint, -1, axes);
    });
  }

  #buildMovers(poses, theme) {
    this.movers.clear();
    this.hinges.clear();
    for (const { module, at, axes, pivot } of poses) {
      const own = this.own[module];
      this.movers.add(...at, own < 0 ? LOOKS.plain : LOOKS.mover, own < 0 ? paintOf(theme.mover) : own, -1, axes);
      if (!pivot) continue;
      // The edge is marked by the solid itself, drawn out into a rod.
      const { axis, point, length } = pivot, [, across] = UPRIGHT.map((other) => cross(axis, other))
        .sort((a, b) => inner(a, a) - inner(b, b));
      const thin = along(ORIGIN, across, HINGE_WIDTH / Math.hypot(...across));
      this.hinges.add(...point, LOOKS.flat, paintOf(theme.ink), -1, [thin, cross(axis, thin), along(ORIGIN, axis, length)]);
    }
  }

  draw(poses, theme) {
    const { film, camera, painter } = this;
    const setting = [this.cut, this.cut && JSON.stringify(this.#side), this.showTarget, theme.module].join();
    if (setting !== this.#built.setting) this.#buildGhosts(theme);
    if (setting !== this.#built.setting || film.step !== this.#built.step) this.#buildStill(poses, theme);
    this.#built = { setting, step: film.step };
    this.#buildMovers(poses, theme);

    painter.begin(film, camera, this.reach, theme);
    painter.draw(this.still);
    painter.draw(this.movers, { opacity: 0.45, hidden: true }); // a mover shows through the robot
    painter.draw(this.movers);
    painter.draw(this.hinges);
    painter.draw(this.ghosts, { opacity: 0 }); // the target hides its own far side, and nothing else
    painter.draw(this.ghosts);

    const pen = cleared(this.upper, camera.width, camera.height);
    this.drawLabels(pen, theme);
    this.drawAgent(pen, theme);
    this.drawFault(pen, theme);
    this.#compass(pen, theme);
  }

  /** The three axes, in a corner. */
  #compass(pen, theme) {
    Object.assign(pen, { font: "12px system-ui, sans-serif", textAlign: "center", textBaseline: "middle", lineWidth: 1 });
    pen.strokeStyle = pen.fillStyle = theme.fixed;
    UPRIGHT.forEach((axis, i) => {
      const [x, y] = this.film.seen(axis), at = (length) => [44 + length * x, 44 - length * y];
      pen.beginPath();
      pen.moveTo(...at(0));
      pen.lineTo(...at(24));
      pen.stroke();
      pen.fillText("xyz"[i], ...at(33));
    });
  }
}
