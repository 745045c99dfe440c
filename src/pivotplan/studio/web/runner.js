// Runs the page's one job at a time on the server. A job outlasts a reload, as it is kept on the shelf.

class Runner {
  job = null;

  /** The owner has a `shelf`, and hears of things by show(), tell(text) and receive(result, job). */
  constructor(owner) {
    this.owner = owner;
  }

  /** `about` is stored with the job, so that a page loaded meanwhile can take the result. */
  async run(label, request, about) {
    if (this.job) throw new Refusal("wait for the job that is running, or cancel it");
    const job = { label, began: Date.now(), ...about };
    this.owner.tell("");
    this.#begin(job);
    try {
      job.name = (await ask("POST", "jobs", request)).job;
    } catch (error) {
      this.end(job);
      throw error;
    }
    if (this.job !== job) return ask("DELETE", `jobs/${job.name}`); // cancelled already
    this.owner.shelf.put("job", job);
    await this.follow(job);
  }

  #begin(job) {
    this.job = job;
    showProgress(job);
    this.owner.show();
  }

  async follow(job) {
    this.#begin(job);
    try {
      const result = await resultOf(job.name, (progress) => this.job === job && this.#progressed(job, progress ?? {}));
      job.answered = true;
      if (this.job === job) await this.owner.receive(result, job);
    } catch (error) {
      // Leaving the page breaks off its requests, and the job must outlast that.
      if (this.job === job && !this.leaving) throw Object.assign(error, { sheet: job.sheet });
    } finally {
      // A refusal is told at once, not after the server has dropped the job.
      if (!this.leaving) this.end(job).catch(() => {});
    }
  }

  /** The first plan opens by itself. Later ones wait to be asked for, or else the player would never play on. */
  async #progressed(job, progress) {
    showProgress(job, progress);
    if (job.peeked || !Number.isInteger(progress.best)) return;
    job.peeked = true;
    this.owner.shelf.put("job", job);
    await this.peek();
  }

  /** Puts the best plan so far in the player and, if it is to be the `last`, ends the job. */
  async peek(last = false) {
    const { job } = this, { plan } = job ? await ask("GET", `jobs/${job.name}/best`) : {};
    if (!plan || this.job !== job || job.answered) return;
    const ending = last && this.end(job);
    await this.owner.receive({ plan }, { ...job, title: last ? "Plan" : "Best plan so far" });
    await ending;
  }

  async end(job = this.job) {
    if (!job || this.job !== job) return;
    this.job = null;
    this.owner.shelf.put("job", null);
    this.owner.show();
    if (job.name) await ask("DELETE", `jobs/${job.name}`);
  }
}
