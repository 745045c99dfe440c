// Turns keys, clicks and dropped files into acts of the studio. The board has its own pointer events.

const NIGHT = matchMedia("(prefers-color-scheme: dark)");

function pressKey(studio, event) {
  const key = event.key.toLowerCase(), command = event.ctrlKey || event.metaKey, { mode, layer } = studio.settings;
  const tool = toolsFor(studio.lattice.dimension)[key - 1], view = { f: "fit", "+": "in", "=": "in", "-": "out" }[key];
  if (command && key === "enter") $("#plan").click();
  else if (event.altKey || mode === "play" || event.target.matches("select, [type=number], [type=text]")) return;
  else if (command && (key === "z" || key === "y")) studio.travel(key === "y" || event.shiftKey ? 1 : -1);
  else if (command) return;
  else if (view) ACTIONS[view](studio);
  else if (key === "?") $("#keys").togglePopover();
  else if (mode === "draw" && tool) studio.set({ tool });
  else if (mode === "draw" && key === "t") studio.set({ layer: otherLayer(layer) });
  else if (mode === "hand" && (key === "[" || key === "]")) {
    studio.make(studio.fresh?.picked?.moves.find((move) => move.turn === (key === "]" ? "cw" : "ccw")));
  } else return;
  event.preventDefault();
}

function listen(studio) {
  const on = (target, type, handler) => target.addEventListener(type, async (event) => {
    try {
      await handler(event);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      studio.refuse(error);
    }
  });
  const choice = (event) => studio.fresh?.picked?.moves[event.target.value];
  on(document, "keydown", (event) => pressKey(studio, event));
  on(document, "click", (event) => {
    const { dataset = {}, value } = event.target.closest("button") ?? {};
    if (dataset.set === "colour") studio.set({ colour: value, tool: studio.tool === "paint" ? "paint" : "module" });
    else if (dataset.set) studio.set({ [dataset.set]: value });
    if (dataset.set === "mode" && value === "play") $("#cinema .pp-view")?.focus();
    return ACTIONS[dataset.act]?.(studio, value);
  });
  on(document, "input", ({ target }) => {
    if (target.dataset.set) studio.set({ [target.dataset.set]: target.type === "checkbox" ? target.checked : target.value });
    else if (target.id === "model") studio.edit({ model: target.value }, studio.picked);
  });
  on($("#cut input"), "input", ({ target }) => {
    studio.board.ceiling = target.valueAsNumber ? target.top - target.valueAsNumber : Infinity;
    studio.board.wake();
  });
  on(document, "submit", (event) => {
    event.preventDefault();
    return ACTIONS[event.target.id === "examples" ? "example" : "plan"](studio);
  });
  on($("#choices"), "click", (event) => studio.make(choice(event)));
  for (const type of ["pointerover", "pointerleave", "focusin"]) {
    on($("#choices"), type, (event) => {
      studio.focus = choice(event);
      studio.board.wake();
    });
  }
  for (const [chooser, kind] of [["#files", "read"], ["#move-files", "moves"]]) {
    on($(chooser), "change", ({ target }) => {
      const files = [...target.files];
      target.value = "";
      return openFiles(studio, files, kind);
    });
  }
  for (const type of ["dragover", "dragleave", "drop"]) {
    on(document, type, (event) => {
      event.preventDefault();
      document.body.classList.toggle("dropping", type === "dragover");
      if (type === "drop") return openFiles(studio, [...event.dataTransfer.files]);
    });
  }
  on($("#save"), "beforetoggle", ({ newState }) => {
    const { mode } = studio.settings;
    if (newState === "open" && mode !== "draw") studio.set({ what: mode === "play" ? "plan" : "hand" });
  });
  on(NIGHT, "change", () => studio.showTheme());
  on(window, "beforeunload", () => {
    const { camera: { x, y, scale, mode }, yaw, pitch } = studio.board, moved = mode === "free";
    const left = { view: moved && { x, y, scale }, angles: moved && [yaw, pitch], time: studio.player?.time };
    studio.runner.leaving = true;
    sessionStorage.setItem("left", JSON.stringify(left));
  });
}
