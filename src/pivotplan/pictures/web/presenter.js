// The view without controls: over the whole screen, or in a frame of someone's slides.

const EXIT_SHOWN = 2000; // the milliseconds for which a moving pointer shows the way out

class Presenter {
  #timer = 0;

  constructor(root, signal) {
    this.root = root;
    const on = (type, handler) => root.addEventListener(type, handler, { signal });
    on("fullscreenchange", () => document.fullscreenElement || this.set(false));
    for (const type of ["pointermove", "pointerdown"]) on(type, () => this.#stir());
  }

  get active() {
    return this.root.classList.contains("pp-bare");
  }

  /** Hides the controls, or brings them back. */
  set(active) {
    this.root.classList.toggle("pp-bare", active);
    if (!active && document.fullscreenElement === this.root) document.exitFullscreen();
  }

  /** The same, and takes the whole screen where the browser allows it. */
  toggle() {
    this.set(!this.active);
    if (this.active) this.root.requestFullscreen?.().catch(() => {});
  }

  #stir() {
    this.root.classList.add("pp-stirred");
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.root.classList.remove("pp-stirred"), EXIT_SHOWN);
  }
}
