// Turns keys, clicks and dropped files into acts of the studio. The board has its own pointer events.

const NIGHT = matchMedia("(prefers-color-scheme: dark)");

function pressKey(studio, event) {
  const key = event.key.toLowerCase(), command = event.ctrlKey || event.metaKey, { mode, layer } = studio.settings;
  const tool = $$("[data-set=tool]")[key - 1], view = { f: "fit", "+": "in", "=": "in", "-": "out" }[key];
  if (command && key === "enter") $("#plan").click();
  else if (event.altKey || mode === "play" || event.target.matches("select, [type=number], [type=text]")) return;
  else if (command && (key === "z" || key === "y")) studio.actions[key === "y" || event.shiftKey ? "redo" : "undo"]();
  else if (command) return;
  else if (view) studio.actions[view]();
  else if (mode === "draw" && tool) studio.set({ tool: tool.value });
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
      showRefusal(error);
    }
  });
  const choice = (event) => studio.fresh?.picked?.moves[event.target.value];
  on(document, "keydown", (event) => pressKey(studio, event));
  on(document, "click", (event) => {
    const { dataset = {}, value } = event.target.closest("button") ?? {};
    if (dataset.set === "colour") studio.set({ colour: value, tool: "module" });
    else if (dataset.set) studio.set({ [dataset.set]: value });
    else if ("lattice" in dataset && value !== studio.sheet.lattice) {
      studio.edit({ lattice: value, rotation: 0 });
      studio.actions.fit();
    }
    if (dataset.set === "mode" && value === "play") $("#cinema .pp-view").focus();
    return studio.actions[dataset.act]?.();
  });
  on(document, "input", ({ target }) => {
    if (target.dataset.set) studio.set({ [target.dataset.set]: target.type === "checkbox" ? target.checked : target.value });
    else if (target.id === "model") studio.edit({ model: target.value }, studio.picked);
  });
  on(document, "submit", (event) => {
    event.preventDefault();
    return studio.actions[event.target.id === "examples" ? "example" : "plan"]();
  });
  on($("#choices"), "click", (event) => studio.make(choice(event)));
  for (const type of ["pointerover", "pointerleave", "focusin"]) {
    on($("#choices"), type, (event) => {
      studio.focus = choice(event);
      studio.board.wake();
    });
  }
  on($("#files"), "change", ({ target }) => {
    const files = [...target.files];
    target.value = "";
    return studio.open(files);
  });
  for (const type of ["dragover", "dragleave", "drop"]) {
    on(document, type, (event) => {
      event.preventDefault();
      document.body.classList.toggle("dropping", type === "dragover");
      if (type === "drop") return studio.open([...event.dataTransfer.files]);
    });
  }
  on($("#save"), "beforetoggle", ({ newState }) => {
    const { mode } = studio.settings;
    if (newState === "open" && mode !== "draw") studio.set({ what: mode === "play" ? "plan" : "hand" });
  });
  on(NIGHT, "change", () => studio.showTheme());
  on(window, "beforeunload", () => {
    const { x, y, scale, mode } = studio.board.camera;
    studio.leaving = true;
    sessionStorage.setItem("left", JSON.stringify({ view: mode === "free" && { x, y, scale }, time: studio.player?.time }));
  });
}
