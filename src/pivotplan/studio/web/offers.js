// What the page offers for the work in hand: only the tools, methods, overlays and formats that fit it.

const FLAT_OVERLAYS = ["pockets", "patterns"];
const OVERLAYS = ["movable", "cuts", "blocks", ...FLAT_OVERLAYS];
/** The overlays that figures have too, by their names in `write`. */
const FIGURE_OVERLAYS = { movable: "movable", cuts: "cut-vertices", blocks: "blocks", patterns: "patterns" };

const fitting = (chosen, offered) => (offered.includes(chosen) ? chosen : offered[0]);
const toolsFor = (dimension) => ["module", "fixed", "blocked", "erase", "shift", dimension === 2 ? "pan" : "paint"];
const tickedOverlays = (settings, dimension) =>
  OVERLAYS.filter((name) => settings[name] && (dimension === 2 || !FLAT_OVERLAYS.includes(name)));

/** The methods that take the model and the drawing. "auto" always does, and comes first. */
function methodsFor({ menus, model, sheet }) {
  const [start, target] = [sheet.start, sheet.target].map((layer) => [...layer.values()]);
  const anchored = [...start, ...target].some(({ kind }) => kind !== "module");
  const coloured = target.some(({ colour }) => colour), aimed = target.some(isModule);
  const movers = start.filter(({ kind }) => kind === "module").length;
  return model.methods.filter((name) => {
    const takes = menus.methods[name];
    const needsAim = !aimed && movers && model.universal && !takes.aimless;
    return (takes.anchors || !anchored) && (takes.colours || !coloured) && !needsAim && movers <= takes.movers;
  });
}

/** What Save file would do: the thing, its formats, and the keywords for `write` that the controls stand for. */
function downloadFor({ settings, sheet, plan, menus, model, lattice, player }) {
  const [start, target] = [sheet.start, sheet.target].map((layer) => modulesOf(layer).length);
  const there = { start, target, task: start && start === target, plan, hand: sheet.moves.length };
  const things = Object.keys(there).filter((name) => there[name]), what = fitting(settings.what, things);
  const formats = (what === "plan" ? plan : what === "hand" ? model : lattice).formats;
  const extension = fitting(settings.extension, formats), isFigure = menus.figures.includes(extension);
  const offered = what === "plan" ? ["ends", "now", "4", "6", "12"] : what === "hand" ? ["ends", "4", "6", "12"] : [];
  const moments = isFigure ? fitting(settings.moments, offered) : undefined;
  const canOutline = isFigure && (what === "task" || (what === "plan" && Boolean(plan.target)));
  // A plan knows its own model. For a shape it goes by name, which a move file's model cannot.
  const ticked = isFigure ? tickedOverlays(settings, what === "plan" ? plan.film.dimension : lattice.dimension) : [];
  const names = { ...FIGURE_OVERLAYS, ...(!offered.length && { movable: !model.rules && `movable:${model.name}` }) };
  const drawn = ticked.filter((name) => names[name]);
  const overlays = drawn.map((name) => names[name]).concat(canOutline && settings.outline ? "target" : []);
  const keywords = {
    ...(overlays.length && { overlays }),
    ...(moments === "now" && { at: Math.floor(player?.time ?? 0) }),
    ...(Number(moments) && { frames: Number(moments) }),
  };
  return { things, what, formats, extension, isFigure, moments, canOutline, ticked, drawn, keywords };
}
