// Paints the robot. Modules at rest go on a lower canvas that is repainted only when one of them moves or
// the view changes, so a frame usually costs a few modules however large the robot is.

const SPECK = 4; // below this scale a module is a small square
const MOST_LOOSE = 48;

/** Matches a canvas's pixels to its size on the screen. */
function fitToScreen(canvas, width, height) {
  const [across, down] = [width, height].map((side) => Math.round(side * window.devicePixelRatio));
  if (canvas.width !== across || canvas.height !== down) Object.assign(canvas, { width: across, height: down });
}

/** Fits a canvas to the screen, clears it, and returns its context. */
function cleared(canvas, width, height) {
  const ratio = window.devicePixelRatio;
  fitToScreen(canvas, width, height);
  const pen = canvas.getContext("2d");
  pen.setTransform(ratio, 0, 0, ratio, 0, 0);
  pen.clearRect(0, 0, width + 1, height + 1);
  pen.lineJoin = pen.lineCap = "round";
  return pen;
}

class Stage {
  showLabels = true;
  /** The modules left off the lower canvas, because they have moved lately. */
  loose = new Set();

  constructor([lower, middle, upper], film, camera) {
    Object.assign(this, { lower, middle, upper, film, camera });
    this.fixed = new Set(film.data.fixed);
    this.paints = new Map(film.data.colours);
    this.painted = film.cells.slice();
    // A labelled robot is a machine that ends much as it starts, so the outline would only trace its walls.
    this.showTarget = !film.labels.length;
  }

  draw(poses, theme) {
    const { film, camera, loose, painted } = this, { cells } = film;
    const view = [camera.x, camera.y, camera.scale, camera.width, camera.height, window.devicePixelRatio,
      theme.module, this.showTarget, this.showLabels].join();
    const before = loose.size;
    for (let i = 0; i < cells.length; i += 2) {
      if (cells[i] !== painted[i] || cells[i + 1] !== painted[i + 1]) loose.add(i / 2);
    }
    const moving = new Set(poses.map((pose) => pose.module));
    for (const module of moving) loose.add(module);
    if (view !== this.view || loose.size > before) {
      if (loose.size > MOST_LOOSE) this.loose = moving;
      painted.set(cells);
      this.#rest(this.#pen(this.lower), theme);
    }
    if (view !== this.view) {
      const pen = this.#pen(this.upper);
      this.#target(pen, theme);
      this.drawLabels(pen, theme);
    }
    this.view = view;

    const pen = this.#pen(this.middle);
    for (const module of this.loose) if (!moving.has(module)) this.#module(pen, module, theme);
    for (const pose of poses) this.#mover(pen, pose, theme, poses.length === 1);
    this.drawAgent(pen, theme);
    this.drawFault(pen, theme);
  }

  destroy() {}

  drawFault(pen, theme) {
    const { film, camera } = this;
    if (film.data.fault && film.time === film.length) {
      const at = camera.toScreen(...film.centre(...film.data.fault.cell));
      this.#ring(pen, at, Math.max(0.7 * camera.scale, 10), theme.fault, 3);
      this.#cross(pen, at, theme.fault);
    }
  }

  #pen(canvas) {
    return cleared(canvas, this.camera.width, this.camera.height);
  }

  /** Where a cell is on the screen, or null if it is out of sight. */
  #spot(x, y) {
    const { width, height, scale } = this.camera;
    const at = this.camera.toScreen(...this.film.centre(x, y));
    return at[0] < -scale || at[1] < -scale || at[0] > width + scale || at[1] > height + scale ? null : at;
  }

  #trace(pen, at, size, angle = 0) {
    const cos = Math.cos(angle) * size * this.camera.scale, sin = Math.sin(angle) * size * this.camera.scale;
    pen.beginPath();
    for (const [u, v] of this.film.polygon) pen.lineTo(at[0] + u * cos - v * sin, at[1] - u * sin - v * cos);
    pen.closePath();
  }

  #tile(pen, at, paint, size = 0.94, angle = 0) {
    pen.fillStyle = paint;
    if (this.camera.scale < SPECK) {
      const side = Math.max(this.camera.scale * size * 1.1, 2);
      pen.fillRect(at[0] - side / 2, at[1] - side / 2, side, side);
    } else {
      this.#trace(pen, at, size, angle);
      pen.fill();
    }
  }

  #stroke(pen, colour, width) {
    pen.strokeStyle = colour;
    pen.lineWidth = width;
    pen.stroke();
  }

  #ring(pen, at, radius, colour, width) {
    pen.beginPath();
    pen.arc(...at, radius, 0, 2 * Math.PI);
    this.#stroke(pen, colour, width);
  }

  #cross(pen, [x, y], colour) {
    const arm = 0.2 * this.camera.scale;
    pen.beginPath();
    for (const rise of [-arm, arm]) {
      pen.moveTo(x - arm, y - rise);
      pen.lineTo(x + arm, y + rise);
    }
    this.#stroke(pen, colour, 0.3 * arm);
  }

  #module(pen, module, theme) {
    const at = this.#spot(this.film.cells[2 * module], this.film.cells[2 * module + 1]);
    if (!at) return;
    const fixed = this.fixed.has(module), paint = this.paints.get(module), { scale } = this.camera;
    this.#tile(pen, at, paint ?? (fixed ? theme.fixed : theme.module));
    if (scale < 2 * SPECK) return;
    if (paint) this.#stroke(pen, theme.fixed, 1); // a user's colour may be the background's
    if (fixed) {
      this.#trace(pen, at, 0.68);
      this.#stroke(pen, theme.paper, 0.05 * scale);
    }
  }

  #rest(pen, theme) {
    for (const cell of this.film.data.blocked) {
      const at = this.#spot(...cell);
      if (!at) continue;
      this.#tile(pen, at, theme.line);
      if (this.camera.scale >= SPECK) this.#cross(pen, at, theme.fixed);
    }
    for (let module = 0; module < this.film.modules; module++) {
      if (!this.loose.has(module)) this.#module(pen, module, theme);
    }
  }

  #mover(pen, pose, theme, alone) {
    const { camera } = this, { scale } = camera;
    const at = camera.toScreen(pose.x, pose.y), paint = this.paints.get(pose.module);
    this.#tile(pen, at, paint ?? theme.mover, 0.97, pose.angle);
    if (scale < 2 * SPECK) {
      if (alone) this.#ring(pen, at, 9, theme.mover, 2);
      return;
    }
    if (paint) this.#stroke(pen, theme.mover, 0.08 * scale);
    if (!pose.pivot) return;
    pen.beginPath();
    pen.arc(...camera.toScreen(...pose.pivot), Math.max(0.07 * scale, 1.5), 0, 2 * Math.PI);
    pen.fillStyle = theme.ink;
    pen.fill();
  }

  drawLabels(pen, theme) {
    if (this.showLabels) new Lettering(pen, this.camera, theme).boxes(this.film.labels);
  }

  /** The agent is wherever modules move. In a robot that stands still, its label says where. */
  drawAgent(pen, theme) {
    const { film } = this, label = this.showLabels && film.labels.find(({ text }) => text === "agent");
    if (!label) return;
    const [first, , last] = label.corners;
    const point = film.length ? film.focus() : first.map((value, axis) => (value + last[axis]) / 2);
    new Lettering(pen, this.camera, theme).agent(point);
  }

  #target(pen, theme) {
    if (!this.showTarget) return;
    const { camera, film } = this, { width, height, scale } = camera;
    pen.beginPath();
    for (const loop of film.outline) {
      let joined = false;
      for (let i = 0; i <= loop.length; i++) {
        const [x, y] = camera.toScreen(...loop[i % loop.length]);
        const seen = x > -2 * scale && y > -2 * scale && x < width + 2 * scale && y < height + 2 * scale;
        if (seen && joined) pen.lineTo(x, y);
        else if (seen) pen.moveTo(x, y);
        joined = seen;
      }
    }
    this.#stroke(pen, theme.target, clamp(0.07 * scale, 1, 4));
    for (const [cell, paint] of scale < SPECK ? [] : film.data.wanted) {
      const at = this.#spot(...cell);
      if (!at) continue;
      this.#tile(pen, at, paint, 0.34);
      this.#stroke(pen, theme.ink, 1);
    }
  }
}
