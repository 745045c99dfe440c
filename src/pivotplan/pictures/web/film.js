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

class Film {
  static async load(data) {
    const [cells, codes, trips, runs, steps] = await Promise.all([
      unpack(data.cells), unpack(data.moves, Uint8Array), unpack(data.trips), unpack(data.runs),
      data.steps && unpack(data.steps),
    ]);
    return new Film(data, cells, codes, trips, runs, steps);
  }

  constructor(data, cells, codes, trips, runs, steps) {
    this.data = data;
    this.modules = cells.length / 2;
    this.moves = codes.length;
    /** x and y of each module's cell, after `made` moves. */
    this.cells = cells;
    this.made = 0;
    this.codes = codes;
    this.dx = Int8Array.from(data.motions, (motion) => motion.to[0]);
    this.dy = Int8Array.from(data.motions, (motion) => motion.to[1]);
    this.who = new (this.modules <= 65536 ? Uint16Array : Uint32Array)(this.moves);
    for (let i = 0, move = 0; i < trips.length; i += 2) {
      for (const end = move + trips[i + 1]; move < end; move++) this.who[move] = trips[i];
    }

    const angle = (data.rotation * Math.PI) / 180;
    [this.cos, this.sin] = [Math.cos(angle), Math.sin(angle)];
    [this.xAxis, this.yAxis] = [this.turned(...data.axis), this.turned(0, 1)];
    this.polygon = data.polygon.map((corner) => this.turned(...corner));
    this.target = new Box();
    this.outline = data.outline.map((flat) => {
      const loop = [];
      for (let i = 0; i < flat.length; i += 2) loop.push(this.turned(flat[i], flat[i + 1]));
      for (const point of loop) this.target.add(...point);
      return loop;
    });
    this.labels = data.labels.map(([[x, y], [u, v], text]) => {
      const [left, right] = [Math.min(x, u) - 0.5, Math.max(x, u) + 0.5];
      const [bottom, top] = [Math.min(y, v) - 0.5, Math.max(y, v) + 0.5];
      const corners = [[left, bottom], [right, bottom], [right, top], [left, top]];
      return { text, corners: corners.map((corner) => this.centre(...corner)) };
    });

    this.stepStarts = steps && this.#starts(steps, 0, 1);
    this.length = steps ? lastAtMost(this.stepStarts, this.moves) : this.moves;
    this.#nameRuns(runs);
    this.#survey();
    this.seek(0);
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

  /** Plays the plan once, to keep a snapshot now and then and to find all the ground it covers. */
  #survey() {
    const { cells, who, codes, dx, dy, xAxis: [ax, ay], yAxis: [bx, by] } = this;
    this.interval = Math.max(16384, 8 * this.modules);
    this.snapshots = [cells.slice()];
    const ground = this.bounds();
    for (let move = 0; move < this.moves; ) {
      const i = 2 * who[move], code = codes[move];
      const x = (cells[i] += dx[code]), y = (cells[i + 1] += dy[code]);
      ground.add(x * ax + y * bx, x * ay + y * by);
      if (++move % this.interval === 0) this.snapshots.push(cells.slice());
    }
    this.made = this.moves;
    for (const cell of this.data.blocked) ground.add(...this.centre(...cell));
    this.ground = ground.with(this.target);
  }

  turned(x, y) {
    return [x * this.cos - y * this.sin, x * this.sin + y * this.cos];
  }

  centre(x, y) {
    return [x * this.xAxis[0] + y * this.yAxis[0], x * this.xAxis[1] + y * this.yAxis[1]];
  }

  /** The box round the modules' centres. */
  bounds() {
    const { cells, xAxis: [ax, ay], yAxis: [bx, by] } = this;
    const box = new Box();
    for (let i = 0; i < cells.length; i += 2) {
      box.add(cells[i] * ax + cells[i + 1] * bx, cells[i] * ay + cells[i + 1] * by);
    }
    return box;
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
    const { cells, who, codes, dx, dy, interval } = this;
    const goal = this.movesBefore(step);
    let made = this.made;
    if (Math.abs(goal - made) > interval) {
      made = goal - (goal % interval);
      cells.set(this.snapshots[made / interval]);
    }
    while (made !== goal) {
      const sign = made < goal ? 1 : -1, move = made < goal ? made++ : --made;
      cells[2 * who[move]] += sign * dx[codes[move]];
      cells[2 * who[move] + 1] += sign * dy[codes[move]];
    }
    this.made = made;
  }

  /** The moves of the current step, each with the rule that the modules staying behind allow. */
  #choose() {
    if (this.step === this.length) return [];
    const { cells, modules } = this;
    const movers = this.who.subarray(this.made, this.movesBefore(this.step + 1));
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
    return Array.from(movers, (module, i) => {
      const { turn, rules } = this.data.motions[this.codes[this.made + i]];
      const x = cells[2 * module], y = cells[2 * module + 1];
      const held = ([dx, dy]) => backbone.has(key(x + dx, y + dy));
      const { arcs } = rules.find((rule) => rule.full.every(held) && !rule.empty.some(held)) ?? rules[0];
      return { module, arcs, sense: turn === "ccw" ? 1 : -1, origin: this.centre(x, y) };
    });
  }

  /** For each module of the current step: its centre, the radians it has turned, and its pivot vertex. */
  poses() {
    this.chosen ??= this.#choose();
    return this.chosen.map(({ module, arcs, sense, origin }) => {
      let left = (this.time - this.step) * arcs.reduce((sum, arc) => sum + arc[1], 0);
      let [x, y] = origin, angle = 0, pivot;
      for (const [vertex, degrees] of arcs) {
        pivot = this.turned(...vertex).map((offset, axis) => origin[axis] + offset);
        const turn = (sense * Math.min(left, degrees) * Math.PI) / 180;
        const u = x - pivot[0], v = y - pivot[1];
        x = pivot[0] + u * Math.cos(turn) - v * Math.sin(turn);
        y = pivot[1] + u * Math.sin(turn) + v * Math.cos(turn);
        angle += turn;
        left -= degrees;
        if (left <= 0) break;
      }
      return { module, x, y, angle, pivot };
    });
  }
}
