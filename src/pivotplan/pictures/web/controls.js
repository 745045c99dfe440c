// The player's markup, and the action of each key.

const icon = (path) => `<svg viewBox="0 0 16 16" aria-hidden="true"><path d="${path}"/></svg>`;
const PLAY = "M4 2l10 6-10 6z", PAUSE = "M3 2h4v12H3zM9 2h4v12H9z";
const CORNERS = "M1 1h5v2H3v3H1zM10 1h5v5h-2V3h-3zM1 10h2v3h3v2H1zM13 10h2v5h-5v-2h3z";
const button = (action, label, face = label) =>
  `<button type="button" data-do="${action}" aria-label="${label}" title="${label}">${face}</button>`;

const MARKUP = `
<header>
  <h1></h1><p class="pp-facts"></p>
  ${button("theme", "Light or dark", icon("M8 1a7 7 0 100 14A7 7 0 008 1zm0 1.5a5.5 5.5 0 010 11z"))}
  ${button("present", "Full screen, without controls", icon(CORNERS))}
  ${button("help", "Keys", "?")}
</header>
<p class="pp-fault" role="alert" hidden></p>
<div class="pp-stage">
  <div class="pp-view" role="img" tabindex="0"><canvas></canvas><canvas></canvas><canvas></canvas></div>
  <div class="pp-tools" role="group" aria-label="View">
    <label class="pp-cut pp-solid" title="Hide layers, to see inside">Cut <input type="range" min="0" value="0" aria-label="Cutaway"></label>
    ${button("fit", "Fit the robot", "Fit")}${button("follow", "Follow the mover", "Follow")}
    ${button("all", "All the ground covered", "All")}${button("target", "Target outline", "Target")}
    ${button("labels", "Labels")}${button("out", "Zoom out", "−")}${button("in", "Zoom in", "+")}
  </div>
  <div class="pp-exit">${button("present", "Show the controls")}</div>
  <dl class="pp-help" hidden>
    <dt>Space</dt><dd>play or pause</dd>
    <dt>← →</dt><dd>step back, forward</dd>
    <dt>↑ ↓</dt><dd>faster, slower</dd>
    <dt>[ ]</dt><dd>previous, next procedure</dd>
    <dt>PgUp PgDn</dt><dd>previous, next phase</dd>
    <dt>Home End 0–9</dt><dd>start, end, a tenth of the way</dd>
    <dt>+ −</dt><dd>zoom (or wheel, pinch)</dd>
    <dt class="pp-flat">Shift + arrows</dt><dd class="pp-flat">pan (or drag)</dd>
    <dt class="pp-solid">Shift + arrows</dt><dd class="pp-solid">orbit (or drag; Shift + drag pans)</dd>
    <dt class="pp-solid">C X</dt><dd class="pp-solid">cut a layer away, put one back</dd>
    <dt>F M A</dt><dd>fit, follow the mover, all</dd>
    <dt>P Esc</dt><dd>full screen without controls, and back</dd>
    <dt>T L D ?</dt><dd>target, labels, dark, these keys</dd>
  </dl>
</div>
<footer>
  <p class="pp-status"><span class="pp-run"></span><span class="pp-count"></span></p>
  <div class="pp-timeline" title="Drag to any moment of the plan"><canvas></canvas><input type="range" min="0" value="0" aria-label="Timeline"></div>
  <div class="pp-transport" role="group" aria-label="Playback">
    ${button("start", "Go to the start", icon("M1 3h2v10H1zM9 3v10L3 8zM15 3v10L9 8z"))}
    ${button("back", "Step back", icon("M10 3v10L3 8zM11 3h2v10h-2z"))}
    ${button("play", "Play", icon(PLAY))}
    ${button("forward", "Step forward", icon("M6 3v10l7-5zM3 3h2v10H3z"))}
    ${button("end", "Go to the end", icon("M13 3h2v10h-2zM7 3v10l6-5zM1 3v10l6-5z"))}
  </div>
  <label class="pp-speed" title="How fast the plan plays">Speed <input type="range" step="any" aria-label="Speed"><span></span></label>
</footer>`;

const KEYS = {
  " ": "play", ArrowLeft: "back", ArrowRight: "forward", ArrowUp: "faster", ArrowDown: "slower",
  Home: "start", End: "end", "[": "lastRun", "]": "nextRun", PageUp: "lastPhase", PageDown: "nextPhase",
  "+": "in", "=": "in", "-": "out", f: "fit", m: "follow", a: "all", t: "target", l: "labels",
  d: "theme", "?": "help", c: "cut", x: "mend", p: "present", Escape: "escape",
};
const PANS = { ArrowLeft: [60, 0], ArrowRight: [-60, 0], ArrowUp: [0, 60], ArrowDown: [0, -60] };
