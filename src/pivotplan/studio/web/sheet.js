// The user's work and its history.
//
// A sheet is never changed once it is in the history. Its start and target are layers: maps from "x,y" or
// "x,y,z" to { kind, colour }, where the kind is "module", "fixed" or "blocked". A layer need not be connected.

const BLANK = {
  lattice: "hex", rotation: 0, upright: false, start: new Map(), target: new Map(), model: "monkey",
  own: null, // the model of the move file that is loaded, in the form of the menus' models
  moves: [], // those made by hand from the start, as in a plan's file
  source: null, // the sheet from which this one was laid on another lattice, until its shapes are edited
};
const MOST_UNDOS = 200, MOST_KEPT_CELLS = 400_000;

const keyOf = (cell) => cell.join();
const cellOf = (key) => key.split(",").map(Number);
const isModule = (spot) => spot !== undefined && spot.kind !== "blocked";
const otherLayer = (name) => (name === "start" ? "target" : "start");
const modulesOf = (layer) => [...layer.keys()].filter((key) => isModule(layer.get(key)));
const modelsOf = (menus, { lattice, own }) => menus.lattices[lattice].models.concat(own ?? []);
const modelOf = (menus, sheet) => modelsOf(menus, sheet).find(({ name }) => name === sheet.model);

/** The layer of a shape in the form of its JSON file. */
function layerOf(shape) {
  const layer = new Map();
  for (const [kind, cells] of [["module", shape?.cells], ["fixed", shape?.fixed], ["blocked", shape?.blocked]]) {
    for (const cell of cells ?? []) layer.set(keyOf(cell), { kind, colour: "" });
  }
  for (const entry of shape?.colours ?? []) layer.get(keyOf(entry.slice(0, -1))).colour = entry.at(-1);
  return layer;
}

function shapeOf({ lattice, rotation, upright }, layer) {
  const shape = { lattice, rotation, upright, cells: [], fixed: [], blocked: [], colours: [] };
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
    const dimension = (move.length - 1) / 2, from = keyOf(move.slice(0, dimension));
    layer.set(keyOf(move.slice(dimension, -1)), layer.get(from));
    layer.delete(from);
  }
  return layer;
}

const shifted = (layer, step) => new Map(Array.from(layer, ([key, spot]) => [keyOf(along(cellOf(key), step)), spot]));

/** Whether a shape that arrives in a layer decides how the lattice is turned: `turned_for` in world/shape.py. */
function turnsTheSheet(sheet, name, { rotation = 0, upright }) {
  if (upright || !sheet[otherLayer(name)].size) return true;
  return !sheet.upright && (!sheet.rotation || (name === "start" && rotation !== 0));
}

/**
 * What a stroke that begins on `first` makes of each spot. One that would change nothing there takes away,
 * but "build", which is the Module tool in space, only adds.
 */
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
  if (tool === "paint") return (spot) => (isModule(spot) ? { ...spot, colour } : spot);
  if (tool === "module" && isModule(first) && first.colour === colour) return (spot) => (isModule(spot) ? undefined : spot);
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

/** What a job's result changes on the sheet, if anything. */
function changesFrom({ shape, start, target, model, own }, job, sheet) {
  const { lattice, rotation = 0, upright = false } = shape ?? start ?? {};
  if (shape) {
    const alone = lattice !== sheet.lattice, turns = alone || turnsTheSheet(sheet, job.layer, shape);
    return { lattice, [job.layer]: layerOf(shape), ...(alone && { [otherLayer(job.layer)]: new Map() }), ...(turns && { rotation, upright }) };
  }
  const moves = own ? { own, model: own.name } : model ? { model } : null;
  if (start) return { lattice, rotation, upright, start: layerOf(start), target: layerOf(target), source: job.source ?? null, ...moves };
  return moves && job.sheet.lattice === sheet.lattice ? moves : null;
}
