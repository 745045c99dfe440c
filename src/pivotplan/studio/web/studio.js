// The studio's state, and how it changes. It knows no rule; it asks the server.

const SETTINGS = {
  mode: "draw", layer: "start", tool: "module", colour: "", example: "spiral", size: "30", method: "auto",
  word: "Pivot", anywhere: false, helpers: false, parallel: false, seconds: "",
  what: "task", extension: ".json", moments: "ends", outline: false, dark: null,
  ...Object.fromEntries(OVERLAYS.map((name) => [name, false])),
};

class Studio {
  /** The server's latest survey, and the same if nothing has changed since it was asked for. */
  facts = null;
  fresh = null;
  picked = null;
  focus = null; // the move under the pointer
  marks = []; // the cells that the refusal on show is about
  runner = new Runner(this);
  #stroke = null; // the sheet being drawn, which is not yet in the history, and its brush
  #version = 0;
  #stamp = 0; // changes whenever the scene may have
  #surveying = false;
  #boards = {}; // by dimension; the solid one is made only when it is needed

  async start() {
    this.menus = await ask("GET", "menus");
    this.shelf = await Shelf.open((error) => showNotice(`This browser is not keeping your work: ${error?.message}`, true));
    const [past, settings, plan, job] = await Promise.all(["past", "settings", "plan", "job"].map((key) => this.shelf.get(key)));
    this.past = upgradedPast(past ?? { sheets: [BLANK], at: 0 });
    this.settings = { ...SETTINGS, ...settings };
    this.paints = new Map(this.menus.colours);
    this.#boards[2] = new FlatBoard($("#board"), this);
    fillMenus(this.menus);
    listen(this);
    this.shelf.watch((key) => this.#adopt(key));
    const left = JSON.parse(sessionStorage.getItem("left")) ?? {};
    if (plan) await this.#mount(upgradedPlan(plan, this.menus), left.time).catch(showRefusal);
    if (!this.player && this.settings.mode === "play") this.settings.mode = "draw";
    this.#changed();
    this.showTheme();
    this.fit();
    if (left.angles) this.board.look?.(...left.angles);
    if (left.view) Object.assign(this.board.camera, left.view, { mode: "free" });
    if (job) this.runner.follow(upgradedJob(job)).catch((error) => this.refuse(error));
  }

  get sheet() {
    return this.#stroke?.sheet ?? this.past.sheet;
  }

  /** The menus' entries for the sheet's lattice and model. */
  get lattice() {
    return this.menus.lattices[this.sheet.lattice];
  }

  get model() {
    return modelOf(this.menus, this.sheet);
  }

  /** The model, as a request names it. */
  get rules() {
    return { model: this.model.name, rules: this.model.rules };
  }

  get job() {
    return this.runner.job;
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
    const before = this.past.sheet, relaid = (changes.lattice ?? before.lattice) !== before.lattice;
    const sheet = { ...before, ...(relaid && { own: null }), ...((changes.start || changes.target) && { source: null }), ...changes };
    if (!modelOf(this.menus, sheet)) sheet.model = BLANK.model;
    if (this.marks.length) this.tell("");
    if (relaid && before.own && !sheet.own) this.tell(`The moves “${before.own.name}” were for the other lattice, and are put away.`);
    if (!changes.moves && sheet.moves.length && (relaid || !this.#movesHold(before, sheet))) {
      sheet.moves = [];
      this.tell("That cleared the moves made by hand. Undo brings them back.");
    }
    this.past.add(sheet);
    this.travel(0, sheet.moves === before.moves || changes.moves ? picked : null);
  }

  /** Only in the paper's models does a move mean the same in a stronger one. In the others it names its rule. */
  #movesHold(before, sheet) {
    const [old, model] = [before, sheet].map((each) => modelOf(this.menus, each)), { models } = this.lattice;
    const stronger = old.planar && model.planar && models.indexOf(model) > models.indexOf(old);
    return (model === old || stronger) && sameLayer(boundStart(sheet), boundStart(before));
  }

  travel(steps, picked = null) {
    this.past.go(steps);
    this.shelf.put("past", this.past);
    if (steps && this.marks.length) this.tell("");
    this.#arrive(picked);
  }

  #arrive(picked) {
    const { laid } = this;
    this.#stroke = null;
    this.picked = picked;
    this.#changed();
    if (laid !== this.laid) this.fit();
  }

  /** Takes over what another tab has stored, or else this one's next change would wipe it out. */
  async #adopt(key) {
    if (key !== "past") return;
    this.past = upgradedPast(await this.shelf.get(key));
    this.#arrive(null);
  }

  #changed() {
    const { sheet, settings } = this, laid = [sheet.lattice, sheet.rotation].join();
    this.#version++;
    this.fresh = null;
    this.shown = settings.mode === "hand" ? "start" : settings.layer;
    this.layers = { start: settings.mode === "hand" ? moved(sheet) : sheet.start, target: sheet.target };
    if (laid !== this.laid) this.#lay();
    this.laid = laid;
    this.show();
    if (!this.#surveying) this.#survey().catch(showRefusal);
  }

  /** Takes up another lattice, on which the cells that were known mean nothing. */
  #lay() {
    const { lattice } = this;
    this.facts = null;
    try {
      const board = (this.#boards[lattice.dimension] ??= new SolidBoard($$("#solid canvas"), this, this.menus.view));
      board.setLattice(lattice, this.sheet.rotation);
      this.board = board;
    } catch (error) {
      this.board = this.#boards[2]; // which stays hidden, so the buttons work and nothing is drawn
      this.board.setLattice(this.menus.lattices.square, 0);
      showNotice(`This browser cannot show the shapes: ${error.message}.`, true);
    }
  }

  show() {
    this.#stamp++;
    showPanel(this);
    this.board.wake();
  }

  showTheme() {
    document.documentElement.dataset.theme = (this.settings.dark ?? NIGHT.matches) ? "dark" : "light";
    this.player?.setDark(this.settings.dark);
    this.board.wake();
  }

  fit() {
    this.board.fit(this.layers.start, this.layers.target);
  }

  /** A notice takes the place of a refusal, and of its marks. */
  tell(text) {
    showNotice(text);
    this.marks = [];
    this.show();
  }

  /** Shows the shape in question with its marks, unless the drawing has changed since the job began. */
  refuse(error) {
    const same = ["start", "target"].every((name) => error.sheet?.[name] && sameLayer(error.sheet[name], this.sheet[name]));
    this.marks = same ? error.marks.map((mark, i) => ({ ...mark, paint: MARK_PAINTS[i] })) : [];
    showRefusal(error, this.marks);
    if (this.marks.length) this.set({ mode: "draw", layer: this.marks[0].shape });
  }

  /** Asks one question at a time, until the answer is about what is on the board. */
  async #survey() {
    this.#surveying = true;
    try {
      while (!this.fresh) {
        const { sheet, settings, layers, shown, laid } = this, version = this.#version, hand = settings.mode === "hand";
        const start = shapeOf(sheet, boundStart(layers)), target = shapeOf(sheet, layers.target);
        const facts = await ask("POST", "survey", {
          start, target, shown, ...this.rules, picked: hand ? this.picked : null,
          overlays: tickedOverlays(settings, this.lattice.dimension).concat(hand ? "movable" : []),
          colours: [...new Set([...start.colours, ...target.colours].map((entry) => entry.at(-1)))],
        });
        for (const [name, paint] of facts.paints) this.paints.set(name, paint);
        if (laid === this.laid) this.facts = facts;
        if (version === this.#version) this.fresh = facts;
        this.show();
      }
    } finally {
      this.#surveying = false;
    }
  }

  // ---- The board's owner

  scene() {
    const { layers, shown, facts, paints, focus } = this;
    return {
      layer: layers[shown], behind: layers[otherLayer(shown)], isTarget: shown === "target", paints, focus,
      facts: this.fresh ?? { overlays: facts?.overlays }, strays: facts?.[shown].strays ?? [],
      marks: this.settings.mode === "draw" ? this.marks : [], stamp: this.#stamp,
    };
  }

  get tool() {
    return this.settings.mode === "hand" ? "hand" : fitting(this.settings.tool, toolsFor(this.lattice.dimension));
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

  press(cell, tool = this.tool) {
    const { colour, layer } = this.settings, { sheet } = this, key = keyOf(cell);
    if (tool === "hand") {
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
    const { name, from, sheet, brush } = this.#stroke, layer = sheet[name];
    if (!brush) sheet[name] = shifted(this.past.sheet[name], along(cells.at(-1), from, -1));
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

  shift(step) {
    const { layer } = this.settings;
    if (this.sheet[layer].size) this.edit({ [layer]: shifted(this.sheet[layer], step) });
  }

  // ---- The runner's owner

  run(label, request, about) {
    return this.runner.run(label, request, { sheet: this.sheet, layer: this.settings.layer, ...about });
  }

  async receive(result, job) {
    const { shape, start, plan, files = [], notes = [] } = result, changes = changesFrom(result, job, this.sheet);
    if (shape && shape.lattice !== this.sheet.lattice && this.sheet[otherLayer(job.layer)].size) {
      notes.push(`the ${otherLayer(job.layer)} was on another lattice, and is cleared. Undo brings it back`);
    }
    if (changes) this.edit(changes);
    if (shape || start) {
      if (!plan) this.set({ mode: "draw" });
      this.fit();
    }
    if (plan) {
      Object.assign(plan, { title: job.title, sheet: start ? this.sheet : job.sheet });
      this.shelf.put("plan", plan);
      this.plan = plan;
      this.set({ mode: "play", what: "plan" });
      await this.#mount(plan);
      $("#cinema .pp-view")?.focus();
    }
    files.forEach(saveFile);
    if (notes.length) this.tell(notes.map(sentence).join("\n"));
  }

  /** Puts a plan in the player: playing, or else still at `time`. One that comes meanwhile takes its place. */
  async #mount(plan, time) {
    this.plan = plan;
    const film = await Film.load(plan.film);
    if (this.plan !== plan) return;
    this.player?.destroy();
    this.player = null;
    try {
      this.player = new Player($("#cinema"), film, { title: plan.title, autoplay: this.shown && time === undefined });
    } catch (error) {
      throw new Refusal(`this browser cannot play the plan: ${error.message}`);
    }
    this.player.setDark(this.settings.dark);
    if (time) this.player.seek(time);
  }
}

const studio = new Studio();
const ready = studio.start().catch(showRefusal);
