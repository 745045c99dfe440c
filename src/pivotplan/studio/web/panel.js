// Makes the controls show the studio's state. Nothing here changes that state, and all text goes in as text.

const FORMAT_NAMES = {
  ".json": "pivotplan", ".pvp": "Compact plan", ".txt": "Text drawing", ".pathfinder.json": "Pathfinder",
  ".svg": "Vector picture", ".png": "Picture", ".pdf": "PDF figure", ".tex": "TikZ", ".ipe": "Ipe", ".html": "Web page",
  ".gif": "Animation", ".mp4": "Video", ".glb": "3D scene for Blender", ".xml": "VisibleSim", ".scen": "WebVis scenario",
  ".csv": "Coordinates", ".npy": "NumPy array", ".hexanodes.xml": "VisibleSim", ".squares.json": "Compacting squares",
};
const SOLID_HINTS = {
  module: "Click a face to add a module, and Shift+click to remove one.",
  fixed: "Click a module to fix it or free it.",
  blocked: "Click a face or the floor to block a cell, and a blocked cell to free it.",
  erase: "Click a module to remove it.",
  shift: "Click a face, and the whole shape takes a step that way.",
  paint: "Click a module to give it the chosen colour.",
  hand: "Click a module, then a pale landing.",
};

function offer(select, values, chosen, label = (value) => value) {
  if (JSON.stringify(values) !== JSON.stringify(Array.from(select.options, (option) => option.value))) {
    select.replaceChildren(...values.map((value) => new Option(label(value), value)));
  }
  select.value = fitting(chosen, values);
}

function say(node, text, className = "") {
  setText(node, text);
  node.className = className;
}

function fillMenus({ colours, limits }) {
  $("#size").max = limits.cells;
  for (const [name, paint] of colours) {
    const swatch = element("button", { className: "swatch", value: name, title: `Paint modules ${name}`, ariaLabel: name });
    swatch.dataset.set = "colour";
    swatch.style.background = paint;
    $("#colours").append(swatch);
  }
}

/** Why the shapes cannot be planned as they are, if the page can tell. */
function obstacle({ facts, model }, counts) {
  if (!counts.start) return "Draw a start, or use an example.";
  const broken = ["start", "target"].find((name) => facts?.[name].pieces > 1);
  if (broken) return `Join the pieces of the ${broken}.`;
  if (!counts.target) return model.universal ? "" : "Now choose Target, and draw it.";
  const spare = counts.start - counts.target;
  return spare ? `The target needs ${counted(Math.abs(spare), spare > 0 ? "more module" : "module")}${spare > 0 ? "" : " fewer"}.` : "";
}

function showShapes({ sheet, facts, settings, lattice, job }, counts) {
  for (const name of ["start", "target"]) {
    const [count, state] = $$(`#${name} span`), pieces = facts?.[name].pieces;
    setText(count, counted(counts[name], "module"));
    if (!counts[name] || !pieces) say(state, "");
    else if (pieces === 1) say(state, "connected", "good");
    else say(state, `${NUMBERS.format(pieces)} pieces`, "bad");
  }
  for (const choice of $$("[data-act=lattice]")) Object.assign(choice, { ariaPressed: choice.value === sheet.lattice, disabled: Boolean(job) });
  setText($("[data-act=copy]"), `Copy ${otherLayer(settings.layer)}`);
  offer($("#example"), lattice.examples, settings.example);
  $("#word").hidden = $("#example").value !== "word";
  $("#examples button").disabled = Boolean(job);
  const ticked = tickedOverlays(settings, lattice.dimension);
  for (const name of OVERLAYS) {
    const found = ticked.includes(name) && facts?.overlays?.[name];
    setText($(`[data-set=${name}] ~ output`), found ? NUMBERS.format(found.length) : "");
  }
  $("#unshown").hidden = !facts || Boolean(facts.overlays) || !ticked.length;
}

function showSketches(model) {
  const strip = $("#sketches");
  if (strip.model === model) return;
  strip.model = model;
  strip.replaceChildren(...model.sketches.map(({ kind, images, svg }) => {
    const alt = `The move “${kind}”${images > 1 ? `, which can be made in ${images} directions` : ""}`;
    const title = `${alt}. The orange module follows the arrow, blue ones hold it, and grey cells must be empty`;
    return element("img", { alt, title, src: `data:image/svg+xml,${encodeURIComponent(svg)}` });
  }), model.unsketched ? `and ${counted(model.unsketched, "more move")}` : "");
}

function showPlanning(studio, counts) {
  const { menus, sheet, model, settings } = studio, why = obstacle(studio, counts);
  offer($("#model"), modelsOf(menus, sheet).map(({ name }) => name), sheet.model);
  showSketches(model);
  offer($("#method"), methodsFor(studio), settings.method);
  for (const option of $("#method").options) option.title = menus.methods[option.value].words;
  $("#method").title = $("#method").selectedOptions[0].title;
  $("[data-set=helpers]").parentElement.hidden ||= !model.planar;
  $("#plan").disabled = Boolean(why || studio.job);
  setText($("#obstacle"), why || (counts.target ? "" : "With no target, the plan goes to the canonical path."));
}

function showHand({ sheet, facts, fresh, lattice }) {
  const picked = fresh?.picked, moves = picked?.moves ?? [];
  if (facts?.start.pieces !== 1) say($("#picked"), "Draw a connected start first.");
  else if (!picked) say($("#picked"), `Pick a module. Those with a green ${lattice.dimension === 2 ? "ring" : "tile"} can move.`);
  else if (picked.why) say($("#picked"), picked.why, "bad");
  else say($("#picked"), `This module has ${counted(moves.length, "legal move")}:`);
  const labels = moves.map(({ to, turn, kind }) => `${{ cw: "↻ cw to", ccw: "↺ ccw to" }[turn] ?? "To"} (${to}) · ${kind}`);
  if (labels.join("") !== $("#choices").textContent) {
    $("#choices").replaceChildren(...labels.map((textContent, value) => element("button", { textContent, value, title: "Make this move" })));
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

function showDownloads(studio) {
  const { things, what, formats, extension, isFigure, moments, canOutline, ticked, drawn } = downloadFor(studio);
  for (const option of $("#what").options) option.disabled = !things.includes(option.value);
  $("#what").value = what ?? "";
  offer($("#extension"), formats, extension, (name) => (name in FORMAT_NAMES ? `${FORMAT_NAMES[name]} (${name})` : name));
  $("#showing").hidden = !moments;
  $("#moments [value=now]").disabled = what !== "plan";
  $("#moments").value = moments;
  $("#outlining").hidden = !canOutline;
  const named = (names) => names.map((name) => $(`[data-set=${name}] ~ span`).textContent.toLowerCase()).join(", ");
  const left = ticked.filter((name) => !drawn.includes(name));
  setText($("#overlaid"), [
    isFigure && (drawn.length ? `With the overlays that are ticked: ${named(drawn)}.` : "To mark more, tick overlays in the panel."),
    left.length && `This figure cannot show ${named(left)}.`,
  ].filter(Boolean).join(" "));
}

function showBoard({ settings, sheet, past, job, tool, lattice, layers, board }) {
  const isEmpty = !sheet.start.size && !sheet.target.size, isSolid = lattice.dimension === 3;
  $("#welcome").hidden = Boolean(settings.mode !== "draw" || job || !isEmpty || past.sheets.some(({ start }) => start.size));
  setText($("#welcome p"), `${isSolid ? "Click the floor to begin" : "Click or drag to draw"} a robot, or drop a file here.`);
  setText($("[data-act=sample]"), `Start from ${isSolid ? "a box and a cross" : "a spiral and a star"}`);
  $("#desk").dataset.tool = tool;
  const drawing = tool === "hand" ? "" : `Drawing the ${settings.layer}. `;
  if (!isSolid) {
    const hint = drawing ? "Right-drag pans, and the wheel zooms." : "Click a module, then a dashed cell. Shaded cells must be empty for the move.";
    return setText($("#hint"), drawing + hint);
  }
  const isFirst = tool === "module" && !modulesOf(layers[settings.layer]).length;
  const first = `Click the floor${isEmpty ? "" : " or the other shape"} to place the first module.`;
  setText($("#hint"), `${drawing}${isFirst ? first : SOLID_HINTS[tool]} Drag to turn the view.`);
  const { low, high } = extentOf([layers.start, layers.target]), layersHigh = high[2] - low[2];
  Object.assign($("#cut input"), { top: high[2], max: layersHigh, value: clamp(high[2] - board.ceiling, 0, layersHigh) });
}

function showPanel(studio) {
  const { settings, sheet, past, job, lattice } = studio, { mode } = settings;
  const counts = { start: modulesOf(sheet.start).length, target: modulesOf(sheet.target).length };
  for (const part of $$("[data-in]")) part.hidden = !part.dataset.in.includes(mode);
  for (const part of $$("[data-dimension]")) part.hidden = Number(part.dataset.dimension) !== lattice.dimension;
  document.body.dataset.dimensions = lattice.dimension;
  for (const control of $$("[data-set]")) {
    const value = control.dataset.set === "tool" ? studio.tool : settings[control.dataset.set];
    if (control.matches("button")) control.ariaPressed = control.value === value;
    else if (control.type === "checkbox") control.checked = value;
    else if (control !== document.activeElement) control.value = value;
  }
  showShapes(studio, counts);
  showPlanning(studio, counts);
  if (mode === "hand") showHand(studio);
  if (mode === "play") showResult(studio);
  else showBoard(studio);
  showDownloads(studio);
  const editing = mode !== "play";
  const able = {
    undo: editing && past.at > 0, redo: editing && past.at < past.sheets.length - 1, open: !job, moves: !job,
    download: !job && $("#what").value, replay: !job && sheet.moves.length, keep: sheet.moves.length,
    restart: sheet.moves.length, clear: sheet[settings.layer].size, copy: sheet[otherLayer(settings.layer)].size,
  };
  for (const [action, can] of Object.entries(able)) $(`[data-act=${action}]`).disabled = !can;
  $("[value=play]").disabled = !studio.plan;
  $("#job").hidden = !job;
}
