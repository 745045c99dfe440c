// Makes the controls show the studio's state. Nothing here changes that state, and all text goes in as text.

const $ = (selector) => document.querySelector(selector);
const $$ = (selector) => [...document.querySelectorAll(selector)];
const element = (tag, properties) => Object.assign(document.createElement(tag), properties);
/** A message may begin with a file's name, whose letters must stay as they are. */
const sentence = (text) => (/^[^:]*\.\w+[: ]|^\S+:/.test(text) ? text : text[0].toUpperCase() + text.slice(1))
  + (/[.?]$/.test(text) ? "" : ".");

const OVERLAYS = ["movable", "cuts", "blocks", "pockets", "patterns"];
const FORMAT_NAMES = {
  ".json": "pivotplan", ".pvp": "Compact plan", ".txt": "Text drawing", ".pathfinder.json": "Pathfinder",
  ".svg": "Vector picture", ".png": "Picture", ".tex": "TikZ", ".ipe": "Ipe", ".html": "Web page",
  ".gif": "Animation", ".mp4": "Video", ".xml": "VisibleSim", ".scen": "WebVis scenario", ".csv": "Coordinates",
  ".hexanodes.xml": "VisibleSim", ".squares.json": "Compacting squares",
};

function offer(select, values, label = (value) => value) {
  if (String(values) === String(Array.from(select.options, (option) => option.value))) return;
  select.replaceChildren(...values.map((value) => new Option(label(value), value)));
}

function say(node, text, className = "") {
  setText(node, text);
  node.className = className;
}

function fillMenus({ methods, examples, colours, limits }) {
  offer($("#method"), methods);
  offer($("#example"), examples);
  $("#size").max = limits.cells;
  for (const [name, paint] of colours) {
    const swatch = element("button", { className: "swatch", value: name, title: name, ariaLabel: name });
    swatch.dataset.set = "colour";
    swatch.style.background = paint;
    $("#colours").append(swatch);
  }
}

function showNotice(text, bad = false) {
  $("#notice").hidden = !text;
  $("#notice").dataset.bad = bad;
  setText($("#notice p"), text);
}

function showRefusal(error) {
  const lead = { impossible: "Proven impossible: ", "gave up": "Gave up, so nothing is known: " }[error.kind];
  showNotice(sentence((lead ?? "") + error.message), true);
}

/** The cell under the pointer, and the names of the forbidden patterns that are drawn at it. */
function showCursor(cell, { patterns = [] } = {}) {
  const here = patterns.filter(({ modules, empty }) => [...modules, ...empty].some((other) => String(other) === String(cell)));
  setText($("#where"), cell ? [...new Set(here.map(({ name }) => name)), `(${cell})`].join(" · ") : "");
}

function showProgress({ label, began }, progress) {
  const seconds = Math.floor((Date.now() - began) / 1000), bar = $("#job progress");
  setText($("#job p"), [label, progress?.stage, seconds > 0 && `${seconds} s`].filter(Boolean).join(" · "));
  if (progress?.total > 0) bar.value = progress.done / progress.total;
  else bar.removeAttribute("value");
}

/** Why the shapes cannot be planned as they are, if the page can tell. */
function obstacle({ facts }, counts) {
  if (!counts.start) return "Draw a start, or use an example.";
  const broken = ["start", "target"].find((name) => facts?.[name].pieces > 1);
  if (broken) return `Join the pieces of the ${broken}.`;
  const spare = counts.start - counts.target;
  if (counts.target && spare) return `The target needs ${counted(Math.abs(spare), spare > 0 ? "more module" : "module")}${spare > 0 ? "" : " fewer"}.`;
  return "";
}

function showShapes(studio, counts) {
  const { sheet, facts, settings } = studio;
  for (const name of ["start", "target"]) {
    const [count, state] = $$(`#${name} span`), pieces = facts?.[name].pieces;
    setText(count, counted(counts[name], "module"));
    if (!counts[name] || !pieces) say(state, "");
    else if (pieces === 1) say(state, "connected", "good");
    else say(state, `${NUMBERS.format(pieces)} pieces`, "bad");
  }
  for (const choice of $$("[data-lattice]")) choice.ariaPressed = choice.value === sheet.lattice;
  setText($("[data-act=copy]"), `Copy ${otherLayer(settings.layer)}`);
  offer($("#model"), studio.menus.lattices[sheet.lattice].models);
  $("#model").value = sheet.model;
  const why = obstacle(studio, counts);
  $("#plan").disabled = Boolean(why || studio.job);
  setText($("#obstacle"), why || (counts.target ? "" : "With no target, the plan goes to the canonical path."));
  for (const name of OVERLAYS) {
    const found = settings[name] && facts?.overlays?.[name];
    setText($(`[data-set=${name}] ~ output`), found ? NUMBERS.format(found.length) : "");
  }
  $("#unshown").hidden = !facts || Boolean(facts.overlays) || !OVERLAYS.some((name) => settings[name]);
}

function showHand({ sheet, facts, fresh }) {
  const picked = fresh?.picked, moves = picked?.moves ?? [];
  if (facts?.start.pieces !== 1) say($("#picked"), "Draw a connected start first.");
  else if (!picked) say($("#picked"), "Pick a module. Those with a ring can move.");
  else if (picked.why) say($("#picked"), picked.why, "bad");
  else say($("#picked"), `(${picked.cell}) has ${counted(moves.length, "legal move")}:`);
  const labels = moves.map(({ to, turn, kind }) => `${turn === "cw" ? "↻" : "↺"} ${turn} to (${to}) · ${kind}`);
  if (labels.join("") !== $("#choices").textContent) {
    $("#choices").replaceChildren(...labels.map((textContent, value) => element("button", { textContent, value })));
  }
  const made = `${counted(sheet.moves.length, "move")} made.`;
  if (fresh?.arrived) say($("#made"), `${made} The target is reached.`, "good");
  else say($("#made"), made, "faint");
}

function showResult({ plan, sheet }) {
  $("#stale").hidden = !plan || ["start", "target"].every((name) => sameLayer(plan.sheet[name], sheet[name]));
  if (!plan) return;
  const { moves, steps, bound, film } = plan;
  const rows = [
    ["Moves", NUMBERS.format(moves)],
    ["Parallel steps", steps && NUMBERS.format(steps)],
    ["Lower bound", bound && `${NUMBERS.format(bound)}, ${moves === bound ? "so it is shortest" : `ratio ${(moves / bound).toFixed(2)}`}`],
    ["Verifier", film.fault ? `refused: ${film.fault.rule}` : "every move is legal"],
  ];
  $("#result").replaceChildren(...rows.filter((row) => row[1])
    .flatMap(([term, value]) => [element("dt", { textContent: term }), element("dd", { textContent: value })]));
}

function showDownloads({ settings, sheet, plan, menus }, counts) {
  const there = { ...counts, task: counts.start && counts.target, plan, hand: sheet.moves.length };
  for (const option of $("#what").options) option.disabled = !there[option.value];
  const what = there[settings.what] ? settings.what : Object.keys(there).find((name) => there[name]) ?? "";
  const extensions = menus.extensions[what === "plan" || what === "hand" ? "plan" : "shape"];
  offer($("#extension"), extensions, (name) => (name in FORMAT_NAMES ? `${FORMAT_NAMES[name]} (${name})` : name));
  $("#what").value = what;
  $("#extension").value = extensions.includes(settings.extension) ? settings.extension : extensions[0];
  $("#showing").hidden = extensions !== menus.extensions.plan || !menus.extensions.figure.includes($("#extension").value);
  $("#moments [value=now]").disabled = what !== "plan";
  $("#moments").value = settings.moments === "now" && what !== "plan" ? "ends" : settings.moments;
}

function showPanel(studio) {
  const { settings, sheet, past, job } = studio, { mode } = settings;
  const counts = { start: modulesOf(sheet.start).length, target: modulesOf(sheet.target).length };
  for (const part of $$("[data-in]")) part.hidden = !part.dataset.in.includes(mode);
  for (const control of $$("[data-set]")) {
    const value = settings[control.dataset.set];
    if (control.matches("button")) control.ariaPressed = control.value === value;
    else if (control.type === "checkbox") control.checked = value;
    else if (control !== document.activeElement) control.value = value;
  }
  showShapes(studio, counts);
  if (mode === "hand") showHand(studio);
  if (mode === "play") showResult(studio);
  showDownloads(studio, counts);
  const able = {
    undo: past.at > 0, redo: past.at < past.sheets.length - 1, open: !job, download: !job && $("#what").value,
    replay: !job && sheet.moves.length, keep: sheet.moves.length, restart: sheet.moves.length,
    clear: sheet[settings.layer].size, copy: sheet[otherLayer(settings.layer)].size,
  };
  for (const [action, can] of Object.entries(able)) $(`[data-act=${action}]`).disabled = !can;
  $("#examples button").disabled = Boolean(job);
  if (mode === "play") for (const action of ["undo", "redo"]) $(`[data-act=${action}]`).disabled = true;
  $("[value=play]").disabled = !studio.plan;
  $("#job").hidden = !job;
  $("#word").hidden = settings.example !== "word";
  $("#welcome").hidden = Boolean(mode !== "draw" || job || sheet.start.size || sheet.target.size || past.sheets.length > 1);
  $("#board").dataset.tool = mode === "hand" ? "hand" : settings.tool;
  setText($("#hint"), mode === "hand"
    ? "Click a module, then a dashed cell. Shaded cells must be empty for the move."
    : `Drawing the ${settings.layer}. Right-drag pans, and the wheel zooms.`);
}
