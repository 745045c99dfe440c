// The marks behind the time slider: a named band for each phase, and under it a strip of the procedures.
// Both are sampled a pixel at a time, so the number of runs does not matter.

const BANDS = ["#56b4e9", "#e69f00", "#3dbb98", "#cc79a7", "#f0e442", "#98a2b0", "#ee8a4a", "#9d9be8"];

function drawTimeline(canvas, film, theme) {
  const { clientWidth: width, clientHeight: height } = canvas;
  const pen = cleared(canvas, width, height);
  pen.fillStyle = theme.line;
  pen.fillRect(0, 0, width, height);
  if (!film.runNames.length) return;
  pen.font = "12px system-ui, sans-serif";
  pen.textBaseline = "middle";
  const band = height - 7;
  for (const [part, top, tall] of [[0, 0, band], [1, band + 1, 6]]) {
    const names = [...new Set(film.data.names.map((name) => name[part]))];
    const nameAt = (x) => film.runAt(((x + 0.5) / width) * film.length)[part];
    for (let left = 0, right = 1; left < width; left = right++) {
      const name = nameAt(left);
      while (right < width && nameAt(right) === name) right++;
      pen.fillStyle = BANDS[(names.indexOf(name) + 3 * part) % BANDS.length];
      pen.fillRect(left, top, right - left, tall);
      if (part === 0 && pen.measureText(name).width + 12 < right - left) {
        pen.fillStyle = "#1c2430";
        pen.fillText(name, left + 8, band / 2 + 1);
      }
    }
  }
}
