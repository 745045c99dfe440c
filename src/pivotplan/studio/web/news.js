// What the page tells the user over the board: notices, refusals and progress. All text goes in as text.

const $ = (selector) => document.querySelector(selector);
const $$ = (selector) => [...document.querySelectorAll(selector)];
const element = (tag, properties) => Object.assign(document.createElement(tag), properties);
/** A message may begin with a file's name, whose letters must stay as they are. */
const sentence = (text) => (/^[^:]*\.\w+[: ]|^\S+:/.test(text) ? text : text[0].toUpperCase() + text.slice(1))
  + (/[.?]$/.test(text) ? "" : ".");

/** For a refusal's first mark, its second and its third. */
const MARK_PAINTS = ["fault", "mover", "fixed"];
const VERDICTS = { impossible: "Proven impossible: ", "gave up": "Gave up, so nothing is known: " };
const REMEDIES = {
  anchors: "free some Fixed modules or Blocked cells",
  model: "choose a stronger Model",
  add_helpers: "tick “Add five helpers”",
  anywhere: "tick “The target may lie anywhere”",
  time_limit: "set a longer Time limit",
};

/** `marks` are those on the board; the ones that have a label make a key. */
function showNotice(text, bad = false, marks = []) {
  $("#notice").hidden = !text;
  $("#notice").dataset.bad = bad;
  setText($("#notice p"), text);
  $("#notice ul").replaceChildren(...marks.filter(({ label }) => label).map(({ label, paint }) => {
    const entry = element("li", { textContent: label });
    entry.style.setProperty("--mark", `var(--${paint})`);
    return entry;
  }));
}

function showRefusal({ kind, message, remedies = [] }, marks) {
  const advice = remedies.length ? `\nWhat might help: ${remedies.map((name) => REMEDIES[name]).join("; ")}.` : "";
  showNotice(sentence((VERDICTS[kind] ?? "") + message) + advice, true, marks);
}

function showProgress({ label, began }, { stage, done, total, best = null } = {}) {
  const seconds = Math.floor((Date.now() - began) / 1000), bar = $("#job progress");
  const doing = best === null ? [label, stage] : [`Best so far: ${counted(best, "move")}, verified`];
  setText($("#job p"), [...doing, seconds > 0 && `${seconds} s`].filter(Boolean).join(" · "));
  if (total > 0) bar.value = done / total;
  else bar.removeAttribute("value");
  $("[data-act=cancel]").hidden = best !== null;
  for (const action of ["peek", "stop"]) $(`[data-act=${action}]`).hidden = best === null;
}

/** The cell under the pointer, and the names of the forbidden patterns that are drawn at it. */
function showCursor(cell, { patterns = [] } = {}) {
  const here = patterns.filter(({ modules, empty }) => [...modules, ...empty].some((other) => String(other) === String(cell)));
  setText($("#where"), cell ? [...new Set(here.map(({ name }) => name)), `(${cell})`].join(" · ") : "");
}
