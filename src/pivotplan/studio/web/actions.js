// What each button does, by the name in its data-act. Each takes the studio, and the button's value.

const shapesOf = (sheet, ...names) => Object.fromEntries(
  names.filter((name) => modulesOf(sheet[name]).length).map((name) => [name, shapeOf(sheet, sheet[name])]),
);

/** The moves made by hand. They name the target only if they reach it, as they would else fail the verifier. */
async function madeByHand({ sheet, rules }) {
  const target = shapeOf(sheet, sheet.target);
  const end = { start: shapeOf(sheet, moved(sheet)), target, ...rules, shown: "start", overlays: [], colours: [] };
  const { arrived } = await ask("POST", "survey", end);
  return { start: shapeOf(sheet, boundStart(sheet)), ...rules, moves: sheet.moves, ...(arrived && { target }) };
}

function makeExample(studio, layer, name, modules, seed = 0) {
  const request = { kind: "example", name, modules, seed, text: studio.settings.word, lattice: studio.sheet.lattice };
  return studio.run("Making the example", request, { layer });
}

/** `kind` is "moves" for move files, and "read" for files that tell what they are. */
async function openFiles(studio, files, kind = "read") {
  if (!files.length) return;
  const { limits } = studio.menus, most = Math.floor(limits.request * 0.74); // base 64 adds a third
  if (files.reduce((sum, file) => sum + file.size, 0) > most) {
    throw new Refusal(`${files[0].name}: the studio opens up to ${Math.floor(most / 1e6)} MB; the command reads more`);
  }
  const late = (file) => /final|target|goal/i.test(file.name) - /initial|start/i.test(file.name);
  const packed = await Promise.all(files.sort((a, b) => late(a) - late(b)).map(packFile));
  // A picture is fitted to as many modules as the other shape has.
  const { layer, size } = studio.settings, { sheet } = studio;
  const modules = modulesOf(sheet[otherLayer(layer)]).length || clamp(Math.round(size), 1, limits.cells);
  await studio.run("Reading", { kind, files: packed, layer, lattice: sheet.lattice, modules }, { title: files[0].name });
}

const exampleSeeds = new Map();

const ACTIONS = {
  undo: (studio) => studio.travel(-1),
  redo: (studio) => studio.travel(1),
  fit: (studio) => studio.fit(),
  in: (studio) => studio.board.zoom(1.4),
  out: (studio) => studio.board.zoom(1 / 1.4),
  clear: (studio) => studio.edit({ [studio.settings.layer]: new Map() }),
  copy: (studio) => studio.edit({ [studio.settings.layer]: studio.sheet[otherLayer(studio.settings.layer)] }),
  swap: (studio) => studio.edit({ start: studio.sheet.target, target: studio.sheet.start }),
  restart: (studio) => studio.edit({ moves: [] }),
  dismiss: (studio) => studio.tell(""),
  open: () => $("#files").click(),
  moves: () => $("#move-files").click(),
  keep: () => $("#save").showPopover(),
  peek: (studio) => studio.runner.peek(),
  stop: (studio) => studio.runner.peek(true),

  theme(studio) {
    studio.set({ dark: document.documentElement.dataset.theme !== "dark" });
    studio.showTheme();
  },

  async cancel(studio) {
    await studio.runner.end();
    studio.tell("Cancelled.");
  },

  /** Always from the shapes as they were last edited, so that going through the lattices wears nothing off. */
  async lattice(studio, lattice) {
    const { sheet } = studio, source = sheet.source ?? sheet;
    if (lattice === sheet.lattice) return;
    if (lattice === source.lattice) return studio.edit(source);
    if (!source.start.size && !source.target.size) return studio.edit({ lattice, rotation: 0, upright: false });
    const [start, target] = [source.start, source.target].map((layer) => shapeOf(source, layer));
    await studio.run("Changing the lattice", { kind: "lattice", lattice, start, target }, { source });
  },

  example(studio) {
    const name = $("#example").value, seed = exampleSeeds.get(name) ?? 0;
    exampleSeeds.set(name, seed + 1);
    return makeExample(studio, studio.settings.layer, name, Number(studio.settings.size), seed);
  },

  async sample(studio) {
    const [start, target, modules] = studio.lattice.dimension === 2 ? ["spiral", "star", 31] : ["box", "cross", 19];
    await makeExample(studio, "start", start, modules);
    if (studio.sheet.start.size) await makeExample(studio, "target", target, modules);
  },

  plan(studio) {
    const { anywhere, helpers, parallel, seconds } = studio.settings;
    const options = {
      method: $("#method").value, anywhere, helpers: helpers && studio.model.planar, parallel,
      seconds: seconds ? Number(seconds) : null,
    };
    const request = { kind: "plan", ...shapesOf(studio.sheet, "start", "target"), ...studio.rules, ...options };
    return studio.run("Planning", request, { title: "Plan" });
  },

  async replay(studio) {
    await studio.run("Checking", { kind: "play", ...(await madeByHand(studio)) }, { title: "Moves by hand" });
  },

  take(studio) {
    const { film } = studio.player, { sheet, target } = studio.plan, before = layerOf(studio.plan.start);
    const start = new Map([...before].filter(([, spot]) => !isModule(spot)));
    // The film numbers the modules in the order of their starting cells.
    const [first] = film.snapshots, keyIn = (cells, i) => keyOf(cells.subarray(film.dimension * i, film.dimension * (i + 1)));
    for (let i = 0; i < film.modules; i++) start.set(keyIn(film.cells, i), before.get(keyIn(first, i)));
    // Helpers, or a target that may lie anywhere, make the plan's shapes differ from the drawn ones.
    studio.edit({ ...sheet, start, target: target ? layerOf(target) : sheet.target, moves: [], source: null });
    studio.set({ mode: "hand" });
    studio.fit();
  },

  async download(studio) {
    const { what, extension, keywords } = downloadFor(studio);
    $("#save").hidePopover();
    const thing = what === "plan" ? { plan: studio.plan.file }
      : what === "hand" ? await madeByHand(studio) : shapesOf(studio.sheet, ...(what === "task" ? ["start", "target"] : [what]));
    await studio.run("Writing", { kind: "write", extension, ...keywords, ...thing });
  },
};
