// A film of solids, seen from afar with z up. Points are measured from the first module's start, because
// WebGL's numbers are too coarse for cells far from the origin.

class SolidFilm extends Film {
  constructor(data, arrays) {
    super(data, arrays);
    this.origin = this.cellOf(0);
    this.targetCells = arrays.target;
    /** Every cell that is ever in the picture. */
    this.groundCells = arrays.ground;
    this.survey();
    this.look(data.view.yaw - data.rotation, data.view.pitch);
  }

  get hasTarget() {
    return this.targetCells.length > 0;
  }

  /** Looks from so many degrees round from the x axis, and above the ground. */
  look(yaw, pitch) {
    Object.assign(this, { yaw, pitch });
    const [round, above] = [yaw, pitch].map((degrees) => (degrees * Math.PI) / 180);
    this.toward = [Math.cos(round) * Math.cos(above), Math.sin(round) * Math.cos(above), Math.sin(above)];
    this.right = [-Math.sin(round), Math.cos(round), 0];
    this.up = cross(this.toward, this.right);
    this.target = this.bounds(this.targetCells);
    this.ground = this.bounds(this.groundCells);
    this.labels = this.data.labels.map(([first, last, text, rank, afar]) => {
      const box = new Box();
      for (let corner = 0; corner < 8; corner++) {
        const side = (a, axis) => (corner >> axis & 1 ? Math.max(a, last[axis]) + 0.5 : Math.min(a, last[axis]) - 0.5);
        box.add(...this.centre(...first.map(side)));
      }
      const { left, right, bottom, top } = box;
      return { text, rank, afar, corners: [[left, bottom], [right, bottom], [right, top], [left, top]] };
    });
  }

  pointOf(cell) {
    return along(cell, this.origin, -1);
  }

  seen(point) {
    return [inner(point, this.right), inner(point, this.up)];
  }

  centre(...cell) {
    return this.seen(this.pointOf(cell));
  }

  /** The box, in the picture, round the centres of the cells. */
  bounds(cells = this.cells) {
    const { origin: [ox, oy, oz], right: [rx, ry], up: [ux, uy, uz] } = this, box = new Box();
    for (let i = 0; i < cells.length; i += 3) {
      const x = cells[i] - ox, y = cells[i + 1] - oy, z = cells[i + 2] - oz;
      box.add(x * rx + y * ry, x * ux + y * uy + z * uz);
    }
    return box;
  }

  /** The least and the greatest of each coordinate. */
  extent(cells = this.cells) {
    const low = [Infinity, Infinity, Infinity], high = [-Infinity, -Infinity, -Infinity];
    for (let i = 0; i < cells.length; i++) {
      low[i % 3] = Math.min(low[i % 3], cells[i]);
      high[i % 3] = Math.max(high[i % 3], cells[i]);
    }
    return { low, high };
  }

  middle() {
    const { low, high } = this.extent();
    return this.pointOf(low.map((least, axis) => (least + high[axis]) / 2));
  }

  /** For each module of the current step: its centre in space and in the picture, its axes, and any pivot. */
  poses() {
    return this.underWay().map(({ module, centre, axes, pivot }) => {
      const start = this.pointOf(this.cellOf(module)), at = along(start, centre), [x, y] = this.seen(at);
      return { module, at, x, y, axes, pivot: pivot && { ...pivot, point: along(start, pivot.point) } };
    });
  }
}
