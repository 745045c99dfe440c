// Paints the solid board with the player's Painter: the floor, the two shapes, the overlays and the moves.

const FLOOR_MARGIN = 3; // cells beyond the shapes
const MOST_FLOOR_CELLS = 4000; // a larger floor is too fine to see, and slow to draw

class Blocks {
  /** The cells that a click can meet: those of the shape in front, of the other one, and the picked module's. */
  modules = [];
  blocked = [];
  ghosts = [];
  landings = [];
  /** The z of the lowest cells, and that of x + y + z modulo 2 which the modules have. */
  floor = 0;
  parity = 0;
  #extent = extentOf([]);
  #built = null;
  #batches = Object.fromEntries(["still", "ghosts", "marks", "landings", "cursor"].map((name) => [name, new Batch()]));

  constructor(board) {
    this.board = board;
    this.painter = new Painter(board.glass, board.faces);
    board.glass.addEventListener("webglcontextrestored", () => board.wake());
  }

  /** Has the batches built again. */
  forget() {
    this.#built = null;
  }

  isFloor([x, y]) {
    const { low, high } = this.#extent;
    return [x, y].every((value, axis) => low[axis] - FLOOR_MARGIN <= value && value <= high[axis] + FLOOR_MARGIN);
  }

  paint(scene, theme) {
    const { board, painter } = this, { camera } = board, { still, ghosts, marks, landings, cursor } = this.#batches;
    const key = [scene.stamp, theme.module, board.ceiling].join();
    if (key !== this.#built) this.#build(scene, theme);
    this.#built = key;
    cursor.clear();
    if (board.cursor) this.#add(cursor, board.cursor, LOOKS.wire, theme.ink, 1.04);

    const { low, high } = this.#extent, far = Math.max(...[low, high].map((end) => Math.hypot(...along(end, board.origin, -1))));
    painter.begin(board, camera, 2 * (far + FLOOR_MARGIN + 2), theme);
    painter.draw(still);
    painter.draw(marks, { opacity: 0.2, hidden: true }); // a marked module shows through the robot
    painter.draw(marks, { opacity: 0.85 });
    painter.draw(landings, { opacity: 0.4 });
    painter.draw(ghosts, { opacity: 0 }); // the other shape hides its own far side, and nothing else
    painter.draw(ghosts);
    for (const hidden of [true, false]) painter.draw(cursor, { hidden });

    this.#drawFloor(cleared(board.under, camera.width, camera.height), theme);
    const pen = cleared(board.canvas, camera.width, camera.height), { cell, moves = [] } = scene.facts.picked ?? {};
    for (const move of moves.includes(scene.focus) ? [scene.focus] : moves) drawWay(pen, board, cell, move, theme.ink);
  }

  /** `tile` is the paint of a small tile on each face. */
  #add(batch, cell, look, paint, size = 1, tile = undefined) {
    if (cell[2] > this.board.ceiling) return;
    const axes = size === 1 ? UPRIGHT : scaled(size);
    batch.add(...along(cell, this.board.origin, -1), look, paintOf(paint), tile ? paintOf(tile) : -1, axes);
  }

  /** The modules that are under the ceiling, and not buried among such others. */
  #exposed(layer) {
    const { ring, ceiling } = this.board, shown = (cell) => cell[2] <= ceiling && isModule(layer.get(keyOf(cell)));
    return Array.from(layer.keys(), cellOf).filter((cell) => shown(cell) && !ring.every((step) => shown(along(cell, step))));
  }

  #build(scene, theme) {
    const { layer, behind, isTarget, facts: { picked }, strays, marks } = scene, batches = this.#batches;
    for (const batch of Object.values(batches)) batch.clear();
    this.#extent = extentOf([layer, behind]);
    this.floor = this.#extent.low[2];
    [this.modules, this.ghosts] = [this.#exposed(layer), this.#exposed(behind)];
    this.parity = (this.modules[0] ?? this.ghosts[0] ?? ORIGIN).reduce((sum, value) => sum + value) & 1;
    this.blocked = [...new Map([...behind, ...layer])].filter(([, spot]) => !isModule(spot)).map(([key]) => cellOf(key))
      .filter((cell) => cell[2] <= this.board.ceiling);
    this.landings = (picked?.moves ?? []).map(({ to }) => to);

    this.#buildModules(scene, theme);
    for (const cell of this.blocked) this.#add(batches.still, cell, LOOKS.blocked, theme.line, 0.6);
    // These are a little larger than a module, so that they show on one.
    for (const cell of this.ghosts) this.#add(batches.ghosts, cell, LOOKS.wire, theme[isTarget ? "module" : "target"], 1.01);
    for (const { cells, paint } of [...marks, { cells: strays.concat(picked?.culprits ?? []), paint: "fault" }]) {
      for (const cell of cells) this.#add(batches.marks, cell, LOOKS.plain, theme[paint], 1.005);
    }
    for (const cell of this.landings) this.#add(batches.landings, cell, LOOKS.plain, theme.mover);
  }

  /** A block colours its modules. A tile tells that one is movable or a cut vertex, or else the colour wanted there. */
  #buildModules({ layer, behind, isTarget, facts: { overlays = {}, picked }, paints }, theme) {
    const { movable = [], cuts = [], blocks = [] } = overlays, bodies = new Map(), tiles = new Map();
    const dye = (map, cells, paint) => cells.forEach((cell) => map.set(keyOf(cell), paint));
    blocks.filter((block) => block.length > 2).forEach((block, i) => dye(bodies, block, theme[BLOCK_PAINTS[i % BLOCK_PAINTS.length]]));
    dye(bodies, picked ? [picked.cell] : [], theme.mover);
    for (const [key, { colour }] of isTarget ? [] : behind) {
      if (!colour) continue;
      tiles.set(key, paints.get(colour) ?? theme.fixed);
      if (!layer.has(key)) this.#add(this.#batches.still, cellOf(key), LOOKS.plain, tiles.get(key), 0.34);
    }
    dye(tiles, cuts, theme.ink);
    dye(tiles, movable, theme.good);
    for (const cell of this.modules) {
      const key = keyOf(cell), { kind, colour } = layer.get(key), held = kind === "fixed" || behind.get(key)?.kind === "fixed";
      const paint = bodies.get(key) ?? paints.get(colour) ?? theme[held ? "fixed" : isTarget ? "wanted" : "module"];
      this.#add(this.#batches.still, cell, held ? LOOKS.fixed : LOOKS.plain, paint, 1, tiles.get(key));
    }
  }

  #drawFloor(pen, theme) {
    const { board } = this, [[left, near], [right, far]] = [this.#extent.low, this.#extent.high];
    if ((right - left + 2 * FLOOR_MARGIN) * (far - near + 2 * FLOOR_MARGIN) > MOST_FLOOR_CELLS) return;
    const corners = board.filling ? [[0.5, 0.5], [-0.5, 0.5], [-0.5, -0.5], [0.5, -0.5]] : [[1, 0], [0, 1], [-1, 0], [0, -1]];
    Object.assign(pen, { strokeStyle: theme.line, lineWidth: 1 });
    pen.beginPath();
    for (let x = left - FLOOR_MARGIN; x <= right + FLOOR_MARGIN; x++) {
      for (let y = near - FLOOR_MARGIN; y <= far + FLOOR_MARGIN; y++) {
        if (!board.filling && ((x + y + this.floor) & 1) !== this.parity) continue;
        const points = corners.map(([u, v]) => board.spot([x + u, y + v, board.floorHeight]));
        pen.moveTo(...points.at(-1));
        for (const point of points) pen.lineTo(...point);
      }
    }
    pen.stroke();
  }
}
