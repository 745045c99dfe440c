// The user's work in the browser's storage, and what earlier releases left there.

/** Values that outlast the page. `failed` hears of a browser that will not keep them. */
class Shelf {
  #tabs = new BroadcastChannel("pivotplan-studio");

  static async open(failed) {
    const shelf = Object.assign(new Shelf(), { failed });
    try {
      const opening = indexedDB.open("pivotplan-studio", 1);
      opening.onupgradeneeded = () => opening.result.createObjectStore("work");
      shelf.base = await Shelf.#done(opening);
    } catch (error) {
      failed(error);
    }
    return shelf;
  }

  static #done(request) {
    return new Promise((resolve, reject) => {
      request.onsuccess = () => resolve(request.result);
      request.onerror = () => reject(request.error);
    });
  }

  async get(key) {
    return this.base && Shelf.#done(this.base.transaction("work").objectStore("work").get(key));
  }

  /** Tells `changed` the key of each value that another tab puts. */
  watch(changed) {
    this.#tabs.onmessage = ({ data }) => changed(data);
  }

  put(key, value) {
    if (!this.base) return;
    const change = this.base.transaction("work", "readwrite");
    change.onabort = () => this.failed(change.error);
    change.oncomplete = () => this.#tabs.postMessage(key);
    change.objectStore("work").put(value, key);
    change.commit(); // now, in case the page is about to close
  }
}

/** A film as the player reads it. One that an earlier release put on the shelf has arcs in place of legs. */
function upgradedFilm(film) {
  if (film.dimension) return film;
  const withLegs = ({ arcs, turn, full, empty }) => {
    const axis = [0, 0, turn === "ccw" ? 1 : -1];
    const legs = arcs.map(([[x, y], degrees]) => ({ point: [x, y, 0], axis, degrees, share: 1 / arcs.length }));
    return { full, empty, legs };
  };
  const motions = film.motions.map(({ to, rules }) => ({ to, rules: rules.map(withLegs) }));
  return { ...film, dimension: 2, solid: film.lattice === "hex" ? "hexagon" : "square", motions };
}

/** Sheets of an earlier release lack the keys that have come since. */
const upgradedSheet = (sheet) => ({ ...BLANK, ...sheet });

const upgradedPast = ({ sheets, at }) => new Past({ sheets: sheets.map(upgradedSheet), at });

function upgradedPlan(plan, menus) {
  const { lattice, model } = plan.film;
  const formats = plan.formats ?? modelOf(menus, { lattice, model }).formats;
  return { ...plan, formats, film: upgradedFilm(plan.film), sheet: upgradedSheet(plan.sheet) };
}

const upgradedJob = (job) => ({ ...job, sheet: upgradedSheet(job.sheet) });
