// The studio: its state, and what each of the user's acts does to it. It knows no rule; it asks the server.

const SETTINGS = {
  mode: "draw", layer: "start", tool: "module", colour: "", example: "spiral", size: "30", method: "auto",
  word: "Pivot", anywhere: false, helpers: false, parallel: false, seconds: "",
  what: "task", extension: ".json", moments: "ends", dark: null,
  ...Object.fromEntries(OVERLAYS.map((name) => [name, false])),
};
const BLANK = { lattice: "hex", rotation: 0, model: "monkey", start: new Map(), target: new Map(), moves: [] };

class Studio {
  /** The server's latest survey, and the same if nothing has changed since it was asked for. */
  facts = null;
  fresh = null;
  picked = null;
  #stroke = null; // the sheet being drawn, which is not yet in the history, and its brush
  focus = null; // the move under the pointer
  #version = 0;
  #surveying = false;
  #seeds = new Map();

  async start() {
    this.menus = await ask("GET", "menus");
    this.shelf = await Shelf.open((error) => showNotice(`This browser is not keeping your work: ${error?.message}`, true));
    const [past, settings, plan, job] = await Promise.all(["past", "settings", "plan", "job"].map((key) => this.shelf.get(key)));
    this.past = new Past(past ?? { sheets: [BLANK], at: 0 });
    this.settings = { ...SETTINGS, ...settings };
    this.paints = new Map(this.menus.colours);
    this.board = new Board($("#board"), this);
    fillMenus(this.menus);
    listen(this);
    this.shelf.watch((key) => this.#adopt(key));
    const left = JSON.parse(sessionStorage.getItem("left")) ?? {};
    if (plan) await this.#mount(plan, left.time);
    else if (this.settings.mode === "play") this.settings.mode = "draw";
    this.showTheme();
    this.#changed();
    this.actions.fit();
    if (left.view) Object.assign(this.board.camera, left.view, { mode: "free" });
    if (job) this.#follow(job).catch(showRefusal);
  }

  get sheet() {
    return this.#stroke?.sheet ?? this.past.sheet;
  }

  // ---- Changes

  set(settings) {
    Object.assign(this.settings, settings);
    this.shelf.put("settings", this.settings);
    if (this.settings.mode !== "play") this.player?.pause();
    this.#changed();
  }

  /** One step of the history. Moves made by hand last only while what they were made on stays the same. */
  edit(changes, picked = null) {
    const before = this.past.sheet, sheet = { ...before, ...changes }, { models } = this.menus.lattices[sheet.lattice];
    if (!models.includes(sheet.model)) sheet.model = models.at(-1);
    const weaker = models.indexOf(sheet.model) < models.indexOf(before.model);
    if (!changes.moves && sheet.moves.length
      && (weaker || sheet.lattice !== before.lattice || !sameLayer(boundStart(sheet), boundStart(before)))) {
      sheet.moves = [];
      showNotice("That cleared the moves made by hand. Undo brings them back.");
    }
    this.past.add(sheet);
    this.#travel(0, sheet.moves === before.moves || changes.moves ? picked : null);
  }

  #travel(steps, picked = null) {
    this.past.go(steps);
    this.shelf.put("past", this.past);
    this.#arrive(picked);
  }

  #arrive(picked) {
    const axes = String(this.board.axes);
    this.#stroke = null;
    this.picked = picked;
    this.#changed();
    if (axes !== String(this.board.axes)) this.actions.fit();
  }

  /** Takes over what another tab has stored, or else this one's next change would wipe it out. */
  async #adopt(key) {
    if (key !== "past") return;
    this.past = new Past(await this.shelf.get(key));
    this.#arrive(null);
  }

  #changed() {
    const { sheet, settings } = this;
    this.#version++;
    this.fresh = null;
    this.shown = settings.mode === "hand" ? "start" : settings.layer;
    this.layers = { start: settings.mode === "hand" ? moved(sheet) : sheet.start, target: sheet.target };
    this.board.setLattice(this.menus.lattices[sheet.lattice], sheet.rotation);
    this.#show();
    if (!this.#surveying) this.#survey().catch(showRefusal);
  }

  #show() {
    showPanel(this);
    this.board.wake();
  }

  /** Asks one question at a time, until the answer is about what is on the board. */
  async #survey() {
    this.#surveying = true;
    try {
      while (!this.fresh) {
        const { sheet, settings, layers, shown } = this, version = this.#version, hand = settings.mode === "hand";
        const start = shapeOf(sheet, boundStart(layers)), target = shapeOf(sheet, layers.target);
        this.facts = await ask("POST", "survey", {
          start, target, shown, model: sheet.model, picked: hand ? this.picked : null,
          overlays: OVERLAYS.filter((name) => settings[name] || (hand && name === "movable")),
          colours: [...new Set([...start.colours, ...target.colours].map((entry) => entry[2]))],
        });
        for (const [name, paint] of this.facts.paints) this.paints.set(name, paint);
        if (version === this.#version) this.fresh = this.facts;
        this.#show();
      }
    } finally {
      this.#surveying = false;
    }
  }

  // ---- The board's owner

  scene() {
    const { layers, shown, facts, paints } = this;
    return {
      layer: layers[shown], behind: layers[otherLayer(shown)], isTarget: shown === "target", paints, focus: this.focus,
      facts: this.fresh ?? { overlays: facts?.overlays }, strays: facts?.[shown].strays ?? [],
    };
  }

  pans() {
    return this.settings.mode === "draw" && this.settings.tool === "pan";
  }

  hover() {
    const { cursor } = this.board;
    showCursor(cursor, this.fresh?.overlays);
    this.focus = this.#moveTo(cursor);
  }

  #moveTo(cell) {
    return this.fresh?.picked?.moves.find((move) => String(move.to) === String(cell));
  }

  make(move) {
    if (move) this.edit({ moves: [...this.sheet.moves, [...this.picked, ...move.to, move.turn]] }, move.to);
  }

  press(cell) {
    const { mode, tool, colour, layer } = this.settings, { sheet } = this, key = keyOf(cell);
    if (mode === "hand") {
      if (this.#moveTo(cell)) return this.make(this.#moveTo(cell));
      this.picked = isModule(this.layers.start.get(key)) ? cell : null;
      return this.#changed();
    }
    if (tool === "pan") return;
    // A fixed module or a blocked cell shows in both shapes, so it can be taken away from either.
    const behind = sheet[otherLayer(layer)].get(key), own = sheet[layer].get(key);
    const name = behind?.kind === tool && tool !== "module" && own?.kind !== tool ? otherLayer(layer) : layer;
    this.#stroke = {
      name, from: cell, sheet: { ...sheet, [name]: new Map(sheet[name]) },
      brush: tool !== "shift" && brush(tool, colour, sheet[name].get(key)),
    };
    this.drag([cell]);
  }

  drag(cells) {
    if (!this.#stroke) return;
    const { name, from, sheet, brush } = this.#stroke, [x, y] = cells.at(-1), layer = sheet[name];
    if (!brush) sheet[name] = shifted(this.past.sheet[name], x - from[0], y - from[1]);
    for (const key of brush ? cells.map(keyOf) : []) {
      const spot = brush(layer.get(key));
      if (!spot) layer.delete(key);
      else if (layer.has(key) || layer.size < this.menus.limits.cells) layer.set(key, spot);
    }
    this.#changed();
  }

  release() {
    if (!this.#stroke) return;
    const { name, sheet } = this.#stroke;
    if (sameLayer(sheet[name], this.past.sheet[name])) this.abandon();
    else this.edit({ [name]: sheet[name] });
  }

  abandon() {
    this.#stroke = null;
    this.#changed();
  }

  // ---- Jobs

  /** Runs a job. `about` is stored with it, so that a page loaded meanwhile can take the result. */
  async #run(label, request, about = {}) {
    if (this.job) throw new Refusal("wait for the job that is running, or cancel it");
    showNotice("");
    const job = (this.job = { label, began: Date.now(), sheet: this.sheet, layer: this.settings.layer, ...about });
    showProgress(job);
    this.#show();
    try {
      job.name = (await ask("POST", "jobs", request)).job;
    } catch (error) {
      this.#end(job);
      throw error;
    }
    if (this.job !== job) return ask("DELETE", `jobs/${job.name}`); // cancelled already
    this.shelf.put("job", job);
    await this.#follow(job);
  }

  async #follow(job) {
    this.job = job;
    showProgress(job);
    this.#show();
    try {
      const result = await resultOf(job.name, (progress) => this.job === job && showProgress(job, progress));
      if (this.job === job) await this.#receive(result, job);
    } catch (error) {
      // Leaving the page breaks off its requests, and the job must outlast that.
      if (this.leaving) return;
      if (this.job === job) throw error;
    } finally {
      if (!this.leaving) await this.#end(job);
    }
  }

  async #end(job) {
    if (this.job !== job) return;
    this.job = null;
    this.shelf.put("job", null);
    this.#show();
    if (job.name) await ask("DELETE", `jobs/${job.name}`);
  }

  async #receive({ shape, start, target, model, plan, files = [], notes }, job) {
    const { lattice, rotation = 0 } = shape ?? start ?? {};
    if (shape) {
      const alone = lattice !== this.sheet.lattice, other = otherLayer(job.layer);
      if (alone && this.sheet[other].size) notes.push(`The ${other} was on the other lattice, and is cleared. Undo brings it back.`);
      const turns = alone || job.layer === "start" || !this.sheet.start.size;
      this.edit({ lattice, [job.layer]: layerOf(shape), ...(alone && { [other]: new Map() }), ...(turns && { rotation }) });
    } else if (start) {
      this.edit({ lattice, rotation, model: model ?? this.sheet.model, start: layerOf(start), target: layerOf(target) });
    }
    if (lattice) {
      if (!plan) this.set({ mode: "draw" });
      this.actions.fit();
    }
    if (plan) {
      Object.assign(plan, { title: job.title, sheet: start ? this.sheet : job.sheet });
      this.shelf.put("plan", plan);
      this.plan = plan;
      this.set({ mode: "play", what: "plan" });
      await this.#mount(plan);
      $("#cinema .pp-view").focus();
    }
    files.forEach(saveFile);
    if (notes.length) showNotice(notes.map(sentence).join("\n"));
  }

  /** Puts a plan in the player: playing, or else still at `time`. */
  async #mount(plan, time) {
    this.player?.destroy();
    this.plan = plan;
    this.player = await Player.create($("#cinema"), upgraded(plan.film), { title: plan.title, autoplay: this.shown && time === undefined });
    this.player.setDark(this.settings.dark);
    if (time) this.player.seek(time);
  }

  #example(layer, name, modules, seed = 0) {
    const request = { kind: "example", name, modules, seed, text: this.settings.word, lattice: this.sheet.lattice };
    return this.#run("Making the example", request, { layer });
  }

  #shapes(...names) {
    const drawn = names.filter((name) => modulesOf(this.sheet[name]).length);
    return Object.fromEntries(drawn.map((name) => [name, shapeOf(this.sheet, this.sheet[name])]));
  }

  /** The moves made by hand. They name the target only if they reach it, as they would else fail the verifier. */
  async #byHand() {
    const { sheet } = this, { model, moves } = sheet, target = shapeOf(sheet, sheet.target);
    const end = { start: shapeOf(sheet, moved(sheet)), target, model, shown: "start", overlays: [], colours: [] };
    const { arrived } = await ask("POST", "survey", end);
    return { start: shapeOf(sheet, boundStart(sheet)), model, moves, ...(arrived && { target }) };
  }

  async open(files) {
    if (!files.length) return;
    const most = Math.floor(this.menus.limits.request * 0.74); // base 64 adds a third
    if (files.reduce((sum, file) => sum + file.size, 0) > most) {
      throw new Refusal(`${files[0].name}: the studio opens up to ${Math.floor(most / 1e6)} MB; the command reads more`);
    }
    const late = (file) => /final|target|goal/i.test(file.name) - /initial|start/i.test(file.name);
    const packed = await Promise.all(files.sort((a, b) => late(a) - late(b)).map(packFile));
    // A picture is fitted to as many modules as the other shape has.
    const { layer, size } = this.settings, { lattice } = this.sheet;
    const modules = modulesOf(this.sheet[otherLayer(layer)]).length || clamp(Math.round(size), 1, this.menus.limits.cells);
    await this.#run("Reading", { kind: "read", files: packed, layer, lattice, modules }, { title: files[0].name });
  }

  actions = {
    undo: () => this.#travel(-1),
    redo: () => this.#travel(1),
    fit: () => this.board.fit(this.layers.start, this.layers.target),
    in: () => this.board.zoom(1.4),
    out: () => this.board.zoom(1 / 1.4),
    clear: () => this.edit({ [this.settings.layer]: new Map() }),
    copy: () => this.edit({ [this.settings.layer]: this.sheet[otherLayer(this.settings.layer)] }),
    swap: () => this.edit({ start: this.sheet.target, target: this.sheet.start }),
    restart: () => this.edit({ moves: [] }),
    dismiss: () => showNotice(""),
    open: () => $("#files").click(),
    theme: () => {
      this.set({ dark: document.documentElement.dataset.theme !== "dark" });
      this.showTheme();
    },
    cancel: async () => {
      if (this.job) await this.#end(this.job);
      showNotice("Cancelled.");
    },
    example: () => {
      const { example: name, size, layer } = this.settings, seed = this.#seeds.get(name) ?? 0;
      this.#seeds.set(name, seed + 1);
      return this.#example(layer, name, Number(size), seed);
    },
    sample: async () => {
      await this.#example("start", "spiral", 31);
      if (this.sheet.start.size) await this.#example("target", "star", 31);
    },
    plan: () => {
      const { method, anywhere, helpers, parallel, seconds } = this.settings, { model } = this.sheet;
      const options = { model, method, anywhere, helpers, parallel, seconds: seconds ? Number(seconds) : null };
      return this.#run("Planning", { kind: "plan", ...this.#shapes("start", "target"), ...options }, { title: "Plan" });
    },
    replay: async () => this.#run("Checking", { kind: "play", ...(await this.#byHand()) }, { title: "Moves by hand" }),
    keep: () => $("#save").showPopover(),
    take: () => {
      const { film } = this.player, { sheet, target } = this.plan, before = layerOf(this.plan.start);
      const start = new Map([...before].filter(([, spot]) => !isModule(spot)));
      // The film numbers the modules in the order of their starting cells.
      const [first] = film.snapshots, keyIn = (cells, i) => keyOf(cells.subarray(2 * i, 2 * i + 2));
      for (let i = 0; i < film.modules; i++) start.set(keyIn(film.cells, i), before.get(keyIn(first, i)));
      // Helpers, or a target that may lie anywhere, make the plan's shapes differ from the drawn ones.
      this.edit({ ...sheet, start, target: target ? layerOf(target) : sheet.target, moves: [] });
      this.set({ mode: "hand" });
      this.actions.fit();
    },
    download: async () => {
      const what = $("#what").value, extension = $("#extension").value;
      $("#save").hidePopover();
      const thing = what === "plan" ? { plan: this.plan.file }
        : what === "hand" ? await this.#byHand() : this.#shapes(...(what === "task" ? ["start", "target"] : [what]));
      const moments = $("#showing").hidden ? "ends" : $("#moments").value;
      const options = moments === "ends" ? {} : moments === "now" ? { at: Math.floor(this.player.time) } : { frames: Number(moments) };
      await this.#run("Writing", { kind: "write", extension, ...options, ...thing });
    },
  };

  showTheme() {
    document.documentElement.dataset.theme = (this.settings.dark ?? NIGHT.matches) ? "dark" : "light";
    this.player?.setDark(this.settings.dark);
    this.board.wake();
  }
}

const studio = new Studio();
const ready = studio.start().catch(showRefusal);
