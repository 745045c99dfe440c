// Where every module is at any time. pictures/film.py writes the data and describes it.
// Time counts steps: at 2.5, two steps are made and the third is half way.

const clamp = (value, least, most) => Math.min(Math.max(value, least), most);

function decoded(text) {
  const letters = atob(text);
  const bytes = new Uint8Array(letters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = letters.charCodeAt(i);
  return bytes;
}

async function unpack(text, Type = Int32Array) {
  const stream = new Response(decoded(text)).body.pipeThrough(new DecompressionStream("deflate"));
  return new Type(await new Response(stream).arrayBuffer());
}

/** The last index of `sorted` whose entry is at most `value`, or 0. */
function lastAtMost(sorted, value) {
  let low = 0, high = sorted.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (sorted[middle] <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** A rectangle that grows to hold what is added. */
class Box {
  left = Infinity;
  right = -Infinity;
  bottom = Infinity;
  top = -Infinity;

  add(x, y) {
    if (x < this.left) this.left = x;
    if (x > this.right) this.right = x;
    if (y < this.bottom) this.bottom = y;
    if (y > this.top) this.top = y;
    return this;
  }

  with(other) {
    const box = Object.assign(new Box(), this);
    return other.left > other.right ? box : box.add(other.left, other.bottom).add(other.right, other.top);
  }

  get size() {
    return Math.max(this.right - this.left, this.top - this.bottom) + 1;
  }
}

const along = (point, step, times = 1) => point.map((value, axis) => value + times * step[axis]);
const inner = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
const ORIGIN = [0, 0, 0], UPRIGHT = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];

/** By Rodrigues' formula. */
function rotated(vector, axis, angle) {
  const fixed = along(ORIGIN, axis, inner(axis, vector) * (1 - Math.cos(angle)));
  return along(along(fixed, vector, Math.cos(angle)), cross(axis, vector), Math.sin(angle));
}

/** The twin of `Motion.pose` in world/motion.py. */
function poseAt(legs, time) {
  let centre = ORIGIN, axes = UPRIGHT, pivot = null;
  for (const leg of legs) {
    const done = Math.min(time / leg.share, 1);
    pivot = leg.by ? null : leg;
    if (pivot) {
      const turned = (vector) => rotated(vector, leg.axis, (done * leg.degrees * Math.PI) / 180);
      centre = along(leg.point, turned(along(centre, leg.point, -1)));
      axes = axes.map(turned);
    } else {
      centre = along(centre, leg.by, done);
    }
    time -= leg.share;
    if (time <= 0) break;
  }
  return { centre, axes, pivot };
}

/**
 * The plan in time. FlatFilm and SolidFilm add its place in the picture, which is all that a camera asks for:
 * `centre(...cell)`, `poses()`, and the boxes `bounds()`, `target` and `ground`.
 */
class Film {
  static async load(data) {
    const [cells, codes, trips, runs, steps, target, ground] = await Promise.all([
      unpack(data.cells), unpack(data.moves, data.motions.length <= 256 ? Uint8Array : Uint16Array),
      ...[data.trips, data.runs, data.steps, data.target, data.ground].map((text) => text && unpack(text)),
    ]);
    return new (data.dimension === 2 ? FlatFilm : SolidFilm)(data, { cells, codes, trips, runs, steps, target, ground });
  }

  constructor(data, { cells, codes, trips, runs, steps }) {
    this.data = data;
    this.dimension = data.dimension;
    this.modules = cells.length / data.dimension;
    this.moves = codes.length;
    /** The coordinates of each module's cell, after `made` moves. */
    this.cells = cells;
    this.made = 0;
    this.codes = codes;
    [this.dx, this.dy, this.dz] = [0, 1, 2].map((axis) => Int8Array.from(data.motions, ({ to }) => to[axis] ?? 0));
    this.who = new (this.modules <= 65536 ? Uint16Array : Uint32Array)(this.moves);
    for (let i = 0, move = 0; i < trips.length; i += 2) {
      for (const end = move + trips[i + 1]; move < end; move++) this.who[move] = trips[i];
    }
    this.stepStarts = steps && this.#starts(steps, 0, 1);
    this.length = steps ? lastAtMost(this.stepStarts, this.moves) : this.moves;
    this.#nameRuns(runs);
  }

  /** The running totals of every `stride`th size, from 0, as far as the moves go. */
  #starts(sizes, first, stride) {
    const starts = [0];
    for (let i = first; i < sizes.length && starts.at(-1) < this.moves; i += stride) {
      starts.push(Math.min(starts.at(-1) + sizes[i], this.moves));
    }
    return starts;
  }

  #nameRuns(runs) {
    this.runStarts = this.#starts(runs, 1, 2).slice(0, -1);
    this.runNames = this.runStarts.map((_, i) => this.data.names[runs[2 * i]]);
    const phase = (i) => this.runNames[i]?.[0];
    this.phaseStarts = this.runStarts.filter((_, i) => phase(i) !== phase(i - 1));
  }

  /** Makes a move (1) or takes it back (-1). Returns where in `cells` its module is. */
  #make(move, sign) {
    const { cells, dimension } = this, i = dimension * this.who[move], code = this.codes[move];
    cells[i] += sign * this.dx[code];
    cells[i + 1] += sign * this.dy[code];
    if (dimension === 3) cells[i + 2] += sign * this.dz[code];
    return i;
  }

  /** Plays the plan once, to keep a snapshot now and then, and rewinds it. `landed` hears of each landing. */
  survey(landed = () => {}) {
    this.interval = Math.max(16384, 8 * this.modules);
    this.snapshots = [this.cells.slice()];
    for (let move = 0; move < this.moves; ) {
      landed(this.cells, this.#make(move, 1));
      if (++move % this.interval === 0) this.snapshots.push(this.cells.slice());
    }
    this.made = this.moves;
    this.seek(0);
  }

  cellOf(module) {
    return [...this.cells.subarray(this.dimension * module, this.dimension * (module + 1))];
  }

  movesBefore(step) {
    return this.stepStarts ? this.stepStarts[step] : step;
  }

  stepOf(move) {
    return this.stepStarts ? lastAtMost(this.stepStarts, move) : move;
  }

  /** The phase and procedure of the step under way or next, if the plan names them. */
  runAt(time) {
    return this.runNames[lastAtMost(this.runStarts, this.movesBefore(Math.floor(time)))];
  }

  seek(time) {
    this.time = clamp(time, 0, this.length);
    const step = Math.floor(this.time);
    if (step === this.step) return;
    this.step = step;
    this.chosen = null;
    const { cells, interval } = this;
    const goal = this.movesBefore(step);
    let made = this.made;
    if (Math.abs(goal - made) > interval) {
      made = goal - (goal % interval);
      cells.set(this.snapshots[made / interval]);
    }
    while (made < goal) this.#make(made++, 1);
    while (made > goal) this.#make(--made, -1);
    this.made = made;
  }

  /** Whether a cell of the plane, by its offset from a mover, holds a module that stays. */
  #backbone(movers) {
    const { cells, modules } = this;
    const moving = new Set(movers);
    // Only modules near the movers matter; a robot is connected, so the keys cannot clash.
    const near = new Box(), backbone = new Set();
    const key = (x, y) => (x - cells[0]) * (2 * modules + 8) + (y - cells[1]);
    for (const module of movers) near.add(cells[2 * module], cells[2 * module + 1]);
    for (let module = 0; module < modules; module++) {
      const x = cells[2 * module], y = cells[2 * module + 1];
      const close = x >= near.left - 2 && x <= near.right + 2 && y >= near.bottom - 2 && y <= near.top + 2;
      if (close && !moving.has(module)) backbone.add(key(x, y));
    }
    return (module, [dx, dy]) => backbone.has(key(cells[2 * module] + dx, cells[2 * module + 1] + dy));
  }

  /** The moves of the current step. Where several rules have a move's motion, the backbone allows one. */
  #choose() {
    if (this.step === this.length) return [];
    const movers = this.who.subarray(this.made, this.movesBefore(this.step + 1));
    let holds;
    return Array.from(movers, (module, i) => {
      const { rules } = this.data.motions[this.codes[this.made + i]];
      const held = (offset) => (holds ??= this.#backbone(movers))(module, offset);
      const fits = (rule) => rules.length === 1 || (rule.full.every(held) && !rule.empty.some(held));
      return { module, legs: (rules.find(fits) ?? rules[0]).legs };
    });
  }

  /** Where in the picture the first mover is, or else the module that moved last. */
  focus([pose] = this.poses()) {
    return pose ? [pose.x, pose.y] : this.centre(...this.cellOf(this.who.at(-1) ?? 0));
  }

  /** For each module of the current step, its pose, measured from the centre of its cell. */
  underWay() {
    this.chosen ??= this.#choose();
    return this.chosen.map(({ module, legs }) => ({ module, ...poseAt(legs, this.time - this.step) }));
  }
}
