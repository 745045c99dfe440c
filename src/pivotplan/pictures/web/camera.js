// Which part of the plane is in view. `scale` is the pixels between neighbouring cells.

const CLOSEST = 240, CLOSEST_FIT = 90, FOLLOWING = 24, MARGIN = 1.4;

class Camera {
  x = 0;
  y = 0;
  scale = 1;
  width = 1;
  height = 1;
  /** Where the camera is gliding to, in any mode but "free". */
  goal = null;

  constructor(film) {
    this.film = film;
    // A view that never moves is best, unless it would make the robot small.
    this.mode = film.ground.size <= 2 * film.bounds().size + 12 ? "all" : "fit";
  }

  setMode(mode) {
    this.mode = mode;
    this.goal = null;
    if (mode === "follow") this.goal = { x: this.x, y: this.y, scale: Math.max(this.scale, FOLLOWING) };
  }

  resize(width, height) {
    Object.assign(this, { width, height });
    if (this.mode !== "follow") this.goal = null;
  }

  toScreen(x, y) {
    return [this.width / 2 + (x - this.x) * this.scale, this.height / 2 - (y - this.y) * this.scale];
  }

  pan(right, down) {
    this.setMode("free");
    this.x -= right / this.scale;
    this.y += down / this.scale;
  }

  /** What a pointer does that moves by so many pixels. */
  drag(right, down) {
    this.pan(right, down);
  }

  /** Zooms about a point of the screen. A camera that follows the mover goes on following. */
  zoom(factor, left = this.width / 2, top = this.height / 2) {
    const scale = clamp(this.scale * factor, this.#framing(this.film.ground).scale / 8, CLOSEST);
    if (this.mode === "follow") {
      this.goal.scale = scale;
    } else {
      const shrink = 1 - scale / this.scale;
      this.scale = scale;
      this.pan((left - this.width / 2) * shrink, (top - this.height / 2) * shrink);
    }
    this.scale = scale;
  }

  #framing(box, slack = 1.04) {
    const across = this.width / (box.right - box.left + 2 * MARGIN);
    const up = this.height / (box.top - box.bottom + 2 * MARGIN);
    const scale = Math.min(Math.min(across, up) / slack, CLOSEST_FIT);
    return { x: (box.left + box.right) / 2, y: (box.bottom + box.top) / 2, scale };
  }

  /** Whether the box lies in the middle `share` of the view from `from`. */
  #holds(from, box, share = 1) {
    const across = (share * this.width) / 2 / from.scale, up = (share * this.height) / 2 / from.scale;
    return Math.max(from.x - box.left, box.right - from.x) + 0.6 <= across
      && Math.max(from.y - box.bottom, box.top - from.y) + 0.6 <= up;
  }

  /** Sets the goal, and returns what should be in view. A goal that still serves is kept, for calm. */
  #aim(poses) {
    const { film, goal } = this;
    if (this.mode === "all") {
      this.goal = this.#framing(film.ground);
      return null;
    }
    if (this.mode === "follow") {
      const [x, y] = film.focus(poses);
      const mover = new Box().add(x, y);
      if (!this.#holds(goal, mover, 0.5)) Object.assign(goal, { x, y });
      return mover;
    }
    const robot = film.bounds(), both = robot.with(film.target);
    const box = both.size <= 2 * robot.size + 6 ? both : robot;
    const wanted = this.#framing(box, 1.15);
    if (!goal || !this.#holds(goal, box) || wanted.scale > 1.5 * goal.scale) this.goal = wanted;
    return robot;
  }

  /** Glides for so many seconds (Infinity jumps), and returns whether there is further to go. */
  update(poses, seconds) {
    if (this.mode === "free") return false;
    const subject = this.#aim(poses), { goal } = this;
    const away = Math.hypot(goal.x - this.x, goal.y - this.y) * Math.max(this.scale, goal.scale);
    const arrived = away < 0.5 && Math.abs(Math.log(goal.scale / this.scale)) < 0.002;
    const lost = subject && !this.#holds(this, subject, 1.6);
    const share = arrived || lost ? 1 : 1 - Math.exp(-9 * seconds);
    if (share === 1) {
      Object.assign(this, goal);
      return false;
    }
    this.x += share * (goal.x - this.x);
    this.y += share * (goal.y - this.y);
    this.scale = 1 / (1 / this.scale + share * (1 / goal.scale - 1 / this.scale));
    return true;
  }

  /** Lets the wheel, a drag and a pinch on `element` move the camera. One pointer pans only if `drags` says so. */
  attach(element, changed, drags = (event) => event.buttons === 1) {
    const pointers = new Map();
    const place = (event) => {
      const { left, top } = element.getBoundingClientRect();
      return [event.clientX - left, event.clientY - top];
    };
    const grip = () => {
      const [a, b = a] = pointers.values();
      return { x: (a[0] + b[0]) / 2, y: (a[1] + b[1]) / 2, spread: Math.hypot(a[0] - b[0], a[1] - b[1]) };
    };
    element.addEventListener("pointerdown", (event) => {
      if (event.button !== 0 && !drags(event)) return;
      element.setPointerCapture(event.pointerId);
      pointers.set(event.pointerId, place(event));
    });
    element.addEventListener("pointermove", (event) => {
      if (!pointers.has(event.pointerId)) return;
      const before = grip();
      pointers.set(event.pointerId, place(event));
      if (pointers.size === 1 && !drags(event)) return;
      const after = grip();
      const plain = pointers.size === 1 && event.buttons === 1 && !event.shiftKey;
      this[plain ? "drag" : "pan"](after.x - before.x, after.y - before.y);
      if (before.spread && after.spread) this.zoom(after.spread / before.spread, after.x, after.y);
      changed();
    });
    for (const type of ["pointerup", "pointercancel"]) {
      element.addEventListener(type, (event) => pointers.delete(event.pointerId));
    }
    element.addEventListener("wheel", (event) => {
      event.preventDefault();
      // A pinch on a touchpad arrives as a small wheel turn with Ctrl held.
      const pixels = event.deltaY * (event.deltaMode ? 30 : event.ctrlKey ? 5 : 1);
      this.zoom(Math.exp(-clamp(pixels, -300, 300) / 500), ...place(event));
      changed();
    }, { passive: false });
  }
}

const DEGREES_A_PIXEL = 0.4;

/** A camera for a SolidFilm. A drag turns the view; with Shift, another button or two fingers, it pans. */
class Orbit extends Camera {
  drag(right, down) {
    this.turn(-DEGREES_A_PIXEL * right, DEGREES_A_PIXEL * down);
  }

  /** Goes round, and up, by so many degrees. The point in the middle of the view stays there. */
  turn(yaw, pitch) {
    const { film } = this, [mover] = this.mode === "follow" ? film.poses() : [];
    const depth = inner(mover?.at ?? film.middle(), film.toward);
    const held = along(along(along(ORIGIN, film.right, this.x), film.up, this.y), film.toward, depth);
    film.look(film.yaw + yaw, clamp(film.pitch + pitch, -90, 90));
    [this.x, this.y] = film.seen(held);
    // "All" would zoom in and out as the outline of the ground changes.
    if (this.mode === "all") this.setMode("free");
    else if (this.goal) Object.assign(this.goal, { x: this.x, y: this.y });
  }

  attach(element, changed) {
    super.attach(element, changed, () => true);
    element.addEventListener("contextmenu", (event) => event.preventDefault());
  }
}
