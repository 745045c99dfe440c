// A film of hexagons or squares: where its cells lie in the picture.

class FlatFilm extends Film {
  target = new Box();

  constructor(data, arrays) {
    super(data, arrays);
    const angle = (data.rotation * Math.PI) / 180;
    [this.cos, this.sin] = [Math.cos(angle), Math.sin(angle)];
    [this.xAxis, this.yAxis] = [this.turned(...data.axis), this.turned(0, 1)];
    this.polygon = data.polygon.map((corner) => this.turned(...corner));
    this.outline = data.outline.map((flat) => {
      const loop = [];
      for (let i = 0; i < flat.length; i += 2) loop.push(this.turned(flat[i], flat[i + 1]));
      for (const point of loop) this.target.add(...point);
      return loop;
    });
    this.labels = data.labels.map(([[x, y], [u, v], text, rank, afar]) => {
      const [left, right] = [Math.min(x, u) - 0.5, Math.max(x, u) + 0.5];
      const [bottom, top] = [Math.min(y, v) - 0.5, Math.max(y, v) + 0.5];
      const corners = [[left, bottom], [right, bottom], [right, top], [left, top]];
      return { text, rank, afar, corners: corners.map((corner) => this.centre(...corner)) };
    });

    const { xAxis: [ax, ay], yAxis: [bx, by] } = this, ground = this.bounds();
    this.survey((cells, i) => ground.add(cells[i] * ax + cells[i + 1] * bx, cells[i] * ay + cells[i + 1] * by));
    for (const cell of data.blocked) ground.add(...this.centre(...cell));
    this.ground = ground.with(this.target);
  }

  get hasTarget() {
    return this.outline.length > 0;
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

  /** For each module of the current step: its centre, the radians it has turned, and any pivot vertex. */
  poses() {
    return this.underWay().map(({ module, centre, axes, pivot }) => {
      const [left, up] = this.centre(...this.cellOf(module));
      const placed = ([x, y]) => this.turned(x, y).map((offset, axis) => offset + (axis ? up : left));
      const [x, y] = placed(centre);
      return { module, x, y, angle: Math.atan2(axes[0][1], axes[0][0]), pivot: pivot && placed(pivot.point) };
    });
  }
}
