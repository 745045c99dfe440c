// The user's work, its history, and its place in the browser's storage.
//
// A sheet is { lattice, rotation, model, start, target, moves }, and is never changed once it is in the
// history. Start and target are layers: maps from "x,y" to { kind, colour }, where the kind is "module",
// "fixed" or "blocked". A layer need not be connected. `moves` are those made by hand from the start.

const MOST_UNDOS = 200, MOST_KEPT_CELLS = 400_000;

const keyOf = ([x, y]) => `${x},${y}`;
const cellOf = (key) => key.split(",").map(Number);
const isModule = (spot) => spot !== undefined && spot.kind !== "blocked";
const otherLayer = (name) => (name === "start" ? "target" : "start");
const modulesOf = (layer) => [...layer.keys()].filter((key) => isModule(layer.get(key)));

/** The layer of a shape in the form of its JSON file. */
function layerOf(shape) {
  const layer = new Map();
  for (const [kind, cells] of [["module", shape?.cells], ["fixed", shape?.fixed], ["blocked", shape?.blocked]]) {
    for (const cell of cells ?? []) layer.set(keyOf(cell), { kind, colour: "" });
  }
  for (const [x, y, colour] of shape?.colours ?? []) layer.get(keyOf([x, y])).colour = colour;
  return layer;
}

function shapeOf({ lattice, rotation }, layer) {
  const shape = { lattice, rotation, cells: [], fixed: [], blocked: [], colours: [] };
  for (const [key, { kind, colour }] of layer) {
    const cell = cellOf(key);
    if (kind !== "blocked") shape.cells.push(cell);
    if (kind !== "module") shape[kind].push(cell);
    if (colour) shape.colours.push([...cell, colour]);
  }
  return shape;
}

/** The start with the target's fixed modules and blocked cells, which bind it too. */
function boundStart({ start, target }) {
  const layer = new Map(start);
  for (const [key, spot] of target) {
    if (spot.kind === "blocked" && !layer.has(key)) layer.set(key, spot);
    if (spot.kind === "fixed" && isModule(layer.get(key))) layer.set(key, { ...layer.get(key), kind: "fixed" });
  }
  return layer;
}

/** Where the moves made by hand have brought the start. */
function moved(sheet) {
  const layer = boundStart(sheet);
  for (const move of sheet.moves) {
    layer.set(keyOf(move.slice(2)), layer.get(keyOf(move)));
    layer.delete(keyOf(move));
  }
  return layer;
}

function shifted(layer, dx, dy) {
  return new Map(Array.from(layer, ([key, spot]) => {
    const [x, y] = cellOf(key);
    return [keyOf([x + dx, y + dy]), spot];
  }));
}

/** What a stroke that begins on `first` makes of each spot. One that would change nothing there takes away. */
function brush(tool, colour, first) {
  if (tool === "fixed") {
    return first?.kind === "fixed"
      ? (spot) => (spot?.kind === "fixed" ? { ...spot, kind: "module" } : spot)
      : (spot) => ({ kind: "fixed", colour: spot?.colour ?? "" });
  }
  if (tool === "blocked") {
    return first?.kind === "blocked" ? (spot) => (isModule(spot) ? spot : undefined) : () => ({ kind: "blocked", colour: "" });
  }
  if (tool === "erase") return () => undefined;
  if (isModule(first) && first.colour === colour) return (spot) => (isModule(spot) ? undefined : spot);
  return (spot) => ({ kind: isModule(spot) ? spot.kind : "module", colour });
}

const sameLayer = (a, b) => a === b || (a.size === b.size
  && [...a].every(([key, { kind, colour }]) => b.get(key)?.kind === kind && b.get(key).colour === colour));

class Past {
  constructor({ sheets, at }) {
    Object.assign(this, { sheets, at });
  }

  get sheet() {
    return this.sheets[this.at];
  }

  add(sheet) {
    this.sheets = [...this.sheets.slice(0, this.at + 1), sheet].slice(-MOST_UNDOS - 1);
    const layers = () => new Set(this.sheets.flatMap(({ start, target }) => [start, target]));
    const weight = () => [...layers()].reduce((sum, layer) => sum + layer.size, 0);
    while (this.sheets.length > 2 && weight() > MOST_KEPT_CELLS) this.sheets.shift();
    this.at = this.sheets.length - 1;
  }

  go(steps) {
    this.at = clamp(this.at + steps, 0, this.sheets.length - 1);
  }
}

/** Values that outlast the page. `failed` hears of a browser that will not keep them. */
class Shelf {
  #tabs = new BroadcastChannel("pivotplan-studio");

  static async open(failed) {
    const shelf = Object.assign(new Shelf(), { failed });
    try {
      const opening = indexedDB.open("pivotplan-studio", 1);
      opening.onupgradeneeded = () => opening.result.createObjectStore("work");
      shelf.base = await Shelf.#done(opening);
    } catch (error) {
      failed(error);
    }
    return shelf;
  }

  static #done(request) {
    return new Promise((resolve, reject) => {
      request.onsuccess = () => resolve(request.result);
      request.onerror = () => reject(request.error);
    });
  }

  async get(key) {
    return this.base && Shelf.#done(this.base.transaction("work").objectStore("work").get(key));
  }

  /** Tells `changed` the key of each value that another tab puts. */
  watch(changed) {
    this.#tabs.onmessage = ({ data }) => changed(data);
  }

  put(key, value) {
    if (!this.base) return;
    const change = this.base.transaction("work", "readwrite");
    change.onabort = () => this.failed(change.error);
    change.oncomplete = () => this.#tabs.postMessage(key);
    change.objectStore("work").put(value, key);
    change.commit(); // now, in case the page is about to close
  }
}

/** A film as the player reads it. One that an earlier release put on the shelf has arcs in place of legs. */
function upgraded(film) {
  if (film.dimension) return film;
  const withLegs = ({ arcs, turn, full, empty }) => {
    const axis = [0, 0, turn === "ccw" ? 1 : -1];
    const legs = arcs.map(([[x, y], degrees]) => ({ point: [x, y, 0], axis, degrees, share: 1 / arcs.length }));
    return { full, empty, legs };
  };
  const motions = film.motions.map(({ to, rules }) => ({ to, rules: rules.map(withLegs) }));
  return { ...film, dimension: 2, solid: film.lattice === "hex" ? "hexagon" : "square", motions };
}
