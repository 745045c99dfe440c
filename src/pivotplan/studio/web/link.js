// Talking to the server, and files in and out. studio/server.py has the routes.

/**
 * A refusal to show to the user. Its kind is "bad input", "impossible" or "gave up", as in the command.
 * planners/refusals.py describes its marks and remedies.
 */
class Refusal extends Error {
  constructor(message, { kind = "bad input", marks = [], remedies = [] } = {}) {
    super(message);
    Object.assign(this, { kind, marks, remedies });
  }
}

async function ask(method, route, message) {
  let answer;
  try {
    answer = await (await fetch(route, { method, body: message && JSON.stringify(message) })).json();
  } catch {
    throw new Refusal("the studio's server does not answer. Run “pivotplan studio” again; your work is kept");
  }
  if (answer.error) throw new Refusal(answer.error, answer);
  return answer;
}

/** Waits for a job's result, and tells `progressed` how far it is. */
async function resultOf(job, progressed) {
  for (;;) {
    const { result, progress } = await ask("GET", `jobs/${job}`);
    if (result) return result;
    await progressed(progress);
  }
}

function packFile(file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve({ name: file.name, data: file.size ? reader.result.split(",").at(-1) : "" });
    reader.onerror = () => reject(new Refusal(`${file.name}: the browser cannot read it`));
    reader.readAsDataURL(file);
  });
}

function saveFile({ name, data }) {
  const href = URL.createObjectURL(new Blob([decoded(data)], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
