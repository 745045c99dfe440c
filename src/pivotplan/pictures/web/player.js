// The player: a film, a stage and their controls, inside any element. docs/movies.md gives its interface.

const SLOWEST = 0.1; // steps a second
const STEP_SPEED = 4;
const LOOP_REST = 1.5; // the seconds for which a loop stays on the end

const NUMBERS = new Intl.NumberFormat("en"), ROUNDED = new Intl.NumberFormat("en", { maximumSignificantDigits: 2 });
const plural = (noun) => (noun.endsWith("hedron") ? noun.replace(/on$/, "a") : `${noun}s`);
const counted = (count, noun) => `${NUMBERS.format(count)} ${count === 1 ? noun : plural(noun)}`;

function duration(seconds) {
  const [size, unit] = [[86400, "days"], [3600, "h"], [60, "min"]].find(([s]) => seconds >= 2 * s) ?? [1, "s"];
  return `${ROUNDED.format(seconds / size)} ${unit}`;
}

function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

class Player {
  playing = false;
  /** Whether it starts again at the end. */
  loop = false;
  #rested = 0;
  #stop = null; // the time at which a single step ends
  #frame = 0;
  #clock = null;
  #ending = new AbortController();
  #calm = matchMedia("(prefers-reduced-motion: reduce)");
  #night = matchMedia("(prefers-color-scheme: dark)");

  static async create(host, data, options = {}) {
    return new Player(host, await Film.load(data), options);
  }

  constructor(host, film, { title = "", keys, autoplay = false, bare = false }) {
    this.film = film;
    this.root = Object.assign(document.createElement("div"), { className: "pp-player", innerHTML: MARKUP });
    host.replaceChildren(this.root);
    const solid = film.dimension === 3;
    this.camera = new (solid ? Orbit : Camera)(film);
    this.stage = new (solid ? SolidStage : Stage)(this.root.querySelectorAll(".pp-view canvas"), film, this.camera);
    for (const part of this.root.querySelectorAll(solid ? ".pp-flat" : ".pp-solid")) part.hidden = true;
    this.unit = film.stepStarts ? "step" : "move";
    this.fastest = Math.max(film.length / 2, 30);
    this.presenter = new Presenter(this.root, this.#ending.signal);
    this.presenter.set(bare);
    this.#describe(title);
    this.#listen(keys ?? this.root);
    this.setSpeed(clamp(film.length / 60, 2, 20));
    this.#refresh();
    if (autoplay && !this.#calm.matches) this.play();
  }

  get time() {
    return this.film.time;
  }

  play() {
    if (this.time === this.film.length) this.film.seek(0);
    this.#halt();
    this.playing = this.film.length > 0;
  }

  /** Stops where it is, even in mid-move. */
  pause() {
    this.#halt();
  }

  seek(time) {
    this.#stop = null;
    this.film.seek(time);
    this.#wake();
  }

  /** Turns one step forward (1) or back (-1). A step still under way is finished first. */
  step(direction) {
    this.film.seek(this.#stop ?? this.time);
    this.#halt();
    const whole = direction > 0 ? Math.floor(this.time) : Math.ceil(this.time);
    this.#stop = clamp(whole + direction, 0, this.film.length);
  }

  setSpeed(stepsPerSecond) {
    this.speed = clamp(stepsPerSecond, SLOWEST, this.fastest);
    const rate = `${ROUNDED.format(this.speed)} ${this.unit}s/s`;
    const slider = this.#part(".pp-speed input");
    slider.value = Math.log(this.speed);
    slider.setAttribute("aria-valuetext", rate);
    setText(this.#part(".pp-speed span"), `${rate} · ${duration(this.film.length / this.speed)} in all`);
  }

  /** True or false overrides the system's colour scheme, and null follows it. */
  setDark(dark) {
    this.dark = dark;
    this.#refresh();
  }

  destroy() {
    this.#ending.abort();
    this.resizes.disconnect();
    cancelAnimationFrame(this.#frame);
    this.stage.destroy();
    this.root.remove();
  }

  /** Paints the present moment at once, after letting the camera glide for so many seconds. */
  draw(seconds = Infinity) {
    const poses = this.film.poses();
    if (this.camera.update(poses, seconds)) this.#wake();
    this.stage.draw(poses, this.theme);
    this.#report();
  }

  #part(selector) {
    return this.root.querySelector(selector);
  }

  #button(action) {
    return this.#part(`[data-do="${action}"]`);
  }

  #halt() {
    this.playing = false;
    this.#stop = null;
    this.#wake();
  }

  #wake() {
    if (!this.#ending.signal.aborted) this.#frame ||= requestAnimationFrame((now) => this.#tick(now));
  }

  #tick(now) {
    // A page that was hidden goes on from where it was.
    const seconds = Math.min((now - (this.#clock ?? now - 16)) / 1000, 0.25);
    this.#frame = 0;
    if (this.playing) {
      this.film.seek(this.time + this.speed * seconds);
      this.#rested = this.time < this.film.length ? 0 : this.#rested + seconds;
      this.playing = this.loop || this.time < this.film.length;
      if (this.#rested > LOOP_REST) this.film.seek(0);
    } else if (this.#stop !== null) {
      const stride = Math.min(this.speed, STEP_SPEED) * seconds;
      this.film.seek(clamp(this.#stop, this.time - stride, this.time + stride));
      if (this.time === this.#stop) this.#stop = null;
    }
    if (this.playing || this.#stop !== null) this.#wake();
    this.draw(this.#calm.matches ? Infinity : seconds);
    this.#clock = this.#frame ? now : null;
  }

  #describe(title) {
    const { film } = this, { data } = film;
    const robot = counted(film.modules, data.solid);
    const facts = [
      !title.includes(robot) && robot,
      data.model && counted(film.moves, data.fault ? "legal move" : "move"),
      film.stepStarts && counted(film.length, "parallel step"),
      data.model && `${data.model} model`,
      data.part && `${this.unit}s ${NUMBERS.format(data.part.first + 1)} to ${NUMBERS.format(data.part.first + film.length)}`,
    ];
    setText(this.#part("h1"), title);
    setText(this.#part(".pp-facts"), facts.filter(Boolean).join(" · "));
    this.#part(".pp-view").ariaLabel = `A robot of ${robot}${film.hasTarget ? " and its target" : ""}`;
    this.#part(".pp-fault").hidden = !data.fault;
    setText(this.#part(".pp-fault"), data.fault ? `This plan fails: ${data.fault.message}` : "");
    this.#part("footer").hidden = this.#button("follow").hidden = !film.length;
    this.#button("target").hidden = !film.hasTarget;
    this.#button("labels").hidden = !film.labels.length;
    this.#part(".pp-timeline input").max = film.length;
    Object.assign(this.#part(".pp-speed input"), { min: Math.log(SLOWEST), max: Math.log(this.fastest) });
  }

  #report() {
    const { film } = this;
    const run = this.#runName(film.time);
    const { first, total } = film.data.part ?? { first: 0, total: film.length };
    const count = `${NUMBERS.format(first + film.step)} of ${counted(total, this.unit)}`;
    setText(this.#part(".pp-run"), run);
    setText(this.#part(".pp-count"), count);
    const slider = this.#part(".pp-timeline input");
    slider.value = film.step;
    // A screen reader could not keep up with a playing plan.
    if (!this.playing) slider.setAttribute("aria-valuetext", run ? `${count}, ${run}` : count);
    const play = this.#button("play"), label = this.playing ? "Pause" : "Play";
    if (play.title !== label) {
      play.title = play.ariaLabel = label;
      play.querySelector("path").setAttribute("d", this.playing ? PAUSE : PLAY);
    }
    for (const mode of ["fit", "follow", "all"]) this.#button(mode).ariaPressed = this.camera.mode === mode;
    this.#button("target").ariaPressed = this.stage.showTarget;
    this.#button("labels").ariaPressed = this.stage.showLabels;
    if (film.dimension === 3) Object.assign(this.#part(".pp-cut input"), { max: this.stage.deepest, value: this.stage.cut });
    this.#button("help").ariaExpanded = !this.#part(".pp-help").hidden;
  }

  #runName(time) {
    return (this.film.runAt(time) ?? []).filter(Boolean).join(" · ");
  }

  /** Takes up a new size or colour scheme. */
  #refresh() {
    this.root.dataset.theme = (this.dark ?? this.#night.matches) ? "dark" : "light";
    const style = getComputedStyle(this.root), view = this.#part(".pp-view");
    const names = ["paper", "ink", "line", "module", "mover", "fixed", "target", "fault", "accent", "start", "goal"];
    this.theme = Object.fromEntries(names.map((name) => [name, style.getPropertyValue(`--${name}`).trim()]));
    this.camera.resize(view.clientWidth || 1, view.clientHeight || 1);
    drawTimeline(this.#part(".pp-timeline canvas"), this.film, this.theme);
    this.draw();
  }

  /** Goes to the nearest step before or after this one that is the first to start in a run of `starts`. */
  #skip(starts, direction) {
    const { film } = this;
    if (direction > 0) {
      const next = starts[lastAtMost(starts, film.made) + 1] ?? film.moves;
      this.seek(film.stepOf(next - 1) + 1);
    } else {
      const last = starts[lastAtMost(starts, film.movesBefore(Math.max(Math.ceil(film.time) - 1, 0)))];
      this.seek(last ? film.stepOf(last - 1) + 1 : 0);
    }
  }

  #actions = {
    play: () => (this.playing ? this.pause() : this.play()),
    back: () => this.step(-1),
    forward: () => this.step(1),
    start: () => this.seek(0),
    end: () => this.seek(Infinity),
    faster: () => this.setSpeed(this.speed * 2),
    slower: () => this.setSpeed(this.speed / 2),
    lastRun: () => this.#skip(this.film.runStarts, -1),
    nextRun: () => this.#skip(this.film.runStarts, 1),
    lastPhase: () => this.#skip(this.film.phaseStarts, -1),
    nextPhase: () => this.#skip(this.film.phaseStarts, 1),
    in: () => this.camera.zoom(1.4),
    out: () => this.camera.zoom(1 / 1.4),
    fit: () => this.camera.setMode("fit"),
    follow: () => this.camera.setMode("follow"),
    all: () => this.camera.setMode("all"),
    target: () => (this.stage.showTarget = !this.stage.showTarget),
    labels: () => (this.stage.showLabels = !this.stage.showLabels),
    cut: () => this.stage.setCut?.(this.stage.cut + 1),
    mend: () => this.stage.setCut?.(this.stage.cut - 1),
    help: () => this.#part(".pp-help").toggleAttribute("hidden"),
    present: () => this.presenter.toggle(),
    escape: () => {
      this.#part(".pp-help").hidden = true;
      this.presenter.set(false);
    },
    theme: () => this.setDark(this.root.dataset.theme !== "dark"),
  };

  #press(event) {
    const { target } = event, key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
    // Leave the browser its shortcuts, and a focused control the keys that work it. AltGr types brackets.
    if (event.metaKey || ((event.ctrlKey || event.altKey) && !"[]".includes(key))) return;
    if (target.matches?.("textarea, select, [contenteditable], input:not([type=range])")) return;
    if (key === " " && target.matches?.("button")) return;
    if (target === this.#part(".pp-cut input") && (key in PANS || key === "Home" || key === "End")) return;
    const onSpeed = target === this.#part(".pp-speed input");
    if (onSpeed && (key === "Home" || key === "End")) return;
    if (event.shiftKey && key in PANS) this.camera.drag(...PANS[key]);
    else if (onSpeed && key in PANS) this.#actions[/Right|Up/.test(key) ? "faster" : "slower"]();
    else if (/^\d$/.test(key)) this.seek(Math.round((key * this.film.length) / 10));
    else if (key in KEYS) this.#actions[KEYS[key]]();
    else return;
    event.preventDefault();
    this.#wake();
  }

  #listen(keys) {
    const on = (target, type, handler) => target.addEventListener(type, handler, { signal: this.#ending.signal });
    const view = this.#part(".pp-view"), timeline = this.#part(".pp-timeline input");
    on(keys, "keydown", (event) => this.#press(event));
    on(this.root, "click", (event) => {
      const action = event.target.closest("[data-do]")?.dataset.do;
      if (!action) return;
      this.#actions[action]();
      // After a click, Space still means play. A button that has hidden itself cannot keep the focus.
      if (event.detail || action === "present") view.focus({ preventScroll: true });
      this.#wake();
    });
    on(timeline, "input", () => this.seek(timeline.valueAsNumber));
    on(timeline, "pointerdown", () => this.pause());
    on(timeline, "pointermove", (event) => {
      timeline.title = this.#runName(clamp(event.offsetX / timeline.clientWidth, 0, 1) * this.film.length);
    });
    on(this.#part(".pp-speed input"), "input", (event) => this.setSpeed(Math.exp(event.target.value)));
    on(this.#part(".pp-cut input"), "input", (event) => {
      this.stage.setCut(event.target.valueAsNumber);
      this.#wake();
    });
    on(this.#part(".pp-view canvas"), "webglcontextrestored", () => this.#wake());
    on(this.#night, "change", () => this.#refresh());
    this.camera.attach(view, () => this.#wake());
    this.resizes = new ResizeObserver(() => this.#refresh());
    this.resizes.observe(view);
  }
}
