// The names on a labelled robot. pictures/names.py ranks them, and lists the most important first.

const LEAST_FRAME = 36; // pixels; a smaller labelled box gets no frame
const FITTING_SCALE = 14; // the pixels to a cell from which fittings are named
const NAME_FONTS = { mark: "700 14px", gadget: "600 13px", fitting: "12px" };

/** Writes names on one canvas, each only where there is room. */
class Lettering {
  #taken = [];

  constructor(pen, camera, theme) {
    Object.assign(this, { pen, camera, theme });
  }

  /** Frames each labelled box in sight, and names it above. */
  boxes(labels) {
    const { pen, camera, theme } = this;
    for (const { text, rank = "fitting", afar = text, corners } of labels) {
      const points = corners.map((corner) => camera.toScreen(...corner));
      const box = points.reduce((so, point) => so.add(...point), new Box());
      if (box.right < 0 || box.top < 0 || box.left > camera.width || box.bottom > camera.height) continue;
      if (text === "agent" || (rank === "fitting" && camera.scale < FITTING_SCALE)) continue;
      const paint = rank === "mark" ? theme[text] : rank === "gadget" ? theme.accent : theme.fixed;
      if (box.size >= LEAST_FRAME) {
        pen.beginPath();
        for (const point of points) pen.lineTo(...point);
        pen.closePath();
        Object.assign(pen, { strokeStyle: paint, lineWidth: rank === "mark" ? 2.5 : 0.6 }).stroke();
      } else if (rank === "mark") {
        const [x, y] = [(box.left + box.right) / 2, (box.bottom + box.top) / 2];
        this.#disc(x, y, 6, theme.ink);
        Object.assign(pen, { fillStyle: paint }).fill();
        box.add(x, y - 7);
      }
      this.#name(box.size < LEAST_FRAME ? afar : text, rank, box, rank === "mark" ? theme.ink : paint);
    }
  }

  /** Rings the agent, whose centre is at that point of the picture, and names it below. */
  agent(point) {
    const [x, y] = this.camera.toScreen(...point), radius = Math.max(0.9 * this.camera.scale, 10);
    this.#disc(x, y, radius, this.theme.mover);
    this.#font("mark");
    this.#write("agent", x, y + radius + 13, this.theme.ink);
  }

  #disc(x, y, radius, rim) {
    this.pen.beginPath();
    this.pen.arc(x, y, radius, 0, 2 * Math.PI);
    Object.assign(this.pen, { strokeStyle: rim, lineWidth: 2.5 }).stroke();
  }

  #font(rank) {
    Object.assign(this.pen, { font: `${NAME_FONTS[rank]} system-ui, sans-serif`, textAlign: "center" });
  }

  #name(text, rank, box, paint) {
    this.#font(rank);
    const half = this.pen.measureText(text).width / 2;
    // The name stays in sight for as long as its box does.
    const inSight = clamp((box.left + box.right) / 2, half + 4, this.camera.width - half - 4);
    const x = clamp(inSight, box.left, box.right), y = clamp(14, box.bottom - 5, box.top);
    // From afar the parts of one gadget have the same name, and one of them speaks for its neighbours.
    const clashes = (other) => (other.text === text && box.size < LEAST_FRAME
      ? Math.hypot(other.x - x, other.y - y) < 4 * LEAST_FRAME
      : Math.abs(other.x - x) < other.half + half + 6 && Math.abs(other.y - y) < 16);
    if (rank !== "mark" && this.#taken.some(clashes)) return;
    this.#taken.push({ x, y, half, text });
    this.#write(text, x, y, paint);
  }

  #write(text, x, y, paint) {
    Object.assign(this.pen, { strokeStyle: this.theme.paper, lineWidth: 4 }).strokeText(text, x, y);
    Object.assign(this.pen, { fillStyle: paint }).fillText(text, x, y);
  }
}
