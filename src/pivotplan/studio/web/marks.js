// Paints the flat board: the lattice, the two shapes, the overlays, and the moves of the picked module.

class Marks {
  constructor(pen, board, theme) {
    Object.assign(this, { pen, board, theme, camera: board.camera, scale: board.camera.scale });
  }

  /** `layer` is the shape in front, and `behind` the other one. `facts` is the server's survey of `layer`. */
  paint({ layer, behind, isTarget, facts, paints, strays, marks, focus }) {
    const { theme } = this, { overlays = {}, picked } = facts ?? {};
    const [start, target] = isTarget ? [behind, layer] : [layer, behind];
    for (const rim of overlays.pockets ?? []) this.#fill(this.#line(rim), theme.pocket, 0.5);
    this.#lattice();
    if (isTarget) this.#tiles(modulesOf(start).map(cellOf), theme.module, 0.94, 0.25);
    this.#modules(layer, behind, paints, isTarget ? theme.wanted : theme.module);
    this.#outline(target);
    for (const [key, { colour }] of isTarget ? [] : target) {
      if (colour) this.#stroke(this.#tiles([cellOf(key)], paints.get(colour) ?? theme.fixed, 0.34), theme.ink, 0);
    }
    this.#stroke(this.#shapes(strays, 0.86), theme.fault, 0.07, [0.16, 0.14]);
    this.#overlays(overlays);
    for (const { cells, paint } of marks) this.#blame(cells, theme[paint]);
    if (picked) this.#choices(picked, focus);
    if (this.board.cursor) this.#stroke(this.#shapes([this.board.cursor], 1), theme.ink, 0.035);
  }

  #seen(cells) {
    const { scale, camera: { width, height } } = this;
    return cells.map((cell) => this.board.spot(cell))
      .filter(([x, y]) => x > -scale && y > -scale && x < width + scale && y < height + scale);
  }

  /** A path for each cell in view. Many small paths are far quicker to paint than one large one. */
  #shapes(cells, size, corners = this.board.polygon) {
    const reach = Math.max(size * this.scale, 2);
    return this.#seen(cells).map(([x, y]) => {
      const path = new Path2D();
      for (const [u, v] of corners) path.lineTo(x + u * reach, y - v * reach);
      path.closePath();
      return path;
    });
  }

  #line(cells) {
    const path = new Path2D();
    for (const cell of cells) path.lineTo(...this.board.spot(cell));
    return [path];
  }

  #fill(paths, paint, alpha = 1) {
    Object.assign(this.pen, { fillStyle: paint, globalAlpha: alpha });
    for (const path of paths) this.pen.fill(path);
    this.pen.globalAlpha = 1;
    return paths;
  }

  /** Width and dashes are in cells; no line is thinner than a pixel. */
  #stroke(paths, paint, width, dashes = []) {
    Object.assign(this.pen, { strokeStyle: paint, lineWidth: Math.max(width * this.scale, 1) });
    this.pen.setLineDash(dashes.map((length) => length * this.scale));
    for (const path of paths) this.pen.stroke(path);
  }

  #tiles(cells, paint, size = 0.94, alpha = 1) {
    return this.#fill(this.#shapes(cells, size), paint, alpha);
  }

  #lattice() {
    if (this.scale < 14) return;
    const { width, height } = this.camera, box = new Box(), cells = [];
    for (const x of [0, width]) for (const y of [0, height]) box.add(...this.board.cellAt(x, y));
    for (let x = box.left - 1; x <= box.right + 1; x++) {
      for (let y = box.bottom - 1; y <= box.top + 1; y++) cells.push([x, y]);
    }
    this.pen.globalAlpha = 0.6;
    this.#stroke(this.#shapes(cells, 1), this.theme.line, 0);
    this.pen.globalAlpha = 1;
  }

  /** Fixed modules and blocked cells bind both shapes, so those of the one behind show too. */
  #modules(layer, behind, paints, plain) {
    const { theme } = this, groups = new Map(), fixed = [], blocked = [];
    for (const [key, spot] of behind) if (spot.kind === "blocked" && !layer.has(key)) blocked.push(cellOf(key));
    for (const [key, { kind, colour }] of layer) {
      const cell = cellOf(key), held = kind === "fixed" || behind.get(key)?.kind === "fixed";
      if (kind === "blocked") {
        blocked.push(cell);
        continue;
      }
      if (held) fixed.push(cell);
      const paint = paints.get(colour) ?? (held ? theme.fixed : plain);
      if (!groups.has(paint)) groups.set(paint, []);
      groups.get(paint).push(cell);
    }
    for (const [paint, cells] of groups) {
      const paths = this.#tiles(cells, paint);
      if (paint !== plain && this.scale > 8) this.#stroke(paths, theme.fixed, 0); // it may be the background's
    }
    this.#stroke(this.#shapes(fixed, 0.68), theme.paper, 0.05);
    this.#tiles(blocked, theme.line);
    for (const rise of [1, -1]) this.#stroke(this.#shapes(blocked, 0.2, [[-1, -rise], [1, rise]]), theme.fixed, 0.06);
  }

  #outline(layer) {
    const { ring, polygon } = this.board, cells = modulesOf(layer).map(cellOf);
    ring.forEach(([dx, dy], side) => {
      const open = cells.filter(([x, y]) => !isModule(layer.get(keyOf([x + dx, y + dy]))));
      this.#stroke(this.#shapes(open, 1, [polygon[side], polygon[(side + 1) % ring.length]]), this.theme.target, 0.06);
    });
  }

  #overlays({ movable = [], cuts = [], blocks = [], patterns = [] }) {
    const { theme } = this, { ring } = this.board;
    let turn = 0;
    for (const block of blocks) {
      const keys = new Set(block.map(keyOf)), trivial = block.length < 3;
      const edges = block.flatMap(([x, y]) => ring.slice(ring.length / 2)
        .map(([dx, dy]) => [x + dx, y + dy]).filter((near) => keys.has(keyOf(near)))
        .flatMap((near) => this.#line([[x, y], near])));
      this.#stroke(edges, theme[trivial ? "ink" : BLOCK_PAINTS[turn++ % BLOCK_PAINTS.length]], trivial ? 0.03 : 0.09);
    }
    for (const { modules } of patterns) this.#stroke(this.#line(modules), theme.pattern, 0.11, [0.01, 0.19]);
    this.#fill(this.#shapes(cuts, 0.2, [[1, 0], [0, 1], [-1, 0], [0, -1]]), theme.ink);
    const circle = Array.from({ length: 20 }, (_, i) => [Math.cos((i * Math.PI) / 10), Math.sin((i * Math.PI) / 10)]);
    this.#stroke(this.#fill(this.#shapes(movable, 0.17, circle), theme.paper), theme.good, 0.09);
  }

  /** Smaller than a module, so that one can tell whether the cell has one. */
  #blame(cells, paint) {
    this.#stroke(this.#tiles(cells, paint, 0.68), this.theme.paper, 0.04);
  }

  /** The move in `focus` shows alone. */
  #choices({ cell, moves, culprits }, focus) {
    const { theme } = this, shown = moves.includes(focus) ? [focus] : moves;
    this.#blame(culprits, theme.fault);
    this.#tiles([cell], theme.mover, 0.97);
    const swept = new Map(shown.flatMap((move) => move.empty).map((empty) => [keyOf(empty), empty]));
    this.#tiles([...swept.values()], theme.mover, 0.94, 0.2);
    this.#stroke(this.#tiles(shown.map((move) => move.to), theme.mover, 0.88, 0.3), theme.mover, 0.06, [0.14, 0.14]);
    for (const move of shown) drawWay(this.pen, this.board, cell, move, theme.ink);
  }
}
